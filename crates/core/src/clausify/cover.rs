//! Clauses of a formula without variables, none of them redundant (Minato and Morreale).
//!
//! The formula becomes a BDD, and the cover of its negation a diagram of cubes. So the clauses are
//! counted before any is made.

use rustc_hash::FxHashMap;

use super::growth::{Growth, TooLarge};
use crate::logic::{Atom, Node};

/// Operations on BDDs that one formula may take: for each literal that it may have, and in all.
const STEPS_A_LITERAL: usize = 2;
const MOST_STEPS: usize = 2_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Bdd(u32);

const FALSE: Bdd = Bdd(0);
const TRUE: Bdd = Bdd(1);

/// The level of what has no atom.
const BOTTOM: u32 = u32::MAX;

/// A set of cubes, by its index. The first has none, and the second only the empty one.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Cover(usize);

const NO_CUBE: Cover = Cover(0);
const EMPTY_CUBE: Cover = Cover(1);

struct Cubes {
    level: u32,
    /// Those with the atom false, with it true, and without it.
    parts: [Cover; 3],
    count: usize,
    literals: usize,
}

struct Diagrams<'a> {
    atoms: Vec<&'a Atom>,
    levels: FxHashMap<&'a Atom, u32>,
    nodes: Vec<(u32, [Bdd; 2])>,
    unique: FxHashMap<(u32, [Bdd; 2]), Bdd>,
    choices: FxHashMap<[Bdd; 3], Bdd>,
    covers: Vec<Cubes>,
    between: FxHashMap<[Bdd; 2], (Cover, Bdd)>,
    steps_left: usize,
    growth: &'a mut Growth,
}

/// The clauses of `root`, as disjunctions, unless they have more than `most` literals.
pub(super) fn clauses(
    root: &Node,
    most: usize,
    growth: &mut Growth,
) -> Result<Vec<Node>, TooLarge> {
    let mut diagrams = Diagrams::new(root, (STEPS_A_LITERAL * most).min(MOST_STEPS), growth);
    let function = diagrams.of(root)?;
    let negation = diagrams.choice(function, FALSE, TRUE)?;
    let (cover, _) = diagrams.cover(negation, negation)?;
    let literals = diagrams.covers[cover.0].literals;
    (literals <= most).then_some(()).ok_or(TooLarge)?;
    diagrams.growth.spend(literals)?;
    let mut clauses = Vec::new();
    diagrams.negate_each(cover, &mut Vec::new(), &mut clauses);
    Ok(clauses)
}

/// Recursion is as deep as there are atoms.
fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 4 << 20, level)
}

impl<'a> Diagrams<'a> {
    /// Atoms that are written close together get close levels.
    fn new(root: &'a Node, steps_left: usize, growth: &'a mut Growth) -> Self {
        let (mut atoms, mut levels) = (Vec::new(), FxHashMap::default());
        for atom in root.atoms() {
            levels.entry(atom).or_insert_with(|| {
                atoms.push(atom);
                atoms.len() as u32 - 1
            });
        }
        let terminal = |count| Cubes { level: BOTTOM, parts: [NO_CUBE; 3], count, literals: 0 };
        let (unique, choices, between) = Default::default();
        let nodes = vec![(BOTTOM, [FALSE; 2]), (BOTTOM, [TRUE; 2])];
        let covers = vec![terminal(0), terminal(1)];
        Diagrams { atoms, levels, nodes, unique, choices, covers, between, steps_left, growth }
    }

    fn of(&mut self, node: &Node) -> Result<Bdd, TooLarge> {
        let operands: Vec<Bdd> =
            deeper(|| node.operands().map(|operand| self.of(operand)).collect::<Result<_, _>>())?;
        // From the last operand, so that each step puts a little on top of the rest.
        let mut backwards = operands.iter().rev();
        match node {
            Node::Constant(value) => Ok(if *value { TRUE } else { FALSE }),
            Node::Atom(atom) => Ok(self.node(self.levels[atom], [FALSE, TRUE])),
            Node::Not(_) => self.choice(operands[0], FALSE, TRUE),
            Node::And(_) => backwards.try_fold(TRUE, |rest, &it| self.choice(it, rest, FALSE)),
            Node::Or(_) => backwards.try_fold(FALSE, |rest, &it| self.choice(it, TRUE, rest)),
            Node::Implies(..) => self.choice(operands[0], operands[1], TRUE),
            Node::Iff(..) => {
                let opposite = self.choice(operands[1], FALSE, TRUE)?;
                self.choice(operands[0], operands[1], opposite)
            }
            Node::Quantified(..) => Ok(operands[0]),
        }
    }

    fn node(&mut self, level: u32, children: [Bdd; 2]) -> Bdd {
        if children[0] == children[1] {
            return children[0];
        }
        *self.unique.entry((level, children)).or_insert_with(|| {
            self.nodes.push((level, children));
            Bdd(self.nodes.len() as u32 - 1)
        })
    }

    /// The highest level among `functions`, and each with that atom false and with it true.
    fn split<const N: usize>(
        &mut self,
        functions: [Bdd; N],
    ) -> Result<(u32, [[Bdd; 2]; N]), TooLarge> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(TooLarge)?;
        self.growth.spend(1)?;
        let node = |function: Bdd| self.nodes[function.0 as usize];
        let top = functions.iter().fold(BOTTOM, |top, &it| top.min(node(it).0));
        Ok((top, functions.map(|it| if node(it).0 == top { node(it).1 } else { [it; 2] })))
    }

    /// If `test` then `yes`, else `no`.
    fn choice(&mut self, test: Bdd, yes: Bdd, no: Bdd) -> Result<Bdd, TooLarge> {
        match (test, yes, no) {
            (TRUE, ..) => return Ok(yes),
            (FALSE, ..) => return Ok(no),
            (_, TRUE, FALSE) => return Ok(test),
            _ if yes == no => return Ok(yes),
            _ => {}
        }
        if let Some(&known) = self.choices.get(&[test, yes, no]) {
            return Ok(known);
        }
        let (level, [a, b, c]) = self.split([test, yes, no])?;
        let mut child = |side: usize| deeper(|| self.choice(a[side], b[side], c[side]));
        let children = [child(0)?, child(1)?];
        let result = self.node(level, children);
        self.choices.insert([test, yes, no], result);
        Ok(result)
    }

    /// Cubes that cover `lower` and stay within `upper`, and the function that they make.
    fn cover(&mut self, lower: Bdd, upper: Bdd) -> Result<(Cover, Bdd), TooLarge> {
        if lower == FALSE {
            return Ok((NO_CUBE, FALSE));
        } else if upper == TRUE {
            return Ok((EMPTY_CUBE, TRUE));
        } else if let Some(&known) = self.between.get(&[lower, upper]) {
            return Ok(known);
        }
        let (level, [low, up]) = self.split([lower, upper])?;
        // First what can be covered only with the atom, and then what is left without it.
        let (mut parts, mut made, mut left) = ([NO_CUBE; 3], [FALSE; 2], FALSE);
        for side in 0..2 {
            let only_here = self.choice(up[1 - side], FALSE, low[side])?;
            (parts[side], made[side]) = deeper(|| self.cover(only_here, up[side]))?;
            let uncovered = self.choice(made[side], FALSE, low[side])?;
            left = self.choice(uncovered, TRUE, left)?;
        }
        let both = self.choice(up[0], up[1], FALSE)?;
        let (without, shared) = deeper(|| self.cover(left, both))?;
        parts[2] = without;
        let children = [self.choice(made[0], TRUE, shared)?, self.choice(made[1], TRUE, shared)?];
        let result = (self.joined(level, parts), self.node(level, children));
        self.between.insert([lower, upper], result);
        Ok(result)
    }

    fn joined(&mut self, level: u32, parts: [Cover; 3]) -> Cover {
        if parts[..2] == [NO_CUBE; 2] {
            return parts[2];
        }
        let [a, b, c] = parts.map(|part| &self.covers[part.0]);
        let sum = |terms: &[usize]| terms.iter().copied().fold(0, usize::saturating_add);
        let count = sum(&[a.count, b.count, c.count]);
        let literals = sum(&[a.literals, a.count, b.literals, b.count, c.literals]);
        self.covers.push(Cubes { level, parts, count, literals });
        Cover(self.covers.len() - 1)
    }

    /// Adds the negation of each cube, after the literals in `start`.
    fn negate_each(&self, cover: Cover, start: &mut Vec<Node>, clauses: &mut Vec<Node>) {
        match (cover, &start[..]) {
            (NO_CUBE, _) => {}
            (EMPTY_CUBE, []) => clauses.push(Node::Constant(false)),
            (EMPTY_CUBE, [only]) => clauses.push(only.clone()),
            (EMPTY_CUBE, _) => clauses.push(Node::Or(start.clone())),
            _ => deeper(|| {
                let Cubes { level, parts, .. } = self.covers[cover.0];
                let atom = Node::Atom(self.atoms[level as usize].clone());
                for (part, literal) in parts.into_iter().zip([atom.clone(), Node::Not(atom.into())])
                {
                    start.push(literal);
                    self.negate_each(part, start, clauses);
                    start.pop();
                }
                self.negate_each(parts[2], start, clauses);
            }),
        }
    }
}
