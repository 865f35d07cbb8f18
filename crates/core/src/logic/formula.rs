//! Formulas as people write them.

use rustc_hash::FxHashSet;

use super::{Atom, Symbol, Var};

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

impl Node {
    /// Whether it is one clause, however it is written. `visit` sees the sign and atom of each
    /// literal, and if it is no clause perhaps of some.
    pub fn each_disjunct(&self, visit: &mut impl FnMut(bool, &Atom)) -> bool {
        self.each_signed_disjunct(true, visit)
    }

    fn each_signed_disjunct(&self, sign: bool, visit: &mut impl FnMut(bool, &Atom)) -> bool {
        match (self, sign) {
            (Node::Atom(atom), _) => {
                visit(sign, atom);
                true
            }
            (Node::Constant(value), _) => *value != sign,
            (Node::Not(inner), _) => inner.each_signed_disjunct(!sign, visit),
            (Node::Or(all), true) | (Node::And(all), false) => {
                all.iter().all(|node| node.each_signed_disjunct(sign, visit))
            }
            (Node::Implies(a, b), true) => {
                a.each_signed_disjunct(false, visit) && b.each_signed_disjunct(true, visit)
            }
            (Node::Quantified(Quantifier::ForAll, _, body), true)
            | (Node::Quantified(Quantifier::Exists, _, body), false) => {
                body.each_signed_disjunct(sign, visit)
            }
            _ => false,
        }
    }

    /// Its direct subformulas, from left to right.
    pub fn operands(&self) -> impl DoubleEndedIterator<Item = &Node> {
        let (many, few): (&[Node], _) = match self {
            Node::Constant(_) | Node::Atom(_) => (&[], [None, None]),
            Node::Not(inner) | Node::Quantified(_, _, inner) => (&[], [Some(&**inner), None]),
            Node::And(nodes) | Node::Or(nodes) => (nodes, [None, None]),
            Node::Implies(a, b) | Node::Iff(a, b) => (&[], [Some(&**a), Some(&**b)]),
        };
        many.iter().chain(few.into_iter().flatten())
    }

    /// Itself and all that is in it, in prefix order.
    fn subformulas(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|node| pending.extend(node.operands().rev()))
        })
    }

    /// Every occurrence of an atom, from left to right.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.subformulas()
            .filter_map(|node| if let Node::Atom(atom) = node { Some(atom) } else { None })
    }

    /// Its free variables, in order of first occurrence.
    pub fn free_vars(&self) -> Vec<Var> {
        let (mut seen, mut free) = (FxHashSet::default(), Vec::new());
        for node in self.subformulas() {
            match node {
                Node::Quantified(_, vars, _) => seen.extend(vars.iter().copied()),
                Node::Atom(atom) => free.extend(atom.vars().filter(|&var| seen.insert(var))),
                _ => {}
            }
        }
        free
    }

    /// How many connectives, quantifiers, symbols and variables it is written with.
    pub fn cell_count(&self) -> usize {
        let own = |node: &Node| if let Node::Atom(atom) = node { atom.cells().len() } else { 1 };
        self.subformulas().map(own).sum()
    }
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
    /// Every occurrence of a symbol.
    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        self.atoms().flat_map(Atom::symbols)
    }

    /// Every occurrence of an atom, from left to right.
    pub(crate) fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.root.atoms()
    }
}
