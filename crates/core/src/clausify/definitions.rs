//! Naming subformulas whose distribution would explode (Plaisted and Greenbaum).
//!
//! A subformula gives way to a new atom over its free variables. Where it occurs only positively
//! the atom need only imply it, and where only negatively, follow from it. Working from the leaves
//! up keeps every subformula within the tolerance, and so the whole near linear.

use std::borrow::Cow;

use super::growth::{Growth, TooLarge};
use super::introduced::Introducer;
use super::size::{Measure, Tolerance};
use crate::logic::{Node, Quantifier};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Polarity {
    Positive,
    Negative,
    /// Under `<=>`.
    Both,
}

impl Polarity {
    fn flipped_if(self, flip: bool) -> Polarity {
        match self {
            Polarity::Positive if flip => Polarity::Negative,
            Polarity::Negative if flip => Polarity::Positive,
            same => same,
        }
    }

    fn allows(self, measure: Measure) -> bool {
        let fits = |measure| Tolerance::SEARCH.allows(measure);
        (self == Polarity::Negative || fits(measure))
            && (self == Polarity::Positive || fits(measure.negated()))
    }
}

/// Formulas that together say what `root` does. Only conjuncts beyond `tolerance` are touched.
pub(super) fn tamed<'a>(
    root: &'a Node,
    tolerance: Tolerance,
    introducer: &mut Introducer,
    growth: &mut Growth,
) -> Result<Vec<Cow<'a, Node>>, TooLarge> {
    let (mut formulas, mut conjuncts) = (Vec::new(), vec![root]);
    while let Some(conjunct) = conjuncts.pop() {
        match conjunct {
            Node::And(operands) => conjuncts.extend(operands.iter().rev()),
            Node::Quantified(Quantifier::ForAll, _, body) => conjuncts.push(body),
            _ if tolerance.allows(Measure::of(conjunct)) => formulas.push(Cow::Borrowed(conjunct)),
            _ => {
                let mut namer = Namer { introducer, growth, definitions: Vec::new() };
                let mut conjunct = conjunct.clone();
                namer.tame(&mut conjunct, Polarity::Positive)?;
                formulas.extend([conjunct].into_iter().chain(namer.definitions).map(Cow::Owned));
            }
        }
    }
    Ok(formulas)
}

struct Namer<'a, 'b> {
    introducer: &'a mut Introducer<'b>,
    growth: &'a mut Growth,
    definitions: Vec<Node>,
}

/// An operand of what is, up to negations, a disjunction.
struct Disjunct<'a> {
    node: &'a mut Node,
    negated: bool,
}

impl Namer<'_, '_> {
    fn tame(&mut self, node: &mut Node, polarity: Polarity) -> Result<Measure, TooLarge> {
        let disjunct = |negated| move |node| Disjunct { node, negated };
        match node {
            Node::Constant(_) | Node::Atom(_) => Ok(Measure::ATOM),
            Node::Not(inner) => Ok(self.tame(inner, polarity.flipped_if(true))?.negated()),
            Node::Quantified(_, _, body) => self.tame(body, polarity),
            Node::Or(all) => {
                self.disjunction(all.iter_mut().map(disjunct(false)).collect(), polarity)
            }
            Node::And(all) => {
                let negations = all.iter_mut().map(disjunct(true)).collect();
                Ok(self.disjunction(negations, polarity.flipped_if(true))?.negated())
            }
            Node::Implies(a, b) => {
                self.disjunction(vec![disjunct(true)(a), disjunct(false)(b)], polarity)
            }
            Node::Iff(a, b) => self.equivalence(a, b, polarity),
        }
    }

    /// Multiplies the smallest operands while the product is tolerable, and names the rest.
    fn disjunction(
        &mut self,
        disjuncts: Vec<Disjunct>,
        polarity: Polarity,
    ) -> Result<Measure, TooLarge> {
        let mut measured = Vec::with_capacity(disjuncts.len());
        for Disjunct { node, negated } in disjuncts {
            let own = polarity.flipped_if(negated);
            let measure = self.tame(node, own)?;
            measured.push((if negated { measure.negated() } else { measure }, node, own));
        }
        measured.sort_by(|a, b| a.0.positive.clauses.total_cmp(&b.0.positive.clauses));
        let mut whole = Measure::FALSE;
        for (mut measure, node, own) in measured {
            let multiplies = polarity != Polarity::Negative && measure.positive.clauses > 1.0;
            if multiplies && !Polarity::Positive.allows(whole.or(measure)) {
                measure = self.name(node, own)?;
            }
            whole = whole.or(measure);
        }
        Ok(whole)
    }

    fn equivalence(
        &mut self,
        a: &mut Node,
        b: &mut Node,
        polarity: Polarity,
    ) -> Result<Measure, TooLarge> {
        let mut sides = [(self.tame(a, Polarity::Both)?, a), (self.tame(b, Polarity::Both)?, b)];
        let weight = |measure: Measure| measure.positive.clauses + measure.negative.clauses;
        sides.sort_by(|a, b| weight(b.0).total_cmp(&weight(a.0)));
        for larger_first in 0..2 {
            let is_literal = sides[larger_first].0.atoms == 1;
            if !is_literal && !polarity.allows(sides[0].0.iff(sides[1].0)) {
                sides[larger_first].0 = self.name(sides[larger_first].1, Polarity::Both)?;
            }
        }
        Ok(sides[0].0.iff(sides[1].0))
    }

    fn name(&mut self, node: &mut Node, polarity: Polarity) -> Result<Measure, TooLarge> {
        let arguments = node.free_vars();
        self.growth.spend(arguments.len())?;
        let name = Node::Atom(self.introducer.definition(&arguments));
        let named = Box::new(std::mem::replace(node, name.clone()));
        self.definitions.push(match polarity {
            Polarity::Positive => Node::Implies(Box::new(name), named),
            Polarity::Negative => Node::Implies(named, Box::new(name)),
            Polarity::Both => Node::Iff(Box::new(name), named),
        });
        Ok(Measure::ATOM)
    }
}
