//! The numbers that tune the Horn engine, by the file that uses them.

pub mod backward {
    /// The steps charged for a possible firing, and about how many bytes it takes.
    pub const CANDIDATE: u64 = 40;
    pub const CANDIDATE_BYTES: usize = 160;
    /// So many of the facts that one is wanted for are looked at, to see if it still is.
    pub const RECALL: usize = 64;
}

pub mod rules {
    /// A guard is sought among so many first atoms and arguments, lest it be quadratic in a long rule.
    pub const REACH: usize = 4;
}

pub mod changes {
    /// Fewer rows are not worth a thread.
    pub const THREADED: usize = 50_000;
}

pub mod doubt {
    /// Components are solved together until they have this many facts.
    pub const BATCH: usize = 256;
    /// The steps charged for an instance, and about how many bytes it takes in a solver.
    pub const INSTANCE: u64 = 60;
    pub const INSTANCE_BYTES: usize = 120;
}

pub mod flatten {
    /// A clause whose rules could have more symbols is left to search. Stored models depend on it.
    pub const MOST_CELLS: usize = 1 << 22;
}

pub mod join {
    /// The lower bound applies a cyclic Skolem function only to terms that are less deep than this,
    /// and a cyclic function of the user's only to terms with fewer symbols than that. Stored models
    /// depend on both.
    pub const DEEPEST: u32 = 3;
    pub const HEAVIEST: u32 = 64;
    /// No term is made that has more symbols: it could not be written out.
    pub const UNWIELDY: u32 = 1 << 20;
    /// The steps charged for looking an atom up, where passing over a row is one.
    pub const ATOM: u64 = 4;
    /// The steps charged for making a term, for each of its symbols.
    pub const SYMBOL: u64 = 8;
    /// A join of more atoms than this minds its stack.
    pub const SHALLOW: usize = 32;
}

pub mod maintain {
    /// The steps charged for a new fact, and about how many bytes it takes, as a new term does.
    pub const NEW_FACT: u64 = 40;
    pub const FACT_BYTES: usize = 56;
    pub const TERM_BYTES: usize = 120;
    /// A deletion that looks at one fact in this many, and this number, starts again instead.
    pub const MOST_DELETED: (u64, usize) = (8, 1000);
    /// Where a limit stops the work, at most this many new facts are kept.
    pub const MOST_SALVAGED: u64 = 200_000;
}

pub mod members {
    /// One predicate gets one in this many of the steps that are left. So do all together, if the
    /// outline is partial in any case.
    pub const TURN_SHARE: u64 = 16;
    /// An inclusion that the bounds leave open is tried on this many of the constants in tests.
    pub const MOST_TRIED: usize = 8;
}

pub mod engine {
    /// Where the model may well be infinite, it gets one in this many of the fixed steps.
    pub const ENDLESS_SHARE: u64 = 100;
}

pub mod plan {
    /// The bodies for which a start is learnt.
    pub const LENGTHS: std::ops::RangeInclusive<usize> = 4..=12;
    /// The ways are tried on one fact in this many.
    pub const INTERVAL: u64 = 256;
    /// A way is cut off at this many times the steps of the usual one, and this many more.
    pub const CUT_OFF: (u64, u64) = (4, 500);
}

pub mod relation {
    /// So many first columns have an index on the shelf. Each is a copy of the relation. This is part of the
    /// stored format.
    pub const INDEXED: usize = 4;
    /// A join reads this many rows of a value to learn whether they are few.
    pub const PEEK: usize = 64;
    /// Reading rows one look-up at a time costs about this many times as much as reading them all.
    pub const SCATTER: u64 = 16;
}

pub mod split {
    /// The bodies that are split. Stored models depend on it.
    pub const LENGTHS: std::ops::RangeInclusive<usize> = 4..=16;
}

pub mod taxonomy_ceiling {
    /// In the nth way, the nth option of every disjunction is chosen.
    pub const WAYS: usize = 3;
}

pub mod taxonomy_encode {
    /// A longer clause is hard, so that rolling it up is cheap. Stored taxonomies depend on it.
    pub const LONGEST: usize = 64;
}

pub mod taxonomy {
    /// So many rules get a taxonomy if they have existentials, and so many in any case.
    pub const MANY_RULES: (usize, usize) = (200, 2000);
}
