"""Generated knowledge bases of any size. The same size always gives the same text."""

import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, product
from pathlib import Path

from .dimacs import Clause, Cnf

BRANCHING = 5


def taxonomy(classes: int) -> str:
    """A balanced tree of classes, each contained in its parent. Its primes grow with its depth."""
    return tptp(f"~c{i}(X) | c{(i - 1) // BRANCHING}(X)" for i in range(1, classes))


def facts_under_rules(people: int) -> str:
    """People in departments, under class rules, role rules and a join."""
    rules = [
        "~works_for(X,Y) | member_of(X,Y)",
        "~works_for(X,Y) | employee(X)",
        "~employee(X) | person(X)",
        "~member_of(X,Y) | unit(Y)",
        "~works_for(X,Y) | ~laboratory(Y) | researcher(X)",
    ]
    staff = (f"works_for(p{i},d{i // 10})" for i in range(people))
    laboratories = (f"laboratory(d{i})" for i in range(0, people // 10, 2))
    return tptp([*rules, *staff, *laboratories])


def feature_tree(features: int) -> str:
    """Optional and mandatory children, or-groups and alternatives, numbered breadth first."""
    rng, clauses = random.Random(1), [[1]]
    parent, first = 1, 2
    while first <= features:
        children = range(first, min(first + rng.randint(2, 2 * BRANCHING - 2), features + 1))
        clauses += _group(parent, children, rng)
        parent, first = parent + 1, children.stop
    return Cnf(features, clauses).text()


def adder(bits: int) -> str:
    """A ripple-carry adder. Bit i has the atoms from 4i + 1: carry in, a, b and sum.

    Counting its primes by length is more than linear work: nodes, lengths and digits all grow.
    """
    clauses = []
    for bit in range(bits):
        *inputs, total, carry = range(4 * bit + 1, 4 * bit + 6)
        for signs in product((1, -1), repeat=3):
            unless = [-sign * atom for sign, atom in zip(signs, inputs, strict=True)]
            clauses.append([*unless, total if signs.count(1) % 2 else -total])
        for x, y in combinations(inputs, 2):
            clauses += [[-x, -y, carry], [x, y, -carry]]
    return Cnf(4 * bits + 1, clauses).text()


def tptp(clauses: Iterable[str]) -> str:
    return "".join(f"cnf(c{i}, axiom, ({clause})).\n" for i, clause in enumerate(clauses))


def _group(parent: int, children: range, rng: random.Random) -> Iterator[Clause]:
    yield from ([-child, parent] for child in children)
    kind = rng.choice(["and", "and", "or", "alternative"])
    if kind == "and":
        yield from ([-parent, child] for child in children if rng.random() < 0.3)
    else:
        yield [-parent, *children]
    if kind == "alternative":
        yield from ([-x, -y] for x, y in combinations(children, 2))


@dataclass(frozen=True)
class Family:
    name: str
    suffix: str
    text: Callable[[int], str]
    peer_sizes: tuple[int, ...]
    """Sizes around what the peers can do."""
    growth_size: int
    """The size that is compared with ten times itself."""

    def write(self, size: int, folder: Path) -> Path:
        path = folder / f"{self.name}-{size}{self.suffix}"
        path.write_text(self.text(size))
        return path


FAMILIES = [
    Family("taxonomy", ".p", taxonomy, (300, 1000, 3000), 5_000),
    Family("facts-under-rules", ".p", facts_under_rules, (300, 1000, 3000), 10_000),
    Family("feature-tree", ".cnf", feature_tree, (100, 300, 1000), 2_000),
    Family("adder", ".cnf", adder, (8, 32, 128), 50),
]
