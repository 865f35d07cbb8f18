//! Rewriting a formula without variables so that its clauses need no definition.
//!
//! Generated constraints repeat their atoms, and distribution then makes millions of tautologies
//! and subsumed clauses on the way to a few. A [`cover`] depends only on what the formula means.

use super::growth::{Growth, TooLarge};
use super::size::{Measure, Tolerance};
use super::{cover, with_stack_for};
use crate::logic::Node;

/// What is cheap for so small a formula is tolerated of each of its conjuncts.
const FEW_CELLS: usize = 4_096;

/// An equivalent of `root` in which each conjunct that is dear to distribute has given way to its
/// clauses, if there is such a conjunct. The clauses may have `most` literals in all.
pub(crate) fn flattened(
    root: &Node,
    most: usize,
    growth: &mut Growth,
) -> Result<Option<Node>, TooLarge> {
    let cells = root.cell_count();
    growth.admit(cells);
    with_stack_for(cells, || {
        if Tolerance::LOOKUP.allows(Measure::of(root)) && cells < FEW_CELLS {
            return Ok(None);
        }
        let (mut flat, mut pending, mut is_changed) = (Vec::new(), vec![root], false);
        let mut room = most.saturating_sub(cells);
        while let Some(conjunct) = pending.pop() {
            if let Node::And(operands) = conjunct {
                pending.extend(operands.iter().rev());
                continue;
            }
            match covered(conjunct, room, growth)? {
                Some(clauses) => {
                    room -= clauses.iter().map(|c| c.operands().count()).sum::<usize>().min(room);
                    flat.extend(clauses);
                    is_changed = true;
                }
                None => flat.push(conjunct.clone()),
            }
        }
        Ok(is_changed.then(|| match flat.len() {
            0 => Node::Constant(true),
            1 => flat.remove(0),
            _ => Node::And(flat),
        }))
    })
}

/// The clauses to put in place of `conjunct`, unless it is best left to distribution.
fn covered(
    conjunct: &Node,
    room: usize,
    growth: &mut Growth,
) -> Result<Option<Vec<Node>>, TooLarge> {
    let measure = Measure::of(conjunct);
    if Tolerance::LOOKUP.allows(measure) {
        Ok(None)
    } else if Tolerance::AXIOM.allows(measure) {
        Ok(cover::clauses(conjunct, room.min(measure.positive.literals as usize), growth).ok())
    } else {
        cover::clauses(conjunct, room, growth).map(Some)
    }
}
