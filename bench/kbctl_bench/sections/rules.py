"""Loading and changing rule bases, beside gringo's run from scratch."""

import json
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from .. import gringo, report
from ..context import Context
from ..meter import REPEAT_SECONDS, REPEATS, Run
from ..report import Findings, Target
from ..rule_bases import Row, RuleBase, Tables, fact

# So many facts are queried and retracted, and so many rows are changed for `sync`.
FACTS, SYNCS = 15, 3
# So many are added, which takes in the occasional merge of small changes into the shelf's pages,
# and is far more than the half megabyte by which sled's file grows.
ADDED = 300
ONE_FACT = ("add", "retract", "query")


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
    name: str
    goals: Goals
    peer_seconds: float
    peer_bytes: int
    peer_facts: int
    load: Run
    seconds: dict[str, list[float]]
    """Of each run of `sync` and of the commands on one fact."""
    growth_bytes: float

    def faults(self) -> list[str]:
        outline = json.loads(self.load.output)["outline"]
        found = int(outline["by_kind"].get("always", 0))
        if (outline["status"], found) == ("complete", self.peer_facts):
            return []
        ours = f"kbctl's outline is {outline['status']} with {found:,} named facts"
        return [f"{self.name}: {ours}, and gringo derives {self.peer_facts:,}"]

    def targets(self) -> list[Target]:
        goals, targets = self.goals, []
        if goals.load:
            targets.append(self._speed("loading", self.load.seconds, goals.load))
        if most := goals.peak_bytes:
            goal, peak = (
                f"{self.name}: loading takes under {report.size(most)}",
                self.load.peak_bytes,
            )
            targets.append(Target(goal, report.size(peak), peak < most))
        if least := goals.one_fact:
            targets += [
                self._speed(f"`{c}` of a fact", median(self.seconds[c]), least) for c in ONE_FACT
            ]
        if most := goals.growth_bytes:
            goal = f"{self.name}: a fact grows the store by under {report.small_size(most)}"
            targets.append(
                Target(goal, report.small_size(self.growth_bytes), self.growth_bytes < most)
            )
        return targets

    def _speed(self, work: str, seconds: float, least: float) -> Target:
        goal, factor = (
            f"{self.name}: {work} is {least:g}× as fast as gringo's run",
            self.peer_seconds / seconds,
        )
        return Target(goal, report.times(factor), factor >= least)

    def load_row(self) -> list[str]:
        ours = [report.seconds(self.load.seconds), report.size(self.load.peak_bytes)]
        theirs = [report.seconds(self.peer_seconds), report.size(self.peer_bytes)]
        factor = report.times(self.peer_seconds / self.load.seconds)
        return [self.name, report.count(self.peer_facts), *ours, *theirs, factor]

    def change_row(self) -> list[str]:
        spreads = (report.spread(self.seconds[command]) for command in (*ONE_FACT, "sync"))
        return [self.name, *spreads, report.small_size(self.growth_bytes)]


def measure(cx: Context) -> Findings | None:
    plan = [(base, goals) for base in cx.rule_bases for goals in GOALS.get(base.name, [Goals()])]
    if not (trials := [_trial(cx, base, goals) for base, goals in plan]):
        return None
    loads = ["Rule base", "Named facts", "`add`", "Memory", "gringo", "Memory", "Speed-up"]
    changes = ["One fact: median (slowest)", "`add`", "`retract`", "`query`", "`sync`", "Growth"]
    tables = [
        report.table(loads, (trial.load_row() for trial in trials)),
        report.table(changes, (trial.change_row() for trial in trials)),
    ]
    targets = [target for trial in trials for target in trial.targets()]
    return Findings(targets, tables, [fault for trial in trials for fault in trial.faults()])


def _trial(cx: Context, source: RuleBase, goals: Goals) -> Trial:
    name = source.name if goals.copies == 1 else f"{source.name} × {goals.copies}"
    base = source.copied(goals.copies, cx.scratch / "rule-base")
    store, tables = base.folder / "store", base.tables()
    load = _load(cx, base, store)
    peer = gringo.run(base, cx.meter, base.folder / "program.lp")
    seconds = {"sync": _sync(cx, base, tables, store)}
    old, models = _spread_over(tables, FACTS), _spread_over(tables, ADDED)
    new = [(predicate, [f"new-{n}", *row[1:]]) for n, (predicate, row) in enumerate(models)]

    def each(command: str, facts: list[tuple[str, Row]]) -> None:
        runs = (cx.kbctl.run(command, fact(*one), "--store", store) for one in facts)
        seconds[command] = [run.seconds for run in runs]

    before = cx.kbctl.collected_size(store)
    each("add", new)
    growth = (cx.kbctl.collected_size(store) - before) / len(new)
    each("query", new[:: max(1, len(new) // FACTS)])
    each("retract", old)
    shutil.rmtree(base.folder)
    facts = gringo.named_facts(peer.output)
    trial = Trial(name, goals, peer.seconds, peer.peak_bytes, facts, load, seconds, growth)
    print(" ", *trial.load_row(), *trial.change_row()[1:], sep="  ", file=sys.stderr)
    return trial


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
