//! Computing the π of one part, from what is already known of its pieces.

use std::sync::Arc;

use crate::engines::first_order::Saturation;
use crate::engines::ground::GroundPi;
use crate::error::Result;
use crate::kb::KnowledgeBase;
use crate::kb::parts::{Input, Part};
use crate::kb::tuning::change_compile::MOST_LISTED;
use crate::limits::{Allowance, Status};
use crate::logic::{Clause, Count};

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

    pub fn current(&self) -> &Allowance {
        &self.current
    }

    pub fn note(&mut self, status: Status) {
        if status.stopped_by().is_some() {
            self.exhausted += 1;
            self.current = self.whole.share(1 << self.exhausted.min(12));
        }
    }
}

/// INCRPI on the diagrams; where that would cost more than starting again, a batch method.
pub(super) fn ground_pi(
    kb: &KnowledgeBase,
    joined: &[Arc<Part>],
    new: &[Clause],
    inputs: &[Input],
    hints: &[Arc<GroundPi>],
    allowance: &Allowance,
) -> Result<GroundPi> {
    let diagrams: Vec<_> = joined.iter().filter_map(|part| part.compiled.diagram()).collect();
    let mut earlier: Vec<&GroundPi> = diagrams.iter().map(Arc::as_ref).collect();
    if earlier.is_empty() {
        earlier.extend(hints.iter().map(Arc::as_ref));
        return Ok(GroundPi::compile(new, &earlier, allowance));
    }
    if let Some(pi) = GroundPi::add(&earlier, new, allowance) {
        return Ok(pi);
    }
    earlier.extend(hints.iter().map(Arc::as_ref).filter(|pi| pi.status() != Status::Complete));
    Ok(GroundPi::compile(&kb.clauses(inputs)?, &earlier, allowance))
}

/// INCRPI in the first-order engine. A ground part enters as its primes if they can be listed,
/// and otherwise as its clauses.
pub(super) fn saturation(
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
