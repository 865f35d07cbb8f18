//! Predicates that Prolog has built in. Here they are ordinary, so a rule with one never fires.

use crate::logic::Symbol;
use crate::syntax::parser::Parser;
use crate::syntax::slips::Slip;
use crate::syntax::token::{Tag, Token};

/// What to write instead of `predicate`, if it is one.
fn advice(predicate: &Symbol) -> Option<&'static str> {
    Some(match (predicate.name(), predicate.arity()) {
        ("dif", 2) => "`X \\= Y` tests that two names differ",
        ("number" | "integer" | "float", 1) => {
            "a comparison such as `X >= 0` holds only of numbers"
        }
        ("var" | "nonvar" | "ground" | "atom" | "atomic" | "compound", 1) => {
            "leave it out: rules are not run in an order, and terms have no types"
        }
        ("findall" | "bagof" | "setof" | "aggregate_all", 3) | ("forall", 2) => {
            "there are no aggregates; `kbctl ask --count` counts answers"
        }
        ("between", 3) | ("succ", 2) | ("plus", 3) => {
            "there is no arithmetic: state the results as facts"
        }
        ("write" | "writeln" | "print" | "assert" | "asserta" | "assertz" | "retract", 1)
        | ("format", 1 | 2)
        | ("nl", 0) => "leave it out: rules have no effects",
        ("call", 1..=8) | ("once" | "ignore", 1) => "write the atom itself",
        ("fail", 0) => "the truth values are `$true` and `$false`",
        _ => return None,
    })
}

impl Parser<'_> {
    /// Looks at a predicate in the body of a rule.
    pub(super) fn note_builtin(&mut self, predicate: &Symbol, token: Token) {
        let is_new = || self.builtins.iter().all(|(known, _)| known != predicate);
        if token.tag == Tag::Word && advice(predicate).is_some() && is_new() {
            self.builtins.push((predicate.clone(), token));
        }
    }

    /// Warns of those that the text has not defined.
    pub(super) fn check_builtins(&mut self) {
        for (predicate, token) in std::mem::take(&mut self.builtins) {
            if let Some(hint) = advice(&predicate).filter(|_| !self.collector.defines(&predicate)) {
                self.warn(Slip::Builtin, token, || {
                    let cause = format!(
                        "`{predicate}` is not built in, and holds only where axioms say so"
                    );
                    (cause, hint.to_owned())
                });
            }
        }
    }
}
