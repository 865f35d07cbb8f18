//! Learning which atom a long rule should go on with.
//!
//! Taking the atom with the fewest rows can be short-sighted: its rows may narrow nothing down, and
//! only multiply the work on the others. So now and then every way of starting is tried on the same
//! fact, and the one that has cost least so far is used. Costs are steps, so the result is the same
//! everywhere.

use rustc_hash::FxHashMap;

use super::flatten::Arg;
use super::join::{Halt, Joiner, Work};
use super::relations::Fact;
use super::rules::{Place, Rule};
use crate::engines::horn::tuning::plan::{CUT_OFF, INTERVAL, LENGTHS};
use crate::limits::{Meter, StopReason};

#[derive(Default)]
pub(super) struct Plans(FxHashMap<Place, Plan>);

#[derive(Default)]
struct Plan {
    uses: u64,
    /// What each way has cost. The last is the usual one.
    costs: Vec<u64>,
    best: Option<usize>,
}

impl Plans {
    /// The atom to go on with when `fact` stands at this place of `rule`, unless it is the smallest.
    #[inline]
    pub fn first_atom(
        &mut self,
        place: Place,
        rule: &Rule,
        fact: Fact,
        joiner: &mut Joiner,
    ) -> Work<Option<usize>> {
        if !LENGTHS.contains(&rule.body.len()) {
            return Ok(None);
        }
        let plan = self.0.entry(place).or_default();
        plan.uses += 1;
        if plan.uses.is_multiple_of(INTERVAL) {
            plan.try_all((rule, place.1), fact, joiner)?;
        }
        Ok(plan.best)
    }
}

impl Plan {
    fn try_all(&mut self, (rule, atom): (&Rule, usize), fact: Fact, joiner: &mut Joiner) -> Work {
        let mut cost = |first, most| {
            let meter = Meter::new(joiner.budget.allowance(), most);
            let own = std::mem::replace(&mut joiner.budget, meter);
            let result = joiner.instances_along((rule, atom), first, fact, |_| Ok(true));
            let left = std::mem::replace(&mut joiner.budget, own).remaining();
            match result {
                Ok(_) => Ok(most - left),
                Err(Halt::Limit(StopReason::Effort)) => Ok(most),
                Err(halt) => Err(halt),
            }
        };
        let usual = cost(None, u32::MAX.into())?;
        let is_next = |other: usize| {
            let is_shared =
                |arg: &Arg| matches!(arg, Arg::Var(_)) && rule.body[atom].args.contains(arg);
            other != atom && rule.body[other].args.iter().any(is_shared)
        };
        self.costs.resize(rule.body.len() + 1, 0);
        for (first, total) in self.costs.iter_mut().enumerate() {
            let most = CUT_OFF.0 * usual + CUT_OFF.1;
            *total += match first {
                _ if first == rule.body.len() => usual,
                _ if is_next(first) => cost(Some(first), most)?,
                _ => most,
            };
        }
        let ways = (0..self.costs.len()).rev();
        self.best = ways.min_by_key(|&way| self.costs[way]).filter(|&way| way < rule.body.len());
        Ok(())
    }
}
