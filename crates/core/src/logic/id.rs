//! Content addresses.

use std::fmt;

/// The blake3 hash that names a clause or an axiom. It prints as 64 hexadecimal digits, or as
/// many as a precision asks for: `{:.12}`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub(crate) [u8; 32]);

impl Id {
    pub(crate) fn of(bytes: &[u8]) -> Self {
        Id(blake3::hash(bytes).into())
    }

    /// One id for a set of them; a set of one is its member.
    pub(crate) fn of_set(mut ids: Vec<Id>) -> Self {
        ids.sort_unstable();
        ids.dedup();
        if let [only] = ids[..] {
            return only;
        }
        let mut bytes = vec![b'S'];
        bytes.extend(ids.iter().flat_map(|id| id.0));
        Id::of(&bytes)
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&blake3::Hash::from(self.0).to_hex())
    }
}

impl fmt::Debug for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:.12}")
    }
}
