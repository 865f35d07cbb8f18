import gzip
import json
from pathlib import Path

from kbctl_bench import corpus, gringo, rule_bases
from kbctl_bench.corpus import Problem
from kbctl_bench.meter import Run
from kbctl_bench.sections import changes, rules


def faults(status="complete", always=5):
    outline = {"status": status, "by_kind": {"always": str(always)}}
    return list(rules.faults("base", Run(1, 1, 1, 0, json.dumps({"outline": outline}), ""), 5))


def test_kbctl_and_gringo_must_agree_on_the_named_facts():
    assert faults() == []
    assert faults(always=4) and faults(status="partial")


def test_a_goal_is_a_multiple_of_gringos_speed():
    trials = (rules.Trial("galen", 1, 5, seconds, 1, 20.0, 1, *[0.0] * 9) for seconds in (1.0, 3.0))
    assert [goal.met for trial in trials for goal in trial.goals()] == [True, False]


def test_an_existential_becomes_a_skolem_term_that_is_not_counted():
    rule = "Chair(X) & in(X, Z) => exists Y: headOf(X, Y) & Department(Y)"
    assert gringo.translated(rule, 7) == [
        "p_headOf(X, sk7(X)) :- p_Chair(X), p_in(X, Z).",
        "p_Department(sk7(X)) :- p_Chair(X), p_in(X, Z).",
    ]
    assert gringo.named_facts('p("a").\np(sk7("a")).\nq("sk7(\\"","(").\n') == 2


def test_copies_of_a_rule_base_share_no_constant(tmp_path):
    (tmp_path / "base/facts").mkdir(parents=True)
    (tmp_path / "base/rules.kb").write_text("q(X) :- p(X, Y).\n")
    (tmp_path / "base/facts/p.csv.gz").write_bytes(gzip.compress(b'"it\'s, a",7\n'))
    (tmp_path / "expected.tsv").write_text("base\tanswers\nbase\t1\n")
    assert corpus.find([tmp_path]) == []
    [base] = rule_bases.find([tmp_path])
    facts = [rule_bases.fact("p", row) for row in base.copied(2, tmp_path / "two").tables()["p"]]
    assert facts == [r"p('it\'s, a', 7)", r"p('it\'s, a-1', '7-1')"]


def test_the_last_two_versions_of_one_model_are_compared():
    names = ["hist-a-3", "hist-b-1", "hist-a-1", "hist-a-2", "other"]
    problems = [Problem(Path(f"{name}.cnf"), True, 1) for name in names]
    assert [one.name for one in changes.last_versions(problems)] == ["hist-a-2", "hist-a-3"]


def test_a_clause_that_a_new_unit_subsumes_is_not_lost():
    before, after = {frozenset(["~a", "b"]), frozenset(["c", "d"])}, {frozenset(["b"])}
    assert changes.not_following(before, after) == 1
    assert changes.not_following(after, before) == 1
