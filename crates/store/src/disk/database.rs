//! sled, and the precautions that it needs.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};
use std::{fs, io};

use super::access::Access;
use super::checkpoint;
use super::draft::Draft;
use super::file::{sync_file, sync_parent};
use super::frame::{frame, unframe};
use super::lock::poll;
use super::log::{Log, Lsn, SEGMENT};
use crate::error::{Error, Result};
use crate::object::{Address, Source};

/// Filled only as far as is read. Beyond it, a copy reads each leaf once for every object in it.
const CACHE: u64 = 512 << 20;

/// sled's own lock can outlive its handle, or its process's other files, by a moment.
const LINGERING: Duration = Duration::from_secs(10);

/// From this many objects on, keys are reserved before they are filled.
const MANY: usize = 48;

/// How many objects are written before others may have a turn.
const SLICE: usize = 2048;

pub(crate) struct Database {
    /// Taken only to be dropped.
    sled: Option<sled::Db>,
    path: PathBuf,
}

impl Database {
    /// Makes a database where there is none, fills it with these objects of `source`, and reads
    /// them back after opening it again. That also leaves sled nothing to write at the next open.
    pub fn create(path: &Path, source: &dyn Source, order: &[Address]) -> Result<(Draft, Lsn)> {
        let (draft, ()) = Draft::new(path, |path| fs::create_dir(path)).map_err(Error::io(path))?;
        let access = Access::of_store(store_of(path));
        access.grant_at(path);
        let new = Database::start(path, None)?;
        ["conf", "db"].iter().for_each(|name| access.grant_at(&path.join(name)));
        let synced = Database::copy(source, order, |work| work(&new))?;
        drop(new);
        if !draft.is_in_place() {
            return Err(Error::Replaced(store_of(path).into()));
        }
        Database::start(path, None)?.check(order)?;
        let conf = path.join("conf");
        let settled = sync_file(&conf).and_then(|()| sync_parent(&conf));
        settled.and_then(|()| sync_parent(path)).map_err(Error::io(path))?;
        Ok((draft, synced))
    }

    fn check(&self, addresses: &[Address]) -> Result<()> {
        let lost =
            || Error::io(&self.path)(io::Error::other("what was written does not read back"));
        sorted(addresses).into_iter().try_for_each(|a| self.find(a)?.map(drop).ok_or_else(lost))
    }

    /// Opens a database whose log was once `synced` that far. The caller keeps others out.
    pub fn open(path: &Path, synced: Lsn) -> Result<Self> {
        if matches!(path.join("db").try_exists(), Ok(false)) {
            return Err(damaged(path, "its database is missing"));
        }
        let garbled = || damaged(path, "its database is garbled or cut short");
        let mut log = Log::open(path).map_err(failed(path))?.ok_or_else(garbled)?;
        let from = checkpoint::trusted(path, &mut log);
        if !log.is_whole(from.unwrap_or_default(), synced).map_err(failed(path))? {
            return Err(garbled());
        }
        checkpoint::discard_all_but(path, from).map_err(Error::io(path))?;
        Database::start(path, from)
    }

    /// `from` is the checkpoint that is there.
    fn start(path: &Path, from: Option<Lsn>) -> Result<Self> {
        let (access, blobs) = (Access::of_store(store_of(path)), path.join("blobs"));
        // It stays empty, so git does not keep it, and sled would make it as it pleases.
        if fs::create_dir(&blobs).is_ok() {
            access.grant_at(&blobs);
        }
        let config =
            sled::Config::new().path(path).segment_size(SEGMENT as usize).cache_capacity(CACHE);
        let config = config.mode(sled::Mode::LowSpace).flush_every_ms(None);
        let attempt = || match config.open() {
            Err(sled::Error::Io(e)) if e.to_string().contains("could not acquire lock") => Ok(None),
            result => result.map(Some),
        };
        let sled = poll(Instant::now() + LINGERING, || guard(path, attempt))?;
        let sled = sled.ok_or_else(|| Error::Busy(store_of(path).into()))?;
        // Without a seal, the next open only takes longer.
        checkpoint::seal(path, from, &access).ok();
        Ok(Database { sled: Some(sled), path: path.into() })
    }

    fn run<T>(&self, work: impl FnOnce(&sled::Db) -> sled::Result<T>) -> Result<T> {
        guard(&self.path, || work(self.sled.as_ref().expect("open until dropped")))
    }

    pub fn find(&self, address: Address) -> Result<Option<Vec<u8>>> {
        let value = self.run(|sled| sled.get(address.0))?.filter(|value| !value.is_empty());
        let Some(value) = value else { return Ok(None) };
        match unframe(&value).filter(|object| Address::of(object) == address) {
            Some(object) => Ok(Some(object.to_vec())),
            None => Err(damaged(&self.path, format!("object {address:?} has changed"))),
        }
    }

    pub fn between(&self, first: Address, last: Address) -> Result<Vec<Address>> {
        let rows: Vec<_> = self.run(|sled| sled.range(first.0..=last.0).collect())?;
        let filled = rows.iter().filter(|(_, value)| !value.is_empty());
        Ok(filled.filter_map(|(key, _)| key[..].try_into().ok().map(Address)).collect())
    }

    /// Writes these objects of `source` durably and in order, a slice at a time, to the database
    /// that `lend` provides for each. Gives how far the log is then known to be synced.
    pub fn copy(
        source: &dyn Source,
        order: &[Address],
        lend: impl Fn(&dyn Fn(&Database) -> Result<Lsn>) -> Result<Lsn>,
    ) -> Result<Lsn> {
        let mut synced = Lsn::default();
        if order.len() >= MANY {
            for keys in sorted(order).chunks(8 * SLICE) {
                lend(&|database| database.reserve(keys).map(|()| synced))?;
            }
        }
        for slice in order.chunks(SLICE) {
            let objects = slice.iter().map(|&a| source.get(a)).collect::<Result<Vec<_>>>()?;
            synced = lend(&|database| database.write(slice, &objects))?;
        }
        Ok(synced)
    }

    /// sled writes a whole leaf again whenever it splits it. Splitting the leaves while their
    /// values are still empty makes the file a third of the size.
    fn reserve(&self, addresses: &[Address]) -> Result<()> {
        for address in addresses {
            let if_absent =
                |sled: &sled::Db| sled.compare_and_swap(address.0, None::<&[u8]>, Some(b""));
            self.run(if_absent)?.ok();
        }
        Ok(())
    }

    fn write(&self, addresses: &[Address], objects: &[Vec<u8>]) -> Result<Lsn> {
        for (address, object) in addresses.iter().zip(objects) {
            let value = frame(object);
            self.run(|sled| sled.insert(address.0, value))?;
        }
        // sled leaves a full leaf to be split by the next look at it, which may be a reader's.
        addresses.iter().try_for_each(|address| self.run(|sled| sled.get(address.0).map(drop)))?;
        self.sync()
    }

    /// Whether the log goes as far as `end`.
    pub fn reaches(&self, end: Lsn) -> Result<bool> {
        self.run(|sled| Ok(end_of(sled) >= end))
    }

    /// Whether the file that is at its path by now has the log up to `end`.
    pub fn has_on_disk(&self, end: Lsn) -> Result<bool> {
        let last = Lsn(end.0.saturating_sub(1));
        let whole = |log: Option<Log>| log.map_or(Ok(false), |mut log| log.is_whole(last, end));
        Log::open(&self.path).and_then(whole).map_err(failed(&self.path))
    }

    fn sync(&self) -> Result<Lsn> {
        self.run(|sled| {
            sled.flush()?;
            let end = end_of(sled);
            // On Linux, `flush` stops short of the disk.
            sync_file(&self.path.join("db"))?;
            Ok(end)
        })
    }
}

impl Drop for Database {
    /// sled panics if its last sync fails. All that matters was synced before.
    fn drop(&mut self) {
        catch_unwind(AssertUnwindSafe(|| drop(self.sled.take()))).ok();
    }
}

fn end_of(sled: &sled::Db) -> Lsn {
    Lsn((sled.context.pagecache.log.stable_offset() + 1) as u64)
}

/// Turns what sled reports, and the panics with which it meets some damage, into our errors.
fn guard<T>(path: &Path, work: impl FnOnce() -> sled::Result<T>) -> Result<T> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(value)) => Ok(value),
        Ok(Err(sled::Error::Io(error))) if error.kind() == io::ErrorKind::UnexpectedEof => {
            Err(damaged(path, "its database is cut short"))
        }
        Ok(Err(sled::Error::Io(error))) => Err(failed(path)(error)),
        Ok(Err(_)) | Err(_) => Err(damaged(path, "its database is garbled")),
    }
}

/// For `map_err`. sled does not say which file it was denied, so this looks for it.
fn failed(database: &Path) -> impl Fn(io::Error) -> Error {
    let is_denied = |error: &io::Error| error.kind() == io::ErrorKind::PermissionDenied;
    move |error| {
        if !is_denied(&error) {
            return Error::io(store_of(database))(error);
        }
        let open =
            |name, write| fs::File::options().read(true).write(write).open(database.join(name));
        let needs = [("", false), ("db", true), ("conf", false), ("blobs", false)];
        let denied =
            needs.iter().find(|&&(name, write)| open(name, write).is_err_and(|e| is_denied(&e)));
        Error::io(&database.join(denied.map_or("", |need| need.0)))(error)
    }
}

/// The order in which sled keeps them.
fn sorted(addresses: &[Address]) -> Vec<Address> {
    let mut sorted = addresses.to_vec();
    sorted.sort_unstable();
    sorted
}

fn store_of(database: &Path) -> &Path {
    database.parent().unwrap_or(database)
}

fn damaged(database: &Path, cause: impl Into<String>) -> Error {
    Error::damaged(store_of(database), cause)
}
