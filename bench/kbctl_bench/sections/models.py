"""The core and dead features of a model, from its file, beside flamapy.

Models are tried from the one with the most features down, until flamapy has answered three.
"""

import csv
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import geometric_mean

from .. import install, report
from ..context import Context
from ..kbctl import CUT_OFF
from ..meter import CPU_LIMIT
from ..section import Fault, Goal, Section, Summary

SPEED_UP, MODELS = 20, 3
DRIVER = Path(__file__).parents[1] / "flamapy_driver.py"

# A kind of member, `always` or `never`, and the name of a feature.
Fixed = set[tuple[str, str]]


@dataclass(frozen=True)
class Trial:
    file: str
    features: int
    core: int
    dead: int
    seconds: float
    flamapy: str
    flamapy_seconds: float | None = None
    flamapy_seconds_without_start: float | None = None

    def cells(self) -> list[str]:
        times = (self.flamapy_seconds, self.flamapy_seconds_without_start)
        whole, work = (report.seconds(one) if one else "" for one in times)
        return [self.file, report.seconds(self.seconds), whole or self.flamapy, work]


def measure(cx: Context) -> Iterator[Trial | Fault]:
    answered = 0
    for features, file in sorted(((_features(cx, file), file) for file in cx.models), reverse=True):
        if answered == MODELS or not features:
            break
        trial, faults = _trial(cx, file, features)
        answered += trial.flamapy_seconds is not None
        yield trial
        yield from faults


def summarise(rows: list[Trial]) -> Summary:
    heads = ["Model", "kbctl", "flamapy", "Without Python's start"]
    paragraphs = [report.table(heads, (row.cells() for row in rows))]
    whole = [row.flamapy_seconds / row.seconds for row in rows if row.flamapy_seconds]
    work = {
        row.file: row.flamapy_seconds_without_start / row.seconds
        for row in rows
        if row.flamapy_seconds_without_start
    }
    if not work:
        return Summary(paragraphs)
    if lost := [file for file, factor in work.items() if factor < 1]:
        paragraphs.append(f"Without that start, **flamapy wins** on {', '.join(lost)}.")
    least, mean = min(whole), geometric_mean(work.values())
    goal = f"{SPEED_UP}× flamapy"
    goals = [
        Goal(f"{goal} on each model", f"at least {report.times(least)}", least >= SPEED_UP),
        Goal(f"{goal} without Python's start, in the mean", report.times(mean), mean >= SPEED_UP),
    ]
    return Summary(paragraphs, goals)


def our_features(output: str) -> Fixed:
    return {
        (one["kind"], "".join(one["predicates"])) for one in map(json.loads, output.splitlines())
    }


def their_features(output: str) -> Fixed:
    """flamapy keeps the quotes of UVL around a name."""
    found = json.loads(output)
    return {(kind, name.strip('"')) for kind in ("always", "never") for name in found[kind]}


def _features(cx: Context, file: Path) -> int:
    """Zero for a file that kbctl refuses."""
    run = cx.meter.run([cx.kbctl.binary, "convert", file, "--format", "dimacs"], CPU_LIMIT)
    header = re.search(r"(?m)^p cnf (\d+)", run.output)
    return int(header[1]) if header else 0


def _counts(found: Fixed) -> tuple[int, int]:
    kinds = [kind for kind, _ in found]
    return kinds.count("always"), kinds.count("never")


def _expected(file: Path) -> tuple[int, int] | None:
    """The numbers of core and dead features, if the folder's expected.tsv has them."""
    table = file.with_name("expected.tsv")
    lines = table.read_text("utf-8").splitlines() if table.exists() else []
    rows = (row for row in csv.DictReader(lines, delimiter="\t") if row["file"] == file.name)
    return next(((int(row["core"]), int(row["dead"])) for row in rows if "core" in row), None)


def _trial(cx: Context, file: Path, features: int) -> tuple[Trial, list[Fault]]:
    run = cx.kbctl.fastest("outline", file, "--kind", "always,never", "--json")
    ours = our_features(run.output)
    trial = Trial(file.name, features, *_counts(ours), run.seconds, "answers")
    runs = cx.meter.repeated([install.flamapy(), "-P", DRIVER, file], CPU_LIMIT)
    if runs[0].exit != 0:
        return replace(trial, flamapy=CUT_OFF if runs[0].exit is None else "refuses it"), []
    theirs = their_features(runs[0].output)
    if _counts(theirs) != _expected(file) == _counts(ours):
        return replace(trial, flamapy="misreads it"), []
    clock = "cpu" if cx.meter.by_cpu else "wall"
    trial = replace(
        trial,
        flamapy_seconds=min(one.seconds for one in runs),
        flamapy_seconds_without_start=min(json.loads(one.output)[clock] for one in runs),
    )
    differences = sorted(ours ^ theirs)
    fault = Fault(f"{file.name}: kbctl and flamapy differ on {differences[:5]}")
    return trial, [fault] if differences else []


SECTION = Section(Trial, measure, summarise)
