"""Lists and verdicts, and that an incomplete one never passes for an answer."""

import copy
import itertools
import operator
import signal
import threading
import time

import kbctl
import pytest

LITTLE = kbctl.Limits(effort=1)


def texts(items):
    return [str(item) for item in items]


def kb_of(*axioms, **options):
    kb = kbctl.KnowledgeBase()
    kb.add(*axioms, **options)
    return kb


def test_primes_and_the_outline_are_selected():
    kb = kb_of("a => b", "b => c", "c & d => e", "~f")
    assert texts(kb.primes(max_len=2)) == ["~f", "~a | b", "~a | c", "~b | c"]
    assert texts(kb.primes(over=["a", "d", "e"])) == ["~a | ~d | e"]
    assert [(m.kind, str(m)) for m in kb.outline(mentioning="f")] == [("never", "~f")]
    assert set(kb.outline()) == set(kb.primes(max_len=2))
    assert len(kb.outline(kind=["implies"])) == 3
    assert not kb.outline(kind="always")
    [rule] = kb_of("p(A, B) => q(B, A, 1)").primes()
    signs = [(it.positive, it.predicate, texts(it.arguments)) for it in rule.literals]
    assert signs == [(False, "p", ["X", "Y"]), (True, "q", ["Y", "X", "1"])]


def test_more_primes_than_could_be_held_are_counted_and_iterated_over():
    kb = kb_of(" | ".join(f"a{i}" for i in range(70)), (f"a{i} => b{i}" for i in range(70)))
    primes = kb.primes()
    assert primes.count == kb.summary().primes == 2**70 + 70
    assert len(set(itertools.islice(primes, 600))) == 600
    with pytest.raises(OverflowError):
        len(primes)


def test_a_list_stays_as_it_was_when_the_knowledge_base_changes(family):
    answers, members = family.ask("anc(X, Y)"), iter(family.outline(kind="always"))
    family.retract(family.axioms())
    assert (len(list(answers)), len(list(answers)), len(list(members))) == (3, 3, 5)


def test_why_gives_axioms_and_steps(family):
    why = family.why("anc('Ann', 'Bob')")
    assert texts(why.axioms) == ["par(X,Y) => anc(X,Y)", "par('Ann','Bob')"]
    steps = [(str(step.clause), step.rule, step.parents) for step in why.derivation]
    assert steps == [("par('Ann','Bob')", "axiom", []), ("anc('Ann','Bob')", "firing", [0])]
    assert why.proof[-1].clause.literals == []
    assert family.why("anc('Bob', 'Ann')") is None


def test_diff_tells_what_is_gained_and_lost(family):
    later = copy.copy(family)
    later.retract_facts("par", [("Ann", "Bob")])
    later.add_facts("par", [("Cy", "Di")])
    diff = family.diff(later, over="anc")
    assert (diff.relation, texts(diff.added)) == ("incomparable", ["par('Cy','Di')"])
    assert (texts(diff.gained), len(diff.lost)) == (["anc('Cy','Di')"], 2)
    assert family.diff(family).relation == "equivalent"


def test_unknown_is_neither_true_nor_false(pigeons):
    kb = kb_of(pigeons, limits=LITTLE)
    answer = kb.query("$false", limits=LITTLE)
    assert (answer.verdict, answer.stopped_by) == ("unknown", "effort")
    assert (kb.summary().status, kb.summary().primes) == ("partial", None)
    with pytest.raises(kbctl.IncompleteError) as raised:
        bool(answer)
    assert raised.value.stopped_by == "effort"
    with pytest.raises(kbctl.IncompleteError):
        kb.why("$false", limits=LITTLE)
    with pytest.raises(kbctl.IncompleteError):
        operator.ne(answer, True)
    assert [kb.query("$true"), kb_of("a").query("~a")] == [True, False]


def test_answers_are_compared_by_their_verdicts(pigeons):
    kb, unknown = kb_of("a", "b"), kb_of(pigeons, limits=LITTLE).query("$false", limits=LITTLE)
    assert kb.query("a") == kb.query("b") != kb.query("~a") == kb.query("~b")
    assert [kb.query("a"), kb.query("~a"), unknown] == ["yes", "no", "unknown"]
    assert kb.query("a") not in ("no", None)
    with pytest.raises(kbctl.IncompleteError):
        operator.eq(kb.query("a"), unknown)


def test_a_partial_list_is_given_only_on_request():
    kb = kb_of("nat(zero)", "nat(X) => nat(s(X))", limits=LITTLE)
    for listing in [
        lambda **how: kb.ask("nat(N)", **how),
        kb.primes,
        kb.outline,
        lambda **how: kbctl.KnowledgeBase().diff(kb, **how).gained,
    ]:
        with pytest.raises(kbctl.IncompleteError):
            listing(limits=LITTLE)
        found = listing(limits=LITTLE, partial=True)
        assert (found.stopped_by, bool(found)) == ("effort", True)


def test_a_test_is_named_as_a_cause_of_partial_primes():
    with pytest.raises(kbctl.IncompleteError, match="tests such as `<`"):
        kb_of("adult(P) :- age(P, A), A >= 18").primes()


def test_resuming_finishes_what_a_limit_stopped():
    kb = kb_of((f"a{i} => a{i + 1}" for i in range(30)), limits=kbctl.Limits(effort=0))
    assert kb.summary().status == "partial"
    kb.resume()
    assert (kb.summary().status, kb.summary().primes) == ("complete", 465)


def test_other_threads_run_during_work_and_ctrl_c_undoes_it(family, pigeons):
    def press_ctrl_c():
        start = time.process_time()
        while time.process_time() < start + 1:
            time.sleep(0.01)
        signal.raise_signal(signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Thread(target=press_ctrl_c, daemon=True).start()
        with pytest.raises(KeyboardInterrupt):
            family.add(pigeons, limits=kbctl.Limits(effort=10**6, timeout=120))
    finally:
        signal.signal(signal.SIGINT, previous)
    assert family.summary().axioms == 4
    assert family.query("anc('Ann', 'Bob')")


def test_threads_share_a_knowledge_base(family):
    def grow(name):
        for i in range(10):
            family.add_facts("par", [("Bob", f"{name}{i}")])
            found.append(bool(family.query(f"anc('Ann', {name}{i})")))

    found, threads = [], [threading.Thread(target=grow, args=[name]) for name in "abcd"]
    for action in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            action(thread)
    assert (found, len(family.ask("anc('Ann', X)"))) == ([True] * 40, 42)


def test_questions_that_overlap_do_not_keep_a_change_out(pigeons):
    def keep_asking():
        for _ in range(200):
            kb.query("$false", limits=kbctl.Limits(effort=10**6, timeout=0.05))
            asking.set()
            if changed.is_set():
                return
        gave_up.set()

    kb = kb_of(pigeons, limits=LITTLE)
    asking, changed, gave_up = (threading.Event() for _ in range(3))
    threads = [threading.Thread(target=keep_asking) for _ in range(6)]
    for thread in threads:
        thread.start()
    asking.wait()
    kb.add("late", limits=LITTLE)
    changed.set()
    for thread in threads:
        thread.join()
    assert not gave_up.is_set()
