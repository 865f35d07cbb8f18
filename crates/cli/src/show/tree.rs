//! A hierarchy as a tree: each group stands under those that it implies.

use kbctl_core::{Hierarchy, Implication, Labels, Literal};

use super::grouped;

/// The lines of the tree, with at most `names` atoms of a group on each. A group with several
/// parents stands under each, and its children under the first.
pub fn lines(hierarchy: &Hierarchy, names: usize, labels: &Labels) -> impl Iterator<Item = String> {
    let groups = hierarchy.groups();
    let (mut children, mut is_root) = (vec![Vec::new(); groups.len()], vec![true; groups.len()]);
    for link in hierarchy.implications().filter(Implication::is_inclusion) {
        children[link.conclusion()].push(link.premise());
        is_root[link.premise()] = false;
    }
    let has_news = |group: usize| groups[group].len() > 1 || !children[group].is_empty();
    let mut roots = Vec::from_iter((0..groups.len()).filter(|&g| is_root[g] && has_news(g)));
    for siblings in children.iter_mut().chain([&mut roots]).filter(|_| !labels.is_empty()) {
        let shown = |&group: &usize| labels.show(&groups[group][0]).to_lowercase();
        siblings.sort_by_cached_key(|group| shown(group).replace('\'', ""));
    }
    let mut pending: Vec<_> =
        roots.into_iter().rev().map(|group| Place { group, depth: 0, last: true }).collect();
    let (mut drawn, mut margin) = (vec![false; groups.len()], Vec::new());
    std::iter::from_fn(move || {
        let Place { group, depth, last } = pending.pop()?;
        let (branch, below) = match (depth, last) {
            (0, _) => ("", ""),
            (_, true) => ("└─ ", "   "),
            (_, false) => ("├─ ", "│  "),
        };
        margin.truncate(depth);
        let line =
            format!("{}{branch}{}", margin.concat(), labels.show(label(&groups[group], names)));
        margin.push(below);
        if std::mem::replace(&mut drawn[group], true) && !children[group].is_empty() {
            return Some(line + " (see above)");
        }
        let place = |(index, &group)| Place { group, depth: depth + 1, last: index == 0 };
        pending.extend(children[group].iter().rev().enumerate().map(place));
        Some(line)
    })
}

struct Place {
    group: usize,
    depth: usize,
    /// Whether it is the last child of its parent.
    last: bool,
}

fn label(group: &[Literal], names: usize) -> String {
    let mut shown: Vec<String> = group.iter().take(names).map(Literal::to_string).collect();
    if group.len() > names {
        shown.push(format!("{} more", grouped(group.len() - names)));
    }
    shown.join(" <=> ")
}
