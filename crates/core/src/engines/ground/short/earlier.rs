//! What the results from before a change save.
//!
//! After an addition their clauses still follow. After any change, those of their models that
//! satisfy the clauses still refute. Models are checked against all the clauses, 64 at a time,
//! and so are never taken on trust.

use crate::engines::ground::manager::{Manager, Outcome};
use crate::engines::ground::node::{Level, Set};
use crate::engines::ground::tuning::short_earlier::MOST_CONSULTED;
use crate::engines::ground::{Cnf, GroundPi};
use crate::engines::sat::{Lit, Models};
use crate::logic::Clause;

/// What is known of the clauses as they were before a change.
#[derive(Clone, Copy, Default)]
pub(crate) struct Earlier<'a> {
    /// The short primes, or the whole π, of the parts that the clauses come from.
    pub results: &'a [&'a GroundPi],
    /// The clauses that none of those parts had.
    pub added: &'a [Clause],
    /// Whether those parts had clauses that are not among the present ones.
    pub lost_some: bool,
}

/// [`Earlier`], seen from the present levels.
pub(super) struct Legacy<'a> {
    /// The results whose clauses still follow.
    proven: Vec<Source<'a>>,
    /// The result with the most models, if any has some.
    sampled: Option<Source<'a>>,
    added: Cnf,
}

struct Source<'a> {
    pi: &'a GroundPi,
    /// For each present level, its level there.
    levels: Vec<Option<usize>>,
}

impl<'a> Legacy<'a> {
    /// Only the atoms of `present` matter.
    pub fn new(earlier: Earlier<'a>, present: &GroundPi) -> Self {
        let source = |&pi: &&'a GroundPi| {
            let levels = present.atoms.iter().map(|atom| Some(pi.levels().get(atom)?.index()));
            Source { pi, levels: levels.collect() }
        };
        let mut proven: Vec<_> = earlier.results.iter().filter(|_| !earlier.lost_some).collect();
        proven.sort_by_key(|pi| std::cmp::Reverse(pi.diagram.size()));
        let sampled = earlier.results.iter().filter(|pi| !pi.notes.models.is_empty());
        Legacy {
            proven: proven.into_iter().take(MOST_CONSULTED).map(source).collect(),
            sampled: sampled.max_by_key(|pi| pi.notes.models.words()).map(source),
            added: present.over_levels(earlier.added),
        }
    }

    /// Whether it is known that `lits` cannot all be true.
    pub fn excludes(&self, lits: impl Iterator<Item = Lit> + Clone) -> bool {
        self.proven.iter().any(|Source { pi, levels }| {
            let denial = |lit: Lit| Some(Lit::new(levels[lit.var()]?, !lit.is_positive()));
            let mut clause: Vec<Lit> = lits.clone().filter_map(denial).collect();
            clause.sort_unstable();
            pi.diagram.subsuming(&clause).is_some()
        })
    }

    /// The short clauses that are known to follow, as a set for each result.
    pub fn clauses(&self, manager: &mut Manager<'_>) -> Outcome<Vec<Set>> {
        self.proven.iter().map(|source| source.import(manager)).collect()
    }

    /// The kept models that satisfy `cnf`, once the atoms that they lack are as in `example`, or
    /// as an added clause needs them.
    pub fn models(&self, cnf: &Cnf, example: impl Fn(usize) -> bool) -> Models {
        let Some(Source { pi, levels }) = &self.sampled else { return Models::default() };
        let mut models = pi.notes.models.renumbered(levels, example);
        for clause in self.added.clauses() {
            if let Some(&new) = clause.iter().find(|lit| levels[lit.var()].is_none()) {
                models.mend(clause, new);
            }
        }
        models.satisfying(cnf.clauses())
    }
}

impl Source<'_> {
    /// Its short clauses over the present atoms.
    fn import(&self, manager: &mut Manager<'_>) -> Outcome {
        let mut present = vec![Level::BOTTOM; self.pi.atoms.len()];
        for (level, own) in self.levels.iter().enumerate() {
            if let Some(own) = *own {
                present[own] = Level::new(level);
            }
        }
        let kept = Vec::from_iter(present.iter().map(|&level| level != Level::BOTTOM));
        manager.import(&self.pi.short_over(&kept), &present)
    }
}
