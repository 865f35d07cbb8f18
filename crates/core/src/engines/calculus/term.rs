//! Interned terms, atoms and literals.
//!
//! Equal terms have equal ids, so comparing costs one instruction and a ground subterm is never
//! copied. All tables are flat: cloning them, which every addition does, is a few block copies.

use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Not;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHasher};

use crate::logic::{Atom, Cell, Clause, Literal, Symbol, Var};

/// Runs one level of a recursion whose depth the input decides, on a new stack if need be.
#[inline]
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 1 << 20, level)
}

#[inline]
pub(crate) fn hash_of(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

#[inline]
fn hash_of_node(head: Sym, arguments: &[Term]) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write_u32(head.0);
    arguments.iter().for_each(|argument| hasher.write_u32(argument.0));
    hasher.finish()
}

/// An interned symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Sym(u32);

impl Sym {
    pub const EQUALITY: Sym = Sym(0);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A variable, or an interned term or atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(u32);

impl Term {
    const VARIABLE: u32 = 1 << 31;

    #[inline]
    pub fn variable(index: usize) -> Self {
        Term(Self::VARIABLE | index as u32)
    }

    /// The number of the variable that it is, if it is one.
    #[inline]
    pub fn as_variable(self) -> Option<usize> {
        self.is_variable().then_some((self.0 ^ Self::VARIABLE) as usize)
    }

    #[inline]
    pub fn is_variable(self) -> bool {
        self.0 >= Self::VARIABLE
    }
}

/// An interned atom with a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(u32);

impl Lit {
    #[inline]
    pub fn new(positive: bool, atom: Term) -> Self {
        Lit(atom.0 << 1 | u32::from(positive))
    }

    #[inline]
    pub fn atom(self) -> Term {
        Term(self.0 >> 1)
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn with_atom(self, atom: Term) -> Self {
        Lit::new(self.is_positive(), atom)
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

#[derive(Clone, Copy)]
struct Node {
    head: Sym,
    first_argument: u32,
    arity: u32,
    weight: u32,
    /// One more than its highest variable; 0 if it is ground.
    variables: u32,
}

/// How many symbols and terms there were at some time.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    symbols: usize,
    nodes: usize,
}

/// The bank of terms.
#[derive(Clone)]
pub(crate) struct Terms {
    symbols: Vec<Symbol>,
    by_symbol: HashTable<Sym>,
    nodes: Vec<Node>,
    arguments: Vec<Term>,
    by_content: HashTable<Term>,
    /// The arguments of the terms that are being built.
    stack: Vec<Term>,
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Terms {
            symbols: Vec::new(),
            by_symbol: HashTable::new(),
            nodes: Vec::new(),
            arguments: Vec::new(),
            by_content: HashTable::new(),
            stack: Vec::new(),
        };
        terms.sym(&Symbol::equality());
        terms
    }
}

impl Terms {
    pub fn sym(&mut self, symbol: &Symbol) -> Sym {
        let (hash, symbols) = (symbol.stable_hash(), &mut self.symbols);
        if let Some(&known) = self.by_symbol.find(hash, |sym| symbols[sym.index()] == *symbol) {
            return known;
        }
        let sym = Sym(symbols.len() as u32);
        symbols.push(symbol.clone());
        self.by_symbol.insert_unique(hash, sym, |sym| symbols[sym.index()].stable_hash());
        sym
    }

    /// A new symbol that differs from all others, and is exported as `symbol`.
    pub fn copy_of(&mut self, symbol: &Symbol) -> Sym {
        self.symbols.push(symbol.clone());
        Sym(self.symbols.len() as u32 - 1)
    }

    pub fn copy(&mut self, sym: Sym) -> Sym {
        self.copy_of(&self.symbol(sym).clone())
    }

    pub fn symbol(&self, sym: Sym) -> &Symbol {
        &self.symbols[sym.index()]
    }

    pub fn syms(&self) -> impl ExactSizeIterator<Item = Sym> + use<> {
        (0..self.symbols.len() as u32).map(Sym)
    }

    pub fn apply(&mut self, head: Sym, arguments: &[Term]) -> Term {
        self.stack.extend(arguments);
        self.apply_to_stack(head, arguments.len())
    }

    /// `head` applied to the arguments of `term`.
    pub fn with_head(&mut self, term: Term, head: Sym) -> Term {
        let Node { first_argument, arity, .. } = *self.node(term);
        self.stack.extend(&self.arguments[first_argument as usize..][..arity as usize]);
        self.apply_to_stack(head, arity as usize)
    }

    /// `term`, which is no variable, with each argument replaced by what `new` makes of it.
    #[inline]
    pub fn map_arguments(
        &mut self,
        term: Term,
        mut new: impl FnMut(&mut Self, Term) -> Term,
    ) -> Term {
        let Node { head, first_argument, arity, .. } = *self.node(term);
        let mut changed = false;
        for place in first_argument..first_argument + arity {
            let old = self.arguments[place as usize];
            let argument =
                if self.is_flat(old) { new(self, old) } else { deeper(|| new(self, old)) };
            changed |= argument != old;
            self.stack.push(argument);
        }
        if changed {
            return self.apply_to_stack(head, arity as usize);
        }
        self.stack.truncate(self.stack.len() - arity as usize);
        term
    }

    fn apply_to_stack(&mut self, head: Sym, arity: usize) -> Term {
        let start = self.stack.len() - arity;
        let hash = hash_of_node(head, &self.stack[start..]);
        let same =
            |&t: &Term| self.head(t) == head && self.arguments(t).iter().eq(&self.stack[start..]);
        let known = self.by_content.find(hash, same).copied();
        let term = known.unwrap_or_else(|| self.create(head, start, hash));
        self.stack.truncate(start);
        term
    }

    fn create(&mut self, head: Sym, start: usize, hash: u64) -> Term {
        let (term, new) = (Term(self.nodes.len() as u32), &self.stack[start..]);
        self.nodes.push(Node {
            head,
            first_argument: self.arguments.len() as u32,
            arity: new.len() as u32,
            weight: new.iter().fold(1, |sum: u32, &a| sum.saturating_add(self.weight(a))),
            variables: new.iter().map(|&a| self.variables(a) as u32).max().unwrap_or(0),
        });
        self.arguments.extend(new);
        let (nodes, arguments) = (&self.nodes, &self.arguments);
        self.by_content.insert_unique(hash, term, |term| {
            let node = nodes[term.0 as usize];
            hash_of_node(
                node.head,
                &arguments[node.first_argument as usize..][..node.arity as usize],
            )
        });
        term
    }

    #[inline]
    fn node(&self, term: Term) -> &Node {
        &self.nodes[term.0 as usize]
    }

    /// The first symbol of a term that is no variable.
    #[inline]
    pub fn head(&self, term: Term) -> Sym {
        self.node(term).head
    }

    /// The arguments of a term that is no variable.
    #[inline]
    pub fn arguments(&self, term: Term) -> &[Term] {
        let node = self.node(term);
        &self.arguments[node.first_argument as usize..][..node.arity as usize]
    }

    /// How many symbols and variables it has when written out, up to `u32::MAX`.
    #[inline]
    pub fn weight(&self, term: Term) -> u32 {
        if term.is_variable() { 1 } else { self.node(term).weight }
    }

    pub fn clause_weight(&self, clause: &[Lit]) -> u64 {
        clause.iter().map(|lit| u64::from(self.node(lit.atom()).weight)).sum()
    }

    /// One more than its highest variable.
    #[inline]
    pub fn variables(&self, term: Term) -> usize {
        term.as_variable().map_or_else(|| self.node(term).variables as usize, |index| index + 1)
    }

    #[inline]
    pub fn is_ground(&self, term: Term) -> bool {
        !term.is_variable() && self.node(term).variables == 0
    }

    /// Whether it is a variable or a constant.
    #[inline]
    pub fn is_flat(&self, term: Term) -> bool {
        term.is_variable() || self.node(term).arity == 0
    }

    /// Whether it is a distinct object or a number, each of which differs from all the others.
    pub fn is_distinct(&self, sym: Sym) -> bool {
        self.symbol(sym).is_value()
    }

    pub fn distinct_objects(&mut self) -> Vec<Term> {
        let syms: Vec<Sym> = self.syms().filter(|&sym| self.is_distinct(sym)).collect();
        syms.into_iter().map(|sym| self.apply(sym, &[])).collect()
    }

    /// The sign and predicate of a literal. Only literals that agree in them can merge or match.
    #[inline]
    pub fn key(&self, lit: Lit) -> (bool, Sym) {
        (lit.is_positive(), self.head(lit.atom()))
    }

    /// The two sides of `lit`, if it is an equation or the negation of one.
    #[inline]
    pub fn sides(&self, lit: Lit) -> Option<[Term; 2]> {
        let atom = lit.atom();
        (self.head(atom) == Sym::EQUALITY).then(|| [0, 1].map(|side| self.arguments(atom)[side]))
    }

    /// Calls `visit` on every occurrence of a subterm, in prefix order.
    pub fn walk(&self, term: Term, visit: &mut impl FnMut(Term)) {
        visit(term);
        if !self.is_flat(term) {
            deeper(|| self.arguments(term).iter().for_each(|&inner| self.walk(inner, visit)));
        }
    }

    /// Calls `visit` with the number of every occurrence of a variable.
    pub fn each_variable(&self, term: Term, visit: &mut impl FnMut(usize)) {
        if let Some(variable) = term.as_variable() {
            visit(variable);
        } else if !self.is_ground(term) {
            deeper(|| self.arguments(term).iter().for_each(|&a| self.each_variable(a, visit)));
        }
    }

    pub fn import(&mut self, clause: &Clause) -> Vec<Lit> {
        clause.literals().iter().map(|l| Lit::new(l.positive, self.import_atom(&l.atom))).collect()
    }

    fn import_atom(&mut self, atom: &Atom) -> Term {
        for cell in atom.cells().iter().rev() {
            let term = match cell {
                Cell::Var(var) => Term::variable(var.index()),
                Cell::Symbol(symbol) => {
                    let (head, start) = (self.sym(symbol), self.stack.len() - symbol.arity());
                    self.stack[start..].reverse();
                    self.apply_to_stack(head, symbol.arity())
                }
            };
            self.stack.push(term);
        }
        self.stack.pop().expect("an atom has a predicate")
    }

    pub fn export(&self, clause: &[Lit]) -> Clause {
        Clause::new(
            clause.iter().map(|l| Literal::new(l.is_positive(), self.export_atom(l.atom()))),
        )
    }

    /// Exports clauses whose variables are numbered by first occurrence, sharing their atoms.
    pub fn exporter(&self) -> impl FnMut(&[Lit]) -> Clause {
        let mut atoms = FxHashMap::default();
        move |clause| {
            Clause::from_normal(clause.iter().map(|lit| {
                let atom = atoms.entry(lit.atom()).or_insert_with(|| self.export_atom(lit.atom()));
                Literal::new(lit.is_positive(), atom.clone())
            }))
        }
    }

    pub fn export_atom(&self, atom: Term) -> Atom {
        let mut cells = Vec::with_capacity(self.weight(atom) as usize);
        self.walk(atom, &mut |term| {
            cells.push(match term.as_variable() {
                Some(index) => Cell::Var(Var(index as u32)),
                None => Cell::Symbol(self.symbol(self.head(term)).clone()),
            });
        });
        Atom::new(cells)
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { symbols: self.symbols.len(), nodes: self.nodes.len() }
    }

    /// Forgets all that was interned since `checkpoint`.
    pub fn roll_back(&mut self, checkpoint: Checkpoint) {
        while self.nodes.len() > checkpoint.nodes {
            let last = Term(self.nodes.len() as u32 - 1);
            let hash = hash_of_node(self.head(last), self.arguments(last));
            self.by_content.find_entry(hash, |&term| term == last).ok().map(|entry| entry.remove());
            self.arguments.truncate(self.node(last).first_argument as usize);
            self.nodes.pop();
        }
        for (symbol, index) in self.symbols.drain(checkpoint.symbols..).zip(checkpoint.symbols..) {
            let entry = self.by_symbol.find_entry(symbol.stable_hash(), |sym| sym.index() == index);
            entry.ok().map(|entry| entry.remove());
        }
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.nodes) + bytes_of(&self.arguments) + self.by_content.allocation_size()
    }
}

pub(crate) fn bytes_of<T>(table: &Vec<T>) -> usize {
    table.capacity() * size_of::<T>()
}
