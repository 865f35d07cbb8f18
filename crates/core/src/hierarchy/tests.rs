use std::collections::BTreeSet;

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};

use super::*;
use crate::Reader;

fn clauses(text: &str) -> Vec<Clause> {
    let document = Reader::default().read_str(text).unwrap();
    document.axioms().iter().map(|axiom| axiom.clauses()[0].tidied()).collect()
}

fn texts(clauses: impl IntoIterator<Item = Clause>) -> Vec<String> {
    clauses.into_iter().map(|clause| clause.to_string()).collect()
}

/// All the implications that these give, by joining any two until nothing is new.
fn closure(implications: &[Clause]) -> Vec<Clause> {
    let mut all = implications.to_vec();
    all.retain(|clause| !clause.is_tautology());
    loop {
        let mut joined = Vec::new();
        for (first, second) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
            let ([start, middle], [again, end]) = (first.literals(), second.literals()) else {
                unreachable!()
            };
            if middle.predicate() == again.predicate() {
                let given: Vec<Var> = middle.atom.vars().collect();
                let end = Literal::new(true, end.atom.rename(|var| given[var.index()]));
                joined.push(Clause::new([start.clone(), end]));
            }
        }
        let before = all.len();
        for clause in joined {
            if !clause.is_tautology() && !all.contains(&clause) {
                all.push(clause);
            }
        }
        if all.len() == before {
            return all;
        }
    }
}

/// Predicate `pN` has the Nth of the `arities`. Unless it `repeats`, no atom has a variable twice.
fn random_implications(rng: &mut SmallRng, arities: &[usize], repeats: bool) -> Vec<Clause> {
    let atom = |index: usize, arguments: &[&str]| match arguments {
        [] => format!("p{index}"),
        _ => format!("p{index}({})", arguments.join(",")),
    };
    let mut text = String::from("p9 => p8\n");
    for _ in 0..rng.random_range(1..10) {
        let [from, to] = [(); 2].map(|()| rng.random_range(0..arities.len()));
        let all = &["X", "Y", "Z"][..arities[from]];
        let mut left = all.to_vec();
        let mut pick = || {
            let index = (!left.is_empty()).then(|| rng.random_range(0..left.len()))?;
            Some(if repeats { left[index] } else { left.remove(index) })
        };
        if let Some(some) = (0..arities[to]).map(|_| pick()).collect::<Option<Vec<_>>>() {
            let (from, to) = (atom(from, all), atom(to, &some));
            text.extend((from != to).then(|| format!("{from} => {to}\n")));
        }
    }
    clauses(&text)
}

#[test]
fn the_direct_implications_give_all_the_others_and_none_between_groups_is_needless() {
    let set = |clauses: &[Clause]| BTreeSet::from_iter(texts(closure(clauses)));
    for seed in 0..600 {
        let rng = &mut SmallRng::seed_from_u64(seed);
        let arities: &[usize] =
            [&[0; 6][..], &[0, 1, 1, 2, 2, 2], &[1, 2, 3, 3]][seed as usize % 3];
        let repeats = seed % 4 == 0;
        let given = random_implications(rng, arities, repeats);
        let members = if seed % 5 == 0 { given.clone() } else { closure(&given) };
        let hierarchy = hierarchy_of(members);
        let direct: Vec<Clause> = hierarchy.clauses().collect();
        assert_eq!(set(&direct), set(&given), "{:?}", texts(given));
        for link in hierarchy.implications().filter(|link| !repeats && link.from != link.to) {
            let others = Vec::from_iter(direct.iter().filter(|&c| *c != link.clause).cloned());
            assert!(!closure(&others).contains(&link.clause), "{:?}", texts(direct));
        }
    }
}

#[test]
fn inverses_are_one_group_and_their_domains_and_subproperties_are_said_once() {
    let rules = "has(X,Y) => of(Y,X). of(X,Y) => has(Y,X). top(X,Y) => has(X,Y).
                 of(X,Y) => pizza(Y). pizza(X) => food(X).";
    let hierarchy = hierarchy_of(closure(&clauses(rules)));
    assert_eq!(
        hierarchy.groups()[1].iter().map(Literal::to_string).collect::<Vec<_>>(),
        ["has(X,Y)", "of(Y,X)"]
    );
    let links = hierarchy.implications().map(|link| (link.clause.to_string(), link.is_inclusion()));
    let wanted = [
        ("~has(X,Y) | pizza(X)", false),
        ("~pizza(X) | food(X)", true),
        ("~top(X,Y) | has(X,Y)", true),
    ];
    assert_eq!(links.collect::<Vec<_>>(), wanted.map(|(text, plain)| (text.to_owned(), plain)));
}

#[test]
fn among_some_members_the_direct_are_one_a_link_and_the_exclusions_that_are_not_inherited() {
    let outline = "a => b. b => a. a => c. b => c. c => d. a => d. b => d.
                   ~a | ~x. ~b | ~x. ~c | ~x. c | y. d | y.";
    let hierarchy = hierarchy_of(clauses(outline));
    let some = clauses("b => c. a => c. b => d. b => a. ~b | ~x. ~c | ~x. c | y. d | y.");
    assert_eq!(texts(hierarchy.direct_among(some)), ["~b | c", "~b | a", "~c | ~x", "c | y"]);
}

#[test]
fn a_long_chain_and_the_symmetries_of_a_wide_predicate_are_no_trouble() {
    let chain: String = (0..50_000).map(|n| format!("~p{n} | p{}\n", n + 1)).collect();
    assert_eq!(hierarchy_of(clauses(&chain)).clauses().count(), 50_000);
    let wide = "p(A,B,C,D,E,F,G,H,I,J,K,L) => p(B,A,C,D,E,F,G,H,I,J,K,L).
                p(A,B,C,D,E,F,G,H,I,J,K,L) => p(B,C,D,E,F,G,H,I,J,K,L,A).";
    assert_eq!(hierarchy_of(clauses(wide)).clauses().count(), 2);
}

fn hierarchy_of(members: Vec<Clause>) -> Hierarchy {
    Hierarchy::of_members(members, &Inclusions::default())
}
