//! A proof as a TSTP derivation, for other provers to check.
//!
//! Its leaves are the formulas as the user stated them. A clause that is not one of those is
//! inferred from it, and with a Skolem symbol or a definition that only keeps satisfiability.

use std::collections::HashMap;
use std::io::{self, Write};

use kbctl_core::{Axiom, Explanation, Format, Formula, Id, Printer, ProofStep};
use kbctl_core::{Symbol, SzsStatus, Verdict};

use super::plain;
use super::proof::parents;

/// Writes the status of `goal`, and the proof if there is one. `symbols` are those of all the axioms.
pub fn write(
    out: &mut impl Write,
    goal: &Formula,
    why: &Explanation,
    mut symbols: Vec<Symbol>,
) -> io::Result<()> {
    writeln!(out, "% SZS status {}", status(goal, why))?;
    if why.proof().is_empty() {
        return Ok(());
    }
    symbols.extend(goal.symbols().cloned());
    let printer = Printer::new(Format::Tptp).with_vocabulary(why.axioms(), &symbols);
    writeln!(out, "% SZS output start CNFRefutation")?;
    let stated = write_formulas(out, why.proof(), &printer)?;
    if why.proof().iter().any(is_from_goal) {
        let goal = printer.formula(goal);
        writeln!(out, "fof(goal, conjecture, {goal}).")?;
        let source = inference("negate", "cth", "goal");
        writeln!(out, "fof(negated_goal, negated_conjecture, ~({goal}){source}).")?;
    }
    for (number, step) in (1..).zip(why.proof()) {
        let (role, source) = origin(step, &stated);
        writeln!(out, "cnf(c{number}, {role}, {}{source}).", printer.clause(step.clause()))?;
    }
    writeln!(out, "% SZS output end CNFRefutation")
}

fn status(goal: &Formula, why: &Explanation) -> SzsStatus {
    let needs_goal = why.proof().is_empty() || why.proof().iter().any(is_from_goal);
    match (why.verdict(), goal.to_string() == "$false") {
        (Verdict::Unknown(reason), _) => SzsStatus::Undecided(reason),
        (Verdict::Yes, true) => SzsStatus::Unsatisfiable,
        (Verdict::Yes, false) if needs_goal => SzsStatus::Theorem,
        (Verdict::Yes, false) => SzsStatus::ContradictoryAxioms,
        (_, true) => SzsStatus::Satisfiable,
        (_, false) => SzsStatus::CounterSatisfiable,
    }
}

/// Writes the axioms that were not stated as the clauses that the proof uses, and gives their names.
fn write_formulas(
    out: &mut impl Write,
    proof: &[ProofStep],
    printer: &Printer,
) -> io::Result<HashMap<Id, String>> {
    let mut names = HashMap::new();
    for axiom in proof.iter().filter_map(ProofStep::axiom) {
        let is_clause = matches!(axiom.clauses(), [only] if only.to_string() == axiom.to_string());
        if !is_clause && !names.contains_key(&axiom.id()) {
            let (name, formula) =
                (format!("f{}", names.len() + 1), printer.formula(&axiom.formula()));
            writeln!(out, "fof({name}, axiom, {formula}{}).", file(axiom))?;
            names.insert(axiom.id(), name);
        }
    }
    Ok(names)
}

/// The role of a step, and its source after a comma.
fn origin(step: &ProofStep, stated: &HashMap<Id, String>) -> (&'static str, String) {
    let status = if step.clause().symbols().any(Symbol::is_introduced) { "esa" } else { "thm" };
    match step.axiom().map(|axiom| (axiom, stated.get(&axiom.id()))) {
        Some((_, Some(name))) => ("plain", inference("clausify", status, name)),
        Some((axiom, None)) => ("axiom", file(axiom)),
        None if is_from_goal(step) => (step.rule(), inference("clausify", status, "negated_goal")),
        None => {
            let from: Vec<String> = parents(step).map(|parent| format!("c{parent}")).collect();
            ("plain", inference(step.rule(), "thm", &from.join(", ")))
        }
    }
}

fn is_from_goal(step: &ProofStep) -> bool {
    step.rule() == "negated_conjecture"
}

fn inference(rule: &str, status: &str, parents: &str) -> String {
    format!(", inference({rule}, [status({status})], [{parents}])")
}

fn file(axiom: &Axiom) -> String {
    let quoted =
        |text: &str| format!("'{}'", plain(text).replace('\\', "\\\\").replace('\'', "\\'"));
    match (axiom.source(), axiom.label()) {
        (None, None) => String::new(),
        (None, Some(label)) => format!(", file('<arguments>', {})", quoted(label)),
        (Some((file, line)), label) => {
            format!(", file({}, {})", quoted(file), label.map_or(format!("line_{line}"), quoted))
        }
    }
}
