"""Rows of figures as data files: a dataclass is a line, and its fields are the columns."""

import csv
from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeVar, get_args, get_type_hints

from .install import BenchError

Row = TypeVar("Row")


def write(file: Path, kind: type[Any], rows: Iterable[Any]) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    with file.open("w", encoding="utf-8", newline="") as out:
        writer = csv.writer(out, delimiter="\t", lineterminator="\n")
        writer.writerows([[field.name for field in fields(kind)], *map(cells, rows)])


def read(file: Path, kind: type[Row]) -> list[Row]:
    """A file that is missing has no rows."""
    if not file.exists():
        return []
    types = get_type_hints(kind)
    header, *lines = list(csv.reader(file.read_text("utf-8").splitlines(), delimiter="\t")) or [[]]
    if header != list(types):
        raise BenchError(f"{file}:1: expected the columns {', '.join(types)}")
    rows = []
    for number, line in enumerate(lines, 2):
        try:
            rows.append(kind(*(_value(*pair) for pair in zip(line, types.values(), strict=True))))
        except ValueError as error:
            raise BenchError(f"{file}:{number}: {error}") from error
    return rows


def cells(row: Any) -> list[str]:
    return [_cell(getattr(row, field.name)) for field in fields(row)]


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if value >= 1000 else f"{value:.4g}"
    return "" if value is None else " ".join(str(value).split())


def _value(cell: str, hint: Any) -> Any:
    """A field is a `str`, an `int` or a `float`. An empty cell is None where that is allowed."""
    kind, *optional = get_args(hint) or [hint]
    return None if optional and not cell else kind(cell)
