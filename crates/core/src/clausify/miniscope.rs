//! Moving quantifiers inwards, so that Skolem terms depend on fewer variables.
//!
//! `![X]: ?[Y]: (p(X) & q(Y))` then needs a constant rather than a function, which often makes the
//! difference between a finite and an infinite set of primes.

use super::nnf::{Junctor, Nnf};
use crate::logic::{Quantifier, Var};

/// Cells that may be looked at for one formula. Past that, quantifiers stay where they are.
const FUEL: usize = 2_000_000;

pub(super) fn miniscope(formula: Nnf) -> Nnf {
    if formula.has_existential() { Miniscoper { fuel: FUEL }.formula(formula) } else { formula }
}

struct Miniscoper {
    fuel: usize,
}

impl Miniscoper {
    fn formula(&mut self, formula: Nnf) -> Nnf {
        match formula {
            Nnf::Literal(_) => formula,
            Nnf::Junction(junctor, operands) => {
                Nnf::junction(junctor, operands.into_iter().map(|o| self.formula(o)))
            }
            Nnf::Quantified(quantifier, mut vars, body) => {
                let mut body = self.formula(*body);
                while let Some(var) = vars.pop_if(|_| self.fuel > 0) {
                    if self.mentions(&body, var) {
                        body = self.push(quantifier, var, body);
                    }
                }
                Nnf::quantified(quantifier, vars, body)
            }
        }
    }

    /// Binds `var`, which `body` mentions, as far inside as it can.
    fn push(&mut self, quantifier: Quantifier, var: Var, body: Nnf) -> Nnf {
        match body {
            Nnf::Junction(junctor, operands) if self.fuel > 0 => {
                self.push_into(quantifier, var, junctor, operands)
            }
            Nnf::Quantified(inner, vars, body) if inner == quantifier && self.fuel > 0 => {
                Nnf::quantified(quantifier, vars, self.push(quantifier, var, *body))
            }
            body => Nnf::quantified(quantifier, vec![var], body),
        }
    }

    fn push_into(
        &mut self,
        quantifier: Quantifier,
        var: Var,
        junctor: Junctor,
        operands: Vec<Nnf>,
    ) -> Nnf {
        let marked: Vec<(bool, Nnf)> =
            operands.into_iter().map(|o| (self.mentions(&o, var), o)).collect();
        let distributes = (quantifier == Quantifier::ForAll) == (junctor == Junctor::And);
        if distributes || marked.iter().filter(|(mentions, _)| *mentions).count() == 1 {
            let bound = |(mentions, o)| if mentions { self.push(quantifier, var, o) } else { o };
            return Nnf::junction(junctor, marked.into_iter().map(bound));
        }
        let place = marked.iter().position(|(mentions, _)| *mentions).unwrap_or(0);
        let (mut inside, mut outside) = (Vec::new(), Vec::new());
        for (mentions, operand) in marked {
            if mentions { inside.push(operand) } else { outside.push(operand) }
        }
        outside
            .insert(place, Nnf::quantified(quantifier, vec![var], Nnf::junction(junctor, inside)));
        Nnf::junction(junctor, outside)
    }

    fn mentions(&mut self, formula: &Nnf, var: Var) -> bool {
        formula.any_literal(&mut |literal| {
            self.fuel = self.fuel.saturating_sub(literal.atom.cells().len());
            literal.atom.vars().any(|other| other == var)
        })
    }
}
