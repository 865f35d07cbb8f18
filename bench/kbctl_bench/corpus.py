"""The files to measure on."""

import csv
import random
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from .dimacs import Clause, Cnf

SUFFIXES = {".cnf", ".dimacs", ".p", ".tptp"}
ONTOLOGY = re.compile(r"([^.]+).*\.(obo|owl|owx|ofn|ttl|nt)(\.gz)?")


@dataclass(frozen=True)
class Problem:
    """A DIMACS or TPTP `cnf` file, with what its folder's expected.tsv says of it."""

    path: Path
    is_dimacs: bool
    clauses: int
    expected: int | None = None
    uncounted: bool = False
    """Whether it is listed without a count: nobody is known to have compiled it."""

    @property
    def name(self) -> str:
        return self.path.stem

    def random_pairs(self, count: int) -> list[Clause]:
        """Clauses of two of a DIMACS file's literals, the same each time."""
        rng, atoms = random.Random(1), range(1, Cnf.read(self.path).atoms + 1)
        return [[atom * rng.choice((1, -1)) for atom in rng.sample(atoms, 2)] for _ in range(count)]

    def files(self, clauses: Iterable[Clause], file: Path) -> Iterator[Path]:
        """Writes one clause after another to `file`, under the names that a DIMACS file gives."""
        lines = self.path.read_text("utf-8-sig", errors="replace").splitlines(keepends=True)
        names = "".join(line for line in lines if line.startswith("c "))
        atoms = Cnf.read(self.path).atoms
        for clause in clauses:
            file.write_text(names + Cnf(atoms, [clause]).text(), "utf-8")
            yield file


def find(folders: Iterable[Path]) -> list[Problem]:
    return [problem for folder in folders for problem in _search(folder)]


def ontologies(folders: Iterable[Path]) -> list[Path]:
    """Of those that come in several syntaxes, the first; OBO is the hardest to convert."""
    found: dict[str, Path] = {}
    paths = (path for folder in folders for path in folder.iterdir())
    for path in sorted(paths, key=lambda path: (".obo" in path.suffixes, path)):
        if parts := ONTOLOGY.fullmatch(path.name):
            found.setdefault(parts[1], path)
    return sorted(found.values())


def models(folders: Iterable[Path]) -> list[Path]:
    """The files of UVL, and those of XML that FeatureIDE wrote."""
    paths = (path for folder in folders for path in folder.iterdir())
    return sorted(
        path
        for path in paths
        if path.suffix == ".uvl" or (path.suffix == ".xml" and b"<struct>" in path.read_bytes())
    )


def largest(problems: Iterable[Problem], count: int) -> list[Problem]:
    """Those with the most clauses, largest first."""
    return sorted(problems, key=lambda problem: -problem.clauses)[:count]


def _search(folder: Path) -> Iterator[Problem]:
    counts = _expected_counts(folder / "expected.tsv")
    for path in sorted(path for path in folder.iterdir() if path.suffix in SUFFIXES):
        text = path.read_text("utf-8-sig", errors="replace")
        is_dimacs = bool(re.search(r"(?m)^\s*p\s+cnf\s", text))
        clauses = Cnf.parse(text).clauses if is_dimacs else re.findall(r"(?m)^\s*cnf\s*\(", text)
        count = counts.get(path.name)
        yield Problem(path, is_dimacs, len(clauses), int(count) if count else None, count == "")


def _expected_counts(table: Path) -> dict[str, str]:
    if not table.exists():
        return {}
    rows = csv.DictReader(table.read_text("utf-8").splitlines(), delimiter="\t")
    return {row["file"]: row["primes"] for row in rows if "primes" in row}
