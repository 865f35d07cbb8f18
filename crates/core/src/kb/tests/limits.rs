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
fn an_ample_timeout_changes_no_step() {
    let phases = |text: &str, limits: Limits| {
        let phases = std::sync::Arc::new(std::sync::Mutex::new(Vec::new()));
        let noted = phases.clone();
        let note = move |progress: &crate::Progress| {
            noted.lock().unwrap().push(format!("{progress:?}"));
        };
        let kb = compiled(text, &limits.with_threads(1).with_observer(note));
        assert_eq!(kb.summary().status(), crate::Status::Complete);
        phases.lock().unwrap().clone()
    };
    // At this effort, the chains need more than a brief try.
    let chain = |link: fn(usize) -> String| String::from_iter((0..60).map(link));
    let texts = [
        "p(a, g(X, Y)) | p(U, f(U)). ~p(f(h(X, Y, Z)), Z) | q(Y).".into(),
        chain(|i| format!("c{i}(X) => c{}(X). ", i + 1)),
        chain(|i| format!("a{i} & b{i} => a{}. ", i + 1)),
    ];
    for text in texts {
        let limits = Limits::default().with_effort(10);
        let timed = limits.clone().with_timeout(Duration::from_secs(3600));
        assert_eq!(phases(&text, timed), phases(&text, limits));
    }
}
