//! Canonical labelling of a clause's variables, by refinement and individualisation.
//!
//! This is graph canonisation, so the worst case is exponential. Symmetric clauses stay cheap
//! because pieces that come apart are labelled on their own, and of variables that a symmetry
//! exchanges only one is tried.

use rustc_hash::FxHashMap;

use crate::partition::Partition;

/// A number for each variable. Equal numbers mean "not told apart yet".
type Colours = Vec<u32>;

/// A literal: what it looks like without its variables, and the variables from left to right.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub kind: u32,
    pub ends: Vec<u32>,
}

impl Edge {
    pub fn through(&self, map: &[u32]) -> Edge {
        Edge { kind: self.kind, ends: self.ends.iter().map(|&end| map[end as usize]).collect() }
    }
}

pub(super) struct Hypergraph(pub Vec<Edge>);

#[derive(Clone, Copy, PartialEq)]
enum Search {
    /// Try every variable of a class: the result is canonical.
    Every,
    /// Try the first alone: quick, and enough to discover most symmetries.
    First,
}

impl Hypergraph {
    /// Distinct labels, under which isomorphic graphs have the same edges.
    pub fn canonical_labels(&self, variables: usize) -> Colours {
        self.label(vec![0; variables], Search::Every)
    }

    fn label(&self, colours: Colours, search: Search) -> Colours {
        let colours = self.refine(colours);
        let sizes = class_sizes(&colours);
        let Some(shared) = sizes.iter().position(|&size| size > 1) else { return colours };
        let pieces = self.pieces(&colours, &sizes);
        stacker::maybe_grow(64 << 10, 1 << 20, || match search {
            _ if pieces.len() > 1 => label_apart(&pieces, &colours, search),
            Search::Every => self.least_labels(&colours, shared as u32),
            Search::First => {
                let first = class(&colours, shared as u32)[0];
                self.label(individualise(&colours, first), search)
            }
        })
    }

    /// Tells variables apart by where they occur, until that tells no more.
    fn refine(&self, mut colours: Colours) -> Colours {
        loop {
            let mut places: Vec<_> = colours.iter().map(|&colour| (colour, Vec::new())).collect();
            for (edge, kind) in self.0.iter().zip(self.coloured_kinds(&colours)) {
                for (position, &end) in edge.ends.iter().enumerate() {
                    places[end as usize].1.push((kind, position));
                }
            }
            places.iter_mut().for_each(|(_, list)| list.sort_unstable());
            let refined = ranks(&places);
            if refined == colours {
                return colours;
            }
            colours = refined;
        }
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
    fn least_labels(&self, colours: &[u32], colour: u32) -> Colours {
        let mut orbits = Partition::new(colours.len());
        let mut tried: Vec<usize> = Vec::new();
        let mut probes: Vec<(Vec<Edge>, Colours)> = Vec::new();
        let probe = |var| {
            let labels = self.label(individualise(colours, var), Search::First);
            (self.form(&labels), labels)
        };
        for var in class(colours, colour) {
            if tried.iter().any(|&t| orbits.together(t, var) || self.swaps(t, var, colours.len())) {
                continue;
            }
            if !tried.is_empty() {
                probes.extend(tried[probes.len()..].iter().map(|&earlier| probe(earlier)));
                let (form, labels) = probe(var);
                if let Some((_, same)) = probes.iter().find(|(other, _)| *other == form) {
                    join_equally_labelled(&mut orbits, same, &labels);
                }
            }
            if !tried.iter().any(|&earlier| orbits.together(earlier, var)) {
                tried.push(var);
            }
        }
        let results = tried.iter().map(|&v| self.label(individualise(colours, v), Search::Every));
        results.min_by_key(|labels| self.form(labels)).expect("a shared colour has a variable")
    }

    /// Whether exchanging two variables leaves the graph as it is.
    fn swaps(&self, a: usize, b: usize, variables: usize) -> bool {
        let mut map: Vec<u32> = (0..variables as u32).collect();
        let touches = |edge: &&Edge| edge.ends.iter().any(|&end| [a, b].contains(&(end as usize)));
        let near = Hypergraph(self.0.iter().filter(touches).cloned().collect());
        let before = near.form(&map);
        map.swap(a, b);
        near.form(&map) == before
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

fn label_apart(pieces: &[Piece], colours: &[u32], search: Search) -> Colours {
    let label = |piece: &Piece| {
        let graph = Hypergraph(piece.edges.clone());
        let labels = graph.label(piece.variables.iter().map(|&v| colours[v]).collect(), search);
        (graph.form(&labels), labels)
    };
    let mut labelled: Vec<_> = pieces.iter().map(|piece| (label(piece), piece)).collect();
    labelled.sort_by(|a, b| a.0.0.cmp(&b.0.0));
    let mut keys: Vec<_> = colours.iter().map(|&colour| (colour, 0, 0)).collect();
    for (place, ((_, labels), piece)) in labelled.iter().enumerate() {
        for (&variable, &label) in piece.variables.iter().zip(labels) {
            keys[variable] = (colours[variable], place, label);
        }
    }
    ranks(&keys)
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

/// For each key, how many distinct keys are less.
fn ranks<K: Ord>(keys: &[K]) -> Vec<u32> {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_unstable_by_key(|&i| &keys[i]);
    let mut ranks = vec![0; keys.len()];
    for (equal, rank) in order.chunk_by(|&a, &b| keys[a] == keys[b]).zip(0..) {
        equal.iter().for_each(|&i| ranks[i] = rank);
    }
    ranks
}
