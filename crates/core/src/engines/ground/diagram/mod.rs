//! A finished diagram: immutable, compact, and read without a manager.

mod listing;
mod lookup;
mod select;
mod tally;

use std::sync::OnceLock;

use super::node::{Level, Node, Set};
pub(super) use listing::Walk;
use lookup::Shortcuts;

/// A set of clauses over levels.
#[derive(Clone, Debug)]
pub(super) struct Diagram {
    /// The terminals, and then the nodes in the order in which a depth-first walk leaves them.
    nodes: Vec<Node>,
    root: Set,
    lengths: OnceLock<Vec<Lengths>>,
    shortcuts: OnceLock<Shortcuts>,
}

/// The lengths of a set's shortest and longest clauses.
#[derive(Clone, Copy, Debug)]
struct Lengths {
    least: u32,
    most: u32,
}

impl Lengths {
    /// Of no clauses.
    const NONE: Lengths = Lengths { least: u32::MAX, most: 0 };

    fn contains(self, length: usize) -> bool {
        (self.least as usize..=self.most as usize).contains(&length)
    }
}

impl Diagram {
    fn new(nodes: Vec<Node>, root: Set) -> Self {
        Diagram { nodes, root, lengths: OnceLock::new(), shortcuts: OnceLock::new() }
    }

    /// `None` unless children come before their parents, and lie below them, within `levels`.
    pub fn checked(inner: impl Iterator<Item = Node>, root: Set, levels: usize) -> Option<Self> {
        let nodes: Vec<Node> = Node::TERMINALS.into_iter().chain(inner).collect();
        let is_sound = |(index, node): (usize, &Node)| {
            let below =
                |child: &Set| child.index() < index && nodes[child.index()].level > node.level;
            node.level.index() < levels && !node.is_redundant() && node.children().iter().all(below)
        };
        let sound = nodes.iter().enumerate().skip(Node::TERMINALS.len()).all(is_sound);
        (sound && root.index() < nodes.len()).then(|| Diagram::new(nodes, root))
    }

    /// The part of `nodes` that `root` reaches.
    pub fn extract(nodes: &[Node], mut root: Set) -> Self {
        Diagram::new(Diagram::reachable(nodes, [&mut root]), root)
    }

    /// Copies the part of `nodes` that `roots` reach, and renumbers `roots` to match.
    pub fn reachable<'r>(
        nodes: &[Node],
        roots: impl IntoIterator<Item = &'r mut Set>,
    ) -> Vec<Node> {
        let mut copy =
            Copying { from: nodes, to: Node::TERMINALS.to_vec(), numbers: vec![0; nodes.len()] };
        roots.into_iter().for_each(|root| *root = copy.visit(*root));
        copy.to
    }

    pub fn root(&self) -> Set {
        self.root
    }

    /// How many nodes it has, besides the terminals.
    pub fn size(&self) -> usize {
        self.inner_nodes().len()
    }

    pub fn inner_nodes(&self) -> &[Node] {
        &self.nodes[Node::TERMINALS.len()..]
    }

    /// Its nodes, with level `i` renamed `levels[i]`. That must keep their order.
    pub fn nodes_at(&self, levels: &[Level]) -> Vec<Node> {
        let moved = |node: &Node| Node { level: levels[node.level.index()], ..*node };
        Node::TERMINALS.into_iter().chain(self.inner_nodes().iter().map(moved)).collect()
    }

    /// The atoms of its unit clauses.
    pub fn units(&self) -> impl Iterator<Item = Level> {
        let next = |node: &Node| (node.level != Level::BOTTOM).then(|| self.node(node.neither));
        let spine = std::iter::successors(Some(self.node(self.root)), next);
        spine
            .filter(|node| node.positive == Set::FALSE || node.negative == Set::FALSE)
            .map(|node| node.level)
    }

    /// The length of its longest clause.
    pub fn longest(&self) -> usize {
        self.lengths()[self.root.index()].most as usize
    }

    fn node(&self, set: Set) -> Node {
        self.nodes[set.index()]
    }

    fn lengths(&self) -> &[Lengths] {
        self.lengths.get_or_init(|| {
            let mut all = Vec::with_capacity(self.nodes.len());
            all.extend([Lengths::NONE, Lengths { least: 0, most: 0 }]);
            for node in self.inner_nodes() {
                let [positive, negative, neither]: [Lengths; 3] = node.children_in(&all);
                let least = (positive.least.min(negative.least) + 1).min(neither.least);
                let most = (positive.most.max(negative.most) + 1).max(neither.most);
                all.push(Lengths { least, most });
            }
            all
        })
    }
}

struct Copying<'a> {
    from: &'a [Node],
    to: Vec<Node>,
    /// Each node's number in the copy, or 0.
    numbers: Vec<u32>,
}

impl Copying<'_> {
    #[inline]
    fn visit(&mut self, set: Set) -> Set {
        match self.numbers[set.index()] {
            0 if set.is_terminal() => set,
            0 => self.copy(set),
            number => Set(number),
        }
    }

    fn copy(&mut self, set: Set) -> Set {
        let node = self.from[set.index()];
        let children =
            [self.visit(node.positive), self.visit(node.negative), self.visit(node.neither)];
        let copied = Set::new(self.to.len());
        self.to.push(Node::new(node.level, children));
        self.numbers[set.index()] = copied.0;
        copied
    }
}
