//! A proof checker for the tests. It shares no code with the engine, and is slow and obvious.
//!
//! For each step it lists all that the named rule can give from the parents, and requires one of
//! those clauses to subsume the clause of the step.

use std::collections::BTreeMap;

use super::{Rule, Step};
use crate::logic::{Clause, Kind, Symbol, Term};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Tree {
    Var(usize),
    Apply(Symbol, Vec<Tree>),
}

/// A sign and an atom.
pub(crate) type Signed = (bool, Tree);
pub(crate) type Substitution = BTreeMap<usize, Tree>;

/// Checks that `steps` derive the empty clause from `inputs`, and that each of them is needed.
pub(crate) fn check(steps: &[Step], inputs: &[Clause]) -> Result<(), String> {
    if !steps.last().is_some_and(|last| last.clause.is_empty()) {
        return Err("the proof does not end in the empty clause".into());
    }
    for (index, step) in steps.iter().enumerate() {
        let fault = if step.parents.iter().any(|&parent| parent >= index) {
            "comes before a parent"
        } else if index + 1 < steps.len() && !steps.iter().any(|s| s.parents.contains(&index)) {
            "is not used"
        } else if !follows(step, steps, inputs) {
            "does not follow"
        } else {
            continue;
        };
        return Err(format!("step {index}, {} by {:?}, {fault}", step.clause, step.rule));
    }
    Ok(())
}

fn follows(step: &Step, steps: &[Step], inputs: &[Clause]) -> bool {
    let own = trees(&step.clause, 0);
    let parent = |(side, &index): (usize, &usize)| trees(&steps[index].clause, side);
    let parents: Vec<Vec<Signed>> = step.parents.iter().enumerate().map(parent).collect();
    let conclusions = match (step.rule, &parents[..]) {
        (Rule::Input(index), []) => inputs.get(index).map(|c| trees(c, 0)).into_iter().collect(),
        (Rule::Distinctness, []) => return matches!(&own[..], [(false, atom)] if is_absurd(atom)),
        (Rule::Test, []) => {
            return matches!(step.clause.literals(), [l] if l.positive && l.atom.outcome() == Some(true));
        }
        (Rule::Instantiation | Rule::Condensation, [a]) => vec![a.clone()],
        (Rule::Resolution, [a, b]) => resolvents(a, b),
        (Rule::SubsumptionResolution, [a, b]) => cuts(a, b),
        (Rule::Factoring, [a]) => factors(a),
        (Rule::Superposition | Rule::Demodulation, [a, b]) => paramodulants(a, b),
        (Rule::EqualityResolution, [a]) => equality_resolvents(a),
        (Rule::EqualityFactoring, [a]) => equality_factors(a),
        _ => Vec::new(),
    };
    conclusions.iter().any(|conclusion| subsumes(conclusion, &own))
}

/// The literals of `clause`, with even variables for side 0 and odd ones for side 1.
pub(crate) fn trees(clause: &Clause, side: usize) -> Vec<Signed> {
    fn tree(term: Term<'_>, side: usize) -> Tree {
        match term.head().symbol() {
            Some(head) => {
                Tree::Apply(head.clone(), term.arguments().map(|t| tree(t, side)).collect())
            }
            None => Tree::Var(2 * term.head().var().unwrap().index() + side),
        }
    }
    clause
        .literals()
        .iter()
        .map(|l| (l.positive, tree(Term::first(l.atom.cells()), side)))
        .collect()
}

impl Tree {
    pub(crate) fn arguments(&self) -> &[Tree] {
        if let Tree::Apply(_, arguments) = self { arguments } else { &[] }
    }

    pub(crate) fn subterms(&self) -> Vec<&Tree> {
        self.arguments().iter().flat_map(Tree::subterms).chain([self]).collect()
    }

    fn replace(&self, from: &Tree, to: &Tree) -> Tree {
        match self {
            _ if self == from => to.clone(),
            Tree::Var(_) => self.clone(),
            Tree::Apply(f, all) => {
                Tree::Apply(f.clone(), all.iter().map(|t| t.replace(from, to)).collect())
            }
        }
    }

    fn under(&self, unifier: &Substitution) -> Tree {
        match self {
            Tree::Var(x) => unifier.get(x).map_or_else(|| self.clone(), |t| t.under(unifier)),
            Tree::Apply(f, all) => {
                Tree::Apply(f.clone(), all.iter().map(|t| t.under(unifier)).collect())
            }
        }
    }

    /// Both readings of an equation; none of any other atom.
    fn sides(&self) -> Vec<(&Tree, &Tree)> {
        match self {
            Tree::Apply(p, s) if p.kind() == Kind::Equality => vec![(&s[0], &s[1]), (&s[1], &s[0])],
            _ => Vec::new(),
        }
    }
}

fn equation(s: &Tree, t: &Tree) -> Tree {
    Tree::Apply(Symbol::equality(), vec![s.clone(), t.clone()])
}

fn is_absurd(atom: &Tree) -> bool {
    let is_distinct = |term: &Tree| matches!(term, Tree::Apply(c, _) if matches!(c.kind(), Kind::DistinctObject | Kind::Number));
    atom.sides().iter().any(|(s, t)| s != t && is_distinct(s) && is_distinct(t))
}

fn unify(s: &Tree, t: &Tree, mut unifier: Substitution) -> Option<Substitution> {
    match (s.under(&unifier), t.under(&unifier)) {
        (s, t) if s == t => Some(unifier),
        (Tree::Var(x), t) | (t, Tree::Var(x)) => {
            (!t.subterms().contains(&&Tree::Var(x))).then(|| unifier.insert(x, t.clone()))?;
            Some(unifier)
        }
        (Tree::Apply(f, left), Tree::Apply(g, right)) => {
            (f == g).then_some(())?;
            left.iter().zip(&right).try_fold(unifier, |unifier, (s, t)| unify(s, t, unifier))
        }
    }
}

fn mgu(s: &Tree, t: &Tree) -> Option<Substitution> {
    unify(s, t, Substitution::new())
}

fn instantiate(clause: &[Signed], unifier: &Substitution) -> Vec<Signed> {
    clause.iter().map(|(sign, atom)| (*sign, atom.under(unifier))).collect()
}

fn extend(pattern: &Tree, target: &Tree, mut matcher: Substitution) -> Option<Substitution> {
    match (pattern, target) {
        (Tree::Var(x), _) => {
            (matcher.entry(*x).or_insert(target.clone()) == target).then_some(matcher)
        }
        (Tree::Apply(f, left), Tree::Apply(g, right)) if f == g => {
            left.iter().zip(right).try_fold(matcher, |matcher, (s, t)| extend(s, t, matcher))
        }
        _ => None,
    }
}

pub(crate) fn subsumes(pattern: &[Signed], target: &[Signed]) -> bool {
    fn from(pattern: &[Signed], target: &[Signed], matcher: &Substitution) -> bool {
        let Some(((sign, atom), rest)) = pattern.split_first() else { return true };
        let mut readings = vec![atom.clone()];
        readings.extend(atom.sides().pop().map(|(s, t)| equation(s, t)));
        target.iter().filter(|other| other.0 == *sign).any(|(_, other)| {
            let mut matchers =
                readings.iter().filter_map(|atom| extend(atom, other, matcher.clone()));
            matchers.any(|matcher| from(rest, target, &matcher))
        })
    }
    from(pattern, target, &Substitution::new())
}

/// Each literal of `clause`, with the others.
pub(crate) fn picks(clause: &[Signed]) -> impl Iterator<Item = (&Signed, Vec<Signed>)> {
    (0..clause.len())
        .map(|index| (&clause[index], [&clause[..index], &clause[index + 1..]].concat()))
}

pub(crate) fn resolvents(a: &[Signed], b: &[Signed]) -> Vec<Vec<Signed>> {
    let mut found = Vec::new();
    for (left, left_rest) in picks(a) {
        for (right, right_rest) in picks(b).filter(|(right, _)| right.0 != left.0) {
            let rest = [&left_rest[..], &right_rest[..]].concat();
            found.extend(mgu(&left.1, &right.1).map(|unifier| instantiate(&rest, &unifier)));
        }
    }
    found
}

fn cuts(a: &[Signed], b: &[Signed]) -> Vec<Vec<Signed>> {
    let cut = |((sign, atom), rest): (&Signed, Vec<Signed>)| {
        subsumes(b, &[&rest[..], &[(!sign, atom.clone())]].concat()).then_some(rest)
    };
    picks(a).filter_map(cut).collect()
}

pub(crate) fn factors(clause: &[Signed]) -> Vec<Vec<Signed>> {
    let mut found = Vec::new();
    for (lit, rest) in picks(clause) {
        let unifiers = rest.iter().filter(|o| o.0 == lit.0).filter_map(|o| mgu(&lit.1, &o.1));
        found.extend(unifiers.map(|unifier| instantiate(&rest, &unifier)));
    }
    found
}

fn paramodulants(into: &[Signed], from: &[Signed]) -> Vec<Vec<Signed>> {
    let terms = || into.iter().flat_map(|lit| lit.1.arguments()).flat_map(Tree::subterms);
    let mut found = Vec::new();
    for (lit, rest) in picks(from).filter(|(lit, _)| lit.0) {
        for (l, r) in lit.1.sides() {
            for unifier in terms().filter_map(|term| mgu(l, term)) {
                let (l, r) = (l.under(&unifier), r.under(&unifier));
                let replaced =
                    instantiate(into, &unifier).into_iter().map(|(s, a)| (s, a.replace(&l, &r)));
                found.push(replaced.chain(instantiate(&rest, &unifier)).collect());
            }
        }
    }
    found
}

fn equality_resolvents(clause: &[Signed]) -> Vec<Vec<Signed>> {
    let resolve = |(lit, rest): (&Signed, Vec<Signed>)| {
        let (s, t) = lit.1.sides().pop().filter(|_| !lit.0)?;
        Some(instantiate(&rest, &mgu(s, t)?))
    };
    picks(clause).filter_map(resolve).collect()
}

fn equality_factors(clause: &[Signed]) -> Vec<Vec<Signed>> {
    let mut found = Vec::new();
    for (lit, rest) in picks(clause).filter(|(lit, _)| lit.0) {
        let others = || rest.iter().filter(|other| other.0).flat_map(|other| other.1.sides());
        for ((s, t), (u, v)) in
            lit.1.sides().into_iter().flat_map(|a| others().map(move |b| (a, b)))
        {
            let conclusion = [&rest[..], &[(false, equation(t, v))]].concat();
            found.extend(mgu(s, u).map(|unifier| instantiate(&conclusion, &unifier)));
        }
    }
    found
}
