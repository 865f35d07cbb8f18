"""Times a loop that adds a fact and asks about another, in kbctl's Python package or clingo's.

It is run as a script, with the method and the size as arguments, and prints one JSON object.
"""

import json
import random
import sys
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any

RULES = "anc(X,Y) :- par(X,Y). anc(X,Z) :- par(X,Y), anc(Y,Z)."
STEPS = 200
# A method that is slow does as many steps as fit, and no fewer than five.
SECONDS = 3

Pair = tuple[int, int]
Step = Callable[[Pair, Pair], bool]


def kbctl(known: list[Pair], _coming: list[Pair]) -> Step:
    kb = import_module("kbctl").KnowledgeBase()
    kb.add(RULES)
    kb.add_facts("par", known)

    def step(new: Pair, asked: Pair) -> bool:
        kb.add_facts("par", [new])
        return bool(kb.query(f"anc{asked}"))

    return step


def clingo_again(known: list[Pair], _coming: list[Pair]) -> Step:
    """Grounds everything again, as it must if the new facts are not known beforehand."""
    facts = [f"par{pair}." for pair in known]

    def step(new: Pair, asked: Pair) -> bool:
        facts.append(f"par{new}.")
        control = _grounded(facts)
        return control.symbolic_atoms[_atom("anc", asked)] is not None

    return step


def clingo_externals(known: list[Pair], coming: list[Pair]) -> Step:
    """Grounds once, with every fact that is to come declared external."""
    control = _grounded([f"par{p}." for p in known] + [f"#external par{p}." for p in coming])

    def step(new: Pair, asked: Pair) -> bool:
        control.assign_external(_atom("par", new), True)
        atom = control.symbolic_atoms[_atom("anc", asked)]
        return atom is not None and bool(control.solve(assumptions=[atom.literal]).satisfiable)

    return step


def _grounded(statements: list[str]) -> Any:
    control = import_module("clingo").Control()
    control.add("base", [], "\n".join([RULES, *statements]))
    control.ground([("base", [])])
    return control


def _atom(predicate: str, pair: Pair) -> Any:
    clingo = sys.modules["clingo"]
    return clingo.Function(predicate, [clingo.Number(number) for number in pair])


def main(method: str, size: int) -> None:
    """The people are a random tree. Each step adds a leaf, and asks if someone is above it."""
    rng = random.Random(size)
    parent = {child: rng.randrange(child) for child in range(1, size + STEPS + 1)}
    edges = [(above, child) for child, above in parent.items()]
    start = time.perf_counter()
    step = METHODS[method](edges[:size], edges[size:])
    loaded, seconds, wrong = time.perf_counter(), list[float](), 0
    for above, child in edges[size:]:
        line = [above]
        while line[-1]:
            line.append(parent[line[-1]])
        asked = rng.choice(line) if rng.random() < 0.5 else rng.randrange(child)
        before = time.perf_counter()
        answer = step((above, child), (asked, child))
        seconds.append(time.perf_counter() - before)
        wrong += answer != (asked in line)
        if before - loaded > SECONDS and len(seconds) >= 5:
            break
    print(json.dumps({"load": loaded - start, "steps": seconds, "wrong": wrong}))


METHODS = {method.__name__: method for method in (kbctl, clingo_again, clingo_externals)}

if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
