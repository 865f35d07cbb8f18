//! Habits that people bring to kb from textbooks, Prolog and programming languages.
//!
//! Where one is a syntax error, the error gets a hint. Where it reads as something that its
//! writer hardly meant, it draws a warning.

use crate::logic::{Kind, Literal, Var};
use crate::syntax::diagnostic::clipped;
use crate::syntax::parser::Parser;
use crate::syntax::scope::Variable;
use crate::syntax::slips::Slip;
use crate::syntax::token::{Tag, Token};
use crate::syntax::{Result, names};

const NO_FAILURE: &str =
    "there is no negation as failure: negation is `~`, and means false rather than unproved";

const NO_BRANCHES: &str =
    "write a rule for each branch of the if-then-else, or `=>` for an implication";

/// Advice for a syntax error at the token `found`, between `previous` on its line and `next`.
pub(in crate::syntax) fn hint(previous: &str, found: &str, next: &str) -> Option<&'static str> {
    let after_word = names::is_word(previous);
    Some(match (previous, found, next) {
        (_, "<>" | "=\\=", _) => "`\\=` tests that two names or numbers differ",
        ("not" | "NOT", ..) | (_, "\\", _) => NO_FAILURE,
        ("!", "." | "," | ";" | ")", _) => {
            "there are no cuts: every rule holds, so give each the conditions under which it should"
        }
        (_, "*", "->") => NO_BRANCHES,
        _ if is_arithmetic(previous, found, next) => {
            "there is no arithmetic: state the results as facts, such as `next(1, 2)`"
        }
        (_, "and" | "AND" | "^" | ",", _) => "conjunction is `&`",
        (_, "or" | "OR" | "v" | ";", _) => "disjunction is `|`",
        (_, "implies" | "then" | "<=", _) | ("if", ..) => "implication is `a => b`, or `b :- a`",
        (_, "iff", _) | ("=", "=", _) => "equivalence is `<=>`, and equality of terms is `=`",
        (_, "xor" | "<~>", _) => "write `~(a <=> b)`",
        (_, "<" | ">" | "=<" | ">=", _) => {
            "a test compares two numbers or variables, as in `X < 3`"
        }
        (_, "/", "/") => "put a space before a comment, or single quotes around a name",
        (_, "[", _) => {
            "only round brackets group, and there are no lists: state each member as a fact"
        }
        (_, "{", _) => {
            "there are no choices or aggregates: an atom is open unless a rule settles it"
        }
        (_, ":-" | "<-", _) => "the rule before this one may lack its period",
        ("(", ")", _) => "leave out the brackets where there are no arguments",
        ("?", "-", _) => "leave out the `?-`: a query is a bare formula, given to `kbctl query`",
        ("all" | "some", ..) | (_, ":", _) => {
            "a quantifier is written `forall x, y:`, and a label `name:`"
        }
        (_, "-", _) if !after_word => "negation is `~`",
        (_, "-" | "+" | "@" | "*" | "/", _) => {
            "put single quotes around a name with such a character"
        }
        _ if !after_word || !found.starts_with(char::is_alphanumeric) => return None,
        ("c", ..) => "if this is DIMACS, it lacks its `p cnf` line",
        _ => "put single quotes around a name with spaces",
    })
}

fn is_arithmetic(previous: &str, found: &str, next: &str) -> bool {
    let is_number = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
    let is_operand = |word: &str| is_number(word) || (names::is_variable(word) && word.len() <= 2);
    match found {
        "is" | "mod" => true,
        "+" | "-" | "*" | "/" => is_operand(previous) && (is_operand(next) || next == "/"),
        ":" => previous == "=" && next == "=",
        _ => is_operand(previous) && found.strip_prefix(['+', '-']).is_some_and(is_number),
    }
}

/// Whether a predicate of this name needs quotes to be read without a second thought.
pub(in crate::syntax) fn is_foreign_word(word: &str) -> bool {
    matches!(word, "true" | "false" | "not") || names::starts_tptp(word)
}

impl Parser<'_> {
    /// Looks at the first use of a symbol that was written without quotes.
    pub fn check_new_word(&mut self, token: Token, arity: usize, kind: Kind) {
        let word = self.slice(token);
        let hint = match (kind, word, arity) {
            (Kind::Function, _, 0) => return self.check_constant(token),
            (Kind::Predicate, "true" | "false", 0) => "the truth values are `$true` and `$false`",
            (Kind::Predicate, "not", 1) => "negation is `~`",
            (Kind::Predicate, "cnf" | "fof", 3..) => {
                "a file is TPTP only if its first statement is"
            }
            _ => return,
        };
        let cause = || format!("`{word}` is read as an ordinary predicate");
        self.warn(Slip::ForeignWord, token, || (cause(), hint.to_owned()));
    }

    fn check_constant(&mut self, token: Token) {
        let word = self.slice(token);
        let hint = match word.trim_end_matches(|c: char| c.is_ascii_digit()) {
            "x" | "y" | "z" if word.len() == 1 => "`--vars textbook` reads `u` to `z` as variables",
            "x" | "y" | "z" if self.textbook => "only the single letters `u` to `z` are variables",
            _ => return,
        };
        self.warn(Slip::ConstantLikeVariable, token, || {
            let word = clipped(word);
            (
                format!("`{word}` is read as a constant"),
                format!("{hint}; write '{word}' for the constant"),
            )
        });
    }

    /// Looks at a statement whose last token has just been read.
    pub(super) fn check_statement(&mut self) -> Result<()> {
        if !self.souffle {
            self.check_variables();
        }
        let (last, content) = (self.previous, &self.text.content);
        let mut after = content[last.end as usize..].chars();
        match (last.tag, after.next(), after.next()) {
            (Tag::Word | Tag::Number, Some('.'), Some(next)) if names::continues_word(next) => {
                let hint = "put single quotes around the name, or a space after the period";
                return Err(self
                    .error(self.token, "a period stands inside a name")
                    .with_hint(hint));
            }
            (Tag::Word, Some(sign @ ('#' | '%')), _) => {
                self.warn(Slip::CommentInName, last, || {
                    let cause = format!("the `{sign}` after this name starts a comment");
                    (
                        cause,
                        "put single quotes around the name, or a space before the comment"
                            .to_owned(),
                    )
                })
            }
            _ => {}
        }
        Ok(())
    }

    /// `King(John)` makes everything a king, and `A = B` makes all things one.
    fn check_variables(&mut self) {
        let is_proper_name =
            |name: &str| name.chars().skip(1).filter(|c| c.is_lowercase()).count() > 1;
        let is_lonely = |v: &&Variable| v.is_free && v.occurrences == 1 && !v.name.starts_with('_');
        let lonely = self.scope.variables().iter().filter(is_lonely);
        let odd = lonely.filter(|v| is_proper_name(v.name) || self.is_equated(v.first));
        let names: Vec<Token> = odd.map(|v| v.first).collect();
        for token in names {
            let name = self.slice(token);
            self.warn(Slip::VariableLikeConstant, token, || {
                let name = clipped(name);
                let cause = format!("`{name}` is read as a variable, and occurs only once");
                (cause, format!("write '{name}' for a constant, or _{name} for anything at all"))
            });
        }
    }

    /// Looks at a literal in the body of a rule. Prolog takes different names for different things.
    pub(super) fn check_condition(&mut self, literal: &Literal) {
        if !literal.positive && literal.atom.is_equation() && literal.atom.symbols().count() == 1 {
            self.warn(Slip::Inequality, self.previous, || {
                let cause = "this `!=` holds only of terms that are known to differ";
                let hint = "two names may be one thing, unless they are numbers or in double \
                            quotes; `\\=` tests that the names differ";
                (cause.to_owned(), hint.to_owned())
            });
        }
    }

    /// Looks at the next connective in the body of a rule, where Prolog has `( C -> A ; B )`.
    pub(super) fn check_connective(&mut self) -> Result<()> {
        let is_within = |arrow: &Token| self.brackets.last().is_none_or(|&open| open < arrow.start);
        match (self.slice(self.token), self.arrow.filter(is_within)) {
            (";", Some(arrow)) => {
                return Err(self
                    .error(arrow, "if-then-else is not supported")
                    .with_hint(NO_BRANCHES));
            }
            ("->", _) => self.arrow = Some(self.token),
            _ => {}
        }
        Ok(())
    }

    pub(super) fn check_arrow(&mut self) {
        let Some(arrow) = self.arrow else { return };
        self.warn(Slip::Arrow, arrow, || {
            let cause = "this `->` is read as an implication, and not as Prolog's if-then";
            (cause.to_owned(), "write `=>` for an implication, or `,` for both".to_owned())
        });
    }

    /// Looks at the next sign of negation in the body of a rule. Soufflé's `!` means "not derived".
    pub(super) fn check_negation(&mut self) -> Result<()> {
        if self.token.tag != Tag::Bang {
            return Ok(());
        } else if self.souffle {
            return Err(self
                .error(self.token, "Soufflé's negation is not supported")
                .with_hint(NO_FAILURE));
        }
        self.warn(Slip::Negation, self.token, || {
            let cause =
                "this `!` is classical negation: it holds only of what is known to be false";
            (
                cause.to_owned(),
                "there is no negation as failure; write `~` if this is meant".to_owned(),
            )
        });
        Ok(())
    }

    fn is_equated(&self, token: Token) -> bool {
        let after = self.text.content[token.end as usize..].trim_start();
        after.starts_with('=') && !after.starts_with("=>")
    }

    pub(super) fn mentions(&self, vars: &[Var]) -> u32 {
        vars.iter().map(|var| self.scope.variables()[var.index()].occurrences).sum()
    }

    /// `exists x: p(x) => q` is seldom meant as one existential.
    pub(super) fn warn_of_reach(&mut self, quantifier: Token) {
        self.warn(Slip::QuantifierScope, quantifier, || {
            let cause =
                "this quantifier also covers the right side, where its variable does not occur";
            (
                cause.to_owned(),
                "put brackets around the quantifier and what it should cover".to_owned(),
            )
        });
    }
}
