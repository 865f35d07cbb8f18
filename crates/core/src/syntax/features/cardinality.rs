//! The clauses that say how many members of a group its parent takes.
//!
//! Too many is any set of one more than allowed, and too few the same of those left out. All
//! these clauses are primes, so no encoding without new atoms is smaller.

use crate::logic::{Atom, Clause, Literal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Cardinality {
    pub least: usize,
    pub most: usize,
}

impl Cardinality {
    pub const OR: Cardinality = Cardinality { least: 1, most: usize::MAX };
    pub const ALTERNATIVE: Cardinality = Cardinality { least: 1, most: 1 };

    /// How many literals its clauses have, or `usize::MAX`.
    pub fn literals(self, members: usize) -> usize {
        let of = |size: Option<usize>, parent| {
            size.map_or(0, |size| binomial(members, size).saturating_mul(size + parent))
        };
        of(self.too_few(members), 1).saturating_add(of(self.too_many(members), 0))
    }

    /// A member implies its parent, so the upper bound need not mention that.
    pub fn clauses(self, parent: &Atom, members: &[Atom]) -> Vec<Clause> {
        let mut clauses = Vec::new();
        let sides = [(self.too_few(members.len()), true), (self.too_many(members.len()), false)];
        for (size, positive) in sides {
            let Some(size) = size else { continue };
            each_subset(members.len(), size, |chosen| {
                let condition = positive.then(|| Literal::new(false, parent.clone()));
                let chosen = chosen.iter().map(|&it| Literal::new(positive, members[it].clone()));
                clauses.push(Clause::from_normal(condition.into_iter().chain(chosen)));
            });
        }
        clauses
    }

    /// So many members cannot all be left out.
    fn too_few(self, members: usize) -> Option<usize> {
        (self.least > 0).then(|| (members + 1).saturating_sub(self.least))
    }

    /// So many cannot all be taken.
    fn too_many(self, members: usize) -> Option<usize> {
        (self.most < members).then(|| self.most + 1)
    }
}

fn binomial(n: usize, k: usize) -> usize {
    let step = |ways: usize, i| Some(ways.checked_mul(n - i)? / (i + 1));
    (0..k.min(n - k)).try_fold(1, step).unwrap_or(usize::MAX)
}

/// Visits the subsets of `0..n` that have `size` members, in lexical order.
fn each_subset(n: usize, size: usize, mut visit: impl FnMut(&[usize])) {
    let mut chosen = Vec::from_iter(0..size);
    loop {
        visit(&chosen);
        let Some(last) = (0..size).rfind(|&i| chosen[i] < n - size + i) else { return };
        let next = chosen[last] + 1;
        chosen[last..].iter_mut().zip(next..).for_each(|(place, member)| *place = member);
    }
}
