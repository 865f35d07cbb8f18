"""Adding one clause, against compiling everything again."""

import math
import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from .. import report
from ..context import Context
from ..corpus import Problem
from ..report import Findings, Target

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


def measure(cx: Context) -> Findings | None:
    samples, faults = dict[Problem, list[Addition]](), []
    for problem in cx.larger_ground + cx.larger_first_order:
        additions = [Addition(**line) for line in cx.sample("additions", problem)]
        wrong = [one.clause for one in additions if one.complete and not one.agrees]
        faults += [f"{problem.name}: adding {clause} gives other primes" for clause in wrong]
        if additions:
            samples[problem] = additions
            print(" ", *_row(problem, additions), sep="  ", file=sys.stderr)
    if not samples:
        return None
    medians = {key.name: median(one.share for one in value) for key, value in samples.items()}
    worsts = {key.name: max(one.share for one in value) for key, value in samples.items()}
    targets = [
        _at_most("The median addition costs a tenth of compiling again", medians, 0.1),
        _at_most("No addition costs more than twice compiling again", worsts, 2),
        *_whole_add(cx, *next(iter(samples.items()))),
    ]
    heads = ["File", "Additions", "Compiling again", "Median addition"]
    heads += ["Median share", "95th percentile", "Worst"]
    table = report.table(heads, (_row(*sample) for sample in samples.items()))
    return Findings(targets, [table], faults)


def percentile(values: list[float], share: float) -> float:
    """By nearest rank."""
    return sorted(values)[math.ceil(share * len(values)) - 1]


def _at_most(goal: str, shares: dict[str, float], limit: float) -> Target:
    worst = max(shares, key=lambda name: shares[name])
    within = sum(share <= limit for share in shares.values())
    measured = f"on {within} of {len(shares)} files; most: {worst} ({_share(shares[worst])})"
    return Target(goal, measured, within == len(shares))


def _share(share: float) -> str:
    return "partial" if math.isinf(share) else report.times(share)


def _row(problem: Problem, additions: list[Addition]) -> list[str]:
    shares = [one.share for one in additions]
    return [
        problem.name,
        str(len(additions)),
        report.seconds(median(one.fresh_seconds for one in additions)),
        report.seconds(median(one.seconds for one in additions)),
        *map(_share, (median(shares), percentile(shares, 0.95), max(shares))),
    ]


def _whole_add(cx: Context, problem: Problem, additions: list[Addition]) -> list[Target]:
    """The process `kbctl add`, on a store that holds the file and on an empty one."""
    clauses = [one.clause for one in additions if one.invented][:WHOLE_ADDS]
    if not clauses:
        return []
    full, empty = cx.scratch / "full", cx.scratch / "empty"
    cx.kbctl.run("add", "--init", "-f", problem.path, "--store", full)
    cx.kbctl.run("init", "--store", empty)
    pairs = [[_add_to_copy(cx, clause, store) for store in (full, empty)] for clause in clauses]
    on_full, on_empty = map(median, zip(*pairs, strict=True))
    goal = f"A whole `kbctl add` on {problem.name} takes at most twice one on an empty store"
    measured = f"{report.seconds(on_full)} against {report.seconds(on_empty)}"
    return [
        Target(goal, f"{measured}, {report.times(on_full / on_empty)}", on_full <= 2 * on_empty)
    ]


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
