//! Symbols and ground terms as numbers, each stored once (hash-consing).
//!
//! Numbers are given out in order and never taken back, so a later version understands the rows of
//! an earlier one.

use std::collections::hash_map;
use std::hint::black_box;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_64;

use super::{Section, Shelf, malformed};
use crate::error::Result;
use crate::logic::{Atom, Cell, Kind, Symbol, Test, Var};

/// Starts the names that no user can write, since the readers drop this character.
const RESERVED: char = '\u{2060}';
const GENERIC: &str = "\u{2060}any";
/// In a row, it stands where the kind of a symbol does.
const COMPOUND: u32 = u8::MAX as u32;
/// No term is written out that has more symbols than any input can.
const HEAVIEST: u32 = 1 << 27;

/// A symbol or a ground term: four times its place in the lexicon, and two marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(pub u32);

impl TermId {
    /// It holds a symbol that is not the user's, such as a Skolem function.
    const UNNAMED: u32 = 1;
    /// It holds a constant that stands for a variable.
    const GENERIC: u32 = 2;

    pub fn index(self) -> u32 {
        self.0 >> 2
    }

    /// Whether it is made of the user's symbols alone.
    pub fn is_named(self) -> bool {
        self.0 & (TermId::UNNAMED | TermId::GENERIC) == 0
    }

    /// Whether it is made of the user's symbols and variables.
    pub fn is_speakable(self) -> bool {
        self.0 & TermId::UNNAMED == 0
    }
}

#[derive(Clone, PartialEq, Eq)]
enum Entry {
    Symbol(Symbol),
    /// A function and its arguments.
    Compound(Arc<[TermId]>),
}

/// How deep a term is, and how many symbols it has.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub depth: u32,
    pub weight: u32,
}

/// The terms of a shelf, and those that an operation has made since.
#[derive(Clone, Default)]
pub(crate) struct Lexicon {
    shelf: Shelf,
    /// How many terms the shelf has.
    stored: u32,
    /// How many of the fresh ones have been saved since.
    saved: usize,
    symbols: FxHashMap<Symbol, TermId>,
    compounds: FxHashMap<Arc<[TermId]>, TermId>,
    read: FxHashMap<TermId, (Entry, Size)>,
    fresh: Vec<(TermId, (Entry, Size))>,
}

impl Lexicon {
    pub fn open(shelf: &Shelf, stored: u32) -> Self {
        Lexicon { shelf: shelf.clone(), stored, ..Lexicon::default() }
    }

    /// A symbol for the engine's own use.
    pub fn reserved(name: &str, arity: usize, kind: Kind) -> Symbol {
        Symbol::new(&format!("{RESERVED}{name}"), arity, kind)
    }

    /// Whether it is a reserved symbol whose name starts so.
    pub fn is_reserved(symbol: &Symbol, start: &str) -> bool {
        symbol.name().strip_prefix(RESERVED).is_some_and(|name| name.starts_with(start))
    }

    /// The constant that stands for this variable: nothing is assumed of it.
    pub fn generic(var: Var) -> Symbol {
        Symbol::new(&format!("{GENERIC}{}", var.0), 0, Kind::Function)
    }

    pub fn len(&self) -> u32 {
        self.stored + self.fresh.len() as u32
    }

    /// How many terms it holds in memory.
    pub fn in_memory(&self) -> usize {
        self.fresh.len() + self.read.len()
    }

    /// Whether no stored row can hold it.
    pub fn is_fresh(&self, term: TermId) -> bool {
        term.index() >= self.stored
    }

    /// Forgets the terms that were made since it had this length.
    pub fn truncate(&mut self, length: u32) {
        for (_, (entry, _)) in self.fresh.drain((length - self.stored) as usize..) {
            match entry {
                Entry::Symbol(symbol) => self.symbols.remove(&symbol),
                Entry::Compound(parts) => self.compounds.remove(&parts),
            };
        }
    }

    pub fn find(&mut self, symbol: &Symbol) -> Result<Option<TermId>> {
        self.symbols
            .get(symbol)
            .copied()
            .map_or_else(|| self.look_up(&Entry::Symbol(symbol.clone())), |term| Ok(Some(term)))
    }

    /// Brings `symbols` and their entries into the cache. Plain reads in a row overlap, where
    /// interning one after another would wait for memory at each.
    pub fn warm<'a>(&self, symbols: impl Iterator<Item = &'a Symbol>) {
        let symbols = Vec::from_iter(symbols);
        black_box(symbols.iter().fold(0, |all, symbol| all ^ symbol.stable_hash()));
        black_box(symbols.iter().filter(|symbol| self.symbols.contains_key(symbol)).count());
    }

    pub fn intern(&mut self, symbol: &Symbol) -> Result<TermId> {
        if let Some(&term) = self.symbols.get(symbol) {
            return Ok(term);
        }
        let entry = Entry::Symbol(symbol.clone());
        if let Some(term) = self.look_up(&entry)? {
            return Ok(term);
        }
        let marks = match symbol.name() {
            name if name.starts_with(GENERIC) => TermId::GENERIC,
            name if name.starts_with(RESERVED) || symbol.is_introduced() => TermId::UNNAMED,
            _ => 0,
        };
        Ok(self.push(entry, marks, Size { depth: 0, weight: 1 }))
    }

    /// The term of a function and its arguments.
    pub fn apply(&mut self, parts: &[TermId]) -> Result<TermId> {
        if let Some(&term) = self.compounds.get(parts) {
            return Ok(term);
        }
        let entry = Entry::Compound(parts.into());
        if let Some(term) = self.look_up(&entry)? {
            return Ok(term);
        }
        let (mut marks, mut size) = (0, Size { depth: 0, weight: 0 });
        for &part in parts {
            let Size { depth, weight } = self.size(part)?;
            marks |= part.0 & (TermId::UNNAMED | TermId::GENERIC);
            size.depth = size.depth.max(depth.saturating_add(1));
            size.weight = size.weight.saturating_add(weight);
        }
        Ok(self.push(entry, marks, size))
    }

    /// Puts the predicate of `atom` and then its arguments into `terms`. `value` gives the term of
    /// a variable.
    pub fn intern_atom(
        &mut self,
        atom: &Atom,
        values: &[TermId],
        terms: &mut Vec<TermId>,
    ) -> Result<()> {
        terms.clear();
        for cell in atom.cells().iter().rev() {
            terms.push(match cell {
                Cell::Var(var) => values[var.index()],
                Cell::Symbol(symbol) => self.intern(symbol)?,
            });
            if cell.symbol().is_some_and(|symbol| symbol.arity() > 0 && !symbol.is_predicate()) {
                let start = terms.len() - 1 - cell.arity();
                terms[start..].reverse();
                let term = self.apply(&terms[start..])?;
                terms.truncate(start);
                terms.push(term);
            }
        }
        terms.reverse();
        Ok(())
    }

    /// The symbol that `term` is, or else its function.
    pub fn symbol(&mut self, term: TermId) -> Result<Symbol> {
        let head = self.parts(term)?.map_or(term, |parts| parts[0]);
        match &self.entry(head)?.0 {
            Entry::Symbol(symbol) => Ok(symbol.clone()),
            Entry::Compound(_) => Err(malformed()),
        }
    }

    /// The function and the arguments of a compound term.
    pub fn parts(&mut self, term: TermId) -> Result<Option<Arc<[TermId]>>> {
        Ok(match &self.entry(term)?.0 {
            Entry::Symbol(_) => None,
            Entry::Compound(parts) => Some(parts.clone()),
        })
    }

    pub fn size(&mut self, term: TermId) -> Result<Size> {
        Ok(self.entry(term)?.1)
    }

    /// Reads `term` and all in it, so that writing it out cannot fail for want of a page.
    pub fn fetch(&mut self, term: TermId) -> Result<()> {
        let (mut next, mut pending) = (Some(term), Vec::new());
        while let Some(term) = next {
            if !self.is_fresh(term) && !self.read.contains_key(&term) {
                pending.extend(self.parts(term)?.iter().flat_map(|parts| parts.iter()));
            }
            next = pending.pop();
        }
        Ok(())
    }

    /// Writes an atom out. Generic constants become variables.
    pub fn atom(&mut self, predicate: TermId, arguments: &[TermId]) -> Result<Atom> {
        let predicate = self.symbol(predicate)?;
        if !predicate.is_predicate() || predicate.arity() != arguments.len() {
            return Err(malformed());
        }
        let (mut cells, mut pending) = (Vec::with_capacity(1 + arguments.len()), Vec::new());
        cells.push(Cell::Symbol(predicate));
        for &argument in arguments {
            let mut room = self.size(argument)?.weight.min(HEAVIEST);
            let mut next = Some(argument);
            while let Some(term) = next {
                let (symbol, parts) = (self.symbol(term)?, self.parts(term)?);
                let inner = parts.as_deref().map_or(&[][..], |parts| &parts[1..]);
                if symbol.is_predicate() || symbol.arity() != inner.len() || room == 0 {
                    return Err(malformed());
                }
                let var = symbol.name().strip_prefix(GENERIC).and_then(|n| n.parse().ok());
                cells.push(var.map_or(Cell::Symbol(symbol), |var| Cell::Var(Var(var))));
                pending.extend(inner.iter().rev());
                (room, next) = (room - 1, pending.pop());
            }
        }
        Ok(Atom::new(cells))
    }

    /// Puts the new terms on `shelf`.
    pub fn save(&mut self, shelf: &mut Shelf) -> Result<()> {
        let fresh = &self.fresh[std::mem::replace(&mut self.saved, self.fresh.len())..];
        let (mut row, mut hashes) = (Vec::new(), Vec::with_capacity(fresh.len()));
        shelf.edit(|editor| {
            for (term, (entry, size)) in fresh {
                row.clear();
                row.extend([Section::Terms as u32, term.0]);
                match entry {
                    Entry::Symbol(symbol) => {
                        row.extend([symbol.kind() as u32, symbol.arity() as u32]);
                        row.extend(symbol.name().bytes().map(u32::from));
                    }
                    Entry::Compound(parts) => {
                        row.extend([COMPOUND, size.depth, size.weight]);
                        row.extend(parts.iter().map(|part| part.0));
                    }
                }
                editor.insert(&row)?;
                hashes.push(u64::from(entry.hash()) << 32 | u64::from(term.0));
            }
            hashes.sort_unstable();
            let row = |pair: &u64| [Section::TermsByHash as u32, (pair >> 32) as u32, *pair as u32];
            hashes.iter().try_for_each(|pair| editor.insert(&row(pair)))
        })
    }

    /// Looks on the shelf.
    fn look_up(&mut self, entry: &Entry) -> Result<Option<TermId>> {
        let is_new = matches!(entry, Entry::Compound(all) if all.iter().any(|&t| self.is_fresh(t)));
        if self.stored == 0 || is_new {
            return Ok(None);
        }
        for rest in self.shelf.all(&[Section::TermsByHash as u32, entry.hash()])? {
            let term = TermId(*rest.first().ok_or_else(malformed)?);
            if self.entry(term)?.0 == *entry {
                self.remember(entry, term);
                return Ok(Some(term));
            }
        }
        Ok(None)
    }

    fn push(&mut self, entry: Entry, marks: u32, size: Size) -> TermId {
        let term = TermId(self.len() << 2 | marks);
        self.remember(&entry, term);
        self.fresh.push((term, (entry, size)));
        term
    }

    fn remember(&mut self, entry: &Entry, term: TermId) {
        match entry {
            Entry::Symbol(symbol) => self.symbols.insert(symbol.clone(), term),
            Entry::Compound(parts) => self.compounds.insert(parts.clone(), term),
        };
    }

    fn entry(&mut self, term: TermId) -> Result<&(Entry, Size)> {
        if let Some(place) = term.index().checked_sub(self.stored) {
            return self.fresh.get(place as usize).map(|fresh| &fresh.1).ok_or_else(malformed);
        }
        Ok(match self.read.entry(term) {
            hash_map::Entry::Occupied(known) => known.into_mut(),
            hash_map::Entry::Vacant(place) => {
                let row = self.shelf.first(&[Section::Terms as u32, term.0])?;
                place.insert(row.and_then(|row| Entry::read(term, &row)).ok_or_else(malformed)?)
            }
        })
    }
}

impl Entry {
    /// Predicates and functions have the least hashes, so that those of all rules share a page.
    fn hash(&self) -> u32 {
        let (hash, is_term) = match self {
            Entry::Symbol(s) => (s.stable_hash(), s.arity() == 0 && !s.is_predicate()),
            Entry::Compound(parts) => {
                (xxh3_64(&Vec::from_iter(parts.iter().flat_map(|t| t.0.to_le_bytes()))), true)
            }
        };
        u32::from(is_term) << 27 | hash as u32 >> 5
    }

    fn read(term: TermId, row: &[u32]) -> Option<(Entry, Size)> {
        match *row {
            [COMPOUND, depth, weight, ref parts @ ..] => {
                let parts: Arc<[TermId]> = parts.iter().copied().map(TermId).collect();
                let sound = parts.len() > 1 && parts.iter().all(|part| part.index() < term.index());
                sound.then_some((Entry::Compound(parts), Size { depth, weight }))
            }
            [kind, arity, ref name @ ..] => {
                let name: Option<Vec<u8>> = name.iter().map(|&b| b.try_into().ok()).collect();
                let name = String::from_utf8(name?).ok()?;
                let symbol = checked_symbol(&name, arity as usize, kind.try_into().ok()?)?;
                Some((Entry::Symbol(symbol), Size { depth: 0, weight: 1 }))
            }
            _ => None,
        }
    }
}

/// The symbol that a store describes so, if there can be one.
pub(crate) fn checked_symbol(name: &str, arity: usize, kind: u8) -> Option<Symbol> {
    let kind = match (kind, arity, name) {
        (0, _, _) => Kind::Predicate,
        (1, _, _) => Kind::Function,
        (2, 0, _) => Kind::DistinctObject,
        (3, 0, _) => Kind::Number,
        (4, 2, "=") => Kind::Equality,
        (5, 2, _) if Test::spelt(name).is_some_and(|(test, _)| test.sign() == name) => Kind::Test,
        _ => return None,
    };
    Some(Symbol::new(name, arity, kind))
}
