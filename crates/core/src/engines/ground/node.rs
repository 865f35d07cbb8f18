//! The nodes of a zero-suppressed diagram over clauses.

use crate::engines::sat::Lit;

/// An atom's place in the order; the root has the least. In a diagram it is a literal's variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Level(pub u32);

impl Level {
    /// The level of the two terminals, below every atom.
    pub const BOTTOM: Level = Level(u32::MAX);

    #[inline]
    pub fn new(index: usize) -> Self {
        Level(index as u32)
    }

    #[inline]
    pub fn of(lit: Lit) -> Self {
        Level::new(lit.var())
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn lit(self, positive: bool) -> Lit {
        Lit::new(self.index(), positive)
    }
}

/// A set of clauses, named by its node. Children have smaller numbers than their parents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Set(pub u32);

impl Set {
    /// No clauses.
    pub const TRUE: Set = Set(0);
    /// The empty clause alone.
    pub const FALSE: Set = Set(1);

    #[inline]
    pub fn new(index: usize) -> Self {
        Set(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self == Set::TRUE
    }

    #[inline]
    pub fn is_terminal(self) -> bool {
        self <= Set::FALSE
    }
}

/// A set of clauses, split on its first atom.
///
/// Following `neither` from a node leads along its *spine*, which has one node for each atom that
/// starts a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Node {
    pub level: Level,
    /// The clauses with the atom, less it.
    pub positive: Set,
    /// The clauses with its negation, less that.
    pub negative: Set,
    pub neither: Set,
}

impl Node {
    /// What every array of nodes starts with.
    pub const TERMINALS: [Node; 2] =
        [Node::skipping(Level::BOTTOM, Set::TRUE), Node::skipping(Level::BOTTOM, Set::FALSE)];

    #[inline]
    pub const fn new(level: Level, [positive, negative, neither]: [Set; 3]) -> Self {
        Node { level, positive, negative, neither }
    }

    /// `set` split on an atom that it lacks.
    #[inline]
    pub const fn skipping(level: Level, set: Set) -> Self {
        Node::new(level, [Set::TRUE, Set::TRUE, set])
    }

    #[inline]
    pub fn children(self) -> [Set; 3] {
        [self.positive, self.negative, self.neither]
    }

    /// What `table` holds for each of its children.
    #[inline]
    pub fn children_in<T: Copy>(self, table: &[T]) -> [T; 3] {
        [table[self.positive.index()], table[self.negative.index()], table[self.neither.index()]]
    }

    #[inline]
    pub fn child(self, positive: bool) -> Set {
        if positive { self.positive } else { self.negative }
    }

    /// Whether no clause has its atom, so that `neither` stands for it.
    #[inline]
    pub fn is_redundant(self) -> bool {
        self.positive.is_empty() && self.negative.is_empty()
    }
}

/// Runs `work` with stack enough to recurse once for each of `levels`.
pub(super) fn with_stack<T>(levels: usize, work: impl FnOnce() -> T) -> T {
    const BASE: usize = 128 << 10;
    const PER_LEVEL: usize = 1 << 10;
    let needed = BASE + PER_LEVEL * levels;
    stacker::maybe_grow(needed, needed + BASE, work)
}
