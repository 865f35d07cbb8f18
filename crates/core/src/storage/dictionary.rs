//! Symbols and atoms as numbers, so that a stored page spells each of them once.
//!
//! Atoms stay flat rather than sharing their subterms: what is read back is then never larger than
//! a constant times its bytes, whoever wrote them.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::logic::{Atom, Cell, Clause, Literal, Symbol, Var};
use crate::shelf::checked_symbol;

/// The symbols and atoms of one page, as plain data.
#[derive(Default, Serialize, Deserialize)]
pub struct Entries<'a> {
    /// The symbols' names, end to end.
    #[serde(borrow)]
    names: Cow<'a, str>,
    /// The kind, arity and length of name of each symbol.
    symbols: Vec<(u8, u32, u32)>,
    /// The atoms in prefix order, end to end: 2n for symbol n, and 2n + 1 for variable n.
    cells: Vec<u32>,
}

/// Numbers symbols and atoms as they are first met.
#[derive(Default)]
pub struct Dictionary {
    symbols: FxHashMap<Symbol, u32>,
    atoms: FxHashMap<Atom, u32>,
    entries: Entries<'static>,
}

impl Dictionary {
    /// The number of `symbol`.
    pub fn symbol(&mut self, symbol: &Symbol) -> u32 {
        if let Some(&number) = self.symbols.get(symbol) {
            return number;
        }
        let (name, number) = (symbol.name(), self.symbols.len() as u32);
        self.entries.names.to_mut().push_str(name);
        self.entries.symbols.push((symbol.kind() as u8, symbol.arity() as u32, name.len() as u32));
        self.symbols.insert(symbol.clone(), number);
        number
    }

    /// Twice the number of its atom, and one more if it is positive.
    pub fn literal(&mut self, literal: &Literal) -> u32 {
        2 * self.atom(&literal.atom) + u32::from(literal.positive)
    }

    fn atom(&mut self, atom: &Atom) -> u32 {
        if let Some(&number) = self.atoms.get(atom) {
            return number;
        }
        for cell in atom.cells() {
            let code = match cell {
                Cell::Symbol(symbol) => 2 * self.symbol(symbol),
                Cell::Var(var) => 2 * var.0 + 1,
            };
            self.entries.cells.push(code);
        }
        let number = self.atoms.len() as u32;
        self.atoms.insert(atom.clone(), number);
        number
    }

    /// What has been numbered.
    pub fn entries(&self) -> &Entries<'_> {
        &self.entries
    }

    pub(super) fn into_entries(self) -> Entries<'static> {
        self.entries
    }
}

/// Turns the numbers of a [`Dictionary`] back. Whatever is malformed gives `None`.
pub struct Glossary {
    symbols: Vec<Symbol>,
    atoms: Vec<Atom>,
}

impl Glossary {
    /// Checks that `entries` are well-formed symbols and atoms.
    pub fn new(entries: &Entries<'_>) -> Option<Self> {
        Self::annotated(entries, |_, symbol| Some(symbol))
    }

    /// The same, with what `annotate` makes of each symbol and its number.
    pub(super) fn annotated(
        entries: &Entries<'_>,
        annotate: impl Fn(usize, Symbol) -> Option<Symbol>,
    ) -> Option<Self> {
        let mut names = &*entries.names;
        let symbols = entries.symbols.iter().enumerate().map(|(number, &(kind, arity, length))| {
            let name;
            (name, names) = names.split_at_checked(length as usize)?;
            annotate(number, checked_symbol(name, arity as usize, kind)?)
        });
        let mut glossary = Glossary { symbols: symbols.collect::<Option<_>>()?, atoms: Vec::new() };
        let (mut codes, mut cells) = (entries.cells.iter(), Vec::new());
        while codes.len() > 0 {
            let atom = glossary.next_atom(&mut codes, &mut cells)?;
            glossary.atoms.push(atom);
        }
        Some(glossary)
    }

    fn next_atom(&self, codes: &mut std::slice::Iter<u32>, cells: &mut Vec<Cell>) -> Option<Atom> {
        let mut missing = 1usize;
        while missing > 0 {
            let cell = match *codes.next()? {
                code if code % 2 == 0 => Cell::Symbol(self.symbol(code / 2)?),
                code => Cell::Var(Var(code / 2)),
            };
            if cell.symbol().is_some_and(Symbol::is_predicate) != cells.is_empty() {
                return None;
            }
            missing = (missing - 1).checked_add(cell.arity())?;
            cells.push(cell);
        }
        Some(Atom::new(cells.drain(..).collect::<std::sync::Arc<[Cell]>>()))
    }

    /// See [`Dictionary::symbol`].
    pub fn symbol(&self, number: u32) -> Option<Symbol> {
        self.symbols.get(number as usize).cloned()
    }

    /// See [`Dictionary::literal`].
    pub fn literal(&self, code: u32) -> Option<Literal> {
        Some(Literal::new(code % 2 == 1, self.atoms.get(code as usize / 2)?.clone()))
    }

    /// The clause of these literals.
    pub fn clause(literals: Vec<Literal>) -> Clause {
        Clause::new(literals)
    }
}
