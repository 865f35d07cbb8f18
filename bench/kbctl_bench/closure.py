"""Counts the primes in a saturated clause set: its clauses that no other properly θ-subsumes.

A prover keeps factors and other subsumed clauses, so its own count is too high.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

# A variable, or a symbol with its arguments.
Term = str | tuple[str, tuple["Term", ...]]
# The sign is part of the predicate's name.
Literal = tuple[str, tuple[Term, ...]]
Clause = tuple[Literal, ...]
Substitution = dict[str, Term]

TOKEN = re.compile(r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[$\w]+|\S""")


def parse(text: str) -> list[Clause]:
    """The clauses of `cnf` lines as E prints them, without equality."""
    bodies = re.findall(r"(?m)^cnf\([^,]+, *\w+, *\((.*)\)\)\.$", text)
    return [tuple(_literals(TOKEN.findall(body)[::-1])) for body in bodies]


def count_primes(clauses: Iterable[Clause]) -> int:
    """Clauses that subsume each other count once."""
    groups = defaultdict[frozenset[str], list[Clause]](list)
    for clause in clauses:
        groups[frozenset(predicate for predicate, _ in clause)].append(clause)
    count = 0
    for predicates, group in groups.items():
        narrower = [other for key, others in groups.items() if key < predicates for other in others]
        minimal: list[Clause] = []
        for clause in group:
            if not any(subsumes(other, clause) for other in (*narrower, *minimal)):
                minimal = [other for other in minimal if not subsumes(clause, other)] + [clause]
        count += len(minimal)
    return count


def subsumes(general: Clause, special: Clause, bound: Substitution | None = None) -> bool:
    if not general:
        return True
    attempts = (_match(general[0], literal, bound or {}) for literal in special)
    return any(wider is not None and subsumes(general[1:], special, wider) for wider in attempts)


def _match(pattern: Term, term: Term, bound: Substitution) -> Substitution | None:
    if isinstance(pattern, str):
        return {**bound, pattern: term} if bound.get(pattern, term) == term else None
    if isinstance(term, str) or pattern[0] != term[0] or len(pattern[1]) != len(term[1]):
        return None
    for left, right in zip(pattern[1], term[1], strict=True):
        if (wider := _match(left, right, bound)) is None:
            return None
        bound = wider
    return bound


def _literals(tokens: list[str]) -> Iterator[Literal]:
    while tokens:
        sign = tokens.pop() if tokens[-1] == "~" else ""
        yield sign + tokens.pop(), _arguments(tokens)
        del tokens[-1:]


def _arguments(tokens: list[str]) -> tuple[Term, ...]:
    arguments: list[Term] = []
    if tokens[-1:] == ["("]:
        while tokens.pop() != ")":
            name = tokens.pop()
            arguments.append(name if name[0].isupper() else (name, _arguments(tokens)))
    return tuple(arguments)
