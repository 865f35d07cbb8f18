"""Compiles files with kbctl on the workers of a Dask cluster, and collects the bundles."""

import argparse
import contextlib
import os
import subprocess
import sys
from pathlib import Path

from . import __version__, local
from .console import BAD_INPUT, Console, write
from .plan import Plan, plan
from .worker import ClusterError, KbctlError, Options

EPILOG = """A bad file stops no other. Exits 2 if any was not compiled, else 3 if any is partial.
Every machine runs $KBCTL, or else the kbctl on its PATH.

examples:
  kbctl-cluster models/ -o compiled/
  kbctl-cluster models/ -o compiled/ --scheduler tcp://head:8786 --timeout 60"""

KBCTL_FLAGS = {
    "--effort": "N",
    "--timeout": "SECONDS",
    "--max-memory": "SIZE",
    "--input-format": "FORMAT",
    "--vars": "STYLE",
    "--as": "NAME",
}
KBCTL_SWITCHES = ("--header", "--no-header", "--skip-incomplete", "--no-imports")
# In seconds. The system cannot wait much longer in one call.
LONGEST_DEADLINE = 2_000_000
INTERRUPTED = 130


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="kbctl-cluster",
        description=__doc__,
        epilog=EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("paths", nargs="+", metavar="FILE|DIR", help="files, or folders to search")
    add("-o", "--output", type=Path, required=True, metavar="DIR", help="where the bundles go")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--scheduler", metavar="ADDRESS", help="of a Dask cluster [none: compile here]")
    where("-j", "--jobs", type=_positive, metavar="N", help="files at once, locally [one a core]")
    add("--wait", type=_positive, default=60, metavar="SECONDS", help="for the cluster [60]")
    add("--force", action="store_true", help="compile even where the bundle is up to date")
    add("--json", action="store_true", help="print one JSON object a file")
    add("--version", action="version", version=f"%(prog)s {__version__}")
    for_each = parser.add_argument_group("for each file, as for `kbctl compile`")
    for flag, value in KBCTL_FLAGS.items():
        for_each.add_argument(flag, dest=flag, metavar=value)
    for flag in KBCTL_SWITCHES:
        for_each.add_argument(flag, dest=flag, action="store_true")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    try:
        flags = _flags(arguments)
        planning = flags + ["--force"] * arguments.force
        with plan(arguments.paths, str(arguments.output), planning) as planned:
            arguments.output.mkdir(parents=True, exist_ok=True)
            return _compile(planned, Options(tuple(flags), _deadline(arguments)), arguments)
    except (KbctlError, ClusterError, OSError, subprocess.SubprocessError) as error:
        write(f"error: {error}", sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED


def _positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError("expected a positive whole number")
    return int(text)


def _flags(arguments: argparse.Namespace) -> list[str]:
    given = vars(arguments)
    flags = [f"{flag}={given[flag]}" for flag in KBCTL_FLAGS if given[flag] is not None]
    return flags + [flag for flag in KBCTL_SWITCHES if given[flag]]


def _deadline(arguments: argparse.Namespace) -> float | None:
    """kbctl has accepted the timeout by now."""
    seconds = 2 * float((vars(arguments)["--timeout"] or "inf").removesuffix("s")) + 60
    return seconds if seconds <= LONGEST_DEADLINE else None


def _compile(planned: Plan, options: Options, arguments: argparse.Namespace) -> int:
    if planned.notes:
        write(planned.notes, sys.stderr)
    with contextlib.ExitStack() as stack:
        if arguments.scheduler:
            from . import batch  # Importing Dask takes a second or two.

            client = stack.enter_context(batch.connect(arguments.scheduler, arguments.wait))
            outcomes = batch.run(planned.steps, options, client, arguments.wait)
        else:
            outcomes = local.run(planned.steps, options, arguments.jobs or os.cpu_count() or 1)
        console = Console(planned.files, arguments.json)
        try:
            for outcome in outcomes:
                console.show(outcome)
        finally:
            code = console.finish()
    return code
