//! What is summed over the clauses of a result, so that an addition need look only at those that
//! come and go.

use crate::logic::{Census, Clause, OutlineKind, Symbol, Tally};

#[derive(Clone, Default)]
pub(super) struct Sums {
    pub tally: Tally,
    /// The clauses that are members of the outline as they stand.
    members: Census,
    /// How many others may have instances that are. Those can subsume each other.
    odd: u64,
}

impl Sums {
    pub fn of<'a>(tally: Tally, clauses: impl IntoIterator<Item = &'a Clause>) -> Self {
        let mut sums = Sums { tally, ..Sums::default() };
        let is_wanted = |clause: &&Clause| {
            is_collapsible(clause.literals().iter().map(|l| (l.positive, l.predicate())))
                && !clause.symbols().any(Symbol::is_introduced)
        };
        for clause in clauses.into_iter().filter(is_wanted) {
            let tidied = matches!(clause.literals(), [a, b] if a.positive && !b.positive);
            let tidied = tidied.then(|| clause.tidied());
            let clause = tidied.as_ref().unwrap_or(clause);
            let is_member = match clause.literals() {
                [only] => only.positive || only.atom.is_open(),
                [body, head] if body.positive != head.positive => {
                    let has_shape = body.atom.is_open() && head.atom.symbols().count() == 1;
                    sums.odd +=
                        u64::from(has_shape && clause.var_count() > body.predicate().arity());
                    has_shape
                }
                _ => {
                    sums.odd += 1;
                    false
                }
            };
            sums.members.count(OutlineKind::of(clause), is_member.into());
        }
        sums
    }

    pub fn census(&self) -> Option<Census> {
        (self.odd == 0).then_some(self.members)
    }

    pub fn add(&mut self, other: &Sums) {
        self.tally.add(&other.tally);
        self.members.add(other.members);
        self.odd += other.odd;
    }

    pub fn remove(&mut self, subset: &Sums) {
        self.tally.remove(&subset.tally);
        self.members.remove(subset.members);
        self.odd -= subset.odd;
    }
}

/// Whether a clause has one predicate at most under each sign.
pub(super) fn is_collapsible<P: Copy + Eq>(mut literals: impl Iterator<Item = (bool, P)>) -> bool {
    let mut predicates = [None; 2];
    literals.all(|(sign, predicate)| {
        *predicates[usize::from(sign)].get_or_insert(predicate) == predicate
    })
}
