//! The variables that all clauses share: in the paper, `X` in two clauses is one variable.

use rustc_hash::{FxHashMap, FxHashSet};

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

    /// Two quantifiers may bind one name. Those are two variables, so the second gets a number.
    fn shared(&mut self, literals: &[Literal], names: &[Box<str>]) -> Vec<Literal> {
        let wanted: Vec<Box<str>> = names.iter().map(|name| as_free_variable(name)).collect();
        let (reserved, mut seen) = (FxHashSet::from_iter(&wanted), FxHashSet::default());
        let (mut vars, mut numbers) = (Vec::new(), FxHashMap::default());
        for name in &wanted {
            let is_anonymous = &**name == "_";
            if !is_anonymous && seen.insert(name) {
                vars.push(self.named(name.clone()));
                continue;
            }
            let (stem, first) = if is_anonymous { ("", self.names.len()) } else { (&**name, 2) };
            let mut spare = numbers
                .entry(stem)
                .or_insert(first..)
                .map(|n| Box::<str>::from(format!("{stem}_{n}")));
            let name =
                spare.find(|name| !reserved.contains(name) && !self.by_name.contains_key(name));
            vars.push(self.named(name.expect("there is no end to them")));
        }
        let renamed =
            |l: &Literal| Literal::new(l.positive, l.atom.rename(|var| vars[var.index()]));
        literals.iter().map(renamed).collect()
    }

    fn named(&mut self, name: Box<str>) -> Var {
        let next = Var(self.names.len() as u32);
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

/// The clauses print without quantifiers, so every name must read back as a free variable.
fn as_free_variable(name: &str) -> Box<str> {
    match name.to_uppercase() {
        _ if syntax::is_variable(name) => name.into(),
        capitals if syntax::is_variable(&capitals) => capitals.into(),
        _ => format!("_{name}").into(),
    }
}
