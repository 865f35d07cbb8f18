//! One copy of each symbol and atom, shared by all the clauses of a document.
//!
//! The parser spells an atom in small numbers, so meeting a known one allocates nothing.

use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::name_table::NameTable;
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

#[derive(Default)]
pub(super) struct Interner {
    symbols: Vec<Symbol>,
    by_name: NameTable<(SymbolId, u32, Kind)>,
    propositions: NameTable<Atom>,
    /// With their hashes, so that the table grows without visiting the atoms.
    atoms: HashTable<(u64, Atom)>,
}

impl Interner {
    pub fn get(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize]
    }

    #[inline]
    pub fn symbol(&mut self, name: &str, arity: usize, kind: Kind) -> (SymbolId, Novelty) {
        let mut novelty = Novelty::New;
        for &(id, its_arity, its_kind) in self.by_name.get(name) {
            if (its_arity, its_kind) == (arity as u32, kind) {
                return (id, Novelty::Known);
            }
            novelty = Novelty::Namesake(id);
        }
        let id = SymbolId(self.symbols.len() as u32);
        self.symbols.push(Symbol::new(name, arity, kind));
        self.by_name.insert(name, (id, arity as u32, kind));
        (id, novelty)
    }

    pub fn has_distinct_object(&self) -> bool {
        self.symbols.iter().any(|symbol| symbol.kind() == Kind::DistinctObject)
    }

    /// The atom without arguments of this name, if it has been met.
    #[inline]
    pub fn proposition(&self, name: &str) -> Option<Atom> {
        self.propositions.get(name).next().cloned()
    }

    /// One without arguments must be new: [`Interner::proposition`] finds the others.
    #[inline]
    pub fn atom(&mut self, slots: &[Slot]) -> Atom {
        if let [Slot::Symbol(id)] = slots {
            let symbol = &self.symbols[id.0 as usize];
            let atom = Atom::new([Cell::Symbol(symbol.clone())]);
            self.propositions.insert(symbol.name(), atom.clone());
            return atom;
        }
        let hash = FxBuildHasher.hash_one(slots);
        let is_it = |entry: &(u64, Atom)| entry.0 == hash && self.spells(slots, &entry.1);
        if let Some((_, atom)) = self.atoms.find(hash, is_it) {
            return atom.clone();
        }
        let atom = Atom::new(slots.iter().map(|&slot| self.cell(slot)).collect::<Arc<_>>());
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
