"""kbctl beside the best peer on one file, each with the same time."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from . import peers, report
from .context import Context
from .corpus import Problem
from .kbctl import Compilation
from .plot import KBCTL_CUT_OFF, PEERS_CUT_OFF, Point
from .race import Race
from .section import Fault

LISTED = "expected.tsv"


@dataclass(frozen=True)
class Comparison:
    """kbctl has `primes` only if it finished, and there is a `peer` only if one did."""

    file: str
    limit_seconds: float
    status: str
    primes: int | None
    seconds: float
    cpu_seconds: float
    peak_bytes: int
    peer: str
    peer_setting: str
    peer_seconds: float | None
    peer_peak_bytes: int | None
    confirmed_by: str

    @property
    def finished(self) -> bool:
        return self.primes is not None

    @property
    def theirs(self) -> float:
        """A lower bound if no peer finished."""
        return self.limit_seconds if self.peer_seconds is None else self.peer_seconds

    @property
    def speed_up(self) -> float:
        """A lower bound if no peer finished, and 0 if kbctl did not."""
        return self.theirs / self.seconds if self.finished else 0

    @property
    def speed_up_text(self) -> str:
        if not self.finished:
            return f"kbctl {self.status}"
        return ("" if self.peer else "over ") + report.times(self.speed_up)


def compare(problem: Problem, cx: Context, limit: float) -> tuple[Comparison, list[Fault]]:
    variants = peers.ground if problem.is_dimacs else peers.first_order
    race = Race(variants(problem.path, cx.scratch), cx.meter, limit)
    best = race.winner
    given = {finish.variant.name: finish.count for finish in race.finishes}
    if best and best.count is None:
        given["E"] = peers.count_by_e(problem.path, cx.meter, limit)
    given[LISTED] = problem.expected
    counts = {who: count for who, count in given.items() if count is not None}
    ours = cx.kbctl.compile(problem.path, limit)
    agreeing = {who.split()[0] for who, count in counts.items() if count == ours.count}
    row = Comparison(
        *(problem.name, limit, ours.status, ours.count),
        *(ours.run.seconds, ours.run.cpu, ours.run.peak_bytes),
        peer=best.variant.peer if best else "",
        peer_setting=best.variant.setting if best else "",
        peer_seconds=best.run.seconds if best else None,
        peer_peak_bytes=best.run.peak_bytes if best else None,
        confirmed_by=" ".join(sorted(agreeing)),
    )
    texts = [*dict.fromkeys(race.failures), *faults(ours, counts)]
    return row, [Fault(f"{problem.name}: {text}") for text in texts]


def measure(problems: list[Problem], cx: Context, limit: float) -> Iterator[Comparison | Fault]:
    for problem in problems:
        row, found = compare(problem, cx, limit)
        yield row
        yield from found


def faults(ours: Compilation, counts: Mapping[str, int]) -> Iterator[str]:
    """A crash, and counts that differ. `counts` are by who gives them."""
    if ours.status == "failed":
        yield f"kbctl failed: {ours.run.errors.strip()[-200:]}"
    counts = dict(counts) | ({} if ours.count is None else {"kbctl": ours.count})
    if len(set(counts.values())) > 1:
        yield "counts differ: " + ", ".join(f"{who} {count}" for who, count in counts.items())


def overview(rows: Sequence[Comparison]) -> str:
    """What kbctl finishes, and how its counts were checked."""
    done = [row for row in rows if row.finished]
    by_list = sum(row.confirmed_by == LISTED for row in done)
    by_peer = sum(bool(row.confirmed_by) for row in done) - by_list
    return (
        f"With {rows[0].limit_seconds:g} s for each program, kbctl finishes {len(done)} of"
        f" {len(rows)} files, in {report.seconds(sum(row.seconds for row in done))} together, and"
        f" the peers {sum(bool(row.peer) for row in rows)}. A peer confirms {by_peer} counts, and"
        f" the listed count {by_list} more."
    )


def peer_wins(rows: Sequence[Comparison]) -> str:
    """Every file on which a peer is faster, or needs under half of the memory."""
    lost = sorted((r for r in rows if r.peer and r.speed_up < 1), key=lambda row: row.speed_up)
    leaner = [r.file for r in rows if r.peer_peak_bytes and 2 * r.peer_peak_bytes < r.peak_bytes]
    wins = [
        f"**{peer} wins** on {listed([row for row in lost if row.peer == peer])}."
        for peer in sorted({row.peer for row in lost})
    ]
    memory = [f"A peer needs under half the memory on {', '.join(leaner)}."] if leaner else []
    return " ".join([*(wins or ["No peer wins on any file."]), *memory])


def listed(rows: Sequence[Comparison]) -> str:
    return ", ".join(f"{row.file} ({row.speed_up_text})" for row in rows)


def points(rows: Sequence[Comparison]) -> list[Point]:
    """A file that nobody finishes has no place in a plot."""
    return [
        Point(
            (row.peer or PEERS_CUT_OFF) if row.finished else KBCTL_CUT_OFF, row.theirs, row.seconds
        )
        for row in rows
        if row.finished or row.peer
    ]
