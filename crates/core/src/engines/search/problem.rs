//! The clauses of a search, interned, without those that cannot matter.

use super::transitivity::linearise;
use crate::engines::calculus::term::{Lit, Sym, Term, Terms};
use crate::logic::{Clause, Symbol};

#[derive(Clone)]
pub(super) struct Input {
    /// Its index among the axioms followed by the goal.
    pub index: usize,
    pub lits: Vec<Lit>,
    pub is_goal: bool,
}

impl Input {
    /// How many positive literals it has.
    pub fn heads(&self) -> usize {
        self.lits.iter().filter(|lit| lit.is_positive()).count()
    }
}

pub(super) struct Problem {
    pub terms: Terms,
    pub inputs: Vec<Input>,
    /// The predicate of answer literals, if instances are sought.
    pub answer: Option<Sym>,
    pub has_equality: bool,
    /// Whether there is no equation, and no variable inside a function term.
    pub is_flat: bool,
    /// The distinct objects and numbers. Without equations it does not matter that they differ.
    pub distinct: Vec<Term>,
    /// False if clauses that may matter were left out, so that a model proves nothing.
    pub is_whole: bool,
}

impl Problem {
    pub fn new(axioms: &[Clause], goal: &[Clause]) -> Self {
        let mut terms = Terms::default();
        let inputs = import(&mut terms, axioms, goal);
        Problem::of(terms, inputs, None)
    }

    pub fn of(mut terms: Terms, mut inputs: Vec<Input>, answer: Option<Sym>) -> Self {
        drop_pure(&terms, &mut inputs, answer);
        let lits = || inputs.iter().flat_map(|input| &input.lits);
        let has_equality = lits().any(|&lit| terms.sides(lit).is_some());
        let mut arguments = lits().flat_map(|lit| terms.arguments(lit.atom()));
        let is_flat = !has_equality && arguments.all(|&a| a.is_variable() || terms.is_ground(a));
        let distinct = if has_equality { terms.distinct_objects() } else { Vec::new() };
        let mut problem =
            Problem { terms, inputs, answer, has_equality, is_flat, distinct, is_whole: true };
        if problem.is_horn() {
            linearise(&mut problem.terms, &mut problem.inputs);
        }
        problem
    }

    /// The problem of some of its inputs.
    pub fn part(&self, inputs: Vec<Input>) -> Self {
        Problem { is_whole: false, ..Problem::of(self.terms.clone(), inputs, self.answer) }
    }

    pub fn clauses(&self) -> impl Iterator<Item = &[Lit]> {
        self.inputs.iter().map(|input| &input.lits[..])
    }

    pub fn lits(&self) -> impl Iterator<Item = Lit> {
        self.clauses().flatten().copied()
    }

    /// Whether there is no equation, and no clause has two positive literals.
    pub fn is_horn(&self) -> bool {
        !self.has_equality && self.inputs.iter().all(|input| input.heads() <= 1)
    }
}

pub(super) fn import(terms: &mut Terms, axioms: &[Clause], goal: &[Clause]) -> Vec<Input> {
    let input = |(index, clause): (usize, &Clause)| {
        // Even a tautology brings its numbers.
        let is_wanted = !clause.is_tautology();
        let lits =
            (is_wanted || clause.symbols().any(Symbol::is_value)).then(|| terms.import(clause));
        let lits = lits.filter(|_| is_wanted)?;
        // Where no goal is given, the denials are the nearest thing to one.
        let denial = goal.is_empty() && !lits.iter().any(|lit| lit.is_positive());
        Some(Input { index, lits, is_goal: index >= axioms.len() || denial })
    };
    axioms.iter().chain(goal).enumerate().filter_map(input).collect()
}

/// Drops the clauses with a predicate that occurs under one sign only, until there are none:
/// making that predicate constant satisfies them and harms no other.
fn drop_pure(terms: &Terms, inputs: &mut Vec<Input>, answer: Option<Sym>) {
    let mut holders = vec![Vec::new(); terms.syms().len()];
    let mut counts = vec![[0_usize; 2]; holders.len()];
    for (place, input) in inputs.iter().enumerate() {
        for (positive, predicate) in input.lits.iter().map(|&lit| terms.key(lit)) {
            holders[predicate.index()].push(place);
            counts[predicate.index()][usize::from(positive)] += 1;
        }
    }
    let (mut kept, mut suspects) = (vec![true; inputs.len()], terms.syms().collect::<Vec<_>>());
    while let Some(sym) = suspects.pop() {
        if sym == Sym::EQUALITY || Some(sym) == answer || !counts[sym.index()].contains(&0) {
            continue;
        }
        for place in std::mem::take(&mut holders[sym.index()]) {
            if std::mem::take(&mut kept[place]) {
                for (positive, predicate) in inputs[place].lits.iter().map(|&lit| terms.key(lit)) {
                    counts[predicate.index()][usize::from(positive)] -= 1;
                    suspects.push(predicate);
                }
            }
        }
    }
    let mut kept = kept.into_iter();
    inputs.retain(|_| kept.next() == Some(true));
}
