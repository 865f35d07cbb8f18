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
    /// name of the store's own stay: a name that is taken comes in as `label/name`.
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
    let mut text = name.text.clone();
    let mut aliases = Names::spellings(&format!("{label}/{text}"));
    while let Some(old) = names.get(&text) {
        let movable = text != name.text && !old.is_tag && old != names.current();
        let same = old.target == name.target;
        if old.is_tag == name.is_tag && (same || movable && continues(name, old)?) {
            break;
        }
        text = aliases.next().expect("there is no end to them");
    }
    let name = Name { text, ..name.clone() };
    names.set(name.clone());
    Ok(name)
}
