//! Tests in the bodies of rules: `X \= Y`, `Age >= 18`.

use rustc_hash::FxHashSet;

use crate::logic::{Atom, Cell, Clause, Formula, Kind, Node, Test, Var};
use crate::syntax::parser::Parser;
use crate::syntax::token::{Tag, Token};
use crate::syntax::tree::Tree;
use crate::syntax::{Result, names};

const ARROWS: &str = "implication is `a => b`, or `b :- a`";

impl Parser<'_> {
    /// The test that comes next, after a term that starts with `left`, and whether it is mirrored. Where a name stands before
    /// `<=`, an implication was meant.
    #[inline]
    pub fn test_ahead(&self, left: Token) -> Option<(Test, bool)> {
        let test = (self.token.tag == Tag::Test).then(|| Test::spelt(self.slice(self.token)))??;
        let is_operand = || {
            let word = self.slice(left);
            left.start == self.previous.start
                && (left.tag == Tag::Number
                    || self.souffle
                    || names::is_variable(word)
                    || self.scope.variables().iter().any(|variable| variable.name == word))
        };
        (self.slice(self.token) != "<=" || is_operand()).then_some(test)
    }

    /// Looks at a test that has just been read. One without variables is a truth value.
    pub(super) fn checked_test(&mut self, atom: Atom, start: Token) -> Result<Tree> {
        let whole = Token { end: self.previous.end, ..start };
        let is_number = |cell: &Cell| cell.symbol().is_none_or(|s| s.kind() == Kind::Number);
        if atom.cells().len() > 3 {
            let hint = "give the term a variable of its own, in the rest of the body";
            return Err(self.error(whole, "a test takes only names and variables").with_hint(hint));
        } else if atom.test() != Some(Test::Differ) && !atom.cells()[1..].iter().all(is_number) {
            let hint = "`\\=` tells names apart; state any other order as facts";
            return Err(self.error(whole, "only numbers can be compared").with_hint(hint));
        }
        Ok(Tree::leaf(atom.outcome().map_or(Node::Atom(atom), Node::Constant)))
    }
}

/// The same for a question with `A <= B`, where nothing else suggests that those are variables.
pub(in crate::syntax) fn mistaken_arrow(formula: &Formula) -> Option<(&'static str, &'static str)> {
    let is_arrow = |atom: &&Atom| atom.test() == Some(Test::AtMost) && atom.vars().count() == 2;
    formula.atoms().find(is_arrow)?;
    let mut lone = FxHashSet::from_iter(formula.root.free_vars());
    for var in formula.atoms().filter(|atom| !is_arrow(atom)).flat_map(Atom::vars) {
        lone.remove(&var);
    }
    let mut arrows = formula.atoms().filter(is_arrow);
    let is_mistaken = arrows.any(|atom| atom.vars().all(|var| lone.contains(&var)));
    is_mistaken.then_some(("this compares two variables that have no values", ARROWS))
}

/// Why an axiom cannot have this clause, and what to write instead.
pub(in crate::syntax) fn misuse_of_tests(clause: &Clause) -> Option<(&'static str, &'static str)> {
    let is_bound = |var: Var| clause.premises().flat_map(Atom::vars).any(|own| own == var);
    clause.tests().filter(|_| !clause.is_tautology()).find_map(|test| {
        if test.positive && clause.len() == 1 && test.atom.test() == Some(Test::AtMost) {
            Some(("a test cannot be stated", ARROWS))
        } else if test.positive {
            Some((
                "a test can only be a condition, and cannot be negated",
                "write the opposite test in the body: `:- age(P, A), A < 0.` forbids such an age",
            ))
        } else if test.atom.symbols().any(|s| s.is_introduced()) || !test.atom.vars().all(is_bound)
        {
            Some((
                "a variable of a test is not bound by the rest of the body",
                "add an atom that gives it its values, as in `adult(P) :- age(P, A), A >= 18.`",
            ))
        } else {
            None
        }
    })
}
