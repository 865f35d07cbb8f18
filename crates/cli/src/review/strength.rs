//! Which of two versions is stronger, found without reading the axioms that they share.

use kbctl_core::{Axiom, KnowledgeBase, Outline, OutlineChanges, Relation, Verdict};

use super::{Versions, share};
use crate::failure::Result;

/// A glance asks about at most this many axioms, each with this fraction of the effort.
const GLANCED_AT: usize = 1000;
const GLANCE_SHARE: u64 = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    Glance,
    Full,
}

/// Whether something new follows, and whether something no longer does, where that is known.
#[derive(Clone, Copy)]
pub struct Strength {
    pub gains: Option<bool>,
    pub loses: Option<bool>,
}

impl Strength {
    pub fn of(relation: Relation) -> Option<Self> {
        let (gains, loses) = match relation {
            Relation::Equivalent => (false, false),
            Relation::Stronger => (true, false),
            Relation::Weaker => (false, true),
            Relation::Incomparable => (true, true),
            _ => return None,
        };
        Some(Strength { gains: Some(gains), loses: Some(loses) })
    }

    /// What can be told without asking anything.
    pub fn evident(added: &[Axiom], retracted: &[Axiom], outline: &OutlineChanges) -> Self {
        let side = |axioms: &[Axiom], members: &Outline| match members.summary().members() {
            0 => axioms.is_empty().then_some(false),
            _ => Some(true),
        };
        Strength { gains: side(added, outline.gained()), loses: side(retracted, outline.lost()) }
    }

    /// Where it is still open, asks each version about the axioms that only the other has.
    pub fn settle(
        &mut self,
        versions: Versions,
        [added, retracted]: [&[Axiom]; 2],
        depth: Depth,
    ) -> Result<()> {
        let (limits, most) = match depth {
            Depth::Glance => (share(versions.limits, GLANCE_SHARE), GLANCED_AT),
            Depth::Full => (versions.limits.clone(), usize::MAX),
        };
        let lacks_one = |kb: &KnowledgeBase, axioms: &[Axiom]| -> Result<Option<bool>> {
            Ok(match kb.implies(&axioms[..axioms.len().min(most)], &limits)? {
                Verdict::No => Some(true),
                verdict => (verdict == Verdict::Yes && axioms.len() <= most).then_some(false),
            })
        };
        if self.gains.is_none() {
            self.gains = lacks_one(versions.old, added)?;
        }
        if self.loses.is_none() {
            self.loses = lacks_one(versions.new, retracted)?;
        }
        Ok(())
    }

    pub fn is_settled(self) -> bool {
        self.gains.is_some() && self.loses.is_some()
    }

    /// Whether the versions are not equivalent.
    pub fn differs(self) -> Option<bool> {
        match (self.gains, self.loses) {
            (Some(true), _) | (_, Some(true)) => Some(true),
            _ => self.is_settled().then_some(false),
        }
    }

    /// The relation in a word, and what it means.
    pub fn words(self) -> (&'static str, &'static str) {
        match (self.gains, self.loses) {
            (Some(false), Some(false)) => ("equivalent", "the same things follow"),
            (Some(true), Some(false)) => ("stronger", "all that followed still does, and more"),
            (Some(false), Some(true)) => ("weaker", "less follows, and nothing new"),
            (Some(true), Some(true)) => {
                ("incomparable", "something new follows, and something no longer does")
            }
            (Some(true), None) => ("unknown", "something new follows, and something may be lost"),
            (Some(false), None) => ("unknown", "nothing new follows, but something may be lost"),
            (None, Some(true)) => ("unknown", "something is lost, and something new may follow"),
            (None, Some(false)) => ("unknown", "nothing is lost, but something new may follow"),
            (None, None) => ("unknown", "which is stronger could not be told within the limits"),
        }
    }
}
