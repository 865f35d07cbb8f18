//! The tests of rule bodies: `\=`, and the comparisons of numbers.
//!
//! A test is a predicate whose facts go without saying: `1 < 2`, and `a \= b` for any two names. An
//! axiom has it only as a condition, so those facts are all that it ever needs.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atom, Cell, Clause, Kind, Literal, Symbol, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Test {
    Differ,
    Less,
    AtMost,
}

impl Test {
    /// The test that is written so, and whether that has its sides the other way round.
    pub fn spelt(sign: &str) -> Option<(Test, bool)> {
        Some(match sign {
            "\\=" | "\\==" => (Test::Differ, false),
            "<" | ">" => (Test::Less, sign == ">"),
            "=<" | "<=" | "≤" => (Test::AtMost, false),
            ">=" | "≥" => (Test::AtMost, true),
            _ => return None,
        })
    }

    /// The name of its predicate.
    pub fn sign(self) -> &'static str {
        ["\\=", "<", "=<"][self as usize]
    }

    /// How it is written with its sides the other way round.
    pub fn mirrored_sign(self) -> &'static str {
        ["\\=", ">", ">="][self as usize]
    }

    /// Whether it holds of two constants of the user's.
    pub fn holds(self, a: &Symbol, b: &Symbol) -> bool {
        let order = || compare(a, b);
        match self {
            Test::Differ => a != b,
            Test::Less => order().is_some_and(Ordering::is_lt),
            Test::AtMost => order().is_some_and(Ordering::is_le),
        }
    }
}

/// The order of two numbers.
fn compare(a: &Symbol, b: &Symbol) -> Option<Ordering> {
    if a.kind() != Kind::Number || b.kind() != Kind::Number {
        return None;
    } else if let (Ok(a), Ok(b)) = (a.name().parse::<f64>(), b.name().parse::<f64>())
        && a != b
    {
        // Rounding keeps the order, though it may make two numbers one.
        return a.partial_cmp(&b);
    }
    let ([a, below_a], [b, below_b]) = (fraction(a.name())?, fraction(b.name())?);
    Some((a * below_b).cmp(&(b * below_a)))
}

/// The numerator and denominator of a number in its normal spelling.
fn fraction(number: &str) -> Option<[BigInt; 2]> {
    if let Some((above, below)) = number.split_once('/') {
        return Some([above.parse().ok()?, below.parse().ok()?]);
    }
    let (whole, decimals) = number.split_once('.').unwrap_or((number, ""));
    Some([[whole, decimals].concat().parse().ok()?, BigInt::from(10).pow(decimals.len() as u32)])
}

impl Atom {
    pub(crate) fn test(&self) -> Option<Test> {
        let predicate = self.predicate();
        (predicate.kind() == Kind::Test)
            .then(|| Test::spelt(predicate.name()))?
            .map(|(test, _)| test)
    }

    /// Whether it is a test that holds, if that does not depend on a variable.
    pub(crate) fn outcome(&self) -> Option<bool> {
        match (self.test()?, &self.cells()[1..]) {
            (test, [Cell::Symbol(a), Cell::Symbol(b)]) => Some(test.holds(a, b)),
            (Test::Differ | Test::Less, [a, b]) if a == b => Some(false),
            _ => None,
        }
    }
}

impl Clause {
    pub(crate) fn tests(&self) -> impl Iterator<Item = &Literal> {
        self.literals().iter().filter(|literal| literal.predicate().kind() == Kind::Test)
    }

    pub(crate) fn has_tests(&self) -> bool {
        self.tests().next().is_some()
    }

    /// The atoms of its body that give values to variables.
    pub(crate) fn premises(&self) -> impl Iterator<Item = &Atom> {
        let is_premise = |literal: &&Literal| !literal.positive && !literal.atom.is_interpreted();
        self.literals().iter().filter(is_premise).map(|literal| &literal.atom)
    }

    /// An instance whose tests hold, without them, if one is easily found. Its values are the likeliest
    /// to tell it from a similar rule: the tests' own bounds, and numbers beside those.
    pub(crate) fn tested_instance(&self) -> Option<Clause> {
        let tests = Vec::from_iter(self.tests().map(|literal| &literal.atom));
        let bounds = tests.iter().flat_map(|test| test.symbols()).map(Symbol::name);
        let wholes = bounds.filter_map(|name| name.parse::<f64>().ok()).map(|n| n as i32);
        let beside = wholes.chain([0, 2]).flat_map(|n| [0, 1, -1].map(|by| i64::from(n) + by));
        let exact =
            tests.iter().flat_map(|test| test.symbols()).filter(|s| s.kind() == Kind::Number);
        let numbers = beside.map(|n| Symbol::new(&n.to_string(), 0, Kind::Number));
        let numbers = Vec::from_iter(exact.cloned().chain(numbers));
        let mut values = FxHashMap::<Var, Symbol>::default();
        let put = |values: &FxHashMap<Var, Symbol>, atom: &Atom| {
            let value = |cell: &Cell| values.get(&cell.var()?).cloned().map(Cell::Symbol);
            Atom::new(Vec::from_iter(atom.cells().iter().map(|c| value(c).unwrap_or(c.clone()))))
        };
        for var in BTreeSet::from_iter(tests.iter().flat_map(|test| test.vars())) {
            let name = Symbol::new(&format!("name {}", var.0), 0, Kind::Function);
            let is_number = |test: &&Atom| {
                test.test() != Some(Test::Differ) && test.vars().any(|own| own == var)
            };
            let names = [name].into_iter().filter(|_| !tests.iter().any(is_number));
            names.chain(numbers.iter().cloned()).find(|value| {
                values.insert(var, value.clone());
                tests.iter().all(|test| put(&values, test).outcome() != Some(false))
            })?;
        }
        let is_met = |test: &Literal| put(&values, &test.atom).outcome() == Some(!test.positive);
        let rest = self.literals().iter().filter(|literal| literal.atom.test().is_none());
        let rest = rest.map(|literal| Literal::new(literal.positive, put(&values, &literal.atom)));
        self.tests().all(is_met).then(|| Clause::new(rest))
    }
}

/// Whether the tests of `clauses` are conditions that only ever meet terms of the clauses' own symbols.
/// If not, facts about names that nobody has mentioned may matter, and there is no end to those.
pub(crate) fn are_tests_guarded<'a>(clauses: impl Iterator<Item = &'a Clause> + Clone) -> bool {
    if !clauses.clone().any(Clause::has_tests) {
        return true;
    }
    let rules = Vec::from_iter(clauses.filter(|clause| clause.fact().is_none()));
    let equates =
        rules.iter().flat_map(|r| r.literals()).any(|l| l.positive && l.atom.is_equation());
    // The columns in which any term at all may come to stand.
    let mut wild = FxHashSet::<(&Symbol, usize)>::default();
    loop {
        let known = wild.len();
        for rule in &rules {
            let columns =
                |atom: &'a Atom| (0..).zip(atom.arguments()).map(move |(i, t)| (atom, i, t));
            let tame = rule.premises().flat_map(columns);
            let tame = tame.filter(|(atom, place, _)| !wild.contains(&(atom.predicate(), *place)));
            let bound = FxHashSet::from_iter(
                tame.flat_map(|(.., term)| term.cells()).filter_map(Cell::var),
            );
            let is_wild =
                |cells: &[Cell]| cells.iter().filter_map(Cell::var).any(|v| !bound.contains(&v));
            if rule.tests().any(|test| test.positive || is_wild(test.atom.cells())) {
                return false;
            }
            let heads = rule.literals().iter().filter(|l| l.positive).map(|l| &l.atom);
            let heads = heads.flat_map(columns).filter(|(.., term)| is_wild(term.cells()));
            wild.extend(heads.map(|(atom, place, _)| (atom.predicate(), place)));
        }
        if wild.len() == known || equates {
            return wild.is_empty() || !equates;
        }
    }
}
