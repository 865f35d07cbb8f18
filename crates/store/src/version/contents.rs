//! What a snapshot records of its knowledge base: totals, and where its tables start.

use kbctl_core::storage::{Link, OutlineTotals, PartId, Position, SymbolUse, Totals};
use kbctl_core::{Clause, Id, Symbol};

use super::axiom::{AxiomRow, Bearers, ClauseNumber};
use crate::buffered::Recent;
use crate::object::{Address, Decoder, Encoder, Kind, Record, plain_records};
use crate::tree::Root;

#[derive(Clone, Default)]
pub(crate) struct Contents {
    pub totals: Totals,
    pub(super) next_clause: ClauseNumber,
    /// Of the axioms, clauses, ids, symbols, owners, parts and the shelf.
    pub(super) roots: [Option<Root>; 7],
    pub(super) recent: RecentRows,
}

/// Those of the tables whose rows link to nothing.
#[derive(Clone, Default)]
pub(super) struct RecentRows {
    pub axioms: Recent<Position, AxiomRow>,
    pub clauses: Recent<ClauseNumber, Clause>,
    pub ids: Recent<Id, Bearers>,
    pub symbols: Recent<Symbol, SymbolUse>,
    pub owners: Recent<Link, PartId>,
}

impl Contents {
    pub fn links(&self) -> Vec<Address> {
        self.roots.iter().flatten().map(|root| root.address).collect()
    }
}

impl PartialEq for Contents {
    fn eq(&self, other: &Self) -> bool {
        let bytes = |contents: &Self| Encoder::run(Kind::Snapshot, |out| out.put(contents));
        bytes(self) == bytes(other)
    }
}

plain_records!(OutlineTotals, Link, PartId, SymbolUse, Totals);

impl Record for Contents {
    fn write(&self, out: &mut Encoder) {
        out.put(&self.totals);
        out.put(&self.next_clause);
        let [tables @ .., shelf] = self.roots;
        tables.iter().for_each(|root| out.put(root));
        // Without an outline it is a snapshot of format 1, and must keep its address.
        if let Totals { outline: Some(outline), terms, next_model, .. } = &self.totals {
            out.put(outline);
            out.put(&((*terms, *next_model), shelf));
            out.put(&self.recent);
        }
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        let (mut totals, next_clause): (Totals, _) = input.get()?;
        let (mut roots, mut recent) = ([None; 7], RecentRows::default());
        for root in &mut roots[..6] {
            *root = input.get()?;
        }
        if !input.is_done() {
            totals.outline = Some(input.get()?);
            ((totals.terms, totals.next_model), roots[6]) = input.get()?;
            recent = input.get()?;
        }
        Some(Contents { totals, next_clause, roots, recent })
    }
}

impl Record for RecentRows {
    fn write(&self, out: &mut Encoder) {
        out.put(&self.axioms);
        out.put(&self.clauses);
        out.put(&self.ids);
        out.put(&self.symbols);
        out.put(&self.owners);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        let ((axioms, clauses), (ids, (symbols, owners))) = input.get()?;
        Some(RecentRows { axioms, clauses, ids, symbols, owners })
    }
}
