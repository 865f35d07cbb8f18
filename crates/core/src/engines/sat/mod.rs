//! Propositional reasoning by search, for what the primes cannot answer.

mod lit;
mod models;
mod numbering;
mod propagate;
mod refutation;
mod sample;
mod short;
mod solver;
#[cfg(test)]
mod tests;
mod tuning;

pub(crate) use lit::Lit;
pub(crate) use models::Models;
pub(crate) use numbering::Numbering;
pub(crate) use refutation::{Origin, refutation};
pub(crate) use sample::Sampler;
pub(crate) use short::short_primes;
pub(crate) use solver::Solver;
