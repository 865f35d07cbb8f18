//! The slow, obvious judge: a formula over six atoms is a word with a bit for each assignment.

use std::collections::BTreeSet;

use rand::Rng;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;

use super::formula;
use crate::logic::{Axiom, Clause, Id, Literal, Node};

pub const ATOMS: [&str; 6] = ["a", "b", "c", "d", "p(k)", "p(f(k))"];

pub type Models = u64;

pub fn of_literal(literal: &Literal) -> Models {
    let name = Literal::new(true, literal.atom.clone()).to_string();
    let place = ATOMS.iter().position(|atom| *atom == name).unwrap();
    (0..64).filter(|row| (row >> place & 1 == 1) == literal.positive).map(|row| 1 << row).sum()
}

pub fn of_clause(clause: &Clause) -> Models {
    clause.literals().iter().map(of_literal).fold(0, |a, b| a | b)
}

pub fn of_axioms<'a>(axioms: impl IntoIterator<Item = &'a Axiom>) -> Models {
    axioms.into_iter().flat_map(Axiom::clauses).map(of_clause).fold(!0, |a, b| a & b)
}

pub fn of_text(text: &str) -> Models {
    of_node(&formula(text).root)
}

fn of_node(node: &Node) -> Models {
    match node {
        Node::Constant(value) => {
            if *value {
                !0
            } else {
                0
            }
        }
        Node::Atom(atom) => of_literal(&Literal::new(true, atom.clone())),
        Node::Not(inner) => !of_node(inner),
        Node::And(nodes) => nodes.iter().map(of_node).fold(!0, |a, b| a & b),
        Node::Or(nodes) => nodes.iter().map(of_node).fold(0, |a, b| a | b),
        Node::Implies(a, b) => !of_node(a) | of_node(b),
        Node::Iff(a, b) => !(of_node(a) ^ of_node(b)),
        Node::Quantified(_, _, inner) => of_node(inner),
    }
}

pub fn entails(premise: Models, conclusion: Models) -> bool {
    premise & !conclusion == 0
}

/// Every clause that is true in all `models`, and is not once any literal is left out.
pub fn primes(models: Models) -> Vec<Clause> {
    let mut clauses: Vec<Vec<(Literal, Models)>> = vec![Vec::new()];
    for name in ATOMS {
        let atom = formula(name).atoms().next().unwrap().clone();
        let signed = [true, false]
            .map(|sign| Literal::new(sign, atom.clone()))
            .map(|l| (l.clone(), of_literal(&l)));
        let longer = clauses
            .iter()
            .flat_map(|clause| signed.iter().map(|l| [clause, std::slice::from_ref(l)].concat()));
        clauses.extend(longer.collect::<Vec<_>>());
    }
    let holds = |clause: &[(Literal, Models)], without: usize| {
        entails(
            models,
            clause.iter().enumerate().filter(|(i, _)| *i != without).fold(0, |a, (_, l)| a | l.1),
        )
    };
    clauses
        .retain(|clause| holds(clause, usize::MAX) && !(0..clause.len()).any(|i| holds(clause, i)));
    clauses
        .into_iter()
        .map(|clause| Clause::new(clause.into_iter().map(|(literal, _)| literal)))
        .collect()
}

pub fn prime_ids(models: Models) -> BTreeSet<Id> {
    primes(models).iter().map(Clause::id).collect()
}

pub fn random_formula(rng: &mut SmallRng, depth: u32) -> String {
    if depth == 0 || rng.random_ratio(1, 6) {
        return format!("{}{}", ["", "~"].choose(rng).unwrap(), ATOMS.choose(rng).unwrap());
    }
    let connective = ["|", "|", "|", "=>", "=>", "&", "<=>"].choose(rng).unwrap();
    format!("({} {connective} {})", random_formula(rng, depth - 1), random_formula(rng, depth - 1))
}

/// Up to `most` statements, one a line.
pub fn random_text(rng: &mut SmallRng, most: usize) -> String {
    let statement = |rng: &mut SmallRng| {
        let depth = rng.random_range(1..=2);
        random_formula(rng, depth) + "\n"
    };
    (0..rng.random_range(1..=most)).map(|_| statement(rng)).collect()
}
