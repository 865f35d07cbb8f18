//! Implications as a graph: its groups of equivalent nodes, and its transitive reduction.
//!
//! An edge says how the arguments move, so that a subproperty, an inverse, a domain and a range are
//! all edges, and a path gives an edge only if it moves them the same way.

use std::collections::VecDeque;
use std::slice::from_ref;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::graph::components;

/// For each argument of a consequent, the argument of the antecedent that it is.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Places(pub SmallVec<[u32; 4]>);

impl Places {
    pub fn identity(arity: usize) -> Self {
        Places((0..arity as u32).collect())
    }

    pub fn is_identity(&self) -> bool {
        (0..).zip(&self.0).all(|(index, &place)| index == place)
    }

    /// These, followed by `next`.
    pub fn then(&self, next: &Places) -> Self {
        Places(next.0.iter().map(|&place| self.0[place as usize]).collect())
    }

    /// Of a permutation.
    pub fn inverse(&self) -> Self {
        let mut inverse = self.clone();
        (0..).zip(&self.0).for_each(|(index, &place)| inverse.0[place as usize] = index);
        inverse
    }

    fn distinct(&self) -> usize {
        (0..self.0.len()).filter(|&index| !self.0[..index].contains(&self.0[index])).count()
    }
}

/// A node, with some of the arguments of the node that it is seen from.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Edge {
    pub to: usize,
    pub places: Places,
}

pub(super) struct Graph {
    pub arities: Vec<usize>,
    pub edges: Vec<Vec<Edge>>,
}

impl Graph {
    /// For each node, how it implies the least node that is equivalent to it.
    ///
    /// A cycle of permutations, gone round often enough, moves nothing. So each of its edges is an
    /// equivalence.
    pub fn leaders(&self) -> Vec<Edge> {
        let permutes = |from: usize, edge: &Edge| {
            self.arities[from] == self.arities[edge.to]
                && self.arities[from] == edge.places.distinct()
        };
        let component = self.components(permutes);
        let mut leaders: Vec<Option<Edge>> = vec![None; self.edges.len()];
        for leader in 0..leaders.len() {
            let mut queue = VecDeque::from([(leader, Places::identity(self.arities[leader]))]);
            while let Some((node, places)) = queue.pop_front() {
                if leaders[node].is_some() {
                    continue;
                }
                let within = |e: &&Edge| component[e.to] == component[node] && permutes(node, e);
                let next = self.edges[node].iter().filter(within);
                queue.extend(next.map(|edge| (edge.to, places.then(&edge.places))));
                leaders[node] = Some(Edge { to: leader, places: places.inverse() });
            }
        }
        leaders.into_iter().flatten().collect()
    }

    /// Drops each edge that the others give.
    ///
    /// Consequents are reduced before their antecedents, and a node's nearest consequents are tried
    /// first. An edge goes only if those that are left give it, so nothing is ever lost.
    pub fn reduce(&mut self) {
        let rank = self.components(|_, _| true);
        let mut order: Vec<usize> = (0..rank.len()).collect();
        order.sort_by_key(|&node| rank[node]);
        let mut reached = Reached::new(self);
        for node in order {
            let mut candidates = std::mem::take(&mut self.edges[node]);
            candidates.sort_by_cached_key(|edge| {
                std::cmp::Reverse((rank[edge.to], edge.to == node, edge.places.distinct()))
            });
            let farthest = candidates.last().map_or(0, |edge| rank[edge.to]);
            // The ways in which the node implies itself. Each edge that it keeps starts from all.
            let mut returns = vec![Places::identity(self.arities[node])];
            reached.restart(&Edge { to: node, places: returns[0].clone() });
            for edge in candidates {
                if reached.has(&edge) {
                    continue;
                }
                let mut pending = Vec::new();
                returns.iter().for_each(|at| reached.follow(at, from_ref(&edge), &mut pending));
                self.edges[node].push(edge);
                while let Some(at) = pending.pop() {
                    if rank[at.to] >= farthest {
                        reached.follow(&at.places, &self.edges[at.to], &mut pending);
                    }
                    returns.extend((at.to == node).then_some(at.places));
                }
            }
            self.edges[node].sort();
        }
    }

    /// Numbers the strongly connected components of the edges that `counts`, consequents first.
    fn components(&self, counts: impl Fn(usize, &Edge) -> bool) -> Vec<usize> {
        let mut backwards = Vec::new();
        for (from, edges) in self.edges.iter().enumerate() {
            backwards.extend(edges.iter().filter(|e| counts(from, e)).map(|edge| (edge.to, from)));
        }
        components(self.edges.len(), &backwards)
    }
}

impl Edge {
    /// This edge, seen from a node that reaches its start with these `places`.
    pub fn after(&self, places: &Places) -> Edge {
        Edge { to: self.to, places: places.then(&self.places) }
    }
}

/// What one node is known to imply.
struct Reached {
    start: usize,
    /// For each node, the last start that reached it with the arguments in order, as nearly all do.
    in_order: Vec<Option<usize>>,
    others: FxHashSet<Edge>,
    /// Without this bound on `others`, two symmetries would lead to all the permutations.
    most: usize,
}

impl Reached {
    fn new(graph: &Graph) -> Self {
        let most = graph.edges.iter().map(Vec::len).sum::<usize>() + 1000;
        let in_order = vec![None; graph.edges.len()];
        Reached { start: 0, in_order, others: FxHashSet::default(), most }
    }

    fn restart(&mut self, start: &Edge) {
        (self.start, self.others) = (start.to, FxHashSet::default());
        self.insert(start);
    }

    fn has(&self, edge: &Edge) -> bool {
        match edge.places.is_identity() {
            true => self.in_order[edge.to] == Some(self.start),
            false => self.others.contains(edge),
        }
    }

    fn insert(&mut self, edge: &Edge) -> bool {
        match edge.places.is_identity() {
            true => self.in_order[edge.to].replace(self.start) != Some(self.start),
            false => self.others.len() < self.most && self.others.insert(edge.clone()),
        }
    }

    /// Takes the `edges` of a node that was reached with these `places`, and queues what is new.
    fn follow(&mut self, places: &Places, edges: &[Edge], pending: &mut Vec<Edge>) {
        if places.is_identity() {
            pending.extend(edges.iter().filter(|edge| self.insert(edge)).cloned());
        } else {
            pending.extend(edges.iter().map(|e| e.after(places)).filter(|edge| self.insert(edge)));
        }
    }
}
