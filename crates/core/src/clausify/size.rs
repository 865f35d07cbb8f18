//! How large a formula's clauses would be, found without making them.

use crate::logic::Node;

/// An upper bound on a set of clauses. Floats, since it may be astronomical.
#[derive(Clone, Copy, Debug)]
pub(super) struct Size {
    pub clauses: f64,
    pub literals: f64,
}

impl Size {
    const NO_CLAUSES: Size = Size { clauses: 0.0, literals: 0.0 };
    const EMPTY_CLAUSE: Size = Size { clauses: 1.0, literals: 0.0 };
    const UNIT: Size = Size { clauses: 1.0, literals: 1.0 };

    fn and(self, other: Size) -> Size {
        Size::finite(self.clauses + other.clauses, self.literals + other.literals)
    }

    fn or(self, other: Size) -> Size {
        let literals = self.literals * other.clauses + other.literals * self.clauses;
        Size::finite(self.clauses * other.clauses, literals)
    }

    /// Infinity times zero would be no number.
    fn finite(clauses: f64, literals: f64) -> Size {
        Size { clauses: clauses.min(f64::MAX), literals: literals.min(f64::MAX) }
    }
}

/// The size of a formula's clauses, that of its negation's, and how many atoms it is written with.
#[derive(Clone, Copy, Debug)]
pub(super) struct Measure {
    pub positive: Size,
    pub negative: Size,
    pub atoms: usize,
}

impl Measure {
    pub const ATOM: Measure = Measure { positive: Size::UNIT, negative: Size::UNIT, atoms: 1 };
    /// The disjunction of nothing.
    pub const FALSE: Measure =
        Measure { positive: Size::EMPTY_CLAUSE, negative: Size::NO_CLAUSES, atoms: 0 };

    /// Truth values count as atoms, so this also bounds the work of simplifying them away.
    pub fn of(node: &Node) -> Measure {
        let any = |measures: &mut dyn Iterator<Item = Measure>| {
            measures.fold(Measure::FALSE, Measure::or)
        };
        match node {
            Node::Constant(_) | Node::Atom(_) => Measure::ATOM,
            Node::Not(inner) => Measure::of(inner).negated(),
            Node::Or(operands) => any(&mut operands.iter().map(Measure::of)),
            Node::And(operands) => {
                any(&mut operands.iter().map(|o| Measure::of(o).negated())).negated()
            }
            Node::Implies(a, b) => Measure::of(a).negated().or(Measure::of(b)),
            Node::Iff(a, b) => Measure::of(a).iff(Measure::of(b)),
            Node::Quantified(_, _, body) => Measure::of(body),
        }
    }

    pub fn negated(self) -> Measure {
        Measure { positive: self.negative, negative: self.positive, ..self }
    }

    pub fn or(self, other: Measure) -> Measure {
        let (positive, negative) =
            (self.positive.or(other.positive), self.negative.and(other.negative));
        Measure { positive, negative, atoms: self.atoms + other.atoms }
    }

    pub fn iff(self, other: Measure) -> Measure {
        let both_ways =
            |a: Measure, b: Measure| a.negative.or(b.positive).and(a.positive.or(b.negative));
        let (positive, negative) = (both_ways(self, other), both_ways(self, other.negated()));
        Measure { positive, negative, atoms: self.atoms + other.atoms }
    }
}

/// How many literals distribution may make: a fixed number, and more for each atom written.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tolerance {
    fixed: f64,
    per_atom: f64,
}

impl Tolerance {
    /// Enough for a disjunction of 12 pairs, or the parity of 13 atoms.
    pub const AXIOM: Tolerance = Tolerance { fixed: 65_536.0, per_atom: 16.0 };
    /// For clauses that are each looked up among the primes.
    pub const LOOKUP: Tolerance = Tolerance { fixed: 4_096.0, per_atom: 8.0 };
    /// For clauses that are searched, and wherever definitions are needed anyway.
    pub const SEARCH: Tolerance = Tolerance { fixed: 64.0, per_atom: 4.0 };

    /// Whether the formula may be asserted as it is.
    pub fn allows(self, measure: Measure) -> bool {
        measure.positive.literals <= self.fixed + self.per_atom * measure.atoms as f64
    }
}
