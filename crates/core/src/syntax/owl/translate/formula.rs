//! The formula of an axiom, by the standard translation of description logic.

use std::slice::from_ref as term;

use super::classes::{Class, ClassId, Classes, Role, THING};
use super::rule::{Claim, Rule, atom, equation, pairs, related};
use crate::logic::{Cell, Formula, Node, Quantifier, Var};
use crate::syntax::notation::default_names;

pub(super) fn of(rules: &[Rule], classes: &Classes) -> Formula {
    let free =
        rules.iter().flat_map(Rule::claims).flat_map(Claim::cells).filter_map(Cell::var).max();
    let mut writer = Writer { classes, vars: free.map_or(0, |last| last.0 + 1) };
    let root = and(rules.iter().map(|rule| writer.rule(rule)).collect());
    Formula { root, var_names: default_names(writer.vars as usize) }
}

struct Writer<'a> {
    classes: &'a Classes,
    /// How many variables are taken.
    vars: u32,
}

impl Writer<'_> {
    fn fresh(&mut self) -> Var {
        self.vars += 1;
        Var(self.vars - 1)
    }

    fn rule(&mut self, rule: &Rule) -> Node {
        let body = and(rule.body.iter().map(|claim| self.claim(claim)).collect());
        match rule.head.as_ref().map(|claim| self.claim(claim)) {
            None => not(body),
            Some(head) if rule.body.is_empty() => head,
            Some(head) if rule.both_ways => Node::Iff(Box::new(body), Box::new(head)),
            Some(head) => implies(body, head),
        }
    }

    fn claim(&mut self, claim: &Claim) -> Node {
        match claim {
            Claim::Is(class, it) => self.class(*class, it),
            Claim::Related(role, a, b) => related(role, term(a), term(b)),
            Claim::Same(true, a, b) => equation(term(a), term(b)),
            Claim::Same(false, a, b) => not(equation(term(a), term(b))),
        }
    }

    fn class(&mut self, id: ClassId, it: &Cell) -> Node {
        match self.classes.get(id) {
            Class::Constant(value) => Node::Constant(*value),
            Class::Named(symbol) => atom(symbol, [term(it), &[]]),
            Class::One(symbol) => equation(term(it), &[Cell::Symbol(symbol.clone())]),
            Class::Not(inner) => not(self.class(*inner, it)),
            Class::And(all) => and(all.iter().map(|&class| self.class(class, it)).collect()),
            Class::Or(all) => Node::Or(all.iter().map(|&class| self.class(class, it)).collect()),
            Class::HasSelf(role) => related(role, term(it), term(it)),
            Class::All(role, filler) => {
                let var = self.fresh();
                let link = related(role, term(it), &[Cell::Var(var)]);
                forall(var, implies(link, self.class(*filler, &Cell::Var(var))))
            }
            Class::AtLeast(number, role, filler) => self.at_least(*number, role, *filler, it),
            Class::AtMost(number, role, filler) => {
                not(self.at_least(number + 1, role, *filler, it))
            }
        }
    }

    /// A filler is written once however many there are to be, so that nesting costs no more.
    fn at_least(&mut self, number: usize, role: &Role, filler: ClassId, it: &Cell) -> Node {
        if let (1, Class::One(value)) = (number, self.classes.get(filler)) {
            return related(role, term(it), &[Cell::Symbol(value.clone())]);
        }
        let vars: Vec<Var> = (0..number).map(|_| self.fresh()).collect();
        let cells: Vec<Cell> = vars.iter().copied().map(Cell::Var).collect();
        let mut parts: Vec<Node> =
            cells.iter().map(|to| related(role, term(it), term(to))).collect();
        parts.extend(pairs(&cells).map(|(a, b)| not(equation(term(a), term(b)))));
        if number > 1 && self.classes.size(filler) > 1 {
            let each = Cell::Var(self.fresh());
            let is_one = Node::Or(cells.iter().map(|it| equation(term(&each), term(it))).collect());
            parts.push(forall(Var(self.vars - 1), implies(is_one, self.class(filler, &each))));
        } else if filler != THING {
            parts.extend(cells.iter().map(|to| self.class(filler, to)));
        }
        Node::Quantified(Quantifier::Exists, vars, Box::new(and(parts)))
    }
}

fn and(mut parts: Vec<Node>) -> Node {
    match parts.len() {
        0 => Node::Constant(true),
        1 => parts.remove(0),
        _ => Node::And(parts),
    }
}

fn not(inner: Node) -> Node {
    Node::Not(Box::new(inner))
}

fn implies(condition: Node, consequence: Node) -> Node {
    Node::Implies(Box::new(condition), Box::new(consequence))
}

fn forall(var: Var, body: Node) -> Node {
    Node::Quantified(Quantifier::ForAll, vec![var], Box::new(body))
}
