//! One method on one atom order, run a slice of steps at a time.

use std::fmt;

use super::{Problem, THIN};
use crate::engines::ground::cnf::Cnf;
use crate::engines::ground::diagram::Diagram;
use crate::engines::ground::manager::{Manager, Outcome};
use crate::engines::ground::method::{
    Conjunction, CoudertMadre, Frontier, Growth, Staged, Stepwise, TopDown,
};
use crate::engines::ground::node::{Set, with_stack};
use crate::engines::ground::order;
use crate::engines::ground::simplify::Sweep;
use crate::engines::ground::tuning::portfolio_contestant::{BEFORE_STAGES, WORTH_RESTARTING};
use crate::limits::{Budget, StopReason};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engines::ground) enum Technique {
    Growth,
    /// Coudert and Madre's, on a BDD made by conjunction.
    Conjunction,
    /// The same, on a BDD made by search.
    TopDown,
    /// INCRPI, clause by clause.
    Stepwise,
    /// SAT sweeping, which ends in simpler clauses rather than in π.
    Sweep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engines::ground) enum Order {
    Inherited,
    LeavesFirst,
    RootFirst,
    Force,
    /// The input's own, with its first atom at the bottom.
    Given,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engines::ground) struct Plan(pub Technique, pub Order);

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let method = match self.0 {
            Technique::Growth => "atom by atom",
            Technique::Conjunction => "through a BDD",
            Technique::TopDown => "through a BDD by search",
            Technique::Stepwise => "clause by clause",
            Technique::Sweep => return f.write_str("SAT sweeping"),
        };
        let order = match self.1 {
            Order::Inherited => "the earlier order",
            Order::LeavesFirst => "min-fill order",
            Order::RootFirst => "reversed min-fill order",
            Order::Force => "FORCE order",
            Order::Given => "the input's order",
        };
        write!(f, "{method} in {order}")
    }
}

/// A diagram, and the variable of each of its levels.
pub(in crate::engines::ground) struct Ordered {
    pub diagram: Diagram,
    pub order: Vec<usize>,
}

/// What ends a race.
pub(in crate::engines::ground) enum Finish {
    Primes(Ordered),
    /// Consequences that make the clauses much simpler.
    Simpler(Cnf),
}

enum State {
    Unstarted,
    Growing(Growth),
    Conjoining(Conjunction),
    Searching(Box<TopDown>),
    Deriving(CoudertMadre),
    Staging(Box<Staged>),
    Adding(Stepwise),
    Sweeping(Box<Sweep>),
    Retired,
}

pub(in crate::engines::ground) struct Contestant<'a> {
    pub plan: Plan,
    manager: Manager<'a>,
    state: State,
    /// Whether its share of the memory was too little.
    pub crowded_out: bool,
}

impl<'a> Contestant<'a> {
    pub fn new(plan: Plan, budget: &Budget<'a>) -> Self {
        Contestant {
            plan,
            manager: Manager::new(budget.slice(0)),
            state: State::Unstarted,
            crowded_out: false,
        }
    }

    /// Goes on with a growth that lives in `manager`.
    pub fn continuing(growth: Growth, manager: Manager<'a>) -> Self {
        let plan = Plan(Technique::Growth, Order::Inherited);
        Contestant { plan, manager, state: State::Growing(growth), crowded_out: false }
    }

    pub fn spent(&self) -> u64 {
        self.manager.spent()
    }

    pub fn is_running(&self) -> bool {
        !self.crowded_out && !matches!(self.state, State::Retired)
    }

    /// The size of its BDD, once it has one.
    pub fn bdd_nodes(&self) -> Option<usize> {
        match &self.state {
            State::Deriving(method) => Some(method.nodes),
            State::Staging(staged) => Some(staged.nodes),
            _ => None,
        }
    }

    /// How many atoms it has left, if it goes in stages.
    pub fn staged_open(&self) -> Option<usize> {
        if let State::Staging(staged) = &self.state { Some(staged.open()) } else { None }
    }

    /// How many clauses it has added one by one.
    pub fn added(&self) -> usize {
        if let State::Adding(stepwise) = &self.state { stepwise.added } else { 0 }
    }

    pub fn growth(&self) -> Option<&Growth> {
        if let State::Growing(growth) = &self.state { Some(growth) } else { None }
    }

    pub fn into_growth(self) -> Option<(Growth, Manager<'a>)> {
        if let State::Growing(growth) = self.state { Some((growth, self.manager)) } else { None }
    }

    /// Works until `slice` is spent, with one part in `sharers` of the memory.
    pub fn advance(
        &mut self,
        problem: &Problem<'_>,
        slice: Budget<'a>,
        sharers: usize,
    ) -> Option<Finish> {
        self.manager.refuel(slice);
        self.manager.sharers = sharers;
        let outcome =
            with_stack(problem.levels().max(self.manager.order.len()), || self.work(problem));
        if matches!(outcome, Err(StopReason::Memory)) {
            self.manager.budget.allowance().phase(|| format!("{}: out of memory", self.plan));
            self.crowded_out = true;
            if self.growth().is_none() {
                self.state = State::Retired;
                self.manager.clear();
            }
        }
        outcome.ok().flatten()
    }

    fn work(&mut self, problem: &Problem<'_>) -> Outcome<Option<Finish>> {
        let (manager, forgotten) = (&mut self.manager, problem.forgotten());
        let primes = loop {
            let function = match &mut self.state {
                State::Unstarted => {
                    self.state = start(self.plan, problem, manager)?;
                    continue;
                }
                State::Growing(growth) => break growth.run(manager, forgotten)?,
                State::Adding(stepwise) => break stepwise.run(manager, forgotten)?,
                State::Conjoining(conjunction) => conjunction.run(manager)?,
                State::Searching(search) => search.run(manager)?,
                State::Deriving(method) if needs_stages(self.plan, method, manager) => {
                    self.state = State::Staging(Box::new(Staged::new(manager, method)?));
                    manager
                        .budget
                        .allowance()
                        .phase(|| format!("{}: going on in stages", self.plan));
                    continue;
                }
                State::Staging(staged) => break staged.run(manager)?,
                State::Deriving(method) => break method.run(manager)?,
                State::Sweeping(sweep) => {
                    let (consequences, removed) = sweep.run(&mut manager.budget)?;
                    self.state = State::Retired;
                    let worthwhile = WORTH_RESTARTING * removed > problem.levels();
                    return Ok(worthwhile.then_some(Finish::Simpler(consequences)));
                }
                State::Retired => return Ok(None),
            };
            // A smaller BDD does not always have cheaper primes, so some sift early and some late.
            let patience = if self.plan.0 == Technique::TopDown { 8 } else { 1 };
            self.state =
                State::Deriving(CoudertMadre::new(manager, function, forgotten, patience)?);
        };
        Ok(Some(Finish::Primes(Ordered {
            diagram: manager.freeze(primes),
            order: manager.order.clone(),
        })))
    }
}

/// Whether the primes of a thin BDD are so dear that its order must be bad for them. The BDDs made
/// by conjunction go on as they are, in case that is wrong.
fn needs_stages(plan: Plan, method: &CoudertMadre, manager: &Manager<'_>) -> bool {
    plan.0 == Technique::TopDown
        && (1..=THIN * manager.order.len()).contains(&method.nodes)
        && method.is_settled()
        && manager.spent() > BEFORE_STAGES
}

fn start(
    Plan(method, order): Plan,
    problem: &Problem<'_>,
    manager: &mut Manager<'_>,
) -> Outcome<State> {
    manager.budget.allowance().phase(|| format!("starting {}", Plan(method, order)));
    if method == Technique::Sweep {
        return Ok(State::Sweeping(Box::new(Sweep::new(problem.cnf))));
    }
    manager.order = match order {
        Order::Inherited => order::extend(problem.inherited, problem.cnf),
        Order::LeavesFirst => problem.tree_walk().to_vec(),
        Order::RootFirst => problem.tree_walk().iter().rev().copied().collect(),
        Order::Force => problem.force().to_vec(),
        Order::Given => problem.used.iter().rev().copied().collect(),
    };
    manager.order.sort_by_key(|&var| problem.kept[var]);
    let cnf = problem.cnf.in_order(&manager.order);
    Ok(match method {
        Technique::Conjunction => State::Conjoining(Conjunction::new(manager, &cnf)?),
        Technique::TopDown => State::Searching(Box::new(TopDown::new(cnf))),
        Technique::Stepwise => State::Adding(Stepwise::new(&cnf)),
        Technique::Growth | Technique::Sweep => {
            let (clauses, frontier) =
                (manager.set_of(cnf.clauses())?, Frontier { eliminated: 0, open: cnf.variables() });
            State::Growing(Growth::new(manager, clauses, Set::TRUE, frontier)?)
        }
    })
}
