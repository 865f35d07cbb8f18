"""Clause queries on a loaded π, against incremental SAT solvers under assumptions.

kbctl is asked by keys (`Lookup::follows`), with literals resolved beforehand as a solver's are, and
by formulas (`KnowledgeBase::query_each`), which are resolved by name and get their prime with a
yes. Compiling is not charged. Both sides run on one thread, and the best of five passes counts.
"""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import geometric_mean
from typing import TypedDict

from pysat.solvers import Solver

from .. import report
from ..context import Context
from ..dimacs import Clause
from ..section import Fault, Goal, Section, Summary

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

    file: str
    solver: str
    solver_rate: float
    by_keys: float
    by_formulas: float


def measure(cx: Context) -> Iterator[Rates | Fault]:
    for problem in cx.larger_ground:
        for line in cx.sample("queries", problem):
            yield from against_solvers(problem.name, Workload(**line))


def summarise(rows: list[Rates]) -> Summary:
    keys = [row.by_keys / row.solver_rate for row in rows]
    formulas = [row.by_formulas / row.solver_rate for row in rows]
    text = (
        f"On {len(rows)} files, queries run at {_spread(keys)} the best solver's rate with their"
        f" literals resolved beforehand, and at {_spread(formulas)} as formulas."
    )
    goal = "Queries at 10× a SAT solver's rate on every file"
    return Summary([text], [Goal(goal, f"at least {report.times(min(keys))}", min(keys) >= 10)])


def against_solvers(name: str, work: Workload) -> Iterator[Rates | Fault]:
    """Python's share is what the same calls take on a solver that already holds a contradiction."""
    assumptions = [[-literal for literal in query] for query in work.queries]
    overhead = _best_pass("minisat22", [*work.clauses, [1], [-1]], assumptions)["seconds"]
    theirs = {key: _best_pass(value, work.clauses, assumptions) for key, value in SOLVERS.items()}
    best = min(theirs, key=lambda solver: theirs[solver]["seconds"])
    count, seconds = len(assumptions), max(theirs[best]["seconds"] - overhead, 1e-9)
    rates = (count / one for one in (seconds, work.keys["seconds"], work.formulas["seconds"]))
    yield Rates(name, best, *rates)
    if any(one["answers"] != work.keys["answers"] for one in (*theirs.values(), work.formulas)):
        yield Fault(f"{name}: a SAT solver answers otherwise")


def _spread(factors: list[float]) -> str:
    return f"{report.times(geometric_mean(factors))} (at least {report.times(min(factors))})"


def _best_pass(name: str, clauses: list[Clause], assumptions: list[Clause]) -> Pass:
    """The solver keeps what it has learnt from one pass to the next."""
    with Solver(name=name, bootstrap_with=clauses) as solver:
        times = []
        for _ in range(PASSES):
            start = time.thread_time()
            answers = [not solver.solve(assumptions=one) for one in assumptions]
            times.append(time.thread_time() - start)
    return Pass(answers=answers, seconds=min(times))


SECTION = Section(Rates, measure, summarise)
