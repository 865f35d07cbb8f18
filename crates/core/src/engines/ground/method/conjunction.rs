//! Building a BDD from the bottom, by conjoining neighbouring clauses as a balanced tree.

use crate::engines::ground::cnf::Cnf;
use crate::engines::ground::manager::{Bdd, Manager, Outcome};
use crate::engines::sat::Lit;

pub(in crate::engines::ground) struct Conjunction {
    /// What this pass over the tree has yet to pair, the next last.
    waiting: Vec<Bdd>,
    paired: Vec<Bdd>,
}

impl Conjunction {
    pub fn new(manager: &mut Manager<'_>, cnf: &Cnf) -> Outcome<Self> {
        let mut clauses: Vec<&[Lit]> = cnf.clauses().collect();
        clauses.sort_unstable();
        let waiting = clauses.into_iter().map(|clause| manager.bdd_of_clause(clause));
        Ok(Conjunction { waiting: waiting.collect::<Outcome<_>>()?, paired: Vec::new() })
    }

    pub fn run(&mut self, manager: &mut Manager<'_>) -> Outcome<Bdd> {
        loop {
            while let [.., f, g] = self.waiting[..] {
                self.paired.push(manager.and(f, g)?);
                self.waiting.truncate(self.waiting.len() - 2);
                manager.tidy(self.waiting.iter_mut().chain(&mut self.paired).map(|bdd| &mut bdd.0));
            }
            if self.paired.is_empty() {
                return Ok(self.waiting.first().copied().unwrap_or(Bdd::TRUE));
            }
            self.waiting.extend(self.paired.drain(..).rev());
        }
    }
}
