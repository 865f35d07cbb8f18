"""The growth of scale and reading again, in instructions, which caches and load do not affect."""

import re
import sys
from pathlib import Path

from .. import install, report
from ..context import Context
from ..families import FAMILIES
from ..install import BenchError
from ..meter import Command
from ..report import Findings
from . import reading

CPU_LIMIT = 1000.0


def measure(cx: Context) -> Findings:
    rows = []
    for family in FAMILIES:
        files = (family.write(factor * family.scale_size, cx.scratch) for factor in (1, 10))
        rows.append(_row(f"Compiling {family.name}", *(_count(cx, "compile", f) for f in files)))
    for name in reading.WRITERS:
        files = (reading.write(name, size, cx.scratch) for size in reading.SIZES)
        counts = (_count(cx, "convert", file, "--format", name) for file in files)
        rows.append(_row(f"Converting {name}", *counts))
    heads = ["Work", "Smaller, in millions", "Ten times as large", "Growth"]
    return Findings([], [report.table(heads, rows)])


def _row(name: str, small: int, large: int) -> list[str]:
    row = [name, f"{small / 1e6:,.0f}", f"{large / 1e6:,.0f}", f"{large / small:.1f}×"]
    print(" ", *row, sep="  ", file=sys.stderr)
    return row


def _count(cx: Context, *arguments: str | Path) -> int:
    valgrind = [install.debian_program("valgrind", "valgrind"), "--tool=cachegrind"]
    flags = ["--cache-sim=no", f"--cachegrind-out-file={cx.scratch / 'cachegrind'}"]
    command: Command = [*valgrind, *flags, cx.kbctl.binary, *arguments]
    run = cx.meter.run(command, CPU_LIMIT)
    found = re.search(r"I\s+refs:\s+([\d,]+)", run.errors)
    if run.exit != 0 or not found:
        raise BenchError(f"kbctl under valgrind ended with {run.exit}: {run.errors.strip()}")
    return int(found[1].replace(",", ""))
