"""The programs that kbctl is compared with, each in the settings worth trying."""

import re
import sys
from dataclasses import dataclass, replace
from pathlib import Path

from . import closure, install
from .dimacs import Cnf
from .meter import Command, Meter, Run

E_FLAGS = "--literal-comparison=None -W NoSelection --no-preprocessing --condense -s"
SPASS_FLAGS = (
    "-TPTP -Auto=0 -ISRe=1 -ISFc=1 -RFSub=1 -RBSub=1 -RTaut=1 -RCon=1 -RObv=1 -Splits=0 -Select=0"
    " -Sorts=0 -RInput=1 -PGiven=0 -PProblem=0"
)
CUDD_SETTINGS = ["force sift", "", "force", "sift", "force sift dynamic", "sift dynamic"]


@dataclass(frozen=True)
class Finish:
    """A peer's run to the end, with the count of primes if it gives one."""

    variant: "Variant"
    run: Run
    count: int | None = None


@dataclass(frozen=True)
class Variant:
    """One peer in one setting, on one file."""

    peer: str
    setting: str
    command: Command

    @property
    def name(self) -> str:
        return f"{self.peer} ({self.setting})" if self.setting else self.peer

    def allowance(self, seconds: float) -> float:
        """The CPU time that its process needs for this much measured work."""
        return seconds

    def finish(self, run: Run, meter: Meter) -> Finish | None:
        """What the run found, if it got to the end."""
        return Finish(self, run, int(run.output)) if run.exit == 0 else None


class Primer(Variant):
    """Is not charged for the start of Python."""

    def allowance(self, seconds: float) -> float:
        return seconds + 0.12

    def finish(self, run: Run, meter: Meter) -> Finish | None:
        if run.exit != 0:
            return None
        count, wall, cpu = run.output.split()
        seconds = float(cpu if meter.by_cpu else wall)
        return Finish(self, replace(run, seconds=seconds, cpu=float(cpu)), int(count))


class Prover(Variant):
    """Ends with a saturated set, which holds more than the primes, or with a contradiction."""

    def finish(self, run: Run, meter: Meter) -> Finish | None:
        if re.search(r"SZS status Unsatisfiable|beiseite: Proof found", run.output):
            return Finish(self, run, 1)
        saturated = re.search(r"SZS status Satisfiable|beiseite: Completion found", run.output)
        return Finish(self, run) if saturated else None


def ground(file: Path, scratch: Path) -> list[Variant]:
    """CUDD and Primer, on a copy of the file without its comments and quirks."""
    plain, cudd = scratch / "peer.cnf", install.cudd()
    plain.write_text(Cnf.read(file).text())
    primer: Command = [sys.executable, "-m", f"{__package__}.primer", plain]
    return [
        *(Variant("CUDD", words, [cudd, plain, *words.split()]) for words in CUDD_SETTINGS),
        *(Primer("Primer", word, [*primer, word]) for word in ("unsorted", "sorted")),
    ]


def first_order(file: Path, scratch: Path) -> list[Variant]:
    """E and SPASS. SPASS skips clauses whose role is `plain`, so it gets them as axioms."""
    copy, spass = scratch / "peer.p", install.debian_program("SPASS")
    copy.write_bytes(re.sub(rb"(cnf\s*\([^,]+,\s*)plain\b", rb"\1axiom", file.read_bytes()))
    return [Prover("E", "", _e(file)), Prover("SPASS", "", [spass, *SPASS_FLAGS.split(), copy])]


def count_by_e(file: Path, meter: Meter, cpu_limit: float) -> int | None:
    """The number of primes in the set that E saturates, from a run that is not timed."""
    # E would take a unit such as `p(X)` for a definition, and unfold it away.
    run = meter.run([*_e(file), "--no-eq-unfolding", "--print-saturated=eig"], cpu_limit)
    if "SZS status Satisfiable" not in run.output or run.exit is None:
        return None
    return closure.count_primes(closure.parse(run.output))


def _e(file: Path) -> Command:
    return [install.debian_program("eprover"), *E_FLAGS.split(), file]
