"""Classifying ontologies beside Konclude, and adding an axiom to the largest in a store."""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import geometric_mean, median

from .. import konclude, report
from ..context import Context
from ..install import BenchError
from ..kbctl import backstop
from ..meter import Command
from ..plot import KBCTL_CUT_OFF, PEERS_CUT_OFF, Point
from ..section import Fault, Goal, Section, Summary

SPEED_UP, PEAK_BYTES, ADDITION_SPEED_UP = 3, 10**9, 20
ADDITIONS = 7

CLASS = r"('(?:[^'\\]|\\.)*')\(X\)"
INCLUSION = re.compile(rf"(?m)^~{CLASS}(?: \| {CLASS})?\.?$")

# A class and its superclass, or nothing beside one that is empty.
Inclusions = list[tuple[str, str]]


@dataclass(frozen=True)
class Trial:
    """Konclude's figures are missing if it was cut off. Only the largest file gets additions."""

    file: str
    limit_seconds: float
    status: str
    inclusions: int
    seconds: float
    peak_bytes: int
    konclude_inclusions: int | None
    konclude_seconds: float | None
    konclude_peak_bytes: int | None
    add_seconds: float | None = None
    slowest_add_seconds: float | None = None

    @property
    def finished(self) -> bool:
        return self.status == "complete"

    @property
    def theirs(self) -> float:
        """A lower bound if Konclude did not finish."""
        return self.konclude_seconds or self.limit_seconds

    @property
    def speed_up(self) -> float:
        return self.theirs / self.seconds

    @property
    def text(self) -> str:
        peer = report.seconds(self.theirs) if self.konclude_seconds else "cut off"
        return (
            f"{self.file} ({report.seconds(self.seconds) if self.finished else 'partial'}, {peer})"
        )

    def faults(self) -> Iterator[Fault]:
        ours, theirs = self.inclusions, self.konclude_inclusions
        if theirs is not None and (ours > theirs or (self.finished and ours < theirs)):
            yield Fault(f"{self.file}: kbctl finds {ours:,} inclusions, and Konclude {theirs:,}")

    def point(self) -> Point:
        label = "Konclude" if self.konclude_seconds else PEERS_CUT_OFF
        return Point(label if self.finished else KBCTL_CUT_OFF, self.theirs, self.seconds)


def measure(cx: Context) -> Iterator[Trial | Fault]:
    files = [konclude.unpacked(file, cx.scratch) for file in cx.ontologies]
    trials = {file: _trial(cx, file) for file in files}
    largest = max(files, key=lambda file: trials[file][0].inclusions, default=None)
    for file, (trial, inclusions) in trials.items():
        if file == largest:
            seconds = _additions(cx, file, inclusions)
            trial = replace(trial, add_seconds=median(seconds), slowest_add_seconds=max(seconds))
        yield trial
        yield from trial.faults()


def summarise(rows: list[Trial]) -> Summary:
    lost = [row for row in rows if row.konclude_seconds and (row.speed_up < 1 or not row.finished)]
    won = [row for row in rows if row.finished and row not in lost]
    neither = [row for row in rows if row not in lost + won]
    groups = {"kbctl wins on": won, "**Konclude wins** on": lost, "Neither finishes": neither}
    sentences = [f"{lead} {', '.join(r.text for r in own)}." for lead, own in groups.items() if own]
    goals = list(_against_konclude([row for row in rows if row.konclude_seconds]))
    for row in rows:
        if row.add_seconds:
            added = report.seconds(row.add_seconds)
            sentences.append(f"Adding an inclusion to a stored {row.file} takes {added}.")
            goals += _largest(row, row.seconds / row.add_seconds)
    return Summary([" ".join(sentences)], goals, [row.point() for row in won + lost])


def _against_konclude(rows: list[Trial]) -> Iterator[Goal]:
    if rows:
        mean = geometric_mean(row.speed_up for row in rows)
        partial = sum(not row.finished for row in rows)
        measured = report.times(mean) + (f", with {partial} partial" if partial else "")
        goal = f"Classifying at {SPEED_UP}× Konclude, in the mean"
        yield Goal(goal, measured, mean >= SPEED_UP and not partial)


def _largest(row: Trial, factor: float) -> Iterator[Goal]:
    yield Goal(f"{row.file} in 1 GB", report.size(row.peak_bytes), row.peak_bytes < PEAK_BYTES)
    goal = f"Adding to {row.file} {ADDITION_SPEED_UP}× as fast as classifying it"
    yield Goal(goal, report.times(factor), factor >= ADDITION_SPEED_UP)


def _trial(cx: Context, file: Path) -> tuple[Trial, Inclusions]:
    limit = cx.long_timeout
    outline: Command = [cx.kbctl.binary, "outline", file, "--no-imports", f"--timeout={limit}"]
    ours = cx.meter.fastest([*outline, "--direct"], backstop(limit))
    if ours.exit not in (0, 3):
        raise BenchError(f"kbctl ended with {ours.exit} on {file.name}: {ours.errors[-200:]}")
    listed = cx.meter.run([*outline, "--kind", "never,implies"], backstop(limit))
    inclusions = INCLUSION.findall(listed.output)
    taxonomy = file.with_name(f"{file.name}.taxonomy")
    peer = konclude.classify(konclude.converted(file), cx.meter, taxonomy, limit)
    trial = Trial(
        *(file.name, limit, "complete" if ours.exit == listed.exit == 0 else "partial"),
        *(len(inclusions), ours.seconds, ours.peak_bytes),
        konclude_inclusions=konclude.inclusions(taxonomy.read_text("utf-8")) if peer else None,
        konclude_seconds=peer.seconds if peer else None,
        konclude_peak_bytes=peer.peak_bytes if peer else None,
    )
    return trial, inclusions


def _additions(cx: Context, file: Path, inclusions: Inclusions) -> list[float]:
    """The seconds of each, between two random classes, one after another in one store."""
    classes = sorted({name for pair in inclusions for name in pair if name})
    if len(classes) < 2:
        raise BenchError(f"{file.name} has too few classes to add an inclusion")
    store, rng = cx.scratch / "ontology-store", random.Random(1)
    cx.kbctl.run("sync", "--init", file, "--no-imports", "--store", store, "--json")
    axioms = ("{}(X) => {}(X)".format(*rng.sample(classes, 2)) for _ in range(ADDITIONS))
    return [cx.kbctl.run("add", axiom, "--store", store).seconds for axiom in axioms]


SECTION = Section(Trial, measure, summarise)
