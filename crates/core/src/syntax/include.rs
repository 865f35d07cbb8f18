//! Following TPTP's `include` and UVL's `imports`.

use std::collections::BTreeMap;
use std::env;
use std::path::{Path, PathBuf};

use super::collector::Collector;
use super::diagnostic::clipped;
use super::text::Text;
use super::{Diagnostic, Result, decode, limits, tptp};

/// The statements that an `include` asks for, and whether each has been met.
pub(super) struct Selection(BTreeMap<Box<str>, bool>);

impl Selection {
    pub fn of(names: Vec<Box<str>>) -> Self {
        Selection(names.into_iter().map(|name| (name, false)).collect())
    }

    fn take(&mut self, name: &str) -> bool {
        self.0.get_mut(name).map(|met| *met = true).is_some()
    }

    fn missing(&self) -> Option<&str> {
        self.0.iter().find(|(_, met)| !**met).map(|(name, _)| &**name)
    }
}

struct OpenFile {
    path: PathBuf,
    selection: Option<Selection>,
}

/// The files that are being read, outermost first.
pub(super) struct Includes {
    open: Vec<OpenFile>,
    followed: usize,
    bytes: usize,
}

impl Includes {
    /// Starts in a text of `bytes` bytes. Without a path, it stands in the current folder.
    pub fn new(path: Option<&Path>, bytes: usize) -> Self {
        let path = path.map(Path::to_owned).unwrap_or_default();
        Includes { open: vec![OpenFile { path, selection: None }], followed: 0, bytes }
    }

    /// Whether a statement of the innermost file is wanted by every `include` that led there.
    pub fn selects(&mut self, name: &str) -> bool {
        let mut selections = self.open.iter_mut().rev().filter_map(|file| file.selection.as_mut());
        selections.all(|selection| selection.take(name))
    }

    /// Reads the file `name`. `error` makes a diagnostic that points at the `include`.
    pub fn follow(
        &mut self,
        name: &str,
        selection: Option<Selection>,
        collector: &mut Collector,
        error: impl Fn(String) -> Diagnostic,
    ) -> Result<()> {
        let hint = "it is looked for beside this file, then under the folder that $TPTP names";
        let missing = || error(format!("cannot find the included file `{name}`")).with_hint(hint);
        let in_library = || Some(Path::new(&env::var_os("TPTP")?).join(name));
        let path = self.beside(name).or_else(|| in_library().filter(|path| path.is_file()));
        let text = self.enter(path.ok_or_else(missing)?, selection, collector, &error)?;
        tptp::read(&text, self, collector)?;
        match self.leave().as_ref().and_then(Selection::missing) {
            Some(wanted) => Err(error(format!("`{name}` has no statement `{}`", clipped(wanted)))),
            None => Ok(()),
        }
    }

    /// The text of `path`, which is the innermost file until [`Includes::leave`].
    pub fn enter(
        &mut self,
        path: PathBuf,
        selection: Option<Selection>,
        collector: &mut Collector,
        error: impl Fn(String) -> Diagnostic,
    ) -> Result<Text<'static>> {
        self.admit(&path).map_err(&error)?;
        let unreadable = |cause| error(format!("cannot include `{}`: {cause}", path.display()));
        let text = decode::file(&path, &mut collector.warnings, unreadable)?;
        self.bytes += text.content.len();
        decode::check_size(self.bytes).map_err(unreadable)?;

        collector.add_include(&path);
        self.open.push(OpenFile { path, selection });
        Ok(text)
    }

    pub fn leave(&mut self) -> Option<Selection> {
        self.open.pop()?.selection
    }

    /// The file `name` beside the innermost file that has one. Only a regular file will do:
    /// reading a pipe or a device might never end.
    pub fn beside(&self, name: &str) -> Option<PathBuf> {
        let mut paths = self.open.iter().rev().map(|file| file.path.with_file_name("").join(name));
        paths.find(|path| path.is_file())
    }

    fn admit(&mut self, path: &Path) -> Result<(), String> {
        self.followed += 1;
        let real = path.canonicalize().ok();
        if real.is_some() && self.open.iter().any(|file| file.path.canonicalize().ok() == real) {
            Err(format!("the includes form a cycle: `{}` includes itself", path.display()))
        } else if self.open.len() > limits::INCLUDE_DEPTH {
            Err(format!("this passes the limit of {} levels of includes", limits::INCLUDE_DEPTH))
        } else if self.followed > limits::INCLUDES {
            Err(format!("this passes the limit of {} includes", limits::INCLUDES))
        } else {
            Ok(())
        }
    }
}
