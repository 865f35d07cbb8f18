mod semantics;
mod syntaxes;

use std::collections::BTreeSet;

use crate::logic::{Axiom, Id, Symbol};
use crate::syntax::{Document, Reader};

fn functional(axioms: &str) -> String {
    format!("Prefix(:=<http://e.org/#>)\nOntology(\n{axioms}\n)")
}

#[track_caller]
fn read(text: &str) -> Document {
    Reader::default().read_str(text).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn ids(text: &str) -> BTreeSet<Id> {
    read(text).axioms().iter().map(Axiom::id).collect()
}

/// Its clauses with local names, and `def` and `sk` for what is introduced.
fn clauses(axioms: &str) -> Vec<String> {
    let document = read(&functional(axioms));
    let symbols = || document.axioms().iter().flat_map(Axiom::symbols);
    let short = |text: String, symbol: &Symbol| match symbol.local_name() {
        Some(local) => text.replace(&symbol.to_string(), local),
        None if symbol.is_introduced() => {
            text.replace(symbol.name(), symbol.name().split('1').next().unwrap())
        }
        None => text,
    };
    let all = document.axioms().iter().flat_map(Axiom::clauses);
    all.map(|clause| symbols().fold(clause.to_string(), short)).collect()
}

#[test]
fn clauses_are_flat_and_horn_where_the_axiom_is() {
    for (axiom, expected) in [
        (
            "EquivalentClasses(:A ObjectIntersectionOf(ObjectSomeValuesFrom(:r :C) :B))",
            "~A(X) | B(X); ~A(X) | r(X,sk(X)); ~A(X) | C(sk(X)); ~B(X) | ~def(X) | A(X); ~r(X,Y) | ~C(Y) | def(X)",
        ),
        (
            "SubClassOf(owl:Thing ObjectSomeValuesFrom(ObjectInverseOf(:r) owl:Thing))",
            "def(X); ~def(X) | r(sk(X),X)",
        ),
        ("SubClassOf(:A ObjectAllValuesFrom(:r :B))", "~A(X) | ~r(X,Y) | B(Y)"),
        ("SubClassOf(:A ObjectUnionOf(:B ObjectComplementOf(:C)))", "~A(X) | ~C(X) | B(X)"),
        ("SubClassOf(:A ObjectMaxCardinality(1 :r))", "~A(X) | ~r(X,Y) | ~r(X,Z) | Y = Z"),
        ("SubClassOf(ObjectHasValue(:r :a) owl:Nothing)", "~r(X,a)"),
        ("SubClassOf(:A owl:Thing) Declaration(Class(:B))", ""),
    ] {
        assert_eq!(clauses(axiom).join("; "), expected);
    }
}

#[test]
fn axioms_share_the_symbols_of_an_expression() {
    let introduced = |axiom| -> BTreeSet<Symbol> {
        let document = read(&functional(axiom));
        document.axioms()[0].symbols().filter(|it| it.is_introduced()).cloned().collect()
    };
    let first = introduced("SubClassOf(:A ObjectSomeValuesFrom(:r ObjectIntersectionOf(:B :C)))");
    assert_eq!(
        first,
        introduced("SubClassOf(:D ObjectMinCardinality(1 :r ObjectIntersectionOf(:C :B)))")
    );
    assert!(first.is_disjoint(&introduced("SubClassOf(:A ObjectSomeValuesFrom(:r :B))")));
}

#[test]
fn a_value_has_one_name_however_it_is_written() {
    let fact = |value: &str| ids(&functional(&format!("DataPropertyAssertion(:d :a {value})")));
    let groups: [&[&str]; 8] = [
        &[
            r#""1"^^xsd:int"#,
            r#""+01"^^xsd:integer"#,
            r#""1.0"^^xsd:decimal"#,
            r#""2/2"^^owl:rational"#,
        ],
        &[r#""1"^^xsd:double"#, r#""10E-1"^^xsd:double"#],
        &[r#""1""#, r#""1"^^xsd:string"#, r#""1@"^^rdf:PlainLiteral"#],
        &[r#""1"@en"#, r#""1"@EN"#, r#""1@en"^^rdf:PlainLiteral"#],
        &[r#""1"^^xsd:boolean"#, r#""true"^^xsd:boolean"#],
        &[r#""true^^xsd:boolean""#],
        &["\"a\nb\""],
        &[r#""a\\nb""#],
    ];
    let names: BTreeSet<_> =
        groups.iter().flat_map(|group| group.iter().map(|it| fact(it))).collect();
    assert_eq!(names.len(), groups.len());
    assert!(groups.iter().all(|group| group.iter().all(|it| fact(it) == fact(group[0]))));
}

#[test]
fn what_has_no_translation_is_marked_and_named() {
    let facets = r#"SubClassOf(:A DataSomeValuesFrom(:d DatatypeRestriction(xsd:integer xsd:minInclusive "1"^^xsd:integer)))"#;
    let document =
        read(&functional(&format!("{facets}\nDataPropertyAssertion(:d :a \"300\"^^xsd:byte)")));
    let marks: BTreeSet<&Symbol> = document.axioms().iter().flat_map(Axiom::symbols).collect();
    assert!(marks.len() == 2 && marks.iter().all(|it| it.is_untranslated() && it.is_introduced()));
    let [first, _, count] = document.warnings() else { panic!("{:?}", document.warnings()) };
    assert!(first.line() == Some(3) && first.cause().contains("facets: SubClassOf("), "{first}");
    assert!(count.cause().starts_with("2 axioms have no translation"));
}

#[test]
fn an_axiom_reads_as_an_ontologist_says_it() {
    for (axiom, expected) in [
        (
            "SubClassOf(:A ObjectSomeValuesFrom(:r ObjectIntersectionOf(:B :C)))",
            "A SubClassOf r some (B and C)",
        ),
        (
            "EquivalentClasses(:A ObjectAllValuesFrom(:r ObjectOneOf(:a :b)))",
            "A EquivalentTo r only {a, b}",
        ),
        (
            "SubClassOf(:A ObjectMaxCardinality(2 :r ObjectComplementOf(:B)))",
            "A SubClassOf r max 2 (not B)",
        ),
        (
            "SubClassOf(ObjectMinCardinality(3 :r :B) ObjectHasValue(:r :a))",
            "r min 3 B SubClassOf r value a",
        ),
        ("DisjointClasses(:A :B)", "A DisjointWith B"),
        ("ObjectPropertyRange(:r :A)", "r Range A"),
        ("ObjectPropertyDomain(:r :A)", "r Domain A"),
        ("InverseObjectProperties(:r :s)", "r InverseOf s"),
        ("TransitiveObjectProperty(:r)", "Transitive: r"),
        ("InverseFunctionalObjectProperty(:r)", "InverseFunctional: r"),
        (
            "SubObjectPropertyOf(ObjectPropertyChain(ObjectInverseOf(:r) :s) :t)",
            "inverse r o s SubPropertyOf t",
        ),
        ("ClassAssertion(ObjectSomeValuesFrom(:r :A) :a)", "a Type r some A"),
        ("DifferentIndividuals(:b :a)", "a DifferentFrom b"),
    ] {
        let document = read(&functional(axiom));
        let shown = document.axioms()[0].in_manchester_syntax(|it| it.local_name().unwrap().into());
        assert_eq!(shown.as_deref(), Some(expected));
    }
    assert_eq!(
        read("man(X) => mortal(X)").axioms()[0].in_manchester_syntax(Symbol::to_string),
        None
    );
}
