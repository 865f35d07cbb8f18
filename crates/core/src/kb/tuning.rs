//! The numbers that tune the knowledge base and its choice of engines, by the file that uses them.

pub mod axioms {
    /// A look-up by id costs as much as reading this many rows.
    pub const SCATTER: u64 = 16;
}

pub mod axioms_record {
    /// Fewer axioms are not worth threads.
    pub const THREADED: usize = 10_000;
    /// The symbols of so many axioms are brought into the cache at once.
    pub const FETCHED: usize = 32;
}

pub mod axioms_vocabulary {
    /// A change that brings more new symbols than this is not checked for misspellings.
    pub const MOST_CHECKED: usize = 10;
    /// Among more names than this, the constants of facts are not searched for a misspelling.
    pub const MOST_SEARCHED: u32 = 20_000;
    /// How many older symbols each is compared with, for either case of its first letter.
    pub const MOST_TRIED: usize = 200;
}

pub mod change_build {
    /// The search for a contradiction in a partial part gets one in this many of a query's steps.
    pub const CONSISTENCY_SHARE: u64 = 10;
    /// With more facts than this, π is first tried on a sample of so many. A part of fewer clauses than
    /// that is small enough to be tried again at any change that could help.
    pub const MANY_FACTS: u64 = 5000;
    pub const SAMPLE: usize = 400;
    /// An unfinished first-order π of more clauses is dropped, or every change would have to load it.
    pub const MOST_UNFINISHED: u64 = 20_000;
    /// A part that was too large for π is tried again when it loses one clause in this many.
    pub const RELIEF: u64 = 10;
}

pub mod change_compile {
    /// A ground part with more primes than this is not listed for the first-order engine.
    pub const MOST_LISTED: u64 = 200_000;
}

pub mod change_group {
    /// So many facts of one predicate, which arrive together and which no other clause is about, make
    /// one part: a table.
    pub const TABLE: usize = 256;
}

pub mod change_modelling {
    /// Adding to a model that a limit has cut gets one in this many of the steps.
    pub const TOP_UP: u64 = 200;
}

pub mod change_reuse {
    /// How many versions back to look.
    pub const DEEPEST: usize = 1000;
}

pub mod change_trial {
    /// π has all its steps for one second in this many of a timeout.
    pub const EARLY_SHARE: u32 = 8;
    /// And for at least as long as a brief try takes, since an outline may take longer than that.
    pub const EARLY_LEAST: std::time::Duration = std::time::Duration::from_millis(100);
    /// A brief try at it gets one step in this many.
    pub const STEP_SHARE: u64 = 150;
}

pub mod diff {
    /// Asking whether axioms follow ends once this many answers were unknown.
    pub const PATIENCE: usize = 3;
}

pub mod outline_changes {
    /// A search for one member gets one step in this many. After so many in vain, none is searched for.
    pub const SEARCH_SHARE: u64 = 20;
    pub const MOST_IN_VAIN: u32 = 4;
}

pub mod outline {
    /// Up to this many members of one kind are sorted.
    pub const MOST_SORTED: u64 = 100_000;
}

pub mod outline_shapes {
    /// A prime with more instances of the shape of an implication than this is not spelt out.
    pub const MOST_INSTANCES: usize = 50_000;
}

pub mod primes_derive {
    /// Before some primes are sought on their own, compiling them all gets one step in this many.
    pub const TRIAL_SHARE: u64 = 150;
    /// Eliminating the atoms outside a vocabulary gets one step in this many; then SAT has its turn.
    pub const PROJECTION_SHARE: u64 = 4;
}

pub mod primes {
    /// Up to this many clauses of one length are few enough for someone to read.
    pub const MOST_SORTED: u64 = 1000;
}

pub mod query_premises {
    /// The search for one clause between the bounds gets one in this many of a query's steps.
    pub const SEARCH_SHARE: u64 = 20;
    /// Each search reads all the clauses of the part, at this many steps each.
    pub const READING: u64 = 100;
}
