//! `imports`. A file is read where the tree names its root, and its features get the alias before
//! their names, so that one file can serve twice.

use super::cursor::Reference;
use super::{File, Model, Place};
use crate::logic::Atom;
use crate::syntax::diagnostic::clipped;
use crate::syntax::{Result, limits};

pub(super) struct Import<'a> {
    path: Reference<'a>,
    alias: String,
    is_used: bool,
}

impl File<'_, '_, '_> {
    pub(super) fn import(&mut self) -> Result<()> {
        let path = self.cursor.reference("a file to import")?;
        let alias = match self.cursor.eat("as") {
            true => self.cursor.reference("an alias")?.name(),
            false => path.name(),
        };
        let is_plain =
            |part: &str| !matches!(part, "" | "." | "..") && !part.contains(['/', '\\', ':']);
        if !path.parts.iter().all(|part| is_plain(part)) {
            let error = path.place.error("an import cannot leave the folder of the model");
            return Err(error.with_hint("`parts.Engine` is the file parts/Engine.uvl"));
        } else if self.imports.iter().any(|import| import.alias == alias) {
            return Err(path
                .place
                .error(format!("there is an import `{}` already", clipped(&alias))));
        } else if self.imports.len() == limits::INCLUDES {
            return Err(path
                .place
                .error(format!("this passes the limit of {} imports", limits::INCLUDES)));
        }
        self.imports.push(Import { path, alias, is_used: false });
        Ok(())
    }

    pub(super) fn is_imported(&self, reference: &Reference) -> bool {
        let name = reference.name();
        let leads =
            |alias: &str| name.strip_prefix(alias).is_some_and(|rest| rest.starts_with('.'));
        self.imports.iter().any(|import| leads(&import.alias))
    }

    /// If the entry `reference` has an alias, hangs that file's tree from its `feature`.
    pub(super) fn graft(&mut self, reference: &Reference, feature: &Atom) -> Result<()> {
        let Some((wanted, alias @ [_, ..])) = reference.parts.split_last() else { return Ok(()) };
        let alias = alias.join(".");
        let import =
            self.imports.iter_mut().find(|import| import.alias == alias).ok_or_else(|| {
                let error =
                    reference.place.error(format!("nothing is imported as `{}`", clipped(&alias)));
                error.with_hint("a name with a dot in it needs double quotes")
            })?;
        let Some(includes) = self.includes.as_deref_mut() else { return Ok(()) };
        import.is_used = true;
        let (name, place) = (import.path.parts.join("/") + ".uvl", &import.path.place);
        let path = includes.beside(&name).ok_or_else(|| {
            let error = place.error(format!("cannot find the import `{}`", clipped(&name)));
            error.with_hint("it is looked for beside this file, then beside those that import it")
        })?;
        let text = includes.enter(path, None, self.model.collector, |cause| place.error(cause))?;
        let mut root = |_: &mut Model, root: &str, _: &Place| match root == wanted {
            true => Ok(feature.clone()),
            false => {
                Err(reference.place.error(format!("the root of `{name}` is `{}`", clipped(root))))
            }
        };
        let prefix = format!("{}{alias}.", self.prefix);
        File::new(&text, prefix, Some(includes), self.model).read(&mut root)?;
        includes.leave();
        Ok(())
    }

    pub(super) fn note_unread_imports(&mut self) {
        let unread = self.imports.iter().filter(|import| !import.is_used);
        let aliases =
            Vec::from_iter(unread.map(|import| format!("{}{}", self.prefix, import.alias)));
        if !aliases.is_empty() {
            let why = if self.includes.is_some() { ", which the tree does not name" } else { "" };
            let plural = if aliases.len() > 1 { "s" } else { "" };
            let cause =
                format!("left out the import{plural} {}{why}", clipped(&aliases.join(", ")));
            self.model.note(self.text, &cause);
        }
    }
}
