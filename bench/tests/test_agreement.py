import json
import random
import sys

import pytest
from kbctl_bench import closure, comparison, install, primer, report
from kbctl_bench.confirm import Oracle
from kbctl_bench.dimacs import Cnf
from kbctl_bench.kbctl import Compilation
from kbctl_bench.meter import Meter, Run
from kbctl_bench.peers import Variant
from kbctl_bench.race import Race
from kbctl_bench.section import Fault
from kbctl_bench.sections.queries import Workload, against_solvers
from pysat.formula import CNF

CHAIN = Cnf(4, [[-1, 2], [-2, 3], [-3, 4]])


def compilation(status="complete", exit=0, seconds=1.0, stopped_by=None):
    summary = {"status": status, "primes": str(10**30), "by_length": {}, "stopped_by": stopped_by}
    return Compilation.of(Run(seconds, seconds, 1, exit, json.dumps(summary), "crash"), limit=5)


def test_counts_must_agree_to_the_last_digit():
    assert not list(comparison.faults(compilation(), {"CUDD": 10**30, "Primer": 10**30}))
    [fault] = comparison.faults(compilation(), {"CUDD": 10**30 + 1, "Primer": 10**30 + 1})
    assert fault.startswith("counts differ")


def test_a_partial_result_is_no_count():
    ours = compilation("partial", exit=3, stopped_by="effort")
    assert (ours.status, ours.count) == ("partial", None)
    assert not list(comparison.faults(ours, {"CUDD": 7}))


def test_kbctl_is_cut_off_at_the_limit_as_a_peer_is():
    for ours in (compilation(seconds=5.1), compilation("partial", exit=3, stopped_by="timeout")):
        assert (ours.status, ours.count) == ("cut off", None)


def test_a_crash_is_a_fault():
    assert list(comparison.faults(compilation(exit=101), {})) == ["kbctl failed: crash"]


def test_a_race_stops_the_slow_and_reports_the_broken():
    programs = {"endless": "while True: pass", "broken": "exit('no')", "quick": "print(3)"}
    variants = [Variant(name, "", [sys.executable, "-c", code]) for name, code in programs.items()]
    race = Race(variants, Meter(install.launcher()), timeout=2)
    assert (race.winner.variant.peer, race.winner.count) == ("quick", 3)
    assert set(race.failures) == {"broken failed: no"}


@pytest.mark.parametrize(
    ("clauses", "primes"),
    [
        (["p(X1,X2)|p(X2,X1)", "p(X1,X1)"], 1),
        (["p(X1,X1)", "p(a,b)", "p(f(a),f(a))"], 2),
        (["~p(X1)|q(X1)", "q(X2)|~p(X2)", "p(X1)|q(X1)"], 2),
        (["r|~'a, b'(c)", "~'a, b'(X1)"], 1),
        (["p(X1)|q(X1)", "p(a)|q(b)"], 2),
    ],
)
def test_a_saturated_set_is_reduced_to_its_primes(clauses, primes):
    lines = [f"cnf(i_0_1, plain, ({clause}))." for clause in clauses]
    for order in (lines, lines[::-1]):
        assert closure.count_primes(closure.parse("\n".join(order))) == primes


@pytest.mark.parametrize("setting", primer.SETTINGS)
def test_primer_counts_prime_implicates(setting):
    cases = [CHAIN.clauses, [], [[1], [-1]], [[1], []]]
    assert [primer.count(CNF(from_clauses=case), setting) for case in cases] == [6, 0, 1, 1]


def test_the_oracle_knows_a_prime_from_a_weaker_or_a_false_clause():
    oracle = Oracle(CHAIN)
    assert [oracle.is_prime(c) for c in ([-1, 4], [-1, 2, 4], [1, -4])] == [True, False, False]
    rng = random.Random(1)
    found = list(filter(None, (oracle.random_prime(rng) for _ in range(50))))
    assert found
    assert all(len(prime) == 2 and 0 < -min(prime) < max(prime) for prime in found)


def test_a_wrong_answer_to_a_query_is_noticed():
    def agree(keys, formulas):
        passes = ({"answers": answers, "seconds": 1} for answers in (keys, formulas))
        found = against_solvers("chain", Workload(CHAIN.clauses, [[-1, 4], [1, -4]], *passes))
        return not any(isinstance(one, Fault) for one in found)

    right, wrong = [True, False], [True, True]
    assert agree(right, right)
    assert not (agree(wrong, wrong) or agree(right, wrong) or agree(wrong, right))


def test_only_the_marked_part_of_a_page_is_rewritten():
    page = "a\n<!-- begin x -->\nold\n<!-- end x -->\nb"
    assert report.splice(page, "x", r"\1") == "a\n<!-- begin x -->\n\n\\1\n\n<!-- end x -->\nb"
    with pytest.raises(install.BenchError):
        report.splice(page, "y", "")
