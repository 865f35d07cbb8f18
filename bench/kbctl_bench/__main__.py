"""Measures kbctl beside its peers, and prints the tables as Markdown."""

import argparse
import os
import platform
import re
import sys
import tempfile
import time
from pathlib import Path

from . import corpus, install, report, rule_bases
from .context import Context
from .families import FAMILIES
from .install import BenchError
from .meter import Meter
from .report import Findings
from .sections import SECTIONS

PAGE = install.ROOT / "docs" / "benchmarks.md"
EPILOG = """Exits with 1 if a count or an answer is wrong, and with 2 if it cannot run.
Example: bench/run models/ rules/ --only ground first-order --docs"""


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__, epilog=EPILOG)
    add = parser.add_argument
    add("folders", nargs="*", type=Path, help="of files of any kind read [generated families]")
    add("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS), help="sections to run [all]")
    add("--docs", action="store_true", help="rewrite their tables and plots in docs/")
    add("--build", action="store_true", help="only fetch and build what a run needs")
    add("--kbctl", type=Path, metavar="BINARY", help="the kbctl to measure [built by cargo]")
    add("--baseline", type=Path, metavar="BINARY", help="the kbctl that `changes` compares with")
    add("--profile", default="release", help="the cargo profile to build with [release]")
    add("--cpu-time", action="store_true", help="time processes by CPU time, on a busy machine")
    for flag, default, text in (
        ("--peer-timeout", 5, "for each ground peer's variant; E and SPASS get four times it"),
        ("--reach-timeout", 20, "for kbctl on an ontology, or a file without a known count"),
        ("--sample-seconds", 8, "spent on the additions to one file"),
    ):
        add(flag, type=_positive, default=default, metavar="SECONDS", help=f"{text} [{default}]")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    sys.set_int_max_str_digits(0)
    try:
        with tempfile.TemporaryDirectory(prefix="kbctl-bench-") as scratch:
            cx = _context(arguments, Path(scratch))
            if arguments.build:
                install.debian_program("Konclude", "konclude")
                print(install.cudd(), install.flamapy(), sep="\n")
                print(cx.kbctl.binary, cx.in_process, sep="\n")
                return 0
            return max(_run(name, cx, arguments.docs) for name in arguments.only)
    except (BenchError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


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
    start = time.monotonic()
    try:
        findings = SECTIONS[name](cx)
    except BenchError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    if findings is None:
        print("  no file of this kind", file=sys.stderr)
        return 0
    print(f"  took {time.monotonic() - start:.0f} s", file=sys.stderr)
    _publish(name, findings, cx, docs)
    return 1 if findings.faults else 0


def _publish(name: str, findings: Findings, cx: Context, docs: bool) -> None:
    text = f"{findings.markdown()}\n\n{_conditions(cx)}"
    print(f"## {name}\n\n{text}\n", flush=True)
    folder = (PAGE.parent if docs else install.WORK) / "benchmarks"
    for file, svg in findings.plots.items():
        folder.mkdir(exist_ok=True)
        (folder / file).write_text(svg, "utf-8")
    if docs:
        PAGE.write_text(report.splice(PAGE.read_text("utf-8"), name, text), "utf-8")


def _conditions(cx: Context) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    cores = len(os.sched_getaffinity(0))
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    clock = "the CPU time of processes" if cx.meter.by_cpu else "wall time"
    machine = f"{cores} cores of {model[1] if model else platform.machine()}, {memory:.0f} GiB"
    return f"*Measured on {time.strftime('%Y-%m-%d')}, in {clock}, on {machine}.*"


if __name__ == "__main__":
    sys.exit(main())
