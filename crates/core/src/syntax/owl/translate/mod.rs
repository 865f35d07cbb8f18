//! From the model to axioms.
//!
//! [`meaning`] makes [`rule`]s of an axiom, over the [`classes`] that [`signature`] makes of its
//! expressions. Those rules are then written twice: as a [`formula`] for people and provers, and
//! as [`clauses`] for the engines.

mod background;
mod classes;
mod clauses;
mod data;
mod formula;
mod meaning;
mod rule;
mod sequent;
mod signature;

use super::Files;
use super::model::{Form, Ontology, Place};
use crate::logic::{Atom, Axiom, Cell, Clause, Formula, Literal, Node, Symbol};
use crate::syntax::collector::{Collector, Heading, Purpose};
use crate::syntax::slips::Slip;
use crate::syntax::{Diagnostic, Result, limits, names};
use clauses::Clausifier;
pub(super) use rule::pairs;
use rule::{Claim, Refusal, Rule};
use signature::Signature;

/// Characters of an axiom that a message or a label shows.
const SHOWN: usize = 240;

pub(super) fn all(mut ontology: Ontology, files: &Files, collector: &mut Collector) -> Result<()> {
    let axioms = std::mem::take(&mut ontology.axioms);
    let signature = Signature::new(&ontology, files);
    let mut translator =
        Translator { signature, clausifier: Clausifier::default(), files, collector };
    let mut untranslated = 0;
    for (axiom, place) in axioms {
        translator.signature.place = place;
        match translator.signature.rules(&axiom) {
            Ok(rules) => translator.add(&rules, place)?,
            Err(Refusal::Malformed(cause)) => return Err(files.diagnostic(place, cause)),
            Err(Refusal::Untranslatable(reason)) => {
                untranslated += 1;
                translator.add_untranslated(&axiom, reason, place)?;
            }
        }
    }
    if translator.collector.purpose == Purpose::Axioms {
        let background = background::rules(&mut translator.signature);
        background.into_iter().try_for_each(|(rule, place)| translator.add(&[rule], place))?;
    }
    if untranslated > 0 {
        let axioms = if untranslated == 1 { "axiom has" } else { "axioms have" };
        let cause =
            format!("{untranslated} {axioms} no translation, so more may follow than is found");
        collector
            .warnings
            .add(Slip::Incomplete, || Diagnostic::new(files.0[0].file.as_deref(), &cause));
    }
    Ok(())
}

struct Translator<'a> {
    signature: Signature<'a>,
    clausifier: Clausifier,
    files: &'a Files<'a>,
    collector: &'a mut Collector,
}

impl Translator<'_> {
    fn add(&mut self, rules: &[Rule], place: Place) -> Result<()> {
        let classes = &mut self.signature.classes;
        let size =
            |claim: &Claim| if let Claim::Is(class, _) = claim { classes.size(*class) } else { 1 };
        let atoms = rules.iter().flat_map(Rule::claims).map(size).fold(0, usize::saturating_add);
        // No atom of a formula has more than three symbols and variables, and a quantifier's one.
        let occurrences = atoms.saturating_mul(4);
        if occurrences > limits::STATEMENT_OCCURRENCES {
            let cause = format!(
                "this passes the limit of {} symbols in a statement",
                limits::STATEMENT_OCCURRENCES
            );
            return Err(self.files.diagnostic(place, cause));
        }
        self.collector.occurrences += occurrences;
        if self.collector.purpose != Purpose::Axioms {
            let formula = formula::of(rules, classes);
            return self.add_query(formula, place);
        }
        let clauses = self.clausifier.clauses(rules, classes);
        if clauses.is_empty() {
            return Ok(());
        }
        let formula = formula::of(rules, classes);
        let is_fact =
            matches!((&formula.root, &clauses[..]), (Node::Atom(_), [only]) if only.is_ground());
        self.push(None, (!is_fact).then(|| formula.text().into()), clauses, place)
    }

    fn add_query(&mut self, formula: Formula, place: Place) -> Result<()> {
        if self.signature.has_anonymous {
            return Err(self
                .files
                .diagnostic(place, "an anonymous individual cannot be asked about"));
        }
        let heading =
            Heading { text: self.files.text(place), span: 0..0, line: place.line, label: None };
        self.collector.add_conjecture(&heading, formula)
    }

    fn push(
        &mut self,
        label: Option<Box<str>>,
        text: Option<Box<str>>,
        clauses: Vec<Clause>,
        place: Place,
    ) -> Result<()> {
        let axiom = Axiom::new(label, self.files.text(place).source(place.line), text, clauses);
        self.collector.add_whole(axiom).map_err(|cause| self.files.diagnostic(place, cause))
    }

    /// It becomes an atom that nothing else mentions, and has its wording as its label.
    fn add_untranslated(&mut self, axiom: &Form, reason: &str, place: Place) -> Result<()> {
        let (ontology, mut text) = (self.signature.ontology, String::new());
        let wording = shown(ontology, axiom);
        if self.collector.purpose != Purpose::Axioms {
            return Err(self
                .files
                .diagnostic(place, format!("this cannot be asked, as it has {reason}")));
        }
        self.collector.warnings.add(Slip::Untranslated, || {
            self.files
                .diagnostic(place, format!("no translation for an axiom with {reason}: {wording}"))
        });
        ontology.write(&mut text, axiom);
        let mark = Atom::new([Cell::Symbol(Symbol::untranslated(&text))]);
        self.push(Some(wording.into()), None, vec![Clause::new([Literal::new(true, mark)])], place)
    }
}

fn shown(ontology: &Ontology, form: &Form) -> String {
    let mut text = String::new();
    ontology.write(&mut text, form);
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => names::cleaned(&text[..end]) + "…",
        None => names::cleaned(&text),
    }
}
