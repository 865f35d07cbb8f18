//! What to say of files that were read well: a line for each thing, not for each file.

use std::path::Path;

use kbctl_core::Document;

use super::name;
use crate::show::count;

/// Tables that a line names.
const NAMED: usize = 3;

#[derive(Default)]
pub struct Notes {
    lines: Vec<String>,
    /// The tables whose first row was guessed to be a header, and a fact.
    headed: Vec<String>,
    bare: Vec<String>,
}

impl Notes {
    /// All about one file that is read for its axioms.
    pub fn of(path: &Path, document: &Document) -> impl Iterator<Item = String> {
        let mut notes = Notes::default();
        notes.add(path, document);
        notes.add_conjectures(path, document);
        notes.lines()
    }

    pub(super) fn add(&mut self, path: &Path, document: &Document) {
        let file = name(path).display();
        self.lines.extend(document.notes().iter().map(|note| format!("{file}: {}", note.cause())));
        match document.guessed_header() {
            Some(true) => self.headed.push(file.to_string()),
            Some(false) => self.bare.push(file.to_string()),
            None => {}
        }
    }

    pub(super) fn add_conjectures(&mut self, path: &Path, document: &Document) {
        if let conjectures @ 1.. = document.conjectures().len() {
            let (file, skipped) = (name(path).display(), count(conjectures, "conjecture"));
            self.lines.push(format!("{file}: skipped {skipped}, which only `kbctl prove` uses"));
        }
    }

    pub(super) fn lines(self) -> impl Iterator<Item = String> {
        let choice = match (&self.headed[..], &self.bare[..]) {
            ([], []) => None,
            (headed, []) => Some(format!("a header in {} (--no-header keeps it)", some(headed))),
            ([], bare) => Some(format!("a fact in {} (--header skips it)", some(bare))),
            (headed, bare) => Some(format!(
                "a header in {}, and for a fact in {} (--header or --no-header decides)",
                some(headed),
                some(bare)
            )),
        };
        self.lines
            .into_iter()
            .chain(choice.map(|choice| format!("took the first row for {choice}")))
    }
}

fn some(tables: &[String]) -> String {
    if tables.len() <= NAMED { tables.join(", ") } else { count(tables.len(), "table") }
}
