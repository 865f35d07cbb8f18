//! The outline: the facts, what is impossible, and what implies what.

mod changes;
mod rows;
pub(in crate::kb) mod shapes;
mod summary;

use std::fmt;
use std::sync::Arc;

pub use changes::OutlineChanges;
pub(in crate::kb) use changes::{Direction, Sides};
pub(crate) use rows::Inclusions;
pub(in crate::kb) use rows::Rows;
pub use summary::OutlineSummary;

use super::parts::{Basis, Part};
use super::{Aim, Change, Form, KnowledgeBase};
use crate::engines::ground::GroundPi;
use crate::error::Result;
use crate::kb::tuning::outline::MOST_SORTED;
use crate::limits::{Allowance, Limits, Status, StopReason};
use crate::logic::{Axiom, Census, Clause, Filter, OutlineKind, Symbol};

/// A member of an outline.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Member(Clause);

impl Member {
    /// What it says.
    pub fn kind(&self) -> OutlineKind {
        OutlineKind::of(&self.0)
    }

    /// Its clause, with a negative literal first.
    pub fn clause(&self) -> &Clause {
        &self.0
    }
}

/// The short consequences that people ask for, or some of them: the facts, what is impossible and
/// what implies what, over the user's own symbols. It can be complete where π is infinite.
///
/// ```
/// use kbctl_core::{KnowledgeBase, Limits, OutlineKind, Reader, Status};
///
/// let text = "anc(X,Y) :- par(X,Y). anc(X,Z) :- par(X,Y), anc(Y,Z). par(a,b). par(b,c).";
/// let (mut kb, limits) = (KnowledgeBase::default(), Limits::default());
/// kb.add(Reader::default().read_str(text)?.axioms(), &limits)?;
///
/// let outline = kb.outline(&limits)?;
/// assert_eq!(outline.summary().status(), Status::Complete);
/// assert_eq!(outline.summary().count(OutlineKind::Always), 5);
/// let last = outline.iter().last().unwrap();
/// assert_eq!(last.clause().to_string(), "~par(X,Y) | anc(X,Y)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Outline {
    /// The members of a kind that it counts none of are left out.
    summary: OutlineSummary,
    listed: Arc<Vec<Clause>>,
    diagrams: Vec<Arc<GroundPi>>,
    rows: Vec<Arc<Rows>>,
}

impl Outline {
    /// How many members it has, and whether they are all.
    pub fn summary(&self) -> &OutlineSummary {
        &self.summary
    }

    /// The members, kind by kind. Where there are not too many of a kind, they are also sorted.
    pub fn iter(&self) -> impl Iterator<Item = Member> + '_ {
        let kinds = OutlineKind::ALL.iter().chain([&OutlineKind::Inconsistent]);
        let of_kind = |&kind: &OutlineKind| -> Box<dyn Iterator<Item = Clause> + Send> {
            match self.summary.count(kind) {
                0 => Box::new(std::iter::empty()),
                1..=MOST_SORTED => {
                    let mut clauses: Vec<Clause> = self.of_kind(kind).collect();
                    clauses.sort_unstable_by(|a, b| a.literals().cmp(b.literals()));
                    Box::new(clauses.into_iter())
                }
                _ => Box::new(self.of_kind(kind)),
            }
        };
        kinds.flat_map(of_kind).map(Member)
    }

    /// Those of its members that `filter` keeps. An inconsistency concerns everything, so it stays.
    #[must_use]
    pub fn filtered(&self, filter: &Filter) -> Outline {
        if *filter == Filter::default() || self.summary.status == Status::Inconsistent {
            return self.clone();
        }
        let mut kept = Outline::default();
        kept.mark(self.summary.status.stopped_by());
        self.diagrams.iter().for_each(|diagram| kept.include_diagram(diagram.select(filter)));
        let shown = self.rows.iter().filter(|rows| self.summary.count(rows.kind()) > 0);
        let rows = shown.flat_map(|rows| rows.clauses(Some(filter)));
        kept.include_listed(self.listed.iter().cloned().chain(rows).filter(|c| filter.keeps(c)));
        kept.of_kinds(&Vec::from_iter(self.summary.kinds()))
    }

    /// Its members of these kinds. An inconsistency stays.
    #[must_use]
    pub fn of_kinds(&self, kinds: &[OutlineKind]) -> Outline {
        let mut census = Census::default();
        let wanted = self.summary.kinds().filter(|kind| kinds.contains(kind));
        wanted.for_each(|kind| census.count(kind, self.summary.count(kind)));
        Outline { summary: OutlineSummary { census, ..self.summary }, ..self.clone() }
    }

    /// Its members in no order, with the inclusions of taxonomies apart, which may be very many.
    pub(crate) fn taken_apart(mut self) -> (Vec<Clause>, Inclusions) {
        let mut inclusions = Inclusions::default();
        let are_shown = self.summary.count(OutlineKind::Implies) > 0;
        for rows in
            self.rows.extract_if(.., |rows| are_shown && rows.kind() == OutlineKind::Implies)
        {
            rows.number(&mut inclusions);
        }
        (self.summary.kinds().flat_map(|kind| self.of_kind(kind)).collect(), inclusions)
    }

    fn of_kind(&self, kind: OutlineKind) -> impl Iterator<Item = Clause> + Send + '_ {
        let length = if kind <= OutlineKind::Never { 1 } else { 2 };
        let drawn = self.diagrams.iter().flat_map(move |diagram| diagram.of_length(length));
        let is_of_kind = move |clause: &Clause| OutlineKind::of(clause) == kind;
        let rows = self.rows.iter().filter(move |rows| rows.kind() == kind);
        let listed = self.listed.iter().filter(move |clause| is_of_kind(clause)).cloned();
        let drawn = drawn.filter(is_of_kind).map(|clause| clause.tidied());
        listed.chain(drawn).chain(rows.flat_map(|rows| rows.clauses(None)))
    }

    fn inconsistent() -> Self {
        let summary = OutlineSummary { status: Status::Inconsistent, census: Census::default() };
        Outline { summary, listed: vec![Clause::empty()].into(), ..Outline::default() }
    }

    fn mark(&mut self, stopped_by: Option<StopReason>) {
        if let (Status::Complete, Some(reason)) = (self.summary.status, stopped_by) {
            self.summary.status = Status::Partial(reason);
        }
    }

    fn include_listed(&mut self, members: impl IntoIterator<Item = Clause>) {
        let (before, listed) = (self.listed.len(), Arc::make_mut(&mut self.listed));
        listed.extend(members);
        self.summary.census.add(Census::of(&listed[before..]));
    }

    fn include_diagram(&mut self, members: GroundPi) {
        self.summary.census.add(members.census());
        self.diagrams.push(members.into());
    }

    pub(in crate::kb) fn include_rows(&mut self, rows: &Arc<Rows>) {
        self.summary.census.count(rows.kind(), rows.len());
        self.rows.push(rows.clone());
    }
}

impl fmt::Debug for Outline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Outline").field(&self.summary).finish()
    }
}

/// The members of a part whose π is complete and no diagram, and the limit that kept them from
/// being all.
pub(in crate::kb) fn listed_members(part: &Part) -> (Vec<Clause>, Option<StopReason>) {
    match &part.compiled.0 {
        Form::Clause(clause) => {
            let is_member =
                (1..=2).contains(&clause.len()) && !clause.symbols().any(Symbol::is_introduced);
            let tidied = || if clause.len() == 1 { clause.clone() } else { clause.tidied() };
            (Vec::from_iter(is_member.then(tidied)), None)
        }
        Form::FirstOrder(saturation) if part.consistent => {
            shapes::read_off(&saturation.collapsible())
        }
        _ => (Vec::new(), None),
    }
}

impl KnowledgeBase {
    /// A knowledge base of `axioms` for the sake of its outline. π gets only a brief try, unless
    /// the outline cannot be finished without it.
    pub fn outlined(axioms: &[Axiom], limits: &Limits) -> Result<KnowledgeBase> {
        let mut kb = KnowledgeBase::default();
        kb.apply_within(Change::default().adding(axioms), Aim::Outline, &Allowance::start(limits))?;
        Ok(kb)
    }

    /// Its outline. `limits` matter only where that is [yet to be found](Self::ensure_outline).
    pub fn outline(&self, limits: &Limits) -> Result<Outline> {
        self.outline_of(OutlineKind::ALL, limits)
    }

    pub(crate) fn outline_of(&self, kinds: &[OutlineKind], limits: &Limits) -> Result<Outline> {
        self.outline_filtered(kinds, &Filter::default(), limits)
    }

    /// The members of these kinds that `filter` keeps. That is much less to read where most members
    /// are facts. Of a large taxonomy, it reads only the names that the filter is over.
    pub fn outline_filtered(
        &self,
        kinds: &[OutlineKind],
        filter: &Filter,
        limits: &Limits,
    ) -> Result<Outline> {
        let kb = self.with_outline(&Allowance::start(limits))?;
        if !kb.totals.inconsistent.is_empty() {
            return Ok(Outline::inconsistent());
        }
        let mut outline = Outline::default();
        kb.all_parts()?
            .iter()
            .try_for_each(|part| kb.gather_for(part, (kinds, filter), &mut outline))?;
        Ok(outline.of_kinds(kinds).filtered(filter))
    }

    /// Puts the members of `part` into `outline`, and of its rows those of these `kinds`.
    pub(in crate::kb) fn gather(
        &self,
        part: &Part,
        kinds: &[OutlineKind],
        outline: &mut Outline,
    ) -> Result<()> {
        self.gather_for(part, (kinds, &Filter::default()), outline)
    }

    /// The same, but for some rows that `filter` does not keep.
    fn gather_for(
        &self,
        part: &Part,
        (kinds, filter): (&[OutlineKind], &Filter),
        outline: &mut Outline,
    ) -> Result<()> {
        outline.mark(part.outline.stopped_by);
        match (&part.outline.basis, &part.compiled.0) {
            (Basis::Primes, Form::Ground(pi)) => outline.include_diagram(pi.outline()),
            (Basis::Primes, _) => outline.include_listed(listed_members(part).0),
            (Basis::Short(short), _) => {
                short.diagram().iter().for_each(|d| outline.include_diagram(d.outline()))
            }
            (Basis::Model(model), _) => {
                outline.include_listed(model.listed.iter().cloned());
                for &kind in kinds {
                    self.rows(model, kind, filter)?
                        .into_iter()
                        .for_each(|rows| outline.include_rows(&rows.into()));
                }
            }
            (Basis::Missing, _) => {}
        }
        Ok(())
    }
}
