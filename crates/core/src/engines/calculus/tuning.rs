//! The numbers that tune the calculus, by the file that uses them.

pub mod condense {
    /// Looking at so many literals is one step.
    pub const LOOKS_A_STEP: u64 = 64;
}

pub mod index_features {
    /// Symbols below this depth give no features.
    pub const DEPTH: u32 = 4;
}

pub mod index_partners {
    /// Only this many of a term's arguments are indexed.
    pub const ARGUMENTS: usize = 8;
}

pub mod index_subsumers {
    /// A list of at most this many clauses is read without trying the trie.
    pub const SHORT_LIST: usize = 24;
}

pub mod resolve {
    /// Up to this many literals, comparing every pair is faster than hashing.
    pub const SHORT: usize = 32;
}

pub mod unify {
    /// After this many pairs, one unification starts to remember the pairs that it has solved.
    pub const FORGETFUL_PAIRS: usize = 256;
}
