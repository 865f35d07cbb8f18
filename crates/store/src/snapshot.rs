//! One version, and its place in the history.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use kbctl_core::storage::id_from_bytes;
use kbctl_core::{Clause, KnowledgeBase, Summary};

use crate::error::{Error, Result};
use crate::names::Names;
use crate::object::{Address, Batch, Decoder, Encoder, Kind, Record, Shared};
use crate::version::{Contents, Version};

/// The end of the year 9999, in seconds. Every platform's clock and calendar reach that far.
const LATEST: u64 = 253_402_300_799;

/// The hash that names a snapshot. It prints in hexadecimal, to any precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SnapshotId(pub(crate) Address);

impl fmt::Display for SnapshotId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// All of a snapshot but its knowledge base.
#[derive(Clone)]
pub(crate) struct Header {
    pub parents: Vec<Address>,
    /// Greater than that of each parent.
    pub depth: u64,
    /// Since 1970.
    pub seconds: u64,
    pub message: Box<str>,
}

impl Header {
    /// For a snapshot made now.
    pub fn new(parents: &[&Snapshot], message: &str) -> Self {
        Header {
            parents: parents.iter().map(|parent| parent.address).collect(),
            depth: parents.iter().map(|p| p.header.depth.saturating_add(1)).max().unwrap_or(0),
            seconds: SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs().min(LATEST)),
            message: message.into(),
        }
    }

    pub fn save(&self, contents: &Contents, batch: &mut Batch) -> Address {
        batch.put(Kind::Snapshot, |out| {
            out.put(self);
            out.put(contents);
        })
    }
}

impl Record for Header {
    fn write(&self, out: &mut Encoder) {
        out.put(&self.parents);
        out.put(&(self.depth, self.seconds));
        out.put(&self.message);
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        let (parents, (depth, seconds), message) = (input.get()?, input.get()?, input.get()?);
        (seconds <= LATEST).then_some(Header { parents, depth, seconds, message })
    }
}

/// One version. Cheap to clone; its clones share what they have read.
#[derive(Clone)]
pub struct Snapshot {
    pub(crate) address: Address,
    pub(crate) header: Arc<Header>,
    pub(crate) version: Arc<Version>,
}

impl Snapshot {
    pub(crate) fn new(
        source: &Shared,
        address: Address,
        header: Header,
        contents: Contents,
    ) -> Self {
        let version = Version::open(source, Some(address), contents);
        Snapshot { address, header: header.into(), version }
    }

    pub(crate) fn load(source: &Shared, address: Address) -> Result<Self> {
        let (header, contents) = source.load(address, Kind::Snapshot, |input| input.get())?;
        Ok(Snapshot::new(source, address, header, contents))
    }

    /// Its name.
    pub fn id(&self) -> SnapshotId {
        SnapshotId(self.address)
    }

    /// What was said of it.
    pub fn message(&self) -> &str {
        &self.header.message
    }

    /// When it was made, to the second.
    pub fn time(&self) -> SystemTime {
        SystemTime::UNIX_EPOCH + Duration::from_secs(self.header.seconds)
    }

    /// Its status and size.
    pub fn summary(&self) -> Summary {
        self.version.contents.totals.summary()
    }

    /// Its knowledge base, which reads from the store on demand.
    pub fn knowledge_base(&self) -> KnowledgeBase {
        self.version.knowledge_base()
    }

    /// Whether its knowledge base is stored just as that of `other` is, as after restoring it.
    pub fn has_the_content_of(&self, other: &Snapshot) -> bool {
        self.version.contents == other.version.contents
    }

    /// The snapshot it was made from, then any that was merged into it.
    pub fn parents(&self) -> impl Iterator<Item = SnapshotId> {
        self.header.parents.iter().copied().map(SnapshotId)
    }

    pub(crate) fn parent(&self, index: usize) -> Option<Result<Snapshot>> {
        Some(Snapshot::load(&self.version.source, *self.header.parents.get(index)?))
    }

    /// Its first parent, that one's, and so on.
    pub fn ancestors(&self) -> impl Iterator<Item = Result<Snapshot, Error>> + use<> {
        let mut last = Some(self.clone());
        std::iter::from_fn(move || {
            let parent = last.take()?.parent(0)?;
            last = parent.as_ref().ok().cloned();
            Some(parent)
        })
    }

    /// This snapshot and all that it descends from, merged ones too, each before its parents.
    pub fn history(&self) -> impl Iterator<Item = Result<Snapshot, Error>> + use<> {
        History::of([self.clone()])
    }

    /// As [`Snapshot::history`], of all these snapshots together.
    pub fn history_of(tips: Vec<Snapshot>) -> impl Iterator<Item = Result<Snapshot, Error>> {
        History::of(tips)
    }

    /// The stored clauses whose ids start with these hexadecimal digits: those of its axioms, and
    /// of the axioms that were retracted on the way to it.
    pub fn clauses_with_id(&self, digits: &str) -> Result<Vec<Clause>, Error> {
        let Some((first, last)) = Address::range(digits) else { return Ok(Vec::new()) };
        self.version.clauses_between(id_from_bytes(first.0), id_from_bytes(last.0))
    }
}

impl fmt::Debug for Snapshot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Snapshot").field(&self.address).field(&self.message()).finish()
    }
}

/// Walks from some snapshots to all their ancestors, deepest first.
pub(crate) struct History {
    /// Ascending by depth and time.
    pending: Vec<Snapshot>,
    seen: BTreeSet<Address>,
    /// The snapshot last given. Its parents are read only if the walk goes on.
    last: Option<Snapshot>,
}

impl History {
    pub fn of(tips: impl IntoIterator<Item = Snapshot>) -> Self {
        let mut history = History { pending: Vec::new(), seen: BTreeSet::new(), last: None };
        tips.into_iter().for_each(|tip| history.push(tip));
        history
    }

    pub fn of_names(source: &Shared, names: &Names) -> Result<Self> {
        let tips = names.iter().map(|name| Snapshot::load(source, name.target));
        Ok(History::of(tips.collect::<Result<Vec<_>>>()?))
    }

    fn push(&mut self, snapshot: Snapshot) {
        let key = |snapshot: &Snapshot| (snapshot.header.depth, snapshot.header.seconds);
        if self.seen.insert(snapshot.address) {
            let place = self.pending.partition_point(|other| key(other) < key(&snapshot));
            self.pending.insert(place, snapshot);
        }
    }

    fn advance(&mut self) -> Result<Option<Snapshot>> {
        if let Some(child) = self.last.take() {
            for parent in (0..).map_while(|index| child.parent(index)) {
                self.push(parent?);
            }
        }
        self.last = self.pending.pop();
        Ok(self.last.clone())
    }
}

impl Iterator for History {
    type Item = Result<Snapshot>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}
