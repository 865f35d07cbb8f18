//! Colour refinement: telling variables apart by where they occur, until that tells no more.
//!
//! The order of the colours is part of the format, so the rounds are just those specified. But a
//! path takes as many rounds as it has variables, so a round looks only beside the variables that
//! the last one moved. As in Hopcroft's algorithm, the largest part of a class counts as unmoved.

use std::ops::Range;

use super::graph::{Colours, Hypergraph, Incidence, Steps, ranks};

/// The stable colours that `colours` lead to, numbered from 0.
pub(super) fn refine(graph: &Hypergraph, colours: &[u32], steps: &mut Steps) -> Option<Colours> {
    let incidence = Incidence::of(graph, colours.len());
    let mut classes = Classes::of(colours);
    let mut moved: Vec<usize> = (0..colours.len()).collect();
    while !moved.is_empty() {
        let near = incidence.edges_of(moved.iter().copied());
        steps.spend(near.iter().map(|&edge| 1 + graph.0[edge].ends.len()).sum())?;
        let ends = near.iter().flat_map(|&edge| &graph.0[edge].ends).map(|&end| end as usize);
        let suspects = classes.suspects(ends);
        let places = places(&suspects, graph, &incidence, &classes, steps)?;
        let mut keyed: Vec<Keyed> = places.into_iter().zip(suspects).collect();
        moved.clear();
        for class in keyed.chunk_by_mut(|a, b| a.1.class == b.1.class) {
            class.sort_unstable_by(|a, b| a.0.cmp(&b.0));
            classes.split(class, &mut moved);
        }
    }
    Some(ranks(&Vec::from_iter((0..colours.len()).map(|var| classes.colour(var)))))
}

/// Where a variable occurs: the rank of each coloured edge, and the position in it.
type Places = Vec<(u32, u32)>;

type Keyed = (Places, Suspect);

/// A variable that may differ from others of its class.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Suspect {
    class: usize,
    var: usize,
    /// Whether it stands for all those of its class that are beside no moved variable.
    is_proxy: bool,
}

/// Ranks among the edges of the suspects compare as those among all edges do.
fn places(
    suspects: &[Suspect],
    graph: &Hypergraph,
    incidence: &Incidence,
    classes: &Classes,
    steps: &mut Steps,
) -> Option<Vec<Places>> {
    let edges = incidence.edges_of(suspects.iter().map(|suspect| suspect.var));
    steps.spend(edges.iter().map(|&edge| 1 + graph.0[edge].ends.len()).sum())?;
    let coloured =
        edges.iter().map(|&edge| graph.0[edge].mapped(|end| classes.colour(end as usize)));
    let kinds = ranks(&Vec::from_iter(coloured));
    let kind = |edge: usize| kinds[edges.partition_point(|&other| other < edge)];
    let places = |suspect: &Suspect| {
        let occurrences = incidence.of_variable(suspect.var).iter();
        let mut places =
            Places::from_iter(occurrences.map(|&(edge, at)| (kind(edge as usize), at)));
        places.sort_unstable();
        places
    };
    Some(suspects.iter().map(places).collect())
}

/// The variables in the order of their colours. A colour is the place where its class starts.
struct Classes {
    order: Vec<usize>,
    /// For each variable, its place in `order` and its class.
    place: Vec<usize>,
    class: Vec<usize>,
    ranges: Vec<Range<usize>>,
}

impl Classes {
    fn of(colours: &[u32]) -> Self {
        let mut order: Vec<usize> = (0..colours.len()).collect();
        order.sort_unstable_by_key(|&var| colours[var]);
        let (mut place, mut class) = (vec![0; order.len()], vec![0; order.len()]);
        let (mut ranges, mut start) = (Vec::new(), 0);
        for members in order.chunk_by(|&a, &b| colours[a] == colours[b]) {
            for (at, &var) in (start..).zip(members) {
                (place[var], class[var]) = (at, ranges.len());
            }
            ranges.push(start..start + members.len());
            start += members.len();
        }
        Classes { order, place, class, ranges }
    }

    fn colour(&self, var: usize) -> u32 {
        self.ranges[self.class[var]].start as u32
    }

    /// Those of `vars` that share their class, by class, and a proxy for the rest of each.
    fn suspects(&self, vars: impl Iterator<Item = usize>) -> Vec<Suspect> {
        let suspect = |var: usize, is_proxy| Suspect { class: self.class[var], var, is_proxy };
        let shared = vars.filter(|&var| self.ranges[self.class[var]].len() > 1);
        let mut touched: Vec<Suspect> = shared.map(|var| suspect(var, false)).collect();
        touched.sort_unstable();
        touched.dedup();
        let mut suspects = Vec::with_capacity(touched.len() + 1);
        for class in touched.chunk_by(|a, b| a.class == b.class) {
            let members = &self.order[self.ranges[class[0].class].clone()];
            let is_untouched = |var: &&usize| class.binary_search(&suspect(**var, false)).is_err();
            suspects.extend(class);
            suspects.extend(members.iter().find(is_untouched).map(|&var| suspect(var, true)));
        }
        suspects
    }

    /// Splits the class of these suspects, which are sorted by their places.
    fn split(&mut self, suspects: &[Keyed], moved: &mut Vec<usize>) {
        let class = suspects[0].1.class;
        let whole = self.ranges[class].clone();
        let unseen = whole.len() - suspects.len();
        let (mut parts, mut start) = (Vec::new(), whole.start);
        for alike in suspects.chunk_by(|a, b| a.0 == b.0) {
            let has_rest = alike.iter().any(|(_, suspect)| suspect.is_proxy);
            for (at, (_, suspect)) in (start..).zip(alike) {
                self.put(suspect.var, at);
            }
            let end = start + alike.len() + if has_rest { unseen } else { 0 };
            parts.push(std::mem::replace(&mut start, end)..end);
        }
        let largest = parts.iter().max_by_key(|part| part.len()).cloned().unwrap_or(whole);
        for part in parts.into_iter().filter(|part| *part != largest) {
            for &var in &self.order[part.clone()] {
                self.class[var] = self.ranges.len();
                moved.push(var);
            }
            self.ranges.push(part);
        }
        self.ranges[class] = largest;
    }

    /// Exchanges `var` with the variable at this place.
    fn put(&mut self, var: usize, at: usize) {
        let other = self.order[at];
        self.order.swap(at, self.place[var]);
        self.place.swap(var, other);
    }
}
