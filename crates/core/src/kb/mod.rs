//! A knowledge base: axioms, split into independent parts, each compiled by the engine that fits.

mod axioms;
mod change;
mod diff;
mod outline;
pub(crate) mod parts;
mod primes;
mod query;
#[cfg(test)]
mod tests;
mod tuning;

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

pub use axioms::{facts_between, surviving_facts};
pub(crate) use change::Aim;
pub use change::{Change, Report};
pub use diff::{Diff, Relation};
pub(crate) use outline::Inclusions;
pub use outline::{Member, Outline, OutlineChanges, OutlineSummary};
pub use parts::compiled::Compiled;
pub(crate) use parts::compiled::Form;
pub use primes::{PrimeChanges, Primes, Summary};
pub use query::{Answer, Key, Lookup, Method, Verdict};
pub(crate) use query::{Inquiry, Question, is_propositional};

use crate::error::{Error, Result};
use crate::kb::parts::{Link, Part, PartId, Position, Rows, SymbolUse};
use crate::kb::parts::{Tables, Totals};
use crate::limits::Status;
use crate::logic::{Axiom, Id, Symbol};
use crate::shelf::Shelf;
use crate::table::Layered;

/// Axioms together with their prime implicates.
///
/// One that was loaded from a store reads only the parts that an operation touches, which is why
/// even looking can fail. An operation that fails changes nothing.
///
/// ```
/// use kbctl_core::{KnowledgeBase, Limits, Reader, Verdict};
///
/// let (reader, limits) = (Reader::default(), Limits::default());
/// let mut kb = KnowledgeBase::default();
/// kb.add(reader.read_str("man(X) => mortal(X)")?.axioms(), &limits)?;
/// kb.add(reader.read_str("man(socrates)")?.axioms(), &limits)?;
///
/// assert_eq!(kb.summary().primes().to_u64(), Some(3));
/// assert_eq!(kb.query(&"mortal(socrates)".parse()?, &limits)?.verdict(), Verdict::Yes);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct KnowledgeBase {
    pub(crate) totals: Totals,
    stored: Option<Tables>,
    axioms: Layered<Position, Axiom>,
    positions: Layered<Id, Position>,
    symbols: Layered<Symbol, SymbolUse>,
    owners: Layered<Link, PartId>,
    parts: Layered<PartId, Arc<Part>>,
    shelf: Shelf,
}

/// The knowledge base that a store holds as these tables.
pub fn open(totals: Totals, tables: Tables) -> KnowledgeBase {
    KnowledgeBase {
        totals,
        axioms: Layered::over(tables.axioms.clone()),
        positions: Layered::over(tables.positions.clone()),
        symbols: Layered::over(tables.symbols.clone()),
        owners: Layered::over(tables.owners.clone()),
        parts: Layered::over(tables.parts.clone()),
        shelf: Shelf::over(tables.shelf.clone()),
        stored: Some(tables),
    }
}

/// What a store needs to save `kb`: its totals, the tables it was opened on, and what changed.
pub fn contents(kb: &KnowledgeBase) -> (&Totals, Option<&Tables>, Rows<'_>) {
    let rows = Rows {
        axioms: kb.axioms.changed(),
        positions: kb.positions.changed(),
        symbols: kb.symbols.changed(),
        owners: kb.owners.changed(),
        parts: kb.parts.changed(),
        shelf: kb.shelf.changed(),
    };
    (&kb.totals, kb.stored.as_ref(), rows)
}

impl KnowledgeBase {
    /// Its status, size and fingerprint. This reads no part.
    pub fn summary(&self) -> Summary {
        self.totals.summary()
    }

    pub(crate) fn part(&self, id: PartId) -> Result<Arc<Part>> {
        self.parts.get(&id)?.ok_or_else(|| dangling("a part"))
    }

    pub(crate) fn all_parts(&self) -> Result<Vec<Arc<Part>>> {
        Ok(self.parts.all()?.into_iter().map(|(_, part)| part).collect())
    }

    /// A knowledge base of these parts alone, to try things out on. Nothing can be retracted from it.
    pub(crate) fn restricted_to(&self, ids: &BTreeSet<PartId>) -> Result<KnowledgeBase> {
        let mut near = KnowledgeBase::default();
        near.totals.next_position = self.totals.next_position;
        near.totals.next_part = self.totals.next_part;
        for &id in ids {
            let part = self.part(id)?;
            let pieces = self.pieces_of(&part)?;
            let inputs = Vec::from_iter(pieces.iter().map(|piece| piece.input));
            let positions = inputs.iter().map(|input| input.axiom);
            positions
                .clone()
                .zip(self.axioms_at(positions)?)
                .for_each(|(at, axiom)| near.axioms.put(at, axiom));
            for link in self.links_covering(pieces.iter().map(|piece| &piece.clause))? {
                near.owners.put(link, id);
            }
            near.insert_part(id, Arc::new(Part { inputs, ..Part::clone(&*self.spelt_out(part)?) }));
        }
        Ok(near)
    }

    fn insert_part(&mut self, id: PartId, part: Arc<Part>) {
        let totals = &mut self.totals;
        totals.tally.add(&part.tally);
        totals.outline.iter_mut().for_each(|outline| outline.add(id, &part));
        let insert = |ids: &mut Vec<PartId>| ids.insert(ids.partition_point(|&x| x < id), id);
        match part.compiled.status() {
            Status::Complete => {}
            Status::Inconsistent => insert(&mut totals.inconsistent),
            Status::Partial(reason) => {
                totals.partial.insert(id, reason);
                if !part.consistent {
                    insert(&mut totals.doubtful);
                }
            }
        }
        self.parts.put(id, part);
    }

    fn remove_part(&mut self, id: PartId) -> Result<Arc<Part>> {
        let part = self.part(id)?;
        self.totals.tally.remove(&part.tally);
        self.totals.outline.iter_mut().for_each(|outline| outline.remove(id, &part));
        self.totals.partial.remove(&id);
        self.totals.inconsistent.retain(|&other| other != id);
        self.totals.doubtful.retain(|&other| other != id);
        self.parts.delete(id);
        Ok(part)
    }

    /// Runs `operation`, and takes back all that it wrote if it fails.
    fn atomically<T>(&mut self, operation: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let before = (self.totals.clone(), self.shelf.clone());
        let result = operation(self);
        let keep = result.is_ok();
        self.axioms.settle(keep);
        self.positions.settle(keep);
        self.symbols.settle(keep);
        self.owners.settle(keep);
        self.parts.settle(keep);
        if !keep {
            (self.totals, self.shelf) = before;
        }
        result
    }
}

fn dangling(what: &str) -> Error {
    Error::Storage(format!("the stored knowledge base refers to {what} that it lacks").into())
}

impl fmt::Debug for KnowledgeBase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("KnowledgeBase").field(&self.summary()).finish()
    }
}
