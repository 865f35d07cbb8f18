//! An inclusion between classes, with its negations moved across so that it is Horn if it can be.

use super::classes::{Class, ClassId, Classes, NOTHING};

/// A class, and whether it is concluded rather than a condition.
pub(super) type Use = (ClassId, bool);

/// A class that holds of `X`, on one side of a clause.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Item {
    Whole(ClassId),
    /// Its definition's predicate stands for it.
    Defined(ClassId),
}

/// If all the conditions hold of `X`, one of the conclusions does.
#[derive(Clone, Default)]
pub(super) struct Sequent {
    pub conditions: Vec<Item>,
    pub conclusions: Vec<Item>,
    pub is_trivial: bool,
}

impl Sequent {
    pub fn side(&mut self, concluded: bool) -> &mut Vec<Item> {
        if concluded { &mut self.conclusions } else { &mut self.conditions }
    }

    /// Adds a class, with what it negates on the other side. No condition is left that is a
    /// universal or counts.
    pub fn with(mut self, (id, concluded): Use, classes: &mut Classes) -> Self {
        let turned = match (classes.get(id).clone(), concluded) {
            (Class::Constant(value), _) => {
                self.is_trivial |= value == concluded;
                return self;
            }
            (Class::And(all), false) | (Class::Or(all), true) => {
                return all.into_iter().fold(self, |it, part| it.with((part, concluded), classes));
            }
            (Class::Not(inner), _) => inner,
            (Class::All(role, filler), _) if !concluded || is_negative(filler, classes) => {
                let others = classes.not(filler);
                classes.at_least(1, role, others)
            }
            (Class::AtLeast(number @ 2.., role, filler), false) => {
                classes.at_most(number - 1, role, filler)
            }
            (Class::AtMost(number, role, filler), false) => {
                classes.at_least(number + 1, role, filler)
            }
            _ => {
                self.side(concluded).push(Item::Whole(id));
                return self;
            }
        };
        self.with((turned, !concluded), classes)
    }
}

fn is_negative(id: ClassId, classes: &Classes) -> bool {
    id == NOTHING || matches!(classes.get(id), Class::Not(_))
}
