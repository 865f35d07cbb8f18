"""Checks a ground compilation that no peer can repeat, with a SAT solver and in both directions."""

import json
import random
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from pysat.solvers import Solver

from .dimacs import Clause, Cnf
from .kbctl import Kbctl

LISTINGS, PER_LISTING, FOUND_PRIMES = 12, 50, 40


class Oracle:
    """What follows from a CNF, by CaDiCaL."""

    def __init__(self, cnf: Cnf) -> None:
        self._solver = Solver(name="cadical153")
        for clause in cnf.clauses:
            self._solver.add_clause(clause)
        self.atoms = sorted({abs(literal) for clause in cnf.clauses for literal in clause})

    def entails(self, clause: Clause) -> bool:
        return not self._solver.solve(assumptions=[-literal for literal in clause])

    def is_prime(self, clause: Clause) -> bool:
        shorter = (clause[:i] + clause[i + 1 :] for i in range(len(clause)))
        return self.entails(clause) and not any(map(self.entails, shorter))

    def random_prime(self, rng: random.Random) -> Clause | None:
        """Shrinks the clause that excludes a neighbour of a model, unless that is a model too."""
        self._solver.set_phases([rng.choice((atom, -atom)) for atom in self.atoms])
        if not self._solver.solve():
            return None
        model, flipped = self._solver.get_model(), rng.choice(self.atoms)
        clause = [model[atom - 1] * (1 if atom == flipped else -1) for atom in self.atoms]
        return self._shrink(rng.sample(clause, len(clause))) if self.entails(clause) else None

    def _shrink(self, clause: Clause) -> Clause:
        """Drops ever smaller blocks of literals, and at last single ones."""
        for power in reversed(range(len(clause).bit_length())):
            for start in reversed(range(0, len(clause), 1 << power)):
                if self.entails(shorter := clause[:start] + clause[start + (1 << power) :]):
                    clause = shorter
        return clause


@dataclass(frozen=True)
class Samples:
    """The primes that were checked, and what was wrong with them."""

    listed: list[Clause]
    found: list[Clause]
    faults: list[str]


def check_samples(cnf: Cnf, bundle: Path, kbctl: Kbctl, scratch: Path) -> Samples:
    """Clauses that kbctl lists must be prime, and primes that the solver finds must be held."""
    rng, oracle = random.Random(1), Oracle(cnf)
    listed = [list(c) for c in dict.fromkeys(map(tuple, _listed(bundle, oracle, kbctl, rng)))]
    attempts = (oracle.random_prime(rng) for _ in range(10 * FOUND_PRIMES))
    found = list(islice(filter(None, attempts), FOUND_PRIMES))
    faults = [
        f"{clause} is listed but not prime" for clause in listed if not oracle.is_prime(clause)
    ]
    faults += [
        f"the prime {clause} is missing" for clause in _missing(found, bundle, kbctl, scratch)
    ]
    return Samples(listed, found, faults)


def _listed(bundle: Path, oracle: Oracle, kbctl: Kbctl, rng: random.Random) -> Iterator[Clause]:
    """Listings start with the shortest, so asking for several atoms at once reaches long primes."""
    for listing in range(LISTINGS):
        atoms = rng.sample(oracle.atoms, min(listing % 4, len(oracle.atoms)))
        flags = [f"--with=x{atom}" for atom in atoms] + [f"--limit={PER_LISTING}"]
        yield from Cnf.parse(
            kbctl.run("primes", "--bundle", bundle, "--format=dimacs", *flags).output
        ).clauses


def _missing(primes: list[Clause], bundle: Path, kbctl: Kbctl, scratch: Path) -> list[Clause]:
    if not primes:
        return []
    queries = scratch / "primes.kb"
    lines = (" | ".join(f"x{x}" if x > 0 else f"~x{-x}" for x in prime) for prime in primes)
    queries.write_text("\n".join(lines))
    run = kbctl.run("query", "--bundle", bundle, "-f", queries, "--json")
    answers = map(json.loads, run.output.splitlines())
    return [
        prime
        for prime, answer in zip(primes, answers, strict=True)
        if (answer["answer"], answer["by"]) != ("yes", "subsumption")
    ]
