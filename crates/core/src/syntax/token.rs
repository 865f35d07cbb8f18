//! The tokens of kb and TPTP.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tag {
    /// A name without quotes, whatever its case.
    Word,
    /// `'a name'`
    Quoted,
    /// `"a distinct object"`
    DoubleQuoted,
    Number,
    True,
    False,
    /// Any other word that starts with `$`.
    Defined,
    Open,
    Close,
    OpenSquare,
    CloseSquare,
    Comma,
    Semicolon,
    Period,
    Colon,
    /// `:-` or `<-`
    If,
    Not,
    And,
    Or,
    Implies,
    /// TPTP's `<=`
    ImpliedBy,
    Iff,
    /// `<~>`
    Xor,
    /// `~|`
    Nor,
    /// `~&`
    Nand,
    Equals,
    NotEquals,
    /// `\=`, `<` and the like.
    Test,
    /// `!`
    Bang,
    /// `?`
    Question,
    /// `∀`
    ForAll,
    /// `∃`
    Exists,
    UnclosedQuote,
    UnclosedComment,
    /// A word of clingo, such as `#const`, that must not pass for a comment.
    Hashed,
    /// A character that starts no token.
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub tag: Tag,
    /// Whether a line ends between the token before and this one.
    pub starts_line: bool,
    pub line: u32,
    pub start: u32,
    pub end: u32,
}

impl Token {
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
