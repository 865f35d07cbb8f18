//! Finding a clause that subsumes a query.
//!
//! A query has few literals and a spine may have thousands of nodes, so the search does not walk
//! spines. The root's is indexed by level, and the others have Myers's jump pointers, which reach
//! any level in a logarithmic number of hops.

use rustc_hash::FxHashSet;

use super::Diagram;
use crate::engines::ground::node::{Level, Set};
use crate::engines::ground::tuning::diagram_lookup::UNRECORDED_FAILURES;
use crate::engines::sat::Lit;

#[derive(Clone, Debug)]
pub(super) struct Shortcuts {
    /// For each level down to the last that starts a clause, the root's spine from there on.
    by_level: Vec<Set>,
    /// For each node, a node further along its spine, with its level.
    jumps: Vec<(Set, Level)>,
}

impl Shortcuts {
    fn new(diagram: &Diagram) -> Self {
        let (mut by_level, mut set) = (Vec::new(), diagram.root);
        while !set.is_terminal() {
            by_level.resize(diagram.node(set).level.index() + 1, set);
            set = diagram.node(set).neither;
        }
        let mut jumps = vec![(Set::TRUE, Level::BOTTOM), (Set::FALSE, Level::BOTTOM)];
        let mut heights = vec![0u32; 2];
        for next in diagram.inner_nodes().iter().map(|node| node.neither) {
            let once = jumps[next.index()].0;
            let twice = jumps[once.index()].0;
            let [a, b, c] = [next, once, twice].map(|set| heights[set.index()]);
            let target = if a - b == b - c { twice } else { next };
            jumps.push((target, diagram.node(target).level));
            heights.push(a + 1);
        }
        Shortcuts { by_level, jumps }
    }
}

impl Diagram {
    /// A clause all of whose literals are in `query`, which is sorted.
    pub fn subsuming(&self, query: &[Lit]) -> Option<Vec<Lit>> {
        let mut lookup = Lookup {
            diagram: self,
            shortcuts: self.shortcuts.get_or_init(|| Shortcuts::new(self)),
            found: Vec::new(),
            failures: 0,
            dead_ends: FxHashSet::default(),
        };
        lookup.within(self.root, query).then(|| {
            lookup.found.reverse();
            lookup.found
        })
    }
}

struct Lookup<'a> {
    diagram: &'a Diagram,
    shortcuts: &'a Shortcuts,
    /// The clause, last literal first.
    found: Vec<Lit>,
    failures: usize,
    dead_ends: FxHashSet<Set>,
}

impl Lookup<'_> {
    fn within(&mut self, start: Set, query: &[Lit]) -> bool {
        let least = |set: Set| self.diagram.lengths()[set.index()].least as usize;
        if least(start) == 0 || least(start) > query.len() || self.dead_ends.contains(&start) {
            return least(start) == 0;
        }
        let mut set = start;
        for (index, &lit) in query.iter().enumerate() {
            set = match self.shortcuts.by_level.get(lit.var()) {
                Some(&indexed) if start == self.diagram.root => indexed,
                _ => self.seek(set, Level::of(lit)),
            };
            let node = self.diagram.node(set);
            let child = node.child(lit.is_positive());
            if node.level == Level::of(lit) && self.within(child, &query[index + 1..]) {
                self.found.push(lit);
                return true;
            }
        }
        self.failures += 1;
        if self.failures > UNRECORDED_FAILURES {
            self.dead_ends.insert(start);
        }
        false
    }

    fn seek(&self, mut set: Set, level: Level) -> Set {
        while self.diagram.node(set).level < level {
            let (target, target_level) = self.shortcuts.jumps[set.index()];
            set = if target_level <= level { target } else { self.diagram.node(set).neither };
        }
        set
    }
}
