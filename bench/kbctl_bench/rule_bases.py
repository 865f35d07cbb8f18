"""Rule bases: a `rules.kb` beside a folder `facts` of tables without headers."""

import csv
import gzip
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

Row = list[str]
Tables = dict[str, list[Row]]


@dataclass(frozen=True)
class RuleBase:
    folder: Path

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def rules(self) -> Path:
        return self.folder / "rules.kb"

    @property
    def facts(self) -> Path:
        return self.folder / "facts"

    def tables(self) -> Tables:
        """The rows of each predicate."""
        files = sorted(self.facts.glob("*.csv*"))
        return {file.name.partition(".")[0]: _rows(file) for file in files}

    def write(self, predicate: str, rows: Iterable[Row]) -> None:
        with (self.facts / f"{predicate}.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)

    def copied(self, copies: int, folder: Path) -> "RuleBase":
        """Its rules over so many copies of its facts, which share no constant, uncompressed."""
        copy = RuleBase(folder)
        copy.facts.mkdir(parents=True)
        shutil.copyfile(self.rules, copy.rules)
        suffixes = ["", *(f"-{number}" for number in range(1, copies))]
        for predicate, rows in self.tables().items():
            copy.write(
                predicate, ([cell + end for cell in row] for end in suffixes for row in rows)
            )
        return copy


def find(folders: Iterable[Path]) -> list[RuleBase]:
    """Those among `folders` and directly in them."""
    near = (RuleBase(one) for folder in folders for one in (folder, *sorted(folder.iterdir())))
    return [base for base in near if base.rules.is_file() and base.facts.is_dir()]


def fact(predicate: str, row: Row) -> str:
    """A row as kbctl's own syntax writes it."""
    return f"{predicate}({', '.join(map(_constant, row))})"


def _constant(cell: str) -> str:
    if cell.isascii() and cell.isdigit() and cell == str(int(cell)):
        return cell
    return "'" + cell.replace("\\", "\\\\").replace("'", "\\'") + "'"


def _rows(file: Path) -> list[Row]:
    data = gzip.decompress(file.read_bytes()) if file.suffix == ".gz" else file.read_bytes()
    return [row for row in csv.reader(data.decode("utf-8-sig").splitlines(keepends=True)) if row]
