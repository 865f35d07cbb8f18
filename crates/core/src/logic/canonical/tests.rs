use std::collections::HashMap;

use rand::rngs::SmallRng;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

use super::graph::{Edge, Hypergraph, Steps, ranks};
use super::refinement::refine;
use crate::logic::{Atom, Cell, Clause, Kind, Literal, Symbol, Var};

type Graph = Vec<(u32, u32)>;

fn clause(edges: &[(u32, u32)]) -> Clause {
    let e = Cell::Symbol(Symbol::new("e", 2, Kind::Predicate));
    let atom = |&(a, b): &(u32, u32)| Atom::new([e.clone(), Cell::Var(Var(a)), Cell::Var(Var(b))]);
    Clause::new(edges.iter().map(|edge| Literal::new(true, atom(edge))))
}

fn shuffled(edges: &[(u32, u32)], rng: &mut SmallRng) -> Graph {
    let mut names: Vec<u32> = (0..1000).collect();
    names.shuffle(rng);
    let mut edges: Graph =
        edges.iter().map(|&(a, b)| (names[a as usize], names[b as usize])).collect();
    edges.shuffle(rng);
    edges
}

fn graph(nodes: u32, joined: impl Fn(u32, u32) -> bool) -> Graph {
    (0..nodes)
        .flat_map(|a| (0..nodes).map(move |b| (a, b)))
        .filter(|&(a, b)| joined(a, b))
        .collect()
}

/// The least adjacency matrix over all 24 renamings of four variables.
fn brute_force_form(edges: &[(u32, u32)]) -> u32 {
    let maps = (0..256u32).map(|n| [n & 3, n >> 2 & 3, n >> 4 & 3, n >> 6]);
    let renamings = maps.filter(|map| (0..4).all(|i| map.contains(&i)));
    let matrix = |map: [u32; 4]| {
        edges.iter().map(|&(a, b)| 1 << (4 * map[a as usize] + map[b as usize])).sum()
    };
    renamings.map(matrix).min().unwrap()
}

#[test]
fn ids_agree_exactly_when_clauses_are_variants() {
    let (mut by_form, mut by_id) = (HashMap::new(), HashMap::new());
    for bits in (0..1u32 << 16).step_by(7) {
        let edges = graph(4, |a, b| bits >> (4 * a + b) & 1 == 1);
        let (form, id) = (brute_force_form(&edges), clause(&edges).id());
        assert_eq!(*by_form.entry(form).or_insert(id), id, "{edges:?}");
        assert_eq!(*by_id.entry(id).or_insert(form), form, "{edges:?}");
    }
}

#[test]
fn symmetric_clauses_keep_their_id_when_shuffled() {
    let rook = graph(16, |a, b| a != b && (a / 4 == b / 4 || a % 4 == b % 4));
    // Refinement alone cannot tell the Shrikhande graph from the rook's.
    let shrikhande = graph(16, |a, b| {
        let step = ((a / 4 + 4 - b / 4) % 4, (a % 4 + 4 - b % 4) % 4);
        [(0, 1), (0, 3), (1, 0), (3, 0), (1, 1), (3, 3)].contains(&step)
    });
    let graphs = [
        rook,
        shrikhande,
        graph(20, |a, b| a != b),
        graph(20, |a, b| a / 2 != b / 2),
        graph(24, |a, b| a < 12 && b >= 12),
        graph(32, |a, b| (a ^ b).is_power_of_two()),
        graph(60, |a, b| (a + 1) % 60 == b),
        graph(60, |a, b| a / 3 == b / 3 && (a + 1) % 3 == b % 3),
        graph(400, |a, b| a % 2 == 0 && b == a + 1),
    ];
    let mut rng = SmallRng::seed_from_u64(1);
    let mut ids: Vec<_> = graphs.iter().map(|edges| clause(edges).id()).collect();
    for (edges, id) in graphs.iter().zip(&ids) {
        assert_eq!(clause(&shuffled(edges, &mut rng)).id(), *id);
    }
    ids.sort();
    ids.dedup();
    assert_eq!(ids.len(), graphs.len());
}

#[test]
fn regular_graphs_keep_their_id_when_shuffled() {
    let mut rng = SmallRng::seed_from_u64(2);
    for _ in 0..200 {
        let mut targets: Vec<u32> = (0..rng.random_range(3..12)).collect();
        let mut edges = Graph::new();
        for _ in 0..rng.random_range(1..4) {
            targets.shuffle(&mut rng);
            edges.extend((0..).zip(targets.iter().copied()));
        }
        assert_eq!(clause(&shuffled(&edges, &mut rng)).id(), clause(&edges).id(), "{edges:?}");
    }
}

#[test]
fn the_id_is_the_hash_of_the_documented_bytes() {
    let bytes = b"C+\0\x02\0\0\0\x01\0\0\0eV\0\0\0\0V\x01\0\0\0";
    assert_eq!(clause(&[(7, 3)]).id().to_string(), blake3::hash(bytes).to_string());
}

/// Step 1 of the specification, word for word.
fn refined_naively(graph: &Hypergraph, mut colours: Vec<u32>) -> Vec<u32> {
    loop {
        let kinds = ranks(&Vec::from_iter(graph.0.iter().map(|edge| edge.through(&colours))));
        let mut keys: Vec<_> = colours.iter().map(|&colour| (colour, Vec::new())).collect();
        for (edge, kind) in graph.0.iter().zip(kinds) {
            edge.ends.iter().zip(0..).for_each(|(&end, at)| keys[end as usize].1.push((kind, at)));
        }
        keys.iter_mut().for_each(|(_, places)| places.sort_unstable());
        if std::mem::replace(&mut colours, ranks(&keys)) == colours {
            return colours;
        }
    }
}

#[test]
fn refinement_gives_the_specified_colours_in_their_order() {
    let mut rng = SmallRng::seed_from_u64(3);
    for _ in 0..1500 {
        let (variables, mut edges) = (rng.random_range(1..30), Vec::new());
        // Permutations keep the variables alike for many rounds.
        for _ in 0..rng.random_range(0..3) {
            let (mut targets, kind) = (Vec::from_iter(0..variables), rng.random_range(0..2));
            targets.shuffle(&mut rng);
            edges.extend((0..).zip(targets).map(|(a, b)| Edge { kind, ends: vec![a, b] }));
        }
        for _ in 0..rng.random_range(0..=variables) / rng.random_range(1..8) {
            let kind = rng.random_range(0..4);
            let ends = (0..1 + (kind + 1) % 4).map(|_| rng.random_range(0..variables)).collect();
            edges.push(Edge { kind, ends });
        }
        let colours = Vec::from_iter((0..variables).map(|_| 3 * u32::from(rng.random_bool(0.95))));
        let graph = Hypergraph(edges);
        let refined = refine(&graph, &colours, &mut Steps(usize::MAX));
        assert_eq!(refined, Some(refined_naively(&graph, colours)));
    }
}

#[test]
fn long_paths_cycles_and_ladders_take_steps_in_proportion() {
    const N: u32 = 2000;
    let cycle = Graph::from_iter((0..N).map(|i| (i, (i + 1) % N)));
    let both_ways = cycle.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).collect();
    let ladder = cycle.iter().flat_map(|&(a, b)| [(a, b), (a + N, b + N), (a, a + N)]).collect();
    for edges in [cycle[1..].to_vec(), cycle, both_ways, ladder] {
        assert!(clause(&edges).has_id_within(&mut Steps(400 * edges.len())));
    }
}
