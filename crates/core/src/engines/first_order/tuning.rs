//! The numbers that tune the first-order engine, by the file that uses them.

pub mod forecast {
    /// The steps of one look at some rules, and of a part of it. Each rule adds a few.
    pub const LOOK: u64 = 240_000;
    pub const GLIMPSE: u64 = 15_000;
    pub const PER_RULE: u64 = 600;
    /// So many recursive rules are looked at, and so many sets of them, the smallest first.
    pub const MOST_CYCLES: usize = 4;
    /// A clause has outgrown the rules if it repeats a symbol this many times more than any of them.
    pub const GROWTH: usize = 3;
    /// A sample is out of reach if it uses up this many times its share of the budget.
    pub const MARGIN: u64 = 4;
}

pub mod incrpi {
    /// The steps charged for keeping a clause, and for each of its symbols. They stand for indexing,
    /// hashing and storing it, so that the budget bounds the size of a partial result too.
    pub const KEEP_CLAUSE: u64 = 120;
    pub const KEEP_SYMBOL: u64 = 12;
    /// A clause is kept only if there is room to write it out this many times, to hash and store it.
    pub const EXPORT_COPIES: usize = 8;
    /// A resolvent that is no shorter than its parents waits as if it were this many times as heavy.
    /// The others lead quickly to the short clauses that subsume most.
    pub const DETOUR: u64 = 16;
}

pub mod pacing {
    /// Each of these is one in so many steps of the budget for an empty input.
    pub const FIRST_INSTALMENT: u64 = 32;
    pub const TOP_UP: u64 = 512;
    pub const GLANCE: u64 = 128;
    pub const PROBE: u64 = 6;
}

pub mod saturation {
    /// So many look-ups in a stored result scan its clauses. More are worth an index.
    pub const SCANS: usize = 8;
    /// An engine is built afresh once subsumed clauses far outnumber the rest, and exceed this too.
    pub const TOLERATED_GARBAGE: usize = 10_000;
    /// Subsumption is NP-complete. A look-up that needs more steps than this leaves it to search.
    pub const LOOK_UP_STEPS: u64 = 20_000_000;
}
