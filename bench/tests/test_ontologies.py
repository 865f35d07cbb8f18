"""Both sides' inclusions are counted alike."""

from kbctl_bench import konclude
from kbctl_bench.sections.ontologies import INCLUSION


def axiom(kind: str, *classes: str) -> str:
    return f"<{kind}>" + "".join(f'<Class IRI="{one}"/>' for one in classes) + f"</{kind}>"


def test_a_taxonomy_is_closed_before_it_is_counted() -> None:
    axioms = [
        axiom("EquivalentClasses", konclude.NOTHING, "empty"),
        axiom("EquivalentClasses", konclude.THING, "all"),
        axiom("EquivalentClasses", "b", "c"),
        axiom("SubClassOf", "a", "b"),
        axiom("SubClassOf", "c", konclude.THING),
    ]
    taxonomy = f'<Ontology xmlns="{konclude.OWL}">{"".join(axioms)}</Ontology>'
    assert konclude.inclusions(taxonomy) == len(["empty", "ab", "ac", "bc", "cb"])


def test_only_members_about_classes_are_inclusions() -> None:
    outline = "~'e:1'(X)\n~'a:1'(X) | 'b:1'(X)\n~'r:1'(X,Y) | 'b:1'(X)\n"
    assert INCLUSION.findall(outline) == [("'e:1'", ""), ("'a:1'", "'b:1'")]
