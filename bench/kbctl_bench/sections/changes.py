"""Reviewing and making a change to a model whose π is out of reach.

The unit is the time that the baseline takes to find one version's short primes, and the counts of
`diff` are held against its two lists.
"""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from statistics import median

from .. import report
from ..context import Context
from ..corpus import Problem
from ..dimacs import Cnf
from ..meter import CPU_LIMIT
from ..section import Fault, Goal, Section, Summary

CONSTRAINTS = 15
# Multiples of the time that the baseline takes to find one version's short primes.
DIFF, ADD = 5.0, 0.5

ShortClause = frozenset[str]


@dataclass(frozen=True)
class Change:
    """The times of `add` and `retract` are medians."""

    old: str
    new: str
    gained: int
    lost: int
    baseline_short_primes_seconds: float
    diff_seconds: float
    first_add_seconds: float
    add_seconds: float
    slowest_add_seconds: float
    add_bytes: float
    retract_seconds: float
    slowest_retract_seconds: float


def measure(cx: Context) -> Iterator[Change | Fault]:
    if not (versions := last_versions(cx.uncounted)):
        return
    old, new = versions
    unit = cx.baseline.fastest("compile", old.path, "--max-len", "2", "--json").seconds
    diff = cx.kbctl.fastest("diff", old.path, new.path, "--outline", "--json")
    listed = Counter(json.loads(line)["change"] for line in diff.output.splitlines())
    store = cx.scratch / "changing"
    first = cx.kbctl.run("add", "--init", "-f", old.path, "--store", store)
    before = cx.kbctl.collected_size(store)
    added = _additions(cx, old, store)
    growth = (cx.kbctl.collected_size(store) - before) / len(added)
    retracted = _retractions(cx, old, store)
    yield Change(
        *(old.name, new.name, listed["gained"], listed["lost"], unit, diff.seconds, first.seconds),
        *(median(added), max(added), growth, median(retracted), max(retracted)),
    )
    yield from map(Fault, _faults(cx, old, new, listed))


def summarise(rows: list[Change]) -> Summary:
    row = rows[0]
    text = (
        f"`diff --outline` compares {row.old} with its next version in"
        f" {report.seconds(row.diff_seconds)}. Storing it takes"
        f" {report.seconds(row.first_add_seconds)}; adding a constraint then takes"
        f" {report.seconds(row.add_seconds)}, and retracting one"
        f" {report.seconds(row.retract_seconds)}."
    )
    unit = row.baseline_short_primes_seconds
    goals = [
        _goal("`diff --outline`", row.diff_seconds / unit, DIFF),
        _goal("Adding a constraint", row.add_seconds / unit, ADD),
    ]
    return Summary([text], goals)


def last_versions(problems: list[Problem]) -> tuple[Problem, Problem] | None:
    """The last two files of a series that is named `hist-MODEL-DATE`."""
    named = sorted((one for one in problems if one.name.startswith("hist-")), key=lambda p: p.name)
    pairs = [(a, b) for a, b in pairwise(named) if a.name.split("-")[1] == b.name.split("-")[1]]
    return pairs[-1] if pairs else None


def not_following(clauses: set[ShortClause], primes: set[ShortClause]) -> int:
    """How many of the clauses none of the primes subsumes."""
    units = {literal for prime in primes if len(prime) == 1 for literal in prime}
    return sum(not clause & units for clause in clauses - primes)


def _goal(work: str, factor: float, most: float) -> Goal:
    goal = f"{work} in {most:g} times the baseline's `compile --max-len 2`"
    return Goal(goal, report.times(factor), factor < most)


def _additions(cx: Context, problem: Problem, store: Path) -> list[float]:
    """Each is undone, so that all start from the whole model."""
    seconds: list[float] = []
    for file in problem.files(problem.random_pairs(10 * CONSTRAINTS), cx.scratch / "clause.cnf"):
        run = cx.meter.run(
            [cx.kbctl.binary, "add", "-f", file, "--store", store, "--json"], CPU_LIMIT
        )
        if run.exit == 0 and json.loads(run.output)["committed"]:
            seconds.append(run.seconds)
            cx.kbctl.run("restore", "HEAD~1", "--store", store)
        if len(seconds) == CONSTRAINTS:
            break
    return seconds


def _retractions(cx: Context, problem: Problem, store: Path) -> list[float]:
    clauses = Cnf.read(problem.path).clauses
    chosen = clauses[:: max(1, len(clauses) // CONSTRAINTS)][:CONSTRAINTS]
    files = problem.files(chosen, cx.scratch / "clause.cnf")
    return [cx.kbctl.run("retract", "-f", file, "--store", store).seconds for file in files]


def _faults(cx: Context, old: Problem, new: Problem, listed: Counter[str]) -> list[str]:
    """Holds the counts against the two lists of short primes."""
    before, after = _short_primes(cx, old), _short_primes(cx, new)
    expected = Counter(gained=not_following(after, before), lost=not_following(before, after))
    return [] if listed == expected else [f"`diff` lists {dict(listed)}, not {dict(expected)}"]


def _short_primes(cx: Context, problem: Problem) -> set[ShortClause]:
    run = cx.baseline.run("compile", problem.path, "--max-len", "2", "--print", "--format", "tptp")
    clauses = re.findall(r"(?m)^cnf\([^,]*,[^,]*, *(.*)\)\.$", run.output)
    return {frozenset(clause.split(" | ")) for clause in clauses}


SECTION = Section(Change, measure, summarise)
