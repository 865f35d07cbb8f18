import itertools

import kbctl
import pytest


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def family():
    kb = kbctl.KnowledgeBase()
    kb.add("anc(X,Y) :- par(X,Y)", "anc(X,Z) :- par(X,Y), anc(Y,Z)")
    kb.add_facts("par", [("Ann", "Bob"), ("Bob", "O'Neil")])
    return kb


@pytest.fixture
def pigeons():
    """Says that 15 pigeons sit in 14 holes, which takes far too long to refute."""
    seats = [[f"p{pigeon}_{hole}" for hole in range(14)] for pigeon in range(15)]
    pairs = [pair for hole in zip(*seats, strict=True) for pair in itertools.combinations(hole, 2)]
    return [" | ".join(row) for row in seats] + [f"~{a} | ~{b}" for a, b in pairs]
