//! Canonical labelling of a clause's variables, by refinement and individualisation.
//!
//! This is graph canonisation, so the worst case is exponential. Symmetric clauses stay cheap
//! because pieces that come apart are labelled on their own, and of variables that a symmetry
//! exchanges only one is tried. The readers refuse a clause that takes too many steps all the same.

use rustc_hash::FxHashMap;

use super::graph::{Colours, Edge, Hypergraph, Incidence, Steps, ranks};
use super::refinement::refine;
use crate::partition::Partition;

#[derive(Clone, Copy, PartialEq)]
enum Search {
    /// Try every variable of a class: the result is canonical.
    Every,
    /// Try the first alone: quick, and enough to discover most symmetries.
    First,
}

impl Hypergraph {
    /// Distinct labels, under which isomorphic graphs have the same edges, unless `steps` run out.
    pub fn canonical_labels(&self, variables: usize, steps: &mut Steps) -> Option<Colours> {
        self.label(&vec![0; variables], Search::Every, steps)
    }

    fn label(&self, colours: &[u32], search: Search, steps: &mut Steps) -> Option<Colours> {
        let colours = refine(self, colours, steps)?;
        let sizes = class_sizes(&colours);
        let Some(shared) = sizes.iter().position(|&size| size > 1) else { return Some(colours) };
        let pieces = self.pieces(&colours, &sizes);
        stacker::maybe_grow(64 << 10, 1 << 20, || match search {
            _ if pieces.len() > 1 => label_apart(&pieces, &colours, search, steps),
            Search::Every => self.least_labels(&colours, shared as u32, steps),
            Search::First => {
                let first = class(&colours, shared as u32)[0];
                self.label(&individualise(&colours, first), search, steps)
            }
        })
    }

    fn coloured_kinds(&self, colours: &[u32]) -> Vec<u32> {
        ranks(&self.0.iter().map(|edge| edge.through(colours)).collect::<Vec<_>>())
    }

    fn form(&self, labels: &[u32]) -> Vec<Edge> {
        let mut edges: Vec<Edge> = self.0.iter().map(|edge| edge.through(labels)).collect();
        edges.sort_unstable();
        edges
    }

    /// The connected pieces left when variables with a colour of their own are taken out.
    fn pieces(&self, colours: &[u32], sizes: &[u32]) -> Vec<Piece> {
        let loose = |edge: &Edge| -> Vec<usize> {
            let ends = edge.ends.iter().map(|&end| end as usize);
            ends.filter(|&end| sizes[colours[end] as usize] > 1).collect()
        };
        let mut connected = Partition::new(colours.len());
        for ends in self.0.iter().map(loose) {
            ends.windows(2).for_each(|pair| connected.join(pair[0], pair[1]));
        }
        let mut pieces: FxHashMap<usize, Piece> = FxHashMap::default();
        let mut local = vec![None; colours.len()];
        for (ends, kind) in self.0.iter().map(loose).zip(self.coloured_kinds(colours)) {
            let Some(&first) = ends.first() else { continue };
            let piece = pieces.entry(connected.root(first)).or_default();
            let number = |end: usize| *local[end].get_or_insert_with(|| piece.admit(end));
            let ends = ends.into_iter().map(number).collect();
            piece.edges.push(Edge { kind, ends });
        }
        pieces.into_values().collect()
    }

    /// Sets each variable of one class apart in turn, and keeps the labels with the least form.
    fn least_labels(&self, colours: &[u32], colour: u32, steps: &mut Steps) -> Option<Colours> {
        let mut least: Option<(Vec<Edge>, Colours)> = None;
        for var in self.unlike_variables(colours, colour, steps)? {
            let found = self.set_apart(colours, var, Search::Every, steps)?;
            least = least.filter(|least| least.0 <= found.0).or(Some(found));
        }
        least.map(|(_, labels)| labels)
    }

    /// The variables of a colour, but only the first of those that a symmetry is seen to exchange.
    fn unlike_variables(
        &self,
        colours: &[u32],
        colour: u32,
        steps: &mut Steps,
    ) -> Option<Vec<usize>> {
        let (mut orbits, incidence) =
            (Partition::new(colours.len()), Incidence::of(self, colours.len()));
        let mut tried: Vec<usize> = Vec::new();
        let mut probes: Vec<(Vec<Edge>, Colours)> = Vec::new();
        for var in class(colours, colour) {
            let edges = incidence.of_variable(var).iter().map(|at| &self.0[at.0 as usize]);
            steps.spend(tried.len() * edges.map(|edge| 1 + edge.ends.len()).sum::<usize>())?;
            if tried.iter().any(|&t| orbits.together(t, var) || self.swaps(t, var, &incidence)) {
                continue;
            }
            if !tried.is_empty() {
                for &earlier in &tried[probes.len()..] {
                    probes.push(self.set_apart(colours, earlier, Search::First, steps)?);
                }
                let (form, labels) = self.set_apart(colours, var, Search::First, steps)?;
                if let Some((_, same)) = probes.iter().find(|(other, _)| *other == form) {
                    join_equally_labelled(&mut orbits, same, &labels);
                }
            }
            if !tried.iter().any(|&earlier| orbits.together(earlier, var)) {
                tried.push(var);
            }
        }
        Some(tried)
    }

    /// The form and the labels that come of giving `var` a colour of its own.
    fn set_apart(
        &self,
        colours: &[u32],
        var: usize,
        search: Search,
        steps: &mut Steps,
    ) -> Option<(Vec<Edge>, Colours)> {
        let labels = self.label(&individualise(colours, var), search, steps)?;
        Some((self.form(&labels), labels))
    }

    /// Whether exchanging two variables leaves the graph as it is.
    fn swaps(&self, a: usize, b: usize, incidence: &Incidence) -> bool {
        let near = incidence.edges_of([a, b].into_iter());
        let form = |a: u32, b: u32| {
            let swapped = |end| {
                if end == a {
                    b
                } else if end == b {
                    a
                } else {
                    end
                }
            };
            let mut edges = Vec::from_iter(near.iter().map(|&edge| self.0[edge].mapped(swapped)));
            edges.sort_unstable();
            edges
        };
        form(a as u32, b as u32) == form(0, 0)
    }
}

/// Part of a graph, over variables numbered afresh.
#[derive(Default)]
struct Piece {
    edges: Vec<Edge>,
    variables: Vec<usize>,
}

impl Piece {
    fn admit(&mut self, variable: usize) -> u32 {
        self.variables.push(variable);
        self.variables.len() as u32 - 1
    }
}

fn label_apart(
    pieces: &[Piece],
    colours: &[u32],
    search: Search,
    steps: &mut Steps,
) -> Option<Colours> {
    let mut label = |piece: &Piece| {
        let graph = Hypergraph(piece.edges.clone());
        let colours = Vec::from_iter(piece.variables.iter().map(|&v| colours[v]));
        graph.label(&colours, search, steps).map(|labels| (graph.form(&labels), labels))
    };
    let labelled = pieces.iter().map(|piece| Some((label(piece)?, piece)));
    let mut labelled: Vec<_> = labelled.collect::<Option<_>>()?;
    labelled.sort_by(|a, b| a.0.0.cmp(&b.0.0));
    let mut keys: Vec<_> = colours.iter().map(|&colour| (colour, 0, 0)).collect();
    for (place, ((_, labels), piece)) in labelled.iter().enumerate() {
        for (&variable, &label) in piece.variables.iter().zip(labels) {
            keys[variable] = (colours[variable], place, label);
        }
    }
    Some(ranks(&keys))
}

/// Two labellings with one form differ by a symmetry, which joins the variables it exchanges.
fn join_equally_labelled(orbits: &mut Partition, first: &[u32], second: &[u32]) {
    let mut bearer = vec![0; first.len()];
    first.iter().enumerate().for_each(|(var, &label)| bearer[label as usize] = var);
    second.iter().enumerate().for_each(|(var, &label)| orbits.join(var, bearer[label as usize]));
}

fn individualise(colours: &[u32], chosen: usize) -> Colours {
    colours.iter().enumerate().map(|(var, colour)| 2 * colour + u32::from(var != chosen)).collect()
}

fn class(colours: &[u32], colour: u32) -> Vec<usize> {
    (0..colours.len()).filter(|&var| colours[var] == colour).collect()
}

fn class_sizes(colours: &[u32]) -> Vec<u32> {
    let mut sizes = vec![0; colours.len()];
    colours.iter().for_each(|&colour| sizes[colour as usize] += 1);
    sizes
}
