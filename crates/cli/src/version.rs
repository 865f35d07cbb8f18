//! A knowledge base named on the command line: a revision, a bundle, or files that need no store.

use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use kbctl_core::{KnowledgeBase, Limits};
use kbctl_store::{Bundle, Snapshot, SnapshotId};

use crate::context::Context;
use crate::failure::{Exit, Failure, Result};
use crate::input::{self, InputArgs};

pub struct Version {
    /// Never dropped: the end of the process frees a large one much faster.
    pub kb: ManuallyDrop<KnowledgeBase>,
    origin: Origin,
}

enum Origin {
    Snapshot(SnapshotId),
    Files(String),
}

/// Where a version is, before it is read.
pub enum Source {
    Snapshot(Snapshot),
    Files(Vec<PathBuf>),
}

impl Source {
    /// These files and folders together, or the head of the one bundle.
    pub fn of_files(paths: Vec<PathBuf>) -> Result<Self> {
        match (&paths[..], paths.iter().find(|path| Bundle::is_bundle(path))) {
            (_, None) => Ok(Source::Files(paths)),
            ([_], Some(path)) => {
                let head = Bundle::open(path).and_then(|bundle| bundle.head());
                Ok(Source::Snapshot(head.map_err(Failure::input)?))
            }
            (_, Some(path)) => Err(Failure::input(format!(
                "{} is a bundle, which cannot be taken together with other files",
                path.display()
            ))),
        }
    }

    /// The revision of this name, or else the file or folder.
    pub fn named(name: &Path, cx: &Context) -> Result<Self> {
        let is_path = name.is_absolute() || name.starts_with(".") || name.starts_with("..");
        let file = || Source::of_files(vec![name.into()]);
        let Some(revision) = name.to_str().filter(|&text| !is_path && text != "-") else {
            return file();
        };
        if !cx.has_store() && (name.exists() || has_file_extension(name)) {
            return file();
        }
        match cx.resolve(revision) {
            Err(Failure::Error { exit: Exit::BadInput, .. }) if name.exists() => file(),
            Err(failure @ Failure::Error { exit: Exit::BadInput, .. }) => {
                Err(failure.hint("there is no file or folder of that name either"))
            }
            found => found.map(Source::Snapshot),
        }
    }

    /// Reads it, with its outline. Files get no more than a brief try at their other primes.
    pub fn read(self, input: &InputArgs, limits: &Limits, cx: &Context) -> Result<Version> {
        let (kb, origin) = match self {
            Source::Snapshot(snapshot) => {
                (cx.outlined(&snapshot, limits)?, Origin::Snapshot(snapshot.id()))
            }
            Source::Files(paths) => {
                let axioms = ManuallyDrop::new(input.axioms(&[], &paths, &cx.console)?);
                let names: Vec<_> =
                    paths.iter().map(|p| input::name(p).to_string_lossy()).collect();
                let names = names.join(", ");
                cx.console.working(format_args!("outlining {names}"));
                (KnowledgeBase::outlined(&axioms, limits)?, Origin::Files(names))
            }
        };
        Ok(Version { kb: ManuallyDrop::new(kb), origin })
    }
}

impl Version {
    pub fn is_stored(&self) -> bool {
        matches!(self.origin, Origin::Snapshot(_))
    }

    /// The id of its snapshot, or the names of its files.
    pub fn name(&self) -> String {
        match &self.origin {
            Origin::Snapshot(id) => id.to_string(),
            Origin::Files(names) => names.clone(),
        }
    }

    pub fn short_name(&self) -> String {
        if self.is_stored() { format!("{:.12}", self.name()) } else { self.name() }
    }
}

/// `rules.kb` has, and the tag `v1.2` has not.
fn has_file_extension(name: &Path) -> bool {
    let extension = name.extension().and_then(|extension| extension.to_str());
    extension.is_some_and(|extension| extension.starts_with(char::is_alphabetic))
}
