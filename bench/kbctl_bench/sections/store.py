"""What versions cost in space, and what a large store costs in time."""

import json
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from statistics import median

from .. import report
from ..context import Context
from ..corpus import Problem
from ..kbctl import CPU_LIMIT
from ..report import Findings, Target

ADDITIONS = 100
MOST_BYTES = 50_000
FACTS = 100_000
VERSIONS = 1_000
ROUNDS = 15

# Has a few primes, so that the store's share of the time is as large as it can be.
SMALL = ("wet => slippery", "rain => wet")


def measure(cx: Context) -> Findings:
    growth = [_growth(cx, problem) for problem in cx.larger_ground[:1]]
    targets, table = _crowding(cx)
    return Findings([*growth, *targets], [table, _loading(cx)])


def _growth(cx: Context, problem: Problem) -> Target:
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
    goal = f"An addition to {problem.name} grows the store by at most {MOST_BYTES // 1000} KB"
    return Target(goal, f"{each / 1000:.0f} KB, over {added} additions", each <= MOST_BYTES)


def _crowding(cx: Context) -> tuple[list[Target], str]:
    """The same commands on a small store and on two large ones, none of them collected."""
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
    cost = {key: median(values) for key, values in times.items()}
    titles = {small: "Small", wide: f"{FACTS:,} unrelated facts", deep: f"{VERSIONS:,} versions"}
    targets = []
    for store in (wide, deep):
        ratios = {name: cost[name, store] / cost[name, small] for name in commands}
        measured = ", ".join(f"`{name}` {report.times(ratio)}" for name, ratio in ratios.items())
        goal = f"With {titles[store]}, `add` and `query` take at most twice as long"
        targets.append(Target(goal, measured, max(ratios.values()) <= 2))
    rows = ([titles[s], *(report.seconds(cost[name, s]) for name in commands)] for s in stores)
    return targets, report.table(["Store", "`add`", "`query`"], rows)


def _loading(cx: Context) -> str:
    rows = []
    for count in (FACTS, 10 * FACTS):
        first, second, bundle = (cx.scratch / name for name in ("first", "second", "facts.kbb"))
        runs = [
            cx.kbctl.run("add", "--init", "-f", _facts(cx, count), "--store", first),
            cx.kbctl.run("export", bundle, "--store", first),
            cx.kbctl.run("import", "--init", bundle, "--store", second),
            cx.kbctl.fastest("query", "fact(c7)", "--store", second),
        ]
        sizes = [bundle.stat().st_size, cx.kbctl.collected_size(second)]
        rows.append(
            [f"{count:,}", *(report.seconds(r.seconds) for r in runs), *map(report.size, sizes)]
        )
        print(" ", *rows[-1], sep="  ", file=sys.stderr)
        for store in (first, second):
            shutil.rmtree(store)
    return report.table(
        ["Facts", "`add`", "`export`", "`import`", "`query`", "Bundle", "Store"], rows
    )


def _facts(cx: Context, count: int) -> Path:
    file = cx.scratch / "facts.kb"
    file.write_text("".join(f"fact(c{number})\n" for number in range(count)))
    return file
