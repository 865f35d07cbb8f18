//! Small finite models, found by trying values for one table entry after another.

use rustc_hash::FxHashMap;

use crate::engines::calculus::checker::{Signed, Tree, trees};
use crate::logic::{Clause, Kind, Symbol};

type Entry = (Symbol, Vec<usize>);
type Tables = FxHashMap<Entry, usize>;

/// A ground instance: a clause, and a value for each of its variables.
type Instance = (Vec<Signed>, Vec<usize>);

/// Whether some interpretation over `size` elements satisfies `clauses` and falsifies `denied`.
/// The number n names the element n - 1.
pub fn exists(size: usize, clauses: &[Clause], denied: Option<&Clause>) -> bool {
    let required: Vec<Instance> = clauses.iter().flat_map(|c| instances(c, size)).collect();
    let Some(denied) = denied else { return extends(size, &required, &mut Tables::default()) };
    instances(denied, size).into_iter().any(|(literals, values)| {
        let units = literals.into_iter().map(|(sign, atom)| (vec![(!sign, atom)], values.clone()));
        extends(size, &units.chain(required.clone()).collect::<Vec<_>>(), &mut Tables::default())
    })
}

fn instances(clause: &Clause, size: usize) -> Vec<Instance> {
    let count = clause.var_count() as u32;
    let values = |number: usize| (0..count).map(|place| number / size.pow(place) % size).collect();
    (0..size.pow(count)).map(|number| (trees(clause, 0), values(number))).collect()
}

fn extends(size: usize, required: &[Instance], tables: &mut Tables) -> bool {
    let open = required.iter().filter_map(|instance| missing_entries(instance, tables));
    let Some(mut missing) = open.min_by_key(Vec::len) else { return true };
    let Some(entry) = missing.pop() else { return false };
    let found = (0..if entry.0.is_predicate() { 2 } else { size }).any(|value| {
        tables.insert(entry.clone(), value);
        extends(size, required, tables)
    });
    tables.remove(&entry);
    found
}

/// An entry that each undecided literal waits for; `None` if the instance is true already.
fn missing_entries((literals, values): &Instance, tables: &Tables) -> Option<Vec<Entry>> {
    let mut missing = Vec::new();
    for (sign, atom) in literals {
        match value(atom, values, tables) {
            Ok(truth) if truth == usize::from(*sign) => return None,
            other => missing.extend(other.err()),
        }
    }
    Some(missing)
}

fn value(tree: &Tree, values: &[usize], tables: &Tables) -> Result<usize, Entry> {
    let (symbol, arguments) = match tree {
        Tree::Var(variable) => return Ok(values[variable / 2]),
        Tree::Apply(symbol, arguments) => (symbol.clone(), arguments.iter()),
    };
    let arguments = arguments.map(|a| value(a, values, tables)).collect::<Result<Vec<_>, _>>()?;
    match symbol.kind() {
        Kind::Equality => Ok(usize::from(arguments[0] == arguments[1])),
        Kind::Number => Ok(symbol.name().parse::<usize>().unwrap() - 1),
        _ => {
            let entry = (symbol, arguments);
            tables.get(&entry).copied().ok_or(entry)
        }
    }
}
