//! Indexes. Each gives candidates, which the caller still has to test.
//!
//! Nothing is ever taken out of them: callers skip the clauses that have gone.

mod features;
mod partners;
mod postings;
mod subsumers;

pub(super) use features::Features;
pub(super) use partners::{PartnerIndex, Relation};
pub(super) use subsumers::SubsumptionIndex;
