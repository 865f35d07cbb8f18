use std::io::Write;
use std::path::PathBuf;

use kbctl_core::{SzsStatus, prove};
use serde_json::json;

use crate::context::Context;
use crate::failure::{Exit, Result};
use crate::input::{self, InputArgs};
use crate::options::{LimitArgs, limit_reached};
use crate::show::plain;

/// Decide a TPTP problem by proof search, and print its SZS status
///
/// Exits 0 whichever way it is decided, and 3 if it is not. Given --timeout and no --effort, the
/// search goes on until the time is up.
#[derive(clap::Args)]
#[command(after_help = "Example:
  kbctl prove problem.p --timeout 10")]
pub struct Args {
    /// The problem: axioms and, if there are any, conjectures
    #[arg(required_unless_present = "flagged")]
    file: Option<PathBuf>,
    /// The same as giving FILE without a flag
    #[arg(short = 'f', long = "file", value_name = "FILE", conflicts_with = "file")]
    flagged: Option<PathBuf>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let file = args.file.or(args.flagged).unwrap_or_default();
    let problem = args.input.document(&file, &cx.console)?;
    let mut limits = args.limits.limits(&cx.console);
    if args.limits.timeout.is_some() && args.limits.effort.is_none() {
        limits = limits.with_effort(u64::MAX);
    }
    cx.console.working("searching");
    let status = prove(&problem, &limits)?;
    let stopped_by = if let SzsStatus::Undecided(reason) = status { Some(reason) } else { None };
    let name = input::name(&file);
    let written = if cx.json {
        let mut object = json!({"file": name.to_string_lossy(), "status": status.to_string()});
        stopped_by.inspect(|reason| object["stopped_by"] = reason.to_string().into());
        cx.out.json(&object)
    } else {
        let problem = plain(&name.file_stem().unwrap_or_default().to_string_lossy());
        writeln!(cx.out, "% SZS status {status} for {problem}")
    };
    cx.out.finish_verdict(written)?;
    stopped_by.inspect(|&reason| cx.console.warn(limit_reached(reason)));
    Ok(if stopped_by.is_some() { Exit::Limit } else { Exit::Done })
}
