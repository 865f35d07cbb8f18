//! The clauses of an axiom, by the structural transformation.
//!
//! General clausification would give each axiom Skolem terms and definitions of its own, and deep
//! clauses. Here an inner expression is replaced by a predicate that all axioms share, and each
//! axiom carries the direction of its definition that it needs. That leaves these shapes, with
//! more conclusions only where the axiom has a choice:
//!
//! ```text
//! A(X) & B(X) => C(X)         A(X) => r(X, f(X))      A(X) & r(X, Y) => B(Y)
//! r(X, Y) & B(Y) => A(X)      A(X) => B(f(X))         A(X) & r(X, Y) & r(X, Z) => Y = Z
//! ```

use std::slice::from_ref as term;

use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::{Class, ClassId, Classes, Role, THING};
use super::rule::{Claim, Rule, X, Y, atom, equation, pairs, related, var};
use super::sequent::{Item, Sequent, Use};
use crate::logic::{Cell, Clause, Literal, Node, Symbol};

/// A conjunction is not split if that would write its conditions more often than this in all.
const MOST_COPIES: usize = 64;

/// An atom or a truth value, and its sign in a clause.
type Signed = (bool, Node);

/// Some clauses, and the definitions that they rest on.
#[derive(Default)]
struct Part {
    clauses: Vec<Clause>,
    uses: Vec<Use>,
}

#[derive(Default)]
pub(super) struct Clausifier {
    predicates: FxHashMap<ClassId, Symbol>,
    witnesses: FxHashMap<(ClassId, usize), Symbol>,
    definitions: FxHashMap<Use, Part>,
    met: FxHashSet<Use>,
}

impl Clausifier {
    pub fn clauses(&mut self, rules: &[Rule], classes: &mut Classes) -> Vec<Clause> {
        let mut own = self.part(classes, |writer| rules.iter().for_each(|rule| writer.rule(rule)));
        self.met.clear();
        self.met.shrink_to(MOST_COPIES);
        while let Some(next) = own.uses.pop() {
            if !self.met.insert(next) {
                continue;
            } else if !self.definitions.contains_key(&next) {
                let definition = self.part(classes, |writer| writer.definition(next));
                self.definitions.insert(next, definition);
            }
            own.clauses.extend_from_slice(&self.definitions[&next].clauses);
            own.uses.extend(&self.definitions[&next].uses);
        }
        own.clauses
    }

    fn part(&mut self, classes: &mut Classes, write: impl FnOnce(&mut Writer)) -> Part {
        let mut writer = Writer { shared: self, classes, part: Part::default() };
        write(&mut writer);
        writer.part
    }
}

struct Writer<'a> {
    shared: &'a mut Clausifier,
    classes: &'a mut Classes,
    part: Part,
}

impl Writer<'_> {
    fn clause(&mut self, signed: impl IntoIterator<Item = Signed>) {
        let mut literals = Vec::with_capacity(4);
        for (sign, node) in signed {
            match node {
                Node::Atom(atom) => literals.push(Literal::new(sign, atom)),
                constant if constant == Node::Constant(sign) => return,
                _ => {}
            }
        }
        self.part.clauses.extend(Some(Clause::new(literals)).filter(|it| !it.is_tautology()));
    }

    /// That the class holds of a term, by one atom.
    fn member(&mut self, (id, concluded): Use, of: &[Cell]) -> Signed {
        let item = self.atomic(Item::Whole(id), concluded);
        (concluded, self.atom(item, of))
    }

    fn atomic(&mut self, item: Item, concluded: bool) -> Item {
        match item {
            Item::Whole(id)
                if !matches!(self.classes.get(id), Class::Named(_) | Class::Constant(_)) =>
            {
                self.part.uses.push((id, concluded));
                Item::Defined(id)
            }
            _ => item,
        }
    }

    /// The item must be [atomic](Self::atomic).
    fn atom(&mut self, item: Item, of: &[Cell]) -> Node {
        let (Item::Whole(id) | Item::Defined(id)) = item;
        match self.classes.get(id) {
            Class::Constant(value) => Node::Constant(*value),
            Class::Named(symbol) => atom(symbol, [of, &[]]),
            _ => {
                let new = || Symbol::class_definition(self.classes.hash(id));
                atom(self.shared.predicates.entry(id).or_insert_with(new), [of, &[]])
            }
        }
    }

    fn members(&mut self, items: &[Item], concluded: bool, of: &Cell) -> Vec<Signed> {
        let member = |&item| match self.whole(item) {
            Some(Class::One(it)) if concluded => {
                (true, equation(term(of), &[Cell::Symbol(it.clone())]))
            }
            _ => {
                let item = self.atomic(item, concluded);
                (concluded, self.atom(item, term(of)))
            }
        };
        items.iter().map(member).collect()
    }

    fn whole(&self, item: Item) -> Option<&Class> {
        if let Item::Whole(id) = item { Some(self.classes.get(id)) } else { None }
    }

    fn rule(&mut self, rule: &Rule) {
        self.implication(&rule.body, rule.head.as_ref());
        if let Some(head) = rule.head.as_ref().filter(|_| rule.both_ways) {
            self.implication(term(head), rule.body.first());
        }
    }

    fn implication(&mut self, body: &[Claim], head: Option<&Claim>) {
        let claims =
            || body.iter().map(|claim| (claim, false)).chain(head.map(|claim| (claim, true)));
        let about_x = |(claim, concluded): (&Claim, bool)| match claim {
            Claim::Is(class, it) if *it == X => Some((*class, concluded)),
            _ => None,
        };
        if claims().all(|claim| about_x(claim).is_some()) {
            let uses = claims().filter_map(about_x);
            let sequent = uses.fold(Sequent::default(), |it, class| it.with(class, self.classes));
            return self.sequent(sequent);
        } else if let Some(Claim::Is(class, it)) = head
            && let Class::And(all) = self.classes.get(*class).clone()
            && body.len() <= 1
        {
            return all
                .into_iter()
                .for_each(|part| self.implication(body, Some(&Claim::Is(part, it.clone()))));
        }
        let literals: Vec<Signed> = claims().map(|(claim, sign)| self.claim(claim, sign)).collect();
        self.clause(literals);
    }

    fn claim(&mut self, claim: &Claim, sign: bool) -> Signed {
        match claim {
            Claim::Is(class, it) => match *self.classes.get(*class) {
                Class::Not(inner) => self.member((inner, !sign), term(it)),
                _ => self.member((*class, sign), term(it)),
            },
            Claim::Related(role, a, b) => (sign, related(role, term(a), term(b))),
            Claim::Same(same, a, b) => (sign == *same, equation(term(a), term(b))),
        }
    }

    fn definition(&mut self, (id, concluded): Use) {
        let mut sequent = Sequent::default();
        sequent.side(!concluded).push(Item::Defined(id));
        let sequent = sequent.with((id, concluded), self.classes);
        self.sequent(sequent);
    }

    /// Writes out a class that stands alone on its side, if the other side is short enough.
    fn sequent(&mut self, sequent: Sequent) {
        let lone = |items: &[Item]| match *items {
            [Item::Whole(id)] => Some((id, self.classes.get(id).clone())),
            _ => None,
        };
        let (conditions, conclusions) = (&sequent.conditions[..], &sequent.conclusions[..]);
        let is_cheap = |all: &[ClassId], others: &[Item]| {
            others.len() <= 1 || all.len() * others.len() <= MOST_COPIES
        };
        match (lone(conditions), lone(conclusions)) {
            _ if sequent.is_trivial => {}
            (_, Some((_, Class::And(all)))) if is_cheap(&all, conditions) => {
                self.split(sequent, all, true)
            }
            (Some((_, Class::Or(all))), _) if is_cheap(&all, conclusions) => {
                self.split(sequent, all, false)
            }
            (Some((_, Class::One(it))), _) => {
                let literals = self.members(conclusions, true, &Cell::Symbol(it));
                self.clause(literals)
            }
            (Some((_, Class::AtLeast(1, role, filler))), _) if conclusions.len() <= 1 => {
                let mut literals = match self.classes.get(filler).clone() {
                    Class::One(it) => self.successor(&role, THING, &Cell::Symbol(it)).to_vec(),
                    _ => self.successor(&role, filler, &Y).to_vec(),
                };
                literals.extend(self.members(conclusions, true, &X));
                self.clause(literals)
            }
            (Some((_, Class::HasSelf(role))), _) if conclusions.len() <= 1 => {
                let rest = self.members(conclusions, true, &X);
                self.clause([(false, related(&role, &[X], &[X]))].into_iter().chain(rest))
            }
            (_, Some((id, class))) if self.is_restriction_of(id, &class, conditions) => {
                let guard = self.members(conditions, false, &X).pop();
                self.restriction(id, class, guard.unwrap_or((false, Node::Constant(true))))
            }
            _ => {
                let sides =
                    [self.members(conditions, false, &X), self.members(conclusions, true, &X)];
                self.clause(sides.into_iter().flatten())
            }
        }
    }

    /// A sequent for each of `parts`, in the place of the one class on that side.
    fn split(&mut self, mut sequent: Sequent, parts: Vec<ClassId>, concluded: bool) {
        sequent.side(concluded).clear();
        sequent.side(!concluded).iter_mut().for_each(|item| *item = self.atomic(*item, !concluded));
        for part in parts {
            let one = sequent.clone().with((part, concluded), self.classes);
            self.sequent(one);
        }
    }

    /// Whether the class can be written out under these conditions. Skolem terms stand only under
    /// a named class or their own definition.
    fn is_restriction_of(&self, id: ClassId, class: &Class, conditions: &[Item]) -> bool {
        match (class, conditions) {
            (Class::AtLeast(..), &[only]) => {
                only == Item::Defined(id) || matches!(self.whole(only), Some(Class::Named(_)))
            }
            (Class::All(..) | Class::AtMost(..) | Class::HasSelf(_), [] | [_]) => true,
            _ => false,
        }
    }

    /// The conditions that `to` is such a successor of `X`.
    fn successor(&mut self, role: &Role, filler: ClassId, to: &Cell) -> [Signed; 2] {
        [(false, related(role, &[X], term(to))), self.member((filler, false), term(to))]
    }

    fn restriction(&mut self, id: ClassId, class: Class, guard: Signed) {
        match class {
            Class::HasSelf(role) => self.clause([guard, (true, related(&role, &[X], &[X]))]),
            Class::All(role, filler) => {
                let member = self.member((filler, true), &[Y]);
                self.clause([guard, (false, related(&role, &[X], &[Y])), member])
            }
            Class::AtMost(number, role, filler) => {
                let others: Vec<Cell> = (1..=number + 1).map(var).collect();
                let mut literals = vec![guard];
                others.iter().for_each(|to| literals.extend(self.successor(&role, filler, to)));
                literals.extend(pairs(&others).map(|(a, b)| (true, equation(term(a), term(b)))));
                self.clause(literals)
            }
            Class::AtLeast(number, role, filler) => match self.classes.get(filler).clone() {
                Class::One(it) if number == 1 => {
                    self.clause([guard, (true, related(&role, &[X], &[Cell::Symbol(it)]))])
                }
                _ => self.witnessed(id, (number, &role, filler), &guard),
            },
            _ => unreachable!("{class:?} is no restriction"),
        }
    }

    fn witnessed(
        &mut self,
        id: ClassId,
        (number, role, filler): (usize, &Role, ClassId),
        guard: &Signed,
    ) {
        let mut witness = |index| {
            let new = || Symbol::witness(self.classes.hash(id), index, 1);
            [Cell::Symbol(self.shared.witnesses.entry((id, index)).or_insert_with(new).clone()), X]
        };
        let witnesses: Vec<[Cell; 2]> = (1..=number).map(&mut witness).collect();
        for witness in &witnesses {
            self.clause([guard.clone(), (true, related(role, &[X], witness))]);
            if filler != THING {
                let member = self.member((filler, true), witness);
                self.clause([guard.clone(), member]);
            }
        }
        pairs(&witnesses).for_each(|(a, b)| self.clause([guard.clone(), (false, equation(a, b))]));
    }
}
