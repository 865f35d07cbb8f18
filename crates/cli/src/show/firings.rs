//! The rule firings behind a fact, as a tree of text, as a Graphviz picture and as JSON.

use std::io::{self, Write};

use kbctl_core::{Firing, Labels};
use serde_json::{Value, json};

use super::{axioms, dot, plain};

/// Deeper firings are not indented further, but say how deep they are.
const DEEPEST: usize = 24;

/// Steps are numbered from 1, each after its premises.
pub fn json(firings: &[Firing]) -> Value {
    let step = |(number, firing): (usize, &Firing)| {
        json!({
            "step": number,
            "fact": firing.fact().to_string(),
            "premises": Value::from_iter(firing.premises().iter().map(|index| index + 1)),
            "axiom": firing.axiom().map(axioms::json),
        })
    };
    (1..).zip(firings).map(step).collect()
}

/// A line a firing, with its premises indented below it. One that is used again is not repeated.
pub fn write_text(out: &mut impl Write, firings: &[Firing], labels: &Labels) -> io::Result<()> {
    let mut pending = Vec::from_iter(firings.len().checked_sub(1).map(|root| (root, 1)));
    let mut is_shown = vec![false; firings.len()];
    while let Some((index, depth)) = pending.pop() {
        let (firing, indent) = (&firings[index], 2 * DEEPEST.min(depth));
        let level = if depth > DEEPEST { format!("[{depth}] ") } else { String::new() };
        let is_repeated =
            std::mem::replace(&mut is_shown[index], true) && !firing.premises().is_empty();
        let reason = if is_repeated { "as above".into() } else { reason(firing, labels) };
        writeln!(out, "{:indent$}{level}{}  {reason}", "", labels.show(firing.fact()))?;
        pending.extend(
            firing.premises().iter().rev().filter(|_| !is_repeated).map(|&p| (p, depth + 1)),
        );
    }
    Ok(())
}

pub fn write_dot(out: &mut impl Write, firings: &[Firing], labels: &Labels) -> io::Result<()> {
    writeln!(out, "digraph proof {{\n  node [shape=box, fontname=\"monospace\"];")?;
    for (number, firing) in (1..).zip(firings) {
        let fill =
            if firing.premises().is_empty() { ", style=filled, fillcolor=lightblue" } else { "" };
        let label = dot::label([labels.show(firing.fact()), reason(firing, labels)], 2);
        writeln!(out, "  c{number} [label={label}{fill}];")?;
        firing
            .premises()
            .iter()
            .try_for_each(|index| writeln!(out, "  c{} -> c{number};", index + 1))?;
    }
    writeln!(out, "}}")
}

fn reason(firing: &Firing, labels: &Labels) -> String {
    let Some(axiom) = firing.axiom() else { return "by equality".into() };
    if axiom.clauses() != std::slice::from_ref(firing.fact()) {
        return format!("by {}", axioms::line(axiom, labels));
    }
    let label = axiom.label().map(|label| format!(" as {label}"));
    let source = axiom.source().map(|(file, line)| format!("  ({file}:{line})"));
    plain(&format!("given{}{}", label.unwrap_or_default(), source.unwrap_or_default()))
}
