//! Triples in the order of their files, and an index by subject.

use crate::syntax::owl::model::{Name, Place, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Name(Name),
    Blank(u32),
    /// An index into [`Graph::values`].
    Literal(u32),
}

#[derive(Clone, Copy)]
pub(super) struct Triple {
    pub subject: Node,
    pub predicate: Name,
    pub object: Node,
    pub place: Place,
}

#[derive(Default)]
pub(in crate::syntax::owl) struct Graph {
    pub(super) triples: Vec<Triple>,
    pub(super) values: Vec<Value>,
    /// How many blank nodes the files so far have.
    pub(super) blanks: u32,
}

impl Graph {
    /// Whether they are one node. Equal values are not interned.
    pub(super) fn same(&self, a: Node, b: Node) -> bool {
        match (a, b) {
            (Node::Literal(a), Node::Literal(b)) => {
                self.values[a as usize] == self.values[b as usize]
            }
            _ => a == b,
        }
    }
}

/// The predicates and objects of each subject, side by side.
pub(super) struct Subjects {
    blanks: usize,
    /// Blank nodes, then names, then the end.
    starts: Vec<u32>,
    pairs: Vec<(Name, Node)>,
}

impl Subjects {
    /// A counting sort.
    pub fn new(graph: &Graph, names: usize) -> Self {
        let blanks = graph.blanks as usize;
        let pairs = vec![(Name(0), Node::Blank(0)); graph.triples.len()];
        let mut index = Subjects { blanks, starts: vec![0; blanks + names + 2], pairs };
        for triple in &graph.triples {
            let slot = index.slot(triple.subject);
            index.starts[slot] += 1;
        }
        (1..index.starts.len()).for_each(|slot| index.starts[slot] += index.starts[slot - 1]);
        for triple in graph.triples.iter().rev() {
            let slot = index.slot(triple.subject);
            index.starts[slot] -= 1;
            index.pairs[index.starts[slot] as usize] = (triple.predicate, triple.object);
        }
        index
    }

    fn slot(&self, node: Node) -> usize {
        match node {
            Node::Blank(number) => number as usize,
            Node::Name(name) => self.blanks + name.index(),
            Node::Literal(_) => self.starts.len() - 2,
        }
    }

    pub fn about(&self, subject: Node) -> &[(Name, Node)] {
        let slot = self.slot(subject);
        &self.pairs[self.starts[slot] as usize..self.starts[slot + 1] as usize]
    }

    pub fn objects(&self, subject: Node, predicate: Name) -> impl Iterator<Item = Node> {
        self.about(subject).iter().filter(move |pair| pair.0 == predicate).map(|pair| pair.1)
    }
}
