//! A question is under its own limits, and not those of the snapshot; and they hide nothing stored.

use std::time::Duration;

use super::*;

#[test]
fn abduction_goes_on_where_a_timeout_stopped() {
    let text = "a => b. b => c. c & d => e. p(X) & q(X) => r(X). s(X) => p(X). s(k).";
    let (usual, hasty) = (Limits::default(), Limits::default().with_timeout(Duration::ZERO));
    for observation in ["e", "r(k)"] {
        let explanations = |kb: KnowledgeBase| {
            let found = kb.abduce(&formula(observation), &Filter::default(), &usual).unwrap();
            (BTreeSet::from_iter(found.iter().map(BTreeSet::from_iter)), found.stopped_by())
        };
        assert!(compiled(text, &hasty).summary().status().stopped_by().is_some());
        assert_eq!(explanations(compiled(text, &hasty)), explanations(compiled(text, &usual)));
    }
}

#[test]
fn no_limit_hides_a_stored_answer() {
    let kb = compiled("n(o). n(s(X)) :- n(X). m(X, X) :- n(X). m(f(X), Y).", &Limits::default());
    let outline = kb.outline(&Limits::default()).unwrap();
    let tight = [
        no_effort(),
        Limits::default().with_max_memory(0),
        Limits::default().with_timeout(Duration::ZERO),
    ];
    for limits in tight {
        for question in ["n(X)", "m(X,Y)"] {
            let found = kb.ask(&formula(question), &limits).unwrap();
            let found = BTreeSet::from_iter(found.iter().map(|instance| instance.to_string()));
            let units = outline.iter().map(|member| member.clause().to_string());
            let stored = BTreeSet::from_iter(units.filter(|unit| unit[..1] == question[..1]));
            assert!(stored.len() > 10 && stored.is_subset(&found), "{question} {limits:?}");
        }
    }
}

#[test]
fn a_timeout_costs_a_small_part_no_model() {
    let phases = std::sync::Arc::new(std::sync::Mutex::new(String::new()));
    let noted = phases.clone();
    let limits = Limits::default()
        .with_timeout(Duration::from_secs(3600))
        .with_observer(move |progress| *noted.lock().unwrap() += &format!("{progress:?}"));
    let kb = compiled("p(a, g(X, Y)) | p(U, f(U)). ~p(f(h(X, Y, Z)), Z) | q(Y).", &limits);
    assert_eq!(kb.summary().status(), crate::Status::Complete);
    assert!(!phases.lock().unwrap().contains("the model of"));
}
