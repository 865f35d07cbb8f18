//! Choosing clauses by their atoms and their length.

use rustc_hash::FxHashMap;

use super::Diagram;
use crate::engines::ground::manager::{Manager, Outcome};
use crate::engines::ground::node::{Level, Set};

impl Diagram {
    /// The clauses all of whose atoms are `allowed`.
    pub fn over(&self, allowed: &[bool], manager: &mut Manager<'_>) -> Outcome {
        let mut sets = vec![Set::TRUE, Set::FALSE];
        for node in self.inner_nodes() {
            let children = node.children_in(&sets);
            let kept = allowed[node.level.index()];
            sets.push(if kept { manager.make(node.level, children)? } else { children[2] });
        }
        Ok(sets[self.root.index()])
    }

    /// The clauses that have a `wanted` atom.
    pub fn mentioning(&self, wanted: &[bool], manager: &mut Manager<'_>) -> Outcome {
        let others =
            self.over(&wanted.iter().map(|wanted| !wanted).collect::<Vec<_>>(), manager)?;
        let all = manager.import(self, &(0..wanted.len()).map(Level::new).collect::<Vec<_>>())?;
        manager.difference(all, others)
    }

    /// The clauses of at most `length` literals.
    pub fn up_to(&self, length: usize, manager: &mut Manager<'_>) -> Outcome {
        self.cut(self.root, length, manager, &mut FxHashMap::default())
    }

    fn cut(
        &self,
        set: Set,
        length: usize,
        manager: &mut Manager<'_>,
        known: &mut FxHashMap<(Set, usize), Set>,
    ) -> Outcome {
        let (lengths, node) = (self.lengths()[set.index()], self.node(set));
        let length = length.min(lengths.most as usize);
        if length == 0 || length < lengths.least as usize {
            return Ok(if lengths.least == 0 { Set::FALSE } else { Set::TRUE });
        }
        if let Some(&result) = known.get(&(set, length)) {
            return Ok(result);
        }
        let positive = self.cut(node.positive, length - 1, manager, known)?;
        let negative = self.cut(node.negative, length - 1, manager, known)?;
        let neither = self.cut(node.neither, length, manager, known)?;
        let result = manager.make(node.level, [positive, negative, neither])?;
        known.insert((set, length), result);
        Ok(result)
    }
}
