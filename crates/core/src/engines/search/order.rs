//! The Knuth-Bendix ordering of terms, with every symbol of weight 1, and its extension to literals.
//!
//! `None` means that the order may depend on the instance. Saying so too often costs only time.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::cmp::Reverse;

use super::problem::Problem;
use crate::engines::calculus::term::{Lit, Sym, Term, Terms};
use crate::engines::search::tuning::order::MOST_RIVALS;

/// How atoms with different predicates compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Atoms {
    /// As terms do.
    ByWeight,
    /// The rarer predicate is greater, so that defined predicates are resolved away first.
    ByPredicate,
}

pub(super) struct Order {
    /// The place of each symbol in the precedence.
    ranks: Vec<u32>,
    atoms: Atoms,
    answer: Option<Sym>,
    /// For each variable, its occurrences on the left less those on the right.
    balance: Vec<i32>,
    steps: u64,
}

impl Order {
    /// Distinct objects are least; otherwise more arguments and fewer occurrences make greater.
    pub fn new(problem: &Problem, atoms: Atoms) -> Self {
        let terms = &problem.terms;
        let mut counts = vec![0_usize; terms.syms().len()];
        let mut count = |t: Term| counts[terms.head(t).index()] += 1;
        for lit in problem.lits() {
            terms.walk(lit.atom(), &mut |term| {
                if !term.is_variable() {
                    count(term)
                }
            });
        }
        let mut syms: Vec<Sym> = terms.syms().collect();
        syms.sort_by_cached_key(|&sym| {
            let symbol = terms.symbol(sym);
            let arity = if symbol.is_predicate() { 0 } else { symbol.arity() };
            (!terms.is_distinct(sym), arity, Reverse(counts[sym.index()]))
        });
        let mut ranks = vec![0; syms.len()];
        syms.iter().zip(0..).for_each(|(sym, rank)| ranks[sym.index()] = rank);
        Order { ranks, atoms, answer: problem.answer, balance: Vec::new(), steps: 0 }
    }

    pub fn terms(&mut self, terms: &Terms, mut s: Term, mut t: Term) -> Option<Ordering> {
        if s == t {
            return Some(Equal);
        }
        let (mut may_exceed, mut may_precede) = (true, true);
        let order = loop {
            let (left_covers, right_covers) = self.covering(terms, s, t);
            may_exceed &= left_covers;
            may_precede &= right_covers;
            match terms.weight(s).cmp(&terms.weight(t)) {
                _ if !may_exceed && !may_precede => return None,
                Equal if s.is_variable() || t.is_variable() => return None,
                Equal if terms.head(s) == terms.head(t) => {}
                Equal => break self.rank(terms.head(s)).cmp(&self.rank(terms.head(t))),
                unequal => break unequal,
            }
            let mut pairs = terms.arguments(s).iter().zip(terms.arguments(t));
            (s, t) = pairs.find(|(a, b)| a != b).map(|(&a, &b)| (a, b))?;
        };
        (if order == Greater { may_exceed } else { may_precede }).then_some(order)
    }

    pub fn greater(&mut self, terms: &Terms, s: Term, t: Term) -> bool {
        self.terms(terms, s, t) == Some(Greater)
    }

    /// Whether `s` may be greater than `t` in some instance.
    pub fn may_exceed(&mut self, terms: &Terms, s: Term, t: Term) -> bool {
        matches!(self.terms(terms, s, t), None | Some(Greater))
    }

    fn rank(&self, sym: Sym) -> u32 {
        self.ranks[sym.index()]
    }

    /// Whether `s` has each variable at least as often as `t`, and the reverse.
    fn covering(&mut self, terms: &Terms, s: Term, t: Term) -> (bool, bool) {
        self.steps += 2;
        if terms.is_ground(s) || terms.is_ground(t) {
            return (terms.is_ground(t), terms.is_ground(s));
        }
        self.balance.clear();
        self.balance.resize(terms.variables(s).max(terms.variables(t)), 0);
        for (term, sign) in [(s, 1), (t, -1)] {
            self.steps += u64::from(terms.weight(term));
            terms.each_variable(term, &mut |variable| self.balance[variable] += sign);
        }
        (self.balance.iter().all(|&n| n >= 0), self.balance.iter().all(|&n| n <= 0))
    }

    /// Whether `a` is greater than `b` in every instance. Answers are least, then equations.
    pub fn exceeds(&mut self, terms: &Terms, a: Lit, b: Lit) -> bool {
        self.steps += 1;
        let level = |lit: Lit| match terms.head(lit.atom()) {
            head if Some(head) == self.answer => 0,
            Sym::EQUALITY => 1,
            head if self.atoms == Atoms::ByPredicate => 2 + self.rank(head),
            _ => 2,
        };
        match (level(a).cmp(&level(b)), terms.sides(a).zip(terms.sides(b))) {
            (Equal, Some((s, t))) => self.equation_exceeds(terms, (a, s), (b, t)),
            (Equal, None) if a.atom() == b.atom() => !a.is_positive() && b.is_positive(),
            (Equal, None) => self.greater(terms, a.atom(), b.atom()),
            (Less, _) => false,
            (Greater, _) => true,
        }
    }

    /// Compares s = t as the multiset {s, t}, and s ≠ t as {s, s, t, t}.
    fn equation_exceeds(
        &mut self,
        terms: &Terms,
        a: (Lit, [Term; 2]),
        b: (Lit, [Term; 2]),
    ) -> bool {
        let multiset = |(lit, [s, t]): (Lit, [Term; 2])| {
            let copy = |term| (!lit.is_positive()).then_some(term);
            [Some(s), Some(t), copy(s), copy(t)]
        };
        let (mut left, mut right) = (multiset(a), multiset(b));
        for term in &mut left {
            if let Some(same) = right.iter_mut().find(|other| *other == term) {
                (*term, *same) = (None, None);
            }
        }
        let mut dominated = |&t: &Term| left.iter().flatten().any(|&s| self.greater(terms, s, t));
        left.iter().any(Option::is_some) && right.iter().flatten().all(&mut dominated)
    }

    /// The indexes of the maximal literals, and in a very long clause perhaps of some others.
    pub fn maximal(&mut self, terms: &Terms, clause: &[Lit]) -> Vec<usize> {
        let (mut rivals, mut others) = (Vec::<usize>::new(), Vec::new());
        for (index, &lit) in clause.iter().enumerate() {
            if !rivals.iter().any(|&rival| self.exceeds(terms, clause[rival], lit)) {
                rivals.retain(|&rival| !self.exceeds(terms, lit, clause[rival]));
                if rivals.len() < MOST_RIVALS { &mut rivals } else { &mut others }.push(index);
            }
        }
        [rivals, others].concat()
    }

    pub fn is_maximal(&mut self, terms: &Terms, clause: &[Lit], lit: Lit) -> bool {
        !clause.iter().any(|&other| other != lit && self.exceeds(terms, other, lit))
    }

    /// The work done since this was last asked.
    pub fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.steps)
    }
}
