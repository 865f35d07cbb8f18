"""The time and peak memory of whole processes."""

import os
import signal
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]

# A command is repeated this often, or until it has had this long.
REPEATS = 7
REPEAT_SECONDS = 2.0
# For kbctl and its peers alike, where both are expected to finish.
CPU_LIMIT = 120.0


@dataclass(frozen=True)
class Run:
    """One run of a command. Its `exit` is None if the limit ended it."""

    seconds: float
    cpu: float
    peak_bytes: int
    exit: int | None
    output: str
    errors: str


@dataclass(frozen=True)
class Meter:
    """Times by the wall clock or, for a busy machine, by the CPU time of all threads."""

    launcher: Path
    by_cpu: bool = False

    def run(self, command: Command, cpu_limit: float) -> Run:
        with tempfile.TemporaryDirectory() as name:
            report, output, errors = (Path(name, part) for part in ("report", "output", "errors"))
            launch: Command = [self.launcher, report, str(cpu_limit), *command]
            with output.open("wb") as out, errors.open("wb") as err:
                subprocess.run(launch, stdin=subprocess.DEVNULL, stdout=out, stderr=err, check=True)
            wall, cpu, peak, status = report.read_text().split()
            code = os.waitstatus_to_exitcode(int(status))
            return Run(
                seconds=float(cpu if self.by_cpu else wall),
                cpu=float(cpu),
                peak_bytes=int(peak),
                exit=None if code in (-signal.SIGPROF, -signal.SIGALRM) else code,
                output=output.read_text("utf-8", errors="replace"),
                errors=errors.read_text("utf-8", errors="replace"),
            )

    def repeated(self, command: Command, cpu_limit: float) -> list[Run]:
        """Several runs of a quick command, or one of a slow one."""
        runs = [self.run(command, cpu_limit)]
        while len(runs) < REPEATS and sum(run.seconds for run in runs) < REPEAT_SECONDS:
            runs.append(self.run(command, cpu_limit))
        return runs

    def fastest(self, command: Command, cpu_limit: float) -> Run:
        return min(self.repeated(command, cpu_limit), key=lambda run: run.seconds)
