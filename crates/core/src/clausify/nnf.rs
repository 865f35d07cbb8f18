//! Negation normal form: negations on atoms only, and no connective but "and" and "or".

use crate::logic::{Literal, Node, Quantifier, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Junctor {
    And,
    Or,
}

/// The empty conjunction is true and the empty disjunction false; neither stands inside another
/// formula. Expanding `<=>` copies quantifiers, so a variable may be bound in several places.
#[derive(Debug)]
pub(super) enum Nnf {
    Literal(Literal),
    Junction(Junctor, Vec<Nnf>),
    Quantified(Quantifier, Vec<Var>, Box<Nnf>),
}

impl Nnf {
    /// The normal form of `node`, or if `sign` is false, of its negation.
    pub fn of(node: &Node, sign: bool) -> Nnf {
        let (all, any) =
            if sign { (Junctor::And, Junctor::Or) } else { (Junctor::Or, Junctor::And) };
        match node {
            Node::Constant(value) => Nnf::Junction(if *value { all } else { any }, Vec::new()),
            Node::Atom(atom) => Nnf::Literal(Literal::new(sign, atom.clone())),
            Node::Not(inner) => Nnf::of(inner, !sign),
            Node::And(operands) => Nnf::junction(all, operands.iter().map(|o| Nnf::of(o, sign))),
            Node::Or(operands) => Nnf::junction(any, operands.iter().map(|o| Nnf::of(o, sign))),
            Node::Implies(a, b) => Nnf::junction(any, [Nnf::of(a, !sign), Nnf::of(b, sign)]),
            // A conjunction for either sign: distributing a disjunction would make tautologies.
            Node::Iff(a, b) => {
                let half = |side: bool| {
                    Nnf::junction(Junctor::Or, [Nnf::of(a, !side), Nnf::of(b, side == sign)])
                };
                Nnf::junction(Junctor::And, [half(true), half(false)])
            }
            Node::Quantified(quantifier, vars, body) => {
                let universal = (*quantifier == Quantifier::ForAll) == sign;
                let quantifier = if universal { Quantifier::ForAll } else { Quantifier::Exists };
                Nnf::quantified(quantifier, vars.clone(), Nnf::of(body, sign))
            }
        }
    }

    /// Flattens, and simplifies truth values away.
    pub fn junction(junctor: Junctor, operands: impl IntoIterator<Item = Nnf>) -> Nnf {
        let mut flat = Vec::new();
        for operand in operands {
            match operand {
                Nnf::Junction(inner, nested) if inner == junctor => flat.extend(nested),
                decisive if decisive.is_truth_value() => return decisive,
                operand => flat.push(operand),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Nnf::Junction(junctor, flat) }
    }

    pub fn quantified(quantifier: Quantifier, mut vars: Vec<Var>, body: Nnf) -> Nnf {
        match body {
            body if vars.is_empty() || body.is_truth_value() => body,
            Nnf::Quantified(inner, more, body) if inner == quantifier => {
                vars.extend(more);
                Nnf::Quantified(quantifier, vars, body)
            }
            body => Nnf::Quantified(quantifier, vars, Box::new(body)),
        }
    }

    fn is_truth_value(&self) -> bool {
        matches!(self, Nnf::Junction(_, operands) if operands.is_empty())
    }

    pub fn has_existential(&self) -> bool {
        match self {
            Nnf::Literal(_) => false,
            Nnf::Junction(_, operands) => operands.iter().any(Nnf::has_existential),
            Nnf::Quantified(quantifier, _, body) => {
                *quantifier == Quantifier::Exists || body.has_existential()
            }
        }
    }

    /// Whether a literal passes `test`, which sees them from left to right until one does.
    pub fn any_literal(&self, test: &mut impl FnMut(&Literal) -> bool) -> bool {
        match self {
            Nnf::Literal(literal) => test(literal),
            Nnf::Junction(_, operands) => operands.iter().any(|operand| operand.any_literal(test)),
            Nnf::Quantified(_, _, body) => body.any_literal(test),
        }
    }
}
