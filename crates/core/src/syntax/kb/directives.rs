//! The directives of Prolog, Soufflé and clingo.
//!
//! One that only steers its own system is passed over with a note. One that would change what
//! follows is refused, or where that would stop a sound file, draws a warning.

use crate::syntax::lexer::Lexer;
use crate::syntax::parser::Parser;
use crate::syntax::slips::Slip;
use crate::syntax::token::{Tag, Token};
use crate::syntax::{Diagnostic, Dialect, Result, names};

/// Prolog's words before predicates such as `p/1`. Each may also be a predicate of a constraint.
const DECLARING: [&str; 7] =
    ["dynamic", "discontiguous", "multifile", "table", "module", "meta_predicate", "public"];

/// These are taken for directives before any constant.
const STEERING: [&str; 3] = ["initialization", "set_prolog_flag", "style_check"];
const LOADING: [&str; 3] = ["use_module", "ensure_loaded", "reexport"];

/// What may follow a `.decl` and says only how to keep the relation.
const STORAGE: [&str; 10] = [
    "btree",
    "btree_delete",
    "brie",
    "inline",
    "no_inline",
    "magic",
    "no_magic",
    "overridable",
    "input",
    "output",
];

/// What a comment that starts with `#` is in clingo, or to Soufflé's preprocessor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::syntax) enum Hash {
    Comment,
    Harmless,
    /// With what to write instead.
    Refused(&'static str),
}

impl Hash {
    /// `text` starts after the `#`. The words alone are not enough, since a comment may start so.
    pub fn of(text: &str) -> Self {
        let (word, rest) = text.split_at(names::ascii_word_length(text.as_bytes()));
        let rest = rest.lines().next().unwrap_or_default().trim();
        let (name, after) = rest.split_at(names::ascii_word_length(rest.as_bytes()));
        match word {
            "const" if !name.is_empty() && after.trim_start().starts_with('=') => {
                Hash::Refused("write the value in the place of the name")
            }
            "include" if rest.starts_with(['"', '<']) => {
                Hash::Refused("give kbctl both files, or the folder that holds them")
            }
            "count" | "sum" | "min" | "max" if rest.starts_with('{') => {
                Hash::Refused("there are no aggregates")
            }
            "true" | "false" if rest.starts_with([':', '.', ',']) => {
                Hash::Refused("the truth values are `$true` and `$false`")
            }
            "show" | "defined" | "external" | "program" | "minimize" | "maximize" | "heuristic"
                if rest.ends_with('.') =>
            {
                Hash::Harmless
            }
            _ => Hash::Comment,
        }
    }
}

/// Whether the text has a `.decl` outside its comments and quotes.
pub(super) fn is_souffle(text: &str) -> bool {
    let mut lexer = Lexer::new(text, Dialect::Kb);
    let tokens = std::iter::from_fn(|| Some(lexer.next()).filter(|token| token.tag != Tag::End));
    let mut periods = tokens.filter(|token| token.tag == Tag::Period);
    let declares =
        |rest: &str| rest.strip_prefix("decl").is_some_and(|it| it.starts_with([' ', '\t']));
    memchr::memmem::find(text.as_bytes(), b".decl").is_some()
        && periods.any(|period| declares(&text[period.end as usize..]))
}

impl Parser<'_> {
    /// Passes over the next statement if it is a directive.
    pub(super) fn directive(&mut self) -> Result<bool> {
        let start = self.token;
        let is_one = match start.tag {
            Tag::If => self.prolog_directive(),
            Tag::Period if self.souffle => self.souffle_directive().map(|()| true)?,
            _ => false,
        };
        if is_one {
            self.passed.add(start.line);
        }
        Ok(is_one)
    }

    /// Says how many there were.
    pub(super) fn note_directives(&mut self) {
        let (own, hashed) = (self.passed, self.lexer.passed);
        let cause = match (own.count + hashed.count, own.first.min(hashed.first)) {
            (0, _) => return,
            (1, line) => format!("passed over the directive on line {line}"),
            (count, line) => format!("passed over {count} directives, the first on line {line}"),
        };
        self.collector.notes.push(Diagnostic::new(self.text.file.as_deref(), &cause));
    }

    fn prolog_directive(&mut self) -> bool {
        let mut ahead = self.lexer.clone();
        let [word, second, third, fourth] = std::array::from_fn(|_| ahead.next());
        let (name, argument) = (self.slice(word), self.slice(third));
        let is_call = second.tag == Tag::Open;
        let names_file =
            third.tag == Tag::Quoted && argument.contains(['.', '/']) && fourth.tag == Tag::Close;
        let loads = word.tag == Tag::OpenSquare
            || is_call
                && (LOADING.contains(&name) || matches!(name, "include" | "consult") && names_file);
        let fifth = ahead.next();
        let declares = match second.tag {
            Tag::Open => {
                third.tag == Tag::OpenSquare
                    || self.slice(fourth) == "/"
                    || fifth.tag == Tag::OpenSquare
            }
            Tag::Word | Tag::Quoted | Tag::OpenSquare => {
                !second.starts_line || self.slice(third) == "/"
            }
            _ => false,
        };
        let has_constant = if is_call { !names::is_variable(argument) } else { declares };
        let steers = STEERING.contains(&name) && has_constant;
        let is_operator = name == "op"
            && third.tag == Tag::Number
            && matches!(self.slice(fifth), "xfx" | "xfy" | "yfx" | "fy" | "fx" | "xf" | "yf");
        let is_one = loads || steers || is_operator || (DECLARING.contains(&name) && declares);
        if loads && argument != "library" {
            self.warn(Slip::Directive, word, || {
                (
                    "the file that this directive loads is not read".into(),
                    "give it to kbctl as well".into(),
                )
            });
        }
        if is_one {
            self.advance();
            self.skip_rest(|parser| parser.token.tag == Tag::Period);
            self.eat(Tag::Period);
        }
        is_one
    }

    /// Passes over a token, and more until `ends`, or a line that does not go on from the last.
    fn skip_rest(&mut self, ends: impl Fn(&Self) -> bool) {
        let joins = |token: Token| matches!(token.tag, Tag::Comma | Tag::Equals | Tag::Or);
        let (first, mut depth) = (self.token, 0usize);
        loop {
            let passed = self.advance();
            match self.slice(passed) {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth = depth.saturating_sub(1),
                _ => {}
            }
            let awaits = passed.start == first.start && self.slice(self.peek()) == "/";
            let is_new = self.token.starts_line && !joins(passed) && !joins(self.token) && !awaits;
            // A bracket that is never closed must not swallow the statements after it.
            let is_period = self.token.tag == Tag::Period && self.peek().starts_line;
            if self.token.tag == Tag::End || is_period || depth == 0 && (is_new || ends(self)) {
                return;
            }
        }
    }

    fn souffle_directive(&mut self) -> Result<()> {
        self.advance();
        let word = self.token;
        match self.slice(word) {
            "decl" | "input" | "output" | "printsize" | "limitsize" => self.skip_rest(|parser| {
                parser.previous.tag == Tag::Close || parser.token.tag == Tag::Period
            }),
            "type" | "symbol_type" | "number_type" | "pragma" | "plan" => {
                self.skip_rest(|parser| parser.token.tag == Tag::Period)
            }
            _ => return Err(self.error(word, "this directive of Soufflé is not supported")),
        }
        while !self.token.starts_line && STORAGE.contains(&self.slice(self.token)) {
            self.advance();
        }
        if matches!(self.slice(self.token), "eqrel" | "choice") && self.peek().tag != Tag::Open {
            let hint = "state what it stands for as rules, such as `same(y, x) :- same(x, y).`";
            return Err(self.error(self.token, "this qualifier is not supported").with_hint(hint));
        }
        if self.slice(word) == "input" {
            self.reads_tables.get_or_insert(word);
        }
        Ok(())
    }

    /// A rule that names `"a"` would find nothing in a table.
    pub(super) fn check_inputs(&mut self) {
        if let Some(input) =
            self.reads_tables.filter(|_| self.collector.interner.has_distinct_object())
        {
            self.warn(Slip::Directive, input, || {
                let cause = "a cell `a` of a table is the constant 'a', and not this file's \"a\"";
                (
                    cause.into(),
                    "put single quotes around the strings that are to match cells".into(),
                )
            });
        }
    }
}
