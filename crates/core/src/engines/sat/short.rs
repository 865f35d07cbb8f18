//! The primes of bounded length or vocabulary, without the others.
//!
//! A prime is the negation of a minimal set of literals that cannot be true together. Such sets
//! are found by size, as in Apriori: a set is extended only by a later variable that every one of
//! its subsets leaves open. For length two that is one pass over the literals.

use rustc_hash::FxHashMap;

use super::sample::Sampler;
use super::{Lit, Numbering};
use crate::limits::{Allowance, Budget, StopReason, Task};
use crate::logic::{Clause, Filter};

/// Sets of one size whose members do not determine each other, each with the later variables that
/// it leaves open, in ascending order.
type Level = FxHashMap<Vec<Lit>, Vec<u32>>;

/// Exactly the primes of `clauses` that `filter` keeps. They must be propositional and have a model.
pub(crate) fn short_primes(
    clauses: &[Clause],
    filter: &Filter,
    allowance: &Allowance,
) -> Result<Vec<Clause>, StopReason> {
    let mut numbering = Numbering::default();
    let numbered: Vec<_> = clauses.iter().map(|clause| numbering.lits(clause)).collect();
    let atoms = numbering.atoms();
    let Some(sampler) = Sampler::new(numbered, atoms.len()) else {
        return Ok(vec![Clause::empty()]);
    };
    let vocabulary = (0..atoms.len() as u32).filter(|&var| filter.allows(&atoms[var as usize]));
    let mut apriori = Apriori { sampler, primes: Vec::new(), held: 0 };
    let mut budget = allowance.budget(Task::Sat, clauses.len());
    let longest = filter.max_len.unwrap_or(usize::MAX);
    let mut level = Level::default();
    if longest > 0 {
        level.insert(Vec::new(), apriori.try_each(&[], vocabulary.collect(), &mut budget)?);
    }
    for length in 2..=longest {
        if level.is_empty() {
            break;
        }
        allowance.phase(|| format!("primes of {length} literals by SAT"));
        level = apriori.extend(&level, length < longest, &mut budget)?;
    }
    let primes = apriori.primes.iter().map(|lits| numbering.clause(lits));
    Ok(primes.filter(|clause| filter.keeps(clause)).collect())
}

struct Apriori {
    sampler: Sampler,
    primes: Vec<Vec<Lit>>,
    /// Bytes in levels and primes, roughly.
    held: usize,
}

impl Apriori {
    /// Tries the sets that have one more member than those of `level`; gives them if `keep`.
    fn extend(
        &mut self,
        level: &Level,
        keep: bool,
        budget: &mut Budget<'_>,
    ) -> Result<Level, StopReason> {
        let mut next = Level::default();
        let mut parents: Vec<_> = level.iter().collect();
        parents.sort_unstable();
        for (parent, open) in parents {
            for (place, &var) in open.iter().enumerate() {
                for positive in [true, false] {
                    let set = [parent, &[Lit::new(var as usize, positive)][..]].concat();
                    budget.spend((set.len() * (4 + (open.len() - place) / 8)) as u64)?;
                    let candidates = open_in_subsets(level, &set, &open[place + 1..]);
                    let open = self.try_each(&set, candidates, budget)?;
                    if keep && !open.is_empty() {
                        self.held += 64 + 4 * (set.len() + open.len());
                        next.insert(set, open);
                    }
                }
            }
        }
        Ok(next)
    }

    /// Records a prime for each of `vars` that `set` determines, and gives the others.
    fn try_each(
        &mut self,
        set: &[Lit],
        mut vars: Vec<u32>,
        budget: &mut Budget<'_>,
    ) -> Result<Vec<u32>, StopReason> {
        if vars.is_empty() {
            return Ok(vars);
        }
        let lits = vars.iter().flat_map(|&v| [true, false].map(|sign| Lit::new(v as usize, sign)));
        let excluded = self.sampler.excluded(set, &Vec::from_iter(lits), |_| false, budget)?;
        vars.retain(|&var| {
            excluded.binary_search_by_key(&(var as usize), |lit| lit.var()).is_err()
        });
        self.held += excluded.len() * (128 + 32 * set.len());
        budget.allowance().hold(self.held + self.sampler.bytes())?;
        let prime = |lit: Lit| set.iter().chain([&lit]).map(|&member| !member).collect();
        self.primes.extend(excluded.into_iter().map(prime));
        Ok(vars)
    }
}

/// Those of `later` that stay open whichever earlier member is left out of `set`.
fn open_in_subsets(level: &Level, set: &[Lit], later: &[u32]) -> Vec<u32> {
    let mut vars = later.to_vec();
    for left_out in 0..set.len() - 1 {
        let subset = [&set[..left_out], &set[left_out + 1..]].concat();
        let Some(open) = level.get(&subset) else { return Vec::new() };
        let mut open = open.iter().peekable();
        vars.retain(|var| {
            while open.next_if(|&other| other < var).is_some() {}
            open.peek() == Some(&var)
        });
    }
    vars
}
