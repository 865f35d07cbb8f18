"""What goes into a knowledge base, and how it comes out."""

import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import kbctl
import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("error")


def column(kb, question):
    return [row["X"] for row in kb.ask(question)]


def test_rules_and_rows_give_answers(family):
    assert family.query("anc('Ann', 'Bob')")
    assert not family.query("anc('Bob', 'Ann')")
    assert [str(row["X"]) for row in family.ask("anc('Ann', X)")] == ["Bob", "O'Neil"]
    assert family.add_facts("par", ((a, b) for a, b in ["AB", ["Ann", "Bob"]])) == 1
    assert family.retract_facts("par", [("Ann", "Bob")]) == 1
    assert column(family, "anc('Ann', X)") == []


@pytest.mark.parametrize(
    ("given", "back"),
    [
        *[(same, same) for same in ["X", "42", "a\\'", "p) | q(", "汉", -7, 10**40, 0.1, 1e-9]],
        (Fraction(1, 3), Fraction(1, 3)),
        (Decimal("0.12345678901234567890123"), Fraction("0.12345678901234567890123")),
        (2.0, 2),
        (np.int64(3), 3),
        (np.float32(0.5), 0.5),
        ("e\u0301", "\u00e9"),
    ],
)
def test_a_value_comes_back_with_its_type(given, back):
    kb = kbctl.KnowledgeBase()
    kb.add_facts("p", [(given,)])
    [value] = column(kb, "p(X)")
    assert (value, type(value)) == (back, type(back))
    assert kb.retract_facts("p", [(value,)]) == 1


def test_what_is_no_plain_name_is_a_term():
    kb = kbctl.KnowledgeBase()
    kb.add('p(f(a, 1), "b")', "q(_)")
    [row] = kb.ask("p(A, B), q(C)")
    kinds = [(term.kind, term.name, term.arguments) for term in row.values()]
    assert kinds == [("function", "f", ("a", 1)), ("object", "b", ()), ("variable", "X", ())]
    assert kb.retract_facts("p", [(row["A"], row["B"])]) == 1
    with pytest.raises(kbctl.InputError, match="row 1 has a variable"):
        kb.add_facts("p", [(row["C"],)])


@pytest.mark.parametrize(
    ("row", "error"),
    [
        *[(row, TypeError) for row in ["a", b"a", {"a"}, {"a": 1}, 1, (None,), (True,), (pd.NA,)]],
        *[(row, kbctl.InputError) for row in [(float("nan"),), ("",), ("a\nb",), ("a", "b")]],
    ],
)
def test_a_bad_row_is_named_and_nothing_is_added(row, error):
    kb = kbctl.KnowledgeBase()
    with pytest.raises(error, match="row 2"):
        kb.add_facts("p", [("fine",), row])
    assert kb.axioms() == []


def test_a_frame_goes_in_and_comes_out():
    kb, frame = kbctl.KnowledgeBase(), pd.DataFrame({"A": ["a", "b"], "B": [1, 2], "C": [0.5, 1.5]})
    kb.add_facts("p", frame.itertuples(index=False))
    assert pd.DataFrame(kb.ask("p(A, B, C)")).equals(frame)
    assert kb.ask("p(A, 3, C)").variables == ["A", "C"]


def test_an_underscore_gets_no_column():
    kb = kbctl.KnowledgeBase()
    kb.add("p(a, b, c). p(d, e, c).")
    answers = kb.ask("p(_, _, X)")
    assert (answers.variables, list(answers)) == (["X"], [{"X": "c"}, {"X": "c"}])
    assert column(kb, "exists A, B: p(A, B, X)") == ["c"]


def test_a_folder_is_read_and_axioms_keep_their_place():
    Path("in").mkdir()
    Path("in/rules.kb").write_text("% a comment\nheirs: heir(X) :- par(_, X).\n")
    Path("in/par.csv").write_text("parent,child\nAnn,Bob\n")
    Path("in/notes.md").write_text("no axiom")
    kb = kbctl.KnowledgeBase()
    assert kb.add(kbctl.read(Path("in"), header=True)) == 2
    assert column(kb, "heir(X)") == ["Bob"]
    [rule] = [axiom for axiom in kb.axioms() if axiom.label == "heirs"]
    assert (Path(rule.file), rule.line) == (Path("in/rules.kb"), 2)
    assert kb.retract(rule) == kb.retract(kbctl.read("in/par.csv", header=True)) == 1
    with pytest.warns(kbctl.InputWarning, match="took the first row of .*par.csv"):
        kbctl.read("in")


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("uvl", "features\n  Car\n"),
        ("featureide", '<featureModel><struct><feature name="Car"/></struct></featureModel>'),
    ],
)
def test_the_format_of_a_feature_model_can_be_named(format, text):
    Path("model").write_text(text)
    assert [axiom.label for axiom in kbctl.read("model", format=format)] == ["Car is the root"]


def test_an_error_tells_its_file_and_line():
    Path("bad.kb").write_text("a\nb & & c\n")
    with pytest.raises(kbctl.InputError, match="expected a formula") as raised:
        kbctl.read("bad.kb")
    error = pickle.loads(pickle.dumps(raised.value))
    assert (error.file, error.line, error.column) == ("bad.kb", 2, 5)
    with pytest.raises(kbctl.InputError) as raised:
        kbctl.read("gone.kb")
    assert (raised.value.file, raised.value.line) == ("gone.kb", None)


def test_a_slip_changes_nothing(family):
    Path("rules.kb").write_text("a")
    Path("empty").mkdir()
    before = family.axioms()
    for slip, error in [
        (lambda: family.add("fine", "a &"), kbctl.InputError),
        (lambda: family.add("odd(X, Y) :- par(X, Typo)"), kbctl.InputWarning),
        (lambda: family.add("rules.kb"), kbctl.InputError),
        (lambda: family.add(Path("rules.kb")), TypeError),
        (lambda: family.add(kbctl.read("empty")), kbctl.InputError),
        (lambda: family.retract("par('Ann', 'Bob')", "anc('Ann', 'Bob')"), kbctl.InputError),
        (lambda: family.query("par(a, b). par(b, c)."), kbctl.InputError),
        (lambda: family.ask("par(X, Y) | anc(X, Y)"), kbctl.InputError),
        (lambda: family.outline(kind="sometimes"), ValueError),
        (lambda: kbctl.Limits(timeout=-1), ValueError),
    ]:
        with pytest.raises(error):
            slip()
    assert family.axioms() == before


def test_likely_slips_are_warned_of_at_the_callers_line(family):
    with pytest.warns(kbctl.InputWarning, match="never mentions `anc/1`") as caught:
        assert not family.query("anc('Ann')")
    assert caught[0].filename == __file__
    with pytest.warns(kbctl.InputWarning, match="never mentions `ancestor`"):
        family.outline(over="ancestor")
    with pytest.warns(kbctl.InputWarning, match="needs quotes"):
        assert not family.query("anc(Ann, Bob)")


def test_a_contradiction_is_refused_with_its_axioms(family):
    before = family.summary().fingerprint
    with pytest.raises(kbctl.InconsistentError) as raised:
        family.add("idle", "~anc('Ann', 'Bob')")
    conflict = ["par(X,Y) => anc(X,Y)", "par('Ann','Bob')", "~anc('Ann','Bob')"]
    assert sorted(map(str, raised.value.axioms)) == sorted(conflict)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)
    assert (family.summary().fingerprint, family.summary().axioms) == (before, 4)

    family.add("~anc('Ann', 'Bob')", allow_inconsistent=True)
    assert family.summary().status == "inconsistent"
    with pytest.warns(kbctl.InputWarning, match="everything follows"):
        assert family.query("anc('Bob', 'Ann')")


def test_labels_stand_for_names():
    terms = [
        ("X:1", "hand", "X:2"),
        ("X:2", "limb", "X:3"),
        ("X:3", "part", "X:4"),
        ("X:4", "part", "X:5"),
    ]
    text = "".join(f"[Term]\nid: {id}\nname: {name}\nis_a: {up}\n\n" for id, name, up in terms)
    Path("body.obo").write_text(text)
    kb = kbctl.KnowledgeBase()
    kb.add(kbctl.read("body.obo"))
    kb.add("hand(left)")
    assert column(kb, "limb(X)") == ["left"]
    [member] = kb.outline(kind="implies", over=["hand", "limb"])
    assert [kb.label(literal.predicate) for literal in member.literals] == ["hand", "limb"]
    with pytest.raises(kbctl.InputError, match="ambiguous"):
        kb.query("part(left)")


def test_a_label_stands_for_the_predicate_of_rows():
    Path("body.obo").write_text("[Term]\nid: X:1\nname: hand\nis_a: X:2\n")
    kb = kbctl.KnowledgeBase()
    kb.add(kbctl.read("body.obo"))
    assert kb.add_facts("hand", [("left",), ("right",)]) == 2
    assert kb.retract_facts("hand", [("right",)]) == 1
    assert column(kb, "'X:2'(X)") == ["left"]
    assert kb.query("hand(X) => 'X:2'(X)")
