//! Outlines, their changes and the answers from models, against a naive fixpoint and against search.

use std::collections::{BTreeMap, BTreeSet};

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use super::*;
use crate::kb::query::premises::decide;
use crate::limits::Allowance;
use crate::{Change, Clause, Outline, Status, clausify};

const PREDICATES: [(&str, usize); 6] = [("p", 1), ("q", 1), ("t", 1), ("r", 2), ("s", 2), ("z", 0)];
const CONSTANTS: [&str; 4] = ["a", "b", "1", "2"];
/// It makes π infinite, so that the model has to do the work.
const RECURSION: &str = "r(X,Z) :- r(X,Y), r(Y,Z)";

type Fact = (&'static str, Vec<&'static str>);

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Rule {
    head: Fact,
    body: Vec<Fact>,
}

fn text((predicate, arguments): &Fact) -> String {
    if arguments.is_empty() {
        predicate.to_string()
    } else {
        format!("{predicate}({})", arguments.join(","))
    }
}

pub(super) fn axiom(text: &str) -> Axiom {
    Reader::default().read_str(text).unwrap().into_axioms().remove(0)
}

fn clause(text: &str) -> Clause {
    axiom(text).clauses()[0].clone()
}

pub(super) fn members(outline: &Outline) -> BTreeSet<String> {
    let all = BTreeSet::from_iter(outline.iter().map(|member| member.clause().to_string()));
    assert_eq!(all.len() as u64, outline.summary().members());
    all
}

fn atom(rng: &mut SmallRng, terms: &[&'static str]) -> Fact {
    let &(predicate, arity) =
        PREDICATES[..if rng.random_bool(0.8) { 5 } else { 6 }].choose(rng).unwrap();
    (predicate, (0..arity).map(|_| *terms.choose(rng).unwrap()).collect())
}

/// Every tuple of so many of `terms`.
fn tuples(terms: &[&'static str], arity: usize) -> Vec<Vec<&'static str>> {
    let longer = |all: Vec<Vec<_>>, _| {
        all.iter().flat_map(|t| terms.iter().map(|&x| [&t[..], &[x]].concat())).collect()
    };
    (0..arity).fold(vec![Vec::new()], longer)
}

impl Rule {
    fn random(rng: &mut SmallRng) -> Self {
        let length = *[0, 0, 0, 0, 0, 1, 1, 2, 2, 3, 4].choose(rng).unwrap();
        let body = Vec::from_iter(
            (0..length).map(|_| atom(rng, &["X", "X", "X", "Y", "Y", "Y", "Z", "a"])),
        );
        let mut terms = Vec::from_iter(body.iter().flat_map(|atom| atom.1.clone()));
        terms.extend(if terms.is_empty() {
            &CONSTANTS[..]
        } else {
            &CONSTANTS[..usize::from(rng.random_bool(0.2))]
        });
        Rule { head: atom(rng, &terms), body }
    }

    fn axiom(&self) -> Axiom {
        let body = self.body.iter().map(|atom| format!("~{} | ", text(atom)));
        axiom(&(body.collect::<String>() + &text(&self.head)))
    }

    /// Whether it shares no variable with the others, so that its part may have none.
    fn is_ground_rule(&self) -> bool {
        !self.body.is_empty() && self.axiom().clauses()[0].is_ground()
    }
}

/// Tries every rule with every assignment, until nothing is new.
fn fixpoint<'a>(
    rules: impl Iterator<Item = &'a Rule> + Clone,
    assumed: Option<Fact>,
) -> BTreeSet<Fact> {
    let (mut facts, assignments) =
        (BTreeSet::from_iter(assumed), tuples(&["a", "b", "1", "2", "u", "v"], 3));
    loop {
        let size = facts.len();
        for rule in rules.clone() {
            for values in &assignments[..if rule.body.is_empty() { 1 } else { assignments.len() }] {
                let value =
                    |term: &&'static str| "XYZ".find(term).map_or(*term, |index| values[index]);
                let instance = |(predicate, arguments): &Fact| {
                    (*predicate, arguments.iter().map(value).collect())
                };
                if rule.body.iter().all(|atom| facts.contains(&instance(atom))) {
                    facts.insert(instance(&rule.head));
                }
            }
        }
        if facts.len() == size {
            return facts;
        }
    }
}

/// The outline of definite rules, and all that follows of its shapes.
fn naive<'a>(rules: impl Iterator<Item = &'a Rule> + Clone) -> [BTreeSet<String>; 2] {
    let facts = fixpoint(rules.clone(), None);
    let mut outline = BTreeSet::from_iter(facts.iter().map(|fact| clause(&text(fact)).to_string()));
    let mut follows = outline.clone();
    for (predicate, arity) in PREDICATES {
        let body = (predicate, ["u", "v"][..arity].to_vec());
        for head in fixpoint(rules.clone(), Some(body.clone())) {
            if head != body && head.1.iter().all(|term| body.1.contains(term)) {
                let written = format!("~{} | {}", text(&body), text(&head))
                    .replace('u', "U")
                    .replace('v', "V");
                outline.extend((!facts.contains(&head)).then(|| clause(&written).to_string()));
                follows.insert(clause(&written).to_string());
            }
        }
    }
    [outline, follows]
}

fn datalog_history(seed: u64, limits: &Limits) -> (usize, usize) {
    let (rng, mut kb) = (&mut SmallRng::seed_from_u64(seed), KnowledgeBase::default());
    let recursion = Rule {
        head: ("r", vec!["X", "Z"]),
        body: vec![("r", vec!["X", "Y"]), ("r", vec!["Y", "Z"])],
    };
    let (mut rules, mut before, mut counts) =
        (BTreeMap::<Id, Rule>::new(), naive([].iter()), (0, 0));
    for step in 0..14 {
        let mut added = Vec::from_iter((0..rng.random_range(0..4)).map(|_| Rule::random(rng)));
        added.retain(|rule| !rule.is_ground_rule());
        added.extend((step % 5 == 0).then(|| recursion.clone()));
        let gone = Vec::from_iter(
            rules.keys().copied().filter(|_| step % 2 == 1 && rng.random_bool(0.15)),
        );
        rules.retain(|id, _| !gone.contains(id));
        rules.extend(added.iter().map(|rule| (rule.axiom().id(), rule.clone())));
        let change = match step % 3 {
            0 => Change::replacing(&Vec::from_iter(rules.values().map(Rule::axiom))),
            _ => Change::default()
                .retracting(gone)
                .adding(&Vec::from_iter(added.iter().map(Rule::axiom))),
        };
        let earlier = kb.clone();
        let report = kb.apply(change.reviewed(), limits).unwrap();
        let (after, outline) = (naive(rules.values()), kb.outline(limits).unwrap());
        let context = format!(
            "seed {seed}, step {step}: {:#?}",
            Vec::from_iter(rules.values().map(|r| r.axiom().to_string()))
        );
        assert_eq!(Some(outline.summary()), kb.summary().outline(), "{context}");
        assert_within(&outline, &after[0], &after[1], &context);
        for changes in
            [report.outline_changes().unwrap(), &earlier.outline_changes(&kb, limits).unwrap()]
        {
            assert_within(
                changes.gained(),
                &(&after[0] - &before[1]),
                &(&after[1] - &before[1]),
                &context,
            );
            assert_within(
                changes.lost(),
                &(&before[0] - &after[1]),
                &(&before[1] - &after[1]),
                &context,
            );
        }
        if outline.summary().status() == Status::Complete {
            assert_answers(&kb, &fixpoint(rules.values(), None), rng, &context);
            counts.0 += usize::from(kb.summary().status() != Status::Complete);
        } else {
            counts.1 += 1;
        }
        before = after;
    }
    counts
}

/// A complete list is `exact`; a partial one has only what is `true`.
fn assert_within(
    outline: &Outline,
    exact: &BTreeSet<String>,
    all_true: &BTreeSet<String>,
    context: &str,
) {
    match outline.summary().status() {
        Status::Complete => assert_eq!(&members(outline), exact, "{context}"),
        _ => assert!(members(outline).is_subset(all_true), "{context}"),
    }
}

fn assert_answers(kb: &KnowledgeBase, facts: &BTreeSet<Fact>, rng: &mut SmallRng, context: &str) {
    let (limits, fact) = (Limits::default(), atom(rng, &CONSTANTS));
    let why = kb.why(&formula(&text(&fact)), &limits).unwrap();
    assert_eq!(why.verdict() == Verdict::Yes, facts.contains(&fact), "{fact:?} {context}");
    assert!(why.derivation().last().is_none_or(|last| *last.fact() == clause(&text(&fact))));
    let found = kb.ask(&formula("exists Y: s(X, Y) & r(Y, Z)"), &limits).unwrap();
    let holds = |p, x, y| facts.contains(&(p, vec![x, y]));
    let mut expected = tuples(&CONSTANTS, 2);
    expected
        .retain(|pair| CONSTANTS.iter().any(|y| holds("s", pair[0], y) && holds("r", y, pair[1])));
    let values = found
        .iter()
        .map(|one| Vec::from_iter(one.bindings().map(|value| value.to_string())).join(" "));
    assert_eq!(
        BTreeSet::from_iter(values),
        expected.iter().map(|pair| pair.join(" ")).collect(),
        "{context}"
    );
    assert_eq!(found.stopped_by(), None);
}

#[test]
fn histories_of_datalog_agree_with_a_naive_fixpoint() {
    let limits = Limits::default().with_effort(10);
    let counts = Vec::from_iter((0..seeds(25)).map(|seed| datalog_history(seed, &limits)));
    assert!(counts.iter().map(|count| count.0).sum::<usize>() > 200);
    assert!(counts.iter().all(|count| count.1 == 0));
}

#[test]
fn with_hardly_any_effort_nothing_false_is_listed() {
    let limits =
        [Limits::default().with_effort(0), Limits::default().with_max_memory(0).with_effort(1)];
    let partial: usize =
        (0..seeds(12)).map(|seed| datalog_history(seed, &limits[seed as usize % 2]).1).sum();
    assert!(partial > 20);
}

/// An axiom with cases, witnesses, constraints, variables in facts, functions or equations.
fn wild_axiom(rng: &mut SmallRng) -> String {
    let mut some = |terms: &[&'static str]| text(&atom(rng, terms));
    let (x, xy, fact) = (&["X"][..], &["X", "Y"][..], &CONSTANTS[..]);
    let forms = [
        some(fact),
        some(fact),
        some(fact),
        some(&["a", "f(a)", "1"]),
        format!("{} => {}", some(xy), some(xy)),
        format!("r(X,Y) & {} => {}", some(xy), some(xy)),
        format!("s(X,Y) & {} => {}", some(xy), some(xy)),
        format!("p(X) => exists Y: r(X,Y) & {}", some(&["Y"])),
        format!("q(X) => exists Y: s(Y,X) & {} & ~{}", some(&["Y"]), some(xy)),
        format!("t(X) => {} | {}", some(x), some(x)),
        format!("r(X,Y) => {} | {}", some(xy), some(xy)),
        format!("~({} & {})", some(xy), some(xy)),
        format!("s(X,Y) & X != {} => {}", ["Y", "1"][rng.random_range(0..2)], text(&atom(rng, xy))),
        [
            "s(X,Y) & s(X,Z) => Y = Z",
            "a = b",
            "q(X) => X = a | X = 1",
            "t(X) => t(f(X))",
            "p(f(X)) => q(X)",
            "s(X,a)",
            "t(X) => q(f(X))",
            "p(X) => exists Y, Z: s(X,Y) & s(X,Z) & Y != Z",
            "s(X,Y) & r(Y,Z) & p(Z) & s(Z,U) => r(X,U)",
        ][rng.random_range(0..9)]
        .to_string(),
    ];
    forms.choose(rng).unwrap().clone()
}

/// Whether `formula` follows, if search alone can tell.
fn searched(kb: &KnowledgeBase, formula: &Formula) -> Option<bool> {
    let clauses =
        Vec::from_iter(kb.axioms().unwrap().iter().flat_map(|axiom| axiom.clauses().to_vec()));
    let allowance = Allowance::start(&Limits::default().with_effort(2));
    decide(&clauses, &clausify::negation(formula).unwrap(), &allowance)
        .ok()
        .map(|has_model| !has_model)
}

/// Some clauses of the shapes of an outline.
fn shaped(rng: &mut SmallRng) -> Vec<String> {
    let mut all =
        Vec::from_iter((0..6).map(|_| text(&atom(rng, &["a", "b", "1", "2", "a", "X", "f(a)"]))));
    for (predicate, arity) in
        PREDICATES.into_iter().filter(|_| rng.random_bool(0.6)).collect::<Vec<_>>()
    {
        let body = (predicate, ["X", "Y"][..arity].to_vec());
        let head = if arity == 0 { ("z", Vec::new()) } else { atom(rng, &body.1) };
        all.push(format!("~{}", text(&body)));
        all.extend((head != body).then(|| format!("~{} | {}", text(&body), text(&head))));
    }
    all
}

fn is_subsumed(outline: &Outline, text: &str) -> bool {
    let members = Vec::from_iter(outline.iter().map(|member| member.clause().clone()));
    crate::engines::first_order::Saturation::closed(members)
        .subsuming(&clause(text))
        .unwrap()
        .is_some()
}

#[test]
fn histories_beyond_datalog_agree_with_search() {
    agree_with_search(RECURSION, wild_axiom);
}

/// Random changes that keep the `first` axiom, with others from `next`.
pub(super) fn agree_with_search(first: &str, next: fn(&mut SmallRng) -> String) {
    let (limits, mut complete, mut judged) = (Limits::default().with_effort(3), 0, 0);
    for seed in 0..seeds(30) {
        let (rng, mut kb) = (&mut SmallRng::seed_from_u64(seed), KnowledgeBase::default());
        for step in 0..6 {
            let mut added = Vec::from_iter((0..rng.random_range(1..4)).map(|_| axiom(&next(rng))));
            added.extend((step == 0).then(|| axiom(first)));
            let old = kb.axioms().unwrap();
            let gone = old.iter().skip(1).filter(|_| rng.random_bool(0.15)).map(Axiom::id);
            let (earlier, change) = (kb.clone(), Change::default().retracting(gone).adding(&added));
            let report = kb.apply(change.reviewed(), &limits).unwrap();
            let context = format!(
                "seed {seed}, step {step}: {:#?}",
                Vec::from_iter(kb.axioms().unwrap().iter().map(Axiom::to_string))
            );
            let (outline, changes) =
                (kb.outline(&limits).unwrap(), report.outline_changes().unwrap());
            let claims = [
                (&outline, &kb, true),
                (changes.gained(), &earlier, false),
                (changes.lost(), &kb, false),
            ];
            for (listed, version, follows) in claims {
                for member in members(listed).iter().take(12) {
                    assert_ne!(
                        searched(version, &formula(member)),
                        Some(!follows),
                        "{member} {context}"
                    );
                }
            }
            let is_complete = outline.summary().status() == Status::Complete;
            complete += usize::from(is_complete && kb.summary().status() != Status::Complete);
            for text in shaped(rng) {
                let Some(follows) = searched(&kb, &formula(&text)) else { continue };
                // With `!=`, something may follow of every number, but an outline names no new one.
                let own = kb.symbols().unwrap();
                let is_own =
                    |n: &&str| !text.contains(n) || own.iter().any(|symbol| symbol.name() == *n);
                let is_decisive = is_complete && ["1", "2"].iter().all(is_own);
                assert!(
                    !is_decisive || is_subsumed(&outline, &text) == follows,
                    "{text} {context}"
                );
                let wrong = if follows { Verdict::No } else { Verdict::Yes };
                assert_ne!(
                    kb.query(&formula(&text), &limits).unwrap().verdict(),
                    wrong,
                    "{text} {context}"
                );
                if judged % 8 == 0 {
                    let why = kb.why(&formula(&text), &limits).unwrap();
                    assert_ne!(why.verdict(), wrong, "why {text} {context}");
                }
                judged += 1;
            }
            assert_witnesses(&kb, rng, &context);
            let mut fresh = KnowledgeBase::default();
            fresh.add(&kb.axioms().unwrap(), &limits).unwrap();
            let fresh = fresh.outline(&limits).unwrap();
            if is_complete && fresh.summary().status() == Status::Complete {
                assert_eq!(members(&fresh), members(&outline), "{context}");
            }
        }
    }
    assert!(complete > 80 && judged > 1000, "{complete} {judged}");
}

fn assert_witnesses(kb: &KnowledgeBase, rng: &mut SmallRng, context: &str) {
    let body = format!(
        "exists Y: {}(X,Y) & {}",
        ["r", "s"].choose(rng).unwrap(),
        text(&atom(rng, &["Y"]))
    );
    let found = kb.ask(&formula(&body), &Limits::default().with_effort(3)).unwrap();
    let values =
        Vec::from_iter(found.iter().flat_map(|one| one.bindings()).map(|value| value.to_string()));
    for constant in ["a", "b"] {
        let is_listed = values.iter().any(|value| value == constant || value == "X");
        if is_listed || found.stopped_by().is_none() {
            assert_ne!(
                searched(kb, &formula(&body.replace('X', constant))),
                Some(!is_listed),
                "{body} {constant} {context}"
            );
        }
    }
}

#[test]
fn a_fact_that_a_table_takes_in_is_neither_gained_nor_lost() {
    let (mut earlier, limits) = (KnowledgeBase::default(), Limits::default());
    earlier.add(&[axiom("u(c,d)")], &limits).unwrap();
    let mut later = earlier.clone();
    later.add(&Vec::from_iter((0..300).map(|n| axiom(&format!("u(b{n},x)")))), &limits).unwrap();
    let forth = earlier.outline_changes(&later, &limits).unwrap();
    let back = later.outline_changes(&earlier, &limits).unwrap();
    assert!(forth.is_exact() && back.is_exact());
    assert_eq!([forth.gained(), back.lost()].map(|side| side.iter().count()), [300, 300]);
}

#[test]
fn a_variable_ranges_over_the_constants_of_rules_where_there_are_no_facts() {
    let mut kb = KnowledgeBase::default();
    let rules = ["t(X) | r(X,Y) | ~s", "~r(Y,X)", "~t(a) | r(X,X)"].map(axiom);
    kb.add(&rules, &Limits::default().with_effort(0)).unwrap();
    let answer = kb.query(&"~s".parse().unwrap(), &Limits::default()).unwrap();
    assert_eq!(answer.verdict(), Verdict::Yes);
}

#[test]
fn a_model_that_stopped_at_a_contradiction_is_whole_again_without_it() {
    let (mut kb, limits) = (KnowledgeBase::default(), Limits::default());
    let facts = (0..300).map(|n| format!("n({n})"));
    let rules = ["m(X) :- n(X)", "f(X,Y) & f(X,Z) => Y = Z"].map(String::from);
    kb.add(&Vec::from_iter(facts.chain(rules).map(|text| axiom(&text))), &limits).unwrap();
    let (before, merging) = (members(&kb.outline(&limits).unwrap()), axiom("n(X) => X = a"));
    kb.add(std::slice::from_ref(&merging), &limits).unwrap();
    assert_eq!(kb.summary().status(), Status::Inconsistent);
    kb.apply(Change::default().retracting([merging.id()]), &limits).unwrap();
    let after = kb.outline(&limits).unwrap();
    assert_eq!((after.summary().status(), members(&after).len()), (Status::Complete, 601));
    assert_eq!(members(&after), before);
}

#[test]
fn the_listed_primes_of_a_shelved_part_are_those_that_its_summary_counts() {
    let kb = compiled("p(a)\np(X) => p(f(X))", &Limits::default().with_effort(1));
    let primes = kb.primes(&crate::Filter::default(), &Limits::default()).unwrap();
    assert_eq!(primes.summary().fingerprint(), kb.summary().fingerprint());
    assert_eq!(primes.iter().count(), 2);
}
