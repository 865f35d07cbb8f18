"""Ground compilation beside CUDD and Primer."""

from collections.abc import Iterator
from statistics import geometric_mean

from .. import comparison, report
from ..comparison import Comparison
from ..context import Context
from ..section import Fault, Goal, Section, Summary

NOTICEABLE = 0.1
# Seconds that one fixed method takes when it is given its best atom order. kbctl has to find both.
CEILINGS = {
    "fm-ecos-i386pc": 0.12,
    "fm-smarch-busybox_1_28_0": 0.20,
    "fm-windows8": 0.22,
    "fm-e-agribusiness": 0.03,
    "iscas89-s208.1": 0.31,
}


def measure(cx: Context) -> Iterator[Comparison | Fault]:
    return comparison.measure(cx.ground, cx, cx.peer_timeout)


def summarise(rows: list[Comparison]) -> Summary:
    text, goals = comparison.overview(rows), [*_totals(rows), *_ceilings(rows)]
    if slow := [row for row in rows if row.theirs > NOTICEABLE]:
        mean, least = _against_peers(slow)
        goals += [mean, least]
        text += (
            f" Mean speed-up on the {len(slow)} that take the peers over 0.1 s: {mean.measured}."
        )
    return Summary([text, comparison.peer_wins(rows)], goals, comparison.points(rows))


def _against_peers(slow: list[Comparison]) -> tuple[Goal, Goal]:
    least = min(slow, key=lambda row: row.speed_up)
    mean = geometric_mean(row.speed_up for row in slow) if least.speed_up else 0
    bound = "" if all(row.peer for row in slow) else "over "
    measured = bound + report.times(mean) if mean else "none, since kbctl does not finish them all"
    return (
        Goal("10× the best ground peer where it takes over 0.1 s", measured, mean >= 10),
        Goal("No slower on any such file", comparison.listed([least]), least.speed_up >= 1),
    )


def _totals(rows: list[Comparison]) -> Iterator[Goal]:
    total = sum(row.seconds for row in rows)
    unfinished = sum(not row.finished for row in rows)
    measured = report.seconds(total) + (f", {unfinished} unfinished" if unfinished else "")
    yield Goal("All ground files in 5 s", measured, total < 5 and not unfinished)
    most = max(rows, key=lambda row: row.peak_bytes)
    measured = f"{most.file} takes {report.size(most.peak_bytes)}"
    yield Goal("Each ground file in 500 MB", measured, most.peak_bytes <= 500e6)


def _ceilings(rows: list[Comparison]) -> Iterator[Goal]:
    for row in rows:
        if ceiling := CEILINGS.get(row.file):
            goal = f"{row.file} in {report.seconds(ceiling)}"
            yield Goal(goal, report.seconds(row.seconds), row.seconds <= ceiling and row.finished)


SECTION = Section(Comparison, measure, summarise)
