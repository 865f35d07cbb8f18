//! The numbers that tune the ground engine, by the file that uses them.

pub mod compile {
    /// So many plans first run alone in turn, which settles most parts without threads.
    pub const LEADERS: usize = 2;
    /// The steps of such a run: a fixed number, and more for each literal.
    pub const HEAD_START: (u64, u64) = (4_000, 6);
}

pub mod diagram_lookup {
    /// A search remembers its dead ends only after this many, so that short ones allocate nothing.
    pub const UNRECORDED_FAILURES: usize = 32;
}

pub mod manager_algebra {
    /// Spines are walked node by node over this many bits of distance, and leapt along beyond that.
    pub const STRIDE_BITS: u32 = 4;
}

pub mod manager_build {
    /// With at most this many literals for each node, listing a diagram is the quickest way to reorder it.
    pub const FEW_LITERALS: u64 = 64;
    /// What a listed literal takes, with its share of a short clause.
    pub const LISTED_BYTES: usize = 16;
}

pub mod manager {
    /// Unless memory is short, garbage waits for this many nodes, since collecting empties the memo.
    pub const FIRST_COLLECTION: usize = 1 << 21;
    pub const FIRST_MEMO: usize = 64;
    /// A larger memo costs more in cache misses than it saves.
    pub const MOST_MEMO: usize = 1 << 22;
    /// The memo grows when it has taken this many results for each of its entries.
    pub const MEMO_TURNOVER: u64 = 4;
}

pub mod manager_unique {
    pub const FIRST_SLOTS: usize = 16;
}

pub mod method_growth {
    /// Steps before the first sifting.
    pub const FIRST_SIFTING: u64 = 400_000;
    /// Sifting pays only where each node of the result has taken this many steps.
    pub const STEPS_PER_NODE: u64 = 40;
}

pub mod method_incrpi {
    /// Strengthening takes a pass over Σ for each literal, which pays only where there are few.
    pub const MOST_STRENGTHENED: usize = 64;
}

pub mod method_staged {
    /// The atoms come in this many stages at most.
    pub const STAGES: usize = 40;
    /// Sifting may take this many times the steps that deriving did.
    pub const SIFTING: u64 = 3;
}

pub mod method_top_down {
    /// Looking at this many clauses costs about as much as a step of the manager.
    pub const VISITS_PER_STEP: usize = 6;
}

pub mod order_elimination {
    /// The work allowed for cliques, and again for fill: a fixed amount, and more for each literal. A
    /// graph that needs more is too dense for its order to matter much.
    pub const WORK: (usize, usize) = (100_000_000, 100);
    /// Where cliques would take too long, each atom of a clause is joined to so many after it.
    pub const REACHES: [usize; 3] = [256, 32, 4];
}

pub mod order_force {
    pub const MOST_ROUNDS: usize = 40;
    /// Positions are fixed-point numbers with this many steps between two places.
    pub const SCALE: u64 = 1 << 10;
}

pub mod order_sifting {
    /// An atom stops moving once the diagram is larger than its best by one part in this many.
    pub const TOLERANCE: usize = 8;
    /// It also stops after this many places without a gain, so that sifting stays linear in the nodes.
    pub const PATIENCE: usize = 24;
    /// Looking at this many nodes costs about as much as a step of the manager.
    pub const NODES_PER_STEP: usize = 4;
}

pub mod partial {
    /// A partial result is stored, loaded and added to, so it has at most this many nodes besides
    /// those of its clauses.
    pub const MOST_NODES: usize = 150_000;
    /// Until someone asks to resume it, one that used up its steps has at most this many. It is more
    /// likely to be changed than finished.
    pub const FEW_NODES: usize = 10_000;
}

pub mod portfolio_contestant {
    /// Starting again is worth it if sweeping removes one variable in this many.
    pub const WORTH_RESTARTING: usize = 8;
    /// The steps after which the primes of a thin BDD are derived in stages.
    pub const BEFORE_STAGES: u64 = 4_000_000;
}

pub mod portfolio {
    /// The steps of the smallest round.
    pub const LEAST_ROUND: u64 = 24_000;
    /// A round has one step for this many that the race has taken so far.
    pub const ROUND_DIVISOR: u64 = 4;
    /// A growth is brisk if it would finish in this many more slices at the pace of its last.
    pub const BRISK: usize = 3;
    /// A BDD is promising if it has at most this many nodes for each level.
    pub const THIN: usize = 40;
    /// The primes of an easy BDD take this many steps for each of its nodes.
    pub const EASY: u64 = 40;
    /// After this many of the smallest rounds, the outsiders are unlikely to come through.
    pub const LONG_RACE: u64 = 100;
    /// Adding clause by clause does well while a clause takes at most this many steps on average.
    pub const CHEAP_CLAUSE: u64 = 100;
}

pub mod setback {
    /// The steps of a short attempt.
    pub const SHORT_ATTEMPT: u64 = 500_000;
    /// At most so many clauses are blamed.
    pub const MOST_BLAMED: usize = 256;
    /// Clauses that are smaller, or a budget that is larger, by one part in this many may well succeed.
    pub const MARGIN: u64 = 8;
}

pub mod short_earlier {
    /// A change may join very many small parts. Only the clauses of so many, the largest, are looked up.
    pub const MOST_CONSULTED: usize = 8;
}

pub mod short {
    /// The models that are kept take at most this many words.
    pub const MOST_KEPT: usize = 1 << 16;
}

pub mod update {
    /// INCRPI may take half the steps that compiling took, and besides a fixed number and a few for
    /// each node, which is what compiling spends outside its count.
    pub const GRACE: (u64, u64) = (5_000, 6);
    /// A trace shows Σ itself up to this many clauses.
    pub const MOST_TRACED: u64 = 12;
}
