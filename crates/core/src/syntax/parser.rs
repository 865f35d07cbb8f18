//! What the kb and TPTP grammars share: the place in the text, brackets, limits and errors.

use std::borrow::Cow;

use super::atoms::Spelling;
use super::collector::{Collector, Heading};
use super::diagnostic::clipped;
use super::lexer::{Lexer, Passed};
use super::scope::Scope;
use super::slips::Slip;
use super::text::Text;
use super::token::{Tag, Token};
use super::tree::Tree;
use super::{Diagnostic, Dialect, Result, deeper, kb, limits, names};
use crate::logic::{Formula, Node, Quantifier, Symbol, Var};

pub(super) struct Parser<'a> {
    pub text: &'a Text<'a>,
    pub dialect: Dialect,
    /// Whether `u` to `z` are variables.
    pub textbook: bool,
    /// Whether the text is Soufflé's, in which every name among arguments is a variable.
    pub souffle: bool,
    /// Its first `.input`.
    pub reads_tables: Option<Token>,
    pub passed: Passed,
    /// The last `->` in the body of this rule.
    pub arrow: Option<Token>,
    /// Predicates in bodies that Prolog has built in, each where it first stands.
    pub builtins: Vec<(Symbol, Token)>,
    pub collector: &'a mut Collector,
    pub scope: Scope<'a>,
    pub spelling: Spelling,
    /// The next token to be read.
    pub token: Token,
    pub previous: Token,
    /// Where each bracket that is still open stands.
    pub brackets: Vec<u32>,
    content: &'a str,
    pub lexer: Lexer<'a>,
    recursion: usize,
    /// Of symbols and variables in this statement.
    occurrences: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a Text<'a>, dialect: Dialect, collector: &'a mut Collector) -> Self {
        let mut lexer = Lexer::new(&text.content, dialect);
        let token = lexer.next();
        Parser {
            text,
            dialect,
            textbook: false,
            souffle: false,
            reads_tables: None,
            passed: Passed::NONE,
            arrow: None,
            builtins: Vec::new(),
            collector,
            scope: Scope::default(),
            spelling: Spelling::default(),
            token,
            previous: token,
            brackets: Vec::new(),
            content: &text.content,
            lexer,
            recursion: 0,
            occurrences: 0,
        }
    }

    #[inline]
    pub fn slice(&self, token: Token) -> &'a str {
        &self.content[token.span()]
    }

    /// The token after the next.
    pub fn peek(&self) -> Token {
        self.lexer.clone().next()
    }

    pub fn advance(&mut self) -> Token {
        self.previous = self.token;
        self.token = self.lexer.next();
        self.previous
    }

    #[inline]
    pub fn eat(&mut self, tag: Tag) -> bool {
        let found = self.token.tag == tag;
        if found {
            self.advance();
        }
        found
    }

    #[inline]
    pub fn expect(&mut self, tag: Tag, expected: &str) -> Result<Token> {
        if self.token.tag == tag { Ok(self.advance()) } else { Err(self.unexpected(expected)) }
    }

    #[inline]
    pub fn open_bracket(&mut self) -> Result<()> {
        let bracket = self.expect(Tag::Open, "`(`")?;
        self.brackets.push(bracket.start);
        self.within(self.brackets.len(), limits::NESTING, "levels of nesting")
    }

    #[inline]
    pub fn close_bracket(&mut self, expected: &str) -> Result<()> {
        self.expect(Tag::Close, expected)?;
        self.brackets.pop();
        Ok(())
    }

    /// The text of a word, or of a quoted name without its quotes.
    #[inline]
    pub fn name(&self, token: Token) -> Result<Cow<'a, str>> {
        if !matches!(token.tag, Tag::Quoted | Tag::DoubleQuoted) {
            return Ok(Cow::Borrowed(self.slice(token)));
        }
        let refused = || self.error(token, "a name cannot hold a control character");
        names::unquoted(self.slice(token)).ok_or_else(refused)
    }

    /// Reads a part of a formula by recursion.
    pub fn nested(&mut self, part: impl FnOnce(&mut Self) -> Result<Tree>) -> Result<Tree> {
        self.recursion += 1;
        self.within(self.recursion, limits::NESTING, "levels of nesting")?;
        let tree = deeper(|| part(self))?;
        self.recursion -= 1;
        self.bounded(tree)
    }

    pub fn bounded(&self, tree: Tree) -> Result<Tree> {
        self.within(tree.depth, limits::FORMULA_DEPTH, "levels of connectives").map(|()| tree)
    }

    /// Reads `$true` or `$false`.
    pub fn truth_value(&mut self) -> Result<Tree> {
        self.count_occurrence()?;
        Ok(Tree::leaf(Node::Constant(self.advance().tag == Tag::True)))
    }

    /// Reads `[X, Y]:`, and binds those variables.
    pub fn variable_list(&mut self) -> Result<Vec<Var>> {
        self.expect(Tag::OpenSquare, "`[` and the quantifier's variables")?;
        let vars = self.bare_variables()?;
        self.expect(Tag::CloseSquare, "`,` or `]`")?;
        self.expect(Tag::Colon, "`:` after the quantifier's variables")?;
        Ok(vars)
    }

    /// Reads `x` or `x, y`, and binds those variables.
    pub fn bare_variables(&mut self) -> Result<Vec<Var>> {
        let mut vars = vec![self.bind()?];
        while self.eat(Tag::Comma) {
            vars.push(self.bind()?);
        }
        Ok(vars)
    }

    fn bind(&mut self) -> Result<Var> {
        let name = self.slice(self.token);
        if self.token.tag != Tag::Word
            || (self.dialect == Dialect::Tptp && !names::is_variable(name))
        {
            return Err(self.unexpected("a variable"));
        }
        self.count_occurrence()?;
        let token = self.advance();
        Ok(self.scope.bind(name, token))
    }

    /// Ends the reach of a quantifier.
    pub fn quantify(&mut self, quantifier: Quantifier, vars: Vec<Var>, body: Tree) -> Tree {
        self.scope.unbind(&vars, self.brackets.last().copied());
        body.quantified(quantifier, vars)
    }

    pub fn formula_of(&self, tree: Tree) -> Formula {
        Formula { root: tree.node, var_names: self.scope.names() }
    }

    /// Starts the statement at the next token.
    pub fn start_statement(&mut self) -> Heading<'a> {
        self.scope.clear();
        (self.occurrences, self.arrow) = (0, None);
        Heading { text: self.text, span: self.token.span(), line: self.token.line, label: None }
    }

    #[inline]
    pub fn count_occurrence(&mut self) -> Result<()> {
        self.occurrences += 1;
        self.collector.occurrences += 1;
        self.within(self.occurrences, limits::STATEMENT_OCCURRENCES, "symbols in a statement")
    }

    #[inline]
    pub fn within(&self, count: usize, limit: usize, what: &str) -> Result<()> {
        if count <= limit { Ok(()) } else { Err(self.past_limit(limit, what)) }
    }

    #[cold]
    fn past_limit(&self, limit: usize, what: &str) -> Diagnostic {
        self.error(self.previous, format!("this passes the limit of {limit} {what}"))
    }

    pub fn warn(&mut self, slip: Slip, token: Token, message: impl FnOnce() -> (String, String)) {
        self.collector.warnings.add(slip, || {
            let (cause, hint) = message();
            self.text.diagnostic(token.span(), cause).with_hint(hint)
        });
    }

    #[cold]
    pub fn error(&self, token: Token, cause: impl AsRef<str>) -> Diagnostic {
        self.text.diagnostic(token.span(), cause)
    }

    /// The error for a next token that does not fit.
    #[cold]
    pub fn unexpected(&self, expected: &str) -> Diagnostic {
        let found = clipped(self.slice(self.token));
        let cause = match self.token.tag {
            Tag::End => return self.cut_short(expected),
            Tag::UnclosedQuote => "this quote is not closed on its line".to_owned(),
            Tag::UnclosedComment => "this comment is never closed".to_owned(),
            Tag::Hashed => format!("`{found}` is not supported"),
            Tag::Defined => format!("`{found}` is not supported: only `$true` and `$false` are"),
            Tag::Stray if !found.starts_with(|c: char| c.is_ascii_graphic()) => {
                let code = found.chars().next().map_or(0, u32::from);
                format!("expected {expected}, found `{found}` (U+{code:04X})")
            }
            _ => format!("expected {expected}, found `{found}`"),
        };
        let error = self.error(self.token, cause);
        match self.hint() {
            Some(hint) => error.with_hint(hint),
            None => error,
        }
    }

    fn cut_short(&self, expected: &str) -> Diagnostic {
        let end = self.previous.end as usize;
        let error =
            self.text.diagnostic(end..end, format!("expected {expected}, but the text ends"));
        match self.unclosed_bracket() {
            Some(hint) => error.with_hint(hint),
            None => error,
        }
    }

    fn unclosed_bracket(&self) -> Option<String> {
        let at = *self.brackets.last()? as usize;
        let place = self.text.diagnostic(at..at, "");
        Some(format!("the `(` at line {}, column {} is still open", place.line()?, place.column()?))
    }

    fn hint(&self) -> Option<String> {
        if self.token.tag == Tag::Hashed
            && let kb::Hash::Refused(hint) =
                kb::Hash::of(&self.content[self.token.start as usize + 1..])
        {
            return Some(hint.to_owned());
        }
        let on_its_line = !self.token.starts_line && self.previous.start < self.token.start;
        let previous = if on_its_line { self.slice(self.previous) } else { "" };
        let habit = match self.dialect {
            Dialect::Kb => kb::hint(previous, self.slice(self.token), self.slice(self.peek())),
            Dialect::Tptp => None,
        };
        let after_break = self.token.starts_line || self.token.tag == Tag::Period;
        self.unclosed_bracket().filter(|_| after_break).or(habit.map(str::to_owned))
    }
}
