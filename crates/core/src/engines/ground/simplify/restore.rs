//! Putting fixed and equivalent atoms back into a diagram.

use super::{Simplified, Value};
use crate::engines::ground::cnf::Lists;
use crate::engines::ground::diagram::Diagram;
use crate::engines::ground::manager::{Manager, Outcome};
use crate::engines::ground::method::Frontier;
use crate::engines::ground::node::{Level, Set};
use crate::engines::ground::portfolio::Ordered;
use crate::engines::ground::without_limits;
use crate::engines::sat::Lit;

/// The original atoms in order: the fixed ones, the classes that no clause is left for, and then
/// the class of each level of the simplified diagram.
struct Layout {
    order: Vec<usize>,
    /// The true literals, over levels.
    units: Vec<Lit>,
    /// The literals of each class, over levels.
    classes: Lists<Lit>,
    /// How many classes come before those of the diagram.
    spare: usize,
}

impl Simplified {
    /// From a diagram for the simplified clauses, one for the original clauses. `frontier` moves
    /// with its atoms.
    pub fn restore(&self, found: Ordered, frontier: &mut Frontier) -> Ordered {
        if found.order.len() == self.values.len() {
            return found;
        }
        let layout = self.layout(&found.order);
        let moved = |level: usize| match level < found.order.len() {
            true => layout.classes.of(layout.spare + level)[0].var(),
            false => layout.order.len(),
        };
        *frontier = Frontier { eliminated: moved(frontier.eliminated), open: moved(frontier.open) };
        let diagram = without_limits(layout.order.len(), |manager| {
            layout.expand(&found.diagram, found.order.len(), manager)
        });
        Ordered { diagram, order: layout.order }
    }

    fn layout(&self, inner: &[usize]) -> Layout {
        let (mut units, mut members) = (Vec::new(), Vec::new());
        for var in 0..self.values.len() {
            match self.value(Lit::new(var, true)) {
                Value::Fixed(value) => units.push(Lit::new(var, value)),
                Value::Like(leader) => {
                    members.push((leader.var(), Lit::new(var, leader.is_positive())))
                }
            }
        }
        let (members, used) = (Lists::new(self.values.len(), members.into_iter()), self.cnf.used());
        let spare: Vec<usize> =
            (0..used.len()).filter(|&var| !used[var] && !members.of(var).is_empty()).collect();
        let mut order = Vec::with_capacity(used.len());
        let mut place = |lit: &Lit| {
            order.push(lit.var());
            Lit::new(order.len() - 1, lit.is_positive())
        };
        let units = units.iter().map(&mut place).collect();
        let leaders = spare.iter().chain(inner).enumerate();
        let classes =
            leaders.flat_map(|(class, &var)| members.of(var).iter().map(move |lit| (class, lit)));
        let classes =
            Lists::new(spare.len() + inner.len(), classes.map(|(class, lit)| (class, place(lit))));
        Layout { order, units, classes, spare: spare.len() }
    }
}

impl Layout {
    fn expand(&self, diagram: &Diagram, levels: usize, manager: &mut Manager<'_>) -> Outcome {
        if diagram.root() == Set::FALSE {
            return Ok(Set::FALSE);
        }
        let mut sets = vec![Set::TRUE, Set::FALSE];
        for node in diagram.inner_nodes() {
            let children = node.children_in(&sets);
            sets.push(any_member(
                manager,
                self.classes.of(self.spare + node.level.index()),
                children,
            )?);
        }
        // Where compiling has fixed a class, its units subsume its implications.
        let mut fixed = vec![false; self.spare + levels];
        diagram.units().for_each(|level| fixed[self.spare + level.index()] = true);
        let mut links = Set::TRUE;
        for class in (0..fixed.len()).rev().filter(|&class| !fixed[class]) {
            links = implications(manager, self.classes.of(class), links)?;
        }
        let set = manager.union(sets[diagram.root().index()], links)?;
        any_member(manager, &self.units, [Set::FALSE, Set::TRUE, set])
    }
}

/// The node with these children whose atom is any one of the equivalent `members`.
fn any_member(
    manager: &mut Manager<'_>,
    members: &[Lit],
    [with, against, rest]: [Set; 3],
) -> Outcome {
    members.iter().rev().try_fold(rest, |rest, &lit| {
        let children =
            if lit.is_positive() { [with, against, rest] } else { [against, with, rest] };
        manager.make(Level::of(lit), children)
    })
}

/// `rest`, which lies below `members`, and the clauses that say each of them implies each other.
fn implications(manager: &mut Manager<'_>, members: &[Lit], mut rest: Set) -> Outcome {
    let (mut later, mut later_negated) = (Set::TRUE, Set::TRUE);
    for pair in members.windows(2).rev() {
        later = any_member(manager, &pair[1..], [Set::FALSE, Set::TRUE, later])?;
        later_negated = any_member(manager, &pair[1..], [Set::TRUE, Set::FALSE, later_negated])?;
        rest = any_member(manager, &pair[..1], [later_negated, later, rest])?;
    }
    Ok(rest)
}
