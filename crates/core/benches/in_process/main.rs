//! Measurements that the start of a process would drown, made through the public API alone.
//!
//! `bench/run` calls this and tabulates its JSON lines; docs/benchmarks.md has the method.

mod additions;
mod queries;

use std::error::Error;
use std::path::Path;
use std::time::{Duration, Instant};

use kbctl_core::{Axiom, KnowledgeBase, Limits, Literal, Reader, Status};

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

const USAGE: &str = "usage: cargo bench --bench in_process -- additions|queries FILE SECONDS";

fn main() -> Result {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let [kind, file, seconds] = &words[..] else {
        eprintln!("{USAGE}");
        return Ok(());
    };
    let document = Reader::default().read_file(Path::new(file))?;
    let time = Duration::try_from_secs_f64(seconds.parse()?)?;
    match kind.as_str() {
        "additions" => additions::measure(document.axioms(), time),
        "queries" => queries::measure(document.axioms(), time),
        _ => Err(USAGE.into()),
    }
}

/// The compiled axioms, unless they are inconsistent or take longer than `time`.
fn compile(axioms: &[Axiom], time: Duration) -> Result<Option<KnowledgeBase>> {
    let mut kb = KnowledgeBase::default();
    kb.add(axioms, &Limits::default().with_timeout(time))?;
    Ok((kb.summary().status() == Status::Complete).then_some(kb))
}

fn literals(axioms: &[Axiom]) -> impl Iterator<Item = &Literal> {
    axioms.iter().flat_map(Axiom::clauses).flat_map(|clause| clause.literals())
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}
