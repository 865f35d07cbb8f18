//! Print then read is the identity.

use super::*;
use crate::clausify::tests::random::Generator;
use crate::logic::{Count, Formula, Kind, Symbol};

#[rustfmt::skip]
const AWKWARD: [&str; 40] = [
    "a", "X", "_", "x", "n", "x1", "x2", "", " ", "a b", "a  b", " a", "it's", "\"", "\\", "a\\",
    "12", "-1", "1.50", "3D", "$true", "=", "%", "# c", "/*", "a.b", "a:", "p(a)", "Größe", "東京",
    "\u{301}", "forall", "cnf", "include", "not", "c", "p", "A bool", "inputs", "0 1",
];

const BOUND: [&str; 9] = ["X", "Y", "x", "n", "X1", "_", "_a", "é", "forall"];

/// A few symbols of each kind, other ones for each seed.
fn symbols(seed: usize, with_equality: bool) -> Vec<Symbol> {
    use Kind::{DistinctObject, Function, Number, Predicate};
    let shapes = [(Predicate, 0), (Predicate, 0), (Predicate, 0), (Predicate, 1), (Predicate, 3)];
    let shapes = shapes.into_iter().chain([
        (Function, 0),
        (Function, 0),
        (Function, 2),
        (DistinctObject, 0),
    ]);
    let named = shapes.enumerate().map(|(i, (kind, arity))| {
        Symbol::new(AWKWARD[(seed + i * (seed / AWKWARD.len())) % AWKWARD.len()], arity, kind)
    });
    let number = Symbol::new(["0", "-3", "1/3", "2.5"][seed % 4], 0, Number);
    named.chain([number]).chain(with_equality.then(Symbol::equality)).collect()
}

fn printed(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> Document {
    let mut out = Vec::new();
    write(&mut out).unwrap();
    read(str::from_utf8(&out).unwrap())
}

pub(super) fn axioms_again(document: &Document, format: Format) -> Document {
    printed(|out| Printer::new(format).write_axioms(out, document.axioms()))
}

fn assert_round_trips(formula: &Formula, label: &str, formats: &[Format]) {
    assert_eq!(formula.to_string().parse::<Formula>().as_ref().ok(), Some(formula), "{formula}");
    let document = read(&format!("{}: {formula}", Symbol::new(label, 0, Kind::Function)));
    let clauses = all_clauses(&document);
    for &format in formats {
        let count = Count::from(clauses.len() as u64);
        let again = printed(|out| Printer::new(format).write_clauses(out, &count, clauses.clone()));
        assert_eq!(all_clauses(&again), clauses, "clauses of {formula} in {format:?}");
        let again = axioms_again(&document, format);
        assert_eq!(all_clauses(&again), clauses, "{formula} in {format:?}");
        assert!(format == Format::Dimacs || again.axioms()[0].label() == Some(label), "{label}");
    }
}

#[test]
fn first_order_formulas_and_their_clauses_read_back() {
    for seed in 0..1600 {
        let formula =
            Generator::new(seed as u64, symbols(seed, true), &BOUND).formula(1 + seed % 7);
        assert_round_trips(&formula, AWKWARD[seed % AWKWARD.len()], &[Format::Kb, Format::Tptp]);
    }
}

#[test]
fn ground_formulas_read_back_in_every_format() {
    for seed in 0..1600 {
        let formula = Generator::new(seed as u64, symbols(seed, false), &[]).formula(1 + seed % 7);
        assert_round_trips(&formula, "a", &[Format::Kb, Format::Tptp, Format::Dimacs]);
    }
}

#[test]
fn definitions_read_back() {
    let pairs: Vec<String> = (0..30).map(|i| format!("a{i} & b{i}")).collect();
    let formula = pairs.join(" | ").parse().unwrap();
    assert_round_trips(&formula, "a", &[Format::Kb, Format::Tptp, Format::Dimacs]);
}
