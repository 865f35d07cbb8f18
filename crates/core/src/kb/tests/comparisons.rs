//! Rules with tests, against a naive fixpoint that compares floating-point numbers.

use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use super::*;
use crate::{Change, Format, Printer, Relation, Status};

const NAMES: [&str; 6] = ["a", "b", "-1", "0.5", "2", "10"];
const SIGNS: [&str; 7] = ["\\=", "\\==", "<", "=<", "<=", ">", ">="];

type Fact = (char, [&'static str; 2]);

/// `head(X,Z) :- first(X,Y), second(Y,Z), left sign right`, or a fact.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Statement {
    Rule([char; 3], [&'static str; 3]),
    Fact(Fact),
}

impl Statement {
    fn random(rng: &mut SmallRng) -> Self {
        let predicates = [0; 3].map(|_| *['p', 'q'].choose(rng).unwrap());
        let is_fact = rng.random_bool(0.7);
        let mut one = |of: &[&'static str]| *of.choose(rng).unwrap();
        match is_fact {
            true => Statement::Fact((predicates[0], [one(&NAMES), one(&NAMES)])),
            false => Statement::Rule(
                predicates,
                [one(&["X", "Y", "2"]), one(&SIGNS), one(&["X", "Z", "Z", "0.5"])],
            ),
        }
    }

    fn axiom(&self) -> Axiom {
        axioms(&match self {
            Statement::Fact((p, [x, y])) => format!("{p}({x},{y})"),
            Statement::Rule([h, a, b], test) => {
                format!("{h}(X,Z) :- {}, {a}(X,Y), {b}(Y,Z)", test.join(" "))
            }
        })
        .remove(0)
    }
}

fn passes(left: &str, sign: &str, right: &str) -> bool {
    let [a, b] = [left, right].map(|name| name.parse().unwrap_or(f64::NAN));
    match sign {
        "<" => a < b,
        ">" => a > b,
        ">=" => a >= b,
        "=<" | "<=" => a <= b,
        _ => left != right,
    }
}

fn fixpoint(statements: &[Statement]) -> BTreeSet<Fact> {
    let mut facts = BTreeSet::<Fact>::new();
    loop {
        let known = facts.clone();
        for statement in statements {
            match *statement {
                Statement::Fact(fact) => _ = facts.insert(fact),
                Statement::Rule([head, a, b], [left, sign, right]) => {
                    for &(_, [x, y]) in known.iter().filter(|fact| fact.0 == a) {
                        for &(_, [_, z]) in known.iter().filter(|f| f.0 == b && f.1[0] == y) {
                            let value = |term| "XYZ".find(term).map_or(term, |i| [x, y, z][i]);
                            facts.extend(
                                passes(value(left), sign, value(right)).then_some((head, [x, z])),
                            );
                        }
                    }
                }
            }
        }
        if facts == known {
            return facts;
        }
    }
}

fn asked(kb: &KnowledgeBase, question: &str) -> (BTreeSet<String>, bool) {
    let found = kb.ask(&formula(question), &Limits::default()).unwrap();
    let values = |one: crate::Instance| Vec::from_iter(one.bindings().map(|b| b.to_string()));
    (found.iter().map(|one| values(one).join(" ")).collect(), found.stopped_by().is_none())
}

#[test]
fn histories_of_rules_with_tests_agree_with_a_naive_fixpoint() {
    let (limits, mut derived) = (Limits::default(), 0);
    for seed in 0..seeds(15) {
        let (rng, mut kb, mut all) =
            (&mut SmallRng::seed_from_u64(seed), KnowledgeBase::default(), Vec::new());
        for _ in 0..6 {
            all.retain(|_| rng.random_bool(0.85));
            all.extend((0..5).map(|_| Statement::random(rng)));
            let stated = Vec::from_iter(all.iter().map(Statement::axiom));
            kb.apply(Change::replacing(&stated), &limits).unwrap();
            let (facts, context) = (fixpoint(&all), format!("seed {seed}: {all:?}"));
            let rows = |sign| {
                let is_kept = |(p, [x, y]): &&Fact| *p == 'p' && passes(x, sign, y);
                facts.iter().filter(is_kept).map(|(_, pair)| pair.join(" ")).collect()
            };
            for sign in ["\\=", ">="] {
                let question = format!("p(X,Y) & X {sign} Y");
                assert_eq!(asked(&kb, &question), (rows(sign), true), "{context}");
            }
            let outline = kb.outline(&limits).unwrap();
            let units = outline.iter().filter(|member| member.clause().len() == 1);
            assert_eq!(units.count(), facts.len(), "{context}");
            for fact @ (p, [x, y]) in NAMES.map(|x| ('q', [x, *NAMES.choose(rng).unwrap()])) {
                let goal = formula(&format!("{p}({x},{y})"));
                let why = kb.why(&goal, &limits).unwrap();
                assert_eq!(why.verdict(), yes_if(facts.contains(&fact)), "{fact:?} {context}");
                if why.axioms().len() > 1 {
                    replay(&why, &goal);
                    derived += 1;
                }
            }
        }
    }
    assert!(derived > 10);
}

#[test]
fn numbers_are_compared_exactly() {
    let text = "n(9007199254740992). n(9007199254740993). n(1/3). n(0.3333333333333333). n(-0.5).
                next(X,Y) :- n(X), n(Y), X < Y, Y < 1.  big(X) :- n(X), X > 9007199254740992.";
    let kb = compiled(text, &Limits::default());
    assert_eq!(asked(&kb, "big(X)").0, ["9007199254740993".to_owned()].into());
    assert_eq!(asked(&kb, "next(X, 1/3)").0, ["-0.5", "0.3333333333333333"].map(Into::into).into());
}

#[test]
fn a_test_holds_of_no_unnamed_individual_unless_that_is_equal_to_a_name() {
    let rules = "person(ia). person(X) => exists A: age(X, A).
                 aged(P) :- age(P, A), A \\= none.  adult(P) :- age(P, A), A >= 18.";
    let kb = compiled(rules, &Limits::default());
    assert_eq!([verdict(&kb, "aged(ia)"), verdict(&kb, "adult(ia)")], [Verdict::No; 2]);
    let kb = compiled(&format!("{rules} age(P, A) => A = 20 | A = 30."), &Limits::default());
    assert_eq!([verdict(&kb, "aged(ia)"), verdict(&kb, "adult(ia)")], [Verdict::Yes; 2]);
}

#[test]
fn a_test_that_any_name_could_meet_gets_no_false_no() {
    let kb = compiled("p(X). q(X) :- p(X), X \\= a. r :- p(X), X > 5.", &Limits::default());
    assert_eq!(verdict(&kb, "q(zed)"), Verdict::Yes);
    assert_ne!(verdict(&kb, "r"), Verdict::No);
    assert!(!asked(&kb, "q(X)").1);
    assert_ne!(kb.summary().outline().unwrap().status(), Status::Complete);
    assert_ne!(verdict(&kb, "exists X: X > 7"), Verdict::No);

    let kb = compiled("p(X). n(1). n(7). q(X) :- p(X), n(X), X > 5.", &Limits::default());
    assert_eq!(asked(&kb, "q(X)"), (["7".to_owned()].into(), true));
    assert_eq!(verdict(&kb, "q(1)"), Verdict::No);
}

#[test]
fn a_rule_with_a_test_can_be_queried() {
    let kb = compiled("age(ia, 17). adult(P) :- age(P, A), A >= 18.", &Limits::default());
    assert_eq!(verdict(&kb, "age(P,A) & A >= 18 => adult(P)"), Verdict::Yes);
    assert_eq!(verdict(&kb, "age(P,A) & A > 16 => adult(P)"), Verdict::No);
    assert_ne!(verdict(&kb, "age(P,A) & A >= 21 => adult(P)"), Verdict::No);
    let [one, other] =
        ["A > B", "B < A"].map(|test| axioms(&format!("p :- q(A,B), {test}"))[0].id());
    assert_eq!(one, other);
    let differ = compiled("p :- q(A,B), A \\= B.", &Limits::default());
    assert_eq!(verdict(&differ, "q(A,B) & B \\= A => p"), Verdict::Yes);
    assert_eq!([verdict(&kb, "~(1 > 2)"), verdict(&kb, "a \\= a")], [Verdict::Yes, Verdict::No]);
    let mut later = kb.clone();
    later.add(&axioms("old(P) :- age(P, A), A > 65."), &Limits::default()).unwrap();
    assert_eq!(kb.diff(&later, &Limits::default()).unwrap().relation(), Relation::Stronger);
}

#[test]
fn tests_are_written_as_kb_and_refused_by_tptp() {
    let read = axioms("p(X) :- q(X, Y), X \\== Y, Y <= 3.");
    let clause = &read[0].clauses()[0];
    assert_eq!(axioms(&clause.to_string())[0].id(), clause.id());
    assert_eq!(axioms(&read[0].to_string())[0].id(), clause.id());
    assert!(Printer::new(Format::Tptp).write_axioms(&mut Vec::new(), &read).is_err());
}
