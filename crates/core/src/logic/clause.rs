//! Literals and clauses.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atom, Id, Symbol, Var, canonical};

/// Up to this many literals, comparing every pair is faster than hashing.
const SHORT: usize = 16;

/// An atom or its negation.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    pub(crate) atom: Atom,
    pub(crate) positive: bool,
}

impl Literal {
    pub(crate) fn new(positive: bool, atom: Atom) -> Self {
        Literal { atom, positive }
    }

    pub(crate) fn negated(&self) -> Self {
        Literal::new(!self.positive, self.atom.clone())
    }

    /// Whether it is an atom rather than the negation of one.
    pub fn is_positive(&self) -> bool {
        self.positive
    }

    /// The predicate of its atom.
    pub fn predicate(&self) -> &Symbol {
        self.atom.predicate()
    }
}

/// A disjunction of distinct literals whose variables are universal.
///
/// `==` minds the order of the literals; compare [`Clause::id`] to ignore it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clause(Arc<[Literal]>);

impl Clause {
    /// Keeps the order, drops repeated literals, and numbers variables by first occurrence.
    pub(crate) fn new(literals: impl IntoIterator<Item = Literal>) -> Self {
        let mut literals: Vec<Literal> = literals.into_iter().collect();
        drop_repeats(&mut literals);
        let mut numbers = FxHashMap::default();
        for literal in literals.iter_mut().filter(|literal| !literal.atom.is_ground()) {
            literal.atom = literal.atom.rename(|var| {
                let next = Var(numbers.len() as u32);
                *numbers.entry(var).or_insert(next)
            });
        }
        Clause(literals.into())
    }

    /// For literals that are already as [`Clause::new`] would leave them.
    pub(crate) fn from_normal(literals: impl IntoIterator<Item = Literal>) -> Self {
        let clause = Clause(literals.into_iter().collect());
        debug_assert_eq!(clause, Clause::new(clause.literals().iter().cloned()));
        clause
    }

    pub(crate) fn empty() -> Self {
        Clause(Arc::new([]))
    }

    /// Its literals.
    pub fn literals(&self) -> &[Literal] {
        &self.0
    }

    /// How many literals it has.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether this is the empty clause, which is false.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The same for every renaming of its variables and order of its literals.
    pub fn id(&self) -> Id {
        canonical::id(self)
    }

    /// Its literals in the order in which its id takes them.
    pub(crate) fn canonical_order(&self) -> Vec<&Literal> {
        canonical::sorted(self)
    }

    /// Whether finding its id takes no more than `steps`, which it spends.
    pub(crate) fn has_id_within(&self, steps: &mut canonical::Steps) -> bool {
        canonical::sorted_within(self, steps).is_some()
    }

    /// The same clause for people to read: negative literals first, as in a rule, then by name.
    pub(crate) fn tidied(&self) -> Self {
        let mut literals = self.0.to_vec();
        let rank = |literal: &Literal| (literal.positive, literal.atom.test().is_some());
        literals.sort_by(|a, b| (rank(a), &a.atom).cmp(&(rank(b), &b.atom)));
        Clause::new(literals)
    }

    pub(crate) fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.0.iter().map(|literal| &literal.atom)
    }

    /// Every occurrence of a symbol.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.atoms().flat_map(Atom::symbols)
    }

    pub(crate) fn var_count(&self) -> usize {
        self.atoms().flat_map(Atom::vars).max().map_or(0, |last| last.index() + 1)
    }

    pub(crate) fn is_ground(&self) -> bool {
        self.atoms().all(Atom::is_ground)
    }

    /// Its atom, if it is just one that has arguments, no variable and no `=`.
    pub(crate) fn fact(&self) -> Option<&Atom> {
        let [Literal { atom, positive: true }] = self.literals() else { return None };
        (atom.cells().len() > 1 && atom.is_ground() && !atom.is_interpreted()).then_some(atom)
    }

    /// Whether it stands for an axiom that has no translation.
    pub(crate) fn is_untranslated(&self) -> bool {
        matches!(self.literals(), [only] if only.predicate().is_untranslated())
    }

    pub(crate) fn has_equality(&self) -> bool {
        self.atoms().any(Atom::is_equation)
    }

    /// Whether it has an equation or a test.
    pub(crate) fn is_interpreted(&self) -> bool {
        self.atoms().any(Atom::is_interpreted)
    }

    /// Whether it holds an atom and its negation.
    pub(crate) fn is_tautology(&self) -> bool {
        // Literals are distinct, so an atom that occurs twice has both signs.
        if self.len() <= SHORT {
            return self.atoms().enumerate().any(|(i, a)| self.atoms().take(i).any(|b| a == b));
        }
        self.atoms().collect::<FxHashSet<_>>().len() < self.len()
    }
}

fn drop_repeats(literals: &mut Vec<Literal>) {
    let short_and_distinct = literals.len() <= SHORT
        && (1..literals.len()).all(|i| !literals[..i].contains(&literals[i]));
    if !short_and_distinct {
        let mut seen = FxHashSet::default();
        literals.retain(|literal| seen.insert(literal.clone()));
    }
}
