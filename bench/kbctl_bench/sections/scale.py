"""How time and memory grow when a generated knowledge base grows tenfold."""

import math
import sys
from dataclasses import dataclass

from .. import report
from ..context import Context
from ..families import FAMILIES, Family
from ..kbctl import Compilation
from ..report import Findings, Target


@dataclass(frozen=True)
class Point:
    name: str
    compilation: Compilation
    clauses: int
    size: int
    """Bytes of the input and of its bundle."""

    def row(self) -> list[str]:
        count, run = self.compilation.count, self.compilation.run
        primes = self.compilation.status if count is None else report.count(count)
        sizes = [report.size(self.size), report.seconds(run.seconds), report.size(run.peak_bytes)]
        return [self.name, report.count(self.clauses), primes, *sizes]


def measure(cx: Context) -> Findings:
    targets, rows = [], []
    for family in FAMILIES:
        small, large = (_point(cx, family, factor * family.scale_size) for factor in (1, 10))
        targets.append(growth(family.name, small, large))
        rows += [small.row(), large.row()]
    heads = ["Knowledge base", "Clauses", "Primes", "Input and result", "Time", "Memory"]
    return Findings(targets, [report.table(heads, rows)])


def growth(name: str, small: Point, large: Point) -> Target:
    goal = f"{name}: time and memory grow as input plus result, times a logarithm"
    if small.compilation.count is None or large.compilation.count is None:
        return Target(goal, "not compiled within the default limits", met=False)
    allowed = large.size / small.size * math.log(large.clauses) / math.log(small.clauses)
    before, after = small.compilation.run, large.compilation.run
    time, memory = after.seconds / before.seconds, after.peak_bytes / before.peak_bytes
    measured = f"time {time:.1f}×, memory {memory:.1f}×; allowed {allowed:.1f}×"
    return Target(goal, measured, max(time, memory) <= allowed)


def _point(cx: Context, family: Family, size: int) -> Point:
    file = family.write(size, cx.scratch)
    compilation = cx.kbctl.compile(file)
    finished = compilation.count is not None
    bundle = cx.kbctl.compile_once(file, "-o", cx.scratch).bundle if finished else None
    clauses = sum(not line.startswith("p ") for line in file.read_text().splitlines())
    size = sum(path.stat().st_size for path in (file, bundle) if path)
    point = Point(file.stem, compilation, clauses, size)
    print(" ", *point.row(), sep="  ", file=sys.stderr)
    return point
