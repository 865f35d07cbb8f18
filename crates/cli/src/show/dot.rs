//! An outline as a Graphviz picture: a box for each group, and an arrow to what it implies.

use std::collections::{BTreeSet, HashMap};
use std::io::{self, Write};

use kbctl_core::{Clause, Hierarchy, Labels, Outline, OutlineKind};

use super::outline::{atom, clauses};
use super::{clipped, grouped, plain};

/// Graphviz refuses a label of over 16,384 bytes. So many lines of so many characters stay below
/// that, even if each is escaped.
const MOST_LINES: usize = 20;
const LONGEST_LINE: usize = 100;

const PREAMBLE: &str = "\
digraph outline {
  rankdir=RL; nodesep=0.12; ranksep=0.6;
  node [shape=box, style=rounded, fontname=\"sans-serif\", fontsize=11, height=0.3];
  edge [color=gray40, arrowsize=0.7, fontname=\"sans-serif\", fontsize=9];";

/// Draws the units of `outline`, its implications as `hierarchy` has them, and these `pairs`.
pub fn write(
    out: &mut impl Write,
    outline: &Outline,
    hierarchy: &Hierarchy,
    pairs: &[Clause],
    labels: &Labels,
) -> io::Result<()> {
    writeln!(out, "{PREAMBLE}")?;
    let mut drawn = write_pairs(out, hierarchy, pairs)?;
    if outline.summary().count(OutlineKind::Implies) > 0 {
        drawn.extend(write_implications(out, hierarchy, labels)?);
    }
    for index in drawn {
        let group = &hierarchy.groups()[index];
        let fill =
            if group.len() > 1 { ", style=\"rounded,filled\", fillcolor=aliceblue" } else { "" };
        let atoms = group.iter().map(|literal| labels.show(atom(literal)));
        writeln!(out, "  g{index} [label={}{fill}];", label(atoms, group.len()))?;
    }
    write_units(out, outline, labels)?;
    writeln!(out, "}}")
}

/// Gives the groups that need a box.
fn write_implications(
    out: &mut impl Write,
    hierarchy: &Hierarchy,
    labels: &Labels,
) -> io::Result<Vec<usize>> {
    let groups = hierarchy.groups();
    let mut drawn: Vec<usize> = (0..groups.len()).filter(|&g| groups[g].len() > 1).collect();
    for link in hierarchy.implications() {
        let consequent = label([labels.show(atom(&link.clause().literals()[1]))], 1);
        let style = match link.is_inclusion() {
            true => String::new(),
            false => format!(" [style=dashed, label={consequent}]"),
        };
        writeln!(out, "  g{} -> g{}{style};", link.premise(), link.conclusion())?;
        drawn.extend([link.premise(), link.conclusion()]);
    }
    Ok(drawn)
}

/// Gives the groups that need a box.
fn write_pairs(
    out: &mut impl Write,
    hierarchy: &Hierarchy,
    pairs: &[Clause],
) -> io::Result<BTreeSet<usize>> {
    let (mut homes, mut drawn) = (HashMap::new(), BTreeSet::new());
    for (index, group) in hierarchy.groups().iter().enumerate() {
        homes.extend(group.iter().map(|literal| (atom(literal), index)));
    }
    for pair in pairs {
        let [first, second] = pair.literals() else { continue };
        let colour = if first.is_positive() { "forestgreen" } else { "firebrick" };
        if let (Some(&from), Some(&to)) = (homes.get(&atom(first)), homes.get(&atom(second))) {
            writeln!(out, "  g{from} -> g{to} [dir=none, constraint=false, color={colour}];")?;
            drawn.extend([from, to]);
        }
    }
    Ok(drawn)
}

fn write_units(out: &mut impl Write, outline: &Outline, labels: &Labels) -> io::Result<()> {
    if outline.summary().count(OutlineKind::Inconsistent) > 0 {
        return writeln!(out, "  inconsistent [style=filled, fillcolor=mistyrose];");
    }
    let boxes = [
        (OutlineKind::Always, "Certain:", "honeydew"),
        (OutlineKind::Never, "Impossible:", "mistyrose"),
    ];
    for (kind, title, colour) in boxes.into_iter().filter(|b| outline.summary().count(b.0) > 0) {
        let members = outline.of_kinds(&[kind]);
        let atoms = clauses(&members).map(|member| labels.show(atom(&member.literals()[0])));
        let lines = 1 + members.summary().members() as usize;
        let label = label([title.to_owned()].into_iter().chain(atoms), lines);
        writeln!(out, "  {kind} [label={label}, style=filled, fillcolor={colour}];")?;
    }
    Ok(())
}

/// A quoted label with the first of `total` lines.
pub(super) fn label(lines: impl IntoIterator<Item = String>, total: usize) -> String {
    let escaped = |line: String| dot_text(&clipped(&plain(&line), LONGEST_LINE));
    let mut shown: Vec<String> = lines.into_iter().take(MOST_LINES).map(escaped).collect();
    if total > MOST_LINES {
        shown.push(format!("... and {} more", grouped(total - MOST_LINES)));
    }
    format!("\"{}\"", shown.join("\\n"))
}

/// Graphviz reads backslash escapes and HTML entities even in a quoted label.
fn dot_text(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
