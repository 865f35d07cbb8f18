"""Loading and changing rule bases, beside gringo's run from scratch."""

import json
import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from .. import gringo, report
from ..context import Context
from ..meter import REPEAT_SECONDS, REPEATS, Run
from ..plot import Point
from ..rule_bases import Row, RuleBase, Tables, fact
from ..section import Fault, Goal, Section, Summary

# So many facts are queried and retracted, and so many rows are changed for `sync`.
FACTS, SYNCS = 15, 3
# So many are added, which takes in the occasional merge of small changes into the shelf's pages,
# and is far more than the half megabyte by which sled's file grows.
ADDED = 300


@dataclass(frozen=True)
class Goals:
    """For so many `copies` of the facts. `load` and `one_fact` are multiples of gringo's speed."""

    copies: int = 1
    load: float | None = None
    one_fact: float | None = None
    peak_bytes: int | None = None
    growth_bytes: int | None = None


# By the name of the folder. Any other is measured once, without goals.
GOALS = {
    "lubm": [Goals(load=2, one_fact=15), Goals(10, 2, 100, peak_bytes=10**9, growth_bytes=100_000)],
    "galen": [Goals(load=10)],
}


@dataclass(frozen=True)
class Trial:
    """The times of `sync`, and of the commands on one fact, are medians."""

    rule_base: str
    copies: int
    named_facts: int
    load_seconds: float
    peak_bytes: int
    gringo_seconds: float
    gringo_peak_bytes: int
    add_bytes: float
    add_seconds: float
    slowest_add_seconds: float
    retract_seconds: float
    slowest_retract_seconds: float
    query_seconds: float
    slowest_query_seconds: float
    sync_seconds: float
    slowest_sync_seconds: float

    @property
    def name(self) -> str:
        return self.rule_base + (f" × {self.copies}" if self.copies > 1 else "")

    def goals(self) -> Iterator[Goal]:
        known = (one for one in GOALS.get(self.rule_base, []) if one.copies == self.copies)
        goals = next(known, Goals())
        if goals.load:
            yield self._speed("Loading", self.load_seconds, goals.load)
        if goals.one_fact:
            slowest = max(self.add_seconds, self.retract_seconds, self.query_seconds)
            yield self._speed("Each command on one fact of", slowest, goals.one_fact)
        if most := goals.peak_bytes:
            goal = f"Loading {self.name} in {report.size(most)}"
            yield Goal(goal, report.size(self.peak_bytes), self.peak_bytes < most)
        if most := goals.growth_bytes:
            goal = f"Storing a fact of {self.name} in {report.small_size(most)}"
            yield Goal(goal, report.small_size(self.add_bytes), self.add_bytes < most)

    def _speed(self, work: str, seconds: float, least: float) -> Goal:
        factor = self.gringo_seconds / seconds
        return Goal(f"{work} {self.name} at {least:g}× gringo", f"{factor:.3g}×", factor >= least)

    def cells(self) -> list[str]:
        times = (self.load_seconds, self.gringo_seconds, self.add_seconds, self.retract_seconds)
        more = (self.query_seconds, self.sync_seconds)
        return [self.name, report.count(self.named_facts), *map(report.seconds, times + more)]


def measure(cx: Context) -> Iterator[Trial | Fault]:
    for base in cx.rule_bases:
        for goals in GOALS.get(base.name, [Goals()]):
            yield from _trial(cx, base, goals.copies)


def summarise(rows: list[Trial]) -> Summary:
    heads = ["Rule base", "Facts", "Loading", "gringo", "`add`", "`retract`", "`query`", "`sync`"]
    wins = []
    if slower := [row.name for row in rows if row.gringo_seconds < row.load_seconds]:
        wins.append(f"**gringo wins** on {', '.join(slower)}.")
    if leaner := [
        f"{row.name} ({report.size(row.gringo_peak_bytes)} against {report.size(row.peak_bytes)})"
        for row in rows
        if row.gringo_peak_bytes < row.peak_bytes
    ]:
        wins.append(f"**gringo needs less memory** on {', '.join(leaner)}.")
    return Summary(
        [
            report.table(heads, (row.cells() for row in rows)),
            " ".join(wins) or "gringo never wins.",
        ],
        [goal for row in rows for goal in row.goals()],
        [Point("gringo", row.gringo_seconds, row.load_seconds) for row in rows],
    )


def faults(name: str, load: Run, peer_facts: int) -> Iterator[Fault]:
    outline = json.loads(load.output)["outline"]
    found = int(outline["by_kind"].get("always", 0))
    if (outline["status"], found) != ("complete", peer_facts):
        ours = f"kbctl's outline is {outline['status']} with {found:,} named facts"
        yield Fault(f"{name}: {ours}, and gringo derives {peer_facts:,}")


def _trial(cx: Context, source: RuleBase, copies: int) -> Iterator[Trial | Fault]:
    base = source.copied(copies, cx.scratch / "rule-base")
    store, tables = base.folder / "store", base.tables()
    load = _load(cx, base, store)
    peer = gringo.run(base, cx.meter, base.folder / "program.lp")
    synced = _sync(cx, base, tables, store)
    old, models = _spread_over(tables, FACTS), _spread_over(tables, ADDED)
    new = [(predicate, [f"new-{n}", *row[1:]]) for n, (predicate, row) in enumerate(models)]

    def each(command: str, facts: list[tuple[str, Row]]) -> list[float]:
        return [cx.kbctl.run(command, fact(*one), "--store", store).seconds for one in facts]

    before = cx.kbctl.collected_size(store)
    added = each("add", new)
    growth = (cx.kbctl.collected_size(store) - before) / len(new)
    queried, retracted = each("query", new[:: max(1, len(new) // FACTS)]), each("retract", old)
    shutil.rmtree(base.folder)
    facts = gringo.named_facts(peer.output)
    trial = Trial(
        *(source.name, copies, facts, load.seconds, load.peak_bytes),
        *(peer.seconds, peer.peak_bytes, growth),
        *(pick(times) for times in (added, retracted, queried, synced) for pick in (median, max)),
    )
    yield trial
    yield from faults(trial.name, load, facts)


def _load(cx: Context, base: RuleBase, store: Path) -> Run:
    """The fastest of several loads, each into a new store."""
    runs: list[Run] = []
    while len(runs) < REPEATS and sum(run.seconds for run in runs) < REPEAT_SECONDS:
        shutil.rmtree(store, ignore_errors=True)
        files: list[str | Path] = ["-f", base.rules, "-f", base.facts, "--no-header"]
        runs.append(cx.kbctl.run("add", "--init", *files, "--store", store, "--json"))
    return min(runs, key=lambda run: run.seconds)


def _sync(cx: Context, base: RuleBase, tables: Tables, store: Path) -> list[float]:
    """Each time, the first row of the largest table has changed."""
    predicate, (first, *rest) = max(tables.items(), key=lambda table: len(table[1]))
    seconds = []
    for number in range(SYNCS):
        base.write(predicate, [[f"changed-{number}", *first[1:]], *rest])
        run = cx.kbctl.run("sync", base.rules, base.facts, "--no-header", "--store", store)
        seconds.append(run.seconds)
    return seconds


def _spread_over(tables: Tables, count: int) -> list[tuple[str, Row]]:
    """Facts at even distances through all the tables, without their first rows."""
    rows = [(predicate, row) for predicate, table in tables.items() for row in table[1:]]
    return rows[:: max(1, len(rows) // count)][:count]


SECTION = Section(Trial, measure, summarise)
