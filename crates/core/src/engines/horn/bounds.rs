//! The two bounds, as one Datalog program.
//!
//! The *lower* bound takes only steps that are sure, and leaves out terms that are too deep, so
//! all of it follows. The *upper* bound takes every head of a step, and folds a term that is too
//! deep onto a shallower one; where it breaks no constraint it is a model, so what it lacks does
//! not follow. Only a relation that can differ in the two has a *twin* for the upper bound, and
//! plain Datalog has none.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flatten::{Arg, Builtins, Flat, Flattened, Step};
use super::relations::{Bound, Rel, Relations};
use super::rules::{Making, Pattern, Rule, Rules, Test};
use crate::error::Result;
use crate::graph::components;
use crate::shelf::TermId;

/// The rules of both bounds.
#[derive(Default)]
pub(super) struct Program {
    pub rules: Rules,
    /// The clause that each rule comes from.
    pub clauses: Vec<Option<usize>>,
    /// The steps that the lower bound may leave unmet, over the upper bound.
    pub doubts: Rules,
    /// The twin of each relation that has one.
    pub twins: FxHashMap<Rel, Rel>,
    /// The graphs of the user's own functions that can make terms without end.
    pub endless: Vec<Rel>,
    /// Whether it is that of a taxonomy, and comes from no clauses.
    pub is_fixed: bool,
    pub is_cyclic: bool,
    pub has_cases: bool,
    pub is_open: bool,
    pub equates: bool,
    pub is_lossy: bool,
    pub tested: Vec<TermId>,
}

impl Program {
    pub fn new(flat: Flattened, builtins: Builtins, relations: &mut Relations) -> Result<Self> {
        let Flattened { mut steps, is_open, is_lossy, equates, tested } = flat;
        let clash = steps.len();
        if equates {
            let equation = Flat { symbol: builtins.equal, args: vec![Arg::Var(0), Arg::Var(1)] };
            let falsum = Flat { symbol: builtins.falsum, args: Vec::new() };
            steps.push(Step { body: vec![equation], heads: vec![falsum], ..Step::default() });
        }
        let cyclic = cyclic_functions(&steps);
        let is_cut = |step: &Step| step.makes && cyclic.contains(&step.heads[0].symbol);
        let is_unsure =
            |step: &Step| step.heads.len() > 1 || !step.unequal.is_empty() || is_cut(step);
        let doubled = doubled_symbols(&steps, is_unsure);
        let mut program = Program {
            is_cyclic: !cyclic.is_empty(),
            is_open,
            equates,
            is_lossy,
            tested,
            ..Program::default()
        };
        let (mut rules, mut doubts) = (Vec::new(), Vec::new());
        for (index, step) in steps.iter().enumerate() {
            let mut rule = |bound| -> Result<Rule> {
                let mut rule = step.rule(bound, is_cut(step), &doubled, relations)?;
                if index == clash {
                    rule.tests = [Test::Distinct([Arg::Var(0), Arg::Var(1)])].into();
                }
                Ok(rule)
            };
            if step.heads.len() == 1 {
                rules.push(rule(Bound::Lower)?);
            }
            if is_unsure(step) || step.body.iter().any(|atom| doubled.contains(&atom.symbol)) {
                let upper = rule(Bound::Upper)?;
                let is_case = upper.heads.len() > 1;
                let taking = |head: &Pattern| Rule {
                    heads: [head.clone()].into(),
                    is_case,
                    body: upper.body.clone(),
                    tests: upper.tests.clone(),
                    ..upper
                };
                program.has_cases |= is_case;
                rules.extend(upper.heads.iter().map(taking).filter(|_| !(is_case && equates)));
                doubts.push(upper);
            }
            program.clauses.resize(rules.len(), step.clause);
        }
        let mut doubled = Vec::from_iter(doubled);
        doubled.sort_unstable();
        for symbol in doubled {
            let lower = relations.of(symbol, Bound::Lower)?;
            let upper = relations.of(symbol, Bound::Upper)?;
            program.twins.insert(lower, upper);
            program
                .endless
                .extend((cyclic.contains(&symbol) && symbol.is_named()).then_some(lower));
            rules.push(copying(lower, upper, relations[lower].arity));
        }
        program.clauses.resize(rules.len(), None);
        // A folded term is another name than the one that it stands for.
        program.is_lossy |=
            !program.endless.is_empty() && steps.iter().any(|s| !s.tests.is_empty());
        Ok(Program { rules: Rules::new(rules), doubts: Rules::new(doubts), ..program })
    }

    /// Whether even the stored upper bound takes no case of a disjunction. Beside equations, all
    /// cases together would make all things one, and give each of them every predicate.
    pub fn defers_cases(&self) -> bool {
        self.has_cases && self.equates
    }

    /// The relation that has the upper bound of `relation`.
    pub fn upper(&self, relation: Rel) -> Rel {
        self.twins.get(&relation).copied().unwrap_or(relation)
    }
}

impl Step {
    fn rule(
        &self,
        bound: Bound,
        is_cut: bool,
        doubled: &FxHashSet<TermId>,
        relations: &mut Relations,
    ) -> Result<Rule> {
        let mut patterns = |atoms: &[Flat]| -> Result<Box<[Pattern]>> {
            let pattern = |Flat { symbol, args }: &Flat| {
                let bound = if doubled.contains(symbol) { bound } else { Bound::Lower };
                Ok(Pattern { relation: relations.of(*symbol, bound)?, args: args[..].into() })
            };
            atoms.iter().map(pattern).collect()
        };
        let (test, cut): (fn(_) -> _, _) = match bound {
            Bound::Lower => (Test::Distinct, Making::UnlessDeep),
            Bound::Upper => (Test::Apart, Making::Folding),
        };
        let own = self.tests.iter().map(|&(test, pair)| Test::Own(test, pair));
        let args = self.body.iter().chain(&self.heads).flat_map(|atom| &atom.args);
        Ok(Rule {
            body: patterns(&self.body)?,
            tests: self.unequal.iter().copied().map(test).chain(own).collect(),
            heads: patterns(&self.heads)?,
            making: self.makes.then_some(if is_cut { cut } else { Making::Always }),
            variables: args.filter_map(variable).max().map_or(0, |last| last + 1),
            is_case: false,
        })
    }
}

fn variable(arg: &Arg) -> Option<usize> {
    if let Arg::Var(var) = arg { Some(*var as usize) } else { None }
}

fn copying(from: Rel, to: Rel, variables: usize) -> Rule {
    let all = |relation| Pattern { relation, args: (0..variables as u32).map(Arg::Var).collect() };
    Rule {
        body: [all(from)].into(),
        tests: [].into(),
        heads: [all(to)].into(),
        making: None,
        variables,
        is_case: false,
    }
}

/// The symbols whose relations depend on a step that is unsure.
fn doubled_symbols(steps: &[Step], is_unsure: impl Fn(&Step) -> bool) -> FxHashSet<TermId> {
    let mut pending: Vec<&Step> = steps.iter().filter(|step| is_unsure(step)).collect();
    let mut readers: FxHashMap<TermId, Vec<&Step>> = FxHashMap::default();
    for step in steps.iter().filter(|_| !pending.is_empty()) {
        step.body.iter().for_each(|atom| readers.entry(atom.symbol).or_default().push(step));
    }
    let mut doubled = FxHashSet::default();
    while let Some(step) = pending.pop() {
        for head in step.heads.iter().filter(|head| doubled.insert(head.symbol)) {
            pending.extend(readers.remove(&head.symbol).unwrap_or_default());
        }
    }
    doubled
}

/// The functions whose values can flow back into their own arguments, column by column. Without
/// any, the steps are weakly acyclic (Fagin, Kolaitis, Miller and Popa) and their fixpoint is finite.
fn cyclic_functions(steps: &[Step]) -> FxHashSet<TermId> {
    #[derive(PartialEq, Eq, Hash)]
    enum Node {
        Column(TermId, usize),
        Variable(usize, usize),
    }
    if !steps.iter().any(|step| step.makes) {
        return FxHashSet::default();
    }
    let (mut numbers, mut edges, mut values) = (FxHashMap::default(), Vec::new(), Vec::new());
    let mut number = |node| {
        let next = numbers.len();
        *numbers.entry(node).or_insert(next)
    };
    for (index, step) in steps.iter().enumerate() {
        let atoms = step.body.iter().map(|atom| (atom, false));
        for (Flat { symbol, args }, is_head) in atoms.chain(step.heads.iter().map(|a| (a, true))) {
            for (place, var) in (0..).zip(args).filter_map(|(i, arg)| Some((i, variable(arg)?))) {
                let var = number(Node::Variable(index, var));
                let column = number(Node::Column(*symbol, place));
                edges.push(if is_head { (var, column) } else { (column, var) });
                if is_head && step.makes && place + 1 < args.len() {
                    let value = number(Node::Column(*symbol, args.len() - 1));
                    edges.push((var, value));
                    values.push((*symbol, var, value));
                }
            }
        }
    }
    let component = components(numbers.len(), &edges);
    values.retain(|&(_, argument, value)| component[argument] == component[value]);
    values.into_iter().map(|(function, ..)| function).collect()
}
