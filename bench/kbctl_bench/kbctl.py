"""The kbctl binary under measurement."""

import json
import math
import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from .install import BenchError, debian_program
from .meter import CPU_LIMIT, Command, Meter, Run

CUT_OFF = "cut off"


@dataclass(frozen=True)
class Compilation:
    """A run of `kbctl compile`. It has a `count` only if it found all the primes."""

    run: Run
    status: str
    count: int | None = None
    by_length: dict[str, str] = field(default_factory=dict)
    bundle: Path | None = None

    @staticmethod
    def of(run: Run, limit: float = math.inf) -> "Compilation":
        """One that ends after `limit` seconds is cut off, as a peer would be, even if complete."""
        if run.exit not in (0, 3):
            return Compilation(run, "failed")
        summary = json.loads(run.output)
        if run.seconds > limit or (run.exit and summary.get("stopped_by") == "timeout"):
            return Compilation(run, CUT_OFF)
        count = int(summary["primes"]) if run.exit == 0 else None
        bundle = Path(summary["bundle"]) if "bundle" in summary else None
        return Compilation(run, summary["status"], count, summary["by_length"], bundle)


@dataclass(frozen=True)
class Kbctl:
    binary: Path
    meter: Meter

    def compile(self, file: Path, limit: float) -> Compilation:
        """The fastest of several compilations with default flags, within `limit` seconds."""
        command: Command = [self.binary, "compile", file, "--json", f"--timeout={limit}"]
        return Compilation.of(self.meter.fastest(command, backstop(limit)), limit)

    def compile_once(self, file: Path, limit: float, *flags: str | Path) -> Compilation:
        command: Command = [self.binary, "compile", file, "--json", f"--timeout={limit}", *flags]
        return Compilation.of(self.meter.run(command, backstop(limit)), limit)

    def run(self, *arguments: str | Path) -> Run:
        """A command that has to succeed."""
        return _successful(self.meter.run([self.binary, *arguments], CPU_LIMIT), arguments)

    def instructions(self, *arguments: str | Path) -> int:
        """How many a command executes, on all threads, whatever the cache or the load."""
        counter = [debian_program("valgrind"), "--tool=cachegrind", "--cache-sim=no"]
        command: Command = [*counter, f"--cachegrind-out-file={os.devnull}", self.binary]
        run = _successful(self.meter.run([*command, *arguments], 10 * CPU_LIMIT), arguments)
        if not (count := re.search(r"I\s+refs:\s+([\d,]+)", run.errors)):
            raise BenchError(f"valgrind counted nothing: {run.errors.strip()}")
        return int(count[1].replace(",", ""))

    def collected_size(self, store: Path) -> int:
        """The bytes of a store without its garbage, or the zeros that fill sled's last segment."""
        self.run("gc", "--store", store)
        files = (path for path in store.rglob("*") if path.is_file())
        return sum(len(path.read_bytes().rstrip(b"\0")) for path in files)

    def fastest(self, *arguments: str | Path) -> Run:
        """The fastest of several runs of a command that has to succeed."""
        return _successful(self.meter.fastest([self.binary, *arguments], CPU_LIMIT), arguments)


def backstop(timeout: float) -> float:
    """The CPU time, on all cores, after which a kbctl that ignores its timeout is ended."""
    return CPU_LIMIT + timeout * (os.cpu_count() or 1)


def _successful(run: Run, arguments: Command) -> Run:
    if run.exit != 0:
        words = " ".join(map(str, arguments))
        raise BenchError(f"`kbctl {words}` ended with {run.exit}: {run.errors.strip()}")
    return run
