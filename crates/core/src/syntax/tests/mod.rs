mod bounds;
mod damage;
mod dialects;
mod dimacs;
mod encodings;
mod kb;
mod round_trip;
mod table;
mod tptp;

use super::*;
use crate::logic::{Axiom, Clause};

#[track_caller]
fn read(text: &str) -> Document {
    Reader::default().read_str(text).unwrap_or_else(|error| panic!("{error}"))
}

fn all_clauses(document: &Document) -> Vec<Clause> {
    document.axioms().iter().flat_map(Axiom::clauses).cloned().collect()
}

/// The axioms as they are shown, joined by "; ".
fn stated(document: &Document) -> String {
    document.axioms().iter().map(Axiom::to_string).collect::<Vec<_>>().join("; ")
}

/// Each text states these axioms, without a warning.
#[track_caller]
fn assert_reads(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let document = read(text);
        assert_eq!(stated(&document), *expected, "{text}");
        assert!(document.warnings().is_empty(), "{text}: {}", document.warnings()[0]);
    }
}

/// Each text is refused with these words.
#[track_caller]
fn assert_refuses(cases: &[(&str, &str)]) {
    for (text, words) in cases {
        let error =
            Reader::default().read_str(text).map(|d| stated(&d)).expect_err(words).to_string();
        assert!(error.contains(words), "{error}\nlacks: {words}");
    }
}

/// Each text is read, and its first warning has these words.
#[track_caller]
fn assert_warns(cases: &[(&str, &str)]) {
    for (text, words) in cases {
        let warning = read(text).warnings().first().expect(text).to_string();
        assert!(warning.contains(words), "{warning}\nlacks: {words}");
    }
}

#[test]
fn a_diagnostic_marks_the_place() {
    let error = Reader::default()
        .read_bytes("car.kb".as_ref(), "a\n\t牽引 and b\n".as_bytes())
        .unwrap_err();
    let expected = "\
expected a connective or the end of the statement, found `and`
 --> car.kb:2:5
2 |  牽引 and b
  |       ^^^
  = hint: conjunction is `&`";
    assert_eq!(error.to_string(), expected);
    assert_eq!((error.file(), error.line(), error.column()), (Some("car.kb"), Some(2), Some(5)));
}

#[test]
fn a_diagnostic_is_short_and_harmless_whatever_the_line() {
    let text = format!("{}\x1b[2J {}", "é | ".repeat(10_000), "b".repeat(10_000));
    let error = Reader::default().read_str(&text).unwrap_err();
    assert_eq!(error.column(), Some(40_001));
    assert!(error.to_string().len() < 500 && !error.to_string().contains('\x1b'), "{error}");
}

#[test]
fn warnings_are_capped_by_kind() {
    let clashes: String = (0..100).map(|i| format!("p{i} | p{i}(a)\n")).collect();
    let document = read(&(clashes + "q(x)"));
    let causes: Vec<&str> = document.warnings().iter().map(Diagnostic::cause).collect();
    assert_eq!(causes[5..], ["`x` is read as a constant", "95 more about names used in two ways"]);
}

#[test]
fn the_format_is_told_from_the_content() {
    for (text, format) in [
        ("c\nc | d", Format::Kb),
        ("p | cnf", Format::Kb),
        ("p or q", Format::Kb),
        ("include(a)", Format::Kb),
        ("1: a", Format::Kb),
        ("% x\n/* c */ cnf (", Format::Tptp),
        ("include('a').", Format::Tptp),
        ("c cnf(a,axiom,p).\n\n p  cnf 1 1", Format::Dimacs),
        ("1 -2 0", Format::Dimacs),
    ] {
        assert_eq!(detect::format(text, true), format, "{text}");
    }
    assert_refuses(&[("0", "is a term")]);
}

#[test]
fn queries_come_from_any_format_and_make_no_clauses() {
    for (text, expected) in [
        ("a & b\n?[X]: p(X)", ["a & b", "exists X: p(X)"]),
        ("cnf(a,axiom,p(A)). fof(b,conjecture,~q).", ["p(A)", "~q"]),
        ("p cnf 2 2\n1 -2 0 0", ["x1 | ~x2", "$false"]),
    ] {
        let queries = Reader::default().read_queries(None, text.as_bytes()).unwrap();
        assert_eq!(queries.formulas().iter().map(|f| f.to_string()).collect::<Vec<_>>(), expected);
    }
}
