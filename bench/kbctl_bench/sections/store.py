"""What versions cost in space, and what a large store costs in time."""

import json
import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

from .. import report
from ..context import Context
from ..corpus import Problem
from ..meter import CPU_LIMIT
from ..section import Goal, Section, Summary

ADDITIONS = 100
MOST_BYTES = 14_000
FACTS = 100_000
VERSIONS = 1_000
ROUNDS = 15

# Has a few primes, so that the store's share of the time is as large as it can be.
SMALL = ("wet => slippery", "rain => wet")

PLAIN, WIDE, DEEP = "two axioms", f"{FACTS:,} unrelated facts", f"{VERSIONS:,} versions"
ADDITION = "add of a clause"


@dataclass(frozen=True)
class Cost:
    """Of a command on a store that holds something. It may leave so many bytes, after `gc`."""

    holding: str
    command: str
    seconds: float | None
    bytes: float | None = None


def measure(cx: Context) -> Iterator[Cost]:
    yield from (_growth(cx, problem) for problem in cx.larger_ground[:1])
    yield from _crowding(cx)
    for count in (FACTS, 10 * FACTS):
        yield from _loading(cx, count)


def summarise(rows: list[Cost]) -> Summary:
    seconds = {(row.holding, row.command): row.seconds for row in rows if row.seconds}
    sentences, goals = [], []
    for row in rows:
        if row.command == ADDITION and row.bytes is not None:
            size = report.small_size(row.bytes)
            sentences.append(f"Adding a clause to {row.holding} stores {size}.")
            goal = f"Storing a small addition in {report.small_size(MOST_BYTES)}"
            goals.append(Goal(goal, size, row.bytes <= MOST_BYTES))
    most = max(seconds[s, c] / seconds[PLAIN, c] for s in (WIDE, DEEP) for c in ("add", "query"))
    goal = "`add` and `query` in a crowded store in twice the time"
    goals.append(Goal(goal, report.times(most), most <= 2))
    many = f"{10 * FACTS:,} facts"
    load, out, back = (report.seconds(seconds[many, c]) for c in ("load", "export", "import"))
    sentences += [
        f"`add` on a store of {PLAIN} takes {report.seconds(seconds[PLAIN, 'add'])}. Beside {WIDE}"
        f" or {DEEP}, it and `query` take at most {report.times(most)} as long.",
        f"Adding {many} takes {load}, exporting them {out} and importing them {back}.",
    ]
    return Summary([" ".join(sentences)], goals)


def _growth(cx: Context, problem: Problem) -> Cost:
    """The mean over random clauses of two literals."""
    store, added = cx.scratch / "growing", 0
    cx.kbctl.run("add", "--init", "-f", problem.path, "--store", store)
    before = cx.kbctl.collected_size(store)
    for file in problem.files(problem.random_pairs(10 * ADDITIONS), cx.scratch / "clause.cnf"):
        run = cx.meter.run(
            [cx.kbctl.binary, "add", "-f", file, "--store", store, "--json"], CPU_LIMIT
        )
        added += run.exit == 0 and json.loads(run.output)["committed"]
        if added == ADDITIONS:
            break
    each = (cx.kbctl.collected_size(store) - before) / max(added, 1)
    return Cost(problem.name, ADDITION, None, each)


def _crowding(cx: Context) -> Iterator[Cost]:
    """Medians of the same commands, in turn on a small store and two large ones, without `gc`."""
    small, wide, deep = stores = [cx.scratch / name for name in ("small", "wide", "deep")]
    for store in stores:
        cx.kbctl.run("add", "--init", *SMALL, "--store", store)
    cx.kbctl.run("add", "-f", _facts(cx, FACTS), "--store", wide)
    for version in range(VERSIONS):
        cx.kbctl.run("add", f"cause{version} => effect{version}", "--store", deep)
    commands: dict[str, Callable[[int], str]] = {
        "add": lambda number: f"storm{number} => rain",
        "query": lambda number: f"storm{number} => slippery",
    }
    times = {(name, store): list[float]() for name in commands for store in stores}
    for number in range(ROUNDS):
        for name, store in times:
            run = cx.kbctl.run(name, commands[name](number), "--store", store)
            times[name, store].append(run.seconds)
    titles = {small: PLAIN, wide: WIDE, deep: DEEP}
    return (Cost(titles[store], name, median(values)) for (name, store), values in times.items())


def _loading(cx: Context, count: int) -> Iterator[Cost]:
    first, second, bundle = (cx.scratch / name for name in ("first", "second", "facts.kbb"))

    def cost(name: str, *arguments: str | Path) -> Cost:
        return Cost(f"{count:,} facts", name, cx.kbctl.run(*arguments).seconds)

    yield cost("load", "add", "--init", "-f", _facts(cx, count), "--store", first)
    yield replace(cost("export", "export", bundle, "--store", first), bytes=bundle.stat().st_size)
    imported = cost("import", "import", "--init", bundle, "--store", second)
    query = cx.kbctl.fastest("query", "fact(c7)", "--store", second)
    yield replace(imported, bytes=cx.kbctl.collected_size(second))
    yield Cost(imported.holding, "query", query.seconds)
    for store in (first, second):
        shutil.rmtree(store)


def _facts(cx: Context, count: int) -> Path:
    file = cx.scratch / "facts.kb"
    file.write_text("".join(f"fact(c{number})\n" for number in range(count)))
    return file


SECTION = Section(Cost, measure, summarise)
