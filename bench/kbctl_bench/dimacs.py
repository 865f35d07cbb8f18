"""DIMACS files, read without kbctl's help so that the peers and the checks do not depend on it."""

import random
from dataclasses import dataclass
from pathlib import Path

Clause = list[int]


@dataclass(frozen=True)
class Cnf:
    """Clauses over the atoms from 1 to `atoms`."""

    atoms: int
    clauses: list[Clause]

    @staticmethod
    def parse(text: str) -> "Cnf":
        """Reads clauses over any lines, up to SATLIB's closing `%` or lone `0`."""
        declared, numbers = 0, list[int]()
        for words in filter(None, map(str.split, text.split("\n"))):
            if words[0] == "%":
                break
            if words[0] == "p":
                declared = int(words[3])
            elif not words[0].startswith("c"):
                numbers += map(int, words)
        clauses = _split_at_zeros(numbers)
        if clauses[declared:] == [[]]:
            clauses.pop()
        return Cnf(max(map(abs, numbers), default=0), clauses)

    @staticmethod
    def read(path: Path) -> "Cnf":
        return Cnf.parse(path.read_text("utf-8-sig", errors="replace"))

    def text(self) -> str:
        """Plain DIMACS: a header, then a clause a line."""
        lines = (" ".join(map(str, [*clause, 0])) + "\n" for clause in self.clauses)
        return f"p cnf {self.atoms} {len(self.clauses)}\n" + "".join(lines)

    def shuffled(self, rng: random.Random) -> "Cnf":
        """The same theory with its atoms renumbered, and its clauses and literals reordered."""
        number = [0, *rng.sample(range(1, self.atoms + 1), self.atoms)]
        clauses = [[number[x] if x > 0 else -number[-x] for x in c] for c in self.clauses]
        for sequence in clauses:
            rng.shuffle(sequence)
        rng.shuffle(clauses)
        return Cnf(self.atoms, clauses)


def _split_at_zeros(numbers: list[int]) -> list[Clause]:
    clauses: list[Clause] = [[]]
    for number in numbers:
        if number:
            clauses[-1].append(number)
        else:
            clauses.append([])
    return clauses if clauses[-1] else clauses[:-1]
