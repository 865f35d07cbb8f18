//! Every finding and its reasons, against the list of all configurations.

use rand::SeedableRng;
use rand::rngs::SmallRng;

use super::*;
use crate::syntax::{RandomModel, Reader};

fn found(model: &mut FeatureModel, kind: FindingKind) -> Vec<Finding> {
    let findings = model.findings(kind, &Limits::default()).unwrap();
    assert_eq!(findings.stopped_by(), None);
    findings.list
}

fn features(model: &mut FeatureModel, kind: FindingKind) -> Vec<Vec<usize>> {
    let indexes = |finding: &Finding| {
        let mut indexes = Vec::from_iter(finding.features().iter().map(RandomModel::index));
        indexes.sort_unstable();
        indexes
    };
    let mut all = Vec::from_iter(found(model, kind).iter().map(indexes));
    all.sort_unstable();
    all
}

fn check_features(model: &mut FeatureModel, random: &RandomModel, valid: &[u32]) {
    let column = |feature: usize| Vec::from_iter(valid.iter().map(|it| it >> feature & 1 == 1));
    let those = |test: &dyn Fn(usize) -> bool| {
        (0..random.features).filter(|&it| test(it)).collect::<Vec<_>>()
    };
    let each =
        |test: &dyn Fn(usize) -> bool| Vec::from_iter(those(test).into_iter().map(|it| vec![it]));
    let (is_core, is_dead) = (|it| !column(it).contains(&false), |it| !column(it).contains(&true));
    assert_eq!(features(model, FindingKind::Core), each(&is_core));
    assert_eq!(features(model, FindingKind::Dead), each(&is_dead));

    let is_falsely_optional = |it| {
        let Some(group) = random.groups.iter().find(|group| group.members.contains(&it)) else {
            return false;
        };
        !group.needs_all() && !is_dead(it) && column(it) == column(group.parent)
    };
    assert_eq!(features(model, FindingKind::FalseOptional), each(&is_falsely_optional));

    let free = those(&|it| !is_core(it) && !is_dead(it));
    let sets = free.iter().map(|&it| (it, those(&|other| column(other) == column(it))));
    let sets = sets.filter(|(it, set)| set.len() > 1 && set[0] == *it).map(|(_, set)| set);
    assert_eq!(features(model, FindingKind::AtomicSet), Vec::from_iter(sets));
}

/// The redundant constraints can go together, and then no other can.
fn check_redundancy(model: &mut FeatureModel, random: &RandomModel, valid: &[u32]) {
    let gone = Vec::from_iter(
        found(model, FindingKind::Redundant).into_iter().filter_map(|it| it.constraint().cloned()),
    );
    let all = model.axioms.clone();
    let kept = all.iter().filter(|axiom| !gone.contains(axiom));
    assert_eq!(random.allowed_by(kept.clone()), valid);
    for constraint in all.iter().filter(|axiom| !axiom.is_of_feature_tree()) {
        let is_same = random.allowed_by(kept.clone().filter(|it| *it != constraint)) == valid;
        assert_eq!(is_same, gone.contains(constraint));
        let is_spare = random.allowed_by(all.iter().filter(|it| *it != constraint)) == valid;
        assert_eq!(model.can_spare(constraint, &Limits::default()), Ok(is_spare));
    }
}

fn check_reasons(model: &mut FeatureModel, random: &RandomModel, finding: &Finding) {
    let claim = [Axiom::new(None, None, Some("".into()), finding.claim.clone())];
    let reasons = model.reasons(finding, &Limits::default()).unwrap();
    let suffice_without = |left_out: Option<&Axiom>| {
        let rest = reasons.iter().filter(|&it| Some(it) != left_out);
        random.allowed_by(rest.clone()) == random.allowed_by(rest.chain(&claim))
    };
    assert!(suffice_without(None) && !reasons.iter().any(|it| suffice_without(Some(it))));
    assert!(finding.constraint().is_none_or(|own| !reasons.contains(own)));
}

#[test]
fn findings_and_reasons_agree_with_the_configurations() {
    let (mut rng, mut seen) = (SmallRng::seed_from_u64(2), FxHashMap::<_, usize>::default());
    for _ in 0..300 {
        let random = RandomModel::new(&mut rng, 2, false);
        let document = Reader::default().read_bytes("m".as_ref(), random.uvl().as_bytes()).unwrap();
        let kb = KnowledgeBase::outlined(document.axioms(), &Limits::default()).unwrap();
        let (mut model, valid) = (FeatureModel::of(&kb).unwrap().unwrap(), random.configurations());
        assert_eq!(model.features().len(), random.features);
        if !valid.is_empty() {
            check_features(&mut model, &random, &valid);
            check_redundancy(&mut model, &random, &valid);
        }
        for finding in
            Vec::from_iter(FindingKind::ALL.iter().flat_map(|&kind| found(&mut model, kind)))
        {
            assert!(!valid.is_empty());
            check_reasons(&mut model, &random, &finding);
            *seen.entry(finding.kind()).or_default() += 1;
        }
    }
    assert!(FindingKind::ALL.iter().all(|kind| seen[kind] > 10), "{seen:?}");
}

#[test]
fn other_knowledge_bases_are_no_models() {
    for text in ["car. radio => car.", "'car is the root': car. car => p(a)."] {
        let document = Reader::default().read_str(text).unwrap();
        let kb = KnowledgeBase::outlined(document.axioms(), &Limits::default()).unwrap();
        assert!(FeatureModel::of(&kb).unwrap().is_none(), "{text}");
    }
}
