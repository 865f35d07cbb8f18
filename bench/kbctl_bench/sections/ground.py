"""Ground compilation beside CUDD and Primer."""

from collections.abc import Iterator
from statistics import geometric_mean

from .. import comparison, report
from ..comparison import Comparison
from ..context import Context
from ..report import Findings, Target
from . import compilation

NOTICEABLE = 0.1
# Seconds that one fixed method takes when it is given its best atom order.
CEILINGS = {
    "fm-ecos-i386pc": 0.12,
    "fm-smarch-busybox_1_28_0": 0.20,
    "fm-windows8": 0.22,
    "fm-e-agribusiness": 0.03,
    "iscas89-s208.1": 0.31,
}


def measure(cx: Context) -> Findings | None:
    results = [comparison.compare(one, cx, cx.peer_timeout) for one in cx.ground]
    if not results:
        return None
    slow = [one for one in results if one.peer_seconds > NOTICEABLE]
    targets = [*(_against_peers(slow) if slow else []), *_totals(results), *_ceilings(results)]
    return compilation.findings("ground", results, targets, NOTICEABLE)


def _against_peers(slow: list[Comparison]) -> Iterator[Target]:
    least = min(slow, key=lambda one: one.speed_up)
    mean = geometric_mean(one.speed_up for one in slow) if least.speed_up else 0
    bound = "" if all(one.best for one in slow) else "over "
    yield Target(
        f"10× the best peer, in geometric mean over the {len(slow)} files that take it over 0.1 s",
        bound + report.times(mean) if mean else "kbctl does not finish them all",
        mean >= 10,
    )
    measured = f"least: {comparison.listed([least])}"
    yield Target("Slower on none of them", measured, least.speed_up >= 1)


def _totals(results: list[Comparison]) -> Iterator[Target]:
    total = sum(one.ours.run.seconds for one in results)
    cpu = sum(one.ours.run.cpu for one in results)
    unfinished = sum(one.ours.count is None for one in results)
    measured = f"{report.seconds(total)} ({report.seconds(cpu)} of CPU time)"
    measured += f", {unfinished} unfinished" if unfinished else ""
    yield Target(f"All {len(results)} files in under 5 s", measured, total < 5 and not unfinished)
    most = max(results, key=lambda one: one.ours.run.peak_bytes)
    peak = most.ours.run.peak_bytes
    measured = f"most: {most.problem.name} ({report.size(peak)})"
    yield Target("Each within 500 MB", measured, peak <= 500e6)


def _ceilings(results: list[Comparison]) -> Iterator[Target]:
    for one in results:
        if ceiling := CEILINGS.get(one.problem.name):
            seconds = one.ours.run.seconds
            goal = f"{one.problem.name} within {report.seconds(ceiling)}"
            yield Target(goal, report.seconds(seconds), seconds <= ceiling and one.speed_up > 0)
