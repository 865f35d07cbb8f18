//! Clauses over numbered atoms, in one flat array.

use crate::engines::sat::Lit;

/// Clauses without tautologies, each sorted and without repeats.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Cnf {
    lits: Vec<Lit>,
    ends: Vec<usize>,
    variables: usize,
}

impl Cnf {
    /// No clauses, over variables `0..variables`.
    pub fn new(variables: usize) -> Self {
        Cnf { variables, ..Cnf::default() }
    }

    /// Adds a clause, unless it is a tautology.
    pub fn push(&mut self, clause: impl IntoIterator<Item = Lit>) {
        let start = self.lits.len();
        self.lits.extend(clause);
        self.lits[start..].sort_unstable();
        let mut end = start;
        for next in start..self.lits.len() {
            let lit = self.lits[next];
            self.variables = self.variables.max(lit.var() + 1);
            if end == start || self.lits[end - 1].var() != lit.var() {
                self.lits[end] = lit;
                end += 1;
            } else if self.lits[end - 1] != lit {
                return self.lits.truncate(start);
            }
        }
        self.lits.truncate(end);
        self.ends.push(end);
    }

    /// Counts so many variables, whether or not a clause has them.
    pub fn widen(&mut self, variables: usize) {
        self.variables = self.variables.max(variables);
    }

    pub fn variables(&self) -> usize {
        self.variables
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// How many literals all its clauses have.
    pub fn size(&self) -> usize {
        self.lits.len()
    }

    #[inline]
    pub fn clause(&self, index: usize) -> &[Lit] {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.lits[start..self.ends[index]]
    }

    pub fn clauses(&self) -> impl Iterator<Item = &[Lit]> + Clone {
        (0..self.len()).map(|index| self.clause(index))
    }

    /// For each variable, whether a clause has it.
    pub fn used(&self) -> Vec<bool> {
        let mut used = vec![false; self.variables];
        self.lits.iter().for_each(|lit| used[lit.var()] = true);
        used
    }

    /// For each literal, those that a binary clause makes it imply.
    pub fn implications(&self) -> Lists<Lit> {
        let binary = self.clauses().filter(|clause| clause.len() == 2);
        let edges = binary.flat_map(|c| [((!c[0]).index(), c[1]), ((!c[1]).index(), c[0])]);
        Lists::new(2 * self.variables, edges)
    }

    /// The same clauses over levels. `order` lists variables from the root down, and must have
    /// all that are used.
    pub fn in_order(&self, order: &[usize]) -> Cnf {
        let levels = super::order::levels(order);
        let mut ordered = Cnf::new(order.len());
        for clause in self.clauses() {
            ordered.push(clause.iter().map(|lit| levels[lit.var()].lit(lit.is_positive())));
        }
        ordered
    }
}

impl<C: IntoIterator<Item = Lit>> FromIterator<C> for Cnf {
    fn from_iter<I: IntoIterator<Item = C>>(clauses: I) -> Self {
        let mut cnf = Cnf::default();
        clauses.into_iter().for_each(|clause| cnf.push(clause));
        cnf
    }
}

/// A list of values for each of the keys `0..n`, in one flat array.
pub(super) struct Lists<T> {
    starts: Vec<usize>,
    values: Vec<T>,
}

impl<T: Copy> Lists<T> {
    pub fn new(keys: usize, pairs: impl Iterator<Item = (usize, T)>) -> Self {
        let pairs: Vec<(usize, T)> = pairs.collect();
        let mut starts = vec![0; keys + 1];
        pairs.iter().for_each(|&(key, _)| starts[key] += 1);
        (0..keys).for_each(|key| starts[key + 1] += starts[key]);
        let mut values: Vec<T> = pairs.iter().map(|&(_, value)| value).collect();
        for &(key, value) in pairs.iter().rev() {
            starts[key] -= 1;
            values[starts[key]] = value;
        }
        Lists { starts, values }
    }

    #[inline]
    pub fn of(&self, key: usize) -> &[T] {
        &self.values[self.starts[key]..self.starts[key + 1]]
    }
}
