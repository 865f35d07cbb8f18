"""How time and memory grow with ten times the input: in reading, compiling and the Horn engine."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from .. import report, texts
from ..context import Context
from ..families import FAMILIES, Family
from ..install import BenchError
from ..meter import CPU_LIMIT, Run
from ..section import Goal, Section, Summary
from ..texts import Format

BOUND = 12
# Both sizes get as many runs, in turn, so that neither's best is luckier.
ROUNDS = 3
# Longer names and rounding alone make a result grow by a little more than its input.
TENFOLD = 10.5


@dataclass(frozen=True)
class Growth:
    """A `size` is in clauses, rows, classes, features, people or bits."""

    work: str
    input: str
    size: int
    input_bytes: int
    tenfold_input_bytes: int
    result_unit: str
    result: int
    tenfold_result: int
    seconds: float
    tenfold_seconds: float
    peak_bytes: int
    tenfold_peak_bytes: int
    instructions: int | None = None
    """Counted only where the time grows by more than the bound."""
    tenfold_instructions: int | None = None

    @property
    def time(self) -> float:
        return self.tenfold_seconds / self.seconds

    @property
    def memory(self) -> float:
        return self.tenfold_peak_bytes / self.peak_bytes


@dataclass(frozen=True)
class Work:
    name: str
    arguments: Callable[[Path], list[str | Path]]
    result: Callable[[Context, Path, Run], tuple[int, str]]
    """Its size, and the unit of that."""


def _conversion(file: Path) -> list[str | Path]:
    """Writes the file's own format, if that is one which kbctl writes."""
    return ["convert", file, "--format", {".cnf": "dimacs", ".p": "tptp"}.get(file.suffix, "kb")]


def _lines(_cx: Context, _file: Path, run: Run) -> tuple[int, str]:
    return run.output.count("\n"), "lines"


def _primes(cx: Context, file: Path, run: Run) -> tuple[int, str]:
    """Ground primes are never listed, so there the bundle counts."""
    if file.suffix != ".cnf":
        return int(json.loads(run.output)["primes"]), "primes"
    if not (bundle := cx.kbctl.compile_once(file, CPU_LIMIT, "-o", cx.scratch).bundle):
        raise BenchError(f"kbctl wrote no bundle for {file.name}")
    return bundle.stat().st_size, "bytes"


def _members(_cx: Context, _file: Path, run: Run) -> tuple[int, str]:
    return int(json.loads(run.output)["primes"]), "members"


READING = Work("Reading", _conversion, _lines)
COMPILING = Work("Compiling", lambda file: ["compile", file, "--json"], _primes)
HORN = Work("Horn engine", lambda file: ["outline", file, "--count", "--json"], _members)


def measure(cx: Context) -> Iterator[Growth]:
    yield from (_growth(cx, READING, source) for source in texts.FORMATS)
    yield from (_growth(cx, COMPILING, source) for source in FAMILIES)
    yield from (_growth(cx, HORN, source) for source in texts.HORN)


def summarise(rows: list[Growth]) -> Summary:
    lines = []
    for work in dict.fromkeys(row.work for row in rows):
        own = [row for row in rows if row.work == work]
        times = ", ".join(f"{row.input} {row.time:.1f}×" for row in own)
        lines.append([work, times, f"{max(row.memory for row in own):.1f}×"])
    paragraphs = [report.table(["Work", "Time", "Memory, at most"], lines, text_columns=(0, 1))]
    if swelling := [
        f"{row.input} ({row.tenfold_result / row.result:.1f}× the {row.result_unit})"
        for row in rows
        if row.tenfold_result > TENFOLD * row.result
    ]:
        paragraphs.append(f"The result itself grows more than tenfold for {', '.join(swelling)}.")
    if counted := [
        f"{row.input} {row.tenfold_instructions / row.instructions:.1f}×"
        for row in rows
        if row.instructions and row.tenfold_instructions
    ]:
        paragraphs.append(
            f"Where the time passes the bound, instructions grow: {', '.join(counted)}."
        )
    goals = [
        _goal("time", {row.input: row.time for row in rows}),
        _goal("memory", {row.input: row.memory for row in rows}),
    ]
    return Summary(paragraphs, goals)


def _goal(cost: str, factors: dict[str, float]) -> Goal:
    worst = max(factors, key=lambda name: factors[name])
    over = sum(factor > BOUND for factor in factors.values())
    measured = f"{over} of {len(factors)} take more, at worst {worst} ({factors[worst]:.1f}×)"
    return Goal(f"Ten times the input in {BOUND} times the {cost}", measured, not over)


def _growth(cx: Context, work: Work, source: Format | Family) -> Growth:
    files = [cx.scratch / f"{name}{source.suffix}" for name in ("small", "large")]
    for file, factor in zip(files, (1, 10), strict=True):
        file.write_text(source.text(factor * source.growth_size), "utf-8")
    rounds = [[cx.kbctl.run(*work.arguments(file)) for file in files] for _ in range(ROUNDS)]
    small, large = (min(runs, key=lambda run: run.seconds) for runs in zip(*rounds, strict=True))
    result, unit = work.result(cx, files[0], small)
    is_over = large.seconds > BOUND * small.seconds
    counts = [cx.kbctl.instructions(*work.arguments(file)) if is_over else None for file in files]
    return Growth(
        work=work.name,
        input=source.name,
        size=source.growth_size,
        input_bytes=files[0].stat().st_size,
        tenfold_input_bytes=files[1].stat().st_size,
        result_unit=unit,
        result=result,
        tenfold_result=work.result(cx, files[1], large)[0],
        seconds=small.seconds,
        tenfold_seconds=large.seconds,
        peak_bytes=small.peak_bytes,
        tenfold_peak_bytes=large.peak_bytes,
        instructions=counts[0],
        tenfold_instructions=counts[1],
    )


SECTION = Section(Growth, measure, summarise)
