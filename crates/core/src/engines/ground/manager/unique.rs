//! Hash-consing: each distinct node is held once, so equal sets have equal numbers.

use crate::engines::ground::node::{Node, Set};
use crate::engines::ground::tuning::manager_unique::FIRST_SLOTS;

/// An array of nodes with an open-addressing index, at most half full.
pub(super) struct UniqueTable {
    nodes: Vec<Node>,
    /// 0 if free. Otherwise a node's number in the bits that index the slots, and bits of its hash
    /// in the others, which spare most probes a look at the node.
    slots: Vec<u32>,
}

impl UniqueTable {
    /// `nodes` starts with the terminals and has no repeats.
    pub fn new(nodes: Vec<Node>) -> Self {
        let mut table = UniqueTable { nodes, slots: Vec::new() };
        table.index((3 * table.nodes.len()).next_power_of_two().max(FIRST_SLOTS));
        table
    }

    #[inline]
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + size_of_val(&self.slots[..])
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        2 * self.nodes.len() > self.slots.len()
    }

    pub fn slots(&self) -> usize {
        self.slots.len()
    }

    /// Builds the index afresh. `slots` is a power of two.
    pub fn index(&mut self, slots: usize) {
        self.slots = Vec::new();
        self.slots = vec![0; slots];
        let mask = slots - 1;
        for (number, node) in self.nodes.iter().enumerate().skip(Node::TERMINALS.len()) {
            let (mut slot, tag) = place(*node, mask);
            while self.slots[slot] != 0 {
                slot = (slot + 1) & mask;
            }
            self.slots[slot] = tag | number as u32;
        }
    }

    #[inline]
    pub fn intern(&mut self, node: Node) -> Set {
        let mask = self.slots.len() - 1;
        let (mut slot, tag) = place(node, mask);
        while self.slots[slot] != 0 {
            let number = (self.slots[slot] ^ tag) as usize;
            if number <= mask && self.nodes[number] == node {
                return Set::new(number);
            }
            slot = (slot + 1) & mask;
        }
        let set = Set::new(self.nodes.len());
        self.slots[slot] = tag | set.0;
        self.nodes.push(node);
        set
    }
}

/// The first slot to try for `node`, and its tag.
#[inline]
fn place(node: Node, mask: usize) -> (usize, u32) {
    let hash = hash([node.level.0, node.positive.0, node.negative.0, node.neither.0]);
    (hash as usize & mask, (hash >> 32) as u32 & !(mask as u32))
}

/// One folded multiplication, the same on every machine so that step counts are too.
#[inline]
pub(in crate::engines::ground) fn hash([a, b, c, d]: [u32; 4]) -> u64 {
    let pair = |low: u32, high: u32| u64::from(low) | u64::from(high) << 32;
    let (left, right) = (pair(a, b) ^ 0x243f_6a88_85a3_08d3, pair(c, d) ^ 0x9e37_79b9_7f4a_7c15);
    let product = u128::from(left) * u128::from(right);
    product as u64 ^ (product >> 64) as u64
}
