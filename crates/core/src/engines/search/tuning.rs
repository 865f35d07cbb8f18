//! The numbers that tune search, by the file that uses them.

pub mod bottom_up {
    /// The steps charged for a new fact, besides one for each of its symbols.
    pub const NEW_FACT: u64 = 30;
    /// With more candidates than this, a premise that is fully known is looked up instead.
    pub const FEW_CANDIDATES: usize = 8;
}

pub mod encoding {
    pub const STEPS_PER_LITERAL: u64 = 6;
}

pub mod finite_model {
    /// It gives up at a size that needs more SAT clauses than this, or a quarter as many for one term.
    pub const MOST_CLAUSES: u64 = 4_000_000;
    /// The variables of a heavier term are bounded rather than counted, which could be quadratic.
    pub const COUNTED_WEIGHT: u32 = 100;
    pub const BYTES_PER_CLAUSE: usize = 80;
}

pub mod grounding {
    /// With more ground literals than this, it gives up at once.
    pub const MOST_LITERALS: u64 = 5_000_000;
    pub const BYTES_PER_LITERAL: usize = 40;
    pub const STEPS_PER_LITERAL: u64 = 25;
}

pub mod infer {
    /// The steps charged for trying an inference, and for drawing its conclusion.
    pub const ATTEMPT: u64 = 3;
    pub const CONCLUSION: u64 = 40;
}

pub mod engine {
    /// How many strategies also run on the relevant part of a large problem.
    pub const RELEVANT_STRATEGIES: usize = 2;
}

pub mod order {
    /// A literal is compared with at most this many others, lest a long clause take quadratic time.
    pub const MOST_RIVALS: usize = 64;
}

pub mod portfolio {
    /// The steps of one share in the first round. Each round is half as long again as the last.
    pub const FIRST_TURN: u64 = 10_000;
    /// Shorter rounds are not worth starting threads for.
    pub const THREADED_ROUND: u64 = 800_000;
    /// No portfolio has more methods. Each may take this share of the memory.
    pub const MOST_METHODS: usize = 11;
}

pub mod prover {
    /// A conclusion is dropped if it outweighs all input clauses by more than this.
    pub const MOST_GROWTH: u64 = 20_000;
    /// The steps charged for making a clause active, besides those for its symbols.
    pub const ACTIVATION: u64 = 100;
}

pub mod relevance {
    /// A smaller problem is searched whole.
    pub const FEWEST_INPUTS: usize = 200;
    /// A clause defines the symbols that are at most this many times as common as its rarest.
    pub const TOLERANCE: usize = 2;
}

pub mod simplify {
    /// Longer clauses are not tried for subsumption resolution, which takes a query for each literal.
    pub const LONGEST_CUT: usize = 40;
    /// Longer inputs keep their equations `X != t`, since solving each copies the clause.
    pub const LONGEST_SOLVED: usize = 1000;
}

pub mod split {
    /// Finding the best cut is cubic, and longer clauses have too many instances anyway.
    pub const MOST_VARIABLES: usize = 200;
}

pub mod strategy {
    /// The shares of a method that is made for Datalog, on Datalog.
    pub const DATALOG_SHARES: u64 = 30;
}

pub mod test_facts {
    /// No more pairs of names are tried.
    pub const MOST_PAIRS: usize = 200_000;
}

pub mod uniform_model {
    /// It gets one step in this many.
    pub const SHARE: u64 = 50;
}
