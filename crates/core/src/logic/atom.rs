//! Atoms and terms, held flat so that no operation on them needs to recurse.

use std::sync::Arc;

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::{Kind, Symbol};

/// A variable, numbered within its clause or formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Var(pub u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One position of a term written in prefix order: a symbol is followed by its arguments.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Cell {
    Var(Var),
    Symbol(Symbol),
}

impl Cell {
    pub fn arity(&self) -> usize {
        self.symbol().map_or(0, Symbol::arity)
    }

    pub fn symbol(&self) -> Option<&Symbol> {
        match self {
            Cell::Var(_) => None,
            Cell::Symbol(symbol) => Some(symbol),
        }
    }

    pub fn var(&self) -> Option<Var> {
        match self {
            Cell::Var(var) => Some(*var),
            Cell::Symbol(_) => None,
        }
    }
}

/// A view of one whole term inside an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term<'a>(&'a [Cell]);

impl<'a> Term<'a> {
    /// The term that starts at the first of `cells`.
    pub fn first(cells: &'a [Cell]) -> Self {
        let (mut end, mut missing) = (0, 1);
        while missing > 0 {
            missing = missing - 1 + cells[end].arity();
            end += 1;
        }
        Term(&cells[..end])
    }

    pub fn cells(self) -> &'a [Cell] {
        self.0
    }

    pub fn head(self) -> &'a Cell {
        &self.0[0]
    }

    pub fn arguments(self) -> impl Iterator<Item = Term<'a>> {
        let mut rest = &self.0[1..];
        (0..self.head().arity()).map(move |_| {
            let argument = Term::first(rest);
            rest = &rest[argument.0.len()..];
            argument
        })
    }
}

/// A predicate and its arguments, in prefix order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Atom(Arc<[Cell]>);

impl Atom {
    /// `cells` must be a predicate followed by exactly its arguments.
    pub fn new(cells: impl Into<Arc<[Cell]>>) -> Self {
        let cells = cells.into();
        debug_assert!(cells[0].symbol().is_some_and(Symbol::is_predicate));
        debug_assert_eq!(Term::first(&cells).0.len(), cells.len());
        Atom(cells)
    }

    /// An atom without arguments.
    pub fn proposition(name: &str) -> Self {
        Atom::new([Cell::Symbol(Symbol::new(name, 0, Kind::Predicate))])
    }

    pub fn cells(&self) -> &[Cell] {
        &self.0
    }

    /// The same for its clones, and known without reading it.
    pub fn address(&self) -> usize {
        self.0.as_ptr().addr()
    }

    pub fn predicate(&self) -> &Symbol {
        self.0[0].symbol().expect("an atom starts with its predicate")
    }

    pub fn arguments(&self) -> impl Iterator<Item = Term<'_>> {
        Term(&self.0).arguments()
    }

    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.0.iter().filter_map(Cell::symbol)
    }

    /// Every occurrence of a variable, from left to right.
    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.0.iter().filter_map(Cell::var)
    }

    pub fn is_ground(&self) -> bool {
        self.vars().next().is_none()
    }

    /// Whether its arguments are all different variables, if it is the first atom of its clause.
    pub fn is_open(&self) -> bool {
        let arguments = &self.0[1..];
        (0..).zip(arguments).all(|(at, cell)| cell.var() == Some(Var(at)))
    }

    pub fn is_equation(&self) -> bool {
        self.predicate().kind() == Kind::Equality
    }

    /// Whether it is an equation or a test, which mean more than the clauses say of them.
    pub fn is_interpreted(&self) -> bool {
        matches!(self.predicate().kind(), Kind::Equality | Kind::Test)
    }

    /// A hash of its symbols that is the same on every machine and in every release.
    pub fn stable_hash(&self) -> u64 {
        let next =
            |hash, symbol: &Symbol| xxh3_64_with_seed(&symbol.stable_hash().to_le_bytes(), hash);
        self.symbols().fold(0, next)
    }

    /// This atom with each variable replaced; shares its cells if nothing changes.
    pub fn rename(&self, mut new_name: impl FnMut(Var) -> Var) -> Atom {
        if self.vars().all(|var| new_name(var) == var) {
            return self.clone();
        }
        let renamed =
            |cell: &Cell| cell.var().map_or_else(|| cell.clone(), |v| Cell::Var(new_name(v)));
        Atom(self.0.iter().map(renamed).collect())
    }
}
