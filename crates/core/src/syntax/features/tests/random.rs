//! Small random models, with the slow and obvious meaning of each. A configuration is a bit mask.

use rand::Rng;
use rand::rngs::SmallRng;

use crate::logic::{Axiom, Literal, Symbol};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Mandatory,
    Optional,
    Between(usize, usize),
}

pub struct Group {
    pub parent: usize,
    pub kind: Kind,
    pub members: Vec<usize>,
}

impl Group {
    pub fn needs_all(&self) -> bool {
        matches!(self.kind, Kind::Between(least, _) if least >= self.members.len())
            || self.kind == Kind::Mandatory
    }
}

pub enum Rule {
    Feature(usize),
    Not(Box<Rule>),
    /// With an index into [`CONNECTIVES`].
    Binary(usize, Box<[Rule; 2]>),
    AtMostOne(Vec<Rule>),
}

/// Loosest first, as UVL and XML write them.
const CONNECTIVES: [(&str, &str); 4] = [("<=>", "eq"), ("=>", "imp"), ("|", "disj"), ("&", "conj")];

/// The features are `f0`, the root, and so on.
pub struct RandomModel {
    pub features: usize,
    pub groups: Vec<Group>,
    pub rules: Vec<Rule>,
}

impl RandomModel {
    /// One `for_xml` has only what FeatureIDE can write.
    pub fn new(rng: &mut SmallRng, rule_depth: usize, for_xml: bool) -> Self {
        let (features, mut groups) = (rng.random_range(1..=9), Vec::<Group>::new());
        for child in 1..features {
            let parent = rng.random_range(0..child);
            let own = groups.iter().rposition(|group| group.parent == parent);
            let is_plain = own.is_some_and(|own| !matches!(groups[own].kind, Kind::Between(..)));
            let (least, more) = (rng.random_range(0..3), rng.random_range(0..3));
            let kind = match (own, rng.random_range(0..if for_xml && is_plain { 3 } else { 6 })) {
                (Some(own), _) if !is_plain && (for_xml || rng.random_bool(0.8)) => {
                    groups[own].members.push(child);
                    continue;
                }
                (_, 0) => Kind::Mandatory,
                (_, 1 | 2) => Kind::Optional,
                (_, 3) => Kind::Between(1, usize::MAX),
                (_, 5) if !for_xml => Kind::Between(least, least + more),
                _ => Kind::Between(1, 1),
            };
            groups.push(Group { parent, kind, members: vec![child] });
        }
        let rules =
            (0..rng.random_range(0..4)).map(|_| Rule::new(rng, features, rule_depth, for_xml));
        RandomModel { features, groups, rules: rules.collect() }
    }

    pub fn tree_allows(&self, chosen: u32) -> bool {
        let has = |feature: &usize| chosen >> feature & 1 == 1;
        let fits = |Group { parent, kind, members }: &Group| {
            let taken = members.iter().filter(|member| has(member)).count();
            match kind {
                _ if !has(parent) => taken == 0,
                Kind::Mandatory => taken == members.len(),
                Kind::Optional => true,
                Kind::Between(least, most) => (least..=most).contains(&&taken),
            }
        };
        has(&0) && self.groups.iter().all(fits)
    }

    pub fn configurations(&self) -> Vec<u32> {
        let allows =
            |&it: &u32| self.tree_allows(it) && self.rules.iter().all(|rule| rule.holds(it));
        (0..1 << self.features).filter(allows).collect()
    }

    /// What the clauses of `axioms` allow. They may mention nothing but features.
    pub fn allowed_by<'a>(&self, axioms: impl Iterator<Item = &'a Axiom> + Clone) -> Vec<u32> {
        let allows = |&chosen: &u32| {
            let holds =
                |it: &Literal| (chosen >> Self::index(it.predicate()) & 1 == 1) == it.positive;
            axioms
                .clone()
                .flat_map(Axiom::clauses)
                .all(|clause| clause.literals().iter().any(holds))
        };
        (0..1 << self.features).filter(allows).collect()
    }

    pub fn index(feature: &Symbol) -> usize {
        feature.name().strip_prefix('f').unwrap().parse().unwrap()
    }

    pub fn uvl(&self) -> String {
        let rules = String::from_iter(self.rules.iter().map(|rule| format!(" {}\n", rule.uvl(0))));
        format!("features\n{}constraints\n{rules}", self.uvl_tree(0, " "))
    }

    fn uvl_tree(&self, feature: usize, margin: &str) -> String {
        let mut text = format!("{margin}f{feature}\n");
        for group in self.groups.iter().filter(|group| group.parent == feature) {
            let head = match group.kind {
                Kind::Mandatory => "mandatory".into(),
                Kind::Optional => "optional".into(),
                Kind::Between(1, 1) => "alternative".into(),
                Kind::Between(1, usize::MAX) => "or".into(),
                Kind::Between(least, most) => format!("[{least}..{most}]"),
            };
            text += &format!("{margin} {head}\n");
            text.extend(group.members.iter().map(|&it| self.uvl_tree(it, &format!("{margin}  "))));
        }
        text
    }

    pub fn xml(&self) -> String {
        let rules =
            String::from_iter(self.rules.iter().map(|it| format!("<rule>{}</rule>\n", it.xml())));
        let tree = self.xml_tree(0, false);
        format!(
            "<featureModel><constraints>{rules}</constraints><struct>{tree}</struct></featureModel>"
        )
    }

    fn xml_tree(&self, feature: usize, mandatory: bool) -> String {
        let (mut tag, mut inside) = ("feature", String::new());
        for group in self.groups.iter().filter(|group| group.parent == feature) {
            tag = match group.kind {
                Kind::Between(_, 1) => "alt",
                Kind::Between(..) => "or",
                _ => "and",
            };
            inside.extend(
                group.members.iter().map(|&it| self.xml_tree(it, group.kind != Kind::Optional)),
            );
        }
        format!("<{tag} name='f{feature}' mandatory='{mandatory}'>{inside}</{tag}>\n")
    }
}

impl Rule {
    fn new(rng: &mut SmallRng, features: usize, depth: usize, for_xml: bool) -> Self {
        let kind = if depth == 0 { 9 } else { rng.random_range(0..8) };
        let mut inner = || Rule::new(rng, features, depth - 1, for_xml);
        match kind {
            0..4 => Rule::Binary(kind, Box::new([inner(), inner()])),
            4 if for_xml && depth < 3 => Rule::AtMostOne(vec![inner(), inner(), inner()]),
            4 | 5 => Rule::Binary(1, Box::new([inner(), inner()])),
            6 => Rule::Not(Box::new(inner())),
            _ => Rule::Feature(rng.random_range(0..features)),
        }
    }

    pub fn holds(&self, chosen: u32) -> bool {
        match self {
            Rule::Feature(feature) => chosen >> feature & 1 == 1,
            Rule::Not(inner) => !inner.holds(chosen),
            Rule::Binary(connective, sides) => {
                let [a, b] = [sides[0].holds(chosen), sides[1].holds(chosen)];
                [a == b, !a || b, a || b, a && b][*connective]
            }
            Rule::AtMostOne(all) => all.iter().filter(|rule| rule.holds(chosen)).count() <= 1,
        }
    }

    /// With no more brackets than it needs.
    fn uvl(&self, loosest: usize) -> String {
        match self {
            Rule::Feature(feature) => format!("f{feature}"),
            Rule::Not(inner) => format!("!{}", inner.uvl(CONNECTIVES.len())),
            &Rule::Binary(level, ref sides) => {
                let text = [&sides[0].uvl(level), CONNECTIVES[level].0, &sides[1].uvl(level + 1)]
                    .join(" ");
                if level < loosest { format!("({text})") } else { text }
            }
            Rule::AtMostOne(_) => unreachable!("UVL has none"),
        }
    }

    fn xml(&self) -> String {
        let (tag, inside) = match self {
            Rule::Feature(feature) => ("var", format!("f{feature}")),
            Rule::Not(inner) => ("not", inner.xml()),
            Rule::Binary(level, sides) => {
                (CONNECTIVES[*level].1, sides.iter().map(Rule::xml).collect())
            }
            Rule::AtMostOne(all) => ("atmost1", all.iter().map(Rule::xml).collect()),
        };
        format!("<{tag}>{inside}</{tag}>")
    }
}
