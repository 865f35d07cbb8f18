//! Labels: what people read and type in place of the names of an ontology.
//!
//! A word means the symbol of that very name if there is one, and otherwise the only one that has
//! it as its label or local name. A label is shown alone only where it would be taken back so.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::fmt::Display;

use crate::error::{Error, Result};
use crate::kb::KnowledgeBase;
use crate::logic::{Axiom, Formula, Symbol};
use crate::syntax::{Printer, quoted};

/// Goes between the names of an ontology and their labels. The default has none.
///
/// ```
/// use kbctl_core::{KnowledgeBase, Labels, Limits, Reader};
///
/// let text = "[Term]\nid: X:1\nname: hand\nis_a: X:2\n";
/// let mut kb = KnowledgeBase::default();
/// kb.add(Reader::default().read_str(text)?.axioms(), &Limits::default())?;
///
/// let labels = Labels::of(&[&kb])?;
/// let formula = labels.formula(&"hand(left)".parse()?)?;
/// assert_eq!(formula.to_string(), "'X:1'(left)");
/// assert_eq!(labels.show(formula), "hand(left)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Default)]
pub struct Labels<'a> {
    /// The first that has a label for a name gives it. Empty if none has any.
    versions: Vec<&'a KnowledgeBase>,
    shown: RefCell<HashMap<String, Option<String>>>,
}

impl<'a> Labels<'a> {
    /// Those of these versions. Where they differ, the first prevails.
    pub fn of(versions: &[&'a KnowledgeBase]) -> Result<Self> {
        for kb in versions {
            if kb.has_labels()? {
                return Ok(Labels { versions: versions.to_vec(), ..Labels::default() });
            }
        }
        Ok(Labels::default())
    }

    /// Whether no symbol has one.
    pub fn is_empty(&self) -> bool {
        self.versions.is_empty()
    }

    /// A term, clause or formula for people.
    pub fn show(&self, item: impl Display) -> String {
        let text = item.to_string();
        if self.is_empty() { text } else { Printer::labelled(&text, |name| self.label(name)) }
    }

    /// An axiom for people: as a modeller or an ontologist would read it, if it is theirs.
    pub fn show_axiom(&self, axiom: &Axiom) -> String {
        if let Some(sentence) = axiom.in_modelling_terms() {
            return sentence.into();
        }
        let name = |symbol: &Symbol| match self.label(symbol.name()) {
            Some(label) if label.chars().all(|c| c.is_alphanumeric() || c == '_') => label,
            Some(label) => quoted(&label),
            None if symbol.is_predicate() => symbol.name().into(),
            None => symbol.to_string(),
        };
        axiom.in_manchester_syntax(name).unwrap_or_else(|| self.show(axiom))
    }

    /// The label of `name`, with the name beside it if the label is ambiguous. Where the labels
    /// cannot be read, names are still right.
    pub fn label(&self, name: &str) -> Option<String> {
        if let Some(known) = self.shown.borrow().get(name) {
            return known.clone();
        }
        let label = self.versions.iter().find_map(|kb| kb.label(name).ok()?);
        let shown = label.map(|label| match self.called(&label) {
            Ok(all) if all.iter().all(|symbol| symbol.name() == name) => label,
            _ => format!("{label} [{name}]"),
        });
        self.shown.borrow_mut().entry(name.into()).or_insert(shown).clone()
    }

    /// The name that `word` means in a filter.
    pub fn name(&self, word: &str) -> Result<String> {
        Ok(self.meaning(word, |_| true)?.unwrap_or_else(|| word.into()))
    }

    /// `formula` with names in place of labels.
    pub fn formula(&self, formula: &Formula) -> Result<Formula> {
        let meant = self.meanings(formula)?;
        Ok(formula.renamed(|symbol| meant.get(symbol).cloned()))
    }

    /// `axiom` with names in place of labels.
    pub fn axiom(&self, axiom: &Axiom) -> Result<Axiom> {
        if self.is_empty() {
            return Ok(axiom.clone());
        }
        let meant = self.meanings(&axiom.formula())?;
        axiom
            .renamed(|symbol| meant.get(symbol).cloned())
            .map_err(|it| Error::Invalid(it.cause().into()))
    }

    fn meanings(&self, formula: &Formula) -> Result<HashMap<Symbol, String>> {
        let (mut meant, Some(kb)) = (HashMap::new(), self.versions.first()) else {
            return Ok(HashMap::new());
        };
        for typed in kb.unknown_symbols(formula)? {
            let usage = |symbol: &Symbol| (symbol.is_predicate(), symbol.arity());
            let name = self.meaning(typed.name(), |symbol| usage(symbol) == usage(&typed))?;
            meant.extend(name.map(|name| (typed, name)));
        }
        Ok(meant)
    }

    /// The other name that `word` stands for. Symbols that are used as it is go before the rest.
    fn meaning(&self, word: &str, fits: impl Fn(&Symbol) -> bool) -> Result<Option<String>> {
        let mut all = self.called(word)?;
        if all.iter().any(|symbol| symbol.name() == word) {
            return Ok(None);
        } else if all.iter().any(&fits) {
            all.retain(fits);
        }
        let names = BTreeSet::from_iter(all.iter().map(Symbol::name));
        match names.len() {
            0 => Ok(self.name_beside(word)),
            1 => Ok(names.first().map(|&name| name.into())),
            _ => Err(Error::Ambiguous {
                word: word.into(),
                names: names.into_iter().map(String::from).collect(),
            }),
        }
    }

    /// The name in `word`, if that is an ambiguous label as it is shown.
    fn name_beside(&self, word: &str) -> Option<String> {
        let (_, name) = word.strip_suffix(']')?.rsplit_once(" [")?;
        (self.label(name)? == word).then(|| name.into())
    }

    fn called(&self, word: &str) -> Result<Vec<Symbol>> {
        let each = self.versions.iter().map(|kb| kb.symbols_called(word));
        Ok(each.collect::<Result<Vec<_>>>()?.concat())
    }
}
