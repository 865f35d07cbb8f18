//! What OWL takes for granted and clauses must be told: how the datatypes and values of an
//! ontology are related, and which individuals have a name. Only what its axioms use is said.

use super::classes::{Class, ClassId};
use super::data::{self, Space};
use super::rule::{Claim, Rule, X, pairs};
use super::signature::Signature;
use crate::logic::Cell;
use crate::syntax::owl::model::{Place, Value};
use crate::syntax::owl::vocabulary::BOOLEAN;

/// Each is an axiom of its own, at the place that made it necessary.
pub(super) fn rules(signature: &mut Signature) -> Vec<(Rule, Place)> {
    let datatypes = std::mem::take(&mut signature.datatypes).into_iter();
    let datatypes: Vec<(ClassId, Space, Place)> = datatypes
        .map(|(symbol, (space, place))| {
            (signature.classes.intern(Class::Named(symbol)), space, place)
        })
        .collect();
    let mut rules = Vec::new();
    for (&(a, its, here), &(b, other, there)) in pairs(&datatypes) {
        let (a, b) = (Claim::Is(a, X), Claim::Is(b, X));
        let rule = match (its.is_within(other), other.is_within(its)) {
            (true, _) => Some(Rule::new([a], b)),
            (_, true) => Some(Rule::new([b], a)),
            _ => its.is_apart_from(other).then(|| Rule::never([a, b])),
        };
        rules.extend(rule.map(|rule| (rule, here.max(there))));
    }
    if let Some(&(boolean, _, place)) = datatypes.iter().find(|(_, space, _)| space.is_boolean()) {
        rules.extend(two_truth_values(signature, boolean, place));
    }
    for (value, &(own, place)) in &signature.values {
        let homes = || datatypes.iter().filter(|(_, space, _)| own.is_within(*space));
        let is_in = |datatype| Claim::Is(datatype, Cell::Symbol(value.clone()));
        rules.extend(homes().map(|home| (Rule::fact(is_in(home.0)), place)));
        let is_open = |space: Space| {
            !own.is_within(space) && !homes().any(|home| home.1.is_apart_from(space))
        };
        let others = datatypes.iter().filter(|(_, space, _)| is_open(*space));
        rules.extend(others.map(|other| (Rule::never([is_in(other.0)]), place)));
    }
    if let Some(place) = signature.first_guard
        && let Ok(named) = signature.guard()
    {
        let individuals = signature.named_individuals().into_iter();
        rules.extend(individuals.map(|it| (Rule::fact(Claim::Is(named, it)), place)));
    }
    rules
}

/// That there are only two is a disjunction of equations, which is costly. So it is said only if
/// an expression names one of them, or counts beyond two.
fn two_truth_values(
    signature: &mut Signature,
    boolean: ClassId,
    place: Place,
) -> Option<(Rule, Place)> {
    let can_tell = |class: &Class| match class {
        Class::One(value) => {
            signature.values.get(value).is_some_and(|(space, _)| space.is_boolean())
        }
        Class::AtLeast(number, ..) => *number > 2,
        Class::AtMost(number, ..) => *number > 1,
        _ => false,
    };
    signature.classes.all().any(can_tell).then_some(())?;
    let mut both = Vec::new();
    for text in ["true", "false"] {
        let value = Value { datatype: BOOLEAN, ..Value::string(text, "") };
        both.push(
            signature.classes.intern(Class::One(data::constant(&value, signature.ontology)?.0)),
        );
    }
    Some((Rule::new([Claim::Is(boolean, X)], Claim::Is(signature.classes.or(both), X)), place))
}
