//! Branches and tags. One object lists them all, and is the root of a store or a bundle.

use std::collections::BTreeMap;

use crate::error::{Error, Result};
use crate::list::{Item, List};
use crate::object::{Address, Batch, Decoder, Encoder, Kind, Record, Source};
use crate::snapshot::SnapshotId;

const FIRST_BRANCH: &str = "main";
const LONGEST: usize = 255;

/// A branch, which moves with each commit made on it, or a tag, which stays.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub(crate) text: Box<str>,
    pub(crate) is_tag: bool,
    pub(crate) target: Address,
}

impl Name {
    /// How it is spelt.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Whether it is a tag rather than a branch.
    pub fn is_tag(&self) -> bool {
        self.is_tag
    }

    /// The snapshot it names.
    pub fn snapshot(&self) -> SnapshotId {
        SnapshotId(self.target)
    }
}

/// The branches and tags at one moment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Names {
    /// How many changes led to these. Repair looks for the latest that survives.
    pub(crate) sequence: u64,
    /// Always a branch in `all`.
    current: Box<str>,
    all: BTreeMap<Box<str>, Name>,
}

impl Names {
    /// The branch that the next commit moves.
    pub fn current(&self) -> &Name {
        &self.all[&self.current]
    }

    /// The branch or tag that is spelt so.
    pub fn get(&self, name: &str) -> Option<&Name> {
        self.all.get(name)
    }

    /// All of them, by name.
    pub fn iter(&self) -> impl Iterator<Item = &Name> {
        self.all.values()
    }

    /// One branch alone.
    pub(crate) fn first(target: Address) -> Self {
        let name = Name { text: FIRST_BRANCH.into(), is_tag: false, target };
        Names { sequence: 0, current: name.text.clone(), all: [(name.text.clone(), name)].into() }
    }

    /// Adds or moves a name, unchecked.
    pub(crate) fn set(&mut self, name: Name) {
        self.all.insert(name.text.clone(), name);
    }

    pub(crate) fn move_current(&mut self, target: Address) {
        self.set(Name { target, ..self.current().clone() });
    }

    pub(crate) fn create(&mut self, text: &str, is_tag: bool, target: Address) -> Result<Name> {
        if !is_valid(text) {
            return Err(Error::Invalid(format!(
                "{text:?} cannot be a name: a name has 1 to {LONGEST} bytes, holds no space, `~` \
                 or `^`, does not start with `-`, and is not HEAD"
            )));
        }
        if let Some(taken) = self.get(text) {
            let kind = if taken.is_tag { "tag" } else { "branch" };
            return Err(Error::Invalid(format!("there is already a {kind} `{text}`")));
        }
        let name = Name { text: text.into(), is_tag, target };
        self.set(name.clone());
        Ok(name)
    }

    pub(crate) fn remove(&mut self, text: &str) -> Result<Name> {
        if text == &*self.current {
            let reason = format!("`{text}` is the current branch; switch to another first");
            return Err(Error::Invalid(reason));
        }
        self.all.remove(text).ok_or_else(|| unknown(text))
    }

    pub(crate) fn switch(&mut self, text: &str) -> Result<()> {
        if self.get(text).ok_or_else(|| unknown(text))?.is_tag {
            let reason = format!("`{text}` is a tag, which cannot move; start a branch from it");
            return Err(Error::Invalid(reason));
        }
        self.current = text.into();
        Ok(())
    }

    /// Valid names without end: `wanted`, mended where it must be, and then that with a number.
    pub(crate) fn spellings(wanted: &str) -> impl Iterator<Item = Box<str>> + use<> {
        let mut stem = wanted.replace(is_forbidden, "-").trim_start_matches('-').to_owned();
        stem.truncate(stem.floor_char_boundary(LONGEST - 32));
        let plain = std::iter::once(stem.clone());
        let numbered = (2u64..).map(move |number| format!("{stem}.{number}"));
        plain.chain(numbered).filter(|name| is_valid(name)).map(Into::into)
    }

    pub(crate) fn save(&self, batch: &mut Batch) -> Address {
        let all = List::save(&self.iter().cloned().collect::<Vec<_>>(), batch);
        batch.put(Kind::Names, |out| out.put(&((self.sequence, self.current.clone()), all)))
    }

    pub(crate) fn load(source: &dyn Source, root: Address) -> Result<Self> {
        type Stored = ((u64, Box<str>), List<Name>);
        let ((sequence, current), all) = source.load(root, Kind::Names, Stored::read)?;
        let all =
            all.load(source)?.items.into_iter().map(|name| (name.text.clone(), name)).collect();
        let names = Names { sequence, current, all };
        let sound = names.get(&names.current).is_some_and(|name| !name.is_tag);
        sound.then_some(names).ok_or_else(|| source.malformed(root))
    }
}

fn unknown(text: &str) -> Error {
    Error::Invalid(format!("there is no branch or tag `{text}`"))
}

fn is_forbidden(c: char) -> bool {
    c.is_whitespace() || c.is_control() || matches!(c, '~' | '^')
}

fn is_valid(text: &str) -> bool {
    (1..=LONGEST).contains(&text.len())
        && text != "HEAD"
        && !text.starts_with('-')
        && !text.contains(is_forbidden)
}

impl Record for Name {
    fn write(&self, out: &mut Encoder) {
        out.put(&self.text);
        out.put(&(self.is_tag, self.target));
    }

    fn read(input: &mut Decoder<'_>) -> Option<Self> {
        let name = Name { text: input.get()?, is_tag: input.get()?, target: input.get()? };
        is_valid(&name.text).then_some(name)
    }
}

impl Item for Name {
    const PER_PAGE: usize = 64;

    fn digest(&self) -> u64 {
        self.text.bytes().fold(0, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte.into()))
    }
}
