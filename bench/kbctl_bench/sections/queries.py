"""Clause queries on a loaded π, against an incremental SAT solver."""

import sys
from dataclasses import dataclass
from statistics import geometric_mean

from .. import report
from ..context import Context
from ..report import Findings, Target


@dataclass(frozen=True)
class Rates:
    """The line of `in_process queries`, with the seconds of one query."""

    name: str
    queries: int
    seconds: float
    solver_seconds: float
    disagreements: int

    @property
    def speed_up(self) -> float:
        return self.solver_seconds / self.seconds

    def row(self) -> list[str]:
        rates = (
            f"{round(1 / seconds, -3):,.0f}" for seconds in (self.seconds, self.solver_seconds)
        )
        return [self.name, report.count(self.queries), *rates, report.times(self.speed_up)]


def measure(cx: Context) -> Findings | None:
    results = []
    for problem in cx.larger_ground:
        for line in cx.sample("queries", problem):
            results.append(Rates(problem.name, **line))
            print(" ", *results[-1].row(), sep="  ", file=sys.stderr)
    if not results:
        return None
    least = min(results, key=lambda one: one.speed_up)
    measured = (
        f"on {sum(one.speed_up >= 10 for one in results)} of {len(results)} files;"
        f" geometric mean {report.times(geometric_mean(one.speed_up for one in results))};"
        f" least: {least.name} ({report.times(least.speed_up)})"
    )
    heads = ["File", "Queries", "kbctl, a second", "SAT solver, a second", "Speed-up"]
    return Findings(
        [Target("10× the SAT solver's rate", measured, least.speed_up >= 10)],
        [report.table(heads, (one.row() for one in results))],
        [
            f"{one.name}: the solver answers {one.disagreements} queries otherwise"
            for one in results
            if one.disagreements
        ],
    )
