//! What each kind of axiom says, by OWL 2's direct semantics.

use super::classes::ClassId;
use super::rule::{Claim, Refusal, Rule, X, Y, Z, pairs, var};
use super::signature::{Result, Signature};
use crate::logic::Cell;
use crate::syntax::limits;
use crate::syntax::owl::model::Form;
use crate::syntax::owl::vocabulary::NAMED_INDIVIDUAL;
use crate::syntax::owl::word::Word;

impl Signature<'_> {
    pub fn rules(&mut self, axiom: &Form) -> Result<Vec<Rule>> {
        let Form::Apply(word, arguments) = axiom else {
            return Err(self.misfit(axiom, "an axiom"));
        };
        Ok(match (word, &arguments[..]) {
            (Word::SubClassOf, [sub, sup]) => vec![Rule::new([self.of_x(sub)?], self.of_x(sup)?)],
            (Word::EquivalentClasses, all @ [_, ..]) => equivalent(self.each(all, Self::of_x)?),
            (Word::DisjointClasses, all) => disjoint(&self.each(all, Self::of_x)?)?,
            (Word::DisjointUnion, [whole, parts @ ..]) => {
                let union = self.each(parts, Self::class).map(|parts| self.classes.or(parts))?;
                let mut rules = vec![Rule::equivalence(self.of_x(whole)?, Claim::Is(union, X))];
                rules.extend(disjoint(&self.each(parts, Self::of_x)?)?);
                rules
            }
            (
                Word::HasKey,
                [class, Form::Apply(Word::List, objects), Form::Apply(Word::List, data)],
            ) => {
                vec![self.key(class, objects, data)?]
            }

            (Word::SubPropertyOf, [Form::Apply(Word::PropertyChain, chain), sup])
                if !chain.is_empty() =>
            {
                let links = self.each(chain, Self::role)?.into_iter().zip(0..);
                let body: Vec<_> =
                    links.map(|(role, at)| Claim::Related(role, var(at), var(at + 1))).collect();
                vec![Rule::new(body, Claim::Related(self.role(sup)?, X, var(chain.len())))]
            }
            (Word::SubPropertyOf, [sub, sup]) => {
                vec![Rule::new([self.of_xy(sub)?], self.of_xy(sup)?)]
            }
            (Word::EquivalentProperties, all @ [_, ..]) => equivalent(self.each(all, Self::of_xy)?),
            (Word::DisjointProperties, all) => disjoint(&self.each(all, Self::of_xy)?)?,
            (Word::InverseProperties, [a, b]) => {
                vec![Rule::equivalence(self.of_xy(a)?, Claim::Related(self.role(b)?, Y, X))]
            }
            (Word::PropertyDomain, [role, class]) => {
                vec![Rule::new([self.of_xy(role)?], self.of_x(class)?)]
            }
            (Word::PropertyRange, [role, class]) => {
                vec![Rule::new([self.of_xy(role)?], Claim::Is(self.class(class)?, Y))]
            }

            (Word::SameIndividual, all) => {
                let same =
                    |pair: &[Cell]| Rule::fact(Claim::Same(true, pair[0].clone(), pair[1].clone()));
                let mut all = self.sorted_constants(all)?;
                all.dedup();
                all.windows(2).map(same).collect()
            }
            (Word::DifferentIndividuals, all) => {
                let all = self.sorted_constants(all)?;
                few_pairs(&all)?
                    .map(|(a, b)| Rule::fact(Claim::Same(false, a.clone(), b.clone())))
                    .collect()
            }
            (Word::ClassAssertion, [class, it]) => {
                vec![Rule::fact(Claim::Is(self.class(class)?, self.cell(it)?))]
            }
            (Word::PropertyAssertion | Word::NegativePropertyAssertion, [role, from, to]) => {
                let claim = Claim::Related(self.role(role)?, self.cell(from)?, self.cell(to)?);
                vec![if *word == Word::PropertyAssertion {
                    Rule::fact(claim)
                } else {
                    Rule::never([claim])
                }]
            }

            (Word::Rule, [Form::Apply(Word::Body, body), Form::Apply(Word::Head, head)]) => {
                self.safe_rule(body, head)?
            }
            (_, [role]) if *word != Word::Unknown => vec![self.characteristic(axiom, *word, role)?],
            _ => return Err(self.misfit(axiom, "an axiom")),
        })
    }

    fn of_x(&mut self, class: &Form) -> Result<Claim> {
        Ok(Claim::Is(self.class(class)?, X))
    }

    fn of_xy(&mut self, role: &Form) -> Result<Claim> {
        Ok(Claim::Related(self.role(role)?, X, Y))
    }

    fn cell(&mut self, form: &Form) -> Result<Cell> {
        self.constant(form).map(Cell::Symbol)
    }

    fn sorted_constants(&mut self, forms: &[Form]) -> Result<Vec<Cell>> {
        let mut all = self.each(forms, Self::cell)?;
        all.sort();
        Ok(all)
    }

    fn characteristic(&mut self, axiom: &Form, word: Word, role: &Form) -> Result<Rule> {
        let role = self.role(role).map_err(|_| self.misfit(axiom, "an axiom"))?;
        let link = |from, to| Claim::Related(role.clone(), from, to);
        Ok(match word {
            Word::FunctionalProperty => {
                Rule::new([link(X, Y), link(X, Z)], Claim::Same(true, Y, Z))
            }
            Word::InverseFunctionalProperty => {
                Rule::new([link(Y, X), link(Z, X)], Claim::Same(true, Y, Z))
            }
            Word::ReflexiveProperty => Rule::fact(link(X, X)),
            Word::IrreflexiveProperty => Rule::never([link(X, X)]),
            Word::SymmetricProperty => Rule::new([link(X, Y)], link(Y, X)),
            Word::AsymmetricProperty => Rule::never([link(X, Y), link(Y, X)]),
            Word::TransitiveProperty => Rule::new([link(X, Y), link(Y, Z)], link(X, Z)),
            _ => return Err(self.misfit(axiom, "an axiom")),
        })
    }

    /// The class of the individuals that have a name, to which keys and rules are confined.
    pub fn guard(&mut self) -> Result<ClassId> {
        self.first_guard.get_or_insert(self.place);
        self.named_class(NAMED_INDIVIDUAL)
    }

    fn key(&mut self, class: &Form, objects: &[Form], data: &[Form]) -> Result<Rule> {
        let (class, named) = (self.class(class)?, self.guard()?);
        let mut body = vec![
            Claim::Is(class, X),
            Claim::Is(named, X),
            Claim::Is(class, Y),
            Claim::Is(named, Y),
        ];
        for (index, role) in objects.iter().chain(data).enumerate() {
            let (role, value) = (self.role(role)?, var(index + 2));
            body.extend([X, Y].map(|it| Claim::Related(role.clone(), it, value.clone())));
            body.extend((index < objects.len()).then_some(Claim::Is(named, value)));
        }
        Ok(Rule::new(body, Claim::Same(true, X, Y)))
    }

    fn safe_rule(&mut self, body: &[Form], head: &[Form]) -> Result<Vec<Rule>> {
        if body.len() + head.len() > limits::OPERANDS {
            return Err(TOO_MANY);
        }
        let mut variables = Vec::new();
        let mut claims = |atoms: &[Form]| -> Result<Vec<Claim>> {
            atoms.iter().map(|atom| self.rule_atom(atom, &mut variables)).collect()
        };
        let (mut body, head) = (claims(body)?, claims(head)?);
        let named = self.guard()?;
        let individuals = variables.iter().enumerate().filter(|(_, (_, is_data))| !is_data);
        body.extend(individuals.map(|(index, _)| Claim::Is(named, var(index))));
        Ok(match head.is_empty() {
            true => vec![Rule::never(body)],
            false => head.into_iter().map(|claim| Rule::new(body.clone(), claim)).collect(),
        })
    }

    /// `variables` has those so far, with whether each stands for data.
    fn rule_atom(&mut self, atom: &Form, variables: &mut Vec<(Form, bool)>) -> Result<Claim> {
        let Form::Apply(word, arguments) = atom else { return Err(self.misfit(atom, "an atom")) };
        let mut cell = |this: &mut Self, form: &Form, is_data| {
            let Form::Apply(Word::Variable, _) = form else { return this.cell(form) };
            let known = variables.iter().position(|(known, _)| known == form);
            variables.extend(known.is_none().then(|| (form.clone(), is_data)));
            Ok(var(known.unwrap_or(variables.len() - 1)))
        };
        Ok(match (word, &arguments[..]) {
            (Word::ClassAtom | Word::DataRangeAtom, [class, it]) => {
                Claim::Is(self.class(class)?, cell(self, it, *word == Word::DataRangeAtom)?)
            }
            (Word::ObjectPropertyAtom | Word::DataPropertyAtom, [role, from, to]) => {
                let is_data = *word == Word::DataPropertyAtom;
                Claim::Related(self.role(role)?, cell(self, from, false)?, cell(self, to, is_data)?)
            }
            (Word::SameIndividualAtom | Word::DifferentIndividualsAtom, [a, b]) => Claim::Same(
                *word == Word::SameIndividualAtom,
                cell(self, a, false)?,
                cell(self, b, false)?,
            ),
            _ => return Err(self.misfit(atom, "an atom")),
        })
    }
}

const TOO_MANY: Refusal = Refusal::Untranslatable("more operands than the limit");

fn equivalent(mut all: Vec<Claim>) -> Vec<Rule> {
    let first = all.remove(0);
    all.into_iter().map(|other| Rule::equivalence(first.clone(), other)).collect()
}

fn disjoint(all: &[Claim]) -> Result<Vec<Rule>> {
    Ok(few_pairs(all)?.map(|(a, b)| Rule::never([a.clone(), b.clone()])).collect())
}

fn few_pairs<T>(all: &[T]) -> Result<impl Iterator<Item = (&T, &T)>> {
    if all.len() > limits::OPERANDS { Err(TOO_MANY) } else { Ok(pairs(all)) }
}
