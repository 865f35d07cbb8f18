//! An axiom as an ontologist reads it, in the style of Manchester syntax.
//!
//! A store keeps only the formula. That has one shape for each constructor, so they can be read
//! off it again.

use rustc_hash::FxHashSet;

use crate::logic::{Axiom, Cell, Kind, Node, Quantifier, Symbol};

impl Axiom {
    /// Such as `Pizza SubClassOf hasBase some PizzaBase`, with each symbol as `name` shows it.
    /// `None` unless its names are those of an ontology, and for keys and rules.
    ///
    /// ```
    /// let text = "[Term]\nid: X:1\nrelationship: X:2 X:3";
    /// let document = kbctl_core::Reader::default().read_str(text)?;
    /// let shown = document.axioms()[0].in_manchester_syntax(|s| s.name().into());
    /// assert_eq!(shown.as_deref(), Some("X:1 SubClassOf X:2 some X:3"));
    /// # Ok::<(), kbctl_core::Diagnostic>(())
    /// ```
    #[doc(hidden)]
    pub fn in_manchester_syntax(&self, name: impl Fn(&Symbol) -> String) -> Option<String> {
        let is_own = |it: &&Symbol| it.kind() == Kind::Predicate && !it.is_definition();
        let is_iri =
            |it: &Symbol| it.arity() > 0 && it.name().contains(':') && !it.name().contains(' ');
        let has_iri = self.symbols().any(|it| it.local_name().is_some() || is_iri(it));
        (has_iri && self.symbols().filter(is_own).all(is_iri)).then_some(())?;
        // Those of the clauses have labels, and those of the parsed formula have none.
        let labelled: FxHashSet<&Symbol> = self.symbols().collect();
        let name = |symbol: &Symbol| name(labelled.get(symbol).unwrap_or(&symbol));
        Wording { name: &name }.axiom(&self.formula().root, false)
    }
}

/// Deeper than any formula of an ontology that a person would read.
const MOST_LEVELS: usize = 100;

struct Wording<'a> {
    name: &'a dyn Fn(&Symbol) -> String,
}

/// An atom of two variables or constants.
#[derive(Clone, Copy)]
struct Link<'a> {
    property: &'a Symbol,
    from: &'a Cell,
    to: &'a Cell,
}

fn binary(node: &Node) -> Option<Link<'_>> {
    let Node::Atom(atom) = node else { return None };
    let [Cell::Symbol(property), from, to] = atom.cells() else { return None };
    (property.arity() == 2).then_some(Link { property, from, to })
}

fn link(node: &Node) -> Option<Link<'_>> {
    binary(node).filter(|it| it.property.kind() == Kind::Predicate)
}

fn equation(node: &Node) -> Option<[&Cell; 2]> {
    binary(node).filter(|it| it.property.kind() == Kind::Equality).map(|it| [it.from, it.to])
}

fn conjuncts(node: &Node) -> &[Node] {
    if let Node::And(all) = node { all } else { std::slice::from_ref(node) }
}

/// The first constant of the first atom, which for a fact is whom it is about.
fn first_constant(node: &Node) -> Option<&Cell> {
    match node {
        Node::Atom(atom) => atom.cells()[1..].iter().find(|cell| cell.symbol().is_some()),
        _ => first_constant(node.operands().next()?),
    }
}

impl Wording<'_> {
    fn axiom(&self, node: &Node, is_part: bool) -> Option<String> {
        let free: Vec<Cell> = node.free_vars().into_iter().map(Cell::Var).collect();
        let about = |class, it| self.class(class, it, 0);
        match (node, &free[..]) {
            (_, []) if let Some(fact) = self.fact(node) => Some(fact),
            (Node::And(all), _) if !is_part => Some(
                all.iter().map(|it| self.axiom(it, true)).collect::<Option<Vec<_>>>()?.join("; "),
            ),
            (Node::Implies(a, b), [x]) => {
                Some(format!("{} SubClassOf {}", about(a, x)?, about(b, x)?))
            }
            (Node::Iff(a, b), [x]) => {
                Some(format!("{} EquivalentTo {}", about(a, x)?, about(b, x)?))
            }
            (Node::Not(both), [x]) if let [a, b] = conjuncts(both) => {
                Some(format!("{} DisjointWith {}", about(a, x)?, about(b, x)?))
            }
            (Node::Not(inner), [x]) => Some(format!("Irreflexive: {}", self.role(inner, x, x)?)),
            (Node::Atom(_), [x]) => Some(format!("Reflexive: {}", self.role(node, x, x)?)),
            (_, [x, y]) => self.about_pairs(node, x, y),
            (Node::Implies(body, head), [_, _, ..]) => {
                self.about_chains(conjuncts(body), head, &free)
            }
            _ => None,
        }
    }

    fn fact(&self, node: &Node) -> Option<String> {
        let (sign, inner) =
            if let Node::Not(inner) = node { (false, &**inner) } else { (true, node) };
        let Some(Link { property, from, to }) = binary(inner) else {
            let subject = first_constant(node)?;
            return Some(format!(
                "{} Type {}",
                self.constant(subject)?,
                self.class(node, subject, 0)?
            ));
        };
        let verb = match (property.kind(), sign) {
            (Kind::Equality, true) => "SameAs".to_owned(),
            (Kind::Equality, false) => "DifferentFrom".to_owned(),
            _ => format!("{}{}", if sign { "" } else { "not " }, (self.name)(property)),
        };
        Some(format!("{} {verb} {}", self.constant(from)?, self.constant(to)?))
    }

    fn about_pairs(&self, node: &Node, x: &Cell, y: &Cell) -> Option<String> {
        let (a, verb, b) = match node {
            Node::Implies(a, b) => (&**a, "SubPropertyOf", &**b),
            Node::Iff(a, b) => (&**a, "EquivalentTo", &**b),
            Node::Not(both) if let [a, b] = conjuncts(both) => (a, "DisjointWith", b),
            _ => return None,
        };
        let (first, reversed) = (self.role(a, x, y)?, self.role(b, y, x));
        Some(match (node, self.role(b, x, y)) {
            (Node::Implies(..), _) if reversed.as_ref() == Some(&first) => {
                format!("Symmetric: {first}")
            }
            (Node::Not(_), _) if reversed.as_ref() == Some(&first) => {
                format!("Asymmetric: {first}")
            }
            (Node::Iff(..), _) if link(b)?.from == y => format!("{first} InverseOf {}", reversed?),
            (_, Some(second)) => format!("{first} {verb} {second}"),
            (Node::Implies(..), None) => match self.class(b, x, 0) {
                Some(class) if !matches!(b, Node::Constant(_)) => format!("{first} Domain {class}"),
                _ => format!("{first} Range {}", self.class(b, y, 0)?),
            },
            _ => return None,
        })
    }

    fn about_chains(&self, body: &[Node], head: &Node, free: &[Cell]) -> Option<String> {
        if let (Some([y, z]), [a, b]) = (equation(head), body) {
            let x = free.iter().find(|it| *it != y && *it != z).filter(|_| free.len() == 3)?;
            let kind = if link(a)?.from == x { "Functional" } else { "InverseFunctional" };
            let is_one_role = self.role(a, x, y)? == self.role(b, x, z)?;
            return is_one_role
                .then(|| Some(format!("{kind}: {}", (self.name)(link(a)?.property))))?;
        }
        // The variables come in the order of the chain, unless it starts with an inverse.
        let mut path = free.to_vec();
        (path.len() == body.len() + 1).then_some(())?;
        if self.role(&body[1], &path[1], &path[2]).is_none() {
            path.swap(0, 1);
        }
        let steps =
            body.iter().zip(path.windows(2)).map(|(it, ends)| self.role(it, &ends[0], &ends[1]));
        let (steps, whole) =
            (steps.collect::<Option<Vec<_>>>()?, self.role(head, &path[0], path.last()?)?);
        Some(match &steps[..] {
            [a, b] if *a == whole && *b == whole => format!("Transitive: {whole}"),
            _ => format!("{} SubPropertyOf {whole}", steps.join(" o ")),
        })
    }

    fn constant(&self, cell: &Cell) -> Option<String> {
        cell.symbol().map(self.name)
    }

    fn role(&self, node: &Node, from: &Cell, to: &Cell) -> Option<String> {
        let it = link(node)?;
        let name = (self.name)(it.property);
        match (it.from, it.to) {
            ends if ends == (from, to) => Some(name),
            ends => (ends == (to, from)).then(|| format!("inverse {name}")),
        }
    }

    /// The class that `node` says `it` is in.
    fn class(&self, node: &Node, it: &Cell, depth: usize) -> Option<String> {
        (depth < MOST_LEVELS).then_some(())?;
        let joined = |all: &[Node], by| {
            Some(
                all.iter()
                    .map(|part| self.operand(part, it, depth))
                    .collect::<Option<Vec<_>>>()?
                    .join(by),
            )
        };
        match node {
            Node::Constant(value) => Some(if *value { "Thing" } else { "Nothing" }.to_owned()),
            Node::Atom(atom) if let [Cell::Symbol(class), of] = atom.cells() => {
                (of == it).then(|| (self.name)(class))
            }
            _ if let Some(members) = self.members(node, it) => Some(members),
            Node::Atom(_) if let Some(role) = self.role(node, it, it) => {
                Some(format!("{role} Self"))
            }
            Node::Atom(_) => {
                let value =
                    link(node).map(|link| if link.from == it { link.to } else { link.from })?;
                Some(format!("{} value {}", self.role(node, it, value)?, self.constant(value)?))
            }
            Node::And(all) => joined(all, " and "),
            Node::Or(all) => joined(all, " or "),
            Node::Not(inner) if matches!(&**inner, Node::Quantified(Quantifier::Exists, vars, _) if vars.len() > 1) =>
            {
                let (role, count, filler) = self.existential(inner, it, depth)?;
                Some(format!("{role} max {} {filler}", count - 1))
            }
            Node::Not(inner) => Some(format!("not {}", self.operand(inner, it, depth)?)),
            Node::Quantified(Quantifier::ForAll, vars, body) => {
                let (&[var], Node::Implies(link, filler)) = (&vars[..], &**body) else {
                    return None;
                };
                let to = &Cell::Var(var);
                Some(format!(
                    "{} only {}",
                    self.role(link, it, to)?,
                    self.operand(filler, to, depth)?
                ))
            }
            _ => match self.existential(node, it, depth)? {
                (role, 1, filler) => Some(format!("{role} some {filler}")),
                (role, count, filler) => Some(format!("{role} min {count} {filler}")),
            },
        }
    }

    fn operand(&self, node: &Node, it: &Cell, depth: usize) -> Option<String> {
        let text = self.class(node, it, depth + 1)?;
        let is_name = matches!(node, Node::Atom(atom) if atom.cells().len() == 2);
        let is_whole =
            is_name || matches!(node, Node::Constant(_)) || self.members(node, it).is_some();
        Some(if is_whole { text } else { format!("({text})") })
    }

    /// `{a, b}`
    fn members(&self, node: &Node, it: &Cell) -> Option<String> {
        let all = if let Node::Or(all) = node { all } else { std::slice::from_ref(node) };
        let member = |node| {
            equation(node).filter(|sides| sides[0] == it).and_then(|sides| self.constant(sides[1]))
        };
        Some(format!("{{{}}}", all.iter().map(member).collect::<Option<Vec<_>>>()?.join(", ")))
    }

    /// The property, how many different successors there are, and their class.
    fn existential(&self, node: &Node, it: &Cell, depth: usize) -> Option<(String, usize, String)> {
        let Node::Quantified(Quantifier::Exists, vars, body) = node else { return None };
        let (count, cells): (_, Vec<_>) =
            (vars.len(), vars.iter().copied().map(Cell::Var).collect());
        let (links, rest) = conjuncts(body).split_at_checked(count)?;
        let (differences, fillers) = rest.split_at_checked(count * (count - 1) / 2)?;
        let role = same(links.iter().zip(&cells).map(|(link, to)| self.role(link, it, to)))?;
        let differ = |(node, (a, b)): (&Node, _)| matches!(node, Node::Not(same) if equation(same) == Some([a, b]));
        differences.iter().zip(super::translate::pairs(&cells)).all(differ).then_some(())?;
        let filler = match fillers {
            [] => "Thing".to_owned(),
            _ if fillers.len() == count => {
                same(fillers.iter().zip(&cells).map(|(it, of)| self.operand(it, of, depth)))?
            }
            [Node::Quantified(Quantifier::ForAll, each, body)] => {
                let (&[each], Node::Implies(one_of, filler)) = (&each[..], &**body) else {
                    return None;
                };
                let (each, Node::Or(choices)) = (Cell::Var(each), &**one_of) else { return None };
                choices
                    .iter()
                    .map(equation)
                    .eq(cells.iter().map(|cell| Some([&each, cell])))
                    .then_some(())?;
                self.operand(filler, &each, depth)?
            }
            _ => return None,
        };
        Some((role, count, filler))
    }
}

/// The text that all of them are.
fn same(mut texts: impl Iterator<Item = Option<String>>) -> Option<String> {
    let first = texts.next()??;
    texts.all(|text| text.as_ref() == Some(&first)).then_some(first)
}
