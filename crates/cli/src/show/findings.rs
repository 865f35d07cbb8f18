//! What is found in a feature model, with the lines that it follows from.

use kbctl_core::{Axiom, FeatureModel, Filter, Finding, FindingKind, Labels, Limits};
use kbctl_core::{StopReason, Symbol};
use serde_json::{Value, json};

use super::page::{Block, List, Row, Span, name, words};
use super::{axioms, count, grouped, joined, plain, texts};
use crate::failure::Result;
use crate::options::limit_reached;
use crate::output::Output;

/// How many findings of a kind an overview shows, and how many features of an atomic set.
const GLANCE: usize = 10;
const NAMES: usize = 6;

/// A remark has the numbers of so many lines, and formulas of so many characters.
const LINES: usize = 10;
const ROOM: usize = 50;

pub struct Survey<'a> {
    pub model: FeatureModel<'a>,
    pub filter: Filter,
    pub limits: &'a Limits,
    /// The most findings of any one kind.
    pub cap: Option<usize>,
}

impl Survey<'_> {
    /// The first few of each kind, a line each.
    pub fn overview(&mut self) -> Result<Vec<Block>> {
        let features = count(self.model.features().len(), "feature");
        let constraints = count(self.model.constraints().count(), "constraint");
        let mut page = vec![Block::Line(vec![words(format_args!(
            "The model has {features} and {constraints}."
        ))])];
        for &kind in FindingKind::ALL {
            let (found, stopped_by) = self.findings(kind)?;
            let shown = &found[..found.len().min(self.cap.unwrap_or(GLANCE))];
            let mut rows = Vec::new();
            for finding in shown {
                let reasons = self.model.reasons(finding, self.limits);
                let is_constraint = |axiom: &Axiom| Ok(!axiom.is_of_feature_tree());
                rows.push(Row {
                    item: subject(finding, NAMES),
                    remark: because(reasons, is_constraint)?,
                });
            }
            let more = found.len() - shown.len();
            let rest = (more > 0)
                .then(|| format!("and {} more, which --show {kind} lists", grouped(more)));
            let heading = heading(kind, found.len(), stopped_by);
            page.extend([Block::Gap, Block::List(List { heading, sign: '*', rows, rest })]);
        }
        Ok(page)
    }

    /// All of one kind, with their reasons spelt out. Gives the limit that may have left some out.
    pub fn list(
        &mut self,
        kind: FindingKind,
        as_json: bool,
        out: &mut Output,
    ) -> Result<Option<StopReason>> {
        let (found, mut stopped_by) = self.findings(kind)?;
        if !as_json {
            let end = if found.is_empty() { '.' } else { ':' };
            out.remark(format_args!("{}{end}", heading(kind, found.len(), stopped_by)));
        }
        for finding in found.iter().take(self.cap.unwrap_or(usize::MAX)) {
            let reasons = self.model.reasons(finding, self.limits);
            stopped_by = stopped_by.or(reasons.as_ref().err().copied());
            let written = if as_json {
                let reasons = reasons.ok().map(|reasons| axioms::json_list(&reasons));
                out.json(&joined(json(finding), json!({"axioms": reasons})))
            } else {
                out.remark(format_args!("  {}", plain(&subject(finding, usize::MAX))));
                let reasons = reasons.unwrap_or_default();
                axioms::write(out, "      ", &reasons, usize::MAX, &Labels::default())
            };
            out.finish_verdict(written)?;
        }
        Ok(stopped_by)
    }

    fn findings(&mut self, kind: FindingKind) -> Result<(Vec<Finding>, Option<StopReason>)> {
        let all = self.model.findings(kind, self.limits)?;
        let kept = all.list().iter().filter(|finding| finding.is_kept_by(&self.filter));
        Ok((kept.cloned().collect(), all.stopped_by()))
    }
}

/// "2 dead features".
fn heading(kind: FindingKind, found: usize, stopped_by: Option<StopReason>) -> String {
    let noun = match kind {
        FindingKind::AtomicSet => "atomic set".into(),
        FindingKind::Redundant => "redundant constraint".into(),
        _ => format!("{kind} feature"),
    };
    match stopped_by {
        Some(reason) => format!("{} so far ({})", count(found, &noun), limit_reached(reason)),
        None if found == 0 => format!("No {noun}"),
        None => count(found, &noun),
    }
}

pub fn json(finding: &Finding) -> Value {
    json!({
        "finding": finding.kind().to_string(),
        "features": texts(finding.features().iter().map(|feature| feature.name())),
        "constraint": finding.constraint().map(axioms::json),
    })
}

/// What it is about: a constraint with its place, or the first `names` of its features.
pub fn subject(finding: &Finding, names: usize) -> String {
    if let Some(constraint) = finding.constraint() {
        let place = axioms::source(constraint).map(|place| format!(" ({place})"));
        return axioms::statement(constraint, &Labels::default()) + &place.unwrap_or_default();
    }
    listed(finding.features(), names)
}

/// "A, B and 3 more".
pub fn listed(features: &[Symbol], names: usize) -> String {
    let shown = Vec::from_iter(features.iter().take(names).map(ToString::to_string)).join(", ");
    match features.len().saturating_sub(names) {
        0 => shown,
        more => format!("{shown} and {} more", grouped(more)),
    }
}

/// "by A => B (car.uvl:20), with car.uvl:2, 4, 9": the reasons that `stand_out`, and the lines of
/// the rest.
pub fn because(
    reasons: std::result::Result<Vec<Axiom>, StopReason>,
    stands_out: impl Fn(&Axiom) -> Result<bool>,
) -> Result<Vec<Span>> {
    let Ok(reasons) = reasons else {
        return Ok(vec![words("(no reasons found within the limits)")]);
    };
    let (mut named, mut rest) = (Vec::new(), Vec::new());
    for axiom in reasons {
        if axiom.source().is_none() || stands_out(&axiom)? { &mut named } else { &mut rest }
            .push(axiom);
    }
    let is_brief =
        named.len() <= 2 && named.iter().map(|it| it.to_string().len()).sum::<usize>() <= ROOM;
    let mut spans =
        match named.len() < 2 || is_brief || named.iter().any(|it| it.source().is_none()) {
            true => axioms::mentions(&named, &Labels::default()),
            false => vec![words("by "), name(lines(&named))],
        };
    match (named.is_empty(), rest.is_empty()) {
        (true, true) => spans.push(words("holds whatever the model")),
        (true, false) => spans.extend([words("by "), name(lines(&rest))]),
        (false, false) => spans.extend([words(", with "), name(lines(&rest))]),
        (false, true) => {}
    }
    Ok(spans)
}

/// "car.uvl:2, 4, 9".
fn lines(reasons: &[Axiom]) -> String {
    let (mut places, mut last) = (Vec::new(), None);
    for axiom in reasons.iter().take(LINES) {
        let Some((file, line)) = axiom.source() else { continue };
        match last.replace(file) == Some(file) {
            true => places.push(line.to_string()),
            false => places.extend(axioms::source(axiom)),
        }
    }
    let more = reasons.len().saturating_sub(LINES);
    places.join(", ")
        + &if more > 0 { format!(" and {} more", grouped(more)) } else { String::new() }
}
