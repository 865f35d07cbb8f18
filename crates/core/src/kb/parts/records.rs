//! The rows of a knowledge base's tables.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Outlined;
use crate::engines::horn::ModelId;
use crate::kb::Compiled;
use crate::limits::StopReason;
use crate::logic::{Axiom, Census, Id, Symbol, Tally};
use crate::shelf::{Bound, Page};
use crate::table::{Changed, Table};

/// The place of an axiom in the order of arrival. Never used twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Position(pub u64);

/// Names a part. It stays the same while the part grows, so versions of a part share a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct PartId(pub u64);

/// Something through which clauses interact: a ground atom, a whole predicate, or all terms.
///
/// Both fields are hashes. A collision only joins two parts that could have stayed apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Link {
    /// The hash of the predicate; 0 for every proposition, and 1 for all terms.
    pub predicate: u64,
    /// The hash of the ground atom, or 0 for more than one atom.
    pub atom: u64,
}

/// One clause of one axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Input {
    /// The axiom.
    pub axiom: Position,
    /// Which of its clauses.
    pub clause: u32,
}

/// How a symbol is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SymbolUse {
    /// How often it occurs in the axioms' clauses.
    pub occurrences: u64,
    /// Its number in the last DIMACS file that had it.
    pub dimacs_number: Option<u32>,
}

/// Clauses that interact with no others, and their π.
#[derive(Clone)]
pub struct Part {
    /// Its clauses, in ascending order. If it is shelved, the facts are left out.
    pub inputs: Vec<Input>,
    /// Its primes, or what was found of them, with the status.
    pub compiled: Compiled,
    /// The size and fingerprint of `compiled`.
    pub tally: Tally,
    /// Whether it is known to have a model: it is complete, or search has shown it.
    pub consistent: bool,
    /// Its share of the outline.
    pub outline: Outlined,
}

/// What holds of the whole knowledge base, kept up to date so that no part need be read for it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Totals {
    /// How many axioms there are.
    pub axioms: u64,
    /// The position that the next axiom gets.
    pub next_position: u64,
    /// The id that the next new part gets.
    pub next_part: u64,
    /// How many symbols are definitions made by clausification.
    pub definitions: u64,
    /// The sum over the parts.
    pub tally: Tally,
    /// The parts that are inconsistent, in ascending order.
    pub inconsistent: Vec<PartId>,
    /// The parts that are partial.
    #[serde(with = "reasons")]
    pub partial: BTreeMap<PartId, StopReason>,
    /// The partial parts that are not known to have a model, in ascending order.
    pub doubtful: Vec<PartId>,
    /// The same for the outline, unless that is yet to be found. Format 1 lacks this and the rest,
    /// so they are stored apart.
    #[serde(skip)]
    pub outline: Option<OutlineTotals>,
    /// How many terms the lexicon has.
    #[serde(skip)]
    pub terms: u32,
    /// The number that the next new model gets.
    #[serde(skip)]
    pub next_model: u32,
}

impl Default for Totals {
    fn default() -> Self {
        let (tally, inconsistent, partial, doubtful) = Default::default();
        let outline = Some(OutlineTotals::default());
        Totals {
            axioms: 0,
            next_position: 0,
            next_part: 0,
            definitions: 0,
            tally,
            inconsistent,
            partial,
            doubtful,
            outline,
            terms: 0,
            next_model: 0,
        }
    }
}

impl Totals {
    pub(in crate::kb) fn new_model(&mut self) -> ModelId {
        self.next_model += 1;
        ModelId(self.next_model - 1)
    }
}

/// What holds of the whole outline.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct OutlineTotals {
    /// The sum over the parts.
    pub census: Census,
    /// The parts whose outlines are partial.
    #[serde(with = "reasons")]
    pub partial: BTreeMap<PartId, StopReason>,
}

impl OutlineTotals {
    pub(in crate::kb) fn add(&mut self, id: PartId, part: &Part) {
        self.census.add(part.outline.census);
        self.partial.extend(part.outline.stopped_by.map(|reason| (id, reason)));
    }

    pub(in crate::kb) fn remove(&mut self, id: PartId, part: &Part) {
        self.census.remove(part.outline.census);
        self.partial.remove(&id);
    }
}

/// The tables of a stored knowledge base.
#[derive(Clone)]
pub struct Tables {
    /// The axioms in the order of arrival, but for those on the shelf.
    pub axioms: Arc<dyn Table<Position, Axiom>>,
    /// Where the axiom with each id is.
    pub positions: Arc<dyn Table<Id, Position>>,
    /// The symbols of the axioms.
    pub symbols: Arc<dyn Table<Symbol, SymbolUse>>,
    /// The part that each link belongs to.
    pub owners: Arc<dyn Table<Link, PartId>>,
    /// The parts.
    pub parts: Arc<dyn Table<PartId, Arc<Part>>>,
    /// The pages of the shelf.
    pub shelf: Arc<dyn Table<Bound, Page>>,
}

/// The rows in which a knowledge base differs from the [`Tables`] it was opened on.
pub struct Rows<'a> {
    /// See [`Tables::axioms`].
    pub axioms: &'a Changed<Position, Axiom>,
    /// See [`Tables::positions`].
    pub positions: &'a Changed<Id, Position>,
    /// See [`Tables::symbols`].
    pub symbols: &'a Changed<Symbol, SymbolUse>,
    /// See [`Tables::owners`].
    pub owners: &'a Changed<Link, PartId>,
    /// See [`Tables::parts`].
    pub parts: &'a Changed<PartId, Arc<Part>>,
    /// See [`Tables::shelf`].
    pub shelf: &'a Changed<Bound, Page>,
}

/// The reasons of the partial parts, for `#[serde(with)]`.
mod reasons {
    use std::collections::BTreeMap;

    use serde::{Deserialize, Deserializer, Serializer};

    use super::PartId;
    use crate::limits::{Reason, StopReason};

    type Map = BTreeMap<PartId, StopReason>;

    pub fn serialize<S: Serializer>(map: &Map, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(map.iter().map(|(id, &reason)| (id, Reason(reason))))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Map, D::Error> {
        let pairs = Vec::<(PartId, Reason)>::deserialize(deserializer)?;
        Ok(pairs.into_iter().map(|(id, reason)| (id, reason.0)).collect())
    }
}
