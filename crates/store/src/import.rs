//! Bringing a bundle into a store.

use crate::bundle::Bundle;
use crate::error::{Error, Result};
use crate::names::{Name, Names};
use crate::snapshot::Snapshot;
use crate::writer::Writer;

impl Writer {
    /// Copies the snapshots of `bundle`, and gives its branches and tags as they are named here.
    ///
    /// A store to which nothing was ever done becomes the bundle. In any other, the head and every
    /// name of the store's own stay: each of the bundle's comes in as `label/name`, unless the
    /// store has just that name for just that snapshot.
    pub fn import(&mut self, bundle: &Bundle, label: &str) -> Result<Vec<Name>, Error> {
        bundle.verify()?;
        let theirs = bundle.names();
        self.fetch(&*bundle.source, &theirs.iter().map(|name| name.target).collect::<Vec<_>>())?;
        let (untouched, source) = (self.is_untouched(), self.store.source());
        let continues = |new: &Name, old: &Name| {
            Snapshot::load(&source, new.target)?
                .descends_from(&Snapshot::load(&source, old.target)?)
        };
        self.rename(|names| {
            if untouched {
                *names = Names::clone(theirs);
            }
            theirs.iter().map(|name| admit(names, name, label, continues)).collect()
        })
    }

    fn is_untouched(&self) -> bool {
        let head = self.head();
        self.names().iter().count() == 1
            && head.parents().next().is_none()
            && head.summary().axioms() == 0
    }
}

/// Finds `name` a place among `names`. A branch that was imported before moves on with it.
fn admit(
    names: &mut Names,
    name: &Name,
    label: &str,
    continues: impl Fn(&Name, &Name) -> Result<bool>,
) -> Result<Name> {
    if names.get(&name.text) == Some(name) {
        return Ok(name.clone());
    }
    let mut aliases = Names::spellings(&format!("{label}/{}", name.text));
    let text = loop {
        let text = aliases.next().expect("there is no end to them");
        let Some(old) = names.get(&text) else { break text };
        let (same, movable) = (old.target == name.target, !old.is_tag && old != names.current());
        if old.is_tag == name.is_tag && (same || movable && continues(name, old)?) {
            break text;
        }
    };
    let name = Name { text, ..name.clone() };
    names.set(name.clone());
    Ok(name)
}
