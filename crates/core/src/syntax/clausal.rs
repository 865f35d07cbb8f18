//! Between clauses and the formulas that are written as clauses.

use super::tree::Tree;
use crate::logic::{Clause, Formula, Literal, Node};

impl Clause {
    /// Drains literals whose equal atoms are one allocation, and whose variables are numbered by
    /// first occurrence. Addresses then show repeats, and nothing needs renaming.
    #[inline]
    pub(super) fn of_shared(literals: &mut Vec<Literal>) -> Clause {
        const SHORT: usize = 32;
        let shares = |a: &Literal, b: &Literal| std::ptr::eq(a.atom.cells(), b.atom.cells());
        let repeats = |i: usize| literals[..i].iter().any(|earlier| shares(earlier, &literals[i]));
        if literals.len() > SHORT || (1..literals.len()).any(repeats) {
            Clause::new(literals.drain(..))
        } else {
            Clause::from_normal(literals.drain(..))
        }
    }
}

impl Formula {
    /// Whether it is an atom or a conjunction of atoms, with a free variable. Whoever queries such
    /// a one probably wants [its instances](crate::KnowledgeBase::ask).
    pub fn is_pattern(&self) -> bool {
        let one = std::slice::from_ref(&self.root);
        let conjuncts = if let Node::And(all) = &self.root { all } else { one };
        conjuncts.iter().all(|node| matches!(node, Node::Atom(atom) if !atom.is_equation()))
            && !self.root.free_vars().is_empty()
    }

    pub(crate) fn of_clauses(clauses: &[Clause], var_names: Vec<Box<str>>) -> Formula {
        let literal = |literal: &Literal| Tree::literal(literal.clone()).node;
        let disjunction = |clause: &Clause| match clause.literals() {
            [] => Node::Constant(false),
            [only] => literal(only),
            literals => Node::Or(literals.iter().map(literal).collect()),
        };
        let root = match clauses {
            [] => Node::Constant(true),
            [only] => disjunction(only),
            clauses => Node::And(clauses.iter().map(disjunction).collect()),
        };
        Formula { root, var_names }
    }

    /// Whether it is literals joined by `|`, and nothing more.
    pub(super) fn is_written_as_clause(&self) -> bool {
        let is_literal = |node: &Node| match node {
            Node::Not(inner) => matches!(**inner, Node::Atom(_)),
            node => matches!(node, Node::Atom(_)),
        };
        match &self.root {
            Node::Or(operands) => operands.iter().all(is_literal),
            root => is_literal(root) || *root == Node::Constant(false),
        }
    }
}
