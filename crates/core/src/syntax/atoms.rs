//! Reading atoms, equations and terms, which kb and TPTP write alike.
//!
//! Terms are read with a stack of their own, so their depth costs no recursion.

use std::borrow::Cow;

use super::diagnostic::clipped;
use super::interner::{Novelty, Slot};
use super::parser::Parser;
use super::slips::Slip;
use super::token::{Tag, Token};
use super::{Dialect, Result, limits, names, number, overloading};
use crate::logic::{Kind, Literal, Symbol, Test, Var};

/// Keeps the place of a symbol until its arity is known.
const PLACEHOLDER: Slot = Slot::Var(Var(u32::MAX));

/// The atom that is being read.
#[derive(Default)]
pub(super) struct Spelling {
    slots: Vec<Slot>,
    unfinished: Vec<Application>,
}

/// A function whose arguments are being read.
struct Application {
    head: Token,
    slot: usize,
    /// How many arguments stand before it in the term around it.
    position: usize,
}

impl<'a> Parser<'a> {
    /// Reads `p(...)`, `s = t`, `s != t` or a test.
    pub fn atomic(&mut self) -> Result<Literal> {
        self.spelling.slots.clear();
        let (head, slot) = self.head("a formula")?;
        let arity = self.arguments()?;
        let positive = self.token.tag != Tag::NotEquals;
        if matches!(self.token.tag, Tag::Equals | Tag::NotEquals) {
            self.spelling.slots[slot] = self.term(head, arity)?;
            self.right_side("=", Kind::Equality)?;
        } else if let Some((test, is_mirrored)) = self.test_ahead(head) {
            self.spelling.slots[slot] = self.term(head, arity)?;
            let left = self.spelling.slots.len();
            self.right_side(test.sign(), Kind::Test)?;
            // One form for `A > B` and `B < A`. A constant of `\=` goes to the right.
            let is_turned =
                test == Test::Differ && matches!(self.spelling.slots[1], Slot::Symbol(_));
            if is_mirrored || is_turned {
                self.spelling.slots[1..].rotate_left(left);
            }
        } else {
            let name = self.predicate_name(head)?;
            let name = self.meant(head, name, Kind::Predicate, arity);
            if arity == 0
                && let Some(atom) = self.collector.interner.proposition(&name)
            {
                return Ok(Literal::new(true, atom));
            }
            self.spelling.slots[slot] = self.symbol(head, &name, arity, Kind::Predicate);
        }
        Ok(Literal::new(positive, self.collector.interner.atom(&self.spelling.slots)))
    }

    fn right_side(&mut self, sign: &str, kind: Kind) -> Result<()> {
        self.advance();
        let (predicate, _) = self.collector.interner.symbol(sign, 2, kind);
        self.spelling.slots.insert(0, Slot::Symbol(predicate));
        let (head, slot) = self.head("a term")?;
        let arity = self.arguments()?;
        self.spelling.slots[slot] = self.term(head, arity)?;
        Ok(())
    }

    #[inline]
    fn head(&mut self, expected: &str) -> Result<(Token, usize)> {
        if !matches!(self.token.tag, Tag::Word | Tag::Quoted | Tag::DoubleQuoted | Tag::Number) {
            return Err(self.unexpected(expected));
        }
        self.count_occurrence()?;
        self.spelling.slots.push(PLACEHOLDER);
        Ok((self.advance(), self.spelling.slots.len() - 1))
    }

    /// In kb, a bracket on the next line starts the next statement.
    #[inline]
    fn has_arguments(&self) -> bool {
        self.token.tag == Tag::Open && !(self.token.starts_line && self.brackets.is_empty())
    }

    /// Reads the arguments of the head just read, if it has any, and counts them.
    fn arguments(&mut self) -> Result<usize> {
        if !self.has_arguments() {
            return Ok(0);
        }
        self.open_bracket()?;
        let mut count = 0;
        loop {
            let (head, slot) = self.head("a term")?;
            if self.has_arguments() {
                self.open_bracket()?;
                self.spelling.unfinished.push(Application { head, slot, position: count });
                self.within(self.spelling.unfinished.len(), limits::TERM_DEPTH, "levels of terms")?;
                count = 0;
                continue;
            }
            self.spelling.slots[slot] = self.term(head, 0)?;
            count += 1;
            while !self.eat(Tag::Comma) {
                self.close_bracket("`,` or `)`")?;
                let Some(finished) = self.spelling.unfinished.pop() else { return Ok(count) };
                self.spelling.slots[finished.slot] = self.term(finished.head, count)?;
                count = finished.position + 1;
            }
        }
    }

    #[inline]
    fn predicate_name(&self, head: Token) -> Result<Cow<'a, str>> {
        let fits = match (head.tag, self.dialect) {
            (Tag::Number, _) | (Tag::DoubleQuoted, Dialect::Tptp) => false,
            (Tag::Word, Dialect::Tptp) => !names::is_variable(self.slice(head)),
            _ => true,
        };
        if !fits {
            let cause =
                format!("`{}` is a term, but stands as a formula", clipped(self.slice(head)));
            return Err(self
                .error(head, cause)
                .with_hint("put single quotes around a predicate's name"));
        }
        self.name(head)
    }

    #[inline]
    fn term(&mut self, head: Token, arity: usize) -> Result<Slot> {
        let written = self.slice(head);
        let takes_none = match head.tag {
            Tag::Word if arity == 0 => return self.variable_or_constant(head),
            Tag::Word => self.dialect == Dialect::Tptp && names::is_variable(written),
            tag => tag != Tag::Quoted,
        };
        if takes_none && arity > 0 {
            let cause = format!("`{}` cannot take arguments", clipped(written));
            return Err(self
                .error(head, cause)
                .with_hint("put single quotes around a function's name"));
        }
        let (name, kind) = match head.tag {
            Tag::Number => {
                (number::normal(written).map_err(|cause| self.error(head, cause))?, Kind::Number)
            }
            Tag::DoubleQuoted => (self.name(head)?, Kind::DistinctObject),
            _ => (self.meant(head, self.name(head)?, Kind::Function, arity), Kind::Function),
        };
        Ok(self.symbol(head, &name, arity, kind))
    }

    /// `name`, without the ending that tells it from its namesakes in TPTP.
    #[inline]
    fn meant(&self, head: Token, name: Cow<'a, str>, kind: Kind, arity: usize) -> Cow<'a, str> {
        let may_be_long = head.tag == Tag::Quoted && self.dialect == Dialect::Tptp;
        let short = may_be_long.then(|| overloading::short_name(&name, kind, arity)).flatten();
        short.map(str::to_owned).map_or(name, Cow::Owned)
    }

    fn variable_or_constant(&mut self, word: Token) -> Result<Slot> {
        let name = self.slice(word);
        let is_variable = names::is_variable(name);
        if !is_variable && self.dialect == Dialect::Tptp {
            return Ok(self.symbol(word, name, 0, Kind::Function));
        } else if let Some(var) = self.scope.mention(name) {
            return Ok(Slot::Var(var));
        } else if self.scope.has_lapsed(name, &self.brackets) {
            let cause = format!("`{}` stands beyond the reach of its quantifier", clipped(name));
            return Err(self
                .error(word, cause)
                .with_hint("put brackets around all that the quantifier covers"));
        } else if is_variable
            || self.souffle
            || (self.textbook && names::is_textbook_variable(name))
        {
            return Ok(Slot::Var(self.scope.add_free(name, word)));
        }
        Ok(self.symbol(word, name, 0, Kind::Function))
    }

    #[inline]
    fn symbol(&mut self, token: Token, name: &str, arity: usize, kind: Kind) -> Slot {
        let (id, novelty) = self.collector.interner.symbol(name, arity, kind);
        if let Novelty::Namesake(other) = novelty {
            let [now, before] = [id, other].map(|id| described(self.collector.interner.get(id)));
            self.warn(Slip::NameInTwoWays, token, || {
                let cause = format!("`{}` is {now} here, but {before} elsewhere", clipped(name));
                (cause, "these are two different symbols".to_owned())
            });
        }
        if !matches!(novelty, Novelty::Known)
            && self.dialect == Dialect::Kb
            && token.tag == Tag::Word
        {
            self.check_new_word(token, arity, kind);
        }
        Slot::Symbol(id)
    }
}

fn described(symbol: &Symbol) -> String {
    let arguments = match symbol.arity() {
        0 => "without arguments".to_owned(),
        1 => "of 1 argument".to_owned(),
        arity => format!("of {arity} arguments"),
    };
    match symbol.kind() {
        Kind::Predicate => format!("a predicate {arguments}"),
        Kind::Function if symbol.arity() > 0 => format!("a function {arguments}"),
        Kind::Function => "a constant".to_owned(),
        Kind::DistinctObject => "a distinct object".to_owned(),
        Kind::Number => "a number".to_owned(),
        Kind::Equality => "equality".to_owned(),
        Kind::Test => "a test".to_owned(),
    }
}
