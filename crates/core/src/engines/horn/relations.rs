//! The relations of one model, and where they stand on the shelf.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::changes;
use super::flatten::width;
use super::relation::{Extent, Relation, Row, Source, mark};
use crate::error::Result;
use crate::logic::Atom;
use crate::shelf::{Lexicon, Section, Shelf, TermId, malformed};

/// On the shelf, it stands before the sizes of a model's relations, where a relation's key does.
const EXTENTS: u32 = 0;

/// Names a model on the shelf.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ModelId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Bound {
    Lower = 0,
    Upper = 1,
}

/// A relation that is in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Rel(u32);

impl Rel {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A row of a relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Fact {
    pub relation: Rel,
    pub row: Row,
}

pub(super) struct Relations {
    pub source: Source,
    pub all: Vec<Relation>,
    symbols: Vec<(TermId, Bound)>,
    numbers: FxHashMap<(TermId, Bound), Rel>,
    /// The lower bound of each one's symbol.
    lower: Vec<Rel>,
    /// The model that new relations belong to.
    model: ModelId,
}

impl Relations {
    pub fn new(shelf: &Shelf, lexicon: Lexicon, model: ModelId) -> Self {
        let (all, symbols, numbers, lower) = Default::default();
        Relations {
            source: Source { shelf: shelf.clone(), lexicon },
            all,
            symbols,
            numbers,
            lower,
            model,
        }
    }

    /// Takes in those relations of `model` that `wanted` accepts, without their rows. False if
    /// it has one of them already.
    pub fn adopt(
        &mut self,
        model: ModelId,
        wanted: impl Fn(TermId, Bound) -> bool,
    ) -> Result<bool> {
        for row in self.source.shelf.all(&[Section::Models as u32, model.0, EXTENTS])? {
            let [key, symbol, all, named] = row[..] else { return Err(malformed()) };
            let bound = if key % 2 == 1 { Bound::Lower } else { Bound::Upper };
            if wanted(TermId(symbol), bound) {
                if self.numbers.contains_key(&(TermId(symbol), bound)) {
                    return Ok(false);
                }
                self.add(model, TermId(symbol), bound, Extent { all, named })?;
            }
        }
        Ok(true)
    }

    /// The relation of a predicate, or the graph of a function.
    pub fn of(&mut self, symbol: TermId, bound: Bound) -> Result<Rel> {
        match self.numbers.get(&(symbol, bound)) {
            Some(&relation) => Ok(relation),
            None => self.add(self.model, symbol, bound, Extent::default()),
        }
    }

    fn add(&mut self, model: ModelId, symbol: TermId, bound: Bound, stored: Extent) -> Result<Rel> {
        // A lower bound comes before its twin on the shelf, so one that is missing here has no rows.
        let lower = (bound == Bound::Upper).then(|| self.of(symbol, Bound::Lower)).transpose()?;
        let (relation, arity) =
            (Rel(self.all.len() as u32), width(&self.lexicon().symbol(symbol)?));
        let prefix = [Section::Models as u32, model.0, key(symbol, bound)];
        self.all.push(Relation::new(prefix, arity, stored));
        self.symbols.push((symbol, bound));
        self.lower.push(lower.unwrap_or(relation));
        self.numbers.insert((symbol, bound), relation);
        Ok(relation)
    }

    pub fn each(&self) -> impl Iterator<Item = Rel> + use<> {
        (0..self.all.len() as u32).map(Rel)
    }

    pub fn symbol(&self, relation: Rel) -> TermId {
        self.symbols[relation.index()].0
    }

    pub fn bound(&self, relation: Rel) -> Bound {
        self.symbols[relation.index()].1
    }

    pub fn lexicon(&mut self) -> &mut Lexicon {
        &mut self.source.lexicon
    }

    #[inline]
    pub fn tuple(&self, fact: Fact) -> &[TermId] {
        self[fact.relation].tuple(fact.row)
    }

    #[inline]
    pub fn is(&self, fact: Fact, mark: u8) -> bool {
        self[fact.relation].is(fact.row, mark)
    }

    pub fn marks(&mut self, fact: Fact) -> &mut u8 {
        &mut self[fact.relation].marks[fact.row as usize]
    }

    /// The fact with `tuple`, if it has `mark`.
    #[inline]
    pub fn find(&mut self, relation: Rel, tuple: &[TermId], mark: u8) -> Result<Option<Fact>> {
        let row = self.all[relation.index()].find(tuple, &self.source)?;
        Ok(row.map(|row| Fact { relation, row }).filter(|&fact| self.is(fact, mark)))
    }

    /// The fact with `tuple`, whether or not it holds.
    #[inline]
    pub fn fact(&mut self, relation: Rel, tuple: &[TermId]) -> Result<Fact> {
        Ok(Fact { relation, row: self.all[relation.index()].row(tuple, &self.source)? })
    }

    /// Whether the lower bound has this fact of the upper.
    pub fn is_sure(&mut self, fact: Fact) -> Result<bool> {
        let lower = self.lower[fact.relation.index()];
        let Ok([upper, lower]) = self.all.get_disjoint_mut([fact.relation.index(), lower.index()])
        else {
            return Ok(self.is(fact, mark::HOLDS));
        };
        let row = lower.find(upper.tuple(fact.row), &self.source)?;
        Ok(row.is_some_and(|row| lower.is(row, mark::HOLDS)))
    }

    /// All the facts of `relation` that have `mark`.
    pub fn facts(&mut self, relation: Rel, mark: u8) -> Result<Vec<Fact>> {
        self.all[relation.index()].read_all(&self.source)?;
        Ok(self[relation].marked(mark).map(|row| Fact { relation, row }).collect())
    }

    pub fn atom(&mut self, fact: Fact) -> Result<Atom> {
        let (symbol, tuple) =
            (self.symbol(fact.relation), self.all[fact.relation.index()].tuple(fact.row));
        self.source.lexicon.atom(symbol, tuple)
    }

    /// Writes what differs from the shelf that it was opened on.
    pub fn save(&self, shelf: &mut Shelf, threads: usize) -> Result<()> {
        let key_of = |relation| key(self.symbol(relation), self.bound(relation));
        let mut order: Vec<Rel> = self.each().collect();
        order.sort_unstable_by_key(|&relation| key_of(relation));
        shelf.edit(|editor| {
            for &relation in order.iter().filter(|&&r| self[r].extent != self[r].stored) {
                let (Extent { all, named }, symbol) =
                    (self[relation].extent, self.symbol(relation));
                let section = Section::Models as u32;
                let row = [section, self.model.0, EXTENTS, key_of(relation), symbol.0, all, named];
                if all == 0 { editor.remove(&row[..4]) } else { editor.put(&row, 4) }?;
            }
            changes::write(
                &Vec::from_iter(order.iter().map(|&relation| &self[relation])),
                threads,
                editor,
            )
        })
    }
}

fn key(symbol: TermId, bound: Bound) -> u32 {
    2 * symbol.index() + bound as u32 + 1
}

impl ModelId {
    /// Takes all its rows off the shelf.
    pub(crate) fn remove(self, shelf: &mut Shelf) -> Result<()> {
        shelf.edit(|editor| editor.remove(&[Section::Models as u32, self.0]))
    }
}

impl Index<Rel> for Relations {
    type Output = Relation;

    #[inline]
    fn index(&self, relation: Rel) -> &Relation {
        &self.all[relation.index()]
    }
}

impl IndexMut<Rel> for Relations {
    #[inline]
    fn index_mut(&mut self, relation: Rel) -> &mut Relation {
        &mut self.all[relation.index()]
    }
}
