//! Every clause that a search has made, with the inference that made it.

use crate::engines::calculus::term::{Lit, Terms, bytes_of};
use crate::engines::calculus::{Derivation, Rule, Step};

/// A clause in a [`Proof`]. It comes after its parents.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Line(u32);

impl Line {
    fn index(self) -> usize {
        self.0 as usize
    }
}

struct Record {
    start: usize,
    end: usize,
    rule: Rule,
    parents: [Option<Line>; 2],
    from_goal: bool,
    /// Whether it was active and has become redundant.
    retired: bool,
}

#[derive(Default)]
pub(super) struct Proof {
    lits: Vec<Lit>,
    records: Vec<Record>,
}

impl Proof {
    pub fn push(&mut self, clause: &[Lit], rule: Rule, parents: &[Line]) -> Line {
        let from_goal = parents.iter().any(|&parent| self.is_from_goal(parent));
        let (start, parents) = (self.lits.len(), [0, 1].map(|index| parents.get(index).copied()));
        self.lits.extend(clause);
        let end = self.lits.len();
        self.records.push(Record { start, end, rule, parents, from_goal, retired: false });
        Line(self.records.len() as u32 - 1)
    }

    pub fn clause(&self, line: Line) -> &[Lit] {
        let record = &self.records[line.index()];
        &self.lits[record.start..record.end]
    }

    fn parents(&self, line: Line) -> impl Iterator<Item = Line> + use<> {
        self.records[line.index()].parents.into_iter().flatten()
    }

    pub fn mark_as_goal(&mut self, line: Line) {
        self.records[line.index()].from_goal = true;
    }

    pub fn is_from_goal(&self, line: Line) -> bool {
        self.records[line.index()].from_goal
    }

    pub fn retire(&mut self, line: Line) {
        self.records[line.index()].retired = true;
    }

    /// Whether it was generated from a clause that has since become redundant, and so is not needed.
    pub fn is_orphan(&self, line: Line) -> bool {
        matches!(self.records[line.index()].rule, Rule::Resolution | Rule::Superposition)
            && self.parents(line).any(|parent| self.records[parent.index()].retired)
    }

    /// The steps that `last` rests on.
    pub fn derivation(&self, terms: &Terms, last: Line) -> Derivation {
        let lines = (0..=last.0).map(Line);
        let mut needed = vec![false; last.index() + 1];
        needed[last.index()] = true;
        for line in lines.clone().rev() {
            if needed[line.index()] {
                self.parents(line).for_each(|parent| needed[parent.index()] = true);
            }
        }
        let lines: Vec<Line> = lines.filter(|line| needed[line.index()]).collect();
        let step = |&line: &Line| Step {
            clause: terms.export(self.clause(line)),
            rule: self.records[line.index()].rule,
            parents: self
                .parents(line)
                .map(|parent| lines.partition_point(|&l| l < parent))
                .collect(),
        };
        Derivation { steps: lines.iter().map(step).collect() }
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.lits) + bytes_of(&self.records)
    }
}
