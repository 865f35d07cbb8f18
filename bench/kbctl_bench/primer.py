"""python -m kbctl_bench.primer FILE sorted|unsorted: counts prime implicates with PySAT's Primer.

Prints the count, then the wall and CPU seconds without those of Python's start and imports.
"""

import sys
import time

from pysat.examples.primer import Primer
from pysat.formula import CNF

SETTINGS: dict[str, dict[str, str | bool]] = {
    "sorted": {},
    "unsorted": {"solver": "m22", "unsorted": True, "puresat": "mgh"},
}


def count(cnf: CNF, setting: str) -> int:
    # PySAT cannot negate an empty clause or an empty formula.
    if not cnf.clauses or [] in cnf.clauses:
        return int(bool(cnf.clauses))
    # Primer's own negation of a CNF gives wrong primes, so it is handed one.
    with Primer(cnf, negated=cnf.negate(), **SETTINGS[setting]) as primer:
        return sum(1 for _ in primer.enumerate())


if __name__ == "__main__":
    wall, cpu = time.perf_counter(), time.thread_time()
    primes = count(CNF(from_file=sys.argv[1]), sys.argv[2])
    print(primes, time.perf_counter() - wall, time.thread_time() - cpu)
