//! Splitting a long rule, so that work which many of its instances share is done once.
//!
//! In `below(E, Y) :- link(E, R, C), below(C, D), some(Y, R, D), ...` the rest of the body does not
//! depend on `E`. So it is joined once for each *key* `(R, C)`, and the result with every link.

use xxhash_rust::xxh3::Xxh3;

use super::flatten::{Arg, Flat, Step};
use crate::engines::horn::tuning::split::LENGTHS;
use crate::error::Result;
use crate::logic::Kind;
use crate::shelf::Lexicon;

/// What the names of the two new relations start with.
pub(super) const KEY: &str = "key";
pub(super) const REST: &str = "rest";

/// Steps that derive what `step` does.
pub(super) fn split(mut step: Step, lexicon: &mut Lexicon) -> Result<Vec<Step>> {
    let is_plain = LENGTHS.contains(&step.body.len())
        && step.heads.len() == 1
        && step.unequal.is_empty()
        && step.tests.is_empty()
        && !step.makes;
    let found = (0..step.body.len())
        .filter(|_| is_plain)
        .find_map(|atom| Some((atom, cut_at(&step, atom)?)));
    let Some((atom, [key, rest])) = found else { return Ok(vec![step]) };
    let mut hasher = Xxh3::new();
    for Flat { symbol, args } in step.body.iter().chain(&step.heads) {
        let number = |arg: &Arg| match *arg {
            Arg::Var(var) => 2 * u64::from(var) + 1,
            Arg::Value(term) => 2 * u64::from(term.0),
        };
        [u64::from(symbol.0)]
            .into_iter()
            .chain(args.iter().map(number))
            .for_each(|n| hasher.update(&n.to_le_bytes()));
    }
    let mut relation = |prefix, args: Vec<Arg>| {
        let symbol = Lexicon::reserved(
            &format!("{prefix} {:x}", hasher.digest128()),
            args.len(),
            Kind::Predicate,
        );
        lexicon.intern(&symbol).map(|symbol| Flat { symbol, args })
    };
    let (key, rest, outer) = (relation(KEY, key)?, relation(REST, rest)?, step.body.remove(atom));
    let with =
        |body, head| Step { body, heads: vec![head], clause: step.clause, ..Step::default() };
    Ok(vec![
        with(vec![outer.clone()], key.clone()),
        with([&step.body[..], &[key]].concat(), rest.clone()),
        with(vec![outer, rest], step.heads[0].clone()),
    ])
}

/// The arguments of the key and of the rest, if this atom hands a variable straight to the head, and
/// the others join on a variable of their own.
fn cut_at(step: &Step, atom: usize) -> Option<[Vec<Arg>; 2]> {
    let variables = |atoms: &mut dyn Iterator<Item = &Flat>| {
        let mut all: Vec<Arg> = Vec::new();
        for &arg in atoms.flat_map(|atom| &atom.args) {
            all.extend((matches!(arg, Arg::Var(_)) && !all.contains(&arg)).then_some(arg));
        }
        all
    };
    let (own, head) = (variables(&mut step.body[atom..=atom].iter()), &step.heads[0].args);
    let others = variables(&mut step.body[..atom].iter().chain(&step.body[atom + 1..]));
    let (key, private): (Vec<Arg>, Vec<Arg>) =
        own.into_iter().partition(|var| others.contains(var));
    let (shown, inner): (Vec<Arg>, Vec<Arg>) =
        others.into_iter().filter(|var| !key.contains(var)).partition(|var| head.contains(var));
    let pays = private.iter().any(|var| head.contains(var)) && !key.is_empty() && !inner.is_empty();
    pays.then(|| [key.clone(), [key, shown].concat()])
}
