"""A loop of add-and-query through the Python package, beside clingo's module."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import median

from .. import embedded_driver, install, report
from ..context import Context
from ..section import Fault, Section, Summary

SIZES = (100, 1_000, 10_000, 100_000)
METHODS = {
    "kbctl": "kbctl",
    "clingo_again": "clingo, grounding again",
    "clingo_externals": "clingo, with externals",
}


@dataclass(frozen=True)
class Loop:
    facts: int
    method: str
    load_seconds: float
    steps: int
    median_step_seconds: float
    slowest_step_seconds: float


def measure(cx: Context) -> Iterator[Loop | Fault]:
    python = install.embedded(cx.profile)
    for size in SIZES:
        for method, name in METHODS.items():
            # Isolated, so that the driver's neighbour `kbctl.py` does not hide the package.
            command = [str(python), "-I", embedded_driver.__file__, method, str(size)]
            run = json.loads(install.call(command))
            steps = run["steps"]
            yield Loop(size, name, run["load"], len(steps), median(steps), max(steps))
            if run["wrong"]:
                yield Fault(f"{name} gave {run['wrong']} wrong answers at {size:,}")


def summarise(rows: list[Loop]) -> Summary:
    step = {(row.facts, row.method): row.median_step_seconds for row in rows}
    sizes, methods = sorted({row.facts for row in rows}), list(METHODS.values())
    lines = ([f"{size:,}", *(report.seconds(step[size, one]) for one in methods)] for size in sizes)
    paragraphs = [report.table(["Facts", *methods], lines)]
    if lost := [f"{n:,}" for n in sizes if min(step[n, m] for m in methods) < step[n, "kbctl"]]:
        paragraphs.append(f"**clingo wins** at {' and '.join(lost)} facts.")
    return Summary(paragraphs)


SECTION = Section(Loop, measure, summarise)
