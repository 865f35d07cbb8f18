//! One ontology in every syntax, and files that must be refused.

use super::super::Syntax;
use super::{functional, ids, read};
use crate::logic::Axiom;
use crate::syntax::Reader;

macro_rules! sample {
    ($ending:literal) => {
        include_str!(concat!("samples/body.", $ending))
    };
}

#[test]
fn every_syntax_gives_the_same_axioms_and_labels() {
    let expected = ids(sample!("ofn"));
    assert_eq!(expected.len(), 11);
    for (text, line) in [
        (sample!("ofn"), 5),
        (sample!("obo"), 7),
        (sample!("ttl"), 6),
        (sample!("owl"), 7),
        (sample!("owx"), 5),
    ] {
        assert_eq!(ids(text), expected, "{text}");
        let document = Reader::default().read_bytes("body".as_ref(), text.as_bytes()).unwrap();
        let first = &document.axioms()[0];
        assert_eq!(
            (&*first.to_string(), first.source()),
            ("'B:1'(X) => 'B:2'(X)", Some(("body", line)))
        );
        assert_eq!(first.symbols().next().unwrap().label(), Some("hand & wrist"));
        assert!(document.warnings().is_empty());
    }
}

fn turtle(triples: &str) -> String {
    use super::super::vocabulary::{PREFIXES, SWRL};
    let prefixes = PREFIXES.into_iter().chain([("", "http://e.org/#"), ("swrl", SWRL)]);
    prefixes
        .map(|(prefix, iri)| format!("@prefix {prefix}: <{iri}> . "))
        .chain([format!("\n{triples}")])
        .collect()
}

#[test]
fn triples_are_mapped_back_to_their_axioms() {
    for (triples, axioms) in [
        ("[] a owl:AllDisjointClasses; owl:members (:A :B :C) .", "DisjointClasses(:A :B :C)"),
        ("[] a owl:AllDifferent; owl:distinctMembers (:a :b) .", "DifferentIndividuals(:b :a)"),
        (
            ":A owl:unionOf (:B [owl:complementOf :C]) .",
            "EquivalentClasses(:A ObjectUnionOf(:B ObjectComplementOf(:C)))",
        ),
        (
            "[owl:onProperty [owl:inverseOf :r]; owl:hasSelf true] rdfs:subClassOf :A .",
            "SubClassOf(ObjectHasSelf(ObjectInverseOf(:r)) :A)",
        ),
        (
            ":a :knows :b; :age 7; rdfs:comment 'x' .",
            r#"ObjectPropertyAssertion(:knows :a :b) DataPropertyAssertion(:age :a "7"^^xsd:int)"#,
        ),
        (
            ":A a owl:Class; :note 'x' . :n a owl:AnnotationProperty; rdfs:domain :A . :a :n :b .",
            "",
        ),
        ("[] a owl:Axiom; owl:annotatedSource :A; owl:annotatedProperty rdfs:label; :by :a .", ""),
        (
            "[] a owl:NegativePropertyAssertion; owl:sourceIndividual :a; owl:assertionProperty :r; owl:targetIndividual :b .",
            "NegativeObjectPropertyAssertion(:r :a :b)",
        ),
        (
            ":d a owl:DatatypeProperty . :A owl:hasKey (:d :r) . :a a owl:NamedIndividual .",
            "HasKey(:A (:r) (:d)) Declaration(NamedIndividual(:a))",
        ),
        (
            ":x a swrl:Variable . [] a swrl:Imp; swrl:head (); swrl:body ([a swrl:ClassAtom; swrl:classPredicate :A; swrl:argument1 :x]) .",
            "DLSafeRule(Body(ClassAtom(:A Variable(:y))) Head())",
        ),
    ] {
        assert_eq!(ids(&turtle(triples)), ids(&functional(axioms)), "{triples}");
    }
    let slip = read(&turtle(":A rdfs:subclassOf :B ."));
    assert!(slip.axioms().iter().flat_map(Axiom::symbols).any(|it| it.is_untranslated()));
}

#[test]
fn n_triples_are_read_as_turtle_reads_them() {
    let triples = "_:a <http://www.w3.org/2002/07/owl#complementOf> <http://e.org/A> .\n# note\n\
        <http://e.org/\\u0042>\t<http://www.w3.org/2000/01/rdf-schema#subClassOf> _:a.\n\
        <http://e.org/a> <http://e.org/d> \"x y\" .\n";
    assert_eq!(ids(triples).len(), 2);
    assert_eq!(ids(triples), ids(&format!("{triples}@prefix : <http://e.org/> .")));
}

#[test]
fn bad_input_is_refused_with_its_line() {
    let rdf = |doctype: &str, inside: &str| {
        let namespace = super::super::vocabulary::RDF;
        format!("<!DOCTYPE r [{doctype}]>\n<rdf:RDF xmlns:rdf=\"{namespace}\">\n{inside}")
    };
    let doubling: String =
        (1..30).map(|n| format!("<!ENTITY e{n} '&e{0};&e{0};'>", n - 1)).collect();
    let shared: String =
        (0..60).map(|n| format!("_:n{n} owl:unionOf (_:n{0} _:n{0}) . ", n + 1)).collect();
    for (text, line, words) in [
        (functional("SubClassOf(:A)"), 3, "expected an axiom"),
        (functional("SubClassOf(:A \"b\")"), 3, "expected a class"),
        (functional("SubclassOf(:A :B)"), 3, "not a word of OWL 2"),
        (functional("SubClassOf(x:A :B)"), 3, "prefix of `x:A`"),
        (functional("SubClassOf(:A :B"), 4, "the text ends"),
        (functional(&"ObjectComplementOf(".repeat(100_000)), 3, "levels of expressions"),
        (turtle(":A rdfs:subClassOf [owl:onProperty :r] ."), 2, "restriction"),
        (turtle(":A rdfs:subClassOf _:a . _:a owl:complementOf _:a ."), 2, "levels of expressions"),
        (turtle(":A owl:unionOf _:l . _:l rdf:first :B; rdf:rest _:l ."), 2, "cycle"),
        (turtle(&format!(":A rdfs:subClassOf _:n0 . {shared}")), 2, "shared beyond"),
        (turtle("\n:A x:y :B ."), 3, "prefix"),
        (rdf(&format!("<!ENTITY e0 ''>{doubling}"), "&e29;"), 3, "expansion of entities"),
        (rdf("<!ENTITY e '&e;'>", "&e;"), 3, "expansion of entities"),
        (rdf("<!ENTITY e SYSTEM 'other.xml'>", "&e;"), 3, "never read"),
        (rdf("", "<!DOCTYPE r [<!ENTITY e \"a\">]>"), 3, "cannot stand here"),
        (rdf("", "<rdf:Description rdf:about='a'>"), 3, "never closed"),
        ("<Ontology>\n<SubClassOf>".into(), 2, "never closed"),
        ("<Ontology>\n<Class/></Ontology>".into(), 2, "lacks its `IRI`"),
        ("<html>\n</html>".into(), 1, "neither"),
        ("[Term]\nid: A:1\nis_a: A:2 A:3".into(), 3, "one identifier"),
        ("[Term]\nid: A:1\nid: A:2".into(), 3, "already"),
        ("format-version: 1.4\n[Term]\nname: a".into(), 2, "no `id`"),
    ] {
        let error = Reader::default().read_str(&text).expect_err(words);
        assert!(
            error.line() == Some(line) && error.cause().contains(words),
            "{error}\nlacks {words}"
        );
    }
}

#[test]
fn statements_are_not_taken_for_an_ontology() {
    for text in [
        "Ontology(x)",
        "Prefix(a, b)",
        "Ontology: a <=> b",
        "ontology: a\nis_a: b",
        "_: a <-> b",
        "base & p('<b>')",
        "prefix % <http://e.org>",
        "!a\nb",
    ] {
        assert_eq!(Syntax::of(text), None, "{text}");
    }
}
