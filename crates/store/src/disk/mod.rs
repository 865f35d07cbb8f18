//! The folder of a store.
//!
//! sled holds the objects and nothing else. Which of them are current is said by the file `head`,
//! so that whatever sled loses shows as a missing object, never as an older version.

mod access;
mod checkpoint;
mod database;
mod draft;
mod file;
mod folder;
mod frame;
mod git;
mod head;
mod lease;
mod lock;
mod log;

pub(crate) use database::Database;
pub use draft::discard_drafts;
pub(crate) use file::{confirm, replace};
pub(crate) use folder::Folder;
pub(crate) use frame::salvage;
pub(crate) use head::{Generation, Head};
pub(crate) use lease::Lease;
pub(crate) use lock::Lock;
pub(crate) use log::Lsn;
