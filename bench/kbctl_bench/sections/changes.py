"""Reviewing and making a change to a model whose π is out of reach."""

import json
import re
import sys
from collections import Counter
from itertools import pairwise
from pathlib import Path
from statistics import median

from .. import report
from ..context import Context
from ..corpus import Problem
from ..dimacs import Cnf
from ..kbctl import CPU_LIMIT
from ..report import Findings, Target

CONSTRAINTS = 15
# Multiples of the time that the baseline takes to find one version's short primes.
DIFF, ADD = 5.0, 0.5

ShortClause = frozenset[str]


def measure(cx: Context) -> Findings | None:
    if not (versions := last_versions(cx.uncounted)):
        return None
    old, new = versions
    unit = cx.baseline.fastest("compile", old.path, "--max-len", "2", "--json").seconds
    diff = cx.kbctl.fastest("diff", old.path, new.path, "--outline", "--json")
    listed = Counter(json.loads(line)["change"] for line in diff.output.splitlines())
    store = cx.scratch / "changing"
    first = cx.kbctl.run("add", "--init", "-f", old.path, "--store", store)
    before = cx.kbctl.collected_size(store)
    added = _additions(cx, old, store)
    growth = (cx.kbctl.collected_size(store) - before) / len(added)
    works = {
        f"`compile --max-len 2`{', by the baseline' if cx.baseline_binary else ''}": [unit],
        f"`diff --outline`: {listed['gained']:,} gained, {listed['lost']:,} lost": [diff.seconds],
        "The first `add`": [first.seconds],
        f"Adding a constraint, which stores {report.small_size(growth)}": added,
        "Retracting one of the model's own": _retractions(cx, old, store),
    }
    rows = [[work, report.spread(s), report.times(median(s) / unit)] for work, s in works.items()]
    print(*("  " + "  ".join(row) for row in rows), sep="\n", file=sys.stderr)
    targets = [
        _target(f"Comparing {old.name} with {new.name}", diff.seconds / unit, DIFF),
        _target(f"Adding a constraint to {old.name}", median(added) / unit, ADD),
    ]
    table = report.table(["Work", "Median (slowest)", "Relative"], rows)
    return Findings(targets, [table], _faults(cx, old, new, listed))


def last_versions(problems: list[Problem]) -> tuple[Problem, Problem] | None:
    """The last two files of a series that is named `hist-MODEL-DATE`."""
    named = sorted((one for one in problems if one.name.startswith("hist-")), key=lambda p: p.name)
    pairs = [(a, b) for a, b in pairwise(named) if a.name.split("-")[1] == b.name.split("-")[1]]
    return pairs[-1] if pairs else None


def not_following(clauses: set[ShortClause], primes: set[ShortClause]) -> int:
    """How many of the clauses none of the primes subsumes."""
    units = {literal for prime in primes if len(prime) == 1 for literal in prime}
    return sum(not clause & units for clause in clauses - primes)


def _target(work: str, factor: float, most: float) -> Target:
    goal = f"{work} takes under {most:g} times what `compile --max-len 2` does"
    return Target(goal, report.times(factor), factor < most)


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
