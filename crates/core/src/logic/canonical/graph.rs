//! A clause as a hypergraph over its variables.

/// A number for each variable. Equal numbers mean "not told apart yet".
pub(super) type Colours = Vec<u32>;

/// A literal: what it looks like without its variables, and the variables from left to right.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub kind: u32,
    pub ends: Vec<u32>,
}

impl Edge {
    pub fn mapped(&self, map: impl Fn(u32) -> u32) -> Edge {
        Edge { kind: self.kind, ends: self.ends.iter().map(|&end| map(end)).collect() }
    }

    pub fn through(&self, map: &[u32]) -> Edge {
        self.mapped(|end| map[end as usize])
    }
}

pub(super) struct Hypergraph(pub Vec<Edge>);

/// For each variable, the edges that it occurs in and its position there.
pub(super) struct Incidence(Vec<Vec<(u32, u32)>>);

impl Incidence {
    pub fn of(graph: &Hypergraph, variables: usize) -> Self {
        let mut lists = vec![Vec::new(); variables];
        for (edge, index) in graph.0.iter().zip(0..) {
            edge.ends.iter().zip(0..).for_each(|(&end, at)| lists[end as usize].push((index, at)));
        }
        Incidence(lists)
    }

    pub fn of_variable(&self, var: usize) -> &[(u32, u32)] {
        &self.0[var]
    }

    /// The edges that any of `vars` occurs in, in ascending order.
    pub fn edges_of(&self, vars: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut edges: Vec<_> = vars.flat_map(|var| &self.0[var]).map(|at| at.0 as usize).collect();
        edges.sort_unstable();
        edges.dedup();
        edges
    }
}

/// How many more looks at an edge or a variable a labelling may take.
pub(crate) struct Steps(pub usize);

impl Steps {
    pub(super) fn spend(&mut self, steps: usize) -> Option<()> {
        self.0.checked_sub(steps).map(|left| self.0 = left)
    }
}

/// For each key, how many distinct keys are less.
pub(super) fn ranks<K: Ord>(keys: &[K]) -> Vec<u32> {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_unstable_by_key(|&i| &keys[i]);
    let mut ranks = vec![0; keys.len()];
    for (equal, rank) in order.chunk_by(|&a, &b| keys[a] == keys[b]).zip(0..) {
        equal.iter().for_each(|&i| ranks[i] = rank);
    }
    ranks
}
