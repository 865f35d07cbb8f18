use std::io::Write;
use std::num::NonZero;
use std::path::PathBuf;

use kbctl_core::Status;
use serde_json::json;

use crate::batch::{self, Compiled, Job, Recipe};
use crate::context::Context;
use crate::failure::{Exit, Failure, Result};
use crate::input::InputArgs;
use crate::options::{FileFlag, FilterArgs, FormatArg, LimitArgs, ListArgs, limit_reached};
use crate::show::{self, count, joined, plain, summary};

/// Compute the prime implicates of each file on its own
///
/// A bad file does not stop the others. Exits 2 if any could not be read or written, else 3 if any is partial.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl compile model.cnf
  kbctl compile model.cnf --max-len 2 --print
  kbctl compile models/ -o compiled/ --jobs 8 --timeout 60
  kbctl query --bundle compiled/model.cnf.kbb 'Diesel => Manual'")]
pub struct Args {
    /// Files, or folders to search for them; - is standard input
    #[arg(value_name = "FILE|DIR", required_unless_present = "flagged")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    more: FileFlag,
    /// List the primes instead of a summary
    #[arg(long)]
    print: bool,
    #[command(flatten)]
    filter: FilterArgs,
    #[command(flatten)]
    list: ListArgs,
    /// Write a bundle NAME.kbb into this folder for each file NAME, unless it is up to date
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Compile again even where the bundle is up to date
    #[arg(long, requires = "output")]
    force: bool,
    /// How many files to compile at once, each within the limits [default: one a core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    jobs: Option<u16>,
    #[arg(long, hide = true, requires = "output")]
    cluster_half: Option<batch::cluster::Half>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

/// How many files ended each way.
#[derive(Default)]
struct Score {
    complete: usize,
    inconsistent: usize,
    partial: usize,
    failed: usize,
    skipped: usize,
}

pub fn run(args: Args, cx: &mut Context) -> Result {
    let jobs = batch::plan(&args.more.after(&args.paths), args.output.as_deref(), &cx.console)?;
    if !args.print && (args.list.limit.is_some() || args.list.format != FormatArg::Kb) {
        cx.console.warn("--format and --limit do nothing without --print");
    }
    let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
    let workers = args.jobs.map_or(cores, usize::from).min(jobs.len());
    let recipe = Recipe {
        reader: args.input.reader(),
        filter: &args.filter,
        limits: args.limits.limits(&cx.console).with_threads(cores / workers),
        options: format!("{:?} {:?}", args.input, args.limits),
        format: args.list.format,
        force: args.force,
    };
    if let Some(half) = args.cluster_half {
        return batch::cluster::run(half, &recipe, &jobs, workers, cx);
    }
    let (mut score, several) = (Score::default(), jobs.len() > 1);
    cx.console.working(format_args!("compiling {}", count(jobs.len(), "file")));
    crate::pool::in_order(
        &jobs,
        workers,
        |job| recipe.compile(job),
        |done, job, result| {
            let told = result.and_then(|compiled| {
                cx.has_changed |= job.bundle.is_some() && !compiled.skipped;
                let written = write(cx, &args, job, &compiled, several);
                cx.out.finish_verdict(written).map(|()| score.count(&compiled))
            });
            if let Err(failure) = told {
                score.failed += 1;
                let written = write_failure(cx, job, &failure);
                cx.out.finish_verdict(written)?;
            }
            cx.console.working(format_args!("compiled {done} of {}", jobs.len()));
            Ok(())
        },
    )?;
    if several {
        cx.console.line(score.line());
    }
    Ok(score.exit())
}

fn write(
    cx: &mut Context,
    args: &Args,
    job: &Job,
    compiled: &Compiled,
    several: bool,
) -> Result<()> {
    let (summary, file) = (compiled.primes.summary(), job.file.to_string_lossy());
    compiled
        .warnings
        .iter()
        .for_each(|warning| cx.console.lines(format_args!("warning: {warning}")));
    if args.print {
        if let Some(reason) = summary.status().stopped_by() {
            cx.console.warn(format_args!("{file}: the list is partial: {}", limit_reached(reason)));
        }
        if several && !cx.json {
            writeln!(cx.out, "{} {}", args.list.format.comment(), plain(&file))?;
        }
        return show::primes::list(
            cx,
            &compiled.primes,
            &compiled.printer,
            &args.list,
            json!({"file": file}),
        );
    }
    if cx.json {
        let mut facts = json!({"file": file});
        if let Some(bundle) = &job.bundle {
            facts = joined(
                facts,
                json!({"bundle": bundle.to_string_lossy(), "skipped": compiled.skipped}),
            );
        }
        cx.out.json(&joined(summary::json(summary), facts))?;
    } else if several || job.bundle.is_some() {
        let remark = if compiled.skipped { " (up to date)" } else { "" };
        let target = job.bundle.as_ref().map(|bundle| format!(" -> {}{remark}", bundle.display()));
        let line =
            format!("{file}: {}{}", summary::primes_line(summary), target.unwrap_or_default());
        writeln!(cx.out, "{}", plain(&line))?;
    } else {
        summary::write(&mut cx.out, ("file", &plain(&file)), summary, limit_reached)?;
    }
    summary::note_definitions(summary, &cx.console);
    Ok(())
}

fn write_failure(cx: &mut Context, job: &Job, failure: &Failure) -> Result<()> {
    failure.report(&cx.console);
    if cx.json {
        let file = job.file.to_string_lossy();
        cx.out.json(&json!({"status": "error", "file": file, "error": failure.message()}))?;
    }
    Ok(())
}

impl Score {
    fn count(&mut self, compiled: &Compiled) {
        self.skipped += usize::from(compiled.skipped);
        *match compiled.primes.summary().status() {
            Status::Complete => &mut self.complete,
            Status::Inconsistent => &mut self.inconsistent,
            _ => &mut self.partial,
        } += 1;
    }

    fn line(&self) -> String {
        let Score { complete, inconsistent, partial, failed, skipped } = self;
        let files = count(complete + inconsistent + partial + failed, "file");
        let skipped = if *skipped > 0 { format!("; {skipped} up to date") } else { String::new() };
        format!(
            "{files}: {complete} complete, {inconsistent} inconsistent, {partial} partial, {failed} failed{skipped}"
        )
    }

    fn exit(&self) -> Exit {
        match (self.failed, self.partial) {
            (0, 0) => Exit::Done,
            (0, _) => Exit::Limit,
            _ => Exit::BadInput,
        }
    }
}
