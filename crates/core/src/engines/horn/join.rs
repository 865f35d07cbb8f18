//! Finding the instances of a rule's body.
//!
//! The order of a join is chosen anew for each partial instance: next comes the atom with the
//! fewest rows that fit. In real rules no fixed order is good for all values, since a few values
//! have most of the rows.

use super::flatten::Arg;
use super::relation::{Row, mark};
use super::relations::{Fact, Rel, Relations};
use super::rules::{Guard, Making, Pattern, Rule, Test};
use crate::engines::calculus::term::deeper;
use crate::engines::horn::tuning::join::{ATOM, DEEPEST, HEAVIEST, SHALLOW, SYMBOL, UNWIELDY};
use crate::error::Error;
use crate::limits::{Meter, StopReason};
use crate::logic::{self, Kind};
use crate::shelf::{Lexicon, TermId};

const UNBOUND: TermId = TermId(u32::MAX);

/// Why work on a model ended early.
pub(super) enum Halt {
    Limit(StopReason),
    Failure(Box<Error>),
}

impl From<StopReason> for Halt {
    fn from(reason: StopReason) -> Self {
        Halt::Limit(reason)
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Halt::Failure(error.into())
    }
}

pub(super) type Work<T = ()> = Result<T, Halt>;

/// Whether a join is to go on.
pub(super) type Going = Work<bool>;

/// The relations, and the working memory of joins on them.
pub(super) struct Joiner {
    pub relations: Relations,
    pub budget: Meter,
    values: Vec<TermId>,
    /// The variables that have values, in the order in which they got them.
    bound: Vec<u32>,
    /// The atoms of the body. Those that are yet to be matched come first.
    order: Vec<usize>,
    /// The atom to choose next, whatever its size.
    first: Option<usize>,
    tuple: Vec<TermId>,
}

/// How to find the rows for an atom.
#[derive(Clone, Copy)]
enum Access {
    All,
    Bucket { column: usize, value: TermId, place: u32 },
}

impl Joiner {
    pub fn new(relations: Relations, budget: Meter) -> Self {
        let (values, bound, order, tuple) = Default::default();
        Joiner { relations, budget, values, bound, order, first: None, tuple }
    }

    /// Whether each relation of its body has a row.
    #[inline]
    pub fn may_apply(&self, rule: &Rule) -> bool {
        rule.body.iter().all(|pattern| self.relations[pattern.relation].extent.all > 0)
    }

    /// Whether `fact` passes the `guard` of a place.
    #[inline]
    pub fn admits(&mut self, guard: Option<Guard>, fact: Fact) -> Work<bool> {
        let Some(Guard { relation, column, own }) = guard else { return Ok(true) };
        let value = self.relations.tuple(fact)[usize::from(own)];
        let Relations { all, source, .. } = &mut self.relations;
        let rows = &mut all[relation.index()];
        Ok(rows.extent.all > 0 && rows.peek(column.into(), value, source)?.1 > 0)
    }

    /// Calls `found` for each visible instance of the body of `rule`.
    pub fn instances(&mut self, rule: &Rule, mut found: impl FnMut(&mut Self) -> Going) -> Going {
        self.begin(rule);
        self.extend(rule, rule.body.len(), &mut found)
    }

    /// The same for the instances that have `fact` as this atom of the body.
    #[inline]
    pub fn instances_from(
        &mut self,
        place: (&Rule, usize),
        fact: Fact,
        found: impl FnMut(&mut Self) -> Going,
    ) -> Going {
        self.instances_along(place, None, fact, found)
    }

    /// The same, going on with the atom `first` if one is given.
    #[inline]
    pub fn instances_along(
        &mut self,
        (rule, atom): (&Rule, usize),
        first: Option<usize>,
        fact: Fact,
        mut found: impl FnMut(&mut Self) -> Going,
    ) -> Going {
        self.begin(rule);
        let open = rule.body.len() - 1;
        self.order.swap(atom, open);
        self.first = first;
        Ok(!self.matches(&rule.body[atom], fact) || self.extend(rule, open, &mut found)?)
    }

    /// The same for the instances that have `fact` as this head.
    pub fn instances_for(
        &mut self,
        (rule, head): (&Rule, usize),
        fact: Fact,
        mut found: impl FnMut(&mut Self) -> Going,
    ) -> Going {
        self.begin(rule);
        if !self.matches(&rule.heads[head], fact) {
            return Ok(true);
        }
        self.extend(rule, rule.body.len(), &mut |joiner: &mut Self| {
            let is_made = rule.making.is_none() || joiner.head(rule, head)? == Some(fact);
            if is_made { found(joiner) } else { Ok(true) }
        })
    }

    /// The fact that a head of `rule` is in this instance, unless its term is left out.
    #[inline]
    pub fn head(&mut self, rule: &Rule, head: usize) -> Work<Option<Fact>> {
        let pattern = &rule.heads[head];
        self.instantiate(pattern);
        if let Some(making) = rule.making {
            self.tuple.pop();
            let Some(value) = self.make(pattern.relation, making)? else { return Ok(None) };
            self.tuple.push(value);
        }
        Ok(Some(self.relations.fact(pattern.relation, &self.tuple)?))
    }

    /// The facts that the body of `rule` is in this instance.
    pub fn premises(&mut self, rule: &Rule) -> Work<Vec<Fact>> {
        rule.body.iter().map(|pattern| self.premise(pattern)).collect()
    }

    #[inline]
    pub fn premise(&mut self, pattern: &Pattern) -> Work<Fact> {
        self.instantiate(pattern);
        Ok(self.relations.fact(pattern.relation, &self.tuple)?)
    }

    /// Whether this instance of `rule`, which has these `heads`, is true in every model.
    pub fn is_sure(&mut self, rule: &Rule, heads: &[Fact]) -> Work<bool> {
        for &test in &rule.tests {
            if let Test::Apart(pair) = test
                && !self.passes(Test::Distinct(pair))?
            {
                return Ok(false);
            }
        }
        let (Some(Making::Folding), &[graph]) = (rule.making, heads) else { return Ok(true) };
        let mut parts = self.relations.tuple(graph).to_vec();
        parts.rotate_right(1);
        let value = std::mem::replace(&mut parts[0], self.relations.symbol(graph.relation));
        Ok(self.relations.lexicon().parts(value)?.is_some_and(|own| *own == parts))
    }

    #[inline]
    pub fn value(&self, arg: Arg) -> TermId {
        match arg {
            Arg::Var(var) => self.values[var as usize],
            Arg::Value(term) => term,
        }
    }

    #[inline]
    fn begin(&mut self, rule: &Rule) {
        self.undo(0);
        self.first = None;
        if self.values.len() < rule.variables {
            self.values.resize(rule.variables, UNBOUND);
        }
        self.order.clear();
        self.order.extend(0..rule.body.len());
    }

    /// Matches the first `open` atoms of `self.order` in every way.
    fn extend(
        &mut self,
        rule: &Rule,
        open: usize,
        found: &mut impl FnMut(&mut Self) -> Going,
    ) -> Going {
        self.budget.spend(ATOM * (1 + open as u64))?;
        let Some(open) = self.check_bound(rule, open)? else { return Ok(true) };
        if open == 0 {
            for &test in &rule.tests {
                if !self.passes(test)? {
                    return Ok(true);
                }
            }
            return found(self);
        }
        let Some((next, access)) = self.choose(rule, open)? else { return Ok(true) };
        let pattern = &rule.body[self.order[next]];
        self.order.swap(next, open - 1);
        let (relation, source) = (pattern.relation, &self.relations.source);
        let (rows, width) = (&mut self.relations.all[relation.index()], 1 + pattern.args.len());
        let count = match access {
            Access::All => rows.read_all(source).map(|()| rows.marks.len())?,
            Access::Bucket { column, value, place } => rows
                .open(column, value, source)
                .map(|()| rows.bucket(column, place).len() / width)?,
        };
        self.budget.spend(count as u64)?;
        let (before, mut index) = (self.bound.len(), 0);
        // A second column whose value is known rules most rows out at a glance.
        let known = |(column, &arg): (usize, &Arg)| {
            Some((column, self.value(arg))).filter(|(_, value)| *value != UNBOUND)
        };
        let is_other = |&(other, _): &(usize, _)| !matches!(access, Access::Bucket { column, .. } if column == other);
        let sieve = pattern.args.iter().enumerate().filter_map(known).find(is_other);
        while index < count {
            let rows = &self.relations.all[relation.index()];
            let (row, tuple) = match access {
                Access::All => (index as Row, rows.tuple(index as Row)),
                Access::Bucket { column, place, .. } => {
                    let entries = rows.bucket(column, place);
                    if let Some((column, value)) = sieve {
                        while index < count && entries[index * width + 1 + column] != value {
                            index += 1;
                        }
                    }
                    let Some([row, tuple @ ..]) = entries.get(index * width..(index + 1) * width)
                    else {
                        break;
                    };
                    (row.0, tuple)
                }
            };
            index += 1;
            if bind(pattern, tuple, &mut self.values, &mut self.bound)
                && rows.is_visible(row, matches!(access, Access::All))
            {
                let mut rest = || self.extend(rule, open - 1, found);
                if !if rule.body.len() > SHALLOW { deeper(rest) } else { rest() }? {
                    return Ok(false);
                }
            }
            self.undo(before);
        }
        Ok(true)
    }

    /// Looks up the open atoms whose arguments are all known. Unless one fails, gives how many
    /// stay open.
    #[inline]
    fn check_bound(&mut self, rule: &Rule, mut open: usize) -> Work<Option<usize>> {
        for place in (0..open).rev() {
            let pattern = &rule.body[self.order[place]];
            if pattern.args.iter().all(|&arg| self.value(arg) != UNBOUND) {
                self.instantiate(pattern);
                if self.relations.find(pattern.relation, &self.tuple, mark::VISIBLE)?.is_none() {
                    return Ok(None);
                }
                open -= 1;
                self.order.swap(place, open);
            }
        }
        Ok(Some(open))
    }

    /// The open atom with the fewest rows to try, unless one has none.
    #[inline]
    fn choose(&mut self, rule: &Rule, open: usize) -> Work<Option<(usize, Access)>> {
        let mut best = (usize::MAX, 0, Access::All);
        let first = self
            .first
            .take()
            .and_then(|atom| self.order[..open].iter().position(|&other| other == atom));
        for next in first.map_or(0..open, |first| first..first + 1) {
            let Pattern { relation, args } = &rule.body[self.order[next]];
            // Rows that are being deleted no longer count, but are still visible.
            let rows = &self.relations[*relation];
            let all = rows.marks.len().max(rows.stored.all as usize);
            if all < best.0 {
                best = (all, next, Access::All);
            }
            for (column, &arg) in args.iter().enumerate() {
                let value = self.value(arg);
                if value != UNBOUND && best.0 > 0 {
                    let Relations { all, source, .. } = &mut self.relations;
                    let (place, size) = all[relation.index()].peek(column, value, source)?;
                    if size <= best.0 {
                        best = (size, next, Access::Bucket { column, value, place });
                    }
                }
            }
            if best.0 == 0 {
                return Ok(None);
            }
        }
        Ok(Some((best.1, best.2)))
    }

    #[inline]
    fn matches(&mut self, pattern: &Pattern, fact: Fact) -> bool {
        bind(pattern, self.relations.tuple(fact), &mut self.values, &mut self.bound)
    }

    #[inline]
    fn undo(&mut self, length: usize) {
        while self.bound.len() > length {
            self.bound.pop().inspect(|&var| self.values[var as usize] = UNBOUND);
        }
    }

    #[inline]
    fn instantiate(&mut self, pattern: &Pattern) {
        self.tuple.clear();
        for &arg in &pattern.args {
            self.tuple.push(self.value(arg));
        }
    }

    fn passes(&mut self, test: Test) -> Work<bool> {
        let (Test::Apart(pair) | Test::Distinct(pair) | Test::Own(_, pair)) = test;
        let [a, b] = pair.map(|arg| self.value(arg));
        let mut symbol = |term| self.relations.lexicon().symbol(term);
        Ok(match test {
            Test::Apart(_) => a != b,
            Test::Distinct(_) => a != b && symbol(a)?.is_value() && symbol(b)?.is_value(),
            Test::Own(logic::Test::Differ, _) => a != b && a.is_named() && b.is_named(),
            Test::Own(test, _) => test.holds(&symbol(a)?, &symbol(b)?),
        })
    }

    /// The value of the function whose graph this is, for the arguments in `self.tuple`.
    fn make(&mut self, graph: Rel, making: Making) -> Work<Option<TermId>> {
        let function = self.relations.symbol(graph);
        let (lexicon, mut parts) = (self.relations.lexicon(), vec![function]);
        let (mut is_deep, mut weight) = (false, 1u32);
        for &argument in &self.tuple {
            let size = lexicon.size(argument)?;
            weight = weight.saturating_add(size.weight);
            is_deep |= if function.is_named() { weight > HEAVIEST } else { size.depth >= DEEPEST };
        }
        self.budget.spend(SYMBOL * u64::from(weight.min(HEAVIEST)))?;
        match making {
            Making::UnlessDeep if is_deep => return Ok(None),
            Making::Folding if is_deep => return Ok(Some(fold(function, &self.tuple, lexicon)?)),
            _ if weight > UNWIELDY => return Err(StopReason::Memory.into()),
            _ => parts.extend(&self.tuple),
        }
        Ok(Some(lexicon.apply(&parts)?))
    }
}

/// Matches `pattern` with `tuple`, noting in `bound` the variables that get `values`.
#[inline]
fn bind(pattern: &Pattern, tuple: &[TermId], values: &mut [TermId], bound: &mut Vec<u32>) -> bool {
    pattern.args.iter().zip(tuple).all(|(&arg, &term)| match arg {
        Arg::Value(value) => value == term,
        Arg::Var(var) if values[var as usize] == UNBOUND => {
            values[var as usize] = term;
            bound.push(var);
            true
        }
        Arg::Var(var) => values[var as usize] == term,
    })
}

/// A term of `function` to stand for the one with these arguments. One from within them keeps the
/// witnesses of different individuals apart, so that is preferred.
fn fold(function: TermId, arguments: &[TermId], lexicon: &mut Lexicon) -> Work<TermId> {
    let mut nearby = arguments.to_vec();
    for index in 0..HEAVIEST as usize {
        let Some(&term) = nearby.get(index) else { break };
        match lexicon.parts(term)? {
            Some(parts) if parts[0] == function => return Ok(term),
            Some(parts) => nearby.extend(&parts[1..]),
            None => {}
        }
    }
    let anything = lexicon.intern(&Lexicon::reserved("other", 0, Kind::Function))?;
    Ok(lexicon.apply(&[vec![function], vec![anything; arguments.len()]].concat())?)
}
