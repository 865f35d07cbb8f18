//! Warnings about what was read but looks like a slip, capped so that no file floods a terminal.

use std::collections::BTreeMap;

use super::{Diagnostic, limits};

/// A kind of warning. Each has a cap of its own, so that a common one hides no rare one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Slip {
    Encoding,
    Header,
    SharedName,
    NameInTwoWays,
    ConstantLikeVariable,
    VariableLikeConstant,
    FreeVariable,
    QuantifierScope,
    ForeignWord,
    Inequality,
    CommentInName,
    Directive,
    Negation,
    Arrow,
    Builtin,
    Row,
    Untranslated,
    Incomplete,
}

impl Slip {
    fn subject(self) -> &'static str {
        match self {
            Slip::Encoding => "encodings",
            Slip::Header => "the header",
            Slip::SharedName => "the names of atoms",
            Slip::NameInTwoWays => "names used in two ways",
            Slip::ConstantLikeVariable => "constants that look like variables",
            Slip::VariableLikeConstant => "variables that look like constants",
            Slip::FreeVariable => "free variables",
            Slip::QuantifierScope => "the reach of quantifiers",
            Slip::ForeignWord => "words of other languages",
            Slip::Inequality => "`!=` in rules",
            Slip::CommentInName => "comments that touch a name",
            Slip::Directive => "directives",
            Slip::Negation => "`!` in rules",
            Slip::Arrow => "`->` in rules",
            Slip::Builtin => "predicates that are built into Prolog",
            Slip::Row => "rows that were skipped",
            Slip::Untranslated | Slip::Incomplete => "axioms without a translation",
        }
    }
}

#[derive(Default)]
pub(super) struct Warnings {
    shown: Vec<Diagnostic>,
    counts: BTreeMap<Slip, usize>,
}

impl Warnings {
    /// Makes the diagnostic only if it will be shown, since finding its line is slow.
    pub fn add(&mut self, slip: Slip, diagnostic: impl FnOnce() -> Diagnostic) {
        let count = self.counts.entry(slip).or_default();
        *count += 1;
        if *count <= limits::WARNINGS_OF_A_KIND {
            self.shown.push(diagnostic());
        }
    }

    pub fn finish(mut self, file: Option<&str>) -> Vec<Diagnostic> {
        for (slip, count) in self.counts {
            if let hidden @ 1.. = count.saturating_sub(limits::WARNINGS_OF_A_KIND) {
                let cause = format!("{hidden} more about {}", slip.subject());
                self.shown.push(Diagnostic::new(file, &cause));
            }
        }
        self.shown
    }
}
