//! The Horn engine: a stored model, changed rather than rebuilt.
//!
//! Any clauses become Datalog in [`flatten`], and two bounds on what follows from them become one
//! program in [`bounds`]. [`maintain`] keeps its least fixpoint, by [`join`]s over [`relations`].
//! What lies between the bounds is left to [`doubt`]. Questions are [`suppose`]d and taken back;
//! [`members`] reads the outline off, and [`explain`] finds the firings behind a fact.
//! A large ontology has its implications found all at once, in a [`taxonomy`].
//! `docs/horn-engine.md` argues why the answers are right.

mod backward;
mod bounds;
mod changes;
mod doubt;
mod explain;
mod flatten;
mod join;
mod maintain;
mod members;
mod places;
mod plan;
mod relation;
mod relations;
mod rules;
mod split;
mod suppose;
mod taxonomy;
mod tuning;
mod tuples;

use std::collections::VecDeque;
use std::sync::Arc;

use bounds::Program;
pub(crate) use explain::{Firing, Ground};
pub(crate) use flatten::is_inert;
use flatten::{Builtins, flatten};
use join::{Halt, Joiner, Work};
pub(crate) use maintain::Edit;
pub(crate) use members::Findings;
pub use relations::ModelId;
use relations::{Bound, Fact, Relations};
pub(crate) use taxonomy::{Sketch, Taxonomy};
pub(crate) use tuples::Tuples;

use crate::engines::horn::tuning::engine::ENDLESS_SHARE;
use crate::error::Result;
use crate::limits::{Allowance, Meter, StopReason, Task};
use crate::logic::Clause;
use crate::shelf::{Lexicon, Shelf, TermId};

/// A model, opened for one operation.
pub(crate) struct Model {
    joiner: Joiner,
    builtins: Builtins,
    /// The clauses, until they are needed and so translated to the program.
    rules: Option<Vec<Clause>>,
    program: Arc<Program>,
    plans: plan::Plans,
    /// The facts that hold and have yet to make their inferences.
    agenda: VecDeque<Fact>,
    /// What has come to hold under a supposition, if one is being made.
    supposed: Option<Vec<Fact>>,
}

/// What came of work that a limit may stop.
pub(crate) type Limited<T> = Result<Result<T, StopReason>>;

impl Model {
    /// The model `id` of `shelf`, which was last brought up to date with these rules. One that the
    /// shelf lacks is empty, and has no rules.
    pub fn open(
        (shelf, id): (&Shelf, ModelId),
        rules: &[Clause],
        mut lexicon: Lexicon,
        allowance: &Allowance,
    ) -> Result<Self> {
        let builtins = Builtins::new(&mut lexicon)?;
        let mut relations = Relations::new(shelf, lexicon, id);
        relations.adopt(id, |_, _| true)?;
        let joiner = Joiner::new(relations, Meter::new(allowance, 0));
        let (program, plans, agenda) = Default::default();
        Ok(Model {
            joiner,
            builtins,
            rules: Some(rules.to_vec()),
            program,
            plans,
            agenda,
            supposed: None,
        })
    }

    /// An empty model that is never to be saved.
    pub fn scratch(shelf: &Shelf, lexicon: Lexicon, allowance: &Allowance) -> Result<Self> {
        Model::open((shelf, ModelId(u32::MAX)), &[], lexicon, allowance)
    }

    /// Takes the lower bounds that the model `id` has for the symbols of `rule` as facts of this
    /// scratch model. False if it has one of those relations already.
    pub fn borrow(&mut self, id: ModelId, rule: &Clause) -> Result<bool> {
        let relations = &mut self.joiner.relations;
        let symbols = rule.symbols().map(|symbol| relations.lexicon().intern(symbol));
        let symbols = symbols.collect::<Result<Vec<TermId>>>()?;
        relations.adopt(id, |symbol, bound| bound == Bound::Lower && symbols.contains(&symbol))
    }

    /// Writes what has changed to the shelf that it was opened on.
    pub fn save(&self, shelf: &mut Shelf) -> Result<()> {
        self.joiner.relations.save(shelf, self.joiner.budget.allowance().threads())
    }

    pub fn lexicon(&mut self) -> &mut Lexicon {
        self.joiner.relations.lexicon()
    }

    /// Puts further work under these limits.
    pub fn allow(&mut self, allowance: &Allowance) {
        self.joiner.budget = Meter::new(allowance, 0);
    }

    /// Whether some function can make terms without end.
    pub fn is_cyclic(&mut self) -> Result<bool> {
        self.prepare().map(|()| self.program.is_cyclic)
    }

    /// Makes it ready for a question.
    fn prepare(&mut self) -> Result<()> {
        if let Some(rules) = self.rules.take() {
            self.translate(&rules)?;
        }
        self.refuel(0);
        Ok(())
    }

    fn translate(&mut self, rules: &[Clause]) -> Result<()> {
        let relations = &mut self.joiner.relations;
        let in_use = |&relation: &_| {
            let rows: &relation::Relation = &relations[relation];
            rows.extent.all > 0
        };
        let others = Vec::from_iter(relations.each().filter(in_use).map(|r| relations.symbol(r)));
        let flat = flatten(rules, &others, self.builtins, relations.lexicon())?;
        self.program = Arc::new(Program::new(flat, self.builtins, relations)?);
        (self.rules, self.plans) = Default::default();
        Ok(())
    }

    /// Starts a budget that suits its size and this many clauses more.
    fn refuel(&mut self, clauses: usize) {
        let (allowance, size) = (self.joiner.budget.allowance(), clauses + self.size() as usize);
        let share = allowance.share(if self.may_be_endless() { ENDLESS_SHARE } else { 1 });
        self.joiner.budget = Meter::new(allowance, share.budget(Task::Horn, size).remaining());
    }

    fn may_be_endless(&self) -> bool {
        self.program.is_open || !self.program.endless.is_empty()
    }

    /// How many facts hold, in both bounds.
    pub fn size(&self) -> u64 {
        self.joiner.relations.all.iter().map(|relation| u64::from(relation.extent.all)).sum()
    }

    /// Whether a constraint is broken in this bound.
    fn is_broken(&mut self, bound: Bound) -> Result<bool> {
        let lower = self.joiner.relations.of(self.builtins.falsum, Bound::Lower)?;
        let falsum = if bound == Bound::Lower { lower } else { self.program.upper(lower) };
        Ok(self.joiner.relations[falsum].extent.all > 0)
    }
}

fn limited<T>(work: Work<T>) -> Limited<T> {
    match work {
        Ok(result) => Ok(Ok(result)),
        Err(Halt::Limit(reason)) => Ok(Err(reason)),
        Err(Halt::Failure(error)) => Err(*error),
    }
}
