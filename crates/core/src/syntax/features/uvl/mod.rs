//! UVL, the Universal Variability Language, at its Boolean level.
//!
//! A file is a few sections. Its [`tree`] is read first, with the files that it grafts, and then
//! each [`constraint`], so that those can be checked against the features.

mod attributes;
mod constraint;
mod cursor;
mod imports;
mod lexer;
mod tree;

use super::model::{Model, Place};
use crate::logic::Atom;
use crate::syntax::Result;
use crate::syntax::include::Includes;
use crate::syntax::text::Text;
use cursor::{Cursor, Reference};
use imports::Import;
use lexer::{Kind, Lexer};

/// Whether the text opens with a section. A few bare words would be kb too, but not so indented.
pub(super) fn starts(content: &str) -> bool {
    let (mut lexer, indent) = Lexer::new(content);
    let first = lexer.next().text;
    if !matches!(first, "namespace" | "features" | "imports" | "include") {
        return false;
    }
    let is_name = |kind| matches!(kind, Kind::Word | Kind::Name);
    let [second, third] = [lexer.next(), lexer.next()];
    match (first, second.kind) {
        ("namespace", kind) => {
            is_name(kind) && (matches!(third.kind, Kind::Line(_)) || third.text == ".")
        }
        (_, Kind::Line(next)) => next > indent && is_name(third.kind),
        _ => false,
    }
}

/// Without `includes`, imports are left out.
pub(super) fn read(text: &Text, includes: Option<&mut Includes>, model: &mut Model) -> Result<()> {
    File::new(text, String::new(), includes, model).read(&mut |model, root, place| {
        let root = model.declare(root, place)?;
        model.root(&root, place).map(|()| root)
    })
}

/// Gives the feature that the root of a file stands for, from its name.
type Rooting<'a> = dyn FnMut(&mut Model, &str, &Place) -> Result<Atom> + 'a;

struct File<'a, 'b, 'c> {
    text: &'a Text<'a>,
    cursor: Cursor<'a>,
    /// The aliases that lead here, each with a dot after it.
    prefix: String,
    imports: Vec<Import<'a>>,
    /// Where the constraints among attributes start.
    attributed: Vec<Cursor<'a>>,
    includes: Option<&'b mut Includes>,
    model: &'b mut Model<'c>,
}

impl<'a, 'b, 'c> File<'a, 'b, 'c> {
    fn new(
        text: &'a Text<'a>,
        prefix: String,
        includes: Option<&'b mut Includes>,
        model: &'b mut Model<'c>,
    ) -> Self {
        let (cursor, imports, attributed) = (Cursor::new(text), Vec::new(), Vec::new());
        File { text, cursor, prefix, imports, attributed, includes, model }
    }

    fn read(mut self, root: &mut Rooting) -> Result<()> {
        let margin = self.cursor.indent.unwrap_or(0);
        self.preamble(margin)?;
        self.cursor.expect("features", "`namespace`, `include`, `imports` or `features`")?;
        self.cursor.end_line("the end of the line")?;
        self.tree(margin, root)?;
        self.note_unread_imports();
        for mut cursor in std::mem::take(&mut self.attributed) {
            self.constraint(&mut cursor, |it| [",", "]", "}"].contains(&it.token.text))?;
        }
        while self.cursor.indent.is_some() {
            self.constraints(margin)?;
        }
        Ok(())
    }

    /// The language levels under `include` only announce what the file may use.
    fn preamble(&mut self, margin: usize) -> Result<()> {
        loop {
            if self.cursor.eat("namespace") {
                self.cursor.reference("a name")?;
                self.cursor.end_line("the end of the line")?;
            } else if self.cursor.eat("include") {
                self.each_line(margin, |file| {
                    file.cursor.name("a language level")?;
                    while [".", "-"].iter().any(|sign| file.cursor.eat(sign)) {
                        if !file.cursor.eat("*") {
                            file.cursor.name("a language level")?;
                        }
                    }
                    Ok(())
                })?;
            } else if self.cursor.eat("imports") {
                self.each_line(margin, Self::import)?;
            } else {
                return Ok(());
            }
        }
    }

    fn constraints(&mut self, margin: usize) -> Result<()> {
        if !self.cursor.eat("constraints") {
            let error = self.cursor.expected("`constraints` or the end of the file");
            return Err(error.with_hint("what belongs to a section is indented under it"));
        }
        self.each_line(margin, |file| {
            let mut cursor = file.cursor.clone();
            file.constraint(&mut cursor, Cursor::is_at_line_end)?;
            file.cursor = cursor;
            Ok(())
        })
    }

    /// Reads the lines under the keyword that has just been passed.
    fn each_line(&mut self, margin: usize, read: impl Fn(&mut Self) -> Result<()>) -> Result<()> {
        self.cursor.end_line("the end of the line")?;
        while self.cursor.is_within(margin) {
            read(self)?;
            self.cursor.end_line("the end of the line")?;
        }
        Ok(())
    }

    fn constraint(&mut self, cursor: &mut Cursor<'a>, ends: fn(&Cursor<'a>) -> bool) -> Result<()> {
        let place = cursor.place();
        let tree = constraint::read(cursor, &mut |reference| self.feature(reference))?;
        if !ends(cursor) {
            return Err(constraint::unfinished(
                cursor,
                "a connective or the end of the constraint",
            ));
        }
        self.model.constraint(tree, &place)
    }

    fn feature(&mut self, reference: &Reference) -> Result<Atom> {
        let name = self.prefix.clone() + &reference.name();
        let is_left_out = self.includes.is_none() && self.is_imported(reference);
        match is_left_out && !self.model.has(&name) {
            true => self.model.declare(&name, &reference.place),
            false => self.model.feature(&name, &reference.place),
        }
    }
}
