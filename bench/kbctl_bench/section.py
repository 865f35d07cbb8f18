"""What a section of the benchmark is: a way to measure rows, and a way to sum them up.

The summary sees nothing but the rows, so the page can be made again from the data files.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from .context import Context
from .plot import Point

Row = TypeVar("Row")


@dataclass(frozen=True)
class Fault:
    """A wrong answer or a crash. A missed goal is none."""

    text: str


@dataclass(frozen=True)
class Goal:
    text: str
    measured: str
    met: bool


@dataclass(frozen=True)
class Summary:
    paragraphs: Sequence[str]
    goals: Sequence[Goal] = ()
    points: Sequence[Point] = ()


@dataclass(frozen=True)
class Section(Generic[Row]):
    row: type[Row]
    measure: Callable[[Context], Iterable[Row | Fault]]
    """Gives nothing if there is no file of its kind."""
    summarise: Callable[[list[Row]], Summary]
    """Is given at least one row."""
