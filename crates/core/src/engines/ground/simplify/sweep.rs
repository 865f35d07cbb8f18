//! Finding fixed and equivalent literals that propagation misses, by SAT sweeping.
//!
//! Literals that agree in all models seen so far form a class. Each member is then proved
//! equivalent to the first of its class, or a model is found that splits the class.

use crate::engines::ground::cnf::Cnf;
use crate::engines::ground::manager::Outcome;
use crate::engines::ground::order;
use crate::engines::sat::{Lit, Solver};
use crate::limits::Budget;

pub(in crate::engines::ground) struct Sweep {
    solver: Solver,
    variables: Vec<usize>,
    /// A variable of its own that is always true, and so leads the class of the fixed literals.
    truth: Lit,
    /// The classes of two or more. `None` until the first model.
    classes: Option<Vec<Vec<Lit>>>,
    consequences: Cnf,
}

impl Sweep {
    pub fn new(cnf: &Cnf) -> Self {
        let (mut solver, truth) = (Solver::default(), Lit::new(cnf.variables(), true));
        cnf.clauses().for_each(|clause| solver.add_clause(clause.iter().copied()));
        solver.add_clause([truth]);
        let consequences = Cnf::new(cnf.variables());
        Sweep { solver, variables: order::natural(cnf), truth, classes: None, consequences }
    }

    /// Clauses that state what was found, or the empty clause, and how many variables they remove.
    /// If it is cut short, the next call goes on from there.
    pub fn run(&mut self, budget: &mut Budget<'_>) -> Outcome<(Cnf, usize)> {
        if self.classes.is_none() {
            if !self.solver.solve(&[], budget)? {
                return Ok((Cnf::from_iter([[]]), self.variables.len()));
            }
            let true_lit = |&var: &usize| Lit::new(var, self.solver.holds(Lit::new(var, true)));
            let all = [self.truth].into_iter().chain(self.variables.iter().map(true_lit));
            self.classes = Some(vec![all.collect()]);
        }
        while let Some(class) = self.classes.as_mut().and_then(|classes| classes.last_mut()) {
            let [leader, .., member] = class[..] else {
                self.classes.as_mut().map(Vec::pop);
                continue;
            };
            if self.solver.solve(&[leader, !member], budget)?
                || self.solver.solve(&[!leader, member], budget)?
            {
                self.split();
                budget.spend(self.variables.len() as u64 / 4)?;
            } else {
                class.pop();
                self.record(leader, member);
            }
        }
        let removed = self.consequences.clauses().map(|clause| 3 - clause.len()).sum::<usize>() / 2;
        Ok((self.consequences.clone(), removed))
    }

    /// Splits every class by the last model.
    fn split(&mut self) {
        let Some(classes) = &mut self.classes else { return };
        for index in 0..classes.len() {
            let value = self.solver.holds(classes[index][0]);
            let differs = |lit: &mut Lit| self.solver.holds(*lit) != value;
            let others: Vec<Lit> = classes[index].extract_if(.., differs).collect();
            classes.extend((others.len() > 1).then_some(others));
        }
        classes.retain(|class| class.len() > 1);
    }

    fn record(&mut self, leader: Lit, member: Lit) {
        for clause in [[!leader, member], [leader, !member]] {
            self.solver.add_clause(clause);
            if !clause.contains(&self.truth) {
                self.consequences.push(clause.into_iter().filter(|&lit| lit != !self.truth));
            }
        }
    }
}
