//! The workspace in which diagrams are built: nodes, memoised results, and the count of work.
//!
//! Its tables start tiny and grow with use. Running out of steps or memory is an error value, after
//! which every set is still valid and the same call can be made again.

mod algebra;
mod bdd;
mod build;
mod memo;
mod reorder;
mod unique;

use super::diagram::Diagram;
use super::node::{Level, Node, Set};
use super::order::Sifter;
use crate::engines::ground::tuning::manager::{
    FIRST_COLLECTION, FIRST_MEMO, MEMO_TURNOVER, MOST_MEMO,
};
use crate::limits::{Budget, StopReason};
pub(super) use bdd::Bdd;
use memo::Memo;
pub(super) use memo::{Key, Op};
use unique::UniqueTable;
pub(super) use unique::hash;

pub(super) type Outcome<T = Set> = Result<T, StopReason>;

/// Node numbers must fit in the index's slots.
const MOST_SLOTS: usize = 1 << 31;

pub(super) struct Manager<'a> {
    table: UniqueTable,
    memo: Memo,
    /// Results stored since the memo last grew.
    stored: u64,
    /// One step is one operation on one node that the memo did not answer.
    pub budget: Budget<'a>,
    /// How many managers share the bound on memory.
    pub sharers: usize,
    /// The steps of its earlier budgets.
    spent_before: u64,
    /// How many nodes the last collection left.
    live: usize,
    /// The variable of each level, for the methods that reorder them.
    pub order: Vec<usize>,
    /// A sifting that was cut short.
    sifter: Option<Box<Sifter>>,
}

impl<'a> Manager<'a> {
    pub fn new(budget: Budget<'a>) -> Self {
        Manager::with_nodes(Node::TERMINALS.to_vec(), budget)
    }

    /// `nodes` starts with the terminals and has no repeats.
    pub fn with_nodes(nodes: Vec<Node>, budget: Budget<'a>) -> Self {
        let live = nodes.len();
        let memo = Memo::new(nodes.len().next_power_of_two().max(FIRST_MEMO));
        Manager {
            table: UniqueTable::new(nodes),
            memo,
            stored: 0,
            budget,
            sharers: 1,
            spent_before: 0,
            live,
            order: Vec::new(),
            sifter: None,
        }
    }

    /// Goes on with another budget.
    pub fn refuel(&mut self, budget: Budget<'a>) {
        self.spent_before += std::mem::replace(&mut self.budget, budget).spent();
    }

    /// The steps of all its budgets.
    pub fn spent(&self) -> u64 {
        self.spent_before + self.budget.spent()
    }

    #[inline]
    pub fn node(&self, set: Set) -> Node {
        self.table.nodes()[set.index()]
    }

    #[inline]
    pub fn level(&self, set: Set) -> Level {
        self.node(set).level
    }

    /// Two sets split on the first atom that either has.
    #[inline]
    fn split(&self, a: Set, b: Set) -> (Node, Node) {
        let (x, y) = (self.node(a), self.node(b));
        match x.level.cmp(&y.level) {
            std::cmp::Ordering::Less => (x, Node::skipping(x.level, b)),
            std::cmp::Ordering::Equal => (x, y),
            std::cmp::Ordering::Greater => (Node::skipping(y.level, a), y),
        }
    }

    /// The set with these three children, which lie below `level`.
    #[inline]
    pub fn make(&mut self, level: Level, children: [Set; 3]) -> Outcome {
        let node = Node::new(level, children);
        if node.is_redundant() { Ok(node.neither) } else { self.intern(node) }
    }

    /// As [`Manager::make`], sparing the search when nothing changed in `set`, whose node is `old`.
    #[inline]
    fn remake(&mut self, set: Set, old: Node, children: [Set; 3]) -> Outcome {
        if Node::new(old.level, children) == old { Ok(set) } else { self.make(old.level, children) }
    }

    #[inline]
    pub fn intern(&mut self, node: Node) -> Outcome {
        if self.table.is_full() {
            self.grow_table()?;
        }
        Ok(self.table.intern(node))
    }

    /// The remembered result for `key`, or else that of `compute`, for one step.
    #[inline(always)]
    pub fn memoised(&mut self, key: Key, compute: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        if let Some(result) = self.memo.get(key) {
            return Ok(result);
        }
        self.budget.spend(1)?;
        let result = compute(self)?;
        self.memo.put(key, result);
        self.stored += 1;
        if self.stored > MEMO_TURNOVER * self.memo.len() as u64 {
            self.grow_memo();
        }
        Ok(result)
    }

    #[cold]
    fn grow_table(&mut self) -> Outcome<()> {
        let slots = 2 * self.table.slots();
        if slots > MOST_SLOTS {
            return Err(StopReason::Memory);
        }
        self.hold(2 * self.table.bytes() + self.memo.bytes())?;
        self.table.index(slots);
        Ok(())
    }

    #[cold]
    fn grow_memo(&mut self) {
        self.stored = 0;
        // The memo can do without, so it leaves room for the nodes to double.
        if self.memo.len() < MOST_MEMO
            && self.hold(2 * self.table.bytes() + 10 * self.memo.bytes()).is_ok()
        {
            self.memo.resize(MOST_MEMO.min(4 * self.memo.len()));
        }
    }

    fn hold(&self, bytes: usize) -> Outcome<()> {
        self.budget.allowance().hold(bytes.saturating_mul(self.sharers))
    }

    /// Whether a method may keep so many bytes besides the manager's own.
    pub fn hold_besides(&self, bytes: usize) -> Outcome<()> {
        self.hold(bytes + self.table.bytes() + self.memo.bytes())
    }

    /// If nodes have piled up, drops all that `roots` do not reach, and renumbers `roots`.
    pub fn tidy<'r>(&mut self, roots: impl IntoIterator<Item = &'r mut Set>) {
        let crowded = || self.hold(4 * self.table.bytes() + self.memo.bytes()).is_err();
        let nodes = self.table.nodes().len();
        if nodes >= FIRST_COLLECTION.max(8 * self.live) || (nodes >= 2 * self.live && crowded()) {
            self.collect(roots);
        }
    }

    fn collect<'r>(&mut self, roots: impl IntoIterator<Item = &'r mut Set>) {
        let live = Diagram::reachable(self.table.nodes(), roots);
        self.live = live.len();
        self.table = UniqueTable::new(live);
        self.memo = Memo::new(self.memo.len());
    }

    /// Gives its memory back. No set is valid afterwards.
    pub fn clear(&mut self) {
        (self.memo, self.sifter) = (Memo::new(FIRST_MEMO), None);
        self.collect([]);
    }

    /// How many nodes `set` has.
    pub fn size(&self, set: Set) -> usize {
        self.freeze(set).size()
    }

    /// A copy of `set` that needs no manager.
    pub fn freeze(&self, set: Set) -> Diagram {
        Diagram::extract(self.table.nodes(), set)
    }
}
