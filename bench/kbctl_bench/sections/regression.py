"""`compile` against the baseline's, on every file that the baseline completes."""

from collections.abc import Iterator
from dataclasses import dataclass

from .. import report
from ..context import Context
from ..corpus import Problem
from ..kbctl import Compilation
from ..meter import REPEAT_SECONDS, REPEATS
from ..section import Fault, Goal, Section, Summary

MOST = 1.1
# Below this, a tenth is lost in the noise of starting a process.
NOTICEABLE = 0.02


@dataclass(frozen=True)
class Pair:
    file: str
    engine: str
    status: str
    baseline_seconds: float
    seconds: float
    baseline_peak_bytes: int
    peak_bytes: int

    @property
    def ratio(self) -> float:
        return self.seconds / self.baseline_seconds


def measure(cx: Context) -> Iterator[Pair | Fault]:
    for problem in cx.problems if cx.baseline_binary else []:
        limit = cx.reach_timeout if problem.uncounted else cx.long_timeout
        if (first := cx.baseline.compile_once(problem.path, limit)).count is None:
            continue
        old, new = _in_turn(cx, problem, first, 4 * limit)
        yield Pair(
            file=problem.name,
            engine="Ground" if problem.is_dimacs else "First-order",
            status=new.status,
            baseline_seconds=old.run.seconds,
            seconds=new.run.seconds,
            baseline_peak_bytes=old.run.peak_bytes,
            peak_bytes=new.run.peak_bytes,
        )
        if new.status == "failed" or new.count not in (None, first.count):
            ours = f"{new.status} with {new.count} primes"
            yield Fault(f"{problem.name}: {ours}, and the baseline finds {first.count}")


def summarise(rows: list[Pair]) -> Summary:
    lines, goals = [], []
    for engine in dict.fromkeys(row.engine for row in rows):
        own = [row for row in rows if row.engine == engine]
        old, new = sum(row.baseline_seconds for row in own), sum(row.seconds for row in own)
        worst = max(filter(_tells, own), key=lambda row: row.ratio, default=None)
        text = f"{worst.file} ({worst.ratio:.2f}×)" if worst else "none takes long enough"
        total = f"{new / old:.2f}×"
        lines.append([engine, str(len(own)), report.seconds(old), report.seconds(new), total, text])
        met = max(new / old, worst.ratio if worst else 0) <= MOST
        goal = f"{engine} `compile` at most a tenth slower than the baseline"
        goals.append(Goal(goal, f"{total} in all, at worst {text}", met))
    if lost := [row.file for row in rows if row.status not in ("complete", "inconsistent")]:
        goals.append(Goal("Finishing all that the baseline does", f"not {', '.join(lost)}", False))
    heads = ["Engine", "Files", "Baseline", "kbctl", "Ratio", "Worst"]
    return Summary([report.table(heads, lines, text_columns=(0, 5))], goals)


def _tells(row: Pair) -> bool:
    return max(row.seconds, row.baseline_seconds) >= NOTICEABLE


def _in_turn(
    cx: Context, problem: Problem, first: Compilation, limit: float
) -> tuple[Compilation, Compilation]:
    """The best of each. They take turns, so that a change of load falls on both."""
    olds, news = [first], [cx.kbctl.compile_once(problem.path, limit)]
    for _ in range(min(REPEATS - 1, max(1, int(REPEAT_SECONDS / first.run.seconds)))):
        olds.append(cx.baseline.compile_once(problem.path, limit))
        news.append(cx.kbctl.compile_once(problem.path, limit))
    return min(olds, key=_seconds), min(news, key=_seconds)


def _seconds(compilation: Compilation) -> float:
    return compilation.run.seconds


SECTION = Section(Pair, measure, summarise)
