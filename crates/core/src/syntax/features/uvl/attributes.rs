//! The attributes of a feature. Only `constraint` and `constraints` state anything.
//!
//! The rest are parsed too, so that a missing comma cannot hide a constraint.

use super::cursor::Cursor;
use super::lexer::Kind;
use crate::syntax::{Result, limits};

/// Reads from `{` to `}`. A constraint may name features further down, so `constraints` is only
/// given the place of each.
pub(super) fn read<'a>(cursor: &mut Cursor<'a>, constraints: &mut Vec<Cursor<'a>>) -> Result<()> {
    Parser { cursor, constraints, depth: 0 }.list("}", Parser::attribute)
}

struct Parser<'a, 'b> {
    cursor: &'b mut Cursor<'a>,
    constraints: &'b mut Vec<Cursor<'a>>,
    depth: usize,
}

impl Parser<'_, '_> {
    /// From an opening bracket to `close`.
    fn list(&mut self, close: &str, item: fn(&mut Self) -> Result<()>) -> Result<()> {
        let open = self.cursor.place();
        self.depth += 1;
        limits::check_expression_depth(self.depth).map_err(|cause| open.error(cause))?;
        self.cursor.advance();
        while !self.cursor.eat(close) {
            if self.cursor.token.kind == Kind::End {
                return Err(open.error("this bracket is never closed"));
            }
            item(self)?;
            if !self.cursor.eat(",") && !self.cursor.is(close) {
                let error = self.cursor.expected(&format!("`,` or `{close}`"));
                return Err(error.with_hint(format!("the bracket opens on line {}", open.line)));
            }
        }
        self.depth -= 1;
        Ok(())
    }

    fn attribute(&mut self) -> Result<()> {
        if self.cursor.eat("constraint") {
            return self.constraint();
        } else if self.cursor.eat("constraints") {
            return match self.cursor.is("[") {
                true => self.list("]", Self::constraint),
                false => Err(self.cursor.expected("`[` and a list of constraints")),
            };
        }
        self.cursor.name("the name of an attribute")?;
        let is_bare = self.cursor.is(",") || self.cursor.is("}") || self.cursor.is_at_line_end();
        if is_bare { Ok(()) } else { self.value() }
    }

    fn value(&mut self) -> Result<()> {
        let is_scalar = |cursor: &Cursor| {
            cursor.token.kind == Kind::Word || ["-", "+", "."].contains(&cursor.token.text)
        };
        match self.cursor.token.kind {
            Kind::Name | Kind::String => self.cursor.advance(),
            _ if self.cursor.is("{") => self.list("}", Self::attribute)?,
            _ if self.cursor.is("[") => self.list("]", Self::value)?,
            _ if is_scalar(self.cursor) => {
                self.cursor.advance();
                while is_scalar(self.cursor) && self.cursor.is_attached() {
                    self.cursor.advance();
                }
            }
            _ => return Err(self.cursor.expected("a value")),
        }
        Ok(())
    }

    fn constraint(&mut self) -> Result<()> {
        self.constraints.push(self.cursor.clone());
        let mut open = 0usize;
        loop {
            match self.cursor.token.text {
                _ if self.cursor.is_at_line_end() || self.cursor.token.kind == Kind::Unclosed => {
                    break;
                }
                "}" | "]" => break,
                "," if open == 0 => break,
                "(" => open += 1,
                ")" => open = open.saturating_sub(1),
                _ => {}
            }
            self.cursor.advance();
        }
        Ok(())
    }
}
