//! A formula under construction, which knows its depth so that the parsers can bound it.

use super::token::Tag;
use crate::logic::{Literal, Node, Quantifier, Var};

pub(super) struct Tree {
    pub node: Node,
    pub depth: usize,
}

impl Tree {
    pub fn leaf(node: Node) -> Self {
        Tree { node, depth: 0 }
    }

    pub fn literal(Literal { atom, positive }: Literal) -> Self {
        let atom = Tree::leaf(Node::Atom(atom));
        if positive { atom } else { atom.negated() }
    }

    pub fn negated(self) -> Self {
        Tree { node: Node::Not(Box::new(self.node)), depth: self.depth + 1 }
    }

    pub fn quantified(self, quantifier: Quantifier, vars: Vec<Var>) -> Self {
        let node = Node::Quantified(quantifier, vars, Box::new(self.node));
        Tree { node, depth: self.depth + 1 }
    }

    /// Joins two formulas by a binary connective. A run of `&` or of `|` becomes one node.
    pub fn joined(self, connective: Tag, right: Tree) -> Self {
        match connective {
            Tag::And | Tag::Comma => self.extended(true, right),
            Tag::Or | Tag::Semicolon => self.extended(false, right),
            Tag::Implies => self.paired(Node::Implies, right),
            Tag::ImpliedBy | Tag::If => right.paired(Node::Implies, self),
            Tag::Iff => self.paired(Node::Iff, right),
            Tag::Xor => self.paired(Node::Iff, right).negated(),
            Tag::Nor => self.extended(false, right).negated(),
            Tag::Nand => self.extended(true, right).negated(),
            _ => unreachable!("{connective:?} is no connective"),
        }
    }

    /// Joins two formulas by `&`, into one run even if the right one is a run itself.
    pub fn conjoined(self, right: Tree) -> Self {
        let Node::And(operands) = right.node else { return self.extended(true, right) };
        let depth = right.depth - 1;
        operands.into_iter().fold(self, |left, node| left.extended(true, Tree { node, depth }))
    }

    fn paired(self, make: fn(Box<Node>, Box<Node>) -> Node, right: Tree) -> Self {
        let depth = self.depth.max(right.depth) + 1;
        Tree { node: make(Box::new(self.node), Box::new(right.node)), depth }
    }

    fn extended(self, conjunction: bool, right: Tree) -> Self {
        let (mut operands, depth) = match (self.node, conjunction) {
            (Node::And(operands), true) | (Node::Or(operands), false) => (operands, self.depth),
            (first, _) => {
                let mut operands = Vec::with_capacity(4);
                operands.push(first);
                (operands, self.depth + 1)
            }
        };
        operands.push(right.node);
        let node = if conjunction { Node::And(operands) } else { Node::Or(operands) };
        Tree { node, depth: depth.max(right.depth + 1) }
    }
}
