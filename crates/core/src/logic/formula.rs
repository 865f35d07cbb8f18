//! Formulas as people write them.

use super::{Atom, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Quantifier {
    ForAll,
    Exists,
}

/// The shape of a formula. The readers bound its depth.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Constant(bool),
    Atom(Atom),
    Not(Box<Node>),
    And(Vec<Node>),
    Or(Vec<Node>),
    Implies(Box<Node>, Box<Node>),
    Iff(Box<Node>, Box<Node>),
    Quantified(Quantifier, Vec<Var>, Box<Node>),
}

/// A first-order formula. Its free variables are universal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    /// Every quantifier binds variables of its own: no [`Var`] is bound twice, or bound and free.
    pub(crate) root: Node,
    /// The user's name for each variable, by [`Var::index`].
    pub(crate) var_names: Vec<Box<str>>,
}

impl Formula {
    /// Every occurrence of an atom, from left to right.
    pub(crate) fn atoms(&self) -> impl Iterator<Item = &Atom> {
        let mut pending = vec![&self.root];
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    Node::Constant(_) => {}
                    Node::Atom(atom) => return Some(atom),
                    Node::Not(inner) | Node::Quantified(_, _, inner) => pending.push(inner),
                    Node::And(nodes) | Node::Or(nodes) => pending.extend(nodes.iter().rev()),
                    Node::Implies(a, b) | Node::Iff(a, b) => pending.extend([&**b, &**a]),
                }
            }
        })
    }
}
