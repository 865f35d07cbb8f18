//! Every limit on input. `docs/formats.md` lists them; those on growth are in `clausify`.

/// Bytes of text in a file with all that it includes, after decompression.
pub const BYTES: usize = 512 << 20;

/// Statements in a file with all that it includes.
pub const STATEMENTS: usize = 10_000_000;

/// Occurrences of symbols and variables in a file with all that it includes.
pub const OCCURRENCES: usize = 100_000_000;

/// Occurrences of symbols and variables in one statement.
pub const STATEMENT_OCCURRENCES: usize = 5_000_000;

/// Levels of connectives and quantifiers. A run of `&` or of `|` is one level.
pub const FORMULA_DEPTH: usize = 2_000;

/// Levels of functions within an atom.
pub const TERM_DEPTH: usize = 10_000;

/// Open brackets and unfinished operands. It leaves room to print the deepest formula.
pub const NESTING: usize = 20_000;

/// Steps for finding the ids of a file's long clauses, and more for each variable that occurs in them.
pub const ID_STEPS: usize = 20_000_000;
pub const ID_STEPS_A_VARIABLE: usize = 250;

/// Characters in a number, as written and in its normal spelling.
pub const NUMBER_LENGTH: usize = 1_000;

/// Levels of files that include files.
pub const INCLUDE_DEPTH: usize = 32;

/// `include` statements followed for one file.
pub const INCLUDES: usize = 10_000;

/// Levels of expressions in an axiom of an ontology, and of attributes of a feature.
pub const EXPRESSION_DEPTH: usize = 200;

/// Characters in the name of a feature, which the wording of each of its children repeats.
pub const FEATURE_NAME: usize = 1_000;

/// A cardinality takes its square in equations.
pub const CARDINALITY: u64 = 100;

/// Things that one axiom of an ontology says to differ pairwise, and atoms in one of its rules.
pub const OPERANDS: usize = 1_000;

/// How many times its own length the entities of an XML file may add to it.
pub const ENTITY_GROWTH: usize = 16;

/// How often, on average, a triple may be looked at for the expressions that it is part of.
pub const GRAPH_GROWTH: usize = 32;

/// The highest DIMACS atom, which is what solvers accept.
pub const DIMACS_ATOM: u32 = i32::MAX as u32;

/// Warnings of one kind that are shown for a file.
pub const WARNINGS_OF_A_KIND: usize = 5;

/// Whether `text` has enough line ends, periods or words to pass a limit on their number.
pub fn may_be_too_many(text: &str) -> bool {
    let bytes = text.as_bytes();
    let ends =
        memchr::memchr2_iter(b'\n', b'.', bytes).filter(|&at| !bytes[at..].starts_with(b".\n"));
    let word_ends =
        || bytes.windows(2).filter(|pair| pair[0] != b' ' && !pair[1].is_ascii_alphanumeric());
    bytes.len() > STATEMENTS && ends.count() >= STATEMENTS
        || bytes.len() > OCCURRENCES && word_ends().count() >= OCCURRENCES
}

pub fn check_expression_depth(depth: usize) -> Result<(), String> {
    let cause = || format!("this passes the limit of {EXPRESSION_DEPTH} levels of expressions");
    if depth > EXPRESSION_DEPTH { Err(cause()) } else { Ok(()) }
}
