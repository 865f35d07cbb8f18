"""Clause queries on a loaded π, against incremental SAT solvers."""

import sys
import time
from dataclasses import dataclass
from statistics import geometric_mean

from pysat.solvers import Solver

from .. import report
from ..context import Context
from ..dimacs import Clause
from ..report import Findings, Target

SOLVERS = {"MiniSat": "minisat22", "Glucose": "glucose4", "CaDiCaL": "cadical195"}
PASSES = 5


@dataclass(frozen=True)
class Workload:
    """The line of `in_process queries`."""

    clauses: list[Clause]
    queries: list[Clause]
    answers: list[bool]
    seconds: float


@dataclass(frozen=True)
class Rates:
    """Queries a second."""

    name: str
    ours: float
    solver: str
    theirs: float
    agree: bool

    @property
    def speed_up(self) -> float:
        return self.ours / self.theirs

    def row(self) -> list[str]:
        ours, theirs = (f"{float(f'{rate:.3g}'):,.0f}" for rate in (self.ours, self.theirs))
        return [self.name, ours, self.solver, theirs, report.times(self.speed_up)]


def measure(cx: Context) -> Findings | None:
    results = []
    for problem in cx.larger_ground:
        for line in cx.sample("queries", problem):
            results.append(against_solvers(problem.name, Workload(**line)))
            print(" ", *results[-1].row(), sep="  ", file=sys.stderr)
    if not results:
        return None
    least = min(results, key=lambda one: one.speed_up)
    measured = (
        f"on {sum(one.speed_up >= 10 for one in results)} of {len(results)} files;"
        f" geometric mean {report.times(geometric_mean(one.speed_up for one in results))};"
        f" least: {least.name} ({report.times(least.speed_up)})"
    )
    heads = ["File", "kbctl, queries a second", "Best solver", "Queries a second", "Speed-up"]
    return Findings(
        [Target("10× the best SAT solver's rate", measured, least.speed_up >= 10)],
        [report.table(heads, (one.row() for one in results), text_columns=(0, 2))],
        [f"{one.name}: a SAT solver answers otherwise" for one in results if not one.agree],
    )


def against_solvers(name: str, work: Workload) -> Rates:
    """Python's share is what the same calls take on a solver that already holds a contradiction."""
    assumptions = [[-literal for literal in query] for query in work.queries]
    absurd = [*work.clauses, [1], [-1]]
    _, overhead = _best_pass("minisat22", absurd, assumptions)
    passes = {key: _best_pass(value, work.clauses, assumptions) for key, value in SOLVERS.items()}
    best = min(passes, key=lambda solver: passes[solver][1])
    agree = all(answers == work.answers for answers, _ in passes.values())
    count, seconds = len(assumptions), max(passes[best][1] - overhead, 1e-9)
    return Rates(name, count / work.seconds, best, count / seconds, agree)


def _best_pass(
    name: str, clauses: list[Clause], assumptions: list[Clause]
) -> tuple[list[bool], float]:
    """The solver keeps what it has learnt from one pass to the next."""
    with Solver(name=name, bootstrap_with=clauses) as solver:
        times = []
        for _ in range(PASSES):
            start = time.thread_time()
            answers = [not solver.solve(assumptions=one) for one in assumptions]
            times.append(time.thread_time() - start)
    return answers, min(times)
