//! The file `head`: the format, the database and the root object that make up the store now.
//!
//! Replacing it is the one step by which a commit, a collection or a migration takes effect.

use super::Lsn;
use crate::object::Address;

const FIRST_WORDS: &str = "kbctl store format ";

/// Counts the databases that a store has had. Each is a folder of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Generation(pub u32);

impl Generation {
    pub const FIRST: Self = Generation(1);

    pub fn next(self) -> Self {
        Generation(self.0.wrapping_add(1))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Head {
    pub format: u32,
    pub generation: Generation,
    /// How far the log of that database is known to be on the disk.
    pub synced: Lsn,
    /// The object that lists the branches and tags.
    pub root: Address,
}

impl Head {
    pub fn to_text(self) -> String {
        let Head { format, generation: Generation(generation), synced: Lsn(synced), root } = self;
        let text =
            format!("{FIRST_WORDS}{format}\ndatabase {generation}\nsynced {synced}\nroot {root}\n");
        format!("{text}check {}\n", Address::of(text.as_bytes()))
    }

    /// The number on the first line, which every format starts with.
    pub fn format_of(text: &str) -> Option<u32> {
        text.lines().next()?.strip_prefix(FIRST_WORDS)?.parse().ok()
    }

    /// `None` unless `text` is, but for its line ends, just as it was written.
    pub fn parse(text: &str) -> Option<Head> {
        let mut values = text.lines().skip(1).filter_map(|line| line.split(' ').nth(1));
        let head = Head {
            format: Head::format_of(text)?,
            generation: Generation(values.next()?.parse().ok()?),
            synced: Lsn(values.next()?.parse().ok()?),
            root: Address::from_hex(values.next()?)?,
        };
        head.to_text().lines().eq(text.lines()).then_some(head)
    }
}
