//! Searching backwards for a derivation of a fact.
//!
//! The model keeps no reasons, since they would have to be kept up to date. So the firings that
//! could derive a fact are found, until some of them reach facts that are given without going round
//! in a circle. A firing waits for one premise at a time, so one that has a premise which cannot be
//! derived costs nothing more. What one search has found serves the next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Model;
use super::join::{Joiner, Work};
use super::relation::mark;
use super::relations::Fact;
use crate::engines::horn::tuning::backward::{CANDIDATE, CANDIDATE_BYTES, RECALL};

/// A firing that would derive `head`.
pub(super) struct Candidate {
    pub head: usize,
    /// The index of its rule, unless the fact is given.
    pub rule: Option<usize>,
    pub premises: Vec<usize>,
    /// How many of the first of them are derived.
    met: usize,
}

struct Node {
    fact: Fact,
    /// The candidate that derives it, and until then those that wait for it.
    reason: Option<usize>,
    waiting: Vec<usize>,
    /// All its candidates, once they are known. One that cannot be derived has none.
    candidates: Option<Range<usize>>,
    /// The last pass that came here, and the stop at which it did.
    visit: (u32, usize),
}

/// A fact that a pass wants derived, and the stop that it is wanted for.
struct Stop {
    place: usize,
    parent: Option<usize>,
    /// It grows with the depth, and with the rank of each candidate on the way among its rivals.
    distance: usize,
}

/// One sweep from a goal over the facts that it waits for, the nearest first.
#[derive(Default)]
struct Pass {
    stops: Vec<Stop>,
    pending: BinaryHeap<(Reverse<usize>, usize)>,
}

impl Pass {
    fn push(&mut self, place: usize, parent: Option<usize>, rank: usize) {
        let distance = parent.map_or(0, |parent| self.stops[parent].distance + 1 + rank);
        self.pending.push((Reverse(distance), self.stops.len()));
        self.stops.push(Stop { place, parent, distance });
    }
}

/// The facts that have been met, and the firings between them.
#[derive(Default)]
pub(super) struct Backward {
    /// Facts that are given, as the user's are.
    assumed: Vec<Fact>,
    nodes: Vec<Node>,
    places: FxHashMap<Fact, usize>,
    candidates: Vec<Candidate>,
    /// The derived facts, each after its premises.
    order: Vec<usize>,
    /// The candidates that have gone on to wait for another premise.
    advanced: Vec<usize>,
    passes: u32,
}

impl Backward {
    pub fn assuming(assumed: &[Fact]) -> Self {
        Backward { assumed: assumed.to_vec(), ..Backward::default() }
    }

    pub fn fact(&self, place: usize) -> Fact {
        self.nodes[place].fact
    }

    /// How many facts it has met.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// The candidates that the first goal rests on, each after its premises.
    pub fn needed(&self) -> Vec<&Candidate> {
        let (mut is_needed, mut needed) = (vec![false; self.nodes.len()], Vec::new());
        is_needed[0] = true;
        for &place in self.order.iter().rev() {
            if let Some(reason) = self.nodes[place].reason.filter(|_| is_needed[place]) {
                self.candidates[reason].premises.iter().for_each(|&p| is_needed[p] = true);
                needed.push(&self.candidates[reason]);
            }
        }
        needed.reverse();
        needed
    }

    fn is_derived(&self, place: usize) -> bool {
        self.nodes[place].reason.is_some()
    }

    fn place(&mut self, fact: Fact, joiner: &Joiner) -> usize {
        let place = *self.places.entry(fact).or_insert(self.nodes.len());
        if place == self.nodes.len() {
            self.nodes.push(Node {
                fact,
                reason: None,
                waiting: Vec::new(),
                candidates: None,
                visit: (0, 0),
            });
            if joiner.relations.is(fact, mark::TOLD) || self.assumed.contains(&fact) {
                self.offer(place, None, Vec::new());
            }
        }
        place
    }

    fn offer(&mut self, head: usize, rule: Option<usize>, mut premises: Vec<usize>) {
        let is_hopeless = |&place: &usize| {
            !self.is_derived(place)
                && self.nodes[place].candidates.as_ref().is_some_and(Range::is_empty)
        };
        if let Some(index) = premises.iter().position(is_hopeless) {
            premises.swap(0, index);
        }
        let mut moving = vec![self.candidates.len()];
        self.candidates.push(Candidate { head, rule, premises, met: 0 });
        while let Some(index) = moving.pop() {
            let Candidate { head, ref premises, met, .. } = self.candidates[index];
            let met = met
                + premises[met..].iter().take_while(|&&premise| self.is_derived(premise)).count();
            match premises.get(met) {
                _ if self.is_derived(head) => {}
                Some(&premise) => {
                    self.nodes[premise].waiting.push(index);
                    self.advanced.push(index);
                }
                None => {
                    self.nodes[head].reason = Some(index);
                    self.order.push(head);
                    moving.append(&mut self.nodes[head].waiting);
                }
            }
            self.candidates[index].met = met;
        }
    }

    /// Has `pass` go on to the premise that a candidate waits for, if it has come to its head.
    fn follow(&self, candidate: usize, pass: &mut Pass) {
        let Candidate { head, ref premises, met, .. } = self.candidates[candidate];
        let Node { visit: (visit, stop), candidates, .. } = &self.nodes[head];
        if let Some((&premise, rivals)) = premises.get(met).zip(candidates.as_ref())
            && *visit == self.passes
        {
            pass.push(premise, Some(*stop), candidate.saturating_sub(rivals.start));
        }
    }
}

impl Model {
    /// Whether the visible facts derive `goal` from those that are given. A premise that does not
    /// `count` is taken for granted. `None` if that takes meeting more facts than `most`.
    pub(super) fn is_derivable(
        &mut self,
        goal: Fact,
        (search, most): (&mut Backward, usize),
        counts: impl Fn(Fact) -> bool,
    ) -> Work<Option<bool>> {
        let goal = search.place(goal, &self.joiner);
        while !search.is_derived(goal) {
            let (mut pass, mut visited, derived) =
                (Pass::default(), Vec::new(), search.order.len());
            search.passes += 1;
            pass.push(goal, None, 0);
            while let Some((_, stop)) = pass.pending.pop().filter(|_| !search.is_derived(goal)) {
                let place = pass.stops[stop].place;
                let mut way =
                    std::iter::successors(Some(stop), |&stop| pass.stops[stop].parent).take(RECALL);
                self.joiner.budget.spend(CANDIDATE / 4)?;
                if search.nodes[place].visit.0 == search.passes
                    || way.any(|stop| search.is_derived(pass.stops[stop].place))
                {
                    continue;
                } else if search.size() > most {
                    return Ok(None);
                }
                search.nodes[place].visit = (search.passes, stop);
                visited.push(place);
                match search.nodes[place].candidates.clone() {
                    Some(known) => search.advanced.extend(known),
                    None => self.find_candidates(place, search, &counts)?,
                }
                std::mem::take(&mut search.advanced)
                    .into_iter()
                    .for_each(|index| search.follow(index, &mut pass));
            }
            // A pass that derived nothing left nothing out: its facts only wait for each other.
            if search.order.len() == derived {
                visited.into_iter().for_each(|place| search.nodes[place].candidates = Some(0..0));
                return Ok(Some(false));
            }
        }
        Ok(Some(true))
    }

    fn find_candidates(
        &mut self,
        place: usize,
        search: &mut Backward,
        counts: impl Fn(Fact) -> bool,
    ) -> Work {
        let (rules, fact, mut found) = (&self.program.rules, search.fact(place), Vec::new());
        for &(index, head) in rules.deriving(fact.relation) {
            let rule = &rules.all[index];
            let is_open = self.joiner.instances_for((rule, head), fact, |joiner| {
                joiner.budget.spend(CANDIDATE)?;
                joiner
                    .budget
                    .allowance()
                    .hold((search.candidates.len() + found.len()) * CANDIDATE_BYTES)?;
                let premises =
                    joiner.premises(rule)?.into_iter().filter(|&premise| counts(premise));
                let premises =
                    Vec::from_iter(premises.map(|premise| search.place(premise, joiner)));
                let open = premises.iter().filter(|&&premise| !search.is_derived(premise)).count();
                found.push((open, index, premises));
                Ok(open > 0)
            })?;
            if !is_open {
                break;
            }
        }
        found.sort_by_key(|(open, ..)| *open);
        search.nodes[place].candidates =
            Some(search.candidates.len()..search.candidates.len() + found.len());
        found.into_iter().for_each(|(_, rule, premises)| search.offer(place, Some(rule), premises));
        Ok(())
    }
}
