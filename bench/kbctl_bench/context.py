"""What every section of the benchmark is given."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from . import corpus, install
from .corpus import Problem
from .kbctl import Kbctl
from .meter import Meter
from .rule_bases import RuleBase


@dataclass
class Context:
    """The files, the limits, and the programs, which are built when first needed."""

    problems: list[Problem]
    rule_bases: list[RuleBase]
    ontologies: list[Path]
    models: list[Path]
    meter: Meter
    scratch: Path
    binary: Path | None
    baseline_binary: Path | None
    profile: str
    peer_timeout: float
    reach_timeout: float
    sample_seconds: float

    @cached_property
    def kbctl(self) -> Kbctl:
        return Kbctl(self.binary or install.cargo_build(self.profile, "bin", "kbctl"), self.meter)

    @property
    def baseline(self) -> Kbctl:
        """The kbctl to compare with, which is the same unless another was named."""
        return Kbctl(self.baseline_binary, self.meter) if self.baseline_binary else self.kbctl

    @property
    def long_timeout(self) -> float:
        """For first-order sets and ontologies, where there are few settings to wait for."""
        return 4 * self.peer_timeout

    @cached_property
    def in_process(self) -> Path:
        """The benchmark that links kbctl-core."""
        return install.cargo_build(self.profile, "bench", "in_process")

    def sample(self, kind: str, problem: Problem) -> list[Any]:
        """The JSON lines of an in-process measurement."""
        lines = install.call([self.in_process, kind, problem.path, str(self.sample_seconds)])
        return [json.loads(line) for line in lines.splitlines()]

    @property
    def ground(self) -> list[Problem]:
        return [one for one in self.problems if one.is_dimacs and not one.uncounted]

    @property
    def uncounted(self) -> list[Problem]:
        return [one for one in self.problems if one.is_dimacs and one.uncounted]

    @property
    def first_order(self) -> list[Problem]:
        return [one for one in self.problems if not one.is_dimacs and not one.uncounted]

    @property
    def larger_ground(self) -> list[Problem]:
        return corpus.largest(self.ground, 8)

    @property
    def larger_first_order(self) -> list[Problem]:
        return corpus.largest(self.first_order, 5)
