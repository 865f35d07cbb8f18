"""kbctl beside the best peer on one file."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from . import peers, report
from .context import Context
from .corpus import Problem
from .kbctl import Compilation
from .peers import Finish
from .race import Race


@dataclass(frozen=True)
class Comparison:
    problem: Problem
    ours: Compilation
    best: Finish | None
    timeout: float
    counts: Mapping[str, int]
    """The counts that others give, by who gives them."""
    failures: tuple[str, ...] = ()
    slowest_seconds: float = 0
    """The slowest peer takes at least this much CPU time."""

    @property
    def peer_seconds(self) -> float:
        """A lower bound if no peer finished."""
        return self.best.run.seconds if self.best else self.timeout

    @property
    def speed_up(self) -> float:
        """A lower bound if no peer finished, and 0 if kbctl did not."""
        return 0 if self.ours.count is None else self.peer_seconds / self.ours.run.seconds

    @property
    def speed_up_text(self) -> str:
        if self.ours.count is None:
            return f"kbctl {self.ours.status}"
        return ("" if self.best else "over ") + report.times(self.speed_up)

    def faults(self) -> list[str]:
        """Counts that differ, and programs that broke."""
        counts = dict(self.counts)
        if self.ours.count is not None:
            counts["kbctl"] = self.ours.count
        faults = list(self.failures)
        if self.ours.status == "failed":
            faults.append(f"kbctl failed: {self.ours.run.errors.strip()[-200:]}")
        if len(set(counts.values())) > 1:
            faults.append("counts differ: " + ", ".join(f"{k} {n}" for k, n in counts.items()))
        return [f"{self.problem.name}: {fault}" for fault in faults]


def compare(problem: Problem, cx: Context, timeout: float) -> Comparison:
    return _beside(_race(problem, cx, timeout), problem, cx)


def compare_if_a_peer_finishes(problem: Problem, cx: Context) -> Comparison | None:
    race = _race(problem, cx, cx.peer_timeout)
    return _beside(race, problem, cx) if race.winner else None


def _race(problem: Problem, cx: Context, timeout: float) -> Race:
    variants = peers.ground if problem.is_dimacs else peers.first_order
    return Race(variants(problem.path, cx.scratch), cx.meter, timeout)


def _beside(race: Race, problem: Problem, cx: Context) -> Comparison:
    best, timeout = race.winner, race.timeout
    given = {finish.variant.name: finish.count for finish in race.finishes}
    if best and best.count is None:
        given["E"] = peers.count_by_e(problem.path, cx.meter, timeout)
    given["expected.tsv"] = problem.expected
    counts = {who: count for who, count in given.items() if count is not None}
    ours = cx.kbctl.compile(problem.path)
    failures, slowest = tuple(dict.fromkeys(race.failures)), max(run.cpu for run in race.runs)
    result = Comparison(problem, ours, best, timeout, counts, failures, slowest)
    print(" ", *_row(result), sep="  ", file=sys.stderr)
    return result


def table(comparisons: Iterable[Comparison]) -> str:
    """Slowest for the peers first."""
    heads = ["File", "Primes", "kbctl", "CPU", "Memory", "Best peer", "Time", "Memory", "Speed-up"]
    ordered = sorted(comparisons, key=lambda one: -one.peer_seconds)
    return report.table(heads, map(_row, ordered), text_columns=(0, 5))


def listed(comparisons: Iterable[Comparison]) -> str:
    return ", ".join(f"{one.problem.name} ({one.speed_up_text})" for one in comparisons) or "none"


def overview(comparisons: list[Comparison]) -> str:
    """How the counts were checked, and every file on which a peer wins."""
    counted = [one for one in comparisons if one.ours.count is not None]
    checked = [one for one in counted if one.counts and not one.faults()]
    by_peer = [one for one in checked if set(one.counts) - {"expected.tsv"}]
    lost = [one for one in comparisons if one.best and one.speed_up < 1]
    leaner = [
        one.problem.name
        for one in comparisons
        if one.best and 2 * one.best.run.peak_bytes < one.ours.run.peak_bytes
    ]
    return (
        f"kbctl completes {len(counted)} of {len(comparisons)} files. Its count agrees with a"
        f" peer's from this run on {len(by_peer)}, and with the listed count alone on"
        f" {len(checked) - len(by_peer)}.\n\n"
        f"A peer is faster on: {listed(lost)}.\n\n"
        f"The fastest peer needs under half of kbctl's memory on: {', '.join(leaner) or 'none'}."
    )


def _row(one: Comparison) -> list[str]:
    ours, best = one.ours, one.best
    return [
        one.problem.name,
        ours.status if ours.count is None else report.count(ours.count),
        report.seconds(ours.run.seconds),
        report.seconds(ours.run.cpu),
        report.size(ours.run.peak_bytes),
        best.variant.name if best else "none finished",
        ("" if best else "over ") + report.seconds(one.peer_seconds),
        report.size(best.run.peak_bytes) if best else "",
        one.speed_up_text,
    ]
