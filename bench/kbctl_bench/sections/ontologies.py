"""Classifying ontologies beside Konclude, and adding an axiom to the largest in a store."""

import random
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median

from .. import konclude, report
from ..context import Context
from ..install import BenchError
from ..kbctl import CPU_LIMIT
from ..meter import Command, Run
from ..report import Findings, Target

SPEED_UP, PEAK_BYTES, ADDITION_SPEED_UP = 3, 10**9, 20
ADDITIONS = 7

CLASS = r"('(?:[^'\\]|\\.)*')\(X\)"
INCLUSION = re.compile(rf"(?m)^~{CLASS}(?: \| {CLASS})?\.?$")


@dataclass(frozen=True)
class Trial:
    file: Path
    ours: Run
    inclusions: list[tuple[str, str]]
    """A class and its superclass, or nothing beside one that is empty."""
    peer: Run | None
    peer_inclusions: int | None

    @property
    def speed_up(self) -> float:
        return self.peer.seconds / self.ours.seconds if self.peer else 0

    def faults(self) -> list[str]:
        ours, theirs = len(self.inclusions), self.peer_inclusions
        if theirs is None or ours == theirs or (self.ours.exit != 0 and ours < theirs):
            return []
        return [f"{self.file.name}: kbctl finds {ours:,} inclusions, and Konclude {theirs:,}"]

    def row(self) -> list[str]:
        found = report.count(len(self.inclusions)) + (" (partial)" if self.ours.exit else "")
        ours = [found, report.seconds(self.ours.seconds), report.size(self.ours.peak_bytes)]
        if not self.peer:
            return [self.file.name, *ours, "did not finish", "", ""]
        theirs = [report.seconds(self.peer.seconds), report.size(self.peer.peak_bytes)]
        return [self.file.name, *ours, *theirs, report.times(self.speed_up)]


def measure(cx: Context) -> Findings | None:
    if not (trials := [_trial(cx, konclude.unpacked(file, cx.scratch)) for file in cx.ontologies]):
        return None
    largest = max(trials, key=lambda trial: len(trial.inclusions))
    additions = _additions(cx, largest)
    heads = ["Ontology", "Inclusions", "kbctl", "Memory", "Konclude", "Memory", "Speed-up"]
    agreed = sum(len(trial.inclusions) == trial.peer_inclusions for trial in trials)
    paragraphs = [
        report.table(heads, (trial.row() for trial in trials)),
        f"Both find the same number of inclusions in {agreed} of {len(trials)} files."
        f" Adding an inclusion between two random classes to a stored {largest.file.name} takes"
        f" {report.spread(additions)}: the median (slowest) of {len(additions)}.",
    ]
    faults = [fault for trial in trials for fault in trial.faults()]
    return Findings(_targets(trials, largest, median(additions)), paragraphs, faults)


def _targets(trials: list[Trial], largest: Trial, addition: float) -> list[Target]:
    name, peak = largest.file.name, largest.ours.peak_bytes
    factor = largest.ours.seconds / addition
    targets = [
        Target(f"{name} takes under 1 GB", report.size(peak), peak < PEAK_BYTES),
        Target(
            f"{name}: adding an axiom is {ADDITION_SPEED_UP}× as fast as classifying",
            report.times(factor),
            factor >= ADDITION_SPEED_UP,
        ),
    ]
    if factors := [trial.speed_up for trial in trials if trial.peer]:
        goal = f"`outline --direct` is {SPEED_UP}× as fast as Konclude, in the geometric mean"
        mean, partial = geometric_mean(factors), sum(trial.ours.exit != 0 for trial in trials)
        measured = report.times(mean) + (f", with {partial} partial" if partial else "")
        targets.insert(0, Target(goal, measured, mean >= SPEED_UP and not partial))
    return targets


def _trial(cx: Context, file: Path) -> Trial:
    flags = ["--no-imports", "--timeout", str(cx.reach_timeout)]
    outline: Command = [cx.kbctl.binary, "outline", file, *flags]
    ours = cx.meter.fastest([*outline, "--direct"], CPU_LIMIT)
    if ours.exit not in (0, 3):
        raise BenchError(f"kbctl ended with {ours.exit} on {file.name}: {ours.errors[-200:]}")
    listed = cx.meter.run([*outline, "--kind", "never,implies"], CPU_LIMIT).output
    taxonomy = file.with_name(f"{file.name}.taxonomy")
    peer = konclude.classify(konclude.converted(file), cx.meter, taxonomy)
    count = konclude.inclusions(taxonomy.read_text("utf-8")) if peer else None
    trial = Trial(file, ours, INCLUSION.findall(listed), peer, count)
    print(" ", *trial.row(), sep="  ", file=sys.stderr)
    return trial


def _additions(cx: Context, trial: Trial) -> list[float]:
    """The seconds of each, one after another in one store."""
    classes = sorted({name for pair in trial.inclusions for name in pair if name})
    if len(classes) < 2:
        raise BenchError(f"{trial.file.name} has too few classes to add an inclusion")
    store, rng = cx.scratch / "ontology-store", random.Random(1)
    cx.kbctl.run("sync", "--init", trial.file, "--no-imports", "--store", store, "--json")
    axioms = ("{}(X) => {}(X)".format(*rng.sample(classes, 2)) for _ in range(ADDITIONS))
    return [cx.kbctl.run("add", axiom, "--store", store).seconds for axiom in axioms]
