//! Rudell's sifting: each atom in turn is moved through the order and left where the diagram is
//! smallest. It finds what no look at the clauses can.
//!
//! It works on a copy with reference counts, so that the manager needs none. A swap of two levels
//! rewrites nodes in place, and is the same for BDDs and for sets of clauses.

use std::ops::Range;

use crate::engines::ground::manager::{Outcome, hash};
use crate::engines::ground::node::{Level, Node, Set};
use crate::engines::ground::tuning::order_sifting::{NODES_PER_STEP, PATIENCE, TOLERANCE};
use crate::limits::Budget;

/// What a missing level means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::engines::ground) enum Reduction {
    /// No clause has the atom.
    Clauses,
    /// The function does not depend on the atom.
    Bdd,
}

impl Reduction {
    fn skipping(self, set: Set) -> [Set; 3] {
        match self {
            Reduction::Clauses => [Set::TRUE, Set::TRUE, set],
            Reduction::Bdd => [set, set, Set::TRUE],
        }
    }

    /// The child that stands for a node with these children, if the node is redundant.
    fn reduced(self, [positive, negative, neither]: [Set; 3]) -> Option<Set> {
        match self {
            Reduction::Clauses => (positive.is_empty() && negative.is_empty()).then_some(neither),
            Reduction::Bdd => (positive == negative).then_some(positive),
        }
    }
}

/// Atoms keep the name of the level they had at the start.
pub(in crate::engines::ground) struct Sifter {
    reduction: Reduction,
    nodes: Vec<Node>,
    references: Vec<u32>,
    free: Vec<Set>,
    /// The nodes of each atom.
    members: Vec<Vec<Set>>,
    /// The atom at each place.
    order: Vec<Level>,
    /// An open-addressing index of the upper level, during a swap.
    index: Vec<Set>,
    moving: Vec<Set>,
    /// The first place that may change.
    first: usize,
    /// The atoms yet to be sifted, the widest last.
    waiting: Vec<Level>,
    visits: usize,
    most_steps: u64,
}

impl Sifter {
    /// `roots` must reach all of `nodes`, and `movable` ends with the last level.
    pub fn new(
        nodes: Vec<Node>,
        roots: &[Set],
        movable: Range<usize>,
        reduction: Reduction,
        most_steps: u64,
    ) -> Self {
        let (first, levels) = (movable.start, movable.end);
        let (mut references, mut members) = (vec![0; nodes.len()], vec![Vec::new(); levels]);
        roots.iter().for_each(|root| references[root.index()] += 1);
        for (number, node) in nodes.iter().enumerate().skip(Node::TERMINALS.len()) {
            node.children().iter().for_each(|child| references[child.index()] += 1);
            members[node.level.index()].push(Set::new(number));
        }
        let order = (0..levels).map(Level::new).collect();
        let mut waiting: Vec<Level> = movable.map(Level::new).collect();
        waiting.retain(|atom| !members[atom.index()].is_empty());
        waiting.sort_by_key(|atom| members[atom.index()].len());
        let (free, index, moving, visits) = Default::default();
        Sifter {
            reduction,
            nodes,
            references,
            free,
            members,
            order,
            index,
            moving,
            first,
            waiting,
            visits,
            most_steps,
        }
    }

    /// If it is cut short, the next call goes on from there.
    pub fn run(&mut self, budget: &mut Budget<'_>) -> Outcome<()> {
        while self.steps() < self.most_steps
            && let Some(atom) = self.waiting.pop()
        {
            let (before, place) =
                (self.steps(), self.order.iter().position(|&other| other == atom));
            self.sift_one(place.expect("every atom has a place"));
            budget.spend(self.steps() - before)?;
        }
        Ok(())
    }

    /// About how many steps a diagram of this size takes.
    pub fn estimate(nodes: usize, levels: usize) -> u64 {
        (2 * nodes * levels.min(2 * PATIENCE)) as u64
    }

    pub fn steps(&self) -> u64 {
        (self.visits / NODES_PER_STEP) as u64
    }

    /// The nodes over their new levels, not yet in order, and the former level of each new one.
    pub fn finish(mut self) -> (Vec<Node>, Vec<Level>) {
        for (place, atom) in self.order.iter().enumerate() {
            for member in &self.members[atom.index()] {
                self.nodes[member.index()].level = Level::new(place);
            }
        }
        (self.nodes, self.order)
    }

    fn size(&self) -> usize {
        self.nodes.len() - self.free.len()
    }

    fn sift_one(&mut self, start: usize) {
        let (mut place, first, last) = (start, self.first, self.order.len() - 1);
        let (mut least, mut best) = (self.size(), start);
        for end in if start - first < last - start { [first, last] } else { [last, first] } {
            self.shift(&mut place, start);
            let mut gained_at = place;
            while place != end
                && place.abs_diff(gained_at) < PATIENCE
                && self.size() <= least + least / TOLERANCE
            {
                self.nudge(&mut place, end);
                if self.size() < least {
                    (least, best, gained_at) = (self.size(), place, place);
                }
            }
        }
        self.shift(&mut place, best);
    }

    fn shift(&mut self, place: &mut usize, target: usize) {
        while *place != target {
            self.nudge(place, target);
        }
    }

    fn nudge(&mut self, place: &mut usize, target: usize) {
        let next = if target < *place { *place - 1 } else { *place + 1 };
        self.swap(next.min(*place));
        *place = next;
    }

    /// Exchanges the atoms at `place` and just below it.
    fn swap(&mut self, place: usize) {
        let (upper, lower) = (self.order[place], self.order[place + 1]);
        self.order.swap(place, place + 1);
        let mut moving = std::mem::take(&mut self.moving);
        let has_lower = |set: &mut Set| {
            self.nodes[set.index()]
                .children()
                .iter()
                .any(|child| self.nodes[child.index()].level == lower)
        };
        self.visits += 1 + self.members[upper.index()].len();
        moving.extend(self.members[upper.index()].extract_if(.., has_lower));
        if !moving.is_empty() {
            self.index_level(upper, 3 * moving.len());
            moving.iter().for_each(|&set| self.turn(set, upper, lower));
            self.sweep(lower);
            self.visits += 8 * moving.len() + self.members[lower.index()].len();
            self.members[lower.index()].append(&mut moving);
        }
        self.moving = moving;
    }

    fn index_level(&mut self, atom: Level, room: usize) {
        self.index.clear();
        self.index
            .resize((2 * (self.members[atom.index()].len() + room)).next_power_of_two(), Set::TRUE);
        for &member in &self.members[atom.index()] {
            let slot = self.slot(self.nodes[member.index()].children());
            self.index[slot] = member;
        }
    }

    /// Where the node with these children is in the index, or would go.
    #[inline]
    fn slot(&self, children: [Set; 3]) -> usize {
        let mask = self.index.len() - 1;
        let mut slot = hash([children[0].0, children[1].0, children[2].0, 0]) as usize & mask;
        while !self.index[slot].is_empty()
            && self.nodes[self.index[slot].index()].children() != children
        {
            slot = (slot + 1) & mask;
        }
        slot
    }

    /// Splits `set` on `lower` first, by transposing its grandchildren.
    fn turn(&mut self, set: Set, upper: Level, lower: Level) {
        let old = self.nodes[set.index()].children();
        let split = |child: Set| match self.nodes[child.index()] {
            node if node.level == lower => node.children(),
            _ => self.reduction.skipping(child),
        };
        let [a, b, c] = [split(old[0]), split(old[1]), split(old[2])];
        let mut column = |i: usize| self.refer_to(upper, [a[i], b[i], c[i]]);
        let new = [column(0), column(1), column(2)];
        old.iter().for_each(|child| self.references[child.index()] -= 1);
        self.nodes[set.index()] = Node::new(lower, new);
    }

    #[inline]
    fn refer_to(&mut self, atom: Level, children: [Set; 3]) -> Set {
        let set = self.reduction.reduced(children).unwrap_or_else(|| {
            let slot = self.slot(children);
            if self.index[slot].is_empty() {
                self.index[slot] = self.allocate(Node::new(atom, children));
            }
            self.index[slot]
        });
        self.references[set.index()] += 1;
        set
    }

    fn allocate(&mut self, node: Node) -> Set {
        node.children().iter().for_each(|child| self.references[child.index()] += 1);
        let set = self.free.pop().unwrap_or_else(|| {
            self.nodes.push(node);
            self.references.push(0);
            Set::new(self.nodes.len() - 1)
        });
        self.nodes[set.index()] = node;
        self.members[node.level.index()].push(set);
        set
    }

    /// Frees the unreferenced nodes of `atom`. Their children all have new parents.
    fn sweep(&mut self, atom: Level) {
        self.members[atom.index()].retain(|&set| {
            let live = self.references[set.index()] > 0;
            if !live {
                self.nodes[set.index()]
                    .children()
                    .iter()
                    .for_each(|child| self.references[child.index()] -= 1);
                self.free.push(set);
            }
            live
        });
    }
}
