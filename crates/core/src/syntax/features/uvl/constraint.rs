//! A constraint of UVL, by precedence climbing. Every connective groups to the left.

use super::cursor::{Cursor, Reference, beyond_logic};
use super::lexer::Kind;
use crate::logic::{Atom, Node};
use crate::syntax::features::model::bounded;
use crate::syntax::token::Tag;
use crate::syntax::tree::Tree;
use crate::syntax::{Diagnostic, Result, deeper, limits};

/// Loosest first.
const CONNECTIVES: [(&str, Tag); 4] =
    [("<=>", Tag::Iff), ("=>", Tag::Implies), ("|", Tag::Or), ("&", Tag::And)];

const ARITHMETIC: [&str; 10] = ["==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/"];
const FUNCTIONS: [&str; 5] = ["sum", "avg", "len", "floor", "ceil"];

/// Reads up to the first token that cannot continue it. `feature` looks a name up.
pub(super) fn read<'a>(
    cursor: &mut Cursor<'a>,
    feature: &mut dyn FnMut(&Reference) -> Result<Atom>,
) -> Result<Tree> {
    Parser { cursor, feature, open: 0 }.binary(0)
}

struct Parser<'a, 'b> {
    cursor: &'b mut Cursor<'a>,
    feature: &'b mut dyn FnMut(&Reference) -> Result<Atom>,
    /// Brackets and negations.
    open: usize,
}

impl Parser<'_, '_> {
    fn binary(&mut self, loosest: usize) -> Result<Tree> {
        let mut left = self.unary()?;
        loop {
            let level = CONNECTIVES.iter().position(|(sign, _)| self.cursor.is(sign));
            let Some(level) = level.filter(|&level| level >= loosest) else { return Ok(left) };
            let place = self.cursor.place();
            self.cursor.advance();
            left = bounded(left.joined(CONNECTIVES[level].1, self.binary(level + 1)?), &place)?;
        }
    }

    fn unary(&mut self) -> Result<Tree> {
        let place = self.cursor.place();
        self.open += 1;
        if self.open > limits::NESTING {
            let most = limits::NESTING;
            return Err(place.error(format!("this passes the limit of {most} open brackets")));
        }
        let tree = deeper(|| match () {
            _ if self.cursor.eat("!") => bounded(self.unary()?.negated(), &place),
            _ if self.cursor.eat("(") => {
                let inner = self.binary(0)?;
                match self.cursor.eat(")") {
                    true => Ok(inner),
                    false
                        if self.cursor.token.line > place.line || self.cursor.is_at_line_end() =>
                    {
                        Err(place.error("this bracket is never closed"))
                    }
                    false => Err(unfinished(self.cursor, "a connective or `)`")),
                }
            }
            _ => self.feature(),
        });
        self.open -= 1;
        tree
    }

    fn feature(&mut self) -> Result<Tree> {
        let first = self.cursor.token;
        if first.kind == Kind::String || self.cursor.is("-") {
            return Err(beyond_logic("strings and arithmetic are", &self.cursor.place()));
        }
        let reference = self.cursor.reference("a feature")?;
        let is_call = FUNCTIONS.contains(&first.text) && self.cursor.is("(");
        if is_call || ARITHMETIC.contains(&self.cursor.token.text) {
            return Err(beyond_logic("comparisons and arithmetic are", &reference.place));
        }
        (self.feature)(&reference).map(|atom| Tree::leaf(Node::Atom(atom)))
    }
}

/// For a token that neither continues a constraint nor ends it.
pub(super) fn unfinished(cursor: &Cursor, wanted: &str) -> Diagnostic {
    cursor.expected(wanted).with_hint("the connectives are `!`, `&`, `|`, `=>` and `<=>`")
}
