//! Computing the π of one part, from what is already known of its pieces.

use std::sync::Arc;

use super::group::Loose;
use super::reuse::Past;
use crate::engines::first_order::Saturation;
use crate::engines::ground::GroundPi;
use crate::error::{Error, Result};
use crate::kb::parts::compiled::Form;
use crate::kb::parts::{Input, Part};
use crate::kb::query::premises::{decide, is_propositional};
use crate::kb::{Compiled, KnowledgeBase};
use crate::limits::{Allowance, Status, StopReason};
use crate::logic::{Clause, Count};

/// A ground part with more primes than this is not listed for the first-order engine.
const MOST_LISTED: u64 = 200_000;

/// The search for a contradiction in a partial part gets one in this many of a query's steps.
const CONSISTENCY_SHARE: u64 = 10;

/// Halves the budget after each part that uses it up, so that many hopeless parts cost little
/// more than one.
pub(in crate::kb) struct Pace<'a> {
    whole: &'a Allowance,
    current: Allowance,
    exhausted: u32,
}

impl<'a> Pace<'a> {
    pub fn new(whole: &'a Allowance) -> Self {
        Pace { whole, current: whole.clone(), exhausted: 0 }
    }

    fn note(&mut self, status: Status) {
        if status.stopped_by().is_some() {
            self.exhausted += 1;
            self.current = self.whole.share(1 << self.exhausted.min(12));
        }
    }
}

/// The part that `loose` and the parts it joins make together.
pub(in crate::kb) fn rebuild(
    kb: &KnowledgeBase,
    mut joined: Vec<Arc<Part>>,
    mut loose: Vec<Loose>,
    past: &Past,
    pace: &mut Pace<'_>,
) -> Result<Part> {
    let hints = past.hints(&loose);
    joined.extend(past.reclaim(&mut loose)?);
    let old = || joined.iter().flat_map(|part| part.inputs.iter().copied());
    let mut inputs: Vec<Input> = old().chain(loose.iter().map(|l| l.input)).collect();
    inputs.sort();
    let new: Vec<Clause> = loose.into_iter().map(|loose| loose.clause).collect();
    let allowance = &pace.current;
    let ground = is_propositional(&new) && joined.iter().all(|p| p.compiled.saturation().is_none());
    let compiled = match (&joined[..], &new[..]) {
        ([part], []) => return Ok(Part::clone(part)),
        ([], [clause]) if ground => clause.clone().into(),
        _ if joined.iter().any(|p| p.compiled.status() == Status::Inconsistent) => {
            Clause::empty().into()
        }
        _ if ground => ground_pi(kb, &joined, &new, &inputs, hints, allowance)?.into(),
        _ => saturation(kb, &joined, new.clone(), allowance)?.into(),
    };
    // A contradiction most likely needs a new clause, so those lead the search.
    let search = |allowance: &Allowance| match joined.is_empty() {
        true => Ok(decide(&new, &[], allowance)),
        false => Ok(decide(&kb.clauses(&Vec::from_iter(old()))?, &new, allowance)),
    };
    let part = finish(inputs, compiled, search, allowance)?;
    pace.note(part.compiled.status());
    Ok(part)
}

/// `part`, carried further.
pub(in crate::kb) fn resume(
    kb: &KnowledgeBase,
    part: &Part,
    allowance: &Allowance,
) -> Result<Part> {
    let compiled = match &part.compiled.0 {
        Form::Clause(_) => part.compiled.clone(),
        Form::Ground(pi) => pi.resume(&kb.clauses(&part.inputs)?, allowance).into(),
        Form::FirstOrder(saturation) => saturation.resume(allowance).into(),
    };
    let search = |allowance: &Allowance| match part.consistent {
        true => Ok(Ok(true)),
        false => Ok(decide(&kb.clauses(&part.inputs)?, &[], allowance)),
    };
    finish(part.inputs.clone(), compiled, search, allowance)
}

/// INCRPI on the diagrams; where that would cost more than starting again, a batch method.
fn ground_pi(
    kb: &KnowledgeBase,
    joined: &[Arc<Part>],
    new: &[Clause],
    inputs: &[Input],
    hints: Vec<Arc<GroundPi>>,
    allowance: &Allowance,
) -> Result<GroundPi> {
    let diagrams: Vec<_> = joined.iter().filter_map(|part| part.compiled.diagram()).collect();
    let mut earlier: Vec<&GroundPi> = diagrams.iter().map(Arc::as_ref).collect();
    if earlier.is_empty() {
        earlier.extend(hints.iter().map(Arc::as_ref));
        return Ok(GroundPi::compile(new, &earlier, allowance));
    }
    match GroundPi::add(&earlier, new, allowance) {
        Some(pi) => Ok(pi),
        None => Ok(GroundPi::compile(&kb.clauses(inputs)?, &earlier, allowance)),
    }
}

/// INCRPI in the first-order engine. A ground part enters as its primes if they can be listed,
/// and otherwise as its clauses.
fn saturation(
    kb: &KnowledgeBase,
    joined: &[Arc<Part>],
    mut new: Vec<Clause>,
    allowance: &Allowance,
) -> Result<Saturation> {
    let mut listed = Vec::new();
    for part in joined.iter().filter(|part| part.compiled.saturation().is_none()) {
        let few = part.tally.total() <= Count::from(MOST_LISTED);
        if few && part.compiled.status() == Status::Complete {
            listed.extend(part.tally.lengths().flat_map(|length| part.compiled.of_length(length)));
        } else {
            new.extend(kb.clauses(&part.inputs)?);
        }
    }
    let listed = (!listed.is_empty()).then(|| Saturation::closed(listed));
    let parts = joined.iter().filter_map(|part| part.compiled.saturation()).chain(&listed);
    Ok(Saturation::add(&parts.collect::<Vec<_>>(), &new, allowance))
}

/// Makes a part of an engine's result. Where that is partial, `search` tells if it has a model.
fn finish(
    inputs: Vec<Input>,
    mut compiled: Compiled,
    search: impl FnOnce(&Allowance) -> Result<Result<bool, StopReason>>,
    allowance: &Allowance,
) -> Result<Part> {
    let mut consistent = compiled.status() == Status::Complete;
    if !consistent && compiled.status() != Status::Inconsistent {
        allowance.phase(|| "searching for a contradiction".into());
        match search(&allowance.share(CONSISTENCY_SHARE))? {
            Ok(true) => consistent = true,
            Ok(false) => compiled = Clause::empty().into(),
            Err(_) => {}
        }
    }
    if compiled.status().stopped_by().is_some() {
        Error::unless_interrupted(allowance)?;
    }
    Ok(Part { inputs, tally: compiled.tally(), compiled, consistent })
}
