use std::collections::HashSet;
use std::io::Write;

use kbctl_core::{Axiom, Clause, Id, Labels};
use kbctl_store::Snapshot;
use serde_json::json;

use crate::context::Context;
use crate::failure::{Exit, Failure, Result};
use crate::names::is_id_prefix;
use crate::options::stored_limit;
use crate::show::{axioms, count, joined, plain, snapshot, summary, texts};

/// Primes are not indexed by id, so only this many, the shortest, are looked through.
const MOST_PRIMES: usize = 1_000_000;

/// Show a version and the axioms it changed, or look up a clause or axiom by id
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl show v1
  kbctl show 9f2c41d0    # `kbctl axioms --json` gives ids")]
pub struct Args {
    /// A version, or the start of the id of a clause or axiom [default: HEAD, or that of --at]
    #[arg(value_name = "REV|ID")]
    what: Option<String>,
    /// Show at most N axioms of each kind
    #[arg(short = 'n', long, value_name = "N", default_value_t = 20)]
    limit: usize,
}

pub fn run(Args { what, limit }: Args, cx: &mut Context) -> Result {
    match what.as_deref().map_or_else(|| cx.snapshot(), |revision| cx.resolve(revision)) {
        Ok(version) => show_snapshot(&version, limit, cx)?,
        Err(failure) => match (what.filter(|what| is_id_prefix(what)), &failure) {
            (Some(digits), Failure::Error { exit: Exit::BadInput, .. }) => {
                let found = Found::in_snapshot(&cx.snapshot()?, &digits.to_lowercase())?;
                found
                    .ok_or(failure.hint("no clause or axiom has such an id either"))?
                    .show(limit, cx)?;
            }
            _ => return Err(failure),
        },
    }
    Ok(Exit::Done)
}

fn show_snapshot(version: &Snapshot, limit: usize, cx: &mut Context) -> Result<()> {
    let (names, parent) = (cx.names()?, version.ancestors().next().transpose()?);
    let before = parent.as_ref().map(Snapshot::knowledge_base).unwrap_or_default();
    let after = version.knowledge_base();
    let (old, new, labels) = (before.axioms()?, after.axioms()?, Labels::of(&[&after, &before])?);
    let state = cx.summary(version)?;
    let (added, retracted) = (not_among(&new, &old), not_among(&old, &new));
    if cx.json {
        let (added, retracted) = (axioms::json_list(&added), axioms::json_list(&retracted));
        let changes = json!({"added": added, "retracted": retracted});
        return Ok(cx.out.json(&joined(snapshot::json(version, &state, &names), changes))?);
    }
    let out = &mut cx.out;
    writeln!(out, "snapshot     {}{}", version.id(), snapshot::decoration(version, &names))?;
    version.parents().try_for_each(|parent| writeln!(out, "parent       {parent:.12}"))?;
    summary::write(out, ("time", &snapshot::time(version)), &state, stored_limit)?;
    writeln!(out)?;
    version.message().lines().try_for_each(|line| writeln!(out, "    {}", plain(line)))?;
    for (list, verb, sign) in [(added, "added", "  + "), (retracted, "retracted", "  - ")] {
        if !list.is_empty() {
            writeln!(out, "\n{} {verb}:", count(list.len(), "axiom"))?;
            axioms::write(out, sign, &list, limit, &labels)?;
        }
    }
    Ok(())
}

fn not_among(own: &[Axiom], others: &[Axiom]) -> Vec<Axiom> {
    let ids: HashSet<Id> = others.iter().map(Axiom::id).collect();
    own.iter().filter(|axiom| !ids.contains(&axiom.id())).cloned().collect()
}

/// A clause, or an axiom of several, with the axioms that have it.
struct Found {
    id: Id,
    clauses: Vec<Clause>,
    axioms: Vec<Axiom>,
}

impl Found {
    fn in_snapshot(version: &Snapshot, digits: &str) -> Result<Option<Self>> {
        let (kb, fits) = (version.knowledge_base(), |id: Id| id.to_string().starts_with(digits));
        let (mut axioms, mut clauses) = (kb.axioms()?, version.clauses_with_id(digits)?);
        let whole = axioms.iter().filter(|axiom| axiom.clauses().len() != 1 && fits(axiom.id()));
        let mut found: Vec<_> = whole.map(|axiom| (axiom.id(), axiom.clauses().to_vec())).collect();
        if found.is_empty() && clauses.is_empty() {
            let primes = kb.primes(&Default::default(), &Default::default())?;
            clauses.extend(primes.iter().take(MOST_PRIMES).filter(|prime| fits(prime.id())));
        }
        found.extend(clauses.into_iter().map(|clause| (clause.id(), vec![clause])));
        if found.len() > 1 {
            return Err(Failure::input(format!(
                "several ids start with {digits}; give more digits"
            )));
        }
        Ok(found.pop().map(|(id, clauses)| {
            axioms.retain(|axiom| axiom.id() == id || axiom.clauses().iter().any(|c| c.id() == id));
            Found { id, clauses, axioms }
        }))
    }

    fn show(&self, limit: usize, cx: &mut Context) -> Result<()> {
        let Found { id, clauses, axioms } = self;
        if cx.json {
            let (clauses, axioms) = (texts(clauses), axioms::json_list(axioms));
            return Ok(cx
                .out
                .json(&json!({"id": id.to_string(), "clauses": clauses, "axioms": axioms}))?);
        }
        writeln!(cx.out, "id      {id}")?;
        clauses.iter().try_for_each(|c| writeln!(cx.out, "clause  {}", plain(&c.to_string())))?;
        let kb = cx.snapshot()?.knowledge_base();
        Ok(axioms::write(&mut cx.out, "axiom   ", axioms, limit, &Labels::of(&[&kb])?)?)
    }
}
