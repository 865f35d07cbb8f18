"""Whether reading is linear, in each format."""

import random
import sys
from collections.abc import Callable
from pathlib import Path

from .. import families, report
from ..context import Context
from ..dimacs import Clause, Cnf
from ..report import Findings, Target

SIZES = (100_000, 1_000_000)
# Ten times the data no longer fits the processor's caches, so a clause may cost this much more.
SLACK = 1.5


def measure(cx: Context) -> Findings:
    targets, rows = [], []
    for name in WRITERS:
        files = (write(name, size, cx.scratch) for size in SIZES)
        small, large = runs = [cx.kbctl.fastest("convert", f, "--format", name) for f in files]
        cells = [(report.seconds(run.seconds), report.size(run.peak_bytes)) for run in runs]
        rows.append([name, *cells[0], *cells[1]])
        print(" ", *rows[-1], sep="  ", file=sys.stderr)
        factor = large.seconds / small.seconds
        goal = f"{name}: ten times the clauses take at most {10 * SLACK:g} times as long"
        targets.append(Target(goal, f"{factor:.1f}×", factor <= 10 * SLACK))
    heads = ["Format", *(head for size in SIZES for head in (f"{size:,} clauses", "Memory"))]
    return Findings(targets, [report.table(heads, rows)])


def write(name: str, clauses: int, folder: Path) -> Path:
    file = folder / f"random-{clauses}.{name}"
    if not file.exists():
        file.write_text(WRITERS[name](_random_cnf(clauses)))
    return file


def _random_cnf(clauses: int) -> Cnf:
    rng, atoms = random.Random(1), clauses // 4
    literals = [sign * atom for atom in range(1, atoms + 1) for sign in (1, -1)]
    return Cnf(atoms, [rng.choices(literals, k=3) for _ in range(clauses)])


def _first_order(clause: Clause) -> str:
    return " | ".join(f"{'~' * (x < 0)}p{abs(x) % 100}(X,f(c{abs(x)}))" for x in clause)


def _tptp(cnf: Cnf) -> str:
    return families.tptp(map(_first_order, cnf.clauses))


def _kb(cnf: Cnf) -> str:
    return "".join(f"{_first_order(clause)}\n" for clause in cnf.clauses)


WRITERS: dict[str, Callable[[Cnf], str]] = {"dimacs": Cnf.text, "tptp": _tptp, "kb": _kb}
