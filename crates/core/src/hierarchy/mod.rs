//! The direct part of an outline: what a person would draw, and from which the rest follows.

mod graph;
#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::kb::{Inclusions, Outline};
use crate::logic::{Atom, Cell, Clause, Literal, OutlineKind, Symbol, Var};
use graph::{Edge, Graph, Places};

/// The implications of an outline as groups of equivalent atoms, with only those implications
/// between groups that no others give.
///
/// ```
/// use kbctl_core::{Hierarchy, KnowledgeBase, Limits, Reader};
///
/// let rules = Reader::default().read_str("a <=> b. b => c. c => d.")?;
/// let kb = KnowledgeBase::outlined(rules.axioms(), &Limits::default())?;
/// let hierarchy = Hierarchy::of(&kb.outline(&Limits::default())?);
///
/// let direct: Vec<String> = hierarchy.clauses().map(|clause| clause.to_string()).collect();
/// assert_eq!(direct, ["~a | b", "~b | a", "~a | c", "~c | d"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Hierarchy {
    groups: Vec<Vec<Literal>>,
    /// From each group, sorted.
    edges: Vec<Vec<Edge>>,
    /// For each node, how it implies its group.
    homes: FxHashMap<Node, Edge>,
    /// The members whose literals have one sign, by the groups of their atoms.
    pairs: FxHashSet<Pair>,
}

/// A direct implication from one group of a [`Hierarchy`] to another, or to itself.
#[derive(Clone, Debug)]
pub struct Implication {
    from: usize,
    to: usize,
    clause: Clause,
}

/// A ground atom, or a predicate with any variables.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Node(Symbol, Option<Atom>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Pair {
    positive: bool,
    groups: [usize; 2],
}

impl Hierarchy {
    /// The hierarchy of the members of `outline` that have two literals.
    pub fn of(outline: &Outline) -> Self {
        use OutlineKind::{Either, Excludes, Implies};
        let (members, inclusions) = outline.of_kinds(&[Implies, Excludes, Either]).taken_apart();
        Self::of_members(members, &inclusions)
    }

    /// The groups of equivalent atoms, by name. The first atom of each stands for it.
    pub fn groups(&self) -> &[Vec<Literal>] {
        &self.groups
    }

    /// The direct implications between the groups, in the order of those.
    pub fn implications(&self) -> impl Iterator<Item = Implication> {
        self.edges.iter().enumerate().flat_map(move |(from, edges)| {
            edges.iter().map(move |Edge { to, places }| {
                let consequent = Node::of(&self.groups[*to][0].atom).with(places);
                Implication { from, to: *to, clause: implies(&self.groups[from][0], &consequent) }
            })
        })
    }

    /// Clauses that give all the implications: the first atom of each group implies and is implied
    /// by each of the rest, and then come the direct implications.
    pub fn clauses(&self) -> impl Iterator<Item = Clause> {
        let within = self.groups.iter().flat_map(|group| {
            group[1..]
                .iter()
                .flat_map(|other| [implies(&group[0], other), implies(other, &group[0])])
        });
        within.chain(self.implications().map(|implication| implication.clause))
    }

    /// Those of some `members` of the outline that are direct: within a group enough to name each
    /// atom, and between two groups the first. An `excludes` or `either` is direct unless another
    /// gives it with the help of an implication.
    #[doc(hidden)]
    pub fn direct_among(&self, members: impl IntoIterator<Item = Clause>) -> Vec<Clause> {
        let (mut named, mut links) = (FxHashSet::default(), FxHashSet::default());
        let (mut pairs, mut antecedents) = (FxHashSet::default(), vec![vec![]; self.edges.len()]);
        for (from, edges) in self.edges.iter().enumerate() {
            edges.iter().for_each(|edge| antecedents[edge.to].push(from));
        }
        let is_direct = |member: &Clause| match (self.link(member), self.pair(member)) {
            (Some((from, edge)), _) if from == edge.to && edge.places.is_identity() => {
                let ends = member.literals().iter().map(|l| (Node::of(&l.atom), l.positive));
                ends.filter(|end| named.insert(end.clone())).count() > 0
            }
            (Some((from, edge)), _) => {
                self.edges[from].binary_search(&edge).is_ok() && links.insert((from, edge))
            }
            (_, Some(pair)) => !self.is_inherited(pair, &antecedents) && pairs.insert(pair),
            (None, None) => true,
        };
        members.into_iter().filter(is_direct).collect()
    }

    fn of_members(mut members: Vec<Clause>, inclusions: &Inclusions) -> Self {
        members.retain(|member| member.len() == 2);
        let (nodes, graph) = graph_of(&members, inclusions);
        let (leaders, mut groups) = (graph.leaders(), Vec::<Vec<Literal>>::new());
        let (mut homes, mut arities) = (Vec::<Edge>::new(), Vec::new());
        for (index, Edge { to: leader, places }) in leaders.into_iter().enumerate() {
            let group = if leader == index { groups.len() } else { homes[leader].to };
            if leader == index {
                groups.push(Vec::new());
                arities.push(graph.arities[index]);
            }
            groups[group].push(nodes[index].with(&places.inverse()));
            homes.push(Edge { to: group, places });
        }
        let mut merged = Graph { edges: vec![Vec::new(); groups.len()], arities };
        for (home, edges) in homes.iter().zip(&graph.edges) {
            let moved = edges.iter().map(|edge| between(home, &edge.places, &homes[edge.to]));
            merged.edges[home.to].extend(moved);
        }
        merged.edges.iter_mut().for_each(|edges| edges.sort_unstable());
        merged.reduce();
        let homes = nodes.into_iter().zip(homes).collect();
        let mut all = Hierarchy { groups, edges: merged.edges, homes, pairs: FxHashSet::default() };
        all.pairs = members.iter().filter_map(|member| all.pair(member)).collect();
        all
    }

    /// An implication as an edge from a group.
    fn link(&self, member: &Clause) -> Option<(usize, Edge)> {
        let [from, to] = self.homes_of(member)?;
        let edge = || between(from, &places_of(member), to);
        (OutlineKind::of(member) == OutlineKind::Implies).then(|| (from.to, edge()))
    }

    fn pair(&self, member: &Clause) -> Option<Pair> {
        let [first, second] = member.literals() else { return None };
        let homes = (first.positive == second.positive).then(|| self.homes_of(member))??;
        Some(Pair::new(first.positive, homes.map(|home| home.to)))
    }

    fn homes_of(&self, member: &Clause) -> Option<[&Edge; 2]> {
        let [first, second] = member.literals() else { return None };
        Some([self.homes.get(&Node::of(&first.atom))?, self.homes.get(&Node::of(&second.atom))?])
    }

    /// An exclusion passes from a consequent to its antecedents, and an alternative the other way.
    fn is_inherited(&self, pair: Pair, antecedents: &[Vec<usize>]) -> bool {
        let [first, second] = pair.groups;
        [(first, second), (second, first)].into_iter().any(|(moved, fixed)| {
            let holds = |group| self.pairs.contains(&Pair::new(pair.positive, [group, fixed]));
            match pair.positive {
                true => antecedents[moved].iter().any(|&group| holds(group)),
                false => self.edges[moved].iter().any(|edge| holds(edge.to)),
            }
        })
    }
}

impl Implication {
    /// The index of the group that implies.
    pub fn premise(&self) -> usize {
        self.from
    }

    /// The index of the group that is implied.
    pub fn conclusion(&self) -> usize {
        self.to
    }

    /// The implication between the first atoms of the groups, negative literal first.
    pub fn clause(&self) -> &Clause {
        &self.clause
    }

    /// Whether the arguments stay as they are, as for a subclass or a subproperty but not for a
    /// domain, a range or a symmetry.
    pub fn is_inclusion(&self) -> bool {
        let [from, to] = [0, 1].map(|index| self.clause.literals()[index].atom.vars());
        from.eq(to)
    }
}

impl Node {
    fn of(atom: &Atom) -> Self {
        Node(atom.predicate().clone(), atom.is_ground().then(|| atom.clone()))
    }

    fn arity(&self) -> usize {
        if self.1.is_some() { 0 } else { self.0.arity() }
    }

    /// Its atom with these variables.
    fn with(&self, places: &Places) -> Literal {
        let variables = places.0.iter().map(|&place| Cell::Var(Var(place)));
        let cells = [Cell::Symbol(self.0.clone())].into_iter().chain(variables);
        Literal::new(true, self.1.clone().unwrap_or_else(|| Atom::new(Vec::from_iter(cells))))
    }
}

impl Pair {
    fn new(positive: bool, [first, second]: [usize; 2]) -> Self {
        Pair { positive, groups: [first.min(second), first.max(second)] }
    }
}

/// The nodes of `members` and `inclusions`, sorted, and the graph of the implications among those.
fn graph_of(members: &[Clause], inclusions: &Inclusions) -> (Vec<Node>, Graph) {
    let concepts = || inclusions.concepts.iter().map(|concept| Node(concept.clone(), None));
    let atoms = members.iter().flat_map(Clause::atoms).map(Node::of);
    let mut nodes = Vec::from_iter(atoms.chain(concepts()).collect::<FxHashSet<Node>>());
    nodes.sort();
    let indexes: FxHashMap<&Node, usize> = nodes.iter().zip(0..).collect();
    let mut edges = vec![Vec::new(); nodes.len()];
    for member in members.iter().filter(|m| OutlineKind::of(m) == OutlineKind::Implies) {
        let [from, to] = [0, 1].map(|index| indexes[&Node::of(&member.literals()[index].atom)]);
        edges[from].push(Edge { to, places: places_of(member) });
    }
    let places = Vec::from_iter(concepts().map(|concept| indexes[&concept]));
    for [from, to] in inclusions.pairs.iter().map(|pair| pair.map(|at| places[at as usize])) {
        edges[from].push(Edge { to, places: Places::identity(1) });
    }
    edges.iter_mut().for_each(|edges| edges.sort_unstable());
    let arities = nodes.iter().map(Node::arity).collect();
    (nodes, Graph { arities, edges })
}

/// The variables of an antecedent are all different, so each one's number is its place.
fn places_of(implication: &Clause) -> Places {
    Places(implication.literals()[1].atom.vars().map(|var| var.0).collect())
}

/// An implication between two nodes with these homes, as one between their groups.
fn between(from: &Edge, places: &Places, to: &Edge) -> Edge {
    to.after(&from.places.inverse().then(places))
}

fn implies(antecedent: &Literal, consequent: &Literal) -> Clause {
    Clause::new([antecedent.negated(), consequent.clone()])
}
