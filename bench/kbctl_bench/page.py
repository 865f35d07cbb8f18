"""The data files of the sections, and the parts of the page and the plots that are made of them."""

import os
import platform
import re
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from . import plot, report, tsv
from .section import Fault, Summary
from .sections import PLOTS, SECTIONS


@dataclass(frozen=True)
class Conditions:
    """When and where a section was last measured, and what went wrong."""

    section: str
    date: str
    clock: str
    machine: str
    faults: str


@dataclass(frozen=True)
class Figures:
    """A folder with a data file for each section that has been measured."""

    folder: Path

    def save(self, name: str, rows: Sequence[Any], faults: Sequence[Fault], by_cpu: bool) -> None:
        """Replaces one section's figures, and leaves the others as they are."""
        tsv.write(self.folder / f"{name}.tsv", SECTIONS[name].row, rows)
        clock = "CPU time" if by_cpu else "wall time"
        text = "; ".join(fault.text for fault in faults)
        now = Conditions(name, time.strftime("%Y-%m-%d"), clock, _machine(), text)
        known = self._conditions() | {name: now}
        tsv.write(self.folder / "runs.tsv", Conditions, (known[s] for s in SECTIONS if s in known))

    def summary(self, name: str) -> Summary:
        rows = tsv.read(self.folder / f"{name}.tsv", SECTIONS[name].row)
        return SECTIONS[name].summarise(rows) if rows else Summary([])

    def text(self, name: str) -> str:
        run = self._conditions().get(name)
        faults = [f"**Fault.** {run.faults}"] if run and run.faults else []
        return "\n\n".join([*faults, *self.summary(name).paragraphs])

    def draw(self) -> None:
        for file, (title, names) in PLOTS.items():
            if points := [point for name in names for point in self.summary(name).points]:
                (self.folder / file).write_text(plot.scatter(title, points), "utf-8")

    def filled(self, page: str) -> str:
        """The page with all its generated parts made anew."""
        goals = (goal for name in SECTIONS for goal in self.summary(name).goals)
        missed = [f"- {goal.text}: {goal.measured}." for goal in goals if not goal.met]
        parts = {"conditions": self._measured_on(), "missed": "\n".join(missed) or "None."}
        for name, text in (parts | {name: self.text(name) for name in SECTIONS}).items():
            page = report.splice(page, name, text)
        return page

    def _conditions(self) -> dict[str, Conditions]:
        return {run.section: run for run in tsv.read(self.folder / "runs.tsv", Conditions)}

    def _measured_on(self) -> str:
        """Sections that differ from most in their clock or machine are named."""
        groups = defaultdict[str, list[Conditions]](list)
        for run in self._conditions().values():
            groups[f"in {run.clock}, on {run.machine}"].append(run)
        sentences: list[str] = []
        for setting, runs in sorted(groups.items(), key=lambda group: -len(group[1])):
            first, last = min(run.date for run in runs), max(run.date for run in runs)
            dates = f"on {first}" if first == last else f"from {first} to {last}"
            names = ", ".join(f"`{run.section}`" for run in runs)
            sentences.append(f"{f'{names}:' if sentences else 'Measured'} {dates}, {setting}.")
        return " ".join(sentences)


def _machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    cores = len(os.sched_getaffinity(0))
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return f"{cores} cores of {model[1] if model else platform.machine()}, {memory:.0f} GiB"
