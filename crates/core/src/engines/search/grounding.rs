//! Deciding clauses without equations or open function terms, by their ground instances and SAT.
//!
//! Their Herbrand universe is finite. It is made smaller by inferring sorts: a variable need only
//! range over the ground terms that can reach the argument places in which it stands.

use rustc_hash::{FxHashMap, FxHashSet};

use super::portfolio::{Procedure, hold};
use super::problem::Problem;
use super::proof::Proof;
use super::tuples;
use crate::engines::calculus::subsume::Matcher;
use crate::engines::calculus::term::{Lit, Sym, Term, Terms};
use crate::engines::calculus::{Outcome, Rule};
use crate::engines::sat::{self, Origin, Solver, refutation};
use crate::engines::search::tuning::grounding::{
    BYTES_PER_LITERAL, MOST_LITERALS, STEPS_PER_LITERAL,
};
use crate::limits::{Budget, StopReason};
use crate::logic::{Kind, Symbol};
use crate::partition::Partition;

pub(super) struct Grounder<'a> {
    problem: &'a Problem,
    terms: Terms,
    /// The ground terms of each sort, and for each input the sorts of its variables.
    sorts: Vec<Vec<Term>>,
    variables: Vec<Vec<usize>>,
    /// The input, and the number of its instance, that come next.
    next: (usize, u64),
    atoms: Vec<Term>,
    numbers: FxHashMap<Term, usize>,
    /// The ground clauses, and the input that each is an instance of.
    instances: Vec<Vec<sat::Lit>>,
    origins: Vec<usize>,
    solver: Solver,
}

impl Procedure for Grounder<'_> {
    fn name(&self) -> &'static str {
        "grounding"
    }

    fn shares(&self) -> u64 {
        2
    }

    fn advance(&mut self, budget: &mut Budget<'_>) -> Result<Option<Outcome>, StopReason> {
        if self.sorts.is_empty() {
            self.infer_sorts();
            let literals = self.literals();
            if literals > MOST_LITERALS {
                return Ok(None);
            }
            hold(budget, literals as usize * BYTES_PER_LITERAL)?;
        }
        self.instantiate(budget)?;
        if self.solver.solve(&[], budget)? {
            return Ok(Some(Outcome::Satisfiable));
        }
        Ok(refutation(&self.instances, budget)?.and_then(|lines| self.lift(lines)))
    }
}

impl<'a> Grounder<'a> {
    /// `problem` must be flat.
    pub fn new(problem: &'a Problem) -> Self {
        let (sorts, variables, next, atoms, numbers, instances, origins, solver) =
            Default::default();
        let terms = problem.terms.clone();
        Grounder {
            problem,
            terms,
            sorts,
            variables,
            next,
            atoms,
            numbers,
            instances,
            origins,
            solver,
        }
    }

    /// Two argument places have one sort if a variable stands in both.
    fn infer_sorts(&mut self) {
        let (problem, mut places) = (self.problem, FxHashMap::<(Sym, usize), usize>::default());
        let (mut links, mut members) = (Vec::new(), Vec::new());
        for clause in problem.clauses() {
            let mut firsts = FxHashMap::default();
            for atom in clause.iter().map(|lit| lit.atom()) {
                for (index, &term) in problem.terms.arguments(atom).iter().enumerate() {
                    let next = places.len();
                    let place = *places.entry((problem.terms.head(atom), index)).or_insert(next);
                    match term.as_variable() {
                        Some(variable) => {
                            links.push((place, *firsts.entry(variable).or_insert(place)))
                        }
                        None => members.push((place, term)),
                    }
                }
            }
            self.variables.push((0..firsts.len()).map(|variable| firsts[&variable]).collect());
        }
        let mut partition = Partition::new(places.len());
        links.into_iter().for_each(|(a, b)| partition.join(a, b));
        self.variables.iter_mut().flatten().for_each(|place| *place = partition.root(*place));
        self.sorts = vec![Vec::new(); places.len() + 1];
        let mut seen = FxHashSet::default();
        for (sort, term) in members.into_iter().map(|(place, term)| (partition.root(place), term)) {
            self.sorts[sort].extend(seen.insert((sort, term)).then_some(term));
        }
        let anything = self.terms.sym(&Symbol::new("anything", 0, Kind::Function));
        let anything = self.terms.apply(anything, &[]);
        self.sorts.iter_mut().filter(|sort| sort.is_empty()).for_each(|sort| sort.push(anything));
    }

    fn literals(&self) -> u64 {
        let of = |(clause, sorts): (&[Lit], &Vec<usize>)| {
            tuples::count(&domains(&self.sorts, sorts)).saturating_mul(clause.len() as u64)
        };
        self.problem.clauses().zip(&self.variables).map(of).fold(0, u64::saturating_add)
    }

    fn instantiate(&mut self, budget: &mut Budget<'_>) -> Result<(), StopReason> {
        let mut matcher = Matcher::default();
        while let Some(input) = self.problem.inputs.get(self.next.0) {
            let domains = domains(&self.sorts, &self.variables[self.next.0]);
            while self.next.1 < tuples::count(&domains) {
                budget.spend(STEPS_PER_LITERAL * input.lits.len() as u64)?;
                let values = tuples::nth(&domains, self.next.1);
                let ground = tuples::instance(&mut self.terms, &mut matcher, &input.lits, values);
                let mut lits = Vec::with_capacity(ground.len());
                for lit in ground {
                    let number = *self.numbers.entry(lit.atom()).or_insert_with(|| {
                        self.atoms.push(lit.atom());
                        self.atoms.len() - 1
                    });
                    lits.push(sat::Lit::new(number, lit.is_positive()));
                }
                lits.sort_unstable();
                lits.dedup();
                if lits.windows(2).all(|pair| pair[0] != !pair[1]) {
                    self.solver.add_clause(lits.iter().copied());
                    self.instances.push(lits);
                    self.origins.push(self.next.0);
                }
                self.next.1 += 1;
            }
            self.next = (self.next.0 + 1, 0);
        }
        Ok(())
    }

    /// A propositional refutation of the instances as one of the inputs.
    fn lift(&self, refutation: Vec<(Vec<sat::Lit>, Origin)>) -> Option<Outcome> {
        let (mut proof, mut lines, mut inputs) =
            (Proof::default(), Vec::new(), FxHashMap::default());
        for (lits, origin) in refutation {
            let lift = |lit: &sat::Lit| Lit::new(lit.is_positive(), self.atoms[lit.var()]);
            let clause: Vec<Lit> = lits.iter().map(lift).collect();
            lines.push(match origin {
                Origin::Resolvent(a, b) => {
                    proof.push(&clause, Rule::Resolution, &[lines[a], lines[b]])
                }
                Origin::Input(instance) => {
                    let input = &self.problem.inputs[self.origins[instance]];
                    let state = || proof.push(&input.lits, Rule::Input(input.index), &[]);
                    let line = *inputs.entry(input.index).or_insert_with(state);
                    match self.variables[self.origins[instance]].is_empty() {
                        true => line,
                        false => proof.push(&clause, Rule::Instantiation, &[line]),
                    }
                }
            });
        }
        lines.last().map(|&last| Outcome::Refuted(proof.derivation(&self.terms, last)))
    }
}

fn domains<'a>(sorts: &'a [Vec<Term>], variables: &[usize]) -> Vec<&'a [Term]> {
    variables.iter().map(|&sort| &sorts[sort][..]).collect()
}
