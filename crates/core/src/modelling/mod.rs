//! A knowledge base that is a feature model, in a modeller's terms.
//!
//! The tree is read back from the axioms, so a store serves as well as a file. Each [`finding`] is
//! read off the outline, except that [`redundancy`] takes a SAT solver, as [`reasons`] do.

mod finding;
mod reasons;
mod redundancy;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use finding::{Finding, FindingKind, Findings};

use crate::error::{Error, Result};
use crate::hierarchy::Hierarchy;
use crate::kb::KnowledgeBase;
use crate::kb::parts::Part;
use crate::limits::{Allowance, Limits, Status, StopReason};
use crate::logic::{Atom, Axiom, Cell, Clause, Kind, Literal, OutlineKind, Symbol};
use crate::syntax::{Edge, Role};
use reasons::Switches;

/// So many changed axioms are followed to their parts.
const MOST_FOLLOWED: usize = 1_000;

/// A knowledge base that has the root of a feature tree, and no atom with arguments. All its atoms
/// are features, and all its axioms but those of the tree are constraints.
///
/// ```
/// use kbctl_core::{FeatureModel, FindingKind, KnowledgeBase, Limits, Reader};
///
/// let text = "features\n Car\n  optional\n   Radio\nconstraints\n Radio => !Car";
/// let limits = Limits::default();
/// let kb = KnowledgeBase::outlined(Reader::default().read_str(text)?.axioms(), &limits)?;
/// let mut model = FeatureModel::of(&kb)?.unwrap();
///
/// let dead = model.findings(FindingKind::Dead, &limits)?;
/// assert_eq!(dead.list()[0].features()[0].name(), "Radio");
/// let reasons = model.reasons(&dead.list()[0], &limits).unwrap();
/// assert_eq!(reasons.last().unwrap().to_string(), "Radio => ~Car");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct FeatureModel<'a> {
    kb: &'a KnowledgeBase,
    /// By line, so that the order of their arrival makes no difference.
    axioms: Vec<Axiom>,
    /// The rank of each, by the line that declares it.
    features: FxHashMap<Atom, usize>,
    /// The atomic sets but the core, once they are known.
    sets: Option<Vec<Vec<Atom>>>,
    /// The indexes of the constraints that were last found redundant.
    redundant: FxHashSet<usize>,
    switches: Option<Switches>,
}

impl<'a> FeatureModel<'a> {
    /// `kb` as a feature model, if it is one.
    pub fn of(kb: &'a KnowledgeBase) -> Result<Option<Self>> {
        FeatureModel::rooted_in(kb, kb.all_parts()?)
    }

    /// The same, if the model shares a feature with `axioms`. Where there is none, this reads only
    /// the parts that those touch.
    #[doc(hidden)]
    pub fn around(kb: &'a KnowledgeBase, axioms: &[Axiom]) -> Result<Option<Self>> {
        let plain = axioms.iter().take(MOST_FOLLOWED).filter(|axiom| is_plain(axiom));
        let clauses = Vec::from_iter(plain.filter_map(|axiom| axiom.clauses().first().cloned()));
        let parts = kb.parts_touching(&clauses)?.into_iter().map(|id| kb.part(id));
        FeatureModel::rooted_in(kb, parts.collect::<Result<_>>()?)
    }

    fn rooted_in(kb: &'a KnowledgeBase, parts: Vec<Arc<Part>>) -> Result<Option<Self>> {
        for part in parts.iter().filter(|part| part.compiled.is_ground()) {
            if has_root(kb, part)? {
                let axioms = kb.axioms()?;
                return Ok(axioms.iter().all(is_plain).then(|| FeatureModel::new(kb, axioms)));
            }
        }
        Ok(None)
    }

    fn new(kb: &'a KnowledgeBase, mut axioms: Vec<Axiom>) -> Self {
        axioms.sort_by(|a, b| {
            (a.source().is_none(), a.source()).cmp(&(b.source().is_none(), b.source()))
        });
        let declared = axioms.iter().filter_map(|axiom| match axiom.role()? {
            Role::Root(feature) | Role::Edge { child: feature, .. } => Some(feature),
            Role::Group => None,
        });
        let mentioned = axioms.iter().flat_map(Axiom::clauses).flat_map(Clause::atoms);
        let mut features = FxHashMap::default();
        for atom in declared.chain(mentioned.filter(|atom| !atom.predicate().is_introduced())) {
            let rank = features.len();
            features.entry(atom.clone()).or_insert(rank);
        }
        FeatureModel {
            kb,
            axioms,
            features,
            sets: None,
            redundant: Default::default(),
            switches: None,
        }
    }

    /// Its features, by line. Those that no prime mentions are among them.
    pub fn features(&self) -> Vec<Symbol> {
        let mut ranked = Vec::from_iter(&self.features);
        ranked.sort_unstable_by_key(|(_, rank)| **rank);
        ranked.into_iter().map(|(atom, _)| atom.predicate().clone()).collect()
    }

    /// Whether it has a feature of this name.
    pub fn has_feature(&self, name: &str) -> bool {
        self.features.contains_key(&Atom::new([Cell::Symbol(Symbol::new(
            name,
            0,
            Kind::Predicate,
        ))]))
    }

    /// The axioms that are not of the tree.
    pub fn constraints(&self) -> impl Iterator<Item = &Axiom> {
        self.axioms.iter().filter(|axiom| axiom.role().is_none())
    }

    /// The findings of one kind, by line. A model without a configuration has none.
    pub fn findings(&mut self, kind: FindingKind, limits: &Limits) -> Result<Findings> {
        let status = self.kb.outline_of(&[], limits)?.summary().status();
        let mut stopped_by = status.stopped_by();
        let list = match kind {
            _ if status == Status::Inconsistent => Vec::new(),
            FindingKind::Core => {
                self.fixed(OutlineKind::Always, limits)?.iter().map(Finding::core).collect()
            }
            FindingKind::Dead => {
                self.fixed(OutlineKind::Never, limits)?.iter().map(Finding::dead).collect()
            }
            FindingKind::FalseOptional => self.false_optional(limits)?,
            FindingKind::AtomicSet => {
                self.sets(limits)?.iter().map(|set| Finding::atomic_set(set)).collect()
            }
            FindingKind::Redundant => {
                let allowance = Allowance::start(limits);
                let (found, reason) = redundancy::redundant(&self.axioms, &allowance);
                Error::unless_interrupted(&allowance)?;
                (self.redundant, stopped_by) = (found.iter().copied().collect(), reason);
                found.into_iter().map(|index| Finding::redundant(&self.axioms[index])).collect()
            }
        };
        Ok(Findings { list, stopped_by })
    }

    /// Axioms, by line, from which one of its own findings follows, or the limit that kept them from
    /// being found. Limits allowing, none can be left out. Those for a redundant constraint include
    /// no other that is redundant.
    pub fn reasons(
        &mut self,
        finding: &Finding,
        limits: &Limits,
    ) -> Result<Vec<Axiom>, StopReason> {
        let is_usable =
            |index: usize| finding.constraint().is_none() || !self.redundant.contains(&index);
        let switches = self.switches.get_or_insert_with(|| Switches::new(&self.axioms, |_| true));
        let found =
            switches.reasons(&self.axioms, is_usable, &finding.claim, &Allowance::start(limits))?;
        Ok(found.into_iter().map(|index| self.axioms[index].clone()).collect())
    }

    /// Whether it has `axiom`, and all its other axioms imply that. Unlike the list of redundant
    /// constraints, this does not depend on the order of the lines.
    #[doc(hidden)]
    pub fn can_spare(&mut self, axiom: &Axiom, limits: &Limits) -> Result<bool, StopReason> {
        let Some(own) = self.axioms.iter().position(|it| is_same(it, axiom)) else {
            return Ok(false);
        };
        let others = Vec::from_iter((0..self.axioms.len()).filter(|&index| index != own));
        let switches = self.switches.get_or_insert_with(|| Switches::new(&self.axioms, |_| true));
        let allowance = Allowance::start(limits);
        Ok(switches.support(&others, axiom.clauses(), &mut switches.budget(&allowance))?.is_some())
    }

    fn fixed(&self, kind: OutlineKind, limits: &Limits) -> Result<Vec<Atom>> {
        let members = self.kb.outline_of(&[kind], limits)?;
        Ok(self.ranked(members.iter().map(|member| member.clause().literals()[0].clone())))
    }

    fn ranked(&self, features: impl IntoIterator<Item = Literal>) -> Vec<Atom> {
        let mut atoms = Vec::from_iter(features.into_iter().map(|literal| literal.atom));
        atoms.sort_by_key(|atom| self.features.get(atom));
        atoms
    }

    fn sets(&mut self, limits: &Limits) -> Result<&[Vec<Atom>]> {
        if self.sets.is_none() {
            let hierarchy = Hierarchy::of(&self.kb.outline_of(&[OutlineKind::Implies], limits)?);
            let groups = hierarchy.groups().iter().filter(|group| group.len() > 1);
            let mut sets = Vec::from_iter(groups.map(|group| self.ranked(group.iter().cloned())));
            sets.sort_by_key(|set| self.features.get(&set[0]));
            self.sets = Some(sets);
        }
        Ok(self.sets.as_deref().unwrap_or_default())
    }

    /// A child implies its parent, so it comes with that only if the two are in one atomic set.
    fn false_optional(&mut self, limits: &Limits) -> Result<Vec<Finding>> {
        let mut sets = self.sets(limits)?.to_vec();
        sets.push(self.fixed(OutlineKind::Always, limits)?);
        let numbered =
            sets.iter().enumerate().flat_map(|(n, set)| set.iter().map(move |it| (it, n)));
        let set_of = FxHashMap::from_iter(numbered);
        let groups = self.axioms.iter().filter(|axiom| axiom.role() == Some(Role::Group));
        let required = FxHashSet::from_iter(groups.flat_map(Axiom::clauses).filter_map(required));
        let found = self.axioms.iter().filter_map(|axiom| match axiom.role()? {
            Role::Edge { edge: Edge::Optional | Edge::Choice, child, parent }
                if set_of.get(child)? == set_of.get(parent)? && !required.contains(child) =>
            {
                Some(Finding::false_optional(child, parent))
            }
            _ => None,
        });
        Ok(found.collect())
    }
}

/// The member that this clause of a group makes mandatory, as a group of one does.
fn required(clause: &Clause) -> Option<&Atom> {
    let member = clause.literals().iter().find(|literal| literal.positive);
    member.filter(|_| clause.len() == 2).map(|literal| &literal.atom)
}

/// Ids are dear, so one literal is compared first.
fn is_same(a: &Axiom, b: &Axiom) -> bool {
    let least = |axiom: &Axiom| axiom.clauses().iter().flat_map(Clause::literals).min().cloned();
    a.clauses().len() == b.clauses().len() && least(a) == least(b) && a.id() == b.id()
}

fn is_plain(axiom: &Axiom) -> bool {
    axiom.symbols().all(|symbol| symbol.arity() == 0)
}

/// A root is a prime, so only the axioms of those need be looked at.
fn has_root(kb: &KnowledgeBase, part: &Part) -> Result<bool> {
    let candidates = match part.compiled.status() {
        Status::Inconsistent => kb.axioms_at(part.inputs.iter().map(|input| input.axiom))?,
        _ => {
            let is_feature = |it: &Literal| it.positive && it.predicate().arity() == 0;
            let units = part.compiled.of_length(1).filter(|unit| is_feature(&unit.literals()[0]));
            units.filter_map(|unit| kb.axiom(unit.id()).transpose()).collect::<Result<_>>()?
        }
    };
    Ok(candidates.iter().any(|axiom| matches!(axiom.role(), Some(Role::Root(_)))))
}

impl std::fmt::Debug for FeatureModel<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("FeatureModel")
            .field("features", &self.features.len())
            .finish_non_exhaustive()
    }
}
