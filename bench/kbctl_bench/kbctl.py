"""The kbctl binary under measurement."""

import json
from dataclasses import dataclass, field
from pathlib import Path

from .install import BenchError
from .meter import Command, Meter, Run

# kbctl stops at its own limits long before this.
CPU_LIMIT = 120.0


@dataclass(frozen=True)
class Compilation:
    """A run of `kbctl compile`. It has a `count` only if it found all the primes."""

    run: Run
    status: str
    count: int | None = None
    by_length: dict[str, str] = field(default_factory=dict)
    bundle: Path | None = None

    @staticmethod
    def of(run: Run) -> "Compilation":
        if run.exit not in (0, 3):
            return Compilation(run, "failed")
        summary = json.loads(run.output)
        count = int(summary["primes"]) if run.exit == 0 else None
        bundle = Path(summary["bundle"]) if "bundle" in summary else None
        return Compilation(run, summary["status"], count, summary["by_length"], bundle)


@dataclass(frozen=True)
class Kbctl:
    binary: Path
    meter: Meter

    def compile(self, file: Path) -> Compilation:
        """The fastest of several compilations with default flags."""
        command: Command = [self.binary, "compile", file, "--json"]
        return Compilation.of(self.meter.fastest(command, CPU_LIMIT))

    def compile_once(self, file: Path, *flags: str | Path) -> Compilation:
        command: Command = [self.binary, "compile", file, "--json", *flags]
        return Compilation.of(self.meter.run(command, CPU_LIMIT))

    def run(self, *arguments: str | Path) -> Run:
        """A command that has to succeed."""
        return _successful(self.meter.run([self.binary, *arguments], CPU_LIMIT), arguments)

    def collected_size(self, store: Path) -> int:
        """The bytes of a store without its garbage."""
        self.run("gc", "--store", store)
        return sum(path.stat().st_size for path in store.rglob("*") if path.is_file())

    def fastest(self, *arguments: str | Path) -> Run:
        """The fastest of several runs of a command that has to succeed."""
        return _successful(self.meter.fastest([self.binary, *arguments], CPU_LIMIT), arguments)


def _successful(run: Run, arguments: Command) -> Run:
    if run.exit != 0:
        words = " ".join(map(str, arguments))
        raise BenchError(f"`kbctl {words}` ended with {run.exit}: {run.errors.strip()}")
    return run
