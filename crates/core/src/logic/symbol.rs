//! Predicates, functions and constants.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use xxhash_rust::xxh3::xxh3_64_with_seed;

/// What a symbol stands for. The numbers are part of the canonical form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Kind {
    Predicate = 0,
    /// A function, or with no arguments a constant.
    Function = 1,
    /// A constant that differs from every other distinct object and number: TPTP's `"a"`.
    DistinctObject = 2,
    /// A numeral, in one normal spelling. It differs from others as a distinct object does.
    Number = 3,
    /// The predicate `=`.
    Equality = 4,
    /// The predicate of a [test](super::Test).
    Test = 5,
}

/// A predicate, function or constant: its name, arity and kind.
#[derive(Clone)]
pub struct Symbol(Arc<Data>);

struct Data {
    name: Box<str>,
    arity: u32,
    kind: Kind,
    hash: u64,
    /// The first bytes of the name, which settle most comparisons without reading it.
    prefix: u64,
    dimacs_number: Option<u32>,
    label: Option<Box<str>>,
}

impl Symbol {
    pub(crate) fn new(name: &str, arity: usize, kind: Kind) -> Self {
        Self::numbered(name, arity, kind, None)
    }

    /// A symbol that remembers its number in a DIMACS file. The number is no part of its identity.
    pub(crate) fn numbered(name: &str, arity: usize, kind: Kind, number: Option<u32>) -> Self {
        Self::annotated(name, arity, kind, number, None)
    }

    /// A symbol with all that may be remembered of it. None of that is part of its identity.
    pub(crate) fn annotated(
        name: &str,
        arity: usize,
        kind: Kind,
        dimacs_number: Option<u32>,
        label: Option<&str>,
    ) -> Self {
        let arity = arity as u32;
        let hash = xxh3_64_with_seed(name.as_bytes(), u64::from(arity) << 8 | kind as u64);
        let prefix = u64::from_be_bytes(std::array::from_fn(|i| {
            name.as_bytes().get(i).copied().unwrap_or(0)
        }));
        let (name, label) = (name.into(), label.map(Box::from));
        Self(Arc::new(Data { name, arity, kind, hash, prefix, dimacs_number, label }))
    }

    pub(crate) fn equality() -> Self {
        Self::new("=", 2, Kind::Equality)
    }

    /// The name, without quotes or escapes.
    #[inline]
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// What its ontology calls it for people, such as `gene` for `SO:0000704`, or else its local name.
    pub(crate) fn label(&self) -> Option<&str> {
        self.0.label.as_deref()
    }

    /// If its name is an IRI, the end of that: `Pizza` for `http://example.org/food#Pizza`.
    pub(crate) fn local_name(&self) -> Option<&str> {
        let name = self.name();
        let is_iri = matches!(self.kind(), Kind::Predicate | Kind::Function)
            && (name.contains("://") || name.starts_with("urn:"));
        let (_, local) = name.rsplit_once(['#', '/']).or_else(|| name.rsplit_once(':'))?;
        (is_iri && !local.is_empty()).then_some(local)
    }

    /// How many arguments it takes.
    #[inline]
    pub fn arity(&self) -> usize {
        self.0.arity as usize
    }

    /// Whether it stands where an atom does, rather than among arguments.
    pub fn is_predicate(&self) -> bool {
        matches!(self.kind(), Kind::Predicate | Kind::Equality | Kind::Test)
    }

    /// Whether it is a number or a distinct object, which differs from all others of those kinds.
    pub(crate) fn is_value(&self) -> bool {
        matches!(self.kind(), Kind::Number | Kind::DistinctObject)
    }

    /// Whether it is a number. Its name is then an integer, else a decimal, else a fraction: `-1/3`.
    pub fn is_number(&self) -> bool {
        self.kind() == Kind::Number
    }

    /// Whether it is a constant in double quotes, which differs from every other such.
    pub fn is_distinct_object(&self) -> bool {
        self.kind() == Kind::DistinctObject
    }

    /// A hash that is the same on every machine and in every release.
    pub(crate) fn stable_hash(&self) -> u64 {
        self.0.hash
    }

    #[inline]
    pub(crate) fn kind(&self) -> Kind {
        self.0.kind
    }

    pub(crate) fn dimacs_number(&self) -> Option<u32> {
        self.0.dimacs_number
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || (self.0.hash == other.0.hash && self.cmp(other).is_eq())
    }
}

impl Eq for Symbol {}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

/// By the bytes of the name, then arity, then kind. The canonical form relies on this order.
impl Ord for Symbol {
    fn cmp(&self, other: &Self) -> Ordering {
        if Arc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        let by_name =
            self.0.prefix.cmp(&other.0.prefix).then_with(|| self.name().cmp(other.name()));
        by_name.then_with(|| (self.arity(), self.kind()).cmp(&(other.arity(), other.kind())))
    }
}

impl PartialOrd for Symbol {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.name(), self.arity())
    }
}
