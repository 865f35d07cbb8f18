//! Axioms that have been read, as plain data, to be compiled where their files are not.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Dictionary, Entries, Glossary, Wording};
use crate::logic::{Axiom, Clause, Symbol};

/// A list of axioms with all that their symbols remember. Only the same release can unpack it.
#[derive(Serialize, Deserialize)]
pub struct Parcel<'a> {
    #[serde(borrow)]
    entries: Entries<'a>,
    /// The DIMACS number and the label of each symbol.
    annotations: Vec<(Option<u32>, Option<Box<str>>)>,
    files: Vec<String>,
    axioms: Vec<Packed>,
}

/// The label, the file's index and the line, the text, and the literals of each clause.
type Packed = (Option<Box<str>>, Option<(usize, u32)>, Option<Box<str>>, Vec<Vec<u32>>);

impl Parcel<'_> {
    /// Packs `axioms`.
    pub fn of(axioms: &[Axiom]) -> Self {
        let (mut dictionary, mut annotations) = (Dictionary::default(), Vec::new());
        for symbol in axioms.iter().flat_map(Axiom::symbols) {
            if dictionary.symbol(symbol) as usize == annotations.len() {
                annotations.push((symbol.dimacs_number(), symbol.label().map(Box::from)));
            }
        }
        let mut files = Vec::<String>::new();
        let mut pack = |axiom: &Axiom| {
            let source = axiom.source().map(|(file, line)| {
                if files.last().is_none_or(|last| last != file) {
                    files.push(file.into());
                }
                (files.len() - 1, line)
            });
            let codes = |clause: &Clause| {
                clause.literals().iter().map(|literal| dictionary.literal(literal)).collect()
            };
            let clauses = axiom.clauses().iter().map(codes).collect();
            (axiom.label().map(Box::from), source, axiom.text().map(Box::from), clauses)
        };
        let axioms = axioms.iter().map(&mut pack).collect();
        Parcel { entries: dictionary.into_entries(), annotations, files, axioms }
    }

    /// The axioms, unless it is malformed.
    pub fn unpack(self) -> Option<Vec<Axiom>> {
        let glossary = Glossary::annotated(&self.entries, |number, bare| {
            let (number, label) = self.annotations.get(number)?;
            let (name, label) = (bare.name(), label.as_deref());
            Some(Symbol::annotated(name, bare.arity(), bare.kind(), *number, label))
        })?;
        let files: Vec<Arc<str>> = self.files.into_iter().map(Arc::from).collect();
        let clause = |codes: Vec<u32>| {
            let literals = codes.into_iter().map(|code| glossary.literal(code));
            literals.collect::<Option<_>>().map(Glossary::clause)
        };
        let axiom = |(label, source, text, clauses): Packed| {
            let source = match source {
                Some((file, line)) => Some((files.get(file)?.clone(), line)),
                None => None,
            };
            let clauses = clauses.into_iter().map(clause).collect::<Option<_>>()?;
            Wording { label, source, text }.axiom(clauses)
        };
        self.axioms.into_iter().map(axiom).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Reader;

    #[test]
    fn axioms_come_back_with_their_wording_and_what_their_symbols_remember() {
        let texts = [
            "first: p(Who, \"x\", 1) => exists Y: q(f(Y)) & Y != 'a\\'b'.\n$false.\n$true.",
            "c 7 Diesel\np cnf 7 2\n7 -2 0\n2 0\n",
            "[Term]\nid: SO:1\nname: gene\nis_a: SO:2\n",
        ];
        let remembered = |axioms: &[Axiom]| -> Vec<_> {
            let symbols = axioms.iter().flat_map(Axiom::symbols);
            symbols.map(|it| (it.dimacs_number(), it.label().map(String::from))).collect()
        };
        for text in texts {
            let document = Reader::default().read_bytes("a".as_ref(), text.as_bytes()).unwrap();
            let sent = serde_json::to_string(&Parcel::of(document.axioms())).unwrap();
            let back = serde_json::from_str::<Parcel>(&sent).unwrap().unpack().unwrap();
            assert!(!back.is_empty());
            assert_eq!(back, document.axioms());
            assert_eq!(remembered(&back), remembered(document.axioms()));
        }
    }
}
