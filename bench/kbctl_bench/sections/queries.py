"""Clause queries on a loaded π, against incremental SAT solvers."""

import sys
import time
from dataclasses import dataclass
from itertools import chain
from statistics import geometric_mean
from typing import TypedDict

from pysat.solvers import Solver

from .. import report
from ..context import Context
from ..dimacs import Clause
from ..report import Findings, Target

SOLVERS = {"MiniSat": "minisat22", "Glucose": "glucose4", "CaDiCaL": "cadical195"}
PASSES = 5


class Pass(TypedDict):
    """The answers to all the queries, and the least time that they took."""

    answers: list[bool]
    seconds: float


@dataclass(frozen=True)
class Workload:
    """The line of `in_process queries`."""

    clauses: list[Clause]
    queries: list[Clause]
    keys: Pass
    formulas: Pass


@dataclass(frozen=True)
class Rates:
    """Queries a second."""

    name: str
    solver: str
    theirs: float
    ours: dict[str, float]
    """By the kind of query."""
    agree: bool

    def speed_up(self, kind: str) -> float:
        return self.ours[kind] / self.theirs

    def row(self) -> list[str]:
        ours = ((_rate(self.ours[kind]), report.times(self.speed_up(kind))) for kind in self.ours)
        return [self.name, self.solver, _rate(self.theirs), *chain.from_iterable(ours)]


def measure(cx: Context) -> Findings | None:
    results = []
    for problem in cx.larger_ground:
        for line in cx.sample("queries", problem):
            results.append(against_solvers(problem.name, Workload(**line)))
            print(" ", *results[-1].row(), sep="  ", file=sys.stderr)
    if not results:
        return None
    met = all(one.speed_up("keys") >= 10 for one in results)
    target = Target("By keys, 10× the best SAT solver's rate", _spread(results, "keys"), met)
    heads = ["File", "Best solver", "Its rate", "By keys", "Speed-up", "By formulas", "Speed-up"]
    paragraphs = [
        report.table(heads, (one.row() for one in results), text_columns=(0, 1)),
        f"By formulas, kbctl has 10× the solver's rate {_spread(results, 'formulas')}.",
    ]
    faults = [f"{one.name}: a SAT solver answers otherwise" for one in results if not one.agree]
    return Findings([target], paragraphs, faults)


def against_solvers(name: str, work: Workload) -> Rates:
    """Python's share is what the same calls take on a solver that already holds a contradiction."""
    assumptions = [[-literal for literal in query] for query in work.queries]
    overhead = _best_pass("minisat22", [*work.clauses, [1], [-1]], assumptions)["seconds"]
    theirs = {key: _best_pass(value, work.clauses, assumptions) for key, value in SOLVERS.items()}
    best = min(theirs, key=lambda solver: theirs[solver]["seconds"])
    ours = {"keys": work.keys, "formulas": work.formulas}
    agree = all(one["answers"] == work.keys["answers"] for one in (theirs | ours).values())
    count, seconds = len(assumptions), max(theirs[best]["seconds"] - overhead, 1e-9)
    rates = {kind: count / one["seconds"] for kind, one in ours.items()}
    return Rates(name, best, count / seconds, rates, agree)


def _spread(results: list[Rates], kind: str) -> str:
    least = min(results, key=lambda one: one.speed_up(kind))
    return (
        f"on {sum(one.speed_up(kind) >= 10 for one in results)} of {len(results)} files;"
        f" geometric mean {report.times(geometric_mean(one.speed_up(kind) for one in results))};"
        f" least: {least.name} ({report.times(least.speed_up(kind))})"
    )


def _rate(rate: float) -> str:
    """To three significant digits."""
    return f"{float(f'{rate:.3g}'):,.0f}"


def _best_pass(name: str, clauses: list[Clause], assumptions: list[Clause]) -> Pass:
    """The solver keeps what it has learnt from one pass to the next."""
    with Solver(name=name, bootstrap_with=clauses) as solver:
        times = []
        for _ in range(PASSES):
            start = time.thread_time()
            answers = [not solver.solve(assumptions=one) for one in assumptions]
            times.append(time.thread_time() - start)
    return Pass(answers=answers, seconds=min(times))
