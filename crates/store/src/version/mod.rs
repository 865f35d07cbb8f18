//! One version of a knowledge base as stored tables: lending them out, and saving what changed.

mod axiom;
mod contents;
mod diagram;
mod outline;
mod part;
mod primes;
mod shelf;

use std::any::Any;
use std::sync::Arc;

use kbctl_core::storage::{self, Changed, Link, Part, PartId, Position, SymbolUse};
use kbctl_core::storage::{Bound, Page, Table, Tables};
use kbctl_core::{Axiom, Clause, Id, KnowledgeBase, Symbol};

use crate::buffered::Buffered;
use crate::error::{Error, Result};
use crate::object::{Address, Batch, Pool, Shared};
use crate::tree::Tree;
use axiom::{AxiomRow, Bearers, ClauseNumber, Interner};
pub(crate) use contents::Contents;
use contents::RecentRows;
use part::PartRow;
use shelf::{PageRow, Survivors};

type Lent<T> = Result<T, kbctl_core::Error>;

pub(crate) struct Version {
    pub source: Shared,
    /// The snapshot that has these tables, unless they are empty and belong to none.
    pub snapshot: Option<Address>,
    pub contents: Contents,
    axioms: Buffered<Position, AxiomRow>,
    clauses: Buffered<ClauseNumber, Clause>,
    ids: Buffered<Id, Bearers>,
    symbols: Buffered<Symbol, SymbolUse>,
    owners: Buffered<Link, PartId>,
    parts: Tree<PartId, PartRow>,
    shelf: Tree<Bound, PageRow>,
}

impl Version {
    pub fn open(source: &Shared, snapshot: Option<Address>, contents: Contents) -> Arc<Self> {
        let [axioms, clauses, ids, symbols, owners, parts, shelf] = contents.roots;
        Arc::new(Version {
            source: source.clone(),
            snapshot,
            axioms: Buffered::open(source, axioms, &contents.recent.axioms),
            clauses: Buffered::open(source, clauses, &contents.recent.clauses),
            ids: Buffered::open(source, ids, &contents.recent.ids),
            symbols: Buffered::open(source, symbols, &contents.recent.symbols),
            owners: Buffered::open(source, owners, &contents.recent.owners),
            parts: Tree::open(source, parts),
            shelf: Tree::open(source, shelf),
            contents,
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
        self.knowledge_base_on(self.clone())
    }

    fn knowledge_base_on(self: &Arc<Self>, shelf: Arc<dyn Table<Bound, Page>>) -> KnowledgeBase {
        let tables = Tables {
            axioms: self.clone(),
            positions: self.clone(),
            symbols: self.clone(),
            owners: self.clone(),
            parts: self.clone(),
            shelf,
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
                Some(row) => row.arenas(&*previous.source),
                None => Ok([None; 2]),
            };
            PartRow::save(part, earlier, batch)
        })?;
        let pages = convert(rows.shelf, |_, page| Ok(PageRow::save(page, batch)))?;
        let next_clause = interner.next;
        // A snapshot without an outline is written in format 1, which has no place for recent rows.
        let may_wait = totals.outline.is_some();
        let (mut roots, mut recent) = ([None; 7], RecentRows::default());
        let clauses = std::mem::take(&mut interner.clauses);
        let symbols = convert(rows.symbols, |_, used| Ok(*used))?;
        let owners = convert(rows.owners, |_, owner| Ok(*owner))?;
        (roots[0], recent.axioms) = self.axioms.updated(axioms, may_wait, batch)?;
        (roots[1], recent.clauses) = self.clauses.updated(clauses, may_wait, batch)?;
        (roots[2], recent.ids) = self.ids.updated(interner.into_ids(), may_wait, batch)?;
        (roots[3], recent.symbols) = self.symbols.updated(symbols, may_wait, batch)?;
        (roots[4], recent.owners) = self.owners.updated(owners, may_wait, batch)?;
        roots[5] = self.parts.updated(&parts, batch)?;
        roots[6] = self.shelf.updated(&pages, batch)?;
        Ok(Contents { totals: totals.clone(), next_clause, roots, recent })
    }

    /// The clauses of axioms, present or retracted, whose ids lie from `first` to `last`.
    pub fn clauses_between(self: &Arc<Self>, first: Id, last: Id) -> Result<Vec<Clause>> {
        let mut clauses = self.own(storage::facts_between(&self.knowledge_base(), first, last))?;
        self.ids.scan(Some(&first), |id, bearers| {
            if let Some(number) = bearers.clause.filter(|_| *id <= last) {
                clauses.extend(self.clauses.get(&number)?.cloned());
            }
            Ok(*id <= last)
        })?;
        clauses.sort_by_cached_key(Clause::id);
        clauses.dedup();
        Ok(clauses)
    }

    /// The axioms that can be read, whatever else is lost.
    pub fn surviving_axioms(self: &Arc<Self>) -> Vec<Axiom> {
        let read =
            |(bound, row): &(Bound, PageRow)| Some((bound.clone(), row.page(&*self.source).ok()?));
        let shelf = Survivors(self.shelf.survivors().into_iter().filter_map(read).collect());
        let mut axioms = storage::surviving_facts(&self.knowledge_base_on(Arc::new(shelf)));
        let rows = self.axioms.survivors();
        axioms.extend(rows.filter_map(|(position, row)| Some((*position, self.axiom(row).ok()?))));
        axioms.sort_by_key(|(position, _)| *position);
        axioms.into_iter().map(|(_, axiom)| axiom).collect()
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

lend!(shelf: Bound => Page, |version, row: &PageRow| row.page(&*version.source).map(Some));
