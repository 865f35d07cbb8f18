//! The symbols of a knowledge base, and slips in naming them.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::{Facts, is_constant};
use crate::error::Result;
use crate::kb::KnowledgeBase;
use crate::kb::parts::SymbolUse;
use crate::kb::tuning::axioms_vocabulary::{MOST_CHECKED, MOST_SEARCHED, MOST_TRIED};
use crate::logic::{Atom, Axiom, Formula, Kind, Symbol};

/// How a change alters the number of occurrences of each symbol, and its DIMACS number. The
/// constants of shelved facts are counted on the shelf instead.
#[derive(Default)]
pub(super) struct Mentions(FxHashMap<Symbol, (i64, Option<u32>)>);

impl Mentions {
    pub fn count(&mut self, axiom: &Axiom, is_shelved: bool, step: i64) {
        for symbol in axiom.symbols().filter(|symbol| !is_shelved || !is_constant(symbol)) {
            let (change, number) = match self.0.get_mut(symbol) {
                Some(known) => known,
                None => self.0.entry(symbol.clone()).or_default(),
            };
            *change += step;
            *number = symbol.dimacs_number().filter(|_| step >= 0).or(*number);
        }
    }

    /// Takes the DIMACS numbers of an axiom that stays.
    pub fn renumber(&mut self, axiom: &Axiom) {
        if axiom.symbols().any(|symbol| symbol.dimacs_number().is_some()) {
            self.count(axiom, false, 0);
        }
    }
}

impl KnowledgeBase {
    /// The symbols of the axioms, by name.
    pub fn symbols(&self) -> Result<Vec<Symbol>> {
        let numbered = |(s, used): (Symbol, SymbolUse)| {
            Symbol::numbered(s.name(), s.arity(), s.kind(), used.dimacs_number)
        };
        let mut symbols = Vec::from_iter(self.symbols.all()?.into_iter().map(numbered));
        symbols.extend(self.facts().constants()?);
        symbols.sort();
        symbols.dedup();
        Ok(symbols)
    }

    /// The symbols of `formula` that no axiom mentions.
    pub fn unknown_symbols(&self, formula: &Formula) -> Result<Vec<Symbol>> {
        self.unknown_among(formula.atoms().filter(|a| a.test().is_none()).flat_map(Atom::symbols))
    }

    pub(in crate::kb) fn unknown_among<'a>(
        &self,
        symbols: impl Iterator<Item = &'a Symbol>,
    ) -> Result<Vec<Symbol>> {
        let (mut unknown, mut facts) = (Vec::new(), self.facts());
        for symbol in symbols.collect::<BTreeSet<_>>() {
            if symbol.kind() != Kind::Equality
                && self.symbols.get(symbol)?.is_none()
                && !facts.mentions(symbol)?
            {
                unknown.push(symbol.clone());
            }
        }
        Ok(unknown)
    }

    /// The symbol with this name, or else the one for which it is most likely a misspelling.
    pub fn nearest_symbol(&self, name: &str) -> Result<Option<Symbol>> {
        if let Some(same) = self.symbol_named(name, &mut self.facts())? {
            return Ok(Some(same));
        }
        let (wanted, length) = (name.to_lowercase(), name.chars().count());
        let (mut nearest, mut bound) = (None, (length / 3).min(3) + 1);
        let mut consider = |symbol: Symbol| {
            if symbol.name().chars().count().abs_diff(length) < bound {
                let distance = strsim::osa_distance(&wanted, &symbol.name().to_lowercase());
                if distance < bound {
                    (nearest, bound) = (Some(symbol), distance);
                }
            }
            bound > 0
        };
        self.symbols.scan(None, |symbol, _| consider(symbol))?;
        if self.totals.terms <= MOST_SEARCHED {
            self.facts().constants()?.into_iter().all(consider);
        }
        Ok(nearest)
    }

    fn symbol_named(&self, name: &str, facts: &mut Facts) -> Result<Option<Symbol>> {
        Ok(self.symbols_named(name, facts)?.into_iter().next())
    }

    pub(super) fn symbols_named(&self, name: &str, facts: &mut Facts) -> Result<Vec<Symbol>> {
        let first = Symbol::new(name, 0, Kind::Predicate);
        let rows = self.symbols.range(Some(&first), |symbol| symbol.name() == name)?;
        let mut found = Vec::from_iter(rows.into_iter().map(|(symbol, _)| symbol));
        for constant in [Kind::Function, Kind::DistinctObject, Kind::Number]
            .map(|kind| Symbol::new(name, 0, kind))
        {
            if !found.contains(&constant) && facts.mentions(&constant)? {
                found.push(constant);
            }
        }
        Ok(found)
    }

    /// Brings the table of symbols up to date. Gives each new symbol that looks like an older one,
    /// with that one.
    pub(super) fn count_symbols(
        &mut self,
        Mentions(changes): Mentions,
        facts: &mut Facts,
    ) -> Result<Vec<(Symbol, Symbol)>> {
        let mut fresh = Vec::new();
        for (symbol, (change, number)) in changes.into_iter().collect::<BTreeMap<_, _>>() {
            let before = self.symbols.get(&symbol)?;
            let occurrences =
                before.map_or(0, |used| used.occurrences).saturating_add_signed(change);
            let dimacs_number = number.or(before.and_then(|used| used.dimacs_number));
            let after = (occurrences > 0).then_some(SymbolUse { occurrences, dimacs_number });
            if symbol.is_definition() {
                let change = i64::from(after.is_some()) - i64::from(before.is_some());
                self.totals.definitions = self.totals.definitions.saturating_add_signed(change);
            }
            match (before, after) {
                _ if before == after => {}
                (None, Some(used)) => fresh.push((symbol, used)),
                (_, Some(used)) => self.symbols.put(symbol.clone(), used),
                (_, None) => self.symbols.delete(symbol.clone()),
            }
        }
        let (mut lookalikes, mut new) =
            (Vec::new(), Vec::from_iter(fresh.iter().map(|(s, _)| s.clone())));
        new.extend(facts.new_constants(MOST_TRIED)?);
        for symbol in new.iter().filter(|_| self.totals.next_part > 0) {
            let mut older = self.symbol_named(symbol.name(), facts)?;
            if older.is_none() && symbol.is_predicate() {
                older = self.symbols_labelled(symbol.name(), facts)?.pop();
            }
            if older.is_none() && symbol.is_predicate() && new.len() <= MOST_CHECKED {
                older = self.misspelt(symbol)?;
            }
            lookalikes
                .extend(older.filter(|older| older != symbol).map(|older| (symbol.clone(), older)));
        }
        fresh.into_iter().for_each(|(symbol, used)| self.symbols.put(symbol, used));
        Ok(lookalikes)
    }

    /// A predicate for which `new` looks like a slip. To keep an addition cheap however many
    /// symbols there are, only a few that start with the same two letters are tried.
    fn misspelt(&self, new: &Symbol) -> Result<Option<Symbol>> {
        let mut letters = new.name().chars();
        let (Some(first), Some(second)) = (letters.next(), letters.next()) else { return Ok(None) };
        let mut found = None;
        for start in [
            format!("{}{second}", first.to_uppercase()),
            format!("{}{second}", first.to_lowercase()),
        ] {
            let mut tried = 0;
            self.symbols.scan(Some(&Symbol::new(&start, 0, Kind::Predicate)), |old, _| {
                tried += 1;
                let near = old.name().starts_with(&start) && tried <= MOST_TRIED;
                if near && old.is_predicate() && is_slip(new.name(), old.name()) {
                    found = Some(old);
                }
                near && found.is_none()
            })?;
        }
        Ok(found)
    }
}

/// Whether two names differ only in case or by one letter. Names of a series, which differ in a
/// digit or in their last letter, do not count, and neither do short ones.
fn is_slip(new: &str, old: &str) -> bool {
    let (new, old) = (new.to_lowercase(), old.to_lowercase());
    let digits = |name: &str| name.chars().filter(char::is_ascii_digit).collect::<String>();
    let stem = |name: &str| name.char_indices().last().map(|(end, _)| name[..end].to_owned());
    let of_a_series = digits(&new) != digits(&old) || stem(&new) == stem(&old);
    new == old || (old.len() >= 5 && !of_a_series && strsim::osa_distance(&new, &old) == 1)
}
