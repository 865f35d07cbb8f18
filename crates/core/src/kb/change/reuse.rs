//! Saving work after a retraction.
//!
//! INCRPI cannot take a clause away. But the last version from before the retracted axioms arrived
//! holds the π of a subset of those that remain, and INCRPI can go on from there.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::group::Loose;
use crate::engines::ground::GroundPi;
use crate::error::Result;
use crate::kb::KnowledgeBase;
use crate::kb::parts::{Link, Part, PartId, Position};
use crate::kb::tuning::change_reuse::DEEPEST;
use crate::limits::Status;
use crate::logic::{Axiom, Clause};

pub(in crate::kb) type History<'a> = Box<dyn Iterator<Item = KnowledgeBase> + 'a>;

/// What earlier versions can offer to the clauses that a retraction has freed.
pub(in crate::kb) struct Past {
    earlier: Option<KnowledgeBase>,
    dissolved: BTreeMap<PartId, Arc<Part>>,
}

impl Past {
    pub fn find(
        history: Option<History<'_>>,
        gone: &BTreeMap<Position, Axiom>,
        dissolved: BTreeMap<PartId, Arc<Part>>,
    ) -> Self {
        let earlier = history.zip(gone.keys().next()).and_then(|(history, oldest)| {
            history.take(DEEPEST).find(|version| version.totals.next_position <= oldest.0)
        });
        Past { earlier, dissolved }
    }

    /// The diagrams that `loose` came from, whose atom order is worth trying first.
    pub fn hints(&self, loose: &[Loose]) -> Vec<Arc<GroundPi>> {
        self.origins(loose).iter().filter_map(|part| part.compiled.diagram()).collect()
    }

    /// The parts that `loose` came from.
    pub fn origins(&self, loose: &[Loose]) -> Vec<Arc<Part>> {
        let ids: BTreeSet<PartId> = loose.iter().filter_map(|loose| loose.freed_from).collect();
        ids.iter().filter_map(|id| self.dissolved.get(id).cloned()).collect()
    }

    /// The earlier parts that consist of clauses in `loose`, which it takes out of there.
    pub fn reclaim(&self, loose: &mut Vec<Loose>) -> Result<Vec<Arc<Part>>> {
        let Some(earlier) = self.earlier.as_ref().filter(|_| loose.len() > 1) else {
            return Ok(Vec::new());
        };
        let freed = loose.iter().filter(|loose| loose.freed_from.is_some());
        let freed: FxHashMap<_, &Clause> =
            freed.map(|l| (l.piece.input, &l.piece.clause)).collect();
        let mut ids = BTreeSet::new();
        for atom in freed.values().flat_map(|clause| clause.atoms()).collect::<FxHashSet<_>>() {
            ids.extend(earlier.owner(Link::of(atom))?.map(|(_, id)| id));
        }
        let mut parts = Vec::new();
        for id in ids {
            let part = earlier.part(id)?;
            // Positions alone prove nothing: a restored version gives them out again.
            let same: Option<Vec<Clause>> =
                part.inputs.iter().map(|input| freed.get(input).copied().cloned()).collect();
            let finished = part.compiled.status() == Status::Complete && !part.is_shelved();
            if let Some(same) = same.filter(|_| finished)
                && earlier.clauses(&part.inputs)? == same
            {
                parts.push(part);
            }
        }
        let taken: FxHashSet<_> = parts.iter().flat_map(|part| &part.inputs).collect();
        loose.retain(|loose| !taken.contains(&loose.piece.input));
        Ok(parts)
    }
}
