//! The instances of an atom that follow, by answer literals (Green).
//!
//! The goal ¬A ∨ answer(A's arguments) is saturated with the axioms. Answer literals are least in
//! the ordering, so a saturated set holds all that follows about them in clauses that have no other
//! literal. Such a clause gives a definite answer when all of its literals unify.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::portfolio::Portfolio;
use super::problem::{Input, Problem, import};
use super::prover::Prover;
use super::saturators;
use super::test_facts::TestFacts;
use crate::engines::calculus::Outcome;
use crate::engines::calculus::residue::Residue;
use crate::engines::calculus::subsume::Inclusion;
use crate::engines::calculus::term::{Lit, Sym, Term, Terms};
use crate::engines::calculus::unify::Side::Left;
use crate::limits::within;
use crate::limits::{Allowance, StopReason, Task};
use crate::logic::{Atom, Clause, Literal};

/// The most general instances of `atom` that follow from `axioms`, which have a model, and the
/// limit that was reached if they are not known to be all.
pub(crate) fn instances(
    axioms: &[Clause],
    atom: &Atom,
    allowance: &Allowance,
) -> (Vec<Atom>, Option<StopReason>) {
    let mut terms = Terms::default();
    let TestFacts { facts, are_enough } = TestFacts::of(axioms.iter());
    let all: Cow<_> =
        if facts.is_empty() { axioms.into() } else { [axioms, &facts].concat().into() };
    let mut inputs = import(&mut terms, &all, &[unit(false, atom.clone())]);
    let answer = terms.copy_of(atom.predicate());
    let goal = &mut inputs.last_mut().expect("the goal is no tautology").lits;
    goal.push(Lit::new(true, terms.with_head(goal[0].atom(), answer)));
    let has_equality = atom.is_equation() || axioms.iter().any(Clause::has_equality);
    if has_equality {
        axiomatise_equality(&mut terms, &mut inputs, answer);
    }

    // In Horn clauses that have a model, no fact follows from a denial.
    if inputs.iter().all(|input| input.heads() <= 1) {
        inputs.retain(|input| input.heads() == 1);
    }
    // That distinct objects differ is such a denial, and is not among the axioms here.
    let incomplete = has_equality
        && terms.distinct_objects().len() > 1
        && inputs.iter().any(|input| input.heads() != 1);
    let problem = Problem::of(terms, inputs, Some(answer));

    let mut portfolio = Portfolio::new(saturators(&problem));
    let stopped_by = match portfolio.run(&mut allowance.budget(Task::Search, axioms.len())) {
        Outcome::Refuted(_) => return (vec![atom.clone()], None),
        Outcome::Satisfiable => (incomplete || !are_enough).then_some(StopReason::Equality),
        Outcome::Stopped(reason) => Some(reason),
    };
    let answers = portfolio.answers();
    let too_large = answers.contains(&None).then_some(StopReason::Memory);
    (most_general(answers.into_iter().flatten().collect()), stopped_by.or(too_large))
}

fn unit(positive: bool, atom: Atom) -> Clause {
    Clause::new([Literal::new(positive, atom)])
}

/// Makes `=` an ordinary predicate with the axioms of a congruence. Superposition would give one
/// answer for each class of equal terms, where all members are wanted.
fn axiomatise_equality(terms: &mut Terms, inputs: &mut Vec<Input>, answer: Sym) {
    let syms: Vec<Sym> =
        terms.syms().filter(|&sym| sym != Sym::EQUALITY && sym != answer).collect();
    let equal = terms.copy(Sym::EQUALITY);
    for lit in inputs.iter_mut().flat_map(|input| &mut input.lits) {
        if terms.sides(*lit).is_some() {
            *lit = lit.with_atom(terms.with_head(lit.atom(), equal));
        }
    }
    let mut state = |terms: &mut Terms, equations: &[(bool, [Term; 2])], others: &[Lit]| {
        let equations =
            equations.iter().map(|(sign, sides)| Lit::new(*sign, terms.apply(equal, sides)));
        let lits = equations.chain(others.iter().copied()).collect();
        inputs.push(Input { index: inputs.len(), lits, is_goal: false });
    };
    let [x, y, z] = [0, 1, 2].map(Term::variable);
    state(terms, &[(true, [x, x])], &[]);
    state(terms, &[(false, [x, y]), (true, [y, x])], &[]);
    state(terms, &[(false, [x, y]), (false, [y, z]), (true, [x, z])], &[]);
    for sym in syms {
        let arity = terms.symbol(sym).arity();
        for place in 0..arity {
            let [before, after] = [x, y].map(|changed| {
                let argument = |i| if i == place { changed } else { Term::variable(i + 2) };
                terms.apply(sym, &(0..arity).map(argument).collect::<Vec<_>>())
            });
            match terms.symbol(sym).is_predicate() {
                true => state(
                    terms,
                    &[(false, [x, y])],
                    &[Lit::new(false, before), Lit::new(true, after)],
                ),
                false => state(terms, &[(false, [x, y]), (true, [before, after])], &[]),
            }
        }
    }
}

impl Prover<'_> {
    /// The answers that the active clauses give. They export with the predicate that was asked for.
    pub fn definite_answers(&mut self) -> Vec<Option<Atom>> {
        let Prover { active, terms, unifier, problem, weight_limit, .. } = self;
        let mut answers = Vec::new();
        for clause in active.clauses.ids().map(|id| active.clauses.clause(id)) {
            let first = (clause[0].atom(), Left);
            let mut atoms = clause.iter().map(|lit| lit.atom());
            if atoms.all(|a| {
                Some(terms.head(a)) == problem.answer && unifier.unify(terms, first, (a, Left))
            }) {
                unifier.begin_clause();
                let answer = unifier.instance(terms, first);
                let fits = u64::from(terms.weight(answer)) <= *weight_limit;
                answers.push(fits.then(|| terms.export_atom(answer)));
            }
            unifier.undo(0);
        }
        answers
    }
}

/// `atoms` without repeats, and without those that are instances of others.
fn most_general(mut atoms: Vec<Atom>) -> Vec<Atom> {
    let mut seen = FxHashSet::default();
    atoms.retain(|atom| seen.insert(atom.clone()));
    let (mut terms, mut general) = (Terms::default(), Residue::new(Inclusion::Set));
    let predicate = atoms.first().map(|atom| terms.copy_of(atom.predicate()));
    let mut import = |atom: &Atom| {
        // Under a copy of the predicate, a = b does not subsume b = a.
        let atom = terms.import(&unit(true, atom.clone()))[0].atom();
        predicate.map(|predicate| [Lit::new(true, terms.with_head(atom, predicate))])
    };
    let units: Vec<[Lit; 1]> = atoms.iter().filter_map(&mut import).collect();
    let ids: Vec<_> = units.iter().map(|unit| general.insert(&terms, unit)).collect();
    for (unit, &id) in units.iter().zip(&ids).filter(|(unit, _)| !terms.is_ground(unit[0].atom())) {
        let subsumed = within(u64::MAX, |budget| general.subsumed(&terms, unit, Some(id), budget));
        subsumed.into_iter().flatten().for_each(|id| general.remove(id));
    }
    atoms.into_iter().zip(ids).filter(|(_, id)| general.holds(*id)).map(|(atom, _)| atom).collect()
}
