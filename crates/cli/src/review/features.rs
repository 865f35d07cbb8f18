//! What a change does to a feature model, in a modeller's terms.
//!
//! Core and dead features are the outline's own changes, so that the report agrees with
//! `--fail-on`. The other kinds are compared only where both lists are complete.

use std::collections::HashSet;

use kbctl_core::{FeatureModel, Finding, FindingKind, Id, KnowledgeBase, Limits, OutlineKind};
use kbctl_core::{Status, Symbol};
use serde_json::{Value, json};

use super::Review;
use crate::failure::Result;
use crate::show::findings::{self, because, listed, subject};
use crate::show::outline::clauses;
use crate::show::page::{Block, List, Row, name, words};
use crate::show::{count, grouped, texts};

/// Rows of a list, unless `--limit` is given, and features in a row.
const ROWS: usize = 5;
const NAMES: usize = 6;

/// The later version and what it gains, or the earlier one and what is lost.
struct Side<'a> {
    kb: &'a KnowledgeBase,
    /// An empty knowledge base has none.
    model: Option<FeatureModel<'a>>,
    /// Kind by kind.
    changes: Vec<Vec<Finding>>,
}

pub struct FeatureChanges<'a> {
    /// The later first.
    sides: [Side<'a>; 2],
    /// The kinds that could not be compared.
    unsettled: Vec<FindingKind>,
}

impl<'a> Review<'a> {
    /// `None` unless both versions are models with a configuration, or the earlier is empty.
    pub fn feature_changes(&self) -> Result<Option<FeatureChanges<'a>>> {
        let (old, new) = (self.versions.old, self.versions.new);
        if [old, new].iter().any(|kb| kb.summary().status() == Status::Inconsistent) {
            return Ok(None);
        }
        let mut around =
            [self.added, self.retracted].into_iter().map(|it| FeatureModel::around(new, it));
        // The same axioms may have changed places between the tree and the constraints.
        let later = match self.is_diff && self.added.is_empty() && self.retracted.is_empty() {
            true => FeatureModel::of(new)?,
            false => around.find_map(|found| found.transpose()).transpose()?,
        };
        let Some(later) = later else { return Ok(None) };
        let earlier = FeatureModel::of(old)?;
        if earlier.is_none() && old.summary().axioms() > 0 {
            return Ok(None);
        }
        let side = |kb, model| Side { kb, model, changes: Vec::new() };
        let sides = [side(new, Some(later)), side(old, earlier)];
        let mut changes = FeatureChanges { sides, unsettled: Vec::new() };
        // Redundancy takes a search for each constraint, which is too much for every commit.
        let mut kinds =
            FindingKind::ALL.iter().filter(|&&kind| self.is_diff || kind != FindingKind::Redundant);
        kinds.try_for_each(|&kind| changes.compare(kind, self))?;
        Ok(Some(changes))
    }
}

/// What tells a finding from the others of its kind, in either version.
fn identity(finding: &Finding) -> (Vec<&Symbol>, Option<Id>) {
    let mut features = Vec::from_iter(finding.features());
    features.sort_unstable();
    (features, finding.constraint().map(|constraint| constraint.id()))
}

impl FeatureChanges<'_> {
    fn compare(&mut self, kind: FindingKind, review: &Review) -> Result<()> {
        let (mut lists, mut is_complete) = ([Vec::new(), Vec::new()], true);
        for (side, list) in self.sides.iter_mut().zip(&mut lists) {
            let Some(model) = &mut side.model else { continue };
            let found = model.findings(kind, review.versions.limits)?;
            is_complete &= found.stopped_by().is_none();
            *list = found.list().to_vec();
        }
        let unit = match kind {
            FindingKind::Dead => Some(OutlineKind::Never),
            FindingKind::Core => Some(OutlineKind::Always),
            _ => None,
        };
        self.unsettled.extend((!is_complete).then_some(kind));
        let filter = review.args.filter.filter();
        for (own, members) in
            [review.outline.gained(), review.outline.lost()].into_iter().enumerate()
        {
            let mut changes = lists[own].clone();
            if let Some(unit) = unit {
                let members = members.of_kinds(&[unit]);
                let changed: HashSet<Symbol> =
                    clauses(&members).map(|it| it.literals()[0].predicate().clone()).collect();
                changes.retain(|finding| changed.contains(&finding.features()[0]));
            } else {
                let others: HashSet<_> = lists[1 - own].iter().map(identity).collect();
                changes.retain(|it| {
                    is_complete && it.is_kept_by(&filter) && !others.contains(&identity(it))
                });
            }
            if let Some(other) = &mut self.sides[1 - own].model {
                // Of two that imply each other, the later line is listed. Moving it changes nothing.
                let mut is_news =
                    |axiom| other.can_spare(axiom, review.versions.limits) == Ok(false);
                changes = changes
                    .iter()
                    .filter(|it| it.constraint().is_none_or(&mut is_news))
                    .cloned()
                    .collect();
            }
            self.sides[own].changes.push(changes);
        }
        Ok(())
    }

    /// What is gained, and then what is lost.
    pub fn blocks(&mut self, limit: Option<usize>, limits: &Limits) -> Result<Vec<Block>> {
        let ([new, old], mut blocks) = (&mut self.sides, Vec::new());
        for (features, verb) in
            [(new.own_features(old), "added"), (old.own_features(new), "removed")]
        {
            let heading = words(format_args!("{} {verb}: ", count(features.len(), "feature")));
            let line = vec![heading, name(listed(&features, limit.unwrap_or(NAMES).max(1)))];
            blocks
                .extend((!features.is_empty() && old.model.is_some()).then_some(Block::Line(line)));
        }
        let limit = limit.unwrap_or(ROWS);
        blocks.extend(new.lists(old, true, limit, limits)?.into_iter().map(Block::List));
        blocks.extend(old.lists(new, false, limit, limits)?.into_iter().map(Block::List));
        if !self.unsettled.is_empty() {
            let kinds = Vec::from_iter(self.unsettled.iter().map(ToString::to_string)).join(", ");
            blocks.push(Block::Line(vec![words(format_args!(
                "Not compared in full, within the limits: {kinds}."
            ))]));
        }
        Ok(blocks)
    }

    pub fn json(&self) -> Value {
        let [gained, lost] = self
            .sides
            .each_ref()
            .map(|side| Value::from_iter(side.changes.iter().flatten().map(findings::json)));
        let own = |side: usize| self.sides[side].own_features(&self.sides[1 - side]);
        let [added, removed] = [0, 1].map(|side| texts(own(side).iter().map(Symbol::name)));
        let exact = self.unsettled.is_empty();
        json!({"feature_changes": {
            "exact": exact, "added": added, "removed": removed, "gained": gained, "lost": lost,
        }})
    }
}

impl Side<'_> {
    fn lists(
        &mut self,
        other: &Side,
        is_gain: bool,
        limit: usize,
        limits: &Limits,
    ) -> Result<Vec<List>> {
        let (Some(model), mut lists) = (&mut self.model, Vec::new()) else { return Ok(Vec::new()) };
        for found in self.changes.iter().filter(|found| !found.is_empty()) {
            let mut rows = Vec::new();
            for finding in found.iter().take(limit) {
                let remark = match !is_gain && other.lacks(finding)? {
                    true => vec![words("is removed")],
                    false => because(model.reasons(finding, limits), |axiom| match other.model {
                        Some(_) => Ok(other.kb.axiom(axiom.id())?.is_none()),
                        None => Ok(!axiom.is_of_feature_tree()),
                    })?,
                };
                rows.push(Row { item: subject(finding, NAMES), remark });
            }
            let rest =
                (found.len() > limit).then(|| format!("and {} more", grouped(found.len() - limit)));
            let (heading, sign) = (heading(found, is_gain), if is_gain { '+' } else { '-' });
            lists.push(List { heading, sign, rows, rest });
        }
        Ok(lists)
    }

    /// Those that `other` lacks. A free one changes no prime, but it doubles the configurations.
    fn own_features(&self, other: &Side) -> Vec<Symbol> {
        self.model.iter().flat_map(FeatureModel::features).filter(|it| !other.has(it)).collect()
    }

    fn has(&self, feature: &Symbol) -> bool {
        self.model.as_ref().is_some_and(|model| model.has_feature(feature.name()))
    }

    /// Whether what `finding` is about is not in this version at all.
    fn lacks(&self, finding: &Finding) -> Result<bool> {
        Ok(match finding.constraint() {
            Some(constraint) => self.kb.axiom(constraint.id())?.is_none(),
            None => !finding.features().iter().any(|feature| self.has(feature)),
        })
    }
}

fn heading(found: &[Finding], is_gain: bool) -> String {
    let (when, verb) = if is_gain { ("now", "gained") } else { ("no longer", "lost") };
    match found[0].kind() {
        FindingKind::AtomicSet => format!("{} {verb}", count(found.len(), "atomic set")),
        kind @ FindingKind::Redundant => {
            format!("{} {when} {kind}", count(found.len(), "constraint"))
        }
        kind => format!("{} {when} {kind}", count(found.len(), "feature")),
    }
}
