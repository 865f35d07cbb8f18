"""First-order compilation beside E and SPASS."""

from .. import comparison
from ..context import Context
from ..report import Findings, Target
from . import compilation

HARD_SETS = ("Cyc_unary", "SYN096-1.008-axioms", "SYN088-1.010-axioms")
NOTICEABLE = 0.05
# There are only two variants to wait for, and a 30-fold lead takes a long run to show.
PATIENCE = 4


def measure(cx: Context) -> Findings | None:
    results = [comparison.compare(one, cx, PATIENCE * cx.peer_timeout) for one in cx.first_order]
    if not results:
        return None
    targets = [
        Target(f"30× the better peer on {one.problem.name}", one.speed_up_text, one.speed_up >= 30)
        for one in results
        if one.problem.name in HARD_SETS
    ]
    if judged := [one for one in results if one.slowest_seconds > NOTICEABLE]:
        least = min(judged, key=lambda one: one.speed_up)
        goal = f"As fast as the better peer on all {len(judged)} files that take either over 50 ms"
        targets.append(Target(goal, f"least: {comparison.listed([least])}", least.speed_up >= 1))
    return compilation.findings("first-order", results, targets, NOTICEABLE)
