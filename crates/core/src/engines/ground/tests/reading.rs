//! Reading a finished diagram.

use num_bigint::BigUint;

use super::*;

#[test]
fn a_subsuming_clause_is_found_exactly_when_one_is_held() {
    let rng = &mut SmallRng::seed_from_u64(6);
    for round in 0..200 {
        let pi = match round % 2 {
            0 => compiled(&random(rng, 8, 12)),
            _ => GroundPi::listing(&clauses(&Vec::from_iter(
                (0..300).map(|_| oracle::random_clause(rng, 30, 4)),
            ))),
        };
        let all = held(&pi);
        for length in 0..16 {
            let query = oracle::random_clause(rng, pi.atoms.len() as i32 + 2, length);
            let subsumes = |c: &Numbers| c.iter().all(|n| query.contains(n));
            match pi.subsuming(oracle::clause(&query).literals()).as_ref().map(oracle::numbers) {
                Some(found) => assert!(all.contains(&found) && subsumes(&found)),
                None => assert!(!all.iter().any(subsumes), "{query:?} in {all:?}"),
            }
        }
    }
}

#[test]
fn selection_agrees_with_the_filter() {
    let rng = &mut SmallRng::seed_from_u64(7);
    for _ in 0..300 {
        let (pi, mut filter) = (compiled(&random(rng, 8, 12)), Filter::default());
        if rng.random() {
            filter = filter.max_len(rng.random_range(0..5));
        }
        if rng.random() {
            filter = filter.over((1..=8).filter(|_| rng.random_ratio(3, 4)).map(|n| n.to_string()));
        }
        for _ in 0..rng.random_range(0..3) {
            filter = filter.with(rng.random_range(1..=8).to_string());
        }
        let expected = held(&pi).into_iter().filter(|c| filter.keeps(&oracle::clause(c)));
        assert_eq!(held(&pi.select(&filter)), expected.collect());
    }
}

#[test]
fn difference_does_not_mind_the_orders() {
    let rng = &mut SmallRng::seed_from_u64(8);
    for _ in 0..200 {
        let all = random(rng, 8, 12);
        let other: Vec<Numbers> =
            all.iter().rev().skip(1).cloned().chain(random(rng, 9, 1)).collect();
        let (old, new) = (compiled(&all), by_tison(&other));
        let extra = GroundPi::listing(&clauses(&random(rng, 12, 3)));
        let (lost, gained) = GroundPi::difference(&[&old], &[&new, &extra], &ample()).unwrap();
        let (old, new) = (held(&old), &held(&new) | &held(&extra));
        assert_eq!((held(&lost), held(&gained)), (&old - &new, &new - &old));
    }
}

/// A clause of `n` atoms, each of which implies three others. It has 4ⁿ long primes.
fn fan(n: i32) -> Vec<Numbers> {
    let implications = (1..=n).flat_map(|a| (1..=3).map(move |k| vec![-a, k * n + a]));
    implications.chain([(1..=n).collect()]).collect()
}

#[test]
fn a_diagram_too_large_to_list_is_reordered_too() {
    let (old, new) = (compiled(&fan(12)), by_plans(&fan(12), &FIELD[1..2], &ample()));
    assert!(old.atoms != new.atoms && old.diagram.literals() == 6 * 12 + 12 * 4u64.pow(12));
    let (lost, gained) = GroundPi::difference(&[&old], &[&new], &ample()).unwrap();
    assert_eq!((held(&lost), held(&gained)), (BTreeSet::new(), BTreeSet::new()));
}

#[test]
fn counts_may_have_any_size() {
    for n in [31, 32, 33, 64, 600] {
        let expected =
            [(2, BigUint::from(3 * n as u32)), (n as usize, BigUint::from(4u8).pow(n as u32))];
        assert_eq!(compiled(&fan(n)).tally().by_length, expected);
    }
}

#[test]
fn a_malformed_image_is_refused() {
    let image = compiled(&[vec![1, 2], vec![-2, 3]]).image();
    let faults: [fn(&mut DiagramImage); 10] = [
        |image| image.root = 99,
        |image| image.nodes[0].children[0] = 2,
        |image| image.nodes[0].children = [0, 0, 1],
        |image| image.nodes[0].level = 3,
        |image| image.nodes.iter_mut().for_each(|node| node.level = 0),
        |image| image.atoms[0] = image.atoms[1].clone(),
        |image| image.notes.clear(),
        |image| image.notes.extend([1, 6]),
        |image| image.notes = vec![4, 0, 0, 9, 0, 0, 0, 0],
        |image| image.notes = vec![4, 0, 0, 2, 1, 6, 0, 0, 0, 0],
    ];
    for (index, fault) in faults.iter().enumerate() {
        let mut damaged = image.clone();
        fault(&mut damaged);
        assert!(GroundPi::from_image(damaged).is_none(), "fault {index}");
    }
}
