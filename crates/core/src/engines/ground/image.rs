//! A diagram as plain data, for the store.

use crate::limits::StopReason;
use crate::logic::Literal;

/// A node of a [`DiagramImage`]. A child is 0 for no clauses, 1 for the empty clause alone, and
/// otherwise 2 more than the index of an earlier node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeImage {
    /// The index of its atom, which is less than that of its children.
    pub level: u32,
    /// The clauses with the atom, with its negation, and with neither.
    pub children: [u32; 3],
}

/// A ground π.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DiagramImage {
    /// The atom order, from the root down, as positive literals.
    pub atoms: Vec<Literal>,
    /// The nodes below the root, in the order in which a depth-first walk leaves them.
    pub nodes: Vec<NodeImage>,
    /// Numbered as the child of a node is.
    pub root: u32,
    /// The limit that stopped the engine, if one did.
    pub stopped_by: Option<StopReason>,
    /// What else the engine needs to add and to resume.
    pub notes: Vec<u64>,
}
