//! Ground atoms as numbered variables.

use rustc_hash::FxHashMap;

use super::Lit;
use crate::logic::{Atom, Clause, Literal};

/// Numbers atoms in the order in which they are met.
#[derive(Clone, Debug, Default)]
pub(crate) struct Numbering {
    atoms: Vec<Atom>,
    numbers: FxHashMap<Atom, usize>,
}

impl Numbering {
    pub fn lit(&mut self, literal: &Literal) -> Lit {
        let var = self.numbers.get(&literal.atom).copied().unwrap_or_else(|| {
            self.numbers.insert(literal.atom.clone(), self.atoms.len());
            self.atoms.push(literal.atom.clone());
            self.atoms.len() - 1
        });
        Lit::new(var, literal.positive)
    }

    pub fn lits(&mut self, clause: &Clause) -> Vec<Lit> {
        clause.literals().iter().map(|literal| self.lit(literal)).collect()
    }

    pub fn atoms(&self) -> &[Atom] {
        &self.atoms
    }

    pub fn literal(&self, lit: Lit) -> Literal {
        Literal::new(lit.is_positive(), self.atoms[lit.var()].clone())
    }

    pub fn clause(&self, lits: &[Lit]) -> Clause {
        Clause::new(lits.iter().map(|&lit| self.literal(lit)))
    }
}
