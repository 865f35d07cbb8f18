//! The names of a store's files, and what their presence means.

use std::fs;
use std::io::ErrorKind::{IsADirectory, NotADirectory, NotFound};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::file::{confirm, replace, sync_parent};
use super::{Generation, Head, Lock, git};
use crate::FORMAT;
use crate::error::{Error, Result};

const DATABASE: &str = "objects.";

/// Present from the start of `init` to its end. Without it, a database that has no head is a
/// damaged store rather than one that was never finished.
const UNFINISHED: &str = "unfinished";

#[derive(Clone, Debug)]
pub(crate) struct Folder(PathBuf);

impl Folder {
    /// The path is made absolute, since files are opened long after this.
    pub fn new(path: &Path) -> Result<Self> {
        std::path::absolute(path).map(Folder).map_err(Error::io(path))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn database(&self, generation: Generation) -> PathBuf {
        self.0.join(format!("{DATABASE}{}", generation.0))
    }

    /// The databases that are there, current or not, in ascending order.
    pub fn generations(&self) -> Vec<Generation> {
        let mut generations = Vec::from_iter(self.entries().filter_map(|n| generation_named(&n)));
        generations.sort();
        generations
    }

    fn entries(&self) -> impl Iterator<Item = String> {
        let entries = fs::read_dir(&self.0).into_iter().flatten().flatten();
        entries.map(|entry| entry.file_name().to_string_lossy().into_owned())
    }

    /// A generation that comes after `current` and after every one that is there.
    pub fn generation_after(&self, current: Generation) -> Generation {
        self.generations().into_iter().fold(current, Generation::max).next()
    }

    /// Removes databases that a crash or a collection has left behind.
    pub fn remove(&self, unwanted: impl Fn(&Generation) -> bool) -> Result<()> {
        for generation in self.generations().into_iter().filter(unwanted) {
            let path = self.database(generation);
            fs::remove_dir_all(&path).map_err(Error::io(&path))?;
        }
        Ok(())
    }

    /// Renames the other databases so that no collection removes them, and gives their new paths.
    pub fn set_aside_all_but(&self, kept: Generation) -> Result<Vec<PathBuf>> {
        let set_aside = |generation: Generation| {
            let path = self.0.join(format!("damaged.{}", generation.0));
            fs::rename(self.database(generation), &path).map_err(Error::io(&path))?;
            Ok(path)
        };
        self.generations().into_iter().filter(|&other| other != kept).map(set_aside).collect()
    }

    /// The size of the files of all the databases.
    pub fn bytes(&self) -> u64 {
        let folders = self.generations().into_iter().flat_map(|g| fs::read_dir(self.database(g)));
        let files = folders.flatten().flatten().flat_map(|entry| entry.metadata());
        files.filter(fs::Metadata::is_file).map(|file| file.len()).sum()
    }

    /// The lock that a process holds from reading the head until it has moved it.
    pub fn writer_lock(&self) -> Result<Lock> {
        Lock::open(&self.0, "writer.lock")
    }

    /// Takes that lock, however long others hold it, and even if it is replaced meanwhile.
    pub fn wait_for_writers(&self) -> Result<Lock> {
        loop {
            let lock = self.writer_lock()?.take()?;
            if lock.is_in_place() {
                return Ok(lock);
            }
        }
    }

    /// Checks that the holder of `lock` is still the only writer, and that the head is as it was
    /// `read`, or as unreadable. Copying files over the store, or moving it, minds no lock.
    pub fn check_unchanged(&self, lock: &Lock, read: Option<Head>) -> Result<()> {
        let head = match self.head() {
            Err(error @ Error::Io { .. }) => return Err(error),
            head => head.ok().filter(|head| head.format > 0),
        };
        if lock.is_in_place() && head == read { Ok(()) } else { Err(self.replaced()) }
    }

    pub fn replaced(&self) -> Error {
        Error::Replaced(self.0.clone())
    }

    /// The head, of this format or an older one.
    pub fn head(&self) -> Result<Head> {
        let path = self.0.join("head");
        let bytes = match fs::read(&path) {
            Ok(bytes) => bytes,
            Err(error) if matches!(error.kind(), NotFound | NotADirectory | IsADirectory) => {
                return self.headless(&path);
            }
            Err(error) => return Err(Error::io(&path)(error)),
        };
        let text = String::from_utf8_lossy(&bytes);
        match Head::format_of(&text) {
            Some(format) if format > FORMAT => Err(Error::TooNew { path: self.0.clone(), format }),
            None if self.generations().is_empty() => Err(self.missing()),
            _ => Head::parse(&text).ok_or_else(|| Error::damaged(&self.0, "its head is garbled")),
        }
    }

    /// The checks are in the order in which `init`, which may be running, changes their results.
    fn headless(&self, head: &Path) -> Result<Head> {
        if self.generations().is_empty() || self.0.join(UNFINISHED).exists() {
            Err(self.missing())
        } else if head.is_file() {
            self.head()
        } else {
            Err(Error::damaged(&self.0, "its head is missing"))
        }
    }

    fn missing(&self) -> Error {
        Error::Missing(format!("there is no store at {}", self.0.display()))
    }

    pub fn set_head(&self, head: Head) -> Result<()> {
        let (path, text) = (self.0.join("head"), head.to_text());
        let draft = self.0.join("head.new");
        replace(&path, &draft, |out| out.write_all(text.as_bytes()).map_err(Error::io(&path)))?;
        confirm(&path)?;
        git::advise(&self.0);
        // If the mark stays, it is outranked by the head.
        fs::remove_file(self.0.join(UNFINISHED)).ok();
        Ok(())
    }

    /// Makes the folder, or accepts one that holds nothing but the beginnings of a store.
    pub fn create(&self) -> Result<()> {
        if self.0.is_file() || !self.entries().all(|name| self.tolerates(&name)) {
            let path = self.0.display();
            return Err(Error::Invalid(format!(
                "{path} is not an empty folder; a store needs one of its own"
            )));
        }
        fs::create_dir_all(&self.0).and_then(|()| sync_parent(&self.0)).map_err(Error::io(&self.0))
    }

    /// Whether `name` is what another `init`, or a tool that keeps empty folders, would put here.
    fn tolerates(&self, name: &str) -> bool {
        match name {
            "writer.lock" | "queue.lock" | "database.lock" | UNFINISHED => true,
            "lost+found" | ".gitkeep" | ".gitignore" | ".gitattributes" | ".DS_Store" => true,
            "head" | "head.new" => !self.generations().is_empty(),
            _ => generation_named(name).is_some(),
        }
    }

    /// Notes that there is no store here until the head is set.
    pub fn mark_unfinished(&self) -> Result<()> {
        let path = self.0.join(UNFINISHED);
        fs::write(&path, "").and_then(|()| sync_parent(&path)).map_err(Error::io(&path))
    }
}

fn generation_named(name: &str) -> Option<Generation> {
    name.strip_prefix(DATABASE)?.parse().ok().map(Generation)
}
