//! What an ontology calls its symbols for people.
//!
//! A label is no part of a symbol's identity, so one that comes back from a store or a model has
//! none. Labels stand on the shelf instead, by name and by word, where a look-up reads one page.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::Facts;
use crate::error::Result;
use crate::kb::KnowledgeBase;
use crate::logic::{Axiom, Kind, Symbol};
use crate::shelf::{Section, malformed};

/// The second number of a row. Then come the bytes of a key, [`END`], and the bytes of a value.
#[derive(Clone, Copy)]
enum Index {
    /// From a name to its label.
    Labels = 0,
    /// From a label or local name to each name that has it.
    Names = 1,
}

/// No byte is this.
const END: u32 = 256;

/// Labels by name.
#[derive(Default)]
pub(super) struct Labels(BTreeMap<String, String>);

/// A name, with the label that it has and the one that it is to have.
type Relabelling<'a> = (&'a str, Option<String>, Option<&'a str>);

impl Labels {
    /// Those that a reader has put on the symbols of `axioms`.
    pub fn of(axioms: &[Axiom]) -> Self {
        let (mut labels, mut seen) = (Labels::default(), FxHashSet::default());
        for symbol in axioms.iter().flat_map(Axiom::symbols) {
            // Symbols from two files may be equal, and yet differ in their labels.
            let Some(label) = symbol.label().filter(|it| seen.insert(it.as_ptr())) else {
                continue;
            };
            if labels.0.get(symbol.name()).is_none_or(|old| is_makeshift(symbol.name(), old)) {
                labels.0.insert(symbol.name().into(), label.into());
            }
        }
        labels
    }
}

impl KnowledgeBase {
    /// Whether any of its symbols has a [label](Self::label).
    pub(crate) fn has_labels(&self) -> Result<bool> {
        Ok(self.shelf.first(&[Section::Labels as u32])?.is_some())
    }

    /// What an ontology calls the symbols of this name for people, or else their local name.
    ///
    /// ```
    /// use kbctl_core::{KnowledgeBase, Limits, Reader};
    ///
    /// let document = Reader::default().read_str("[Term]\nid: X:1\nname: hand\nis_a: X:2")?;
    /// let kb = KnowledgeBase::outlined(document.axioms(), &Limits::default())?;
    /// assert_eq!(kb.label("X:1")?.as_deref(), Some("hand"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn label(&self, name: &str) -> Result<Option<String>> {
        self.shelf.first(&key(Index::Labels, name))?.as_deref().map(text).transpose()
    }

    /// The symbols that have `word` as their name, their label, or the local name in an ontology.
    pub(crate) fn symbols_called(&self, word: &str) -> Result<Vec<Symbol>> {
        let facts = &mut self.facts();
        let mut symbols = self.symbols_named(word, facts)?;
        symbols.extend(self.symbols_labelled(word, facts)?);
        symbols.sort();
        symbols.dedup();
        Ok(symbols)
    }

    pub(super) fn symbols_labelled(&self, word: &str, facts: &mut Facts) -> Result<Vec<Symbol>> {
        let mut symbols = Vec::new();
        for name in self.shelf.all(&key(Index::Names, word))? {
            symbols.extend(self.symbols_named(&text(&name)?, facts)?);
        }
        Ok(symbols)
    }

    /// Gives its symbols that have no label those that they have in `other`, as after a merge.
    pub fn adopt_labels(&mut self, other: &KnowledgeBase) -> Result<()> {
        let (theirs, mut changes, mut facts) = (other.all_labels()?, Vec::new(), self.facts());
        for (name, label) in &theirs.0 {
            let old = self.label(name)?;
            if old.as_ref().is_none_or(|old| old != label && is_makeshift(name, old))
                && !self.symbols_named(name, &mut facts)?.is_empty()
            {
                changes.push((&**name, old, Some(&**label)));
            }
        }
        self.write_labels(&changes)
    }

    /// Makes the labels exactly these. Gives the number of names whose labels change.
    pub(super) fn replace_labels(&mut self, Labels(new): &Labels) -> Result<usize> {
        let (Labels(old), mut changes) = (self.all_labels()?, Vec::new());
        for name in old.keys().chain(new.keys().filter(|name| !old.contains_key(*name))) {
            let (old, new) = (old.get(name), new.get(name));
            changes.extend((old != new).then(|| (&**name, old.cloned(), new.map(String::as_str))));
        }
        self.write_labels(&changes).map(|()| changes.len())
    }

    /// Takes these labels, and drops those of the names that left with the axioms that are `gone`.
    pub(super) fn amend_labels(&mut self, labels: &Labels, gone: &[Axiom]) -> Result<usize> {
        if !self.has_labels()? {
            return self.replace_labels(labels);
        }
        let (mut changes, mut facts) = (Vec::new(), self.facts());
        for (name, new) in &labels.0 {
            let old = self.label(name)?;
            if old.as_ref().is_none_or(|old| old != new && !is_makeshift(name, new)) {
                changes.push((&**name, old, Some(&**new)));
            }
        }
        for name in FxHashSet::from_iter(gone.iter().flat_map(Axiom::symbols).map(Symbol::name)) {
            let old = self.label(name)?;
            if old.is_some() && self.symbols_named(name, &mut facts)?.is_empty() {
                changes.push((name, old, None));
            }
        }
        self.write_labels(&changes).map(|()| changes.len())
    }

    fn all_labels(&self) -> Result<Labels> {
        let entry = |row: Vec<u32>| {
            let end = row.iter().position(|&cell| cell == END).ok_or_else(malformed)?;
            Ok((text(&row[..end])?, text(&row[end + 1..])?))
        };
        let rows = self.shelf.all(&[Section::Labels as u32, Index::Labels as u32])?;
        rows.into_iter().map(entry).collect::<Result<_>>().map(Labels)
    }

    fn write_labels(&mut self, changes: &[Relabelling]) -> Result<()> {
        let mut edits = Vec::new();
        for (name, old, new) in changes {
            let [old, new] = [old.as_deref(), *new].map(|label| rows(name, label));
            edits.extend(old.iter().filter(|row| !new.contains(row)).map(|r| (r.clone(), false)));
            edits.extend(new.into_iter().filter(|row| !old.contains(row)).map(|row| (row, true)));
        }
        edits.sort_unstable();
        self.shelf.edit(|editor| {
            edits.iter().try_for_each(|(row, is_new)| match is_new {
                true => editor.insert(row),
                false => editor.remove(row),
            })
        })
    }
}

/// Whether `label` is only what a reader puts in place of one. It gives way to any other.
fn is_makeshift(name: &str, label: &str) -> bool {
    local_name(name).as_deref() == Some(label)
}

fn local_name(name: &str) -> Option<String> {
    Symbol::new(name, 0, Kind::Function).local_name().map(String::from)
}

/// The rows that give `name` this label. Each ends with [`END`], so that none starts with another.
fn rows(name: &str, label: Option<&str>) -> Vec<Vec<u32>> {
    let Some(label) = label else { return Vec::new() };
    let row = |index, from: &str, to: &str| {
        key(index, from).into_iter().chain(to.bytes().map(u32::from)).chain([END]).collect()
    };
    let mut rows = vec![row(Index::Labels, name, label), row(Index::Names, label, name)];
    rows.extend(local_name(name).filter(|it| it != label).map(|it| row(Index::Names, &it, name)));
    rows
}

fn key(index: Index, text: &str) -> Vec<u32> {
    let start = [Section::Labels as u32, index as u32];
    start.into_iter().chain(text.bytes().map(u32::from)).chain([END]).collect()
}

/// The text in `cells`, without the [`END`] that may close them.
fn text(cells: &[u32]) -> Result<String> {
    let bytes = cells.strip_suffix(&[END]).unwrap_or(cells).iter().map(|&it| it.try_into().ok());
    let bytes: Option<Vec<u8>> = bytes.collect();
    bytes.and_then(|bytes| String::from_utf8(bytes).ok()).ok_or_else(malformed)
}
