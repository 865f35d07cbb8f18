//! From clauses to Datalog: steps whose arguments are only variables and constants.
//!
//! A function becomes its *graph*, a relation of its arguments and its value. A step of its own
//! makes each term that a head needs, so that a bound can leave the term out or put another in its
//! place. A variable that the body does not bind ranges over the relation of all *things*.

use rustc_hash::{FxHashMap, FxHashSet};

use super::split::split;
use super::tuning::flatten::MOST_CELLS;
use crate::engines::calculus::term::deeper;
use crate::error::Result;
use crate::logic::{self, Cell, Clause, Kind, Literal, Symbol, Test, Var};
use crate::shelf::{Lexicon, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Arg {
    Var(u32),
    Value(TermId),
}

/// A predicate, or the graph of a function, with arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Flat {
    pub symbol: TermId,
    pub args: Vec<Arg>,
}

/// Where all of the body holds, one of the heads does.
#[derive(Clone, Default)]
pub(super) struct Step {
    pub body: Vec<Flat>,
    /// Pairs that must differ too.
    pub unequal: Vec<[Arg; 2]>,
    pub tests: Vec<(Test, [Arg; 2])>,
    pub heads: Vec<Flat>,
    /// Whether its head is a graph, whose last argument it makes of the others.
    pub makes: bool,
    /// The index of the clause that it comes from.
    pub clause: Option<usize>,
}

/// The relations that stand for no symbol of the user's.
#[derive(Clone, Copy)]
pub(super) struct Builtins {
    /// Holds where a constraint is broken.
    pub falsum: TermId,
    pub thing: TermId,
    pub equal: TermId,
}

impl Builtins {
    pub fn new(lexicon: &mut Lexicon) -> Result<Self> {
        Ok(Builtins {
            falsum: lexicon.intern(&Lexicon::reserved("false", 0, Kind::Predicate))?,
            thing: lexicon.intern(&Lexicon::reserved("thing", 1, Kind::Predicate))?,
            equal: lexicon.intern(&Symbol::equality())?,
        })
    }
}

/// The steps of some clauses.
#[derive(Default)]
pub(super) struct Flattened {
    pub steps: Vec<Step>,
    /// Whether some variable ranges over all things.
    pub is_open: bool,
    /// Whether some clause can only be met by making two terms equal.
    pub equates: bool,
    /// Whether a fixpoint of the steps may fail to be a model of the clauses.
    pub is_lossy: bool,
    /// The constants that a step tests for a difference.
    pub tested: Vec<TermId>,
}

/// The steps of `clauses`, whose facts have the relations `others` besides.
pub(super) fn flatten(
    clauses: &[Clause],
    others: &[TermId],
    builtins: Builtins,
    lexicon: &mut Lexicon,
) -> Result<Flattened> {
    let mut all = Flattened { equates: clauses.iter().any(equates), ..Flattened::default() };
    let mut reads_terms = false;
    for (index, clause) in clauses.iter().enumerate() {
        let (step, variables) =
            (Step { clause: Some(index), ..Step::default() }, clause.var_count());
        let (values, aliases) = Default::default();
        let mut work =
            Flattening { all: &mut all, lexicon, builtins, step, variables, values, aliases };
        reads_terms |= work.clause(clause)?;
    }
    all.is_lossy |= all.is_open && (reads_terms || !logic::are_tests_guarded(clauses.iter()));
    if !all.is_open && !all.equates {
        let steps = all.steps.into_iter().map(|step| split(step, lexicon));
        all.steps = steps.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
    } else {
        let atoms = all.steps.iter().flat_map(|step| step.body.iter().chain(&step.heads));
        let mut terms: Vec<TermId> = atoms.map(|atom| atom.symbol).chain(others.to_vec()).collect();
        terms.sort_unstable();
        terms.dedup();
        let symbols = terms.into_iter().map(|term| Ok((term, lexicon.symbol(term)?)));
        let mut symbols = symbols.collect::<Result<Vec<_>>>()?;
        symbols.retain(|(term, _)| ![builtins.thing, builtins.falsum].contains(term));
        if all.is_open {
            all.list_things(clauses, &symbols, builtins.thing, lexicon)?;
        }
        if all.equates {
            all.add_congruence(&symbols, builtins.equal);
        }
    }
    Ok(all)
}

/// Whether `clause` can derive nothing where there are no facts: not even that there are things,
/// for a variable that its body lacks.
pub(crate) fn is_inert(clause: &Clause) -> bool {
    let mut is_bound = vec![false; clause.var_count()];
    clause.premises().flat_map(logic::Atom::vars).for_each(|var| is_bound[var.index()] = true);
    clause.premises().next().is_some()
        && clause.atoms().flat_map(logic::Atom::vars).all(|v| is_bound[v.index()])
}

/// Whether the rules for `clause` would be too large to make. Each head, each term in a head and
/// each column may get a copy of the body, which has an atom for each term and variable.
fn is_unwieldy(clause: &Clause) -> bool {
    let cells = |atom: &logic::Atom| atom.cells().len();
    let (heads, body): (Vec<_>, Vec<_>) = clause.literals().iter().partition(|l| l.positive);
    let arities = || heads.iter().flat_map(|head| head.atom.symbols()).map(Symbol::arity);
    let terms = arities().filter(|&arity| arity > 0).count().saturating_sub(heads.len());
    let equations = body.iter().filter(|premise| premise.atom.is_equation()).count();
    let widest = clause.symbols().map(Symbol::arity).max().unwrap_or(0);
    let size = body.iter().map(|premise| cells(&premise.atom)).sum::<usize>() + clause.var_count();
    (heads.len() + terms + equations + widest).saturating_mul(size + terms) > MOST_CELLS
}

fn is_clash(equation: &logic::Atom) -> bool {
    let heads = Vec::from_iter(equation.arguments().filter_map(|side| side.head().symbol()));
    matches!(heads[..], [a, b] if a != b)
}

fn equates(clause: &Clause) -> bool {
    let mut heads = clause.literals().iter().filter(|literal| literal.positive).peekable();
    heads.peek().is_some() && heads.all(|head| head.atom.is_equation())
}

/// How many columns the relation of a predicate or function has.
pub(super) fn width(symbol: &Symbol) -> usize {
    symbol.arity() + usize::from(!symbol.is_predicate())
}

impl Flattened {
    /// The things are whatever stands in a relation or a clause, and enough generic constants for
    /// each argument of a fact to be a variable of its own.
    fn list_things(
        &mut self,
        clauses: &[Clause],
        symbols: &[(TermId, Symbol)],
        thing: TermId,
        lexicon: &mut Lexicon,
    ) -> Result<()> {
        let is_thing = |arg| vec![Flat { symbol: thing, args: vec![arg] }];
        for (term, symbol) in symbols {
            let body = vec![open_atom(*term, width(symbol))];
            let step = |&arg| Step { body: body.clone(), heads: is_thing(arg), ..Step::default() };
            self.steps.extend(body[0].args.iter().map(step));
        }
        let widest = symbols.iter().map(|(_, symbol)| symbol.arity() as u32).fold(1, u32::max);
        let constants = clauses.iter().flat_map(Clause::symbols).filter(|s| width(s) == 1);
        let constants = constants.filter(|symbol| !symbol.is_predicate()).cloned();
        let mut seen = FxHashSet::default();
        for constant in constants.chain((0..widest).map(Var).map(Lexicon::generic)) {
            let value = lexicon.intern(&constant)?;
            let step = Step { heads: is_thing(Arg::Value(value)), ..Step::default() };
            self.steps.extend(seen.insert(value).then_some(step));
        }
        Ok(())
    }

    /// Makes `=` a congruence. A Skolem function need not respect it, since any witness will do.
    fn add_congruence(&mut self, symbols: &[(TermId, Symbol)], equal: TermId) {
        let equation = |a, b| Flat { symbol: equal, args: vec![Arg::Var(a), Arg::Var(b)] };
        let mut state = |body, head| {
            self.steps.push(Step { body, heads: vec![head], ..Step::default() });
        };
        state(vec![equation(0, 1)], equation(1, 0));
        for (term, symbol) in symbols {
            self.is_lossy |= !symbol.is_predicate() && !symbol.is_introduced();
            let arity = if symbol.is_predicate() { symbol.arity() } else { 0 };
            for place in 0..arity {
                let (before, mut after) = (open_atom(*term, arity), open_atom(*term, arity));
                after.args[place] = Arg::Var(arity as u32);
                state(vec![before, equation(place as u32, arity as u32)], after);
            }
        }
    }
}

fn open_atom(symbol: TermId, width: usize) -> Flat {
    Flat { symbol, args: (0..width as u32).map(Arg::Var).collect() }
}

/// One clause on its way to steps.
struct Flattening<'a, 'c> {
    all: &'a mut Flattened,
    lexicon: &'a mut Lexicon,
    builtins: Builtins,
    step: Step,
    variables: usize,
    /// The variable that stands for each compound term.
    values: FxHashMap<logic::Term<'c>, Arg>,
    /// What the equations of the body make of a variable.
    aliases: FxHashMap<Var, Arg>,
}

impl<'c> Flattening<'_, 'c> {
    /// Adds the steps of `clause`, and tells whether its body has a compound term.
    fn clause(&mut self, clause: &'c Clause) -> Result<bool> {
        let chosen = |positive, equations| {
            let is_chosen =
                move |l: &&Literal| (l.positive, l.atom.is_equation()) == (positive, equations);
            clause.literals().iter().filter(is_chosen).map(|literal| &literal.atom)
        };
        if is_unwieldy(clause) {
            self.all.is_lossy = true;
            return Ok(false);
        }
        // Terms of different functions are equal only if some clause makes them so.
        let (clashes, equations): (Vec<_>, Vec<_>) =
            chosen(false, true).partition(|equation| is_clash(equation));
        if !clashes.is_empty() && !self.all.equates {
            return Ok(false);
        }
        for equation in equations {
            if !self.assume_equal(equation)? {
                return Ok(false);
            }
        }
        for atom in chosen(false, false) {
            let flat = self.atom(atom, false)?;
            match (atom.test(), &flat.args[..]) {
                (Some(test), &[a, b]) => self.step.tests.push((test, [a, b])),
                _ => self.step.body.push(flat),
            }
        }
        let reads_terms = !self.values.is_empty();
        self.bind(clause.atoms().flat_map(logic::Atom::vars));
        for clash in clashes {
            let flat = self.atom(clash, true)?;
            self.step.body.push(flat);
        }
        let (mut heads, mut unequal) = (Vec::new(), Vec::new());
        for atom in chosen(true, false).chain(chosen(true, true)) {
            let flat = self.atom(atom, true)?;
            match flat.args[..] {
                [a, b] if atom.is_equation() && a == b => return Ok(false),
                [a, b] if atom.is_equation() && !equates(clause) => unequal.push([a, b]),
                _ => heads.push(flat),
            }
        }
        for arg in unequal.iter().flatten() {
            if let Arg::Value(constant) = *arg {
                self.all.tested.push(constant);
            }
        }
        if heads.is_empty() {
            heads.push(Flat { symbol: self.builtins.falsum, args: Vec::new() });
        }
        self.all.steps.push(Step { heads, unequal, ..std::mem::take(&mut self.step) });
        Ok(reads_terms)
    }

    /// Takes in an equation of the body, unless no step can meet it.
    fn assume_equal(&mut self, equation: &'c logic::Atom) -> Result<bool> {
        if equation.cells().len() > 3 {
            self.all.is_lossy = true;
            return Ok(false);
        }
        let flat = self.atom(equation, false)?;
        match flat.args[..] {
            [a, b] if a == b => {}
            [Arg::Var(var), other] | [other, Arg::Var(var)] => {
                let stale = self.aliases.values_mut().filter(|alias| **alias == Arg::Var(var));
                stale.for_each(|alias| *alias = other);
                self.aliases.insert(Var(var), other);
            }
            _ if self.all.equates => self.step.body.push(flat),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Lets those of `vars` that the body lacks range over all things.
    fn bind(&mut self, vars: impl Iterator<Item = Var>) {
        let mut bound: FxHashSet<Arg> =
            self.step.body.iter().flat_map(|a| a.args.clone()).collect();
        for var in vars {
            let arg = self.variable(var);
            if matches!(arg, Arg::Var(_)) && bound.insert(arg) {
                self.all.is_open = true;
                self.step.body.push(Flat { symbol: self.builtins.thing, args: vec![arg] });
            }
        }
    }

    fn atom(&mut self, atom: &'c logic::Atom, in_head: bool) -> Result<Flat> {
        let args = atom.arguments().map(|term| self.term(term, in_head)).collect::<Result<_>>()?;
        Ok(Flat { symbol: self.lexicon.intern(atom.predicate())?, args })
    }

    fn variable(&self, var: Var) -> Arg {
        self.aliases.get(&var).copied().unwrap_or(Arg::Var(var.0))
    }

    fn term(&mut self, term: logic::Term<'c>, in_head: bool) -> Result<Arg> {
        let symbol = match term.head() {
            Cell::Var(var) => return Ok(self.variable(*var)),
            Cell::Symbol(symbol) => self.lexicon.intern(symbol)?,
        };
        if term.head().arity() == 0 {
            return Ok(Arg::Value(symbol));
        } else if let Some(&value) = self.values.get(&term) {
            return Ok(value);
        }
        let inner = |argument| deeper(|| self.term(argument, in_head));
        let mut args: Vec<Arg> = term.arguments().map(inner).collect::<Result<_>>()?;
        let value = Arg::Var((self.variables + self.values.len()) as u32);
        self.values.insert(term, value);
        args.push(value);
        let graph = Flat { symbol, args };
        if in_head {
            self.all.steps.push(Step {
                heads: vec![graph.clone()],
                makes: true,
                ..self.step.clone()
            });
        }
        self.step.body.push(graph);
        Ok(value)
    }
}
