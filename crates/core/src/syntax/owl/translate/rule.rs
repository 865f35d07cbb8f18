//! What every axiom comes down to: rules over classes, properties and equality.

use super::classes::{ClassId, Role};
use crate::logic::{Atom, Cell, Node, Symbol, Var};

pub(super) const X: Cell = Cell::Var(Var(0));
pub(super) const Y: Cell = Cell::Var(Var(1));
pub(super) const Z: Cell = Cell::Var(Var(2));

pub(super) fn var(index: usize) -> Cell {
    Cell::Var(Var(index as u32))
}

/// Its cells are variables or constants.
#[derive(Clone)]
pub(super) enum Claim {
    Is(ClassId, Cell),
    Related(Role, Cell, Cell),
    /// With `false`, that they differ.
    Same(bool, Cell, Cell),
}

impl Claim {
    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        match self {
            Claim::Is(_, only) => [Some(only), None],
            Claim::Related(_, a, b) | Claim::Same(_, a, b) => [Some(a), Some(b)],
        }
        .into_iter()
        .flatten()
    }
}

/// If all of the body holds, so does the head. Without a head, the body never holds.
pub(super) struct Rule {
    pub body: Vec<Claim>,
    pub head: Option<Claim>,
    /// Whether the head also implies the body, which is then one claim.
    pub both_ways: bool,
}

impl Rule {
    pub fn new(body: impl Into<Vec<Claim>>, head: Claim) -> Self {
        Rule { body: body.into(), head: Some(head), both_ways: false }
    }

    pub fn fact(claim: Claim) -> Self {
        Rule::new([], claim)
    }

    pub fn never(body: impl Into<Vec<Claim>>) -> Self {
        Rule { body: body.into(), head: None, both_ways: false }
    }

    pub fn equivalence(left: Claim, right: Claim) -> Self {
        Rule { both_ways: true, ..Rule::new([left], right) }
    }

    pub fn claims(&self) -> impl Iterator<Item = &Claim> {
        self.body.iter().chain(&self.head)
    }
}

/// Why an axiom gives no rules.
pub(super) enum Refusal {
    /// It is no OWL.
    Malformed(String),
    /// It has this in it, which has no first-order reading.
    Untranslatable(&'static str),
}

/// Every two of `items`, in their order.
pub(in crate::syntax::owl) fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(index, a)| items[index + 1..].iter().map(move |b| (a, b)))
}

/// The atom of a predicate and its arguments, each in prefix order.
pub(super) fn atom(predicate: &Symbol, arguments: [&[Cell]; 2]) -> Node {
    let cells = std::iter::once(Cell::Symbol(predicate.clone()));
    let cells = cells.chain(arguments[0].iter().cloned()).chain(arguments[1].iter().cloned());
    Node::Atom(Atom::new(cells.collect::<std::sync::Arc<_>>()))
}

pub(super) fn related(role: &Role, from: &[Cell], to: &[Cell]) -> Node {
    match role {
        Role::Constant(value) => Node::Constant(*value),
        Role::Named(symbol) => atom(symbol, [from, to]),
        Role::Inverse(symbol) => atom(symbol, [to, from]),
    }
}

pub(super) fn equation(left: &[Cell], right: &[Cell]) -> Node {
    atom(&Symbol::equality(), [left, right])
}
