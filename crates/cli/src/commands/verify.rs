use std::io::Write;

use kbctl_store::{Audit, Bundle, Recovery, Repair, Snapshot, Store};
use serde_json::{Value, json};

use crate::context::Context;
use crate::failure::{Exit, Failure, Result};
use crate::options::{LimitArgs, limit_reached};
use crate::show::{count, joined, plain, texts};

/// Check a store or bundle for damage, or repair a store
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl verify
  kbctl verify --deep --at v1
  kbctl verify --repair")]
pub struct Args {
    /// Also compile each branch and tag again, or the version of --at, and compare
    #[arg(long)]
    deep: bool,
    /// With --deep, do the same for their whole history
    #[arg(long, requires = "deep")]
    history: bool,
    /// If the store is damaged, rebuild it from what is intact; the old files are kept
    #[arg(long)]
    repair: bool,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let path = cx.store_path()?;
    cx.console.working("checking");
    let mut facts = json!({});
    if args.repair
        && !path.is_file()
        && let Some(repair) = Store::repair(&path, &args.limits.limits(&cx.console))?
    {
        facts["repaired"] = tell_of_repair(&repair, cx);
    }
    let found = match path.is_file() {
        true => Bundle::open(&path).and_then(|bundle| bundle.verify()),
        false => Store::open(&path).and_then(|store| store.verify()),
    }?;
    if args.deep {
        facts = joined(facts, audit(&args, cx)?);
    }
    cx.has_changed = facts.get("repaired").is_some();
    if cx.json {
        let counts = json!({"snapshots": found.snapshots, "objects": found.objects});
        cx.out.json(&joined(counts, facts))?;
    } else {
        let (snapshots, objects) = (found.snapshots, found.objects);
        writeln!(cx.out, "Sound: {}, {}", count(snapshots, "snapshot"), count(objects, "object"))?;
    }
    Ok(Exit::Done)
}

fn audit(args: &Args, cx: &mut Context) -> Result<Value> {
    let tips = if cx.at.is_some() { vec![cx.snapshot()?] } else { cx.named_snapshots()? };
    let snapshots: Box<dyn Iterator<Item = _>> = match args.history {
        true => Box::new(Snapshot::history_of(tips)),
        false => Box::new(tips.into_iter().map(Ok)),
    };
    let (mut confirmed, mut undecided) = (0, 0);
    for snapshot in snapshots {
        let snapshot = snapshot?;
        let id = format!("{:.12}", snapshot.id());
        cx.console.working(format_args!("compiling {id} again"));
        match snapshot.audit(&args.limits.limits(&cx.console))? {
            Audit::Refuted(how) => {
                return Err(Failure::new(Exit::BadStore, format!("snapshot {id} is wrong: {how}"))
                    .hint(format!(
                        "`kbctl axioms --at {id}` lists its axioms, to compile afresh"
                    )));
            }
            Audit::Undecided(reason) => {
                undecided += 1;
                let why = limit_reached(reason);
                cx.console.warn(format_args!("the primes of {id} could not be compared: {why}"));
            }
            _ => confirmed += 1,
        }
    }
    if !cx.json {
        cx.out.remark(format_args!("Compiled again: {} confirmed", count(confirmed, "snapshot")));
    }
    Ok(json!({"confirmed": confirmed, "undecided": undecided}))
}

/// Writes the text, unless JSON is wanted, and gives the JSON.
fn tell_of_repair(repair: &Repair, cx: &mut Context) -> Value {
    if !repair.certain {
        cx.console.warn("the last list of names was lost: the latest changes may be missing");
    }
    let set_aside = || repair.set_aside.iter().map(|path| path.to_string_lossy());
    if !cx.json {
        for (name, recovery) in &repair.names {
            cx.out.remark(format_args!("{name}: {}", words(*recovery).1));
        }
        set_aside()
            .for_each(|path| cx.out.remark(format_args!("The old files are in {}", plain(&path))));
    }
    let outcome = |(name, recovery): &(String, _)| (name.clone(), words(*recovery).0.into());
    let names = Value::Object(repair.names.iter().map(outcome).collect());
    json!({"names": names, "certain": repair.certain, "set_aside": texts(set_aside())})
}

/// What became of a name, for a program and for a person.
fn words(recovery: Recovery) -> (&'static str, &'static str) {
    match recovery {
        Recovery::Intact => ("intact", "intact"),
        Recovery::Rewritten => ("rewritten", "intact, but some of its history is lost"),
        Recovery::Recompiled => ("recompiled", "compiled again; no axiom is lost"),
        Recovery::RolledBack => {
            ("rolled_back", "LOST its last changes, and is at an earlier version")
        }
        Recovery::Rescued => ("rescued", "a new branch for what survived without a name"),
        _ => ("lost", "LOST"),
    }
}
