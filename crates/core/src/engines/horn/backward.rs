//! Searching backwards for a derivation of a fact.
//!
//! The model keeps no reasons, since they would have to be kept up to date. So the firings that
//! could derive a fact are found breadth first, until some of them reach facts that are given
//! without going round in a circle. What one search has found serves the next.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Model;
use super::join::{Joiner, Work};
use super::relation::mark;
use super::relations::Fact;

/// The steps charged for a possible firing, and about how many bytes it takes.
const CANDIDATE: u64 = 40;
const CANDIDATE_BYTES: usize = 160;

/// A firing that would derive `head`.
pub(super) struct Candidate {
    pub head: usize,
    /// The index of its rule, unless the fact is given.
    pub rule: Option<usize>,
    pub premises: Vec<usize>,
    /// How many of them are not derived yet.
    missing: usize,
}

struct Node {
    fact: Fact,
    /// The candidate that derives it, and until then those that wait for it.
    reason: Option<usize>,
    waiting: Vec<usize>,
    /// The premises of all its candidates, once those are known.
    premises: Option<Vec<usize>>,
    /// The last search that came here.
    visit: u32,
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
    visit: u32,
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
                premises: None,
                visit: 0,
            });
            if joiner.relations.is(fact, mark::TOLD) || self.assumed.contains(&fact) {
                self.offer(place, None, Vec::new());
            }
        }
        place
    }

    fn offer(&mut self, head: usize, rule: Option<usize>, premises: Vec<usize>) {
        let (index, mut missing) = (self.candidates.len(), 0);
        for &premise in &premises {
            if !self.is_derived(premise) {
                self.nodes[premise].waiting.push(index);
                self.nodes[head].premises.get_or_insert_default().push(premise);
                missing += 1;
            }
        }
        self.candidates.push(Candidate { head, rule, premises, missing });
        let mut ready = Vec::from_iter((missing == 0).then_some(index));
        while let Some(index) = ready.pop() {
            let head = self.candidates[index].head;
            if !self.is_derived(head) {
                self.nodes[head].reason = Some(index);
                self.order.push(head);
                for other in std::mem::take(&mut self.nodes[head].waiting) {
                    self.candidates[other].missing -= 1;
                    ready.extend((self.candidates[other].missing == 0).then_some(other));
                }
            }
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
        let (mut pending, mut visited) = (VecDeque::from([goal]), Vec::new());
        search.visit += 1;
        while let Some(place) = pending.pop_front().filter(|_| !search.is_derived(goal)) {
            if search.is_derived(place)
                || std::mem::replace(&mut search.nodes[place].visit, search.visit) == search.visit
            {
                continue;
            } else if search.size() > most {
                return Ok(None);
            } else if search.nodes[place].premises.is_none() {
                self.find_candidates(place, search, &counts)?;
            }
            let premises = search.nodes[place].premises.get_or_insert_default().len();
            self.joiner.budget.spend(premises as u64)?;
            if !search.is_derived(place) {
                pending.extend(search.nodes[place].premises.iter().flatten());
                visited.push(place);
            }
        }
        // What a search that failed could not derive, no other can.
        if !search.is_derived(goal) {
            visited.into_iter().for_each(|place| search.nodes[place].premises = Some(Vec::new()));
        }
        Ok(Some(search.is_derived(goal)))
    }

    fn find_candidates(
        &mut self,
        place: usize,
        search: &mut Backward,
        counts: impl Fn(Fact) -> bool,
    ) -> Work {
        let (rules, fact) = (&self.program.rules, search.fact(place));
        for &(index, head) in rules.deriving(fact.relation) {
            let rule = &rules.all[index];
            let is_open = self.joiner.instances_for((rule, head), fact, |joiner| {
                joiner.budget.spend(CANDIDATE)?;
                joiner.budget.allowance().hold(search.candidates.len() * CANDIDATE_BYTES)?;
                let premises =
                    joiner.premises(rule)?.into_iter().filter(|&premise| counts(premise));
                let premises = premises.map(|premise| search.place(premise, joiner)).collect();
                search.offer(place, Some(index), premises);
                Ok(!search.is_derived(place))
            })?;
            if !is_open {
                break;
            }
        }
        Ok(())
    }
}
