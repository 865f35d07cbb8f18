//! Following the links between objects.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Address, Decoder, Kind, Source, pieces};
use crate::error::Result;

/// The objects that the value at `address` needs: its pieces, and what it links to.
fn links_of(source: &dyn Source, address: Address) -> Result<Vec<Address>> {
    let (mut bytes, mut links) = (source.get(address)?, Vec::new());
    loop {
        links.extend(Decoder::links(&bytes).ok_or_else(|| source.malformed(address))?);
        if !Kind::Cut.is_of(&bytes) {
            return Ok(links);
        }
        bytes = pieces::join(source, &bytes)?.ok_or_else(|| source.malformed(address))?;
    }
}

/// Reads all that `roots` lead to, and lists each object after those it links to.
///
/// Objects are always written in such an order. So wherever one is found, all that it leads to is
/// there too, even after a crash.
pub(crate) fn reachable(source: &dyn Source, roots: &[Address]) -> Result<Vec<Address>> {
    post_order(roots, |address| links_of(source, address))
}

/// Those of `roots`, and of what they lead to, from which no link leads to a lost object.
pub(crate) fn intact(source: &dyn Source, roots: &[Address]) -> Result<FxHashSet<Address>> {
    let mut readable = FxHashMap::default();
    let order = post_order(roots, |address| {
        let links = links_of(source, address).ok();
        readable.extend(links.clone().map(|links| (address, links)));
        Ok(links.unwrap_or_default())
    })?;
    let mut intact = FxHashSet::default();
    for address in order {
        if readable.get(&address).is_some_and(|links| links.iter().all(|l| intact.contains(l))) {
            intact.insert(address);
        }
    }
    Ok(intact)
}

fn post_order(
    roots: &[Address],
    mut links: impl FnMut(Address) -> Result<Vec<Address>>,
) -> Result<Vec<Address>> {
    enum Step {
        Enter(Address),
        Leave(Address),
    }
    let mut pending: Vec<Step> = roots.iter().copied().map(Step::Enter).collect();
    let (mut seen, mut order) = (FxHashSet::default(), Vec::new());
    while let Some(step) = pending.pop() {
        match step {
            Step::Enter(address) if seen.insert(address) => {
                pending.push(Step::Leave(address));
                let links = links(address)?.into_iter();
                pending.extend(links.filter(|link| !seen.contains(link)).map(Step::Enter));
            }
            Step::Enter(_) => {}
            Step::Leave(address) => order.push(address),
        }
    }
    Ok(order)
}
