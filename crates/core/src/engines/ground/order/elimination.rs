//! A depth-first walk of a min-fill elimination tree, children before their parent.
//!
//! Eliminating atoms in this order keeps every bucket within the few atoms that were its neighbours,
//! and atoms that interact stay close together, which keeps the diagram small.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::engines::ground::cnf::{Cnf, Lists};
use crate::engines::ground::tuning::order_elimination::{REACHES, WORK};

type Vertex = u32;

/// The walk, in which variables that are `late` come after all others.
pub(in crate::engines::ground) fn tree_walk(cnf: &Cnf, late: &[bool]) -> Vec<usize> {
    let mut graph = Graph::new(cnf);
    let eliminated = graph.eliminate_all(&super::natural(cnf), late);
    let mut walk = postorder(&eliminated, &graph.neighbours);
    walk.sort_by_key(|&var| late[var]);
    walk
}

/// Atoms are neighbours if they share a clause.
struct Graph {
    /// Sorted. The list of a live vertex may still name dead ones; that of a dead vertex is exactly
    /// its neighbours when it was eliminated.
    neighbours: Vec<Vec<Vertex>>,
    degrees: Vec<usize>,
    /// For each vertex, the edges among its neighbours.
    triangles: Vec<usize>,
    dead: Vec<bool>,
    /// The vertices whose fill the last elimination changed.
    changed: Vec<Vertex>,
    work_left: usize,
}

impl Graph {
    fn new(cnf: &Cnf) -> Self {
        let work_left = WORK.0 + WORK.1 * cnf.size();
        let work = |reach: usize| {
            cnf.clauses().map(|c| c.len() * c.len().min(reach).pow(2)).sum::<usize>()
        };
        let reach = REACHES.into_iter().find(|&reach| work(reach) <= work_left).unwrap_or(1);
        let mut neighbours = vec![Vec::new(); cnf.variables()];
        for clause in cnf.clauses() {
            for (index, a) in clause.iter().enumerate() {
                let near =
                    &clause[index.saturating_sub(reach)..clause.len().min(index + reach + 1)];
                neighbours[a.var()]
                    .extend(near.iter().filter(|&b| b != a).map(|b| b.var() as Vertex));
            }
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        let (degrees, triangles) =
            (neighbours.iter().map(Vec::len).collect(), triangles(&neighbours));
        Graph {
            neighbours,
            degrees,
            triangles,
            dead: vec![false; cnf.variables()],
            changed: Vec::new(),
            work_left,
        }
    }

    /// How many edges eliminating `var` would add.
    fn fill(&self, var: usize) -> usize {
        let degree = self.degrees[var];
        (degree * degree.saturating_sub(1) / 2).saturating_sub(self.triangles[var])
    }

    fn eliminate_all(&mut self, vertices: &[usize], late: &[bool]) -> Vec<usize> {
        // One number, so that the queue compares quickly. The least goes first.
        let score = |graph: &Graph, var: usize| {
            let (fill, degree) = (graph.fill(var).min(0xf_ffff), graph.degrees[var].min(0x7ff));
            u64::from(late[var]) << 63
                | (fill as u64) << 43
                | (degree as u64) << 32
                | u64::from(!(var as Vertex))
        };
        let mut scores: Vec<u64> = (0..self.dead.len()).map(|var| score(self, var)).collect();
        let mut queue: BinaryHeap<_> = vertices.iter().map(|&var| Reverse(scores[var])).collect();
        let mut eliminated = Vec::with_capacity(vertices.len());
        while eliminated.len() < vertices.len()
            && let Some(Reverse(least)) = queue.pop()
        {
            let var = !(least as Vertex) as usize;
            if self.dead[var] || scores[var] != least {
                continue;
            }
            self.eliminate(var);
            eliminated.push(var);
            for other in self.changed.iter().map(|&other| other as usize) {
                let now = score(self, other);
                queue.extend(
                    (std::mem::replace(&mut scores[other], now) != now).then_some(Reverse(now)),
                );
            }
        }
        eliminated
    }

    fn eliminate(&mut self, var: usize) {
        self.neighbours[var].retain(|&other| !self.dead[other as usize]);
        let own = std::mem::take(&mut self.neighbours[var]);
        self.changed.clone_from(&own);
        for (index, &a) in own.iter().enumerate() {
            if self.fill(var) == 0 || self.work_left == 0 {
                break;
            }
            own[index + 1..].iter().for_each(|&b| self.connect(a, b));
        }
        for &a in &own {
            self.degrees[a as usize] -= 1;
            self.triangles[a as usize] = self.triangles[a as usize].saturating_sub(own.len() - 1);
        }
        (self.dead[var], self.neighbours[var]) = (true, own);
    }

    fn connect(&mut self, a: Vertex, b: Vertex) {
        let mut ends = [a as usize, b as usize];
        ends.sort_by_key(|&end| self.neighbours[end].len());
        let [few, many] = ends.map(|end| &self.neighbours[end]);
        if few.binary_search(&(ends[1] as Vertex)).is_ok() {
            self.work_left = self.work_left.saturating_sub(8);
            return;
        }
        self.work_left = self.work_left.saturating_sub(8 * few.len() + many.len() / 16);
        for &common in
            few.iter().filter(|&&c| !self.dead[c as usize] && many.binary_search(&c).is_ok())
        {
            [common, a, b].into_iter().for_each(|corner| self.triangles[corner as usize] += 1);
            self.changed.push(common);
        }
        for (end, other) in [(a, b), (b, a)] {
            let list = &mut self.neighbours[end as usize];
            list.insert(list.partition_point(|&c| c < other), other);
            self.degrees[end as usize] += 1;
        }
    }
}

/// How many triangles each vertex is in. Each is found once, from its corner of least degree.
fn triangles(neighbours: &[Vec<Vertex>]) -> Vec<usize> {
    let rank = |var: usize| (neighbours[var].len(), var);
    let edges =
        neighbours.iter().enumerate().flat_map(|(a, list)| list.iter().map(move |&b| (a, b)));
    let above = Lists::new(neighbours.len(), edges.filter(|&(a, b)| rank(a) < rank(b as usize)));
    let (mut counts, mut marks) = (vec![0; neighbours.len()], vec![usize::MAX; neighbours.len()]);
    for a in 0..neighbours.len() {
        above.of(a).iter().for_each(|&b| marks[b as usize] = a);
        for &b in above.of(a) {
            let mut found = 0;
            for &c in above.of(b as usize) {
                let closes = usize::from(marks[c as usize] == a);
                counts[c as usize] += closes;
                found += closes;
            }
            counts[a] += found;
            counts[b as usize] += found;
        }
    }
    counts
}

/// A vertex's parent is the neighbour that was eliminated next after it.
fn postorder(eliminated: &[usize], neighbours: &[Vec<Vertex>]) -> Vec<usize> {
    let root = neighbours.len();
    let (mut times, mut sizes) = (vec![0; root], vec![1usize; root + 1]);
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
