//! Finds the clauses that may subsume a given one, and those that it may subsume.
//!
//! Both are questions about sets of [`Features`], which a trie holds in sorted order. Subsets are
//! found by walking it. Supersets are found in the list of the query's rarest feature if that is
//! short, and otherwise by a walk that leaves every branch whose signature lacks a feature.

use rustc_hash::FxHashMap;

use super::Features;
use super::postings::{List, Postings};
use crate::engines::calculus::growing::Growing;
use crate::engines::calculus::term::bytes_of;
use crate::engines::calculus::tuning::index_subsumers::SHORT_LIST;

/// A feature, numbered by first appearance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Feature(u32);

/// A set of features, blurred into one word.
type Signature = u64;

impl Feature {
    #[inline]
    fn bit(self) -> Signature {
        1 << (self.0 % Signature::BITS)
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct NodeId(u32);

/// The root is no node's child or sibling, so in those fields it stands for none.
const ROOT: NodeId = NodeId(0);

#[derive(Clone, Copy)]
struct Node {
    feature: Feature,
    first_child: NodeId,
    next_sibling: NodeId,
    /// The clauses whose features are exactly the path to here.
    entries: List,
    /// The features of the children.
    children: Signature,
    /// The features of all clauses here and below.
    below: Signature,
}

#[derive(Clone)]
pub(crate) struct SubsumptionIndex<T> {
    numbers: FxHashMap<u64, Feature>,
    nodes: Growing<Node>,
    /// The children of each node, apart from its first.
    edges: FxHashMap<(NodeId, Feature), NodeId>,
    entries: Postings<T>,
    /// The clauses that have each feature.
    holders: Vec<List>,
    holdings: Postings<(T, [u32; 2])>,
    /// The sorted features of the query, and whether all of them have a number.
    query: Vec<Feature>,
    all_known: bool,
    /// Nodes to visit, each with how many features of the query lie behind.
    walk: Vec<(NodeId, usize)>,
    steps: u64,
}

impl<T> Default for SubsumptionIndex<T> {
    fn default() -> Self {
        SubsumptionIndex {
            numbers: FxHashMap::default(),
            nodes: Growing(vec![Node::new(Feature(0))]),
            edges: FxHashMap::default(),
            entries: Postings::default(),
            holders: Vec::new(),
            holdings: Postings::default(),
            query: Vec::new(),
            all_known: true,
            walk: Vec::new(),
            steps: 0,
        }
    }
}

impl Node {
    fn new(feature: Feature) -> Self {
        let entries = List::default();
        Node { feature, first_child: ROOT, next_sibling: ROOT, entries, children: 0, below: 0 }
    }
}

impl<T: Copy> SubsumptionIndex<T> {
    pub fn insert(&mut self, features: &Features, entry: T) {
        self.query.clear();
        for &hash in features.hashes() {
            let next = Feature(self.numbers.len() as u32);
            self.query.push(*self.numbers.entry(hash).or_insert(next));
        }
        self.holders.resize(self.numbers.len(), List::default());
        self.sort_query();
        let (signature, mut at) = (self.signature(), ROOT);
        for index in 0..self.query.len() {
            let feature = self.query[index];
            self.holdings.push(&mut self.holders[feature.0 as usize], (entry, halves(signature)));
            at = self.child(at, feature).unwrap_or_else(|| self.grow(at, feature));
            self.nodes[at.0 as usize].below |= signature;
        }
        self.entries.push(&mut self.nodes[at.0 as usize].entries, entry);
    }

    fn grow(&mut self, parent: NodeId, feature: Feature) -> NodeId {
        let (id, mut node) = (NodeId(self.nodes.len() as u32), Node::new(feature));
        self.nodes[parent.0 as usize].children |= feature.bit();
        match self.node(parent).first_child {
            ROOT => self.nodes[parent.0 as usize].first_child = id,
            first => {
                let first = &mut self.nodes[first.0 as usize];
                node.next_sibling = std::mem::replace(&mut first.next_sibling, id);
                self.edges.insert((parent, feature), id);
            }
        }
        self.nodes.push(node);
        id
    }

    fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }

    #[inline]
    fn child(&self, parent: NodeId, feature: Feature) -> Option<NodeId> {
        let node = self.node(parent);
        if node.children & feature.bit() == 0 {
            None
        } else if self.node(node.first_child).feature == feature {
            Some(node.first_child)
        } else {
            self.edges.get(&(parent, feature)).copied()
        }
    }

    fn sort_query(&mut self) {
        self.query.sort_unstable();
        self.query.dedup();
    }

    fn signature(&self) -> Signature {
        self.query.iter().fold(0, |signature, feature| signature | feature.bit())
    }

    /// Makes `features` the query of the searches that follow.
    pub fn ask(&mut self, features: &Features) {
        self.query.clear();
        self.query
            .extend(features.hashes().iter().filter_map(|hash| self.numbers.get(hash).copied()));
        self.all_known = self.query.len() == features.hashes().len();
        self.sort_query();
        self.steps += 2 * features.hashes().len() as u64;
    }

    /// The first answer that `test` gives for a clause whose features are among the query's.
    pub fn find_subset<R>(&mut self, mut test: impl FnMut(T) -> Option<R>) -> Option<R> {
        self.walk.clear();
        self.walk.push((ROOT, 0));
        let signature = self.signature();
        while let Some((at, behind)) = self.walk.pop() {
            self.steps += 3;
            if let Some(answer) = self.entries.iter(self.node(at).entries).find_map(&mut test) {
                return Some(answer);
            }
            if self.node(at).children & signature != 0 {
                self.descend(at, behind);
            }
        }
        None
    }

    /// Adds to the walk the children of `at` whose feature is in the rest of the query.
    fn descend(&mut self, at: NodeId, behind: usize) {
        let (first, rest) = (self.node(at).first_child, &self.query[behind..]);
        if self.node(first).next_sibling == ROOT {
            if let Ok(skipped) = rest.binary_search(&self.node(first).feature) {
                self.walk.push((first, behind + skipped + 1));
            }
            return;
        }
        self.steps += rest.len() as u64 / 4;
        for next in (behind..self.query.len()).rev() {
            if let Some(child) = self.child(at, self.query[next]) {
                self.walk.push((child, next + 1));
            }
        }
    }

    /// Puts in `found` every clause that has all features of the query, which has at least one.
    pub fn supersets(&mut self, found: &mut Vec<T>) {
        found.clear();
        let lists = self.query.iter().map(|feature| self.holders[feature.0 as usize]);
        let Some(rarest) = lists.min_by_key(|list| list.len()).filter(|_| self.all_known) else {
            return;
        };
        if rarest.len() <= SHORT_LIST || !self.walk_supersets(rarest.len() / 2, found) {
            let wanted = halves(self.signature());
            let covers = |has: &[u32; 2]| wanted[0] & !has[0] | wanted[1] & !has[1] == 0;
            found.clear();
            found.extend(self.holdings.iter(rarest).filter(|(_, has)| covers(has)).map(|e| e.0));
            self.steps += rarest.len() as u64;
        }
    }

    /// Whether the walk ended within `most` nodes.
    fn walk_supersets(&mut self, most: usize, found: &mut Vec<T>) -> bool {
        let (wanted, limit) = (self.signature(), self.steps + most as u64);
        self.walk.clear();
        self.walk.push((ROOT, 0));
        while let Some((at, behind)) = self.walk.pop() {
            let next = self.query.get(behind).copied();
            if next.is_none() {
                found.extend(self.entries.iter(self.node(at).entries));
            }
            let mut id = self.node(at).first_child;
            while id != ROOT {
                let child = *self.node(id);
                if wanted & !child.below == 0 && next.is_none_or(|next| child.feature <= next) {
                    self.walk.push((id, behind + usize::from(next == Some(child.feature))));
                }
                id = child.next_sibling;
                self.steps += 1;
                if self.steps > limit {
                    return false;
                }
            }
        }
        true
    }

    /// The work done since this was last asked.
    pub fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.steps)
    }

    pub fn bytes(&self) -> usize {
        let tables = 16 * (self.numbers.capacity() + self.edges.capacity());
        tables + bytes_of(&self.nodes) + self.entries.bytes() + self.holdings.bytes()
    }
}

/// A signature in a form that needs no padding beside a 32-bit entry.
fn halves(signature: Signature) -> [u32; 2] {
    [signature as u32, (signature >> 32) as u32]
}
