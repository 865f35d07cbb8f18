//! The section `features`: features and groups in turn, nested by indentation.
//!
//! What is open is kept on a stack, so that no depth makes the reader recurse.

use super::cursor::{Cursor, beyond_logic};
use super::lexer::Kind;
use super::{File, Rooting, attributes};
use crate::logic::Atom;
use crate::syntax::Result;
use crate::syntax::features::cardinality::Cardinality;
use crate::syntax::features::model::Group;
use crate::syntax::features::wording::Edge;

const GROUPS: [(&str, Edge, Option<Cardinality>); 4] = [
    ("mandatory", Edge::Mandatory, None),
    ("optional", Edge::Optional, None),
    ("or", Edge::Choice, Some(Cardinality::OR)),
    ("alternative", Edge::Choice, Some(Cardinality::ALTERNATIVE)),
];

enum Entry<'a> {
    Feature(Atom),
    Group(Edge, Group<'a>),
}

impl<'a> File<'a, '_, '_> {
    pub(super) fn tree(&mut self, margin: usize, root: &mut Rooting) -> Result<()> {
        let Some(indent) = self.cursor.indent.filter(|&indent| indent > margin) else {
            return Err(self.cursor.expected("the root feature, indented under `features`"));
        };
        let mut open = vec![(indent, Entry::Feature(self.feature_line(None, root)?))];
        loop {
            self.close(&mut open, margin)?;
            let Some((_, outer)) = open.last_mut() else { return Ok(()) };
            let indent = self.cursor.indent.unwrap_or(0);
            let entry = match outer {
                Entry::Feature(parent) => self.group_line(parent)?,
                Entry::Group(edge, group) => {
                    Entry::Feature(self.feature_line(Some((*edge, group)), root)?)
                }
            };
            open.push((indent, entry));
        }
    }

    /// Closes the entries that the next line is not under.
    fn close(&mut self, open: &mut Vec<(usize, Entry)>, margin: usize) -> Result<()> {
        let mut sibling = self.cursor.indent;
        while let Some((indent, entry)) = open.pop_if(|(it, _)| !self.cursor.is_within(*it)) {
            sibling = Some(indent);
            match entry {
                Entry::Group(_, group) if group.members.is_empty() => {
                    return Err(group.place.error("no feature is indented under this group"));
                }
                Entry::Group(_, group) => self.model.close(group)?,
                Entry::Feature(_) => {}
            }
        }
        let place = self.cursor.place();
        match self.cursor.is_within(margin) {
            true if sibling != self.cursor.indent => {
                let error =
                    place.error("this is indented like none of the lines that it could follow");
                Err(error.with_hint("a tab goes to the next multiple of 8"))
            }
            true if open.is_empty() => {
                Err(place.error("a model has one root, and this is a second"))
            }
            _ => Ok(()),
        }
    }

    fn group_line(&mut self, parent: &Atom) -> Result<Entry<'a>> {
        let place = self.cursor.place();
        let (edge, cardinality) = match GROUPS.iter().find(|(word, ..)| self.cursor.eat(word)) {
            Some(&(_, edge, cardinality)) => (edge, cardinality),
            None if self.cursor.eat("[") => (Edge::Choice, Some(cardinality(&mut self.cursor)?)),
            None => {
                let hint =
                    "children stand under `mandatory`, `optional`, `or`, `alternative` or `[n..m]`";
                return Err(self.cursor.expected("a group").with_hint(hint));
            }
        };
        self.cursor.end_line("the end of the line")?;
        Ok(Entry::Group(
            edge,
            Group { place, parent: parent.clone(), cardinality, members: Vec::new() },
        ))
    }

    fn feature_line(
        &mut self,
        under: Option<(Edge, &mut Group)>,
        root: &mut Rooting,
    ) -> Result<Atom> {
        self.feature_type()?;
        let reference = self.cursor.reference("a feature")?;
        if self.cursor.is("cardinality") {
            return Err(beyond_logic("feature cardinalities are", &self.cursor.place()));
        } else if self.cursor.is("{") {
            attributes::read(&mut self.cursor, &mut self.attributed)?;
        } else if !self.cursor.is_at_line_end() {
            let hint = "a name with spaces or signs in it needs double quotes";
            return Err(self.cursor.expected("`{` or the end of the line").with_hint(hint));
        }
        self.cursor.end_line("the end of the line")?;
        let (name, place) = (reference.name(), &reference.place);
        let feature = match under {
            Some((edge, group)) => {
                let feature = self.model.declare(&(self.prefix.clone() + &name), place)?;
                self.model.edge(edge, &feature, group, place).map(|()| feature)?
            }
            None => root(self.model, &name, place)?,
        };
        self.graft(&reference, &feature).map(|()| feature)
    }

    /// Passes `Boolean`. Keywords other than those of groups may be the names of features.
    fn feature_type(&mut self) -> Result<()> {
        let cursor = &mut self.cursor;
        let is_type = |cursor: &Cursor| matches!(cursor.peek().kind, Kind::Word | Kind::Name);
        match cursor.token.text {
            "Boolean" if is_type(cursor) => cursor.advance(),
            "Integer" | "Real" | "String" if is_type(cursor) => {
                return Err(beyond_logic("typed features are", &cursor.place()));
            }
            word if word == "[" || GROUPS.iter().any(|(group, ..)| word == *group) => {
                let hint = "a group is indented under its parent, and its features under it";
                return Err(cursor.expected("a feature").with_hint(hint));
            }
            _ => {}
        }
        Ok(())
    }
}

/// What follows `[`.
fn cardinality(cursor: &mut Cursor) -> Result<Cardinality> {
    let number = |cursor: &mut Cursor| match cursor.token.text.parse::<u32>() {
        Ok(number) => {
            cursor.advance();
            Ok(number as usize)
        }
        Err(_) => Err(cursor.expected("a number of features")),
    };
    let (place, least) = (cursor.place(), number(cursor)?);
    let most = match cursor.eat("..") {
        true if cursor.eat("*") => usize::MAX,
        true => number(cursor)?,
        false => least,
    };
    cursor.expect("]", "`]`")?;
    match least <= most {
        true => Ok(Cardinality { least, most }),
        false => Err(place.error("the lower bound is above the upper one")),
    }
}
