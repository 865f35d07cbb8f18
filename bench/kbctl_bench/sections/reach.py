"""Files without a known count: which of them kbctl compiles, and which a peer does."""

import random
import sys
from dataclasses import dataclass

from .. import comparison, confirm, report
from ..context import Context
from ..corpus import Problem
from ..dimacs import Cnf
from ..kbctl import Compilation
from ..report import Findings

# A shuffled file has lost the hint that its numbering gave, so only time limits it.
AMPLE_EFFORT = 100_000


@dataclass(frozen=True)
class Reached:
    row: list[str]
    faults: list[str]


def measure(cx: Context) -> Findings | None:
    if not cx.uncounted:
        return None
    attempts = {problem.name: _attempt(cx, problem) for problem in cx.uncounted}
    reached = {name: one for name, one in attempts.items() if one}
    heads = ["File", "Primes", "Time", "Memory", "Shuffled", "Listed", "Found", "Longest checked"]
    paragraphs = [
        f"kbctl compiles {len(reached)} of {len(attempts)} files within {cx.reach_timeout:g} s.",
        report.table(heads, (one.row for one in reached.values()), text_columns=(0, 4)),
        f"Out of reach: {', '.join(name for name in attempts if name not in reached) or 'none'}.",
    ]
    faults = [f"{name}: {fault}" for name, one in reached.items() for fault in one.faults]
    return Findings([], paragraphs, faults)


def measure_peers(cx: Context) -> Findings | None:
    if not cx.uncounted:
        return None
    attempts = (comparison.compare_if_a_peer_finishes(one, cx) for one in cx.uncounted)
    results = [one for one in attempts if one]
    sentence = (
        f"With {cx.peer_timeout:g} s for each variant, a peer compiles {len(results)} of the"
        f" {len(cx.uncounted)} files."
    )
    details = [comparison.table(results), comparison.overview(results)] if results else []
    return Findings([], [sentence, *details], [f for one in results for f in one.faults()])


def _attempt(cx: Context, problem: Problem) -> Reached | None:
    cnf = Cnf.read(problem.path)
    first = _compile(cx, cnf, problem.name, f"--timeout={cx.reach_timeout}")
    print(f"  {problem.name}  {first.status}  {report.seconds(first.run.seconds)}", file=sys.stderr)
    if first.status == "failed":
        return Reached([problem.name, "failed"], [first.run.errors])
    if first.count is None or first.bundle is None:
        return None
    samples = confirm.check_samples(cnf, first.bundle, cx.kbctl, cx.scratch)
    limits = (f"--timeout={2 * cx.reach_timeout}", f"--effort={AMPLE_EFFORT}")
    again = _compile(cx, cnf.shuffled(random.Random(1)), "shuffled", *limits)
    agrees = again.by_length == first.by_length
    verdict = "unfinished" if again.count is None else "agrees" if agrees else "differs"
    row = [
        *(problem.name, f"{first.count:,}", report.seconds(first.run.seconds)),
        *(report.size(first.run.peak_bytes), verdict),
        *(str(len(primes)) for primes in (samples.listed, samples.found)),
        str(max(map(len, samples.listed + samples.found), default=0)),
    ]
    shuffled = [f"shuffled, it has {again.count} primes"] if verdict == "differs" else []
    return Reached(row, samples.faults + shuffled)


def _compile(cx: Context, cnf: Cnf, name: str, *limits: str) -> Compilation:
    """Without comments, atom 12 is `x12` in the bundle."""
    file = cx.scratch / f"{name}.cnf"
    file.write_text(cnf.text())
    return cx.kbctl.compile_once(file, "-o", cx.scratch, *limits)
