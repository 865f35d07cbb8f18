//! Embeds kbctl: rules and rows go in, answers come out as terms, and a change is reviewed
//! before it is saved.
//!
//!     cargo run --example permissions

use std::error::Error;

use kbctl_core::{Axiom, Change, Formula, KnowledgeBase, Limits, Reader, Term, Verdict};
use kbctl_store::Store;

const RULES: &str = "
    member(User, Outer) :- member(User, Inner), within(Inner, Outer).
    can(User, Right) :- member(User, Group), grant(Group, Right).";

fn main() -> Result<(), Box<dyn Error>> {
    let (mut kb, limits) = (KnowledgeBase::default(), Limits::default());
    kb.add(Reader::default().read_str(RULES)?.axioms(), &limits)?;
    kb.add(&facts("member", &[["Ann", "Ops"], ["O'Neil", "Interns"]])?, &limits)?;
    kb.add(&facts("grant", &[["Ops", "deploy"], ["Interns", "read"]])?, &limits)?;

    let folder = tempfile::tempdir()?;
    let store = Store::init(folder.path().join("kb"))?;
    store.writer()?.commit(&kb, "the first policy")?;

    let change = Change::default().adding(&facts("within", &[["Interns", "Ops"]])?);
    let report = kb.apply(change.consistent().reviewed(), &limits)?;
    let changes = report.outline_changes().filter(|changes| changes.is_exact());
    for member in changes.ok_or("not all changes are known")?.gained().iter() {
        println!("gained: {}", member.clause());
    }
    store.writer()?.commit(&kb, "interns join operations")?;

    let deploy = Term::constant("deploy")?;
    let answers =
        kb.ask(&Formula::atom("can", &[Term::variable("Who")?, deploy.clone()])?, &limits)?;
    assert_eq!(answers.stopped_by(), None, "otherwise there may be more");
    let before = store.resolve("HEAD~1")?.knowledge_base();
    for who in answers.iter().flat_map(|answer| answer.bindings()).map(|value| value.term()) {
        let name = who.symbol().map_or("everyone", |symbol| symbol.name());
        let could = Formula::atom("can", &[who.clone(), deploy.clone()])?;
        match before.query(&could, &limits)?.verdict() {
            Verdict::Yes => println!("{name} can deploy, as before"),
            Verdict::No => println!("{name} can deploy, which is new"),
            _ => println!("{name} can deploy"),
        }
    }
    Ok(())
}

fn facts(predicate: &str, rows: &[[&str; 2]]) -> Result<Vec<Axiom>, kbctl_core::Diagnostic> {
    let terms = |row: &[&str; 2]| Ok([Term::constant(row[0])?, Term::constant(row[1])?]);
    Axiom::facts(predicate, rows.iter().map(terms).collect::<Result<Vec<_>, _>>()?)
}

#[test]
fn it_runs() {
    main().unwrap();
}
