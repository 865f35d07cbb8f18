"""Compiles files with kbctl on the workers of a Dask cluster, and collects the bundles."""

import argparse
import contextlib
import logging
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import dask.config
from distributed import Client, LocalCluster

from . import __version__, worker
from .batch import Batch, Recipe
from .console import BAD_INPUT, Console
from .parcel import MOST_BYTES
from .plan import EXTENSIONS, Job, plan
from .roster import ClusterError, Roster
from .shelf import Shelf
from .worker import KbctlError, Options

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
}
INTERRUPTED = 130


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="kbctl-cluster",
        description=__doc__,
        epilog=EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="FILE|DIR", help="files, or folders to search")
    add("-o", "--output", type=Path, required=True, metavar="DIR", help="where the bundles go")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--scheduler", metavar="ADDRESS", help="of a Dask cluster [start one on loopback]")
    where("-j", "--jobs", type=_positive, metavar="N", help="files at once, locally [one a core]")
    add("--wait", type=_positive, default=60, metavar="SECONDS", help="for the cluster [60]")
    add("--force", action="store_true", help="compile even where the bundle is up to date")
    add("--json", action="store_true", help="print one JSON object a file")
    add("--version", action="version", version=f"%(prog)s {__version__}")
    for_each = parser.add_argument_group("for each file, as for `kbctl compile`")
    for flag, value in KBCTL_FLAGS.items():
        for_each.add_argument(flag, dest=flag, metavar=value)
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    try:
        jobs = plan(arguments.paths)
        if not jobs:
            raise KbctlError(f"there is no file ending in {', '.join(EXTENSIONS)} to compile")
        shelf, options = Shelf(arguments.output), _options(arguments)
        shelf.folder.mkdir(parents=True, exist_ok=True)
        return _compile(jobs, Recipe(shelf, options, worker.versions(), arguments.force), arguments)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return BAD_INPUT
    except (KbctlError, ClusterError, OSError, subprocess.SubprocessError) as error:
        print(f"error: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED


def _positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError("expected a positive whole number")
    return int(text)


def _options(arguments: argparse.Namespace) -> Options:
    given = {flag: value for flag in KBCTL_FLAGS if (value := vars(arguments)[flag]) is not None}
    flags = tuple(f"{flag}={value}" for flag, value in given.items())
    worker.check_flags(flags)
    timeout = given.get("--timeout")
    return Options(flags, 2 * float(timeout.removesuffix("s")) + 60 if timeout else None)


def _compile(jobs: list[Job], recipe: Recipe, arguments: argparse.Namespace) -> int:
    with _client(arguments) as client:
        console = Console(len(jobs), arguments.json)
        roster = Roster(client, recipe.versions, arguments.wait, console.warn)
        try:
            for outcome in Batch(client, roster, recipe).run(jobs):
                console.show(outcome)
        finally:
            code = console.finish()
    return code


@contextlib.contextmanager
def _client(arguments: argparse.Namespace) -> Iterator[Client]:
    # Files travel inside tasks, so that Dask can run a task again after any worker's death.
    dask.config.set({"distributed.admin.large-graph-warning-threshold": 2 * MOST_BYTES})
    # What Dask would log with a traceback, we report in a line.
    logging.disable(logging.ERROR)
    with contextlib.ExitStack() as stack:
        address = arguments.scheduler or stack.enter_context(_local_cluster(arguments.jobs))
        try:
            client = Client(address, timeout=arguments.wait)
        except (OSError, ValueError) as error:
            raise ClusterError(f"cannot reach the scheduler at {address}: {error}") from error
        yield stack.enter_context(client)


def _local_cluster(jobs: int | None) -> LocalCluster:
    """Threads are enough, since kbctl does the work in processes of its own."""
    return LocalCluster(
        n_workers=1,
        threads_per_worker=jobs or os.cpu_count(),
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
