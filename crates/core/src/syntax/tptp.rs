//! The grammar of TPTP `cnf` and `fof`.
//!
//! A `cnf` statement goes straight to a clause, since large files hold little else.

use super::collector::{Collector, Heading};
use super::diagnostic::clipped;
use super::include::{Includes, Selection};
use super::parser::Parser;
use super::slips::Slip;
use super::text::Text;
use super::token::Tag;
use super::tree::Tree;
use super::{Dialect, Result, names};
use crate::logic::{Clause, Formula, Literal, Node, Quantifier};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Axiom,
    Conjecture,
}

/// What a statement states.
enum Body {
    Clause(Clause),
    Formula(Formula),
}

pub(super) fn read(text: &Text, includes: &mut Includes, collector: &mut Collector) -> Result<()> {
    let mut parser = Parser::new(text, Dialect::Tptp, collector);
    let mut literals = Vec::new();
    while parser.token.tag != Tag::End {
        match parser.slice(parser.token) {
            "cnf" => annotated(&mut parser, includes, |parser| clause(parser, &mut literals))?,
            "fof" => annotated(&mut parser, includes, closed_formula)?,
            "include" => include(&mut parser, includes)?,
            other if names::is_tptp_language(other) => {
                let cause = format!("`{other}` is not supported: only `cnf` and `fof` are");
                return Err(parser.error(parser.token, cause));
            }
            _ => return Err(parser.unexpected("`cnf`, `fof` or `include`")),
        }
    }
    Ok(())
}

/// `language(name, role, body, annotations).`
fn annotated(
    parser: &mut Parser,
    includes: &mut Includes,
    body: impl FnOnce(&mut Parser) -> Result<Body>,
) -> Result<()> {
    let heading = parser.start_statement();
    parser.advance();
    parser.open_bracket()?;
    let name = statement_name(parser)?;
    parser.expect(Tag::Comma, "`,`")?;
    let role = role(parser)?;
    parser.expect(Tag::Comma, "`,`")?;
    let body = body(parser)?;
    if parser.eat(Tag::Comma) {
        skip_general_terms(parser, Tag::Close)?;
    }
    end_statement(parser, "a connective or `)`")?;
    if includes.selects(&name) {
        add(parser, Heading { label: Some(name), ..heading }, role, body)
    } else {
        Ok(())
    }
}

fn add(parser: &mut Parser, heading: Heading, role: Role, body: Body) -> Result<()> {
    let Parser { collector, scope, .. } = parser;
    match (role, body) {
        (Role::Axiom, Body::Clause(clause)) => {
            collector.add_clause(heading, clause, scope.variables())
        }
        (Role::Axiom, Body::Formula(formula)) => collector.add_formula(heading, formula),
        (Role::Conjecture, Body::Formula(formula)) => collector.add_conjecture(&heading, formula),
        (Role::Conjecture, Body::Clause(clause)) => {
            collector.add_conjecture(&heading, Formula::of_clauses(&[clause], scope.names()))
        }
    }
}

fn end_statement(parser: &mut Parser, expected: &str) -> Result<()> {
    parser.close_bracket(expected)?;
    if parser.eat(Tag::Period) {
        return Ok(());
    }
    let end = parser.previous.end as usize;
    Err(match parser.token.tag {
        Tag::Word | Tag::End => {
            parser.text.diagnostic(end..end, "this statement lacks its closing period")
        }
        _ => parser.unexpected("the period that closes the statement"),
    })
}

fn statement_name(parser: &mut Parser) -> Result<Box<str>> {
    if !matches!(parser.token.tag, Tag::Word | Tag::Quoted | Tag::Number) {
        return Err(parser.unexpected("the name of a statement"));
    }
    let name = parser.advance();
    Ok(parser.name(name)?.into())
}

fn role(parser: &mut Parser) -> Result<Role> {
    let word = parser.expect(Tag::Word, "a role such as `axiom`")?;
    let role = match parser.slice(word) {
        "axiom" | "hypothesis" | "definition" | "assumption" | "lemma" | "theorem" => Role::Axiom,
        "corollary" | "negated_conjecture" | "plain" | "unknown" => Role::Axiom,
        "conjecture" | "question" => Role::Conjecture,
        other => {
            let error =
                parser.error(word, format!("the role `{}` is not supported", clipped(other)));
            return Err(error.with_hint("use `axiom` for what holds, and `conjecture` for a goal"));
        }
    };
    if parser.token.tag != Tag::Comma && parser.slice(parser.token) == "-" {
        skip_general_terms(parser, Tag::Comma)?;
    }
    Ok(role)
}

/// Passes over annotations up to `end`, checking only that their brackets match.
fn skip_general_terms(parser: &mut Parser, end: Tag) -> Result<()> {
    let mut closers = Vec::new();
    while parser.token.tag != end || !closers.is_empty() {
        match parser.token.tag {
            Tag::Open => closers.push(Tag::Close),
            Tag::OpenSquare => closers.push(Tag::CloseSquare),
            tag if closers.last() == Some(&tag) => drop(closers.pop()),
            Tag::Close
            | Tag::CloseSquare
            | Tag::Period
            | Tag::End
            | Tag::UnclosedQuote
            | Tag::UnclosedComment => {
                return Err(parser.unexpected("the rest of the annotation"));
            }
            _ => {}
        }
        parser.advance();
    }
    Ok(())
}

/// `include('file').` or `include('file', [name, ...]).`
fn include(parser: &mut Parser, includes: &mut Includes) -> Result<()> {
    parser.advance();
    parser.open_bracket()?;
    let file = parser.expect(Tag::Quoted, "a file's name in single quotes")?;
    let selection = if parser.eat(Tag::Comma) { selection(parser)? } else { None };
    end_statement(parser, "`,` or `)`")?;
    let (text, name) = (parser.text, parser.name(file)?);
    includes.follow(&name, selection, parser.collector, |cause| text.diagnostic(file.span(), cause))
}

fn selection(parser: &mut Parser) -> Result<Option<Selection>> {
    if matches!(parser.slice(parser.token), "*" | "all") {
        parser.advance();
        return Ok(None);
    }
    parser.expect(Tag::OpenSquare, "`[` and the names to include")?;
    let mut names = vec![statement_name(parser)?];
    while parser.eat(Tag::Comma) {
        names.push(statement_name(parser)?);
    }
    parser.expect(Tag::CloseSquare, "`,` or `]`")?;
    Ok(Some(Selection::of(names)))
}

/// Literals joined by `|`. Brackets change nothing, and may stand around any of them.
fn clause(parser: &mut Parser, literals: &mut Vec<Literal>) -> Result<Body> {
    let (outside, mut is_true) = (parser.brackets.len(), false);
    loop {
        while parser.token.tag == Tag::Open {
            parser.open_bracket()?;
        }
        is_true |= literal(parser, literals)?;
        while parser.token.tag != Tag::Or && parser.brackets.len() > outside {
            parser.close_bracket("`|` or `)`")?;
        }
        if !parser.eat(Tag::Or) {
            break;
        }
    }
    if is_connective(parser.token.tag) {
        return Err(parser.unexpected("`|` or `)`").with_hint("other connectives need `fof`"));
    } else if is_true {
        let trees = literals.drain(..).map(Tree::literal).chain([Tree::leaf(Node::Constant(true))]);
        let tree =
            trees.reduce(|left, right| left.joined(Tag::Or, right)).expect("`$true` is there");
        return Ok(Body::Formula(parser.formula_of(tree)));
    }
    Ok(Body::Clause(Clause::of_shared(literals)))
}

/// Adds a literal unless it is a truth value, and tells whether it is `$true`.
fn literal(parser: &mut Parser, literals: &mut Vec<Literal>) -> Result<bool> {
    let (negated, outside) = (parser.eat(Tag::Not), parser.brackets.len());
    while parser.token.tag == Tag::Open {
        parser.open_bracket()?;
    }
    let is_true = if matches!(parser.token.tag, Tag::True | Tag::False) {
        (parser.advance().tag == Tag::True) != negated
    } else {
        let Literal { atom, positive } = parser.atomic()?;
        literals.push(Literal::new(positive != negated, atom));
        false
    };
    while parser.brackets.len() > outside {
        parser.close_bracket("`)`, since `cnf` negates only atoms")?;
    }
    Ok(is_true)
}

fn closed_formula(parser: &mut Parser) -> Result<Body> {
    let tree = formula(parser)?;
    if let Some(free) = parser.scope.variables().iter().find(|variable| variable.is_free) {
        let name = free.name;
        parser.warn(Slip::FreeVariable, free.first, || {
            let cause = format!("no quantifier binds `{}`", clipped(name));
            (cause, "it is read as universal over the whole formula".to_owned())
        });
    }
    Ok(Body::Formula(parser.formula_of(tree)))
}

fn is_connective(tag: Tag) -> bool {
    use Tag::{And, Iff, ImpliedBy, Implies, Nand, Nor, Or, Xor};
    matches!(tag, And | Or | Implies | ImpliedBy | Iff | Xor | Nor | Nand)
}

/// TPTP has no precedence: only `&` and `|` repeat without brackets, and they do not mix.
fn formula(parser: &mut Parser) -> Result<Tree> {
    let mut tree = unit(parser)?;
    let connective = parser.token.tag;
    while is_connective(connective) && parser.eat(connective) {
        tree = tree.joined(connective, unit(parser)?);
        if !matches!(connective, Tag::And | Tag::Or) {
            break;
        }
    }
    if is_connective(parser.token.tag) {
        let error = parser.error(parser.token, "this connective needs brackets");
        return Err(error.with_hint("TPTP gives its binary connectives no precedence"));
    }
    parser.bounded(tree)
}

fn unit(parser: &mut Parser) -> Result<Tree> {
    parser.nested(|parser| match parser.token.tag {
        Tag::Not => {
            parser.advance();
            Ok(unit(parser)?.negated())
        }
        Tag::Bang => quantified(parser, Quantifier::ForAll),
        Tag::Question => quantified(parser, Quantifier::Exists),
        Tag::Open => {
            parser.open_bracket()?;
            let inner = formula(parser)?;
            parser.close_bracket("a connective or `)`").map(|()| inner)
        }
        Tag::True | Tag::False => parser.truth_value(),
        _ => parser.atomic().map(Tree::literal),
    })
}

fn quantified(parser: &mut Parser, quantifier: Quantifier) -> Result<Tree> {
    parser.advance();
    let vars = parser.variable_list()?;
    let body = unit(parser)?;
    Ok(parser.quantify(quantifier, vars, body))
}
