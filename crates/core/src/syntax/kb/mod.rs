//! The grammar of kb, by precedence climbing.
//!
//! Line ends need no token: a formula goes on while an operand is missing or the next token is a
//! connective, and what is left over must start a new line.

mod builtins;
mod comparisons;
mod directives;
mod habits;

pub(super) use comparisons::{mistaken_arrow, misuse_of_tests};
pub(super) use directives::Hash;
pub(super) use habits::{hint, is_foreign_word};

use super::collector::Collector;
use super::parser::Parser;
use super::text::Text;
use super::token::Tag;
use super::tree::Tree;
use super::{Dialect, Result, names};
use crate::logic::{Node, Quantifier, Var};

/// How tightly a connective binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Semicolon,
    Comma,
    Iff,
    Implies,
    Or,
    And,
    Unit,
}

/// The level of a connective, and the loosest that its right operand may have.
fn levels(tag: Tag) -> Option<(Level, Level)> {
    match tag {
        Tag::Semicolon => Some((Level::Semicolon, Level::Comma)),
        Tag::Comma => Some((Level::Comma, Level::Iff)),
        Tag::Iff => Some((Level::Iff, Level::Implies)),
        Tag::Implies => Some((Level::Implies, Level::Implies)),
        Tag::Or => Some((Level::Or, Level::And)),
        Tag::And => Some((Level::And, Level::Unit)),
        _ => None,
    }
}

/// Where a formula stands. `,` and `;` are connectives in the body of a rule, and `,` in a question.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Plain,
    Body,
    Question,
}

impl Place {
    fn loosest(self) -> Level {
        match self {
            Place::Plain => Level::Iff,
            Place::Body => Level::Semicolon,
            Place::Question => Level::Comma,
        }
    }

    /// The loosest connective that `exists x:` reaches over.
    fn reach(self) -> Level {
        match self {
            Place::Plain | Place::Body => Level::Iff,
            Place::Question => Level::Comma,
        }
    }
}

pub(super) fn read(
    text: &Text,
    textbook: bool,
    place: Place,
    collector: &mut Collector,
) -> Result<()> {
    let mut parser = Parser::new(text, Dialect::Kb, collector);
    parser.textbook = textbook;
    parser.souffle = directives::is_souffle(&text.content);
    while parser.token.tag != Tag::End {
        if !parser.directive()? {
            statement(&mut parser, place)?;
        }
    }
    parser.check_inputs();
    parser.check_builtins();
    parser.note_directives();
    Ok(())
}

fn statement(parser: &mut Parser, place: Place) -> Result<()> {
    let mut heading = parser.start_statement();
    let is_name =
        matches!(parser.token.tag, Tag::Word | Tag::Quoted | Tag::DoubleQuoted | Tag::Number);
    if is_name && parser.peek().tag == Tag::Colon {
        let label = parser.advance();
        heading.label = Some(parser.name(label)?.into());
        parser.advance();
    }
    let tree = rule(parser, place)?;
    let tree = parser.bounded(close_textbook_variables(parser, tree))?;
    parser.check_statement()?;
    let ends = parser.token.starts_line || parser.token.tag == Tag::End;
    if !parser.eat(Tag::Period) && !ends {
        return Err(parser.unexpected("a connective or the end of the statement"));
    }
    parser.check_arrow();
    let formula = parser.formula_of(tree);
    parser.collector.add_formula(heading, formula)
}

/// A formula, `head :- body`, or the constraint `:- body`.
fn rule(parser: &mut Parser, place: Place) -> Result<Tree> {
    let body = |parser: &mut Parser| formula(parser, Place::Body, Level::Semicolon);
    if parser.eat(Tag::If) {
        return Ok(body(parser)?.negated());
    }
    let head = formula(parser, place, place.loosest())?;
    Ok(if parser.eat(Tag::If) { head.joined(Tag::If, body(parser)?) } else { head })
}

/// Gives a free `x` its quantifier, so that the formula means the same without the option.
fn close_textbook_variables(parser: &Parser, tree: Tree) -> Tree {
    let numbered = parser.scope.variables().iter().zip(0..);
    let unmarked = numbered.filter(|(v, _)| v.is_free && !names::is_variable(v.name));
    let vars: Vec<Var> = unmarked.map(|(_, number)| Var(number)).collect();
    if vars.is_empty() { tree } else { tree.quantified(Quantifier::ForAll, vars) }
}

fn formula(parser: &mut Parser, place: Place, loosest: Level) -> Result<Tree> {
    parser.nested(|parser| {
        let first = unit(parser, place)?;
        continued(parser, first, place, loosest)
    })
}

/// Reads the connectives and operands that follow `left`.
fn continued(parser: &mut Parser, mut left: Tree, place: Place, loosest: Level) -> Result<Tree> {
    while let Some((_, right)) = levels(parser.token.tag).filter(|(level, _)| *level >= loosest) {
        if matches!(place, Place::Body) {
            parser.check_connective()?;
        }
        let connective = parser.advance().tag;
        let right = formula(parser, place, right)?;
        left = match (place, connective) {
            (Place::Question, Tag::Comma) => left.conjoined(right),
            _ => left.joined(connective, right),
        };
        if connective == Tag::Iff && parser.token.tag == Tag::Iff {
            let error = parser.error(parser.token, "a chain of `<=>` is ambiguous");
            return Err(error.with_hint("write `(a <=> b) & (b <=> c)`, or `(a <=> b) <=> c`"));
        }
    }
    Ok(left)
}

fn unit(parser: &mut Parser, place: Place) -> Result<Tree> {
    if let Some(quantifier) = quantifier(parser) {
        return quantified(parser, quantifier, place);
    }
    match parser.token.tag {
        Tag::Not | Tag::Bang => {
            if matches!(place, Place::Body) {
                parser.check_negation()?;
            }
            parser.advance();
            Ok(formula(parser, place, Level::Unit)?.negated())
        }
        Tag::Open => {
            parser.open_bracket()?;
            let inner = formula(parser, place, place.loosest())?;
            parser.close_bracket("a connective or `)`").map(|()| inner)
        }
        Tag::True | Tag::False => parser.truth_value(),
        _ => {
            let start = parser.token;
            let literal = parser.atomic()?;
            if literal.atom.test().is_some() {
                return parser.checked_test(literal.atom, start);
            } else if matches!(place, Place::Body) {
                parser.check_condition(&literal);
                parser.note_builtin(literal.predicate(), start);
            }
            Ok(Tree::literal(literal))
        }
    }
}

/// The quantifier that the next token is. `forall` and `exists` may also name predicates.
fn quantifier(parser: &Parser) -> Option<Quantifier> {
    let before_variable =
        || matches!(parser.peek(), next if next.tag == Tag::Word && !next.starts_line);
    match (parser.token.tag, parser.slice(parser.token)) {
        (Tag::ForAll, _) => Some(Quantifier::ForAll),
        (Tag::Exists | Tag::Question, _) => Some(Quantifier::Exists),
        (Tag::Bang, _) if parser.peek().tag == Tag::OpenSquare => Some(Quantifier::ForAll),
        (Tag::Word, "forall") if before_variable() => Some(Quantifier::ForAll),
        (Tag::Word, "exists") if before_variable() => Some(Quantifier::Exists),
        _ => None,
    }
}

/// `![X]:` and `∀x` cover the next unit, as in TPTP and in textbooks. After `forall x:` or `∀x.`
/// a quantifier reaches as far to the right as it can.
fn quantified(parser: &mut Parser, quantifier: Quantifier, place: Place) -> Result<Tree> {
    let sign = parser.advance();
    let (vars, wide) = match sign.tag {
        Tag::Bang | Tag::Question => (parser.variable_list()?, false),
        _ => (parser.bare_variables()?, parser.eat(Tag::Colon) || parser.eat(Tag::Period)),
    };
    let mut body = formula(parser, place, Level::Unit)?;
    if wide && levels(parser.token.tag).is_some() {
        let mentions = parser.mentions(&vars);
        body = continued(parser, body, place, place.reach())?;
        if mentions == parser.mentions(&vars)
            && matches!(body.node, Node::Implies(..) | Node::Iff(..))
        {
            parser.warn_of_reach(sign);
        }
    }
    Ok(parser.quantify(quantifier, vars, body))
}
