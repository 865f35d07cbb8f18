//! A depth-first walk of a min-fill elimination tree, children before their parent.
//!
//! Eliminating atoms in this order keeps every bucket within the few atoms that were its neighbours,
//! and atoms that interact stay close together, which keeps the diagram small.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::ground::cnf::{Cnf, Lists};

/// Fill is counted only up to this degree. Beyond it, every pair of neighbours is taken as missing.
const COUNTED_DEGREE: usize = 48;

/// The work allowed for the graph, and ten times that for its fill: a fixed amount, and more for
/// each literal. A graph that needs more is too dense for its order to matter.
const WORK: (usize, usize) = (2_000_000, 16);

/// The walk, in which variables that are `late` come after all others.
pub(in crate::ground) fn tree_walk(cnf: &Cnf, late: &[bool]) -> Vec<usize> {
    let mut graph = Graph::new(cnf);
    let eliminated = graph.eliminate_all(super::natural(cnf), late);
    let mut walk = postorder(&eliminated, &graph.neighbours);
    walk.sort_by_key(|&var| late[var]);
    walk
}

/// Atoms are neighbours if they share a clause.
struct Graph {
    /// Sorted. The list of a live vertex may still name dead ones; that of a dead vertex is exactly
    /// its neighbours when it was eliminated.
    neighbours: Vec<Vec<u32>>,
    degrees: Vec<usize>,
    dead: Vec<bool>,
    work_left: usize,
}

impl Graph {
    fn new(cnf: &Cnf) -> Self {
        let mut neighbours = vec![Vec::new(); cnf.variables()];
        let work = WORK.0 + WORK.1 * cnf.size();
        let pairs: usize = cnf
            .clauses()
            .map(|clause| clause.len().saturating_pow(2))
            .fold(0, usize::saturating_add);
        // Where there are too many pairs, each atom of a clause is joined to the next few.
        let reach = if pairs <= work { usize::MAX } else { WORK.1 };
        for clause in cnf.clauses() {
            for (index, a) in clause.iter().enumerate() {
                for b in clause[index + 1..].iter().take(reach) {
                    neighbours[a.var()].push(b.var() as u32);
                    neighbours[b.var()].push(a.var() as u32);
                }
            }
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        let degrees = neighbours.iter().map(Vec::len).collect();
        Graph { neighbours, degrees, dead: vec![false; cnf.variables()], work_left: 10 * work }
    }

    fn eliminate_all(&mut self, vertices: Vec<usize>, late: &[bool]) -> Vec<usize> {
        // A score is computed when its vertex comes first with the optimistic guess `None`.
        let entry = |graph: &Graph, var: usize, fill: Option<usize>| {
            Reverse((late[var], fill, graph.degrees[var], Reverse(var)))
        };
        let mut fills = vec![None; self.dead.len()];
        let mut queue: BinaryHeap<_> = vertices.iter().map(|&var| entry(self, var, None)).collect();
        let mut eliminated = Vec::with_capacity(vertices.len());
        while let Some(Reverse((_, fill, _, Reverse(var)))) = queue.pop() {
            if self.dead[var] || fill != fills[var] {
                continue;
            }
            if fill.is_none() {
                fills[var] = Some(self.fill(var));
                queue.push(entry(self, var, fills[var]));
                continue;
            }
            self.eliminate(var, fill != Some(0));
            eliminated.push(var);
            for other in self.neighbours[var].iter().map(|&other| other as usize) {
                let stays_perfect = fill == Some(0) && fills[other] == Some(0);
                if !stays_perfect && fills[other].take().is_some() {
                    queue.push(entry(self, other, None));
                }
            }
        }
        eliminated
    }

    fn afford(&mut self, work: usize) -> bool {
        self.work_left = self.work_left.saturating_sub(work);
        self.work_left > 0
    }

    fn prune(&mut self, var: usize) {
        self.neighbours[var].retain(|&other| !self.dead[other as usize]);
    }

    /// How many edges eliminating `var` would add.
    fn fill(&mut self, var: usize) -> usize {
        let degree = self.degrees[var];
        if degree > COUNTED_DEGREE || !self.afford(degree * degree / 2) {
            return degree * degree / 2;
        }
        self.prune(var);
        let own = &self.neighbours[var];
        let missing = |(index, &a): (usize, &u32)| {
            let theirs = &self.neighbours[a as usize];
            own[index + 1..].iter().filter(|b| theirs.binary_search(b).is_err()).count()
        };
        own.iter().enumerate().map(missing).sum()
    }

    fn eliminate(&mut self, var: usize, fills: bool) {
        self.prune(var);
        self.dead[var] = true;
        let own = std::mem::take(&mut self.neighbours[var]);
        let fills = fills && self.afford(own.len().saturating_pow(2));
        for &a in &own {
            let theirs = &mut self.neighbours[a as usize];
            let before = theirs.len();
            if fills {
                for &b in own.iter().filter(|&&b| b != a) {
                    if let Err(place) = theirs.binary_search(&b) {
                        theirs.insert(place, b);
                    }
                }
            }
            self.degrees[a as usize] = self.degrees[a as usize] + theirs.len() - before - 1;
        }
        self.neighbours[var] = own;
    }
}

/// A vertex's parent is the neighbour that was eliminated next after it.
fn postorder(eliminated: &[usize], neighbours: &[Vec<u32>]) -> Vec<usize> {
    let root = neighbours.len();
    let (mut times, mut sizes) = (vec![0; root], vec![1i64; root + 1]);
    eliminated.iter().enumerate().for_each(|(time, &var)| times[var] = time);
    let parent = |var: usize| {
        neighbours[var]
            .iter()
            .map(|&other| other as usize)
            .min_by_key(|&other| times[other])
            .unwrap_or(root)
    };
    let mut edges: Vec<(usize, usize)> = eliminated.iter().map(|&var| (parent(var), var)).collect();
    edges.iter().for_each(|&(parent, var)| sizes[parent] += sizes[var]);
    // The smallest subtrees go next to their parent, so that few links pass over the largest.
    edges.sort_by_key(|&(_, var)| Reverse(sizes[var]));
    let children = Lists::new(root + 1, edges.into_iter());
    let (mut walk, mut open) = (Vec::with_capacity(eliminated.len()), children.of(root).to_vec());
    while let Some(var) = open.pop() {
        walk.push(var);
        open.extend(children.of(var));
    }
    walk.reverse();
    walk
}
