//! Clauses that a taxonomy cannot hold. It only marks where they could apply.

use super::{Encoder, Role, Simple, Table};
use crate::error::Result;
use crate::logic::{Atom, Cell, Clause};
use crate::partition::Partition;

impl Encoder<'_> {
    /// Marks where a variable of `clause` could take a value. The `simple` atoms are of its body.
    pub(super) fn take_hard(&mut self, clause: &Clause, simple: &[Simple]) -> Result<()> {
        let is_flat = |atom: &&Atom| {
            !atom.is_interpreted() && atom.cells().len() == 1 + atom.predicate().arity()
        };
        let body = Vec::from_iter(
            clause.literals().iter().filter(|l| !l.positive).map(|l| &l.atom).filter(is_flat),
        );
        let mut classes = Partition::new(clause.var_count());
        for atom in &body {
            atom.vars()
                .zip(atom.vars().skip(1))
                .for_each(|(a, b)| classes.join(a.index(), b.index()));
        }
        // Only a hard clause can make an atom hold that has a constant or more than two arguments.
        let mut is_met = vec![false; clause.var_count()];
        for atom in body.iter().filter(|atom| atom.predicate().arity() > atom.vars().count().min(2))
        {
            atom.vars().for_each(|var| is_met[classes.root(var.index())] = true);
        }
        if let Some((var, roles)) =
            functional(clause, simple).filter(|(var, _)| !is_met[classes.root(*var)])
        {
            self.looks_up |= roles.iter().any(|role| role.1);
            let roles = [self.term(roles[0])?, self.term(roles[1])?];
            self.put(Table::Twice, roles);
            is_met[classes.root(var)] = true;
        }
        // A concept is the narrowest mark, so those go first.
        let mut marks = body;
        marks.sort_by_key(|atom| atom.predicate().arity());
        for (atom, var) in marks.into_iter().filter_map(|atom| Some((atom, atom.vars().next()?))) {
            if !std::mem::replace(&mut is_met[classes.root(var.index())], true) {
                let mut mark = self.lexicon.intern(atom.predicate())?;
                if atom.predicate().arity() == 2 {
                    let role = mark;
                    mark = self.lexicon.apply(&[self.names.some, role, self.names.top])?;
                    self.put(Table::Some, [role, self.names.top, mark]);
                }
                self.put(Table::Hard, [mark]);
            }
        }
        if (0..clause.var_count()).any(|var| !is_met[classes.root(var)]) {
            self.put(Table::Hard, [self.names.top]);
        }
        Ok(())
    }
}

/// A variable of `clause` with two roles in its `body`, if the clause holds where those lead to
/// one and the same individual.
fn functional(clause: &Clause, body: &[Simple]) -> Option<(usize, [Role; 2])> {
    let ways_to = |var: u32| {
        body.iter().filter_map(move |&atom| match atom {
            Simple::Role(role, [a, b]) if b == var => Some((a, Role(role, false))),
            Simple::Role(role, [a, b]) if a == var => Some((b, Role(role, true))),
            _ => None,
        })
    };
    clause.literals().iter().filter(|l| l.positive && l.atom.is_equation()).find_map(|equation| {
        let [_, Cell::Var(a), Cell::Var(b)] = equation.atom.cells() else { return None };
        ways_to(a.0).find_map(|(from, first)| {
            ways_to(b.0)
                .find(|(other, _)| *other == from)
                .map(|(_, second)| (from as usize, [first, second]))
        })
    })
}
