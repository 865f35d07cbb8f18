//! What must hold of any bytes: they are refused with a message, or what is read prints in every
//! format and reads back to the same clauses.

use std::io::{self, ErrorKind};
use std::path::Path;

use kbctl_core::{Axiom, Clause, Count, Document, Format, Formula, Printer, Reader};

/// Printing and reading more than this many clauses would only slow the search down.
const MOST_CLAUSES: usize = 500;

pub fn check(reader: &Reader, bytes: &[u8]) {
    check_with(reader, bytes, true);
}

/// The formulas of an ontology read back with the same meaning, but as other clauses.
pub fn check_ontology(reader: &Reader, bytes: &[u8]) {
    check_with(reader, bytes, false);
}

fn check_with(reader: &Reader, bytes: &[u8], formulas_give_clauses: bool) {
    let document = match reader.read_bytes(Path::new("seeds/tptp/input"), bytes) {
        Ok(document) => document,
        Err(error) => return assert_harmless(&error.to_string()),
    };
    document.warnings().iter().for_each(|warning| assert_harmless(&warning.to_string()));
    for axiom in document.axioms() {
        let formula: Formula = axiom.to_string().parse().expect("an axiom's text reads back");
        assert_eq!(formula.to_string(), axiom.formula().to_string());
    }
    let clauses = clauses_of(&document);
    if clauses.len() <= MOST_CLAUSES {
        for format in [Format::Kb, Format::Tptp, Format::Dimacs] {
            let printer = Printer::new(format);
            let count = Count::from(clauses.len() as u64);
            assert_reads_back(&clauses, |out| printer.write_clauses(out, &count, clauses.clone()));
            if formulas_give_clauses {
                assert_reads_back(&clauses, |out| printer.write_axioms(out, document.axioms()));
            }
        }
    }
}

fn clauses_of(document: &Document) -> Vec<Clause> {
    document.axioms().iter().flat_map(Axiom::clauses).cloned().collect()
}

fn assert_harmless(message: &str) {
    assert!(message.chars().all(|c| c == '\n' || !c.is_control()), "{message:?}");
}

fn assert_reads_back(clauses: &[Clause], write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) {
    let mut out = Vec::new();
    if let Err(error) = write(&mut out) {
        return assert_eq!(error.kind(), ErrorKind::InvalidInput);
    }
    let text = String::from_utf8(out).expect("the output is UTF-8");
    let again = Reader::default().read_str(&text).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(clauses_of(&again), clauses, "{text}");
}
