"""First-order compilation beside E and SPASS."""

from collections.abc import Iterator

from .. import comparison
from ..comparison import Comparison
from ..context import Context
from ..section import Fault, Goal, Section, Summary

HARD_SETS = ("Cyc_unary", "SYN096-1.008-axioms", "SYN088-1.010-axioms")


def measure(cx: Context) -> Iterator[Comparison | Fault]:
    return comparison.measure(cx.first_order, cx, cx.long_timeout)


def summarise(rows: list[Comparison]) -> Summary:
    hardest = sorted(rows, key=lambda row: -row.theirs)[: len(HARD_SETS)]
    least = min(rows, key=lambda row: row.speed_up)
    goals = [
        Goal(f"30× the better prover on {row.file}", row.speed_up_text, row.speed_up >= 30)
        for row in rows
        if row.file in HARD_SETS
    ]
    measured = comparison.listed([least])
    goals.append(Goal("As fast as the better prover on every file", measured, least.speed_up >= 1))
    text = (
        f"{comparison.overview(rows)} The provers take longest on {comparison.listed(hardest)}."
        f" {comparison.peer_wins(rows)}"
    )
    return Summary([text], goals, comparison.points(rows))


SECTION = Section(Comparison, measure, summarise)
