//! The two halves of `compile` that `kbctl-cluster` runs on different machines.
//!
//! The client plans, reads and checks what is up to date. It sends axioms rather than files, so a
//! worker opens none, and whatever a format includes or imports is found by its reader alone.
//! Both speak lines of JSON, which are no part of the stable interface.

use std::io::{self, BufRead, Write};
use std::path::Path;

use clap::ValueEnum;
use kbctl_core::KnowledgeBase;
use kbctl_core::storage::Parcel;
use serde_json::{Value, json};

use super::{Job, Recipe};
use crate::context::Context;
use crate::failure::{Exit, Failure, Result};
use crate::show::{joined, summary};

#[derive(Clone, Copy, ValueEnum)]
pub enum Half {
    Client,
    Worker,
}

pub fn run(half: Half, recipe: &Recipe, jobs: &[Job], readers: usize, cx: &mut Context) -> Result {
    match half {
        Half::Client => dispatch(recipe, jobs, readers, cx)?,
        Half::Worker => work(recipe, bundle(&jobs[0]), cx)?,
    }
    Ok(Exit::Done)
}

/// Writes the number of files, and a report on each. One without a status is followed by an order.
fn dispatch(recipe: &Recipe, jobs: &[Job], readers: usize, cx: &mut Context) -> Result<()> {
    cx.out.json(&json!({"files": jobs.len()}))?;
    cx.out.flush()?;
    let prepare = |job: &Job| {
        prepare(recipe, job).unwrap_or_else(|failure| {
            let file = job.file.to_string_lossy();
            (json!({"facts": {"status": "error", "file": file, "error": failure.message()}}), None)
        })
    };
    crate::pool::in_order(jobs, readers, prepare, |_, _, (report, order)| {
        cx.out.json(&report)?;
        order.iter().try_for_each(|order| writeln!(cx.out, "{order}"))?;
        Ok(cx.out.flush()?)
    })
}

/// The report on a file, and the order for a worker unless its bundle is up to date.
fn prepare(recipe: &Recipe, job: &Job) -> Result<(Value, Option<String>)> {
    let (path, (bytes, document)) = (bundle(job), recipe.read(&job.file)?);
    let message = recipe.message(&job.file, &bytes, &document)?;
    let current = recipe.up_to_date(path, &message);
    let place = json!({
        "file": job.file.to_string_lossy(),
        "bundle": path.to_string_lossy(),
        "skipped": current.is_some(),
    });
    let (facts, order) = match current {
        Some(kb) => (joined(summary_of(recipe, &kb)?, place), None),
        None => {
            let order = serde_json::to_string(&(message, Parcel::of(document.axioms())));
            (place, Some(order.map_err(Failure::input)?))
        }
    };
    let (warnings, target) =
        (recipe.warnings(&job.file, &document), path.as_os_str().as_encoded_bytes());
    Ok((json!({"facts": facts, "warnings": warnings, "target": target}), order))
}

/// Compiles the order on standard input to the bundle at `path`, and writes its summary.
fn work(recipe: &Recipe, path: &Path, cx: &mut Context) -> Result<()> {
    let malformed = || Failure::input("the order does not come from this version of kbctl");
    let mut line = String::new();
    io::stdin().lock().read_line(&mut line).map_err(|_| malformed())?;
    end_with_standard_input()?;
    let (message, parcel): (String, Parcel) =
        serde_json::from_str(&line).map_err(|_| malformed())?;
    let axioms = parcel.unpack().ok_or_else(malformed)?;
    drop(line);
    let kb = recipe.build(path, &axioms, &message)?;
    Ok(cx.out.json(&summary_of(recipe, &kb)?)?)
}

/// The system closes the pipe however the process that holds it ends, so no work outlives it.
fn end_with_standard_input() -> io::Result<()> {
    let watch = || {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        std::process::exit(u8::from(Exit::BadInput).into())
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}

fn summary_of(recipe: &Recipe, kb: &KnowledgeBase) -> Result<Value> {
    Ok(summary::json(kb.primes(&recipe.filter.filter(), &recipe.limits)?.summary()))
}

fn bundle(job: &Job) -> &Path {
    job.bundle.as_deref().expect("either half requires --output")
}
