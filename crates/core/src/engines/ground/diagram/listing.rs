//! Listing clauses: those of one length as a stream, or all of them where they are few.

use rustc_hash::FxHashSet;

use super::Diagram;
use crate::engines::ground::node::Set;
use crate::engines::sat::Lit;

/// A depth-first walk that enters no branch twice in vain.
pub(in crate::engines::ground) struct Walk {
    length: usize,
    path: Vec<Lit>,
    tasks: Vec<Task>,
    found: u64,
    /// Sets that lack a length although they have shorter and longer clauses.
    gaps: FxHashSet<(Set, usize)>,
}

enum Task {
    /// Cut the path to `depth`, add `lit`, and go on in `set`.
    Enter { set: Set, depth: usize, lit: Option<Lit> },
    /// Note a gap if no clause was found since entering.
    Leave { set: Set, missing: usize, found: u64 },
}

impl Walk {
    pub fn new(diagram: &Diagram, length: usize) -> Self {
        let tasks = vec![Task::Enter { set: diagram.root, depth: 0, lit: None }];
        Walk { length, path: Vec::new(), tasks, found: 0, gaps: FxHashSet::default() }
    }

    /// The next clause of the diagram that the walk was made for.
    pub fn next(&mut self, diagram: &Diagram) -> Option<&[Lit]> {
        loop {
            match self.tasks.pop()? {
                Task::Enter { set, depth, lit } => {
                    self.path.truncate(depth);
                    self.path.extend(lit);
                    if self.enter(diagram, set) {
                        self.found += 1;
                        return Some(&self.path);
                    }
                }
                Task::Leave { set, missing, found } if found == self.found => {
                    self.gaps.insert((set, missing));
                }
                Task::Leave { .. } => {}
            }
        }
    }

    /// Whether the path is a clause to list. If not, plans the visits to the children of `set`.
    fn enter(&mut self, diagram: &Diagram, set: Set) -> bool {
        let (depth, node) = (self.path.len(), diagram.node(set));
        let missing = self.length - depth;
        if !diagram.lengths()[set.index()].contains(missing) || self.gaps.contains(&(set, missing))
        {
            return false;
        }
        if missing > 0 {
            let side = |sign| Task::Enter {
                set: node.child(sign),
                depth,
                lit: Some(node.level.lit(sign)),
            };
            let rest = Task::Enter { set: node.neither, depth, lit: None };
            let leave = Task::Leave { set, missing, found: self.found };
            self.tasks.extend([leave, rest, side(false), side(true)]);
        }
        missing == 0
    }
}

impl Diagram {
    /// How many literals all its clauses have, or else `u64::MAX`.
    pub fn literals(&self) -> u64 {
        // For each set, its clauses and their literals.
        let mut sums = vec![(0u64, 0u64), (1, 0)];
        for node in self.inner_nodes() {
            let [with, against, rest]: [(u64, u64); 3] = node.children_in(&sums);
            let own = with.0.saturating_add(against.0);
            let literals = [with.1, against.1, rest.1].into_iter().fold(own, u64::saturating_add);
            sums.push((own.saturating_add(rest.0), literals));
        }
        sums[self.root.index()].1
    }

    /// Visits every clause, in time proportional to [`Diagram::literals`].
    pub fn for_each(&self, mut visit: impl FnMut(&[Lit])) {
        self.visit_below(self.root, &mut Vec::new(), &mut visit);
    }

    fn visit_below(&self, mut set: Set, path: &mut Vec<Lit>, visit: &mut impl FnMut(&[Lit])) {
        while !set.is_terminal() {
            let node = self.node(set);
            for sign in [true, false] {
                path.push(node.level.lit(sign));
                self.visit_below(node.child(sign), path, visit);
                path.pop();
            }
            set = node.neither;
        }
        if set == Set::FALSE {
            visit(path);
        }
    }
}
