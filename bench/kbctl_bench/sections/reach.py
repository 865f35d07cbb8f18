"""Files without a known count: who compiles which of them, given the same time.

No peer may be able to confirm a count, so each is checked by shuffling the file and by sampling.
"""

import random
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path

from .. import comparison, confirm, report
from ..comparison import Comparison
from ..context import Context
from ..corpus import Problem
from ..dimacs import Cnf
from ..kbctl import CUT_OFF
from ..meter import CPU_LIMIT
from ..section import Fault, Section, Summary

# A shuffled file has lost the hint that its numbering gave, so it gets ample effort and more time.
AMPLE_EFFORT, PATIENCE = "--effort=100000", 4


@dataclass(frozen=True)
class Reach(Comparison):
    shuffled: str = ""
    """Whether the count for every length stays, with atoms renumbered and clauses reordered."""
    listed_primes_checked: int | None = None
    found_primes_checked: int | None = None
    longest_checked: int | None = None


def measure(cx: Context) -> Iterator[Reach | Fault]:
    for problem in cx.uncounted:
        row, faults = comparison.compare(problem, cx, cx.reach_timeout)
        yield from _checked(cx, problem, row) if row.finished else [Reach(**asdict(row))]
        yield from faults


def summarise(rows: list[Reach]) -> Summary:
    reached = [row for row in rows if row.finished or row.peer]
    ours, theirs = sum(row.finished for row in rows), sum(bool(row.peer) for row in rows)
    paragraphs = [
        f"With {rows[0].limit_seconds:g} s for kbctl and for each peer setting, kbctl finishes"
        f" {ours} of {len(rows)} files and the peers {theirs}."
    ]
    if reached:
        heads = ["File", "Primes", "kbctl", "Best peer", "Shuffled"]
        paragraphs.append(report.table(heads, map(_cells, reached), text_columns=(0, 4)))
    if any(row.peer and row.speed_up < 1 for row in rows):
        paragraphs.append(comparison.peer_wins(rows))
    left = [row for row in rows if row not in reached]
    groups = {
        "Both sides are cut off on": [row.file for row in left if row.status == CUT_OFF],
        "The peers are cut off, and kbctl gives up earlier, on": [
            row.file for row in left if row.status != CUT_OFF
        ],
    }
    paragraphs += [f"{lead} {', '.join(files)}." for lead, files in groups.items() if files]
    return Summary(paragraphs, points=comparison.points(rows))


def _cells(row: Reach) -> list[str]:
    return [
        row.file,
        "" if row.primes is None else report.count(row.primes),
        report.seconds(row.seconds) if row.finished else row.status,
        f"{row.peer}, {report.seconds(row.theirs)}" if row.peer else CUT_OFF,
        row.shuffled,
    ]


def _checked(cx: Context, problem: Problem, row: Comparison) -> Iterator[Reach | Fault]:
    cnf = Cnf.read(problem.path)
    plain = _plain(cx, cnf, problem.name)
    first = cx.kbctl.compile_once(plain, CPU_LIMIT, "-o", cx.scratch, AMPLE_EFFORT)
    if first.count != row.primes or first.bundle is None:
        yield Reach(**asdict(row))
        yield Fault(f"{problem.name}: without comments, it is {first.status} with {first.count}")
        return
    samples = confirm.check_samples(cnf, first.bundle, cx.kbctl, cx.scratch)
    shuffled = _plain(cx, cnf.shuffled(random.Random(1)), "shuffled")
    again = cx.kbctl.compile_once(shuffled, PATIENCE * row.limit_seconds, AMPLE_EFFORT)
    agrees = again.by_length == first.by_length
    verdict = again.status if again.count is None else "agrees" if agrees else "differs"
    yield Reach(
        **asdict(row),
        shuffled=verdict,
        listed_primes_checked=len(samples.listed),
        found_primes_checked=len(samples.found),
        longest_checked=max(map(len, samples.listed + samples.found), default=0),
    )
    yield from (Fault(f"{problem.name}: {fault}") for fault in samples.faults)
    if verdict in ("differs", "failed"):
        yield Fault(f"{problem.name}: shuffled, it is {again.status} with {again.count}")


def _plain(cx: Context, cnf: Cnf, name: str) -> Path:
    """Without comments, atom 12 is `x12` in the bundle."""
    file = cx.scratch / f"{name}.cnf"
    file.write_text(cnf.text())
    return file


SECTION = Section(Reach, measure, summarise)
