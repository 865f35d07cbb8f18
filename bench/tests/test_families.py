import random
from itertools import product

import pytest
from kbctl_bench import families, texts
from kbctl_bench.dimacs import Cnf


def models(cnf):
    for values in product((False, True), repeat=cnf.atoms):
        if all(any(values[abs(x) - 1] == (x > 0) for x in clause) for clause in cnf.clauses):
            yield values


def test_the_adder_adds():
    def number(bits):
        return sum(bit << place for place, bit in enumerate(bits))

    found = list(models(Cnf.parse(families.adder(3))))
    assert len(found) == 2**7
    for values in found:
        total = number([*values[3::4], values[-1]])
        assert values[0] + number(values[1::4]) + number(values[2::4]) == total


def test_every_feature_is_in_some_product_and_the_root_in_all():
    products = list(models(Cnf.parse(families.feature_tree(14))))
    assert all(map(any, zip(*products, strict=True)))
    assert all(values[0] for values in products)


def test_a_taxonomy_is_a_tree():
    lines = families.taxonomy(7).splitlines()
    assert len(lines) == 6
    assert lines[4:] == ["cnf(c4, axiom, (~c5(X) | c0(X))).", "cnf(c5, axiom, (~c6(X) | c1(X)))."]


@pytest.mark.parametrize("family", families.FAMILIES, ids=lambda family: family.name)
def test_a_family_is_reproducible_and_grows_with_its_size(family):
    small, large = (family.text(size).count("\n") for size in (200, 2000))
    assert family.text(200) == family.text(200)
    assert 8 < large / small < 12


@pytest.mark.parametrize("source", texts.FORMATS + texts.HORN, ids=lambda source: source.name)
def test_ten_times_the_size_is_ten_times_the_lines(source):
    small, large = (source.text(size).count("\n") for size in (400, 4000))
    assert source.text(400) == source.text(400)
    assert 9.5 < large / small < 10.1


def test_dimacs_habits_are_read():
    expected = Cnf(3, [[1, -2], [3]])
    for ending in ("", " 0", " 0\n0\n", " 0\n%\n0\n"):
        assert Cnf.parse(f"c 1 name\np cnf 3 2\n1\n -2 0 3{ending}") == expected
    assert Cnf.parse("p cnf 1 2\n1 0\n0\n").clauses == [[1], []]


def test_shuffling_changes_the_text_and_keeps_the_number_of_models():
    cnf = Cnf.parse(families.feature_tree(12))
    shuffled = cnf.shuffled(random.Random(1))
    assert sorted(map(sorted, shuffled.clauses)) != sorted(map(sorted, cnf.clauses))
    assert len(list(models(shuffled))) == len(list(models(cnf)))
