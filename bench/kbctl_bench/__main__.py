"""Measures kbctl beside its peers, keeps the figures as data files, and prints their summary."""

import argparse
import sys
import tempfile
import time
from pathlib import Path

from . import corpus, install, rule_bases, tsv
from .context import Context
from .families import FAMILIES
from .install import BenchError
from .meter import Meter
from .page import Figures
from .section import Fault
from .sections import ALIASES, SECTIONS

PAGE = install.ROOT / "docs" / "benchmarks.md"
PUBLISHED, TRIED = Figures(PAGE.with_suffix("")), Figures(install.WORK / "benchmarks")
EPILOG = """Exits with 1 if a count or an answer is wrong, and with 2 if it cannot run.
Example: bench/run models/ rules/ --only ground first-order --docs"""


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__, epilog=EPILOG)
    add = parser.add_argument
    add("folders", nargs="*", type=Path, help="of files of any kind read [generated families]")
    add("--only", nargs="+", type=_section, choices=SECTIONS, help="sections to run [all]")
    add("--docs", action="store_true", help="put the figures in docs/, not in target/bench/")
    add("--redraw", action="store_true", help="only make the page and plots from the data files")
    add("--build", action="store_true", help="only fetch and build what a run needs")
    add("--kbctl", type=Path, metavar="BINARY", help="the kbctl to measure [built by cargo]")
    add("--baseline", type=Path, metavar="BINARY", help="an earlier kbctl to compare with")
    add("--profile", default="release", help="the cargo profile to build with [release]")
    add("--cpu-time", action="store_true", help="time processes by CPU time, on a busy machine")
    for flag, default, text in (
        ("--peer-timeout", 5, "for kbctl and each peer setting; 4 times it beyond ground files"),
        ("--reach-timeout", 5, "the same, on a file without a known count"),
        ("--sample-seconds", 8, "spent on the additions to one file"),
    ):
        add(flag, type=_positive, default=default, metavar="SECONDS", help=f"{text} [{default}]")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    sys.set_int_max_str_digits(0)
    try:
        if arguments.redraw:
            _redraw()
            return 0
        with tempfile.TemporaryDirectory(prefix="kbctl-bench-") as scratch:
            cx = _context(arguments, Path(scratch))
            if arguments.build:
                print(*install.peers(), cx.kbctl.binary, cx.in_process, sep="\n")
                print(install.embedded(cx.profile))
                return 0
            names = dict.fromkeys(arguments.only or SECTIONS)
            return max(_run(name, cx, arguments.docs) for name in names)
    except (BenchError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


def _section(name: str) -> str:
    return ALIASES.get(name, name)


def _positive(text: str) -> float:
    if not 0 < float(text) < 1e6:
        raise argparse.ArgumentTypeError("expected a positive number of seconds")
    return float(text)


def _context(arguments: argparse.Namespace, scratch: Path) -> Context:
    return Context(
        problems=corpus.find(arguments.folders or [_generate(scratch / "families")]),
        rule_bases=rule_bases.find(arguments.folders),
        ontologies=corpus.ontologies(arguments.folders),
        models=corpus.models(arguments.folders),
        meter=Meter(install.launcher(), arguments.cpu_time),
        scratch=scratch,
        binary=arguments.kbctl and arguments.kbctl.resolve(strict=True),
        baseline_binary=arguments.baseline and arguments.baseline.resolve(strict=True),
        profile=arguments.profile,
        peer_timeout=arguments.peer_timeout,
        reach_timeout=arguments.reach_timeout,
        sample_seconds=arguments.sample_seconds,
    )


def _generate(folder: Path) -> Path:
    folder.mkdir()
    for family in FAMILIES:
        for size in family.peer_sizes:
            family.write(size, folder)
    return folder


def _run(name: str, cx: Context, docs: bool) -> int:
    """Measures one section and publishes it at once. A section that breaks stops no other."""
    print(f"{name}:", file=sys.stderr)
    start, rows, faults = time.monotonic(), list[object](), list[Fault]()
    try:
        for found in SECTIONS[name].measure(cx):
            (faults if isinstance(found, Fault) else rows).append(found)
            print(" ", *tsv.cells(found), sep="  ", file=sys.stderr)
    except BenchError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    if not (rows or faults):
        print("  nothing to measure", file=sys.stderr)
        return 0
    print(f"  took {time.monotonic() - start:.0f} s", file=sys.stderr)
    figures = PUBLISHED if docs else TRIED
    figures.save(name, rows, faults, cx.meter.by_cpu)
    if docs:
        _redraw()
    else:
        figures.draw()
    _print(name, figures)
    return 1 if faults else 0


def _redraw() -> None:
    PAGE.write_text(PUBLISHED.filled(PAGE.read_text("utf-8")), "utf-8")
    PUBLISHED.draw()


def _print(name: str, figures: Figures) -> None:
    """Unlike the page, this shows the goals that are met too."""
    print(f"## {name}\n\n{figures.text(name)}\n")
    for goal in figures.summary(name).goals:
        print(f"- {'Met' if goal.met else '**Missed**'}. {goal.text}: {goal.measured}.")
    print(flush=True)


if __name__ == "__main__":
    sys.exit(main())
