//! What a search gives back.

use crate::limits::StopReason;
use crate::logic::Clause;

/// How a search ended.
pub(crate) enum Outcome {
    Refuted(Derivation),
    Satisfiable,
    Stopped(StopReason),
}

/// Steps that end in the empty clause, parents first, each of them needed.
pub(crate) struct Derivation {
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub clause: Clause,
    pub rule: Rule,
    pub parents: Vec<usize>,
}

/// One inference. Each may also merge equal literals, and read an equation either way round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    /// The clause with this index among the axioms followed by the goal.
    Input(usize),
    /// Two distinct objects or numbers differ. It has no parents.
    Distinctness,
    /// A test holds of two names. It has no parents.
    Test,
    Instantiation,
    Resolution,
    /// The first parent less a literal whose negation the second parent supplies.
    SubsumptionResolution,
    Factoring,
    Condensation,
    /// An equation of the second parent replaces a term throughout the first.
    Superposition,
    /// Superposition from a unit equation that leaves the first parent's variables alone.
    Demodulation,
    EqualityResolution,
    EqualityFactoring,
}

impl Rule {
    pub fn name(&self) -> &'static str {
        match self {
            Rule::Input(_) => "input",
            Rule::Distinctness => "distinctness",
            Rule::Test => "test",
            Rule::Instantiation => "instantiation",
            Rule::Resolution => "resolution",
            Rule::SubsumptionResolution => "subsumption_resolution",
            Rule::Factoring => "factoring",
            Rule::Condensation => "condensation",
            Rule::Superposition => "superposition",
            Rule::Demodulation => "demodulation",
            Rule::EqualityResolution => "equality_resolution",
            Rule::EqualityFactoring => "equality_factoring",
        }
    }
}
