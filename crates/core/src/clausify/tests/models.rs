//! The slow, obvious judge: truth in a model of two elements, `false` and `true`.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::logic::Symbol;
use crate::logic::{Atom, Cell, Clause, Formula, Node, Quantifier, Term, Var};

/// A symbol with values for its arguments.
type Point = (Symbol, Vec<bool>);

/// The user's symbols have values drawn from a seed. Those of introduced symbols are searched for.
pub struct Model {
    seed: u64,
    chosen: FxHashMap<Point, bool>,
}

impl Model {
    pub fn new(seed: u64) -> Self {
        Model { seed, chosen: FxHashMap::default() }
    }

    pub fn satisfies(&self, formula: &Formula) -> bool {
        let mut values = vec![false; formula.var_names.len()];
        self.for_all(&formula.root.free_vars(), &formula.root, true, &mut values)
    }

    /// Whether `node` has the truth value `wanted` for all values of `vars`.
    fn for_all(&self, vars: &[Var], node: &Node, wanted: bool, values: &mut [bool]) -> bool {
        let Some((var, rest)) = vars.split_first() else {
            return self.holds(node, values) == wanted;
        };
        [false, true].into_iter().all(|value| {
            values[var.index()] = value;
            self.for_all(rest, node, wanted, values)
        })
    }

    fn holds(&self, node: &Node, values: &mut [bool]) -> bool {
        match node {
            Node::Constant(value) => *value,
            Node::Atom(atom) => self.atom(atom, values).unwrap(),
            Node::Not(inner) => !self.holds(inner, values),
            Node::And(all) => all.iter().all(|node| self.holds(node, values)),
            Node::Or(all) => all.iter().any(|node| self.holds(node, values)),
            Node::Implies(a, b) => !self.holds(a, values) || self.holds(b, values),
            Node::Iff(a, b) => self.holds(a, values) == self.holds(b, values),
            Node::Quantified(Quantifier::ForAll, vars, body) => {
                self.for_all(vars, body, true, values)
            }
            Node::Quantified(Quantifier::Exists, vars, body) => {
                !self.for_all(vars, body, false, values)
            }
        }
    }

    fn atom(&self, atom: &Atom, values: &[bool]) -> Result<bool, Point> {
        self.term(Term::first(atom.cells()), values)
    }

    /// Its value, or a point at which it needs an introduced symbol that has none yet.
    fn term(&self, term: Term, values: &[bool]) -> Result<bool, Point> {
        let symbol = match term.head() {
            Cell::Var(var) => return Ok(values[var.index()]),
            Cell::Symbol(symbol) => symbol.clone(),
        };
        let point =
            (symbol, term.arguments().map(|t| self.term(t, values)).collect::<Result<_, _>>()?);
        if point.0.is_introduced() {
            return self.chosen.get(&point).copied().ok_or(point);
        }
        Ok(FxBuildHasher.hash_one((self.seed, &point)).count_ones() % 2 == 0)
    }

    /// Whether the introduced symbols have values under which all clauses hold. `None` if that
    /// takes too long to find out.
    pub fn extends_to(&mut self, clauses: &[Clause]) -> Option<bool> {
        if clauses.iter().map(|clause| 1u64 << clause.var_count().min(20)).sum::<u64>() > 2000 {
            return None;
        }
        let instances = clauses.iter().flat_map(|clause| {
            let count = clause.var_count();
            (0..1u32 << count)
                .map(move |bits| (clause, (0..count).map(|i| bits >> i & 1 == 1).collect()))
        });
        let instances: Vec<(&Clause, Vec<bool>)> = instances.collect();
        self.search(&instances.iter().collect::<Vec<_>>(), &mut 300)
    }

    fn search(&mut self, instances: &[&(&Clause, Vec<bool>)], steps: &mut u32) -> Option<bool> {
        *steps = steps.checked_sub(1)?;
        let open: Vec<_> =
            instances.iter().filter_map(|&i| Some((i, self.unknowns(i.0, &i.1)?))).collect();
        let Some((_, fewest)) = open.iter().min_by_key(|(_, unknowns)| unknowns.len()) else {
            return Some(true);
        };
        let Some(point) = fewest.first() else { return Some(false) };
        let open: Vec<_> = open.iter().map(|(instance, _)| *instance).collect();
        for value in [false, true] {
            self.chosen.insert(point.clone(), value);
            let found = self.search(&open, steps);
            self.chosen.remove(point);
            if found? {
                return Some(true);
            }
        }
        Some(false)
    }

    /// The points that an instance waits for. `None` if it is true already.
    fn unknowns(&self, clause: &Clause, values: &[bool]) -> Option<Vec<Point>> {
        let mut unknowns = Vec::new();
        for literal in clause.literals() {
            match self.atom(&literal.atom, values) {
                Ok(value) if value == literal.positive => return None,
                Ok(_) => {}
                Err(point) => unknowns.push(point),
            }
        }
        Some(unknowns)
    }
}
