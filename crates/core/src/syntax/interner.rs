//! One copy of each symbol and atom, shared by all the clauses of a document.
//!
//! The parser spells an atom in small numbers, so meeting a known one allocates nothing.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::logic::{Atom, Cell, Kind, Symbol, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SymbolId(u32);

/// A [`Cell`] whose symbol is interned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Slot {
    Var(Var),
    Symbol(SymbolId),
}

/// What looking up a symbol found.
pub(super) enum Novelty {
    Known,
    New,
    /// New, but this symbol has the same name.
    Namesake(SymbolId),
}

struct Interned {
    symbol: Symbol,
    /// The atom that is this symbol alone.
    proposition: Option<Atom>,
}

/// Entries carry their hash, so that a table grows without visiting what they point to.
#[derive(Default)]
pub(super) struct Interner {
    symbols: Vec<Interned>,
    /// Hashed by name alone, which brings namesakes together.
    by_name: HashTable<(u32, SymbolId)>,
    atoms: HashTable<(u64, Atom)>,
}

/// The table takes its position from the low bits of a hash, and its tag from the high ones.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Interner {
    pub fn get(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize].symbol
    }

    #[inline]
    pub fn symbol(&mut self, name: &str, arity: usize, kind: Kind) -> (SymbolId, Novelty) {
        let hash = FxBuildHasher.hash_one(name.as_bytes()) as u32;
        let mut novelty = Novelty::New;
        for &(_, id) in self.by_name.iter_hash(widened(hash)).filter(|entry| entry.0 == hash) {
            let symbol = self.get(id);
            if symbol.name() == name {
                if (symbol.arity(), symbol.kind()) == (arity, kind) {
                    return (id, Novelty::Known);
                }
                novelty = Novelty::Namesake(id);
            }
        }
        let id = SymbolId(self.symbols.len() as u32);
        self.symbols.push(Interned { symbol: Symbol::new(name, arity, kind), proposition: None });
        self.by_name.insert_unique(widened(hash), (hash, id), |entry| widened(entry.0));
        (id, novelty)
    }

    #[inline]
    pub fn atom(&mut self, slots: &[Slot]) -> Atom {
        if let [Slot::Symbol(id)] = slots {
            let Interned { symbol, proposition } = &mut self.symbols[id.0 as usize];
            let new = || Atom::new([Cell::Symbol(symbol.clone())]);
            return proposition.get_or_insert_with(new).clone();
        }
        let hash = FxBuildHasher.hash_one(slots);
        let is_it = |entry: &(u64, Atom)| entry.0 == hash && self.spells(slots, &entry.1);
        if let Some((_, atom)) = self.atoms.find(hash, is_it) {
            return atom.clone();
        }
        let atom =
            Atom::new(slots.iter().map(|&slot| self.cell(slot)).collect::<std::sync::Arc<_>>());
        self.atoms.insert_unique(hash, (hash, atom.clone()), |entry| entry.0);
        atom
    }

    fn cell(&self, slot: Slot) -> Cell {
        match slot {
            Slot::Var(var) => Cell::Var(var),
            Slot::Symbol(id) => Cell::Symbol(self.get(id).clone()),
        }
    }

    /// No atom is a proper prefix of another, so the lengths need no comparing.
    fn spells(&self, slots: &[Slot], atom: &Atom) -> bool {
        slots.iter().zip(atom.cells()).all(|(&slot, cell)| match slot {
            Slot::Var(var) => cell.var() == Some(var),
            Slot::Symbol(id) => cell.symbol() == Some(self.get(id)),
        })
    }
}
