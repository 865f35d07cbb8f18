//! Removing quantifiers.
//!
//! A universal variable gets a number of its own. An existential one becomes a new function of
//! the universal variables on which its subformula depends, so Skolem terms never nest.

use rustc_hash::{FxHashMap, FxHashSet};

use super::growth::{Growth, TooLarge};
use super::introduced::Introducer;
use super::nnf::Nnf;
use crate::logic::{Atom, Cell, Literal, Quantifier, Var};

/// `formula` without quantifiers. `free` are its free variables.
pub(super) fn skolemise(
    formula: Nnf,
    free: &[Var],
    introducer: &mut Introducer,
    growth: &mut Growth,
) -> Result<Nnf, TooLarge> {
    let mut skolemiser =
        Skolemiser { introducer, growth, terms: FxHashMap::default(), universals: 0 };
    skolemiser.bind_universals(free);
    skolemiser.formula(formula)
}

struct Skolemiser<'a, 'b> {
    introducer: &'a mut Introducer<'b>,
    growth: &'a mut Growth,
    /// What stands for each variable that is bound around the current subformula.
    terms: FxHashMap<Var, Vec<Cell>>,
    universals: u32,
}

impl Skolemiser<'_, '_> {
    fn formula(&mut self, formula: Nnf) -> Result<Nnf, TooLarge> {
        match formula {
            Nnf::Literal(literal) => self.literal(literal).map(Nnf::Literal),
            Nnf::Junction(junctor, operands) => {
                let operands = operands.into_iter().map(|operand| self.formula(operand));
                Ok(Nnf::Junction(junctor, operands.collect::<Result<_, _>>()?))
            }
            Nnf::Quantified(quantifier, vars, body) => {
                match quantifier {
                    Quantifier::ForAll => self.bind_universals(&vars),
                    Quantifier::Exists => self.bind_existentials(&vars, &body)?,
                }
                let matrix = self.formula(*body);
                vars.iter().for_each(|var| drop(self.terms.remove(var)));
                matrix
            }
        }
    }

    fn bind_universals(&mut self, vars: &[Var]) {
        for &var in vars {
            self.terms.insert(var, vec![Cell::Var(Var(self.universals))]);
            self.universals += 1;
        }
    }

    fn bind_existentials(&mut self, vars: &[Var], body: &Nnf) -> Result<(), TooLarge> {
        let arguments = self.dependencies(body)?;
        for &var in vars {
            self.growth.spend(arguments.len())?;
            self.terms.insert(var, self.introducer.skolem_term(&arguments));
        }
        Ok(())
    }

    /// The universal variables in the terms of the free variables of `body`, as they first occur.
    fn dependencies(&mut self, body: &Nnf) -> Result<Vec<Var>, TooLarge> {
        let (mut seen, mut universals, mut literals) = (FxHashSet::default(), Vec::new(), 0);
        body.any_literal(&mut |literal| {
            let terms = literal
                .atom
                .vars()
                .filter(|&var| seen.insert(var))
                .filter_map(|var| self.terms.get(&var));
            universals.extend(terms.flatten().filter_map(Cell::var));
            literals += 1;
            false
        });
        self.growth.spend(literals + universals.len())?;
        seen.clear();
        universals.retain(|&var| seen.insert(var));
        Ok(universals)
    }

    fn literal(&mut self, literal: Literal) -> Result<Literal, TooLarge> {
        if literal.atom.is_ground() {
            return Ok(literal);
        }
        let mut cells = Vec::with_capacity(literal.atom.cells().len());
        for cell in literal.atom.cells() {
            let term = cell.var().map_or(std::slice::from_ref(cell), |var| &self.terms[&var]);
            self.growth.spend(term.len())?;
            cells.extend_from_slice(term);
        }
        Ok(Literal::new(literal.positive, Atom::new(cells)))
    }
}
