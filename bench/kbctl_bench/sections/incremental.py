"""Adding one clause, against compiling everything again.

`in_process additions` chooses the clauses, and passes over those that already follow, make the
file inconsistent, or leave no π to compare with. Both ways must give the same fingerprint.
"""

import math
import os
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from .. import report
from ..context import Context
from ..corpus import Problem
from ..section import Fault, Goal, Section, Summary

WHOLE_ADDS = 11


@dataclass(frozen=True)
class Addition:
    """One line of `in_process additions`."""

    clause: str
    invented: bool
    seconds: float
    fresh_seconds: float
    complete: bool
    agrees: bool

    @property
    def share(self) -> float:
        """Its cost in fresh compilations."""
        return self.seconds / self.fresh_seconds if self.complete else math.inf


@dataclass(frozen=True)
class Additions:
    """Medians, unless named otherwise. Whole processes are timed on the first file only."""

    file: str
    additions: int
    compiling_seconds: float
    adding_seconds: float
    share: float
    share_95th_percentile: float
    worst_share: float
    process_seconds: float | None
    process_on_empty_store_seconds: float | None


def measure(cx: Context) -> Iterator[Additions | Fault]:
    first = True
    for problem in cx.larger_ground + cx.larger_first_order:
        if not (additions := [Addition(**line) for line in cx.sample("additions", problem)]):
            continue
        shares = [one.share for one in additions]
        yield Additions(
            *(problem.name, len(additions)),
            median(one.fresh_seconds for one in additions),
            median(one.seconds for one in additions),
            *(median(shares), percentile(shares, 0.95), max(shares)),
            *(_whole_add(cx, problem, additions) if first else (None, None)),
        )
        first = False
        wrong = (one.clause for one in additions if one.complete and not one.agrees)
        yield from (Fault(f"{problem.name}: adding {one} gives other primes") for one in wrong)


def summarise(rows: list[Additions]) -> Summary:
    medians, worsts = {r.file: r.share for r in rows}, {r.file: r.worst_share for r in rows}
    goals = [
        _under("The median addition in under a tenth of compiling", medians, 0.1),
        _under("Every addition in under twice the time of compiling", worsts, 2),
    ]
    for row in rows:
        if row.process_seconds and row.process_on_empty_store_seconds:
            factor = row.process_seconds / row.process_on_empty_store_seconds
            goal = f"`kbctl add` on {row.file} in twice the time on an empty store"
            goals.append(Goal(goal, report.times(factor), factor <= 2))
    text = (
        f"On {len(rows)} files, the median addition costs from {_share(min(medians.values()))} to"
        f" {_share(max(medians.values()))} of compiling again, and the worst"
        f" {_share(max(worsts.values()))}."
    )
    return Summary([text], goals)


def percentile(values: list[float], share: float) -> float:
    """By nearest rank."""
    return sorted(values)[math.ceil(share * len(values)) - 1]


def _under(goal: str, shares: dict[str, float], limit: float) -> Goal:
    worst = max(shares, key=lambda name: shares[name])
    over = sum(share >= limit for share in shares.values())
    measured = f"{over} of {len(shares)} files miss, at worst {worst} ({_share(shares[worst])})"
    return Goal(goal, measured, not over)


def _share(share: float) -> str:
    return "partial" if math.isinf(share) else report.times(share)


def _whole_add(
    cx: Context, problem: Problem, additions: list[Addition]
) -> tuple[float | None, float | None]:
    """The process `kbctl add`, on a store that holds the file and on an empty one."""
    clauses = [one.clause for one in additions if one.invented][:WHOLE_ADDS]
    if not clauses:
        return None, None
    full, empty = cx.scratch / "full", cx.scratch / "empty"
    cx.kbctl.run("add", "--init", "-f", problem.path, "--store", full)
    cx.kbctl.run("init", "--store", empty)
    pairs = [[_add_to_copy(cx, clause, store) for store in (full, empty)] for clause in clauses]
    on_full, on_empty = map(median, zip(*pairs, strict=True))
    return on_full, on_empty


def _add_to_copy(cx: Context, clause: str, store: Path) -> float:
    copy = shutil.copytree(store, cx.scratch / "copy")
    # Otherwise the addition would pay for writing the copy to disk.
    for path in [copy, *copy.rglob("*")]:
        descriptor = os.open(path, os.O_RDONLY)
        os.fsync(descriptor)
        os.close(descriptor)
    seconds = cx.kbctl.run("add", clause, "--store", copy).seconds
    shutil.rmtree(copy)
    return seconds


SECTION = Section(Additions, measure, summarise)
