//! Bringing clauses and other diagrams into a manager.

use rustc_hash::FxHashSet;

use super::{Key, Manager, Op, Outcome};
use crate::engines::ground::cnf::Cnf;
use crate::engines::ground::diagram::Diagram;
use crate::engines::ground::node::{Level, Set};
use crate::engines::ground::tuning::manager_build::{FEW_LITERALS, LISTED_BYTES};
use crate::engines::sat::Lit;

impl Manager<'_> {
    /// Exactly these clauses, each of which is sorted by level.
    pub fn set_of<'c>(&mut self, clauses: impl IntoIterator<Item = &'c [Lit]>) -> Outcome {
        let mut clauses: Vec<&[Lit]> = clauses.into_iter().collect();
        clauses.sort_unstable();
        self.trie(&clauses, 0)
    }

    /// What follows the first `shared` literals of sorted clauses that agree on those.
    fn trie(&mut self, clauses: &[&[Lit]], shared: usize) -> Outcome {
        let (ended, going_on) = clauses.split_at(clauses.partition_point(|c| c.len() == shared));
        let mut set = if ended.is_empty() { Set::TRUE } else { Set::FALSE };
        for group in going_on.chunk_by(|a, b| a[shared].var() == b[shared].var()).rev() {
            let (with, against) =
                group.split_at(group.partition_point(|c| c[shared].is_positive()));
            let children = [self.trie(with, shared + 1)?, self.trie(against, shared + 1)?, set];
            set = self.make(Level::of(group[0][shared]), children)?;
        }
        Ok(set)
    }

    /// The clauses of all `sets`. The deepest go first, so that no spine is walked twice.
    pub fn union_of(&mut self, mut sets: Vec<Set>) -> Outcome {
        sets.sort_by_key(|&set| self.level(set));
        sets.into_iter().rev().try_fold(Set::TRUE, |all, set| self.union(all, set))
    }

    /// The clauses of `set`, each with `lit` as well. None of them may have its atom.
    pub fn extended(&mut self, set: Set, lit: Lit) -> Outcome {
        let only = |set| match lit.is_positive() {
            true => [set, Set::TRUE, Set::TRUE],
            false => [Set::TRUE, set, Set::TRUE],
        };
        if Level::of(lit) < self.level(set) {
            return self.make(Level::of(lit), only(set));
        }
        self.memoised(Key::new(Op::Extended, set, lit.index() as u32), |m| {
            let node = m.node(set);
            let positive = m.extended(node.positive, lit)?;
            let negative = m.extended(node.negative, lit)?;
            let neither = m.extended(node.neither, lit)?;
            m.make(node.level, [positive, negative, neither])
        })
    }

    /// The clauses of `diagram`, whose level `i` is `levels[i]` here. It takes one pass where the
    /// two orders agree, and may take far longer where they do not, unless the clauses are few.
    pub fn import(&mut self, diagram: &Diagram, levels: &[Level]) -> Outcome {
        let agree = levels.iter().filter(|&&level| level != Level::BOTTOM).is_sorted();
        let few = |literals: u64| {
            literals <= FEW_LITERALS * diagram.size() as u64
                && self.hold_besides(LISTED_BYTES * literals as usize).is_ok()
        };
        if !agree && few(diagram.literals()) {
            return self.import_listed(diagram, levels);
        }
        let mut sets = vec![Set::TRUE, Set::FALSE];
        for node in diagram.inner_nodes() {
            sets.push(self.make_anywhere(levels[node.level.index()], node.children_in(&sets))?);
        }
        Ok(sets[diagram.root().index()])
    }

    fn import_listed(&mut self, diagram: &Diagram, levels: &[Level]) -> Outcome {
        let mut moved = Cnf::default();
        diagram.for_each(|clause| {
            moved.push(clause.iter().map(|lit| levels[lit.var()].lit(lit.is_positive())));
        });
        self.budget.spend(moved.size() as u64)?;
        self.set_of(moved.clauses())
    }

    /// As [`Manager::make`], for children that lack the atom but need not lie below it.
    fn make_anywhere(&mut self, level: Level, children: [Set; 3]) -> Outcome {
        if children.iter().all(|&child| level < self.level(child)) {
            return self.make(level, children);
        }
        let positive = self.extended(children[0], level.lit(true))?;
        let negative = self.extended(children[1], level.lit(false))?;
        let either = self.union(positive, negative)?;
        self.union(either, children[2])
    }

    pub fn is_one_clause(&self, mut set: Set) -> bool {
        while !set.is_terminal() {
            set = match self.node(set).children() {
                [only, Set::TRUE, Set::TRUE] | [Set::TRUE, only, Set::TRUE] => only,
                _ => return false,
            };
        }
        set == Set::FALSE
    }

    /// The literals in `set`, from the root down.
    pub fn support(&mut self, set: Set) -> Outcome<Vec<Lit>> {
        let (mut seen, mut open, mut lits) = (FxHashSet::default(), vec![set], Vec::new());
        while let Some(set) = open.pop() {
            if !set.is_terminal() && seen.insert(set) {
                let node = self.node(set);
                let signs = [true, false].into_iter().filter(|&sign| !node.child(sign).is_empty());
                lits.extend(signs.map(|sign| node.level.lit(sign)));
                open.extend(node.children());
            }
        }
        self.budget.spend(seen.len() as u64)?;
        lits.sort_unstable();
        lits.dedup();
        Ok(lits)
    }
}
