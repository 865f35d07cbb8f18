//! Axioms, and the hash-consed clauses that they are made of.
//!
//! A clause is stored once, in canonical form, and found by its id. An axiom refers to it and adds
//! only the order in which it has the literals. Clauses are numbered as they arrive rather than
//! kept by id, so that those of one part lie on a few pages, not one on every page.

use std::collections::hash_map;
use std::sync::OnceLock;

use kbctl_core::storage::{Canonical, Position, Wording, id_bytes, id_from_bytes};
use kbctl_core::{Axiom, Clause, Id};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::buffered::Buffered;
use crate::error::Result;
use crate::object::{Decoder, Encoder, Record, plain_records};

/// The place of a clause in the order of arrival.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct ClauseNumber(u64);

/// What has an id. An axiom of one clause has the id of that clause, so one row serves both.
#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Bearers {
    pub axiom: Option<Position>,
    pub clause: Option<ClauseNumber>,
}

#[derive(Clone)]
pub(crate) struct AxiomRow {
    wording: Wording,
    /// Each with [`Canonical::places`].
    clauses: Vec<(ClauseNumber, Vec<u32>)>,
    loaded: OnceLock<Axiom>,
}

impl AxiomRow {
    /// `None` if it is malformed.
    pub(super) fn load(&self, table: &Buffered<ClauseNumber, Clause>) -> Result<Option<Axiom>> {
        if let Some(axiom) = self.loaded.get() {
            return Ok(Some(axiom.clone()));
        }
        let mut clauses = Vec::with_capacity(self.clauses.len());
        for (number, places) in &self.clauses {
            match table.get(number)?.and_then(|clause| Canonical::written(clause, places)) {
                Some(clause) => clauses.push(clause),
                None => return Ok(None),
            }
        }
        Ok(self.wording.axiom(clauses).map(|axiom| self.loaded.get_or_init(|| axiom).clone()))
    }
}

/// Gathers the changes to the tables of ids and of clauses.
pub(super) struct Interner<'a> {
    stored: &'a Buffered<Id, Bearers>,
    ids: FxHashMap<Id, Bearers>,
    pub clauses: Vec<(ClauseNumber, Option<Clause>)>,
    pub next: ClauseNumber,
}

impl<'a> Interner<'a> {
    /// With room for changes to this many `axioms`.
    pub fn new(stored: &'a Buffered<Id, Bearers>, next: ClauseNumber, axioms: usize) -> Self {
        let ids = FxHashMap::with_capacity_and_hasher(axioms, Default::default());
        Interner { stored, ids, clauses: Vec::new(), next }
    }

    pub fn row(&mut self, axiom: &Axiom) -> Result<AxiomRow> {
        let clauses = axiom.clauses().iter().map(|c| self.intern(c)).collect::<Result<_>>()?;
        Ok(AxiomRow { wording: Wording::of(axiom), clauses, loaded: OnceLock::new() })
    }

    fn intern(&mut self, written: &Clause) -> Result<(ClauseNumber, Vec<u32>)> {
        let (Canonical { clause, places }, next) = (Canonical::of(written), self.next);
        let number = *self.bearers(written.id())?.clause.get_or_insert(next);
        if number == next {
            self.clauses.push((number, Some(clause)));
            self.next = ClauseNumber(next.0.wrapping_add(1));
        }
        Ok((number, places))
    }

    pub fn bearers(&mut self, id: Id) -> Result<&mut Bearers> {
        Ok(match self.ids.entry(id) {
            hash_map::Entry::Occupied(entry) => entry.into_mut(),
            hash_map::Entry::Vacant(entry) => {
                entry.insert(self.stored.get(&id)?.copied().unwrap_or_default())
            }
        })
    }

    /// The changed rows of the table of ids, in order.
    pub fn into_ids(self) -> Vec<(Id, Option<Bearers>)> {
        let row = |(id, bearers)| (id, Some(bearers).filter(|b| *b != Bearers::default()));
        let mut rows: Vec<_> = self.ids.into_iter().map(row).collect();
        rows.sort_unstable_by_key(|row| row.0);
        rows
    }
}

plain_records!(Bearers, ClauseNumber, Position);

impl Record for Id {
    fn write(&self, out: &mut Encoder) {
        out.plain(&id_bytes(*self));
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        input.plain().map(id_from_bytes)
    }
}

impl Record for AxiomRow {
    fn write(&self, out: &mut Encoder) {
        let Wording { label, source, text } = &self.wording;
        out.put(label);
        out.put(text);
        out.put(&source.as_ref().map(|(_, line)| *line));
        source.iter().for_each(|(file, _)| out.file_name(file));
        out.put(&self.clauses);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        let (label, text) = input.get()?;
        let source = match input.get()? {
            Some(line) => Some((input.file_name()?, line)),
            None => None,
        };
        let wording = Wording { label, source, text };
        Some(AxiomRow { wording, clauses: input.get()?, loaded: OnceLock::new() })
    }
}
