//! Snapshots with their primes in one file: a line of text, the objects, and a check.

use std::fmt;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use kbctl_core::KnowledgeBase;

use crate::disk::{confirm, replace};
use crate::error::{Error, Result};
use crate::names::Names;
use crate::object::{Address, Batch, Pool, Shared, Source, reachable};
use crate::snapshot::{Header, Snapshot};
use crate::store::Store;
use crate::version::Version;
use crate::{FORMAT, revision};

const FIRST_WORDS: &str = "kbctl bundle format ";

/// Snapshots with their primes, in one checked file. Cheap to clone.
///
/// The check shows that the file is as it was written, not that its writer was honest:
/// [`Snapshot::audit`] compiles the axioms again.
#[derive(Clone)]
pub struct Bundle {
    pub(crate) source: Shared,
    pub(crate) root: Address,
    names: Names,
}

impl Bundle {
    /// Writes `kb` as a bundle of one snapshot, atomically.
    pub fn write(path: impl AsRef<Path>, kb: &KnowledgeBase, message: &str) -> Result<(), Error> {
        let (base, mut batch) = (Version::under(kb), Batch::default());
        let contents = base.save(kb, &base, &mut batch)?;
        let snapshot = Header::new(&[], message).save(&contents, &mut batch);
        write(path.as_ref(), &Names::first(snapshot), batch, &*base.source)
    }

    /// Whether `path` is a file that starts as a bundle does. This reads nothing from a pipe.
    pub fn is_bundle(path: impl AsRef<Path>) -> bool {
        let mut start = [0; FIRST_WORDS.len()];
        path.as_ref().is_file()
            && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && start == FIRST_WORDS.as_bytes()
    }

    /// Opens and checks a bundle.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let file = File::open(path).map_err(|error| Error::bad_bundle(path, error.to_string()))?;
        Bundle::read(file, path)
    }

    /// Reads and checks a bundle from a stream, which messages call `name`.
    pub fn read(mut input: impl Read, name: impl AsRef<Path>) -> Result<Self, Error> {
        let (name, mut bytes) = (name.as_ref(), Vec::new());
        let unreadable = |error: io::Error| Error::bad_bundle(name, error.to_string());
        input.by_ref().take(64).read_to_end(&mut bytes).map_err(unreadable)?;
        let start = check_first_line(&bytes, name)?;
        input.read_to_end(&mut bytes).map_err(unreadable)?;
        let mut pool = Pool::new(bytes, name, Error::bad_bundle);
        let root = admit_objects(&mut pool, start)
            .ok_or_else(|| Error::bad_bundle(name, "it is damaged or cut short; get it again"))?;
        Ok(Bundle { names: Names::load(&pool, root)?, root, source: Arc::new(pool) })
    }

    /// Its branches and tags.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The newest snapshot of its current branch.
    pub fn head(&self) -> Result<Snapshot, Error> {
        self.resolve("HEAD")
    }

    /// As [`Store::resolve`].
    pub fn resolve(&self, revision: &str) -> Result<Snapshot, Error> {
        revision::resolve(&self.source, &self.names, revision)
    }
}

impl Store {
    /// Writes every branch and tag, with their history, as a bundle, atomically and durably.
    pub fn export(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        export(path.as_ref(), &self.names()?, &*self.lease)
    }
}

impl Snapshot {
    /// Writes this snapshot, with its history, as a bundle, atomically and durably.
    pub fn export(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        export(path.as_ref(), &Names::first(self.address), &*self.version.source)
    }
}

fn export(path: &Path, names: &Names, source: &dyn Source) -> Result<()> {
    write(path, names, Batch::default(), source)?;
    confirm(&destination(path)?)
}

/// Writes `names` and all that they lead to in `batch` and `rest`.
fn write(path: &Path, names: &Names, mut batch: Batch, rest: &dyn Source) -> Result<()> {
    let root = names.save(&mut batch);
    let source = batch.over(rest);
    let order = reachable(&source, &[root])?;
    let target = destination(path)?;
    replace(&target, &draft_of(&target), |out| {
        let mut emit = |bytes: &[u8]| out.write_all(bytes).map_err(Error::io(path));
        emit(format!("{FIRST_WORDS}{FORMAT}\n").as_bytes())?;
        for &address in &order {
            let object = source.get(address)?;
            emit(&Pool::length_of(&object))?;
            emit(&object)?;
        }
        emit(&check(&order).0)
    })
}

/// The file to replace. A link is followed, and a device or a pipe is left alone.
fn destination(path: &Path) -> Result<PathBuf> {
    if path.exists() && !path.is_file() {
        return Err(Error::Invalid(format!("{} is not a plain file", path.display())));
    }
    Ok(path.canonicalize().unwrap_or_else(|_| path.into()))
}

/// A name beside `path`. It is the same each time, so that a write clears up after a killed one.
fn draft_of(path: &Path) -> PathBuf {
    let hash = blake3::hash(path.file_name().unwrap_or_default().as_encoded_bytes());
    path.with_file_name(format!(".kbctl-{}.tmp", &hash.to_hex()[..16]))
}

fn check(order: &[Address]) -> Address {
    Address::of(&order.iter().flat_map(|address| address.0).collect::<Vec<u8>>())
}

/// The length of the first line, if it announces a format that can be read.
fn check_first_line(start: &[u8], path: &Path) -> Result<usize> {
    let line = start.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
    let number = str::from_utf8(line).ok().and_then(|line| line.strip_prefix(FIRST_WORDS));
    match number.and_then(|number| number.strip_suffix('\n')?.parse().ok()) {
        Some(1..=FORMAT) => Ok(line.len()),
        Some(format) if format > FORMAT => Err(Error::TooNew { path: path.into(), format }),
        _ => Err(Error::bad_bundle(path, "it does not start as a bundle does")),
    }
}

/// The last object, which is the root, if all the objects from `start` on pass the check.
fn admit_objects(pool: &mut Pool, mut start: usize) -> Option<Address> {
    let (objects, &expected) = pool.bytes().split_last_chunk()?;
    let (end, mut order) = (objects.len(), Vec::new());
    while start < end {
        let address;
        (address, start) = pool.admit(start)?;
        order.push(address);
    }
    order.last().copied().filter(|_| start == end && check(&order) == Address(expected))
}

impl fmt::Debug for Bundle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Bundle").field(&self.names).finish()
    }
}
