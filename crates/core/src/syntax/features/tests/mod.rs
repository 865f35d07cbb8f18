mod errors;
pub(crate) mod random;

use rand::SeedableRng;
use rand::rngs::SmallRng;

use crate::logic::{Axiom, Clause, Symbol};
use crate::syntax::{Document, Format, ModelFormat, Printer, Reader};
use random::RandomModel;

const UVL: &str = include_str!("samples/lamp.uvl");
const XML: &str = include_str!("samples/lamp.xml");

#[track_caller]
fn read(text: &str) -> Document {
    let read = Reader::default().read_bytes("model".as_ref(), text.as_bytes());
    read.unwrap_or_else(|error| panic!("{error}"))
}

fn said(axiom: &Axiom) -> String {
    axiom.in_modelling_terms().map_or_else(|| axiom.to_string(), String::from)
}

/// A root `R` with the features `a0`, `b0`, `a1` and so on in one group.
fn flat(group: &str, pairs: usize, constraint: &str) -> String {
    let members = String::from_iter((0..pairs).map(|n| format!("   a{n}\n   b{n}\n")));
    format!("features\n R\n  {group}\n{members}constraints\n {constraint}\n")
}

fn joined(count: usize, connective: &str, term: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(term)).join(connective)
}

#[test]
fn each_edge_group_and_constraint_is_an_axiom_with_its_line() {
    let expected = [
        ("Lamp is the root", [5, 5]),
        ("Bulb is mandatory under Lamp", [7, 7]),
        ("LED is a choice under Bulb", [9, 9]),
        ("Halogen 12.5 V is a choice under Bulb", [10, 10]),
        ("Bulb takes exactly one of LED, Halogen 12.5 V", [8, 7]),
        ("Dimmer is optional under Lamp", [13, 12]),
        ("Type is optional under Lamp", [14, 13]),
        ("Desk is a choice under Type", [16, 14]),
        ("Wall is a choice under Type", [17, 15]),
        ("Type takes at least one of Desk, Wall", [15, 13]),
        ("Dimmer => ~LED | Type", [13, 20]),
        ("Desk & Wall <=> Dimmer", [19, 21]),
    ];
    for (format, text) in [UVL, XML].into_iter().enumerate() {
        let document = read(text);
        let found =
            Vec::from_iter(document.axioms().iter().map(|it| (said(it), it.source().unwrap().1)));
        assert_eq!(found, expected.map(|(text, lines)| (text.to_owned(), lines[format])));
        assert!(document.warnings().is_empty() && document.notes().is_empty());
    }
}

#[test]
fn the_clauses_allow_just_the_configurations_and_read_back() {
    let (mut rng, mut rewritten) = (SmallRng::seed_from_u64(1), 0);
    for round in 0..400 {
        let for_xml = round % 2 == 1;
        let model = RandomModel::new(&mut rng, if round % 3 == 0 { 6 } else { 2 }, for_xml);
        let text = if for_xml { model.xml() } else { model.uvl() };
        let axioms = read(&text).into_axioms();
        assert_eq!(model.allowed_by(axioms.iter()), model.configurations(), "{text}");

        let gist = |it: &Axiom| (it.clauses().to_vec(), it.in_modelling_terms().map(String::from));
        let (format, mut printed) = ([Format::Kb, Format::Tptp][round / 6 % 2], Vec::new());
        Printer::new(format).write_axioms(&mut printed, &axioms).unwrap();
        let again = read(str::from_utf8(&printed).unwrap()).into_axioms();
        assert!(axioms.iter().map(gist).eq(again.iter().map(gist)), "{text}");
        let constraints = Vec::from_iter(axioms.iter().filter(|it| !it.is_of_feature_tree()));
        assert_eq!(constraints.len(), model.rules.len(), "{text}");
        rewritten += constraints.iter().filter(|it| it.label().is_some()).count();
    }
    assert!(rewritten > 10, "{rewritten}");
}

#[test]
fn what_has_few_clauses_gets_no_more_however_it_is_written() {
    // One of 30, spelt out case by case, would distribute to 30^30 clauses.
    let case = |one| joined(30, " & ", |n| format!("{}a{n}", if n == one { "" } else { "!" }));
    let chain = joined(40, " <=> ", |n| format!("a{}", n % 20));
    let pairs = joined(14, " | ", |n| format!("a{n} & b{n}"));
    for (constraint, clauses) in
        [(joined(30, " | ", case), 1 + 30 * 29 / 2), (chain, 0), (pairs, 1 << 14)]
    {
        let axiom = read(&flat("optional", 30, &constraint)).into_axioms().pop().unwrap();
        assert_eq!(axiom.clauses().len(), clauses);
        assert!(!axiom.symbols().any(Symbol::is_introduced));
        assert!(said(&axiom).starts_with("the constraint "));
    }
}

#[test]
fn a_large_group_has_just_its_primes() {
    for (group, clauses, words) in [
        ("alternative", 1 + 200 * 199 / 2, "exactly one"),
        ("[2..*]", 200, "at least 2"),
        ("[0..199]", 1, "at most 199"),
        ("[200]", 200, "exactly 200"),
        ("[201..300]", 1, "from 201 to 300"),
    ] {
        let axiom = read(&flat(group, 100, "")).into_axioms().pop().unwrap();
        assert_eq!(axiom.clauses().len(), clauses);
        assert_eq!(said(&axiom), format!("R takes {words} of a0, b0, a1, b1, a2, b2 and 194 more"));
    }
}

#[test]
fn a_repeated_constraint_is_noted() {
    let document = read(&flat("optional", 1, "a0 => b0\n b0 | !a0\n b0 => R"));
    let note = "2 constraints are redundant, and are left out: line 8 repeats line 7, line 9 repeats line 5";
    assert_eq!(document.notes()[0].cause(), note);
}

#[test]
fn other_labels_are_no_part_of_a_tree() {
    let text =
        "'a is optional under b': b => a\n'a is the root': b\n'x takes at most 2 of y': a | b";
    assert!(read(text).axioms().iter().all(|axiom| axiom.in_modelling_terms().is_none()));
}

#[test]
fn the_format_is_told_from_the_content() {
    for (text, format) in [
        ("// x\n/* y */\nfeatures\n\t\"A\"", Some(ModelFormat::Uvl)),
        ("namespace A\nfeatures", Some(ModelFormat::Uvl)),
        ("imports\n  a.B", Some(ModelFormat::Uvl)),
        ("<!-- x --><featureModel/>", Some(ModelFormat::FeatureIde)),
        ("features\nbugs", None),
        ("features\n  => bugs", None),
        ("namespace is optional under A", None),
        ("include('a').", None),
        ("<project/>", None),
    ] {
        assert_eq!(ModelFormat::of(text, None), format, "{text}");
    }
    let by_name = |text| ModelFormat::of(text, Some("a.UVL".as_ref()));
    assert_eq!([by_name("Features\n A"), by_name("p cnf 0 0")], [Some(ModelFormat::Uvl), None]);
}

#[test]
fn a_model_can_be_asked_line_by_line() {
    let queries = Reader::default().read_queries(None, UVL.as_bytes()).unwrap();
    let stated = read(UVL).into_axioms();
    assert_eq!(queries.formulas(), Vec::from_iter(stated.iter().map(Axiom::formula)));
}

#[test]
fn a_tree_may_be_as_deep_as_it_likes() {
    let open = joined(30_000, "", |n| format!("<and name='f{n}'>"));
    let xml =
        format!("<featureModel><struct>{open}{}</struct></featureModel>", "</and>".repeat(30_000));
    let level = |n| format!("{0} f{n}\n{0}  optional\n", "  ".repeat(n));
    let uvl = format!("features\n{}{} last", joined(1_000, "", level), "  ".repeat(1_000));
    let clauses =
        |text: &str| read(text).axioms().iter().flat_map(Axiom::clauses).map(Clause::len).count();
    assert_eq!([clauses(&xml), clauses(&uvl)], [30_000, 1_001]);
}

#[test]
fn a_constraint_may_be_as_deep_as_the_limit() {
    let chain = joined(2_000, " <=> ", |n| format!("a{}", n % 3));
    let axiom = read(&flat("optional", 3, &chain)).into_axioms().pop().unwrap();
    assert_eq!(axiom.to_string(), "(a0 | ~a1) & (~a0 | a1)");
}
