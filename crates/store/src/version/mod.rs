//! One version of a knowledge base as stored tables: lending them out, and saving what changed.

mod axiom;
mod diagram;
mod part;

use std::any::Any;
use std::sync::Arc;

use kbctl_core::storage::{self, Changed, Link, Part, PartId, Position, SymbolUse};
use kbctl_core::storage::{Table, Tables, Totals};
use kbctl_core::{Axiom, Clause, Id, KnowledgeBase, Symbol};

use crate::error::{Error, Result};
use crate::object::{Address, Batch, Decoder, Encoder, Pool, Record, Shared, plain_records};
use crate::tree::{Root, Tree};
use axiom::{AxiomRow, Bearers, ClauseNumber, Interner};
use part::PartRow;

type Lent<T> = Result<T, kbctl_core::Error>;

/// What a snapshot records of its knowledge base.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Contents {
    pub totals: Totals,
    next_clause: ClauseNumber,
    /// Of the axioms, clauses, ids, symbols, owners and parts.
    roots: [Option<Root>; 6],
}

impl Contents {
    pub fn links(&self) -> Vec<Address> {
        self.roots.iter().flatten().map(|root| root.address).collect()
    }
}

pub(crate) struct Version {
    pub source: Shared,
    /// The snapshot that has these tables, unless they are empty and belong to none.
    pub snapshot: Option<Address>,
    pub contents: Contents,
    axioms: Tree<Position, AxiomRow>,
    clauses: Tree<ClauseNumber, Clause>,
    ids: Tree<Id, Bearers>,
    symbols: Tree<Symbol, SymbolUse>,
    owners: Tree<Link, PartId>,
    parts: Tree<PartId, PartRow>,
}

impl Version {
    pub fn open(source: &Shared, snapshot: Option<Address>, contents: Contents) -> Arc<Self> {
        let [axioms, clauses, ids, symbols, owners, parts] = contents.roots;
        Arc::new(Version {
            source: source.clone(),
            snapshot,
            contents,
            axioms: Tree::open(source, axioms),
            clauses: Tree::open(source, clauses),
            ids: Tree::open(source, ids),
            symbols: Tree::open(source, symbols),
            owners: Tree::open(source, owners),
            parts: Tree::open(source, parts),
        })
    }

    pub fn empty() -> Arc<Self> {
        Version::open(&(Arc::new(Pool::empty()) as Shared), None, Contents::default())
    }

    /// The version that `kb` was opened on.
    pub fn under(kb: &KnowledgeBase) -> Arc<Self> {
        let Some(tables) = storage::contents(kb).1 else { return Version::empty() };
        let any: Arc<dyn Any + Send + Sync> = tables.parts.clone();
        any.downcast().expect("only this crate lends tables")
    }

    pub fn knowledge_base(self: &Arc<Self>) -> KnowledgeBase {
        let tables = Tables {
            axioms: self.clone(),
            positions: self.clone(),
            symbols: self.clone(),
            owners: self.clone(),
            parts: self.clone(),
        };
        storage::open(self.contents.totals.clone(), tables)
    }

    /// Puts into `batch` the pages in which `kb`, opened on this version, differs from it.
    /// Diagrams link to the pages of the same parts in `previous`, where they can.
    pub fn save(&self, kb: &KnowledgeBase, previous: &Self, batch: &mut Batch) -> Result<Contents> {
        let (totals, _, rows) = storage::contents(kb);
        let mut interner =
            Interner::new(&self.ids, self.contents.next_clause, rows.positions.len());
        let axioms = convert(rows.axioms, |_, axiom| interner.row(axiom))?;
        for (&id, &position) in rows.positions {
            interner.bearers(id)?.axiom = position;
        }
        let parts = convert(rows.parts, |id, part| {
            let earlier = || match previous.parts.get(id)? {
                Some(row) => row.arena(&*previous.source),
                None => Ok(None),
            };
            PartRow::save(part, earlier, batch)
        })?;
        let next_clause = interner.next;
        let roots = [
            self.axioms.updated(&axioms, batch)?,
            self.clauses.updated(&interner.clauses, batch)?,
            self.ids.updated(&interner.into_ids(), batch)?,
            self.symbols.updated(&convert(rows.symbols, |_, used| Ok(*used))?, batch)?,
            self.owners.updated(&convert(rows.owners, |_, owner| Ok(*owner))?, batch)?,
            self.parts.updated(&parts, batch)?,
        ];
        Ok(Contents { totals: totals.clone(), next_clause, roots })
    }

    /// The clauses of axioms, present or retracted, whose ids lie from `first` to `last`.
    pub fn clauses_between(&self, first: Id, last: Id) -> Result<Vec<Clause>> {
        let mut clauses = Vec::new();
        self.ids.scan(Some(&first), |id, bearers| {
            if let Some(number) = bearers.clause.filter(|_| *id <= last) {
                clauses.extend(self.clauses.get(&number)?.cloned());
            }
            Ok(*id <= last)
        })?;
        Ok(clauses)
    }

    /// The axioms that can be read, whatever else is lost.
    pub fn surviving_axioms(&self) -> Vec<Axiom> {
        self.axioms.survivors().into_iter().filter_map(|(_, row)| self.axiom(row).ok()).collect()
    }

    /// The result of working on this version's knowledge base, with an error as the store's own.
    pub fn own<T>(&self, result: Lent<T>) -> Result<T> {
        result.map_err(|error| match error {
            kbctl_core::Error::Storage(inner) => match inner.downcast() {
                Ok(own) => *own,
                Err(other) => self.source.fault(other.to_string()),
            },
            kbctl_core::Error::Interrupted => Error::Interrupted,
            other => Error::Invalid(other.to_string()),
        })
    }

    fn axiom(&self, row: &AxiomRow) -> Result<Axiom> {
        row.load(&self.clauses)?.ok_or_else(|| self.source.fault("an axiom is malformed".into()))
    }
}

fn convert<K: Clone, V, W>(
    changed: &Changed<K, V>,
    mut store: impl FnMut(&K, &V) -> Result<W>,
) -> Result<Vec<(K, Option<W>)>> {
    let row = |(key, row): (&K, &Option<V>)| {
        Ok((key.clone(), row.as_ref().map(|row| store(key, row)).transpose()?))
    };
    changed.iter().map(row).collect()
}

/// Lends the tree in `$field` as a table whose rows are what `$load` makes of the stored ones.
macro_rules! lend {
    ($field:ident: $key:ty => $value:ty, $load:expr) => {
        impl Table<$key, $value> for Version {
            fn get(&self, key: &$key) -> Lent<Option<$value>> {
                let load: fn(&Self, &_) -> Result<Option<$value>> = $load;
                Ok(self.$field.get(key)?.map_or(Ok(None), |row| load(self, row))?)
            }

            fn scan(
                &self,
                start: Option<&$key>,
                visit: &mut dyn FnMut($key, $value) -> bool,
            ) -> Lent<()> {
                let load: fn(&Self, &_) -> Result<Option<$value>> = $load;
                Ok(self.$field.scan(start, |key, row| {
                    Ok(load(self, row)?.is_none_or(|row| visit(Clone::clone(key), row)))
                })?)
            }
        }
    };
}

lend!(axioms: Position => Axiom, |version, row| version.axiom(row).map(Some));
lend!(ids: Id => Position, |_, bearers: &Bearers| Ok(bearers.axiom));
lend!(symbols: Symbol => SymbolUse, |_, used| Ok(Some(*used)));
lend!(owners: Link => PartId, |_, owner| Ok(Some(*owner)));
lend!(parts: PartId => Arc<Part>, |version, row: &PartRow| row.part(&*version.source).map(Some));

plain_records!(Link, PartId, SymbolUse, Totals);

impl Record for Contents {
    fn write(&self, out: &mut Encoder) {
        out.put(&self.totals);
        out.put(&self.next_clause);
        self.roots.iter().for_each(|root| out.put(root));
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        let (totals, next_clause) = input.get()?;
        let mut roots = [None; 6];
        for root in &mut roots {
            *root = input.get()?;
        }
        Some(Contents { totals, next_clause, roots })
    }
}
