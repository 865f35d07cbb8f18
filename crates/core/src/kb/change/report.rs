//! What a change did.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use crate::kb::parts::{Part, PartId};
use crate::kb::{KnowledgeBase, Outline, OutlineChanges, PrimeChanges};
use rustc_hash::FxHashSet;

use crate::limits::{Allowance, Limits};
use crate::logic::{Axiom, Symbol};

/// What a change did.
#[derive(Clone, Default)]
pub struct Report {
    pub(in crate::kb) added: Vec<Axiom>,
    pub(in crate::kb) retracted: Vec<Axiom>,
    pub(in crate::kb) repeated: Vec<Axiom>,
    pub(in crate::kb) restated: Vec<Axiom>,
    pub(in crate::kb) implied: Vec<Axiom>,
    pub(in crate::kb) relabelled: usize,
    pub(in crate::kb) lookalikes: Vec<(Symbol, Symbol)>,
    pub(in crate::kb) before: BTreeMap<PartId, Arc<Part>>,
    pub(in crate::kb) after: BTreeMap<PartId, Arc<Part>>,
    /// The facts that left tables, and those that entered them.
    pub(super) tabled: [Outline; 2],
    pub(super) outline: Option<OutlineChanges>,
    /// The result, if it is or was inconsistent: that changes the primes of untouched parts too.
    pub(in crate::kb) whole: Option<Box<KnowledgeBase>>,
}

impl Report {
    /// The axioms that are new.
    pub fn added(&self) -> &[Axiom] {
        &self.added
    }

    /// The axioms that are gone.
    pub fn retracted(&self) -> &[Axiom] {
        &self.retracted
    }

    /// The axioms that were not added, because an earlier one has the same clauses.
    pub fn repeated(&self) -> &[Axiom] {
        &self.repeated
    }

    /// The axioms that stay, but with another label, source or wording.
    pub fn restated(&self) -> &[Axiom] {
        &self.restated
    }

    /// How many names got or lost a [label](KnowledgeBase::label), or have another.
    pub fn relabelled(&self) -> usize {
        self.relabelled
    }

    /// The new axioms that the earlier primes already subsumed. They are kept all the same.
    pub fn implied(&self) -> &[Axiom] {
        &self.implied
    }

    /// Pairs of a new symbol and an older one for which it may be a slip: one with the same name
    /// but another arity or kind, or a predicate whose name is one letter away.
    pub fn lookalikes(&self) -> &[(Symbol, Symbol)] {
        &self.lookalikes
    }

    /// Whether the knowledge base is just as it was.
    pub fn is_empty(&self) -> bool {
        [&self.added, &self.retracted, &self.restated].iter().all(|axioms| axioms.is_empty())
            && self.after.is_empty()
            && self.relabelled == 0
    }

    /// What the outline gains and loses, if the change was [reviewed](super::Change::reviewed).
    pub fn outline_changes(&self) -> Option<&OutlineChanges> {
        self.outline.as_ref()
    }

    /// The primes gained and lost, unless a limit or a damaged store stops the comparison.
    pub fn primes(&self, limits: &Limits) -> Option<PrimeChanges> {
        let listed = |parts: &BTreeMap<PartId, Arc<Part>>| {
            Vec::from_iter(parts.values().filter(|part| !part.is_table()).cloned())
        };
        let (mut before, mut after) = (listed(&self.before), listed(&self.after));
        let [mut left, mut entered] =
            self.tabled.each_ref().map(|facts| Vec::from_iter(facts.undrawn()));
        if let Some(whole) = &self.whole {
            let (new, mut tabled) = (FxHashSet::from_iter(entered), Vec::new());
            for (id, part) in whole.parts.all().ok()? {
                if part.is_table() {
                    tabled.extend(whole.clauses_of(&part).ok()?);
                } else if !self.after.contains_key(&id) {
                    before.push(part.clone());
                    after.push(part);
                }
            }
            left.extend(tabled.iter().filter(|fact| !new.contains(fact)).cloned());
            entered = tabled;
        }
        before.push(Part::listing(left).into());
        after.push(Part::listing(entered).into());
        PrimeChanges::of_parts(&before, &after, &Allowance::start(limits))
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Report");
        fields
            .field("added", &self.added)
            .field("retracted", &self.retracted)
            .finish_non_exhaustive()
    }
}
