//! A versioned, content-addressed store for compiled knowledge bases.
//!
//! ```
//! use kbctl_core::{Limits, Reader, Verdict};
//! use kbctl_store::Store;
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("kb");
//! let (reader, limits) = (Reader::default(), Limits::default());
//! let mut writer = Store::init(&path)?.writer()?;
//! for text in ["man(X) => mortal(X)", "man(socrates)"] {
//!     let mut kb = writer.head().knowledge_base();
//!     kb.add(reader.read_str(text)?.axioms(), &limits)?;
//!     writer.commit(&kb, text)?;
//! }
//!
//! let (store, goal) = (Store::open(&path)?, "mortal(socrates)".parse()?);
//! let verdict = |revision| Ok::<_, Box<dyn std::error::Error>>(
//!     store.resolve(revision)?.knowledge_base().query(&goal, &limits)?.verdict());
//! assert_eq!((verdict("HEAD")?, verdict("HEAD~1")?), (Verdict::Yes, Verdict::No));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! On Unix, a process that may run under a file size limit should ignore or handle `SIGXFSZ`.
//! The store survives that signal, but only then can it report the limit as an error.

mod buffered;
mod bundle;
mod disk;
mod error;
mod import;
mod list;
mod merge;
mod names;
mod object;
mod revision;
mod snapshot;
mod store;
#[cfg(test)]
mod tests;
mod tree;
mod upkeep;
mod version;
mod writer;

pub use bundle::Bundle;
#[doc(hidden)]
pub use disk::discard_drafts;
pub use error::Error;
pub use names::{Name, Names};
pub use snapshot::{Snapshot, SnapshotId};
pub use store::Store;
pub use upkeep::{Audit, Collection, Inventory, Recovery, Repair};
pub use writer::Writer;

/// The version of the format that this release writes. It reads the earlier ones too.
pub const FORMAT: u32 = 2;
