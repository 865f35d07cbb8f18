//! The variables that all clauses share: in the paper, `X` in two clauses is one variable.

use rustc_hash::FxHashMap;

use crate::clausify;
use crate::logic::{Axiom, Cell, Literal, Var};
use crate::syntax;

#[derive(Clone, Debug, Default)]
pub(super) struct Variables {
    names: Vec<Box<str>>,
    by_name: FxHashMap<Box<str>, Var>,
}

impl Variables {
    /// An axiom that is one clause keeps the user's names. The clauses of any other have the names
    /// that they print with.
    pub fn clauses_of(&mut self, axiom: &Axiom) -> Vec<Vec<Literal>> {
        let formula = axiom.formula();
        if let Some(literals) = clausify::disjuncts(&formula.root) {
            return vec![self.shared(&literals, &formula.var_names)];
        }
        let clauses = axiom.clauses().iter();
        clauses.map(|c| self.shared(c.literals(), &syntax::default_names(c.var_count()))).collect()
    }

    fn shared(&mut self, literals: &[Literal], names: &[Box<str>]) -> Vec<Literal> {
        let vars: Vec<Var> = names.iter().map(|name| self.named(name)).collect();
        let renamed =
            |l: &Literal| Literal::new(l.positive, l.atom.rename(|var| vars[var.index()]));
        literals.iter().map(renamed).collect()
    }

    /// The clauses print without quantifiers, so every name must read back as a free variable.
    fn named(&mut self, name: &str) -> Var {
        let next = Var(self.names.len() as u32);
        let name: Box<str> = match name.to_uppercase() {
            _ if name == "_" => format!("_{}", next.0).into(),
            _ if syntax::is_variable(name) => name.into(),
            capitals if syntax::is_variable(&capitals) => capitals.into(),
            _ => format!("_{name}").into(),
        };
        *self.by_name.entry(name.clone()).or_insert_with(|| {
            self.names.push(name);
            next
        })
    }

    pub fn clause_text(&self, literals: &[Literal]) -> String {
        syntax::disjunction_text(literals, &self.names)
    }

    pub fn term_text(&self, cells: &[Cell]) -> String {
        syntax::term_text(cells, &self.names)
    }
}
