//! A proof as text, as a Graphviz picture and as JSON. Steps are numbered from 1.

use std::io::{self, Write};

use kbctl_core::{Labels, ProofStep};
use serde_json::{Value, json};

use super::{axioms, dot, plain};

/// Reasons start in this column, unless a clause is longer.
const WIDEST: usize = 60;

pub fn json(proof: &[ProofStep]) -> Value {
    let step = |(number, step): (usize, &ProofStep)| {
        json!({
            "step": number,
            "clause": step.clause().to_string(),
            "rule": step.rule(),
            "parents": parents(step).collect::<Vec<_>>(),
            "axiom": step.axiom().map(axioms::json),
        })
    };
    (1..).zip(proof).map(step).collect()
}

pub fn write_text(out: &mut impl Write, proof: &[ProofStep], labels: &Labels) -> io::Result<()> {
    let clauses: Vec<String> = proof.iter().map(|step| labels.show(step.clause())).collect();
    let widths = clauses.iter().map(|clause| clause.chars().count());
    let width = widths.filter(|&width| width <= WIDEST).max().unwrap_or(0);
    let digits = proof.len().to_string().len();
    for ((number, step), clause) in (1..).zip(proof).zip(&clauses) {
        let from: Vec<String> = parents(step).map(|parent| parent.to_string()).collect();
        let line =
            format!("  {number:>digits$}. {clause:<width$}  {} {}", reason(step), from.join(", "));
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

pub fn write_dot(out: &mut impl Write, proof: &[ProofStep], labels: &Labels) -> io::Result<()> {
    writeln!(out, "digraph proof {{\n  node [shape=box, fontname=\"monospace\"];")?;
    for (number, step) in (1..).zip(proof) {
        let fill = match step.rule() {
            "axiom" => ", style=filled, fillcolor=lightblue",
            "negated_conjecture" => ", style=filled, fillcolor=lightyellow",
            _ => "",
        };
        let label = dot::label([labels.show(step.clause()), reason(step)], 2);
        writeln!(out, "  c{number} [label={label}{fill}];")?;
        parents(step).try_for_each(|parent| writeln!(out, "  c{parent} -> c{number};"))?;
    }
    writeln!(out, "}}")
}

pub(super) fn parents(step: &ProofStep) -> impl Iterator<Item = usize> {
    step.parents().iter().map(|index| index + 1)
}

fn reason(step: &ProofStep) -> String {
    let Some(axiom) = step.axiom() else {
        return step.rule().replace("conjecture", "query").replace('_', " ");
    };
    let place = axiom.source().map(|(file, line)| format!("{file}:{line}"));
    let name = axiom.label().map(String::from).or(place);
    plain(&name.map_or("axiom".into(), |name| format!("axiom {name}")))
}
