use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::PathBuf;

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use kbctl_core::{Clause, Filter, Hierarchy, Labels, Outline, OutlineKind, OutlineSummary};
use kbctl_core::{FeatureModel, FindingKind, KnowledgeBase, Limits, Printer, Status};
use serde_json::json;

use crate::context::Context;
use crate::direct::surroundings;
use crate::failure::{Exit, Failure, Result};
use crate::input::InputArgs;
use crate::options::{FileFlag, FilterArgs, FormatArg, LimitArgs, limit_reached, stored_limit};
use crate::show::findings::Survey;
use crate::show::outline::{CSV_HEADER, Entry, by_kind, clauses, counts_json};
use crate::show::overview::Overview;
use crate::show::page::PageFormat;
use crate::show::{axioms, csv, dot, grouped, primes};
use crate::version::Source;

/// List what is certain, what is impossible, and what implies what
///
/// This list is the outline: the simplest of the prime implicates. It is usually complete even
/// where those are infinitely many. Exits 3 if the list may lack some.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kbctl outline                          # on a terminal, an overview
  kbctl outline model.cnf --kind never   # the dead options; files need no store
  kbctl outline model.uvl --show dead    # the same, each with the lines behind it
  kbctl outline --over can --format csv
  kbctl outline --direct --format dot | dot -Tsvg > hierarchy.svg")]
pub struct Args {
    /// Files or folders to take together, or a bundle [default: the store]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    more: FileFlag,
    /// Only these kinds
    #[arg(long = "kind", value_name = "KIND,...", value_delimiter = ',', value_parser = kind())]
    kinds: Vec<OutlineKind>,
    #[command(flatten)]
    filter: FilterArgs,
    /// Group equivalent atoms, and keep only the implications that no others give
    #[arg(long)]
    direct: bool,
    /// Print only how many there are of each kind
    #[arg(long, conflicts_with_all = ["format", "limit"])]
    count: bool,
    /// For a feature model, list these findings instead, each with the lines that it follows from
    #[arg(long, value_name = "WHAT,...", value_delimiter = ',', value_parser = finding(),
        conflicts_with_all = ["kinds", "direct", "count"])]
    show: Vec<FindingKind>,
    /// How to write the outline [default: text on a terminal, else kb]
    #[arg(long, value_enum)]
    format: Option<OutlineFormat>,
    /// List at most N
    #[arg(short = 'n', long, value_name = "N")]
    limit: Option<usize>,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum OutlineFormat {
    /// An overview, with the hierarchy as a tree, or the findings in a feature model
    Text,
    /// A clause a line
    Kb,
    /// A cnf statement a line
    Tptp,
    /// A table: kind, clause, and the names of its predicates
    Csv,
    /// A Graphviz picture of the direct implications
    Dot,
}

fn kind() -> impl TypedValueParser<Value = OutlineKind> {
    PossibleValuesParser::new(["always", "never", "implies", "excludes", "either"]).try_map(
        |name| {
            OutlineKind::ALL
                .iter()
                .copied()
                .find(|kind| kind.to_string() == name)
                .ok_or("no such kind")
        },
    )
}

fn finding() -> impl TypedValueParser<Value = FindingKind> {
    let names = ["dead", "false-optional", "redundant", "core", "atomic-set"];
    PossibleValuesParser::new(names).try_map(|name| {
        FindingKind::ALL.iter().copied().find(|kind| kind.to_string() == name).ok_or("no such kind")
    })
}

/// The members that the flags choose, within the whole outline.
struct Selection<'a> {
    args: &'a Args,
    whole: Outline,
    chosen: Outline,
    labels: Labels<'a>,
    printer: Printer,
}

pub fn run(mut args: Args, cx: &mut Context) -> Result {
    args.files = args.more.after(&args.files);
    if !args.show.is_empty() && args.format.is_some_and(|format| format != OutlineFormat::Text) {
        return Err(Failure::input("--show writes only text, or with --json JSON"));
    }
    let limits = args.limits.limits(&cx.console);
    let source = match &args.files[..] {
        [] => Source::Snapshot(cx.snapshot()?),
        _ if cx.at.is_some() => {
            return Err(Failure::input("--at chooses a version of the store, not of files"));
        }
        files => Source::of_files(files.to_vec())?,
    };
    let version = source.read(&args.input, &limits, cx)?;
    args.filter = args.filter.checked(&version.kb, &cx.console)?;
    let is_whole =
        args.kinds.is_empty() && args.filter.filter() == Filter::default() && !args.direct;
    let is_overview = is_whole && !args.count && !cx.json && args.format(cx) == OutlineFormat::Text;
    if is_overview || !args.show.is_empty() {
        match FeatureModel::of(&version.kb)? {
            Some(model) => return survey(model, &version.kb, &args, &limits, cx),
            None if args.show.is_empty() => {}
            None => {
                return Err(Failure::input("--show needs a feature model, and this is none").hint(
                    "one is read from UVL or FeatureIDE's XML; `--kind never` works on anything",
                ));
            }
        }
    }
    let (written, status) = match version.kb.summary().outline() {
        Some(all) if args.count && is_whole => (write_counts(all, &by_kind(all), cx), all.status()),
        _ => {
            cx.console.working("reading the outline");
            let (whole, labels) = (version.kb.outline(&limits)?, Labels::of(&[&version.kb])?);
            let is_tptp = args.format == Some(OutlineFormat::Tptp);
            let dialect = if is_tptp { FormatArg::Tptp } else { FormatArg::Kb };
            let printer = primes::printer(&version.kb, dialect, || Ok(Vec::new()))?;
            let selection = ManuallyDrop::new(Selection::new(&args, whole, labels, printer));
            (selection.write(cx), selection.chosen.summary().status())
        }
    };
    cx.out.finish_verdict(written)?;
    let Some(reason) = status.stopped_by() else { return Ok(Exit::Done) };
    let limit = if args.files.is_empty() { stored_limit(reason) } else { limit_reached(reason) };
    cx.console.warn(format_args!("the outline is partial: {limit}"));
    Ok(Exit::Limit)
}

/// What is found in a feature model: an overview, or all of the kinds to `--show`.
fn survey(
    model: FeatureModel,
    kb: &KnowledgeBase,
    args: &Args,
    limits: &Limits,
    cx: &mut Context,
) -> Result {
    if kb.summary().status() == Status::Inconsistent {
        return write_void(kb, limits, cx);
    }
    cx.console.working("analysing the model");
    let mut survey = Survey { model, filter: args.filter.filter(), limits, cap: args.limit };
    let mut stopped_by = None;
    if args.show.is_empty() {
        let page = survey.overview()?;
        let written = PageFormat::Text.write(&mut cx.out, &page);
        cx.out.finish_verdict(written)?;
        stopped_by = kb.summary().outline().and_then(|all| all.status().stopped_by());
    }
    for &kind in &args.show {
        stopped_by = survey.list(kind, cx.json, &mut cx.out)?.or(stopped_by);
    }
    cx.out.finish();
    let Some(reason) = stopped_by else { return Ok(Exit::Done) };
    cx.console.warn(format_args!("the list is partial: {}", limit_reached(reason)));
    Ok(Exit::Limit)
}

fn write_void(kb: &KnowledgeBase, limits: &Limits, cx: &mut Context) -> Result {
    let why = kb.why(&"$false".parse()?, limits)?;
    if cx.json {
        let reasons = axioms::json_list(why.axioms());
        cx.out.json(
            &json!({"finding": "void", "features": [], "constraint": null, "axioms": reasons}),
        )?;
    } else {
        writeln!(cx.out, "The model is void: it has no configuration.")?;
        axioms::write(&mut cx.out, "  ", why.axioms(), usize::MAX, &Labels::default())?;
    }
    Ok(Exit::Done)
}

impl Args {
    fn format(&self, cx: &Context) -> OutlineFormat {
        let usual = if cx.out.is_terminal() { OutlineFormat::Text } else { OutlineFormat::Kb };
        self.format.unwrap_or(usual)
    }
}

impl<'a> Selection<'a> {
    fn new(args: &'a Args, whole: Outline, labels: Labels<'a>, printer: Printer) -> Self {
        let kinds = if args.kinds.is_empty() { OutlineKind::ALL } else { &args.kinds };
        let chosen = match whole.summary().status() {
            Status::Inconsistent => whole.clone(),
            _ => whole.of_kinds(kinds).filtered(&args.filter.filter()),
        };
        Selection { args, whole, chosen, labels, printer }
    }

    fn write(&self, cx: &mut Context) -> io::Result<()> {
        match self.args.format(cx) {
            _ if self.args.count => {
                write_counts(self.chosen.summary(), &self.counts(self.direct().as_deref()), cx)
            }
            OutlineFormat::Text if !cx.json => {
                let implied = self.args.direct.then_some(OutlineKind::Implies);
                let asked: Vec<_> = self.args.kinds.iter().copied().chain(implied).collect();
                let hierarchy = self.hierarchy(&[OutlineKind::Implies]);
                let (cap, labels) = (primes::cap(cx, self.args.limit), &self.labels);
                Overview {
                    outline: &self.chosen,
                    hierarchy: &hierarchy,
                    asked: &asked,
                    cap,
                    labels,
                }
                .write(&mut cx.out)
            }
            OutlineFormat::Dot if !cx.json => self.draw(&mut cx.out),
            format => self.list(format, cx),
        }
    }

    /// The hierarchy of the atoms in the chosen members of these kinds.
    fn hierarchy(&self, kinds: &[OutlineKind]) -> Hierarchy {
        Hierarchy::of(&surroundings(&self.whole, &self.chosen.of_kinds(kinds)))
    }

    /// The implications to list in place of the chosen ones, for `--direct`.
    fn direct(&self) -> Option<Vec<Clause>> {
        let kinds = [OutlineKind::Implies];
        let wanted = self.args.direct && self.chosen.summary().count(kinds[0]) > 0;
        let hierarchy = wanted.then(|| self.hierarchy(&kinds))?;
        Some(match self.args.filter.asks_for_mentions() {
            true => hierarchy.direct_among(clauses(&self.chosen.of_kinds(&kinds))),
            false => hierarchy.clauses().collect(),
        })
    }

    fn counts(&self, direct: Option<&[Clause]>) -> Vec<(OutlineKind, u64)> {
        let count = |(kind, all)| match (kind, direct) {
            (OutlineKind::Implies, Some(direct)) => (kind, direct.len() as u64),
            _ => (kind, all),
        };
        by_kind(self.chosen.summary()).into_iter().map(count).collect()
    }

    /// Exclusions and alternatives would hide the hierarchy, so they are drawn only on request.
    fn draw(&self, out: &mut impl Write) -> io::Result<()> {
        let mut kinds = self.args.kinds.clone();
        kinds.retain(|kind| [OutlineKind::Excludes, OutlineKind::Either].contains(kind));
        let hierarchy = self.hierarchy(&[&kinds[..], &[OutlineKind::Implies]].concat());
        let pairs = hierarchy.direct_among(clauses(&self.chosen.of_kinds(&kinds)));
        dot::write(out, &self.chosen, &hierarchy, &pairs, &self.labels)
    }

    fn list(&self, format: OutlineFormat, cx: &mut Context) -> io::Result<()> {
        use OutlineKind::{Always, Either, Excludes, Implies, Never};
        let direct = self.direct();
        let total: u64 = self.counts(direct.as_deref()).iter().map(|(_, n)| n).sum();
        let (first, last) = match direct {
            Some(_) => (
                self.chosen.of_kinds(&[Always, Never]),
                Some(self.chosen.of_kinds(&[Excludes, Either])),
            ),
            None => (self.chosen.clone(), None),
        };
        let direct = direct.into_iter().flatten().map(|clause| Entry { kind: Implies, clause });
        let last = last.iter().flat_map(Outline::iter).map(Entry::from);
        let cap = primes::cap(cx, self.args.limit).unwrap_or(usize::MAX);
        let mut entries = first.iter().map(Entry::from).chain(direct).chain(last).take(cap);
        let printer = &self.printer;
        if cx.json {
            entries
                .try_for_each(|entry| cx.out.json(&entry.json(printer.clause(&entry.clause))))?;
        } else if format == OutlineFormat::Csv {
            csv::write_row(&mut cx.out, CSV_HEADER)?;
            entries.try_for_each(|entry| entry.write_csv(&mut cx.out))?;
        } else {
            if self.chosen.summary().status().stopped_by().is_some() {
                writeln!(cx.out, "% partial: these follow, but there may be more")?;
            }
            let shown = total.min(cap as u64).into();
            printer.write_clauses(&mut cx.out, &shown, entries.map(|entry| entry.clause))?;
        }
        cx.out.flush()?;
        if self.args.limit.is_none() {
            primes::note_cap(cap, total.into(), "", &cx.console);
        }
        Ok(())
    }
}

fn write_counts(
    summary: &OutlineSummary,
    counts: &[(OutlineKind, u64)],
    cx: &mut Context,
) -> io::Result<()> {
    if cx.json {
        return cx.out.json(&counts_json(summary, counts));
    }
    writeln!(cx.out, "{:<13}{}", "status", summary.status())?;
    let total = ("total".to_owned(), counts.iter().map(|(_, n)| n).sum());
    let mut rows = counts.iter().map(|(kind, n)| (kind.to_string(), *n)).chain([total]);
    rows.try_for_each(|(name, n)| writeln!(cx.out, "{name:<13}{}", grouped(n)))
}
