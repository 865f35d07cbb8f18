//! The residue of subsumption: a set of clauses none of which subsumes another.

use hashbrown::HashTable;

use super::growing::Growing;
use super::index::{Features, SubsumptionIndex};
use super::subsume::{Inclusion, Subsumption};
use super::term::{Lit, Terms, bytes_of, hash_of};
use crate::limits::{Budget, StopReason};

/// A clause that is or was in a [`Residue`]. Later clauses have greater ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ClauseId(u32);

impl ClauseId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Every clause that was ever kept, end to end.
#[derive(Clone)]
struct Arena {
    lits: Growing<Lit>,
    bounds: Growing<usize>,
}

impl Arena {
    #[inline]
    fn get(&self, id: ClauseId) -> &[Lit] {
        &self.lits[self.bounds[id.index()]..self.bounds[id.index() + 1]]
    }
}

#[derive(Clone)]
pub(crate) struct Residue {
    arena: Arena,
    held: Vec<bool>,
    len: usize,
    by_literals: HashTable<ClauseId>,
    index: SubsumptionIndex<ClauseId>,
    features: Features,
    test: Subsumption,
}

impl Residue {
    pub fn new(inclusion: Inclusion) -> Self {
        Residue {
            arena: Arena { lits: Growing(Vec::new()), bounds: Growing(vec![0]) },
            held: Vec::new(),
            len: 0,
            by_literals: HashTable::new(),
            index: SubsumptionIndex::default(),
            features: Features::default(),
            test: Subsumption::new(inclusion),
        }
    }

    /// How many clauses it holds.
    pub fn len(&self) -> usize {
        self.len
    }

    /// The ids of all clauses that it ever held, oldest first.
    pub fn history(&self) -> impl ExactSizeIterator<Item = ClauseId> + use<> {
        (0..self.held.len() as u32).map(ClauseId)
    }

    /// The clauses that it holds, oldest first.
    pub fn ids(&self) -> impl Iterator<Item = ClauseId> {
        self.history().filter(|&id| self.holds(id))
    }

    pub fn holds(&self, id: ClauseId) -> bool {
        self.held[id.index()]
    }

    pub fn clause(&self, id: ClauseId) -> &[Lit] {
        self.arena.get(id)
    }

    /// Whether it ever held exactly these literals: the cheap test for most repeated inferences.
    pub fn has_seen(&self, clause: &[Lit]) -> bool {
        self.by_literals.find(hash_of(clause), |&id| self.clause(id) == clause).is_some()
    }

    /// Forward subsumption: a held clause that subsumes `clause`.
    pub fn subsumer(
        &mut self,
        terms: &Terms,
        clause: &[Lit],
        budget: &mut Budget<'_>,
    ) -> Result<Option<ClauseId>, StopReason> {
        self.features.read(terms, clause);
        self.index.ask(&self.features);
        budget.spend(self.index.take_steps())?;
        let found = self.index.find_subset(|id| {
            let subsumes = match self.held[id.index()] {
                true => self.test.holds(terms, self.arena.get(id), clause, budget),
                false => budget.spend(1).map(|()| false),
            };
            subsumes.map(|subsumes| subsumes.then_some(id)).transpose()
        });
        found.transpose()
    }

    /// Backward subsumption: the held clauses that `clause`, which is not empty, subsumes.
    pub fn subsumed(
        &mut self,
        terms: &Terms,
        clause: &[Lit],
        except: Option<ClauseId>,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<ClauseId>, StopReason> {
        let (mut candidates, mut subsumed) = (Vec::new(), Vec::new());
        self.features.read(terms, clause);
        self.index.ask(&self.features);
        self.index.supersets(&mut candidates);
        budget.spend(self.index.take_steps() + candidates.len() as u64)?;
        for id in candidates.into_iter().filter(|&id| self.held[id.index()] && Some(id) != except) {
            if self.test.holds(terms, clause, self.arena.get(id), budget)? {
                subsumed.push(id);
            }
        }
        Ok(subsumed)
    }

    /// Adds `clause`. It is for the caller to see to subsumption.
    pub fn insert(&mut self, terms: &Terms, clause: &[Lit]) -> ClauseId {
        let (id, arena) = (ClauseId(self.held.len() as u32), &mut self.arena);
        arena.lits.extend(clause);
        arena.bounds.push(arena.lits.len());
        self.by_literals.insert_unique(hash_of(clause), id, |&id| hash_of(arena.get(id)));
        self.held.push(true);
        self.len += 1;
        self.features.read(terms, clause);
        self.index.insert(&self.features, id);
        id
    }

    pub fn remove(&mut self, id: ClauseId) {
        self.len -= usize::from(std::mem::take(&mut self.held[id.index()]));
    }

    pub fn bytes(&self) -> usize {
        let arena = bytes_of(&self.arena.lits) + bytes_of(&self.arena.bounds);
        arena + self.by_literals.allocation_size() + self.index.bytes()
    }
}
