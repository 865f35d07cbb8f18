//! sled's checkpoints, treated as a cache.
//!
//! A file `snap.N` says where each page was when the log was N bytes long. sled trusts the one with
//! the highest number, and erases whatever that does not mention. But git and restored backups put
//! one log beside the checkpoint of another. So the file `seal` ties a checkpoint to the end of the
//! log that it was made from, and any other is deleted. Without one, sled reads its whole log.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::access::Access;
use super::log::{Log, Lsn};

const PREFIX: &str = "snap.";
const SEAL: &str = "seal";

/// How far the sealed checkpoint covers `log`, if there is one and it is of this log.
pub(super) fn trusted(database: &Path, log: &mut Log) -> Option<Lsn> {
    let seal = fs::read_to_string(database.join(SEAL)).ok()?;
    let lsn = Lsn(u64::from_str_radix(seal.split(' ').next()?, 16).ok()?);
    (seal_of(database, lsn, log).ok()? == seal).then_some(lsn)
}

/// Deletes the others, and the half of one that a kill or a full disk leaves.
pub(super) fn discard_all_but(database: &Path, kept: Option<Lsn>) -> io::Result<()> {
    let kept = kept.map(|lsn| path_of(database, lsn));
    all(database)?.iter().filter(|path| Some(*path) != kept.as_ref()).try_for_each(fs::remove_file)
}

/// Seals the checkpoint that sled has made in starting from `old`, if it has made one.
pub(super) fn seal(database: &Path, old: Option<Lsn>, access: &Access) -> io::Result<()> {
    let newest = all(database)?.iter().filter_map(|path| lsn_of(path)).max();
    let Some(lsn) = newest.filter(|_| newest != old) else { return Ok(()) };
    access.grant_at(&path_of(database, lsn));
    let (Some(mut log), path) = (Log::open(database)?, database.join(SEAL)) else { return Ok(()) };
    // The old one may be another user's.
    fs::remove_file(&path).ok();
    fs::write(&path, seal_of(database, lsn, &mut log)?).map(|()| access.grant_at(&path))
}

/// The end of the log holds the hash of all the history, so no other log ends as it does.
fn seal_of(database: &Path, lsn: Lsn, log: &mut Log) -> io::Result<String> {
    let mut hasher = blake3::Hasher::new();
    hasher.update_reader(fs::File::open(path_of(database, lsn))?)?.update(log.end_before(lsn)?);
    Ok(format!("{:016X} {}\n", lsn.0, hasher.finalize()))
}

fn all(database: &Path) -> io::Result<Vec<PathBuf>> {
    let entries = fs::read_dir(database)?.flatten();
    let found = entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(PREFIX));
    Ok(found.map(|entry| entry.path()).collect())
}

fn path_of(database: &Path, lsn: Lsn) -> PathBuf {
    database.join(format!("{PREFIX}{:016X}", lsn.0))
}

fn lsn_of(path: &Path) -> Option<Lsn> {
    u64::from_str_radix(path.file_name()?.to_str()?.strip_prefix(PREFIX)?, 16).ok().map(Lsn)
}
