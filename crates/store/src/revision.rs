//! Finding the snapshot that some text names: `HEAD`, a branch, a tag or the start of an id,
//! followed by any steps back in history (`~2`, `^2`).

use crate::error::{Error, Result};
use crate::names::Names;
use crate::object::{Address, Kind, Shared, Source};
use crate::snapshot::Snapshot;

/// Fewer digits of an id are more likely a slip than a choice.
const FEWEST_DIGITS: usize = 4;

const STEPS: [char; 2] = ['~', '^'];

pub(crate) fn resolve(source: &Shared, names: &Names, revision: &str) -> Result<Snapshot> {
    let (start, mut steps) = revision.split_at(revision.find(STEPS).unwrap_or(revision.len()));
    let mut snapshot = Snapshot::load(source, locate(&**source, names, start)?)?;
    while let Some((sign, rest)) = steps.split_at_checked(1) {
        let digits;
        (digits, steps) = rest.split_at(rest.find(STEPS).unwrap_or(rest.len()));
        let count = if digits.is_empty() { Ok(1) } else { digits.parse() };
        let count = count.map_err(|_| invalid(revision, "`~` and `^` take a number"))?;
        snapshot = step(snapshot, sign, count)?
            .ok_or_else(|| invalid(revision, "the history does not reach that far"))?;
    }
    Ok(snapshot)
}

/// `~n` takes the first parent n times; `^n` takes the nth parent.
fn step(mut snapshot: Snapshot, sign: &str, count: usize) -> Result<Option<Snapshot>> {
    let (times, index) = if sign == "^" && count > 0 { (1, count - 1) } else { (count, 0) };
    for _ in 0..times {
        let Some(parent) = snapshot.parent(index) else { return Ok(None) };
        snapshot = parent?;
    }
    Ok(Some(snapshot))
}

fn locate(source: &dyn Source, names: &Names, start: &str) -> Result<Address> {
    if let Some(name) = if start == "HEAD" { Some(names.current()) } else { names.get(start) } {
        return Ok(name.target);
    }
    let mut found = Vec::new();
    if let Some((first, last)) = Address::range(start).filter(|_| start.len() >= FEWEST_DIGITS) {
        for address in source.between(first, last)? {
            found.extend(Kind::Snapshot.is_of(&source.whole(address)?).then_some(address));
        }
    }
    match found[..] {
        [address] => Ok(address),
        [] => Err(invalid(start, "no branch or tag has that name, and no id starts so")),
        _ => Err(invalid(start, "several ids start so; give more digits")),
    }
}

fn invalid(revision: &str, reason: &str) -> Error {
    Error::Invalid(format!("`{revision}` names no snapshot: {reason}"))
}
