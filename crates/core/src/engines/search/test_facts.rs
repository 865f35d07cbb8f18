//! The facts of [tests](crate::logic::Test), which search needs spelt out.

use std::collections::BTreeSet;

use crate::engines::search::tuning::test_facts::MOST_PAIRS;
use crate::logic::{Atom, Cell, Clause, Kind, Literal, Symbol, Term, Test, are_tests_guarded};

pub(super) struct TestFacts {
    pub facts: Vec<Clause>,
    /// Whether a model of the clauses and these facts can be made one of all others too.
    pub are_enough: bool,
}

impl TestFacts {
    /// Those about the terms of `clauses` that one of their tests could use.
    pub fn of<'a>(clauses: impl Iterator<Item = &'a Clause> + Clone) -> Self {
        let tests = clauses.clone().flat_map(Clause::tests).map(|test| Clause::new([test.clone()]));
        let tests = BTreeSet::from_iter(tests.map(|test| test.literals()[0].atom.clone()));
        if tests.is_empty() {
            return TestFacts { facts: Vec::new(), are_enough: true };
        }
        let assumed = clauses.clone().filter(|clause| clause.len() == 1).flat_map(Clause::tests);
        let assumed =
            assumed.filter(|test| test.positive && test.atom.test() == Some(Test::Differ));
        // What a question assumes to differ does so both ways.
        let mut facts = BTreeSet::from_iter(assumed.map(|test| {
            let (cells, left) = (test.atom.cells(), Term::first(&test.atom.cells()[1..]).cells());
            Atom::new([&cells[..1], &cells[1 + left.len()..], left].concat())
        }));
        let (mut names, mut are_enough) = (BTreeSet::new(), are_tests_guarded(clauses.clone()));
        for cells in clauses.flat_map(Clause::atoms).map(Atom::cells) {
            let is_own = |&at: &usize| cells[at].symbol().is_some_and(|s| !s.is_introduced());
            for term in (1..cells.len()).filter(is_own).map(|at| Term::first(&cells[at..]).cells())
            {
                are_enough &= term.iter().all(|cell| cell.var().is_none());
                names.extend(is_name(term).then_some(term));
            }
        }
        let mut pairs = 0;
        for (atom, test) in tests.iter().filter_map(|atom| Some((atom, atom.test()?))) {
            let fits = |name: &&[Cell]| {
                test == Test::Differ || name[0].symbol().is_some_and(|s| s.kind() == Kind::Number)
            };
            let sides = Vec::from_iter(atom.arguments().map(|side| match side.cells() {
                [Cell::Var(_)] => Vec::from_iter(names.iter().copied().filter(fits)),
                own => Vec::from_iter(is_name(own).then_some(own)),
            }));
            let count = sides[0].len().saturating_mul(sides[1].len());
            if count > MOST_PAIRS - pairs {
                are_enough = false;
                continue;
            }
            pairs += count;
            for (&a, &b) in sides[0].iter().flat_map(|a| sides[1].iter().map(move |b| (a, b))) {
                let fact = Atom::new([&atom.cells()[..1], a, b].concat());
                facts.extend(fact.outcome().unwrap_or(a != b).then_some(fact));
            }
        }
        let facts = facts.into_iter().map(|fact| Clause::new([Literal::new(true, fact)])).collect();
        TestFacts { facts, are_enough }
    }
}

/// Whether a term is made of the user's symbols alone.
fn is_name(term: &[Cell]) -> bool {
    term.iter().all(|cell| cell.symbol().is_some_and(|symbol: &Symbol| !symbol.is_introduced()))
}
