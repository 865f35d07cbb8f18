//! Sharing a database that admits one process at a time.
//!
//! Opening sled costs as much as a small command does, so it stays open between reads. A watching
//! thread closes it when another process asks for it or it has lain idle, whatever this process is
//! busy with. A process asks by holding the *queue* lock while it waits for the *database* lock;
//! one that has let go must queue again, so nobody starves.

use std::io::ErrorKind::{PermissionDenied, ReadOnlyFilesystem};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::lock::poll;
use super::log::SEGMENT;
use super::{Database, Folder, Head, Lock, Lsn, git, salvage};
use crate::error::{Error, Result};
use crate::object::{Address, Pool, Source};

/// How often the watcher looks, and how long a pause must be for a waiting process to get in.
const PAUSE: Duration = Duration::from_millis(5);
/// The longest that a busy holder makes another wait, and that an idle one keeps the database.
const TURN: Duration = Duration::from_millis(100);
/// Only a suspended holder makes another wait this long.
const PATIENCE: Duration = Duration::from_secs(30);

type Slot = Arc<Mutex<Option<Tenure>>>;

pub(crate) struct Lease {
    folder: Folder,
    /// The head when the database was first opened. Behind another, objects may have gone.
    first: OnceLock<Head>,
    slot: Slot,
    /// How far this process has written the log, for a head that is yet to be set.
    pending: Mutex<Option<Lsn>>,
    /// All the objects as of some head, if the store has turned out not to be writable.
    copy: Mutex<Option<(Head, Pool)>>,
}

/// The time for which this process has the database.
struct Tenure {
    /// Comes before the locks, so that it is closed before they are released.
    database: Database,
    turn: Turn,
    since: Instant,
    last_used: Instant,
}

struct Turn {
    _database: Lock,
    queue: Lock,
}

impl Turn {
    fn wait(folder: &Folder) -> Result<Self> {
        let deadline = Instant::now() + PATIENCE;
        let take = |name| {
            let lock = Lock::open(folder.path(), name)?;
            let taken = poll(deadline, || Ok(lock.try_take()?.then_some(())))?;
            taken.map(|()| lock).ok_or_else(|| Error::Busy(folder.path().into()))
        };
        let queue = take("queue.lock")?;
        let database = take("database.lock")?;
        queue.release();
        Ok(Turn { _database: database, queue })
    }

    fn is_wanted(&self) -> bool {
        let free = self.queue.try_take().unwrap_or(false);
        self.queue.release();
        !free
    }
}

impl Tenure {
    fn has_had_its_turn(&self) -> bool {
        self.since.elapsed() >= TURN && self.turn.is_wanted()
    }

    fn is_idle(&self) -> bool {
        let idle = self.last_used.elapsed();
        idle >= TURN || idle >= PAUSE && self.turn.is_wanted()
    }
}

impl Lease {
    pub fn new(folder: Folder) -> Self {
        let (first, slot, pending, copy) = Default::default();
        Lease { folder, first, slot, pending, copy }
    }

    pub fn folder(&self) -> &Folder {
        &self.folder
    }

    /// Writes these objects of `source`, durably and in order.
    pub fn write(&self, source: &dyn Source, order: &[Address]) -> Result<Lsn> {
        let noted = |&end: &Lsn| {
            let mut pending = lock(&self.pending);
            *pending = Some(end).max(*pending);
        };
        Database::copy(source, order, |work| self.with(work).inspect(noted))
    }

    /// Sets the head, if the files still hold what was written for it and `check` agrees.
    pub fn publish(&self, head: Head, check: impl FnOnce() -> Result<()>) -> Result<()> {
        self.with(|database| {
            *lock(&self.pending) = None;
            let is_there = database.has_on_disk(head.synced);
            check()?;
            if is_there? { self.folder.set_head(head) } else { Err(self.folder.replaced()) }
        })?;
        self.settle(head);
        Ok(())
    }

    /// The first open after a write blanks the segments that it freed, and fills up the last one.
    /// Where git would see a reader do that, the writer of `head` opens the database once more.
    fn settle(&self, head: Head) {
        if head.synced.0 >= SEGMENT && git::is_in_a_work_tree(self.folder.path()) {
            *lock(&self.slot) = None;
            self.with(|_| Ok(())).ok();
        }
    }

    /// Runs `work` while no process has a database open.
    pub fn exclusively<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let mut slot = lock(&self.slot);
        (*slot, *lock(&self.pending)) = (None, None);
        let _turn = Turn::wait(&self.folder)?;
        work()
    }

    fn with<T>(&self, work: impl FnOnce(&Database) -> Result<T>) -> Result<T> {
        let mut slot = lock(&self.slot);
        let mut tenure = match slot.take().filter(|tenure| !tenure.has_had_its_turn()) {
            Some(tenure) => tenure,
            None => self.begin()?,
        };
        // After an error sled is of no further use, so the tenure ends.
        let result = work(&tenure.database)?;
        tenure.last_used = Instant::now();
        *slot = Some(tenure);
        Ok(result)
    }

    /// Reads through sled, or where that may not write, from a copy of all that its file holds.
    /// What `is_final` is taken from an old copy; for anything else the copy must be up to date.
    fn read<T>(
        &self,
        live: impl FnOnce(&Database) -> Result<T>,
        copied: impl Fn(&Pool) -> Result<T>,
        is_final: impl Fn(&T) -> bool,
    ) -> Result<T> {
        let mut copy = lock(&self.copy);
        match &*copy {
            None => match self.with(live) {
                Err(Error::Io { cause, .. })
                    if matches!(cause.kind(), PermissionDenied | ReadOnlyFilesystem) => {}
                result => return result,
            },
            Some((head, pool)) => {
                let found = copied(pool)?;
                if is_final(&found) || *head == self.folder.head()? {
                    return Ok(found);
                }
            }
        }
        let head = self.folder.head()?;
        self.first.get_or_init(|| head);
        let pool = salvage(self.folder.path(), &[self.folder.database(head.generation)])?;
        copied(&copy.insert((head, pool)).1)
    }

    fn begin(&self) -> Result<Tenure> {
        let turn = Turn::wait(&self.folder)?;
        let head = self.folder.head()?;
        self.first.get_or_init(|| head);
        let database = Database::open(&self.folder.database(head.generation), head.synced)?;
        let pending = lock(&self.pending).take();
        if !database.reaches(pending.unwrap_or_default())? {
            return Err(self.folder.replaced());
        }
        *lock(&self.pending) = pending;
        let (slot, since) = (self.slot.clone(), Instant::now());
        let watcher = std::thread::Builder::new().name("kbctl-store".into());
        watcher.spawn(move || watch(&slot, since)).map_err(Error::io(self.folder.path()))?;
        Ok(Tenure { database, turn, since, last_used: since })
    }
}

/// Ends the tenure that began at `since` once it is idle, unless it ends otherwise.
fn watch(slot: &Slot, since: Instant) {
    loop {
        std::thread::sleep(PAUSE);
        let mut slot = lock(slot);
        match slot.as_ref().filter(|tenure| tenure.since == since) {
            Some(tenure) if tenure.is_idle() => *slot = None,
            Some(_) => {}
            None => return,
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Drop for Lease {
    fn drop(&mut self) {
        *lock(&self.slot) = None;
    }
}

impl Source for Lease {
    fn find(&self, address: Address) -> Result<Option<Vec<u8>>> {
        self.read(|database| database.find(address), |pool| pool.find(address), Option::is_some)
    }

    fn between(&self, first: Address, last: Address) -> Result<Vec<Address>> {
        self.read(
            |database| database.between(first, last),
            |pool| pool.between(first, last),
            |_| false,
        )
    }

    fn fault(&self, cause: String) -> Error {
        Error::damaged(self.folder.path(), cause)
    }

    fn lacks(&self, address: Address) -> Error {
        match self.folder.head().ok().zip(self.first.get()) {
            Some((now, first)) if now.generation > first.generation => Error::Collected,
            Some((now, first))
                if now.generation < first.generation || now.synced < first.synced =>
            {
                self.folder.replaced()
            }
            _ => self.fault(format!("object {address:?} is missing")),
        }
    }
}
