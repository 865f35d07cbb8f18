//! Adding one new clause to a compiled knowledge base, against compiling them all again.
//!
//! Two kinds of clause take turns: one of the file's own, added to the rest, and an invented
//! implication between two of its literals, added to the whole.

use std::slice;
use std::time::{Duration, Instant};

use kbctl_core::{Axiom, KnowledgeBase, Limits, Literal, Reader, Status, Verdict};
use rand::SeedableRng;
use rand::rngs::SmallRng;
use rand::seq::IndexedRandom;
use serde_json::json;

use crate::{Result, compile, literals, timed};

const MOST_ADDITIONS: usize = 100;

/// A clause is passed over if compiling with it takes this many times as long as the file does.
const PATIENCE: u32 = 30;

/// Work quicker than this is timed three times, lest one interruption decide the worst case.
const QUICK: Duration = Duration::from_millis(20);

/// A clause, and a knowledge base to add it to.
struct Trial {
    axioms: Vec<Axiom>,
    kb: KnowledgeBase,
    new: Axiom,
    invented: bool,
}

pub fn measure(axioms: &[Axiom], time: Duration) -> Result {
    let (whole, usual) = timed(|| compile(axioms, time));
    let Some(whole) = whole? else { return Ok(()) };
    let (mut rng, patience) = (SmallRng::seed_from_u64(1), (usual * PATIENCE).min(time / 4));
    let (start, mut done) = (Instant::now(), 0);
    for invent in [true, false].into_iter().cycle() {
        if done == MOST_ADDITIONS || start.elapsed() > time {
            break;
        }
        let trial = match invent {
            true => Trial::invented(axioms, &whole, &mut rng)?,
            false => Trial::held_out(axioms, patience, &mut rng)?,
        };
        if let Some(trial) = trial {
            done += usize::from(trial.run(patience)?);
        }
    }
    Ok(())
}

impl Trial {
    fn invented(axioms: &[Axiom], kb: &KnowledgeBase, rng: &mut SmallRng) -> Result<Option<Self>> {
        let (positive, negative): (Vec<&Literal>, _) =
            literals(axioms).partition(|literal| literal.is_positive());
        let Some((unless, then)) = negative.choose(rng).zip(positive.choose(rng)) else {
            return Ok(None);
        };
        let document = Reader::default().read_str(&format!("{unless} | {then}"))?;
        let new = document.axioms()[0].clone();
        Ok(Some(Trial { axioms: axioms.to_vec(), kb: kb.clone(), new, invented: true }))
    }

    fn held_out(axioms: &[Axiom], patience: Duration, rng: &mut SmallRng) -> Result<Option<Self>> {
        let Some(new) = axioms.choose(rng).cloned() else { return Ok(None) };
        let axioms: Vec<Axiom> = axioms.iter().filter(|a| a.id() != new.id()).cloned().collect();
        Ok(compile(&axioms, patience)?.map(|kb| Trial { axioms, kb, new, invented: false }))
    }

    /// Prints the two times, unless the clause is not new or there is no π to compare with.
    fn run(mut self, patience: Duration) -> Result<bool> {
        let limits = Limits::default();
        if self.kb.query(&self.new.formula(), &limits)?.verdict() != Verdict::No {
            return Ok(false);
        }
        self.axioms.push(self.new.clone());
        let (fresh, fresh_time) = best(|| timed(|| compile(&self.axioms, patience)));
        let Some(fresh) = fresh? else { return Ok(false) };
        let (summary, time) = best(|| {
            let mut kb = self.kb.clone();
            let (report, time) = timed(|| kb.add(slice::from_ref(&self.new), &limits));
            (report.map(|_| kb.summary()), time)
        });
        let summary = summary?;
        let line = json!({
            "clause": self.new.to_string(),
            "invented": self.invented,
            "seconds": time.as_secs_f64(),
            "fresh_seconds": fresh_time.as_secs_f64(),
            "complete": !matches!(summary.status(), Status::Partial(_)),
            "agrees": summary.fingerprint() == fresh.summary().fingerprint(),
        });
        println!("{line}");
        Ok(true)
    }
}

fn best<T>(mut attempt: impl FnMut() -> (T, Duration)) -> (T, Duration) {
    let (result, first) = attempt();
    let repeats = if first < QUICK { 2 } else { 0 };
    (result, (0..repeats).map(|_| attempt().1).fold(first, Duration::min))
}
