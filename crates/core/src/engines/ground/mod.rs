//! The ground engine: π as a shared diagram.

mod cnf;
mod compile;
mod diagram;
mod image;
mod manager;
mod method;
mod node;
mod notes;
mod order;
mod outline;
mod partial;
mod portfolio;
mod setback;
mod short;
mod simplify;
mod sums;
#[cfg(test)]
mod tests;
mod tuning;
mod update;

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::engines::sat::{Lit, Numbering};
use crate::limits::{Allowance, Budget, Limits, Status, StopReason, Task};
use crate::logic::{Atom, Census, Checksum, Clause, Filter, Literal, Tally};
use cnf::Cnf;
use diagram::{Diagram, Walk};
pub use image::{DiagramImage, NodeImage};
use manager::{Manager, Outcome};
use node::{Level, Node, Set, with_stack};
use notes::Notes;
use portfolio::Technique;
pub(crate) use short::Earlier;

/// A set of ground clauses as an immutable diagram: the π of a part, or what was found of it.
pub(crate) struct GroundPi {
    /// The atom of each level.
    atoms: Vec<Atom>,
    levels: OnceLock<FxHashMap<Atom, Level>>,
    /// The hash of each literal that a fingerprint has needed. An addition hands them on.
    hashes: Vec<OnceLock<Checksum>>,
    diagram: Diagram,
    tally: OnceLock<Tally>,
    census: OnceLock<Census>,
    stopped_by: Option<StopReason>,
    notes: Notes,
}

impl GroundPi {
    fn new(atoms: Vec<Atom>, diagram: Diagram) -> Self {
        GroundPi {
            hashes: vec![OnceLock::new(); 2 * atoms.len()],
            atoms,
            levels: OnceLock::new(),
            diagram,
            tally: OnceLock::new(),
            census: OnceLock::new(),
            stopped_by: None,
            notes: Notes::new(Technique::Growth, 0),
        }
    }

    /// Just these clauses, taken as complete.
    pub fn listing(clauses: &[Clause]) -> Self {
        let (atoms, cnf) = numbered(clauses);
        let diagram = without_limits(cnf.variables(), |manager| manager.set_of(cnf.clauses()));
        GroundPi::new(atoms, diagram)
    }

    /// The clauses that only the union of `old` has, and those that only the union of `new` has.
    /// The diagrams may have different atom orders.
    pub fn difference(
        old: &[&GroundPi],
        new: &[&GroundPi],
        allowance: &Allowance,
    ) -> Result<(Self, Self), StopReason> {
        let mut largest_first: Vec<_> = old.iter().chain(new).collect();
        largest_first.sort_by_key(|pi| std::cmp::Reverse(pi.diagram.size()));
        let mut numbering = Numbering::default();
        largest_first.iter().for_each(|pi| drop(pi.levels_in(&mut numbering)));
        let nodes = largest_first.iter().map(|pi| pi.diagram.size()).sum();
        let mut manager = Manager::new(allowance.budget(Task::Ground, nodes));
        with_stack(numbering.atoms().len(), || {
            let mut unite = |side: &[&GroundPi]| {
                let mut sets = Vec::new();
                for pi in side {
                    sets.push(manager.import(&pi.diagram, &pi.levels_in(&mut numbering))?);
                }
                manager.union_of(sets)
            };
            let (old, new) = (unite(old)?, unite(new)?);
            let (lost, gained) = (manager.difference(old, new)?, manager.difference(new, old)?);
            let frozen = |set| GroundPi::new(numbering.atoms().to_vec(), manager.freeze(set));
            Ok((frozen(lost), frozen(gained)))
        })
    }

    /// The number of each of its atoms, which are numbered now if they are new.
    fn levels_in(&self, numbering: &mut Numbering) -> Vec<Level> {
        let level = |atom: &Atom| Level::of(numbering.lit(&Literal::new(true, atom.clone())));
        self.atoms.iter().map(level).collect()
    }

    pub fn status(&self) -> Status {
        match self.stopped_by {
            _ if self.diagram.root() == Set::FALSE => Status::Inconsistent,
            Some(reason) => Status::Partial(reason),
            None => Status::Complete,
        }
    }

    /// A held clause all of whose literals are among these, which may be of any atoms.
    pub fn subsuming(&self, literals: &[Literal]) -> Option<Clause> {
        let mut query = Vec::with_capacity(literals.len());
        query.extend(literals.iter().filter_map(|literal| self.lit(literal)));
        query.sort_unstable();
        self.subsuming_sorted(&query).map(|lits| self.clause(&lits))
    }

    /// The same for literals that [`GroundPi::lit`] has numbered, in ascending order.
    pub fn subsuming_sorted(&self, query: &[Lit]) -> Option<Vec<Lit>> {
        with_stack(query.len(), || self.diagram.subsuming(query))
    }

    pub fn lit(&self, literal: &Literal) -> Option<Lit> {
        Some(self.levels().get(&literal.atom)?.lit(literal.positive))
    }

    fn levels(&self) -> &FxHashMap<Atom, Level> {
        self.levels.get_or_init(|| self.atoms.iter().cloned().zip((0..).map(Level)).collect())
    }

    /// The held clauses that `filter` keeps.
    pub fn select(&self, filter: &Filter) -> Self {
        let levels = self.atoms.len();
        let allowed: Vec<bool> = self.atoms.iter().map(|atom| filter.allows(atom)).collect();
        let mut diagram = match allowed.contains(&false) {
            true => without_limits(levels, |manager| self.diagram.over(&allowed, manager)),
            false => self.diagram.clone(),
        };
        for name in &filter.with {
            let has_name = |atom: &Atom| atom.symbols().any(|symbol| symbol.name() == name);
            let wanted: Vec<bool> = self.atoms.iter().map(has_name).collect();
            diagram = without_limits(levels, |manager| diagram.mentioning(&wanted, manager));
        }
        if let Some(length) = filter.max_len {
            diagram = without_limits(levels, |manager| diagram.up_to(length, manager));
        }
        GroundPi { stopped_by: self.stopped_by, ..GroundPi::new(self.atoms.clone(), diagram) }
    }

    /// The held clauses of this length, one at a time.
    pub fn of_length(
        self: &Arc<Self>,
        length: usize,
    ) -> impl Iterator<Item = Clause> + Send + use<> {
        let (pi, mut walk) = (self.clone(), Walk::new(&self.diagram, length));
        std::iter::from_fn(move || walk.next(&pi.diagram).map(|lits| pi.clause(lits)))
    }

    fn literal(&self, lit: Lit) -> Literal {
        Literal::new(lit.is_positive(), self.atoms[lit.var()].clone())
    }

    pub fn clause(&self, lits: &[Lit]) -> Clause {
        Clause::from_normal(lits.iter().map(|&lit| self.literal(lit)))
    }

    pub fn image(&self) -> DiagramImage {
        let image = |node: &Node| NodeImage {
            level: node.level.0,
            children: node.children().map(|child| child.0),
        };
        DiagramImage {
            atoms: self.atoms.iter().map(|atom| Literal::new(true, atom.clone())).collect(),
            nodes: self.diagram.inner_nodes().iter().map(image).collect(),
            root: self.diagram.root().0,
            stopped_by: self.stopped_by,
            notes: self.notes.encode(),
        }
    }

    /// `None` if the image is malformed.
    pub fn from_image(image: DiagramImage) -> Option<Self> {
        let DiagramImage { atoms, nodes, root, stopped_by, notes } = image;
        let atoms: Vec<Atom> = atoms.into_iter().map(|literal| literal.atom).collect();
        let nodes = nodes.iter().map(|node| Node::new(Level(node.level), node.children.map(Set)));
        let diagram = Diagram::checked(nodes, Set(root), atoms.len())?;
        let notes = Notes::decode(&notes, atoms.len())?;
        let pi = GroundPi { stopped_by, notes, ..GroundPi::new(atoms, diagram) };
        (pi.levels().len() == pi.atoms.len() && pi.atoms.iter().all(Atom::is_ground)).then_some(pi)
    }
}

/// The atom of each variable, and the clauses over those. The numbers of a DIMACS file often tell
/// of its structure, so variables follow them.
fn numbered(clauses: &[Clause]) -> (Vec<Atom>, Cnf) {
    let (mut numbering, mut cnf) = (Numbering::default(), Cnf::default());
    for clause in clauses {
        cnf.push(clause.literals().iter().map(|literal| numbering.lit(literal)));
    }
    cnf.widen(numbering.atoms().len());
    let numbers = numbering.atoms().iter().map(|atom| atom.predicate().dimacs_number());
    match numbers.collect::<Option<Vec<u32>>>() {
        Some(numbers) if !numbers.is_sorted() => {
            let mut order = Vec::from_iter(0..numbers.len());
            order.sort_by_key(|&var| numbers[var]);
            (
                order.iter().map(|&var| numbering.atoms()[var].clone()).collect(),
                cnf.in_order(&order),
            )
        }
        _ => (numbering.atoms().to_vec(), cnf),
    }
}

/// The variables that `cnf` uses, as `earlier` versions order their `atoms`.
fn inherited_order(earlier: &[&GroundPi], atoms: &[Atom], cnf: &Cnf) -> Vec<usize> {
    if earlier.is_empty() {
        return Vec::new();
    }
    let atoms = atoms.iter().zip(0..).zip(cnf.used());
    let mut left: FxHashMap<&Atom, usize> =
        atoms.filter_map(|(entry, used)| used.then_some(entry)).collect();
    earlier.iter().flat_map(|pi| &pi.atoms).filter_map(|atom| left.remove(atom)).collect()
}

/// A budget for work that is bounded by the size of what is already held.
fn unlimited() -> Budget<'static> {
    static ALLOWANCE: OnceLock<Allowance> = OnceLock::new();
    let limits = || Limits::default().with_effort(u64::MAX).with_max_memory(u64::MAX);
    ALLOWANCE.get_or_init(|| Allowance::start(&limits())).budget(Task::Ground, 0)
}

/// The set that `build` makes in a manager of its own, on an [`unlimited`] budget.
fn without_limits(levels: usize, build: impl FnOnce(&mut Manager<'_>) -> Outcome) -> Diagram {
    with_stack(levels, || {
        let mut manager = Manager::new(unlimited());
        let set = build(&mut manager).expect("no limit was set");
        manager.freeze(set)
    })
}
