"""The plot and the tables that the sections on ground and first-order compilation share."""

from .. import comparison, plot, report
from ..comparison import Comparison
from ..report import Findings, Target


def findings(
    kind: str, results: list[Comparison], targets: list[Target], noticeable: float
) -> Findings:
    """Files that take the best peer no more than `noticeable` seconds are folded away."""
    slow = [one for one in results if one.peer_seconds > noticeable]
    rest = [one for one in results if one.peer_seconds <= noticeable]
    paragraphs = [
        f"![kbctl's time against the best peer's on each {kind} file](benchmarks/{kind}.svg)",
        comparison.table(slow),
        report.folded(f"The other {len(rest)} files", comparison.table(rest)),
        comparison.overview(results),
    ]
    faults = [fault for one in results for fault in one.faults()]
    picture = plot.scatter(f"{kind.capitalize()} compilation, {len(results)} files", results)
    return Findings(targets, paragraphs, faults, {f"{kind}.svg": picture})
