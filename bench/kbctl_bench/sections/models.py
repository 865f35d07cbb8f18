"""The core and dead features of a model, from its file, beside flamapy."""

import csv
import json
import re
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from .. import install, report
from ..context import Context
from ..kbctl import CPU_LIMIT
from ..meter import Command, Run
from ..report import Findings, Target

SPEED_UP, MODELS = 20, 3
PEER_LIMIT = 60.0
DRIVER = Path(__file__).parents[1] / "flamapy_driver.py"

# A kind of member, `always` or `never`, and the name of a feature.
Fixed = set[tuple[str, str]]


@dataclass(frozen=True)
class Peer:
    found: Fixed
    process: float
    work: float
    """The seconds without those of Python's start and imports."""


@dataclass(frozen=True)
class Trial:
    file: Path
    features: int
    ours: Run
    peer: Peer | str
    """Or what kept it from an answer."""

    def row(self) -> list[str]:
        counts = map(report.count, (self.features, *_counts(our_features(self.ours.output))))
        ours = [self.file.name, *counts, report.seconds(self.ours.seconds)]
        if isinstance(self.peer, str):
            return [*ours, self.peer, "", "", ""]
        theirs = (self.peer.process, self.peer.work)
        cells = ((report.seconds(one), report.times(one / self.ours.seconds)) for one in theirs)
        return [*ours, *(cell for pair in cells for cell in pair)]


def measure(cx: Context) -> Findings | None:
    trials: list[Trial] = []
    compared: list[tuple[Trial, Peer]] = []
    for features, file in sorted(((_features(cx, file), file) for file in cx.models), reverse=True):
        if len(compared) == MODELS or not features:
            break
        ours = cx.kbctl.fastest("outline", file, "--kind", "always,never", "--json")
        trials.append(trial := Trial(file, features, ours, _peer(cx, file, ours)))
        compared += [(trial, trial.peer)] if isinstance(trial.peer, Peer) else []
        print(" ", *trial.row(), sep="  ", file=sys.stderr)
    if not trials:
        return None
    heads = ["Model", "Features", "Core", "Dead", "kbctl", "flamapy", "Speed-up"]
    table = report.table([*heads, "Without its start", "Speed-up"], (one.row() for one in trials))
    faults = [
        f"{trial.file.name}: kbctl and flamapy differ on {sorted(differences)[:5]}"
        for trial, peer in compared
        if (differences := peer.found ^ our_features(trial.ours.output))
    ]
    return Findings(_targets(compared), [table], faults)


def our_features(output: str) -> Fixed:
    return {
        (one["kind"], "".join(one["predicates"])) for one in map(json.loads, output.splitlines())
    }


def their_features(output: str) -> Fixed:
    """flamapy keeps the quotes of UVL around a name."""
    found = json.loads(output)
    return {(kind, name.strip('"')) for kind in ("always", "never") for name in found[kind]}


def _targets(compared: list[tuple[Trial, Peer]]) -> list[Target]:
    if not compared:
        return []
    least = min(peer.process / trial.ours.seconds for trial, peer in compared)
    mean = geometric_mean(peer.work / trial.ours.seconds for trial, peer in compared)
    goal = f"{SPEED_UP}× flamapy on each of the {len(compared)} largest models that it reads"
    without = "The same in the geometric mean, without Python's start"
    return [
        Target(goal, f"at least {report.times(least)}", least >= SPEED_UP),
        Target(without, report.times(mean), mean >= SPEED_UP),
    ]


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


def _peer(cx: Context, file: Path, ours: Run) -> Peer | str:
    command: Command = [install.flamapy(), "-P", DRIVER, file]
    runs = cx.meter.repeated(command, PEER_LIMIT)
    if runs[0].exit != 0:
        return f"over {report.seconds(PEER_LIMIT)}" if runs[0].exit is None else "refuses it"
    found = their_features(runs[0].output)
    if _counts(found) != _expected(file) == _counts(our_features(ours.output)):
        return "misreads it"
    clock = "cpu" if cx.meter.by_cpu else "wall"
    work = min(json.loads(run.output)[clock] for run in runs)
    return Peer(found, min(run.seconds for run in runs), work)
