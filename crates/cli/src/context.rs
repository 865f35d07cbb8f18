//! What every command gets: the global flags, the two output streams, and the way to the store.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use kbctl_core::{Formula, KnowledgeBase, Labels, Limits, Status, Summary};
use kbctl_store::{Bundle, Name, Names, Snapshot, Store, Writer};

use crate::console::Console;
use crate::failure::{Exit, Failure, Result};
use crate::output::Output;
use crate::signals;

type StoreResult<T> = std::result::Result<T, kbctl_store::Error>;

const FOLDER: &str = ".kb";

#[derive(clap::Args)]
#[command(next_help_heading = "Global options", next_display_order = 1000)]
pub struct Globals {
    /// The store, or a bundle to read [default: $KBCTL_STORE, else .kb in this folder or one above]
    #[arg(long, visible_alias = "bundle", global = true, value_name = "PATH")]
    store: Option<PathBuf>,
    /// For commands that read a store, the version: a branch, a tag, an id prefix or HEAD~2
    #[arg(long, global = true, value_name = "REV")]
    at: Option<String>,
    /// Print one JSON object a line
    #[arg(long, global = true)]
    json: bool,
    /// Tell which method is running and why it stopped
    #[arg(short, long, global = true)]
    verbose: bool,
}

pub struct Context {
    pub json: bool,
    pub out: Output,
    pub console: Console,
    /// The revision that `--at` names.
    pub at: Option<String>,
    /// Whether a store or a file has changed. From then on no exit code may say that none has.
    pub has_changed: bool,
    given: Option<PathBuf>,
    /// Opened once, since two handles on a store would take turns as two processes do.
    versions: OnceLock<Versions>,
}

enum Versions {
    Store(Store),
    Bundle(Bundle),
}

impl Context {
    pub fn new(Globals { store, at, json, verbose }: Globals) -> Self {
        let from_environment = || std::env::var_os("KBCTL_STORE").filter(|path| !path.is_empty());
        let given = store.or_else(|| from_environment().map(PathBuf::from));
        let console = Console::new(verbose);
        let (out, versions) = (Output::new(&console), OnceLock::new());
        Context { json, out, console, at, has_changed: false, given, versions }
    }

    /// Makes a change, which Ctrl-C does not interrupt.
    pub fn change<T>(&mut self, change: impl FnOnce() -> StoreResult<T>) -> Result<T> {
        let result = signals::uninterrupted(change)?;
        self.has_changed = true;
        Ok(result)
    }

    /// Tells of whatever went wrong with a command or its output, and gives the exit code.
    pub fn close(mut self, outcome: Result) -> Exit {
        self.out.finish();
        let lost = self.out.loss().map(|cause| format!("cannot write the output: {cause}"));
        let (verdict, failure) = match outcome {
            Err(failure @ Failure::Error { .. }) => (Exit::Done, Some(failure)),
            outcome => (outcome.unwrap_or(Exit::Done), lost.map(Failure::input)),
        };
        let exit = match failure {
            None => verdict,
            Some(failure) if self.has_changed => {
                self.console.warn(format_args!("the change is saved, but {}", failure.message()));
                verdict
            }
            Some(failure) => match failure.report(&self.console) {
                exit if verdict == Exit::Done => exit,
                _ => verdict,
            },
        };
        self.console.clear();
        exit
    }

    /// Where a new store goes.
    pub fn new_store_path(&self) -> PathBuf {
        self.given.clone().unwrap_or_else(|| FOLDER.into())
    }

    /// Where the store is, or is said to be.
    pub fn store_path(&self) -> Result<PathBuf> {
        self.given.iter().try_for_each(|path| check_for_slips(path))?;
        let nearest = || {
            let here = std::env::current_dir().ok()?;
            here.ancestors().map(|folder| folder.join(FOLDER)).find(|path| path.is_dir())
        };
        self.given.clone().or_else(nearest).ok_or_else(|| {
            Failure::new(Exit::BadStore, format!("there is no store: no {FOLDER} at or above here"))
                .hint("`kbctl init` makes one, and --store names one elsewhere")
        })
    }

    /// Whether there is anything where the store is, or is said to be.
    pub fn has_store(&self) -> bool {
        self.store_path().is_ok_and(|path| path.exists())
    }

    pub fn store(&self) -> Result<Store> {
        let path = self.store_path()?;
        if path.is_file() {
            let message = format!("{} is a file, and this command needs a store", path.display());
            return Err(Failure::new(Exit::BadStore, message)
                .hint("a bundle can only be read; `kbctl import` brings it into a store"));
        }
        Ok(Store::open(path)?)
    }

    /// Where `--init` finds the store, or else makes it.
    pub fn init_path(&self) -> PathBuf {
        self.store_path().unwrap_or_else(|_| self.new_store_path())
    }

    /// The store, which with `init` is made if there is none.
    pub fn store_or_init(&self, init: bool) -> Result<Store> {
        match init.then(|| self.init_path()).filter(|path| !path.is_file()) {
            Some(path) => Ok(Store::open_or_init(path)?),
            None => self.store(),
        }
    }

    /// The right to move the head, once other writers are done.
    pub fn writer(&self, store: &Store) -> Result<Writer> {
        self.console.working("waiting for another writer");
        let writer = store.writer();
        self.console.clear();
        Ok(writer?)
    }

    /// The version that `--at` names, or else the head.
    pub fn snapshot(&self) -> Result<Snapshot> {
        self.resolve(self.at.as_deref().unwrap_or("HEAD"))
    }

    /// The knowledge base of `snapshot` with its outline, which the first format did not store.
    pub fn outlined(&self, snapshot: &Snapshot, limits: &Limits) -> Result<KnowledgeBase> {
        let mut kb = snapshot.knowledge_base();
        if kb.summary().outline().is_none() {
            self.console.working(format_args!("outlining {:.12}", snapshot.id()));
            kb.ensure_outline(limits)?;
        }
        Ok(kb)
    }

    /// The summary of `snapshot`, with that of its outline.
    pub fn summary(&self, snapshot: &Snapshot) -> Result<Summary> {
        Ok(self.outlined(snapshot, &Limits::default())?.summary())
    }

    /// The knowledge base to put `formulas` to, with a warning for what would make answers mislead.
    /// Their labels become names.
    pub fn asked(&self, formulas: &mut [Formula]) -> Result<KnowledgeBase> {
        let kb = self.snapshot()?.knowledge_base();
        let labels = Labels::of(&[&kb])?;
        for formula in formulas.iter_mut().filter(|_| !labels.is_empty()) {
            *formula = labels.formula(formula)?;
        }
        crate::names::check_formulas(&kb, formulas, &self.console)?;
        if kb.summary().status() == Status::Inconsistent {
            self.console.warn("the knowledge base is inconsistent, so everything follows from it");
        }
        Ok(kb)
    }

    /// A version in the store or bundle.
    pub fn resolve(&self, revision: &str) -> Result<Snapshot> {
        Ok(match self.versions()? {
            Versions::Bundle(bundle) => bundle.resolve(revision),
            Versions::Store(store) => store.resolve(revision),
        }?)
    }

    /// The branches and tags of the store or bundle.
    pub fn names(&self) -> Result<Names> {
        Ok(match self.versions()? {
            Versions::Bundle(bundle) => bundle.names().clone(),
            Versions::Store(store) => store.names()?,
        })
    }

    /// Each version that has a name, once.
    pub fn named_snapshots(&self) -> Result<Vec<Snapshot>> {
        let (names, mut seen) = (self.names()?, HashSet::new());
        let ids = names.iter().map(Name::snapshot).filter(|id| seen.insert(*id));
        ids.map(|id| self.resolve(&id.to_string())).collect()
    }

    fn versions(&self) -> Result<&Versions> {
        if let Some(versions) = self.versions.get() {
            return Ok(versions);
        }
        let versions = match self.store_path()? {
            path if path.is_file() => Versions::Bundle(Bundle::open(path)?),
            path => Versions::Store(Store::open(path)?),
        };
        Ok(self.versions.get_or_init(|| versions))
    }
}

/// Refuses paths at which making a store is not what the user needs to hear of.
fn check_for_slips(path: &Path) -> Result<()> {
    let (name, inner) = (path.display(), path.join(FOLDER));
    if inner.is_dir() && Store::open(path).is_err() {
        let failure = Failure::new(Exit::BadStore, format!("there is no store at {name}"));
        return Err(failure.hint(format!("there is one at {}", inner.display())));
    }
    if path.extension().is_some_and(|extension| extension == "kbb") && !path.exists() {
        return Err(Failure::new(Exit::BadStore, format!("there is no bundle at {name}")));
    }
    Ok(())
}
