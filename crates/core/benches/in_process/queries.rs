//! Clause queries on a compiled ground knowledge base, against a SAT solver under assumptions.
//!
//! The solver is batsat, a port of MiniSat. Both sides get the queries ready in their own types.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use batsat::{BasicSolver, Lit, SolverInterface, lbool};
use kbctl_core::{Axiom, Formula, KnowledgeBase, Limits, Literal, Symbol, Verdict};
use rand::rngs::SmallRng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use serde_json::json;

use crate::{Result, compile, literals, timed};

/// How many queries are entailed, and how many are not.
const HALF: usize = 2000;

/// The best pass counts. The solver keeps what it has learnt from one to the next.
const PASSES: usize = 5;

/// The axioms in a SAT solver.
struct Rival<'a> {
    solver: BasicSolver,
    atoms: BTreeMap<&'a Symbol, Lit>,
}

/// One clause, as each side takes it.
struct Query {
    formula: Formula,
    assumptions: Vec<Lit>,
}

pub fn measure(axioms: &[Axiom], time: Duration) -> Result {
    let Some(kb) = compile(axioms, time)? else { return Ok(()) };
    let mut rival = Rival::new(axioms);
    let (formulas, assumptions): (Vec<_>, Vec<_>) =
        draw(&kb, &rival, time)?.into_iter().map(|q| (q.formula, q.assumptions)).unzip();
    if formulas.is_empty() {
        return Ok(());
    }
    let limits = Limits::default();
    let (ours, our_time) = best_pass(|| {
        let answers = kb.query_each(&formulas, &limits);
        answers.map(|answer| answer.is_ok_and(|a| a.verdict() == Verdict::Yes)).collect()
    });
    let (theirs, their_time) = best_pass(|| assumptions.iter().map(|a| rival.refutes(a)).collect());
    let line = json!({
        "queries": formulas.len(),
        "seconds": our_time.as_secs_f64() / formulas.len() as f64,
        "solver_seconds": their_time.as_secs_f64() / formulas.len() as f64,
        "disagreements": ours.iter().zip(&theirs).filter(|(a, b)| a != b).count(),
    });
    println!("{line}");
    Ok(())
}

fn best_pass(mut pass: impl FnMut() -> Vec<bool>) -> (Vec<bool>, Duration) {
    (0..PASSES).map(|_| timed(&mut pass)).min_by_key(|(_, time)| *time).unwrap_or_default()
}

/// Random clauses, as many entailed as not, in random order.
fn draw(kb: &KnowledgeBase, rival: &Rival, time: Duration) -> Result<Vec<Query>> {
    let atoms: Vec<(String, Lit)> = rival.atoms.iter().map(|(s, &l)| (s.to_string(), l)).collect();
    let (mut rng, limits, start) = (SmallRng::seed_from_u64(1), Limits::default(), Instant::now());
    let (mut entailed, mut others) = (Vec::new(), Vec::new());
    while entailed.len().min(others.len()) < HALF && start.elapsed() < time && !atoms.is_empty() {
        let query = random_clause(&atoms, &mut rng)?;
        let follows = kb.query(&query.formula, &limits)?.verdict() == Verdict::Yes;
        let half = if follows { &mut entailed } else { &mut others };
        half.extend((half.len() < HALF).then_some(query));
    }
    let mut queries: Vec<Query> =
        entailed.into_iter().zip(others).flat_map(<[_; 2]>::from).collect();
    queries.shuffle(&mut rng);
    Ok(queries)
}

/// Two to five literals over distinct atoms.
fn random_clause(atoms: &[(String, Lit)], rng: &mut SmallRng) -> Result<Query> {
    let length = rng.random_range(2..=5);
    let (texts, assumptions): (Vec<_>, _) = atoms
        .choose_multiple(rng, length)
        .map(
            |(name, lit)| {
                if rng.random() { (name.clone(), !*lit) } else { (format!("~{name}"), *lit) }
            },
        )
        .unzip();
    Ok(Query { formula: texts.join(" | ").parse()?, assumptions })
}

impl<'a> Rival<'a> {
    fn new(axioms: &'a [Axiom]) -> Self {
        let (mut solver, mut atoms) = (BasicSolver::default(), BTreeMap::new());
        for atom in literals(axioms).map(Literal::predicate) {
            atoms.entry(atom).or_insert_with(|| Lit::new(solver.new_var_default(), true));
        }
        for clause in axioms.iter().flat_map(Axiom::clauses) {
            let lit = |l: &Literal| atoms[l.predicate()].apply_sign(l.is_positive());
            solver.add_clause_reuse(&mut clause.literals().iter().map(lit).collect());
        }
        Rival { solver, atoms }
    }

    fn refutes(&mut self, assumptions: &[Lit]) -> bool {
        self.solver.solve_limited(assumptions) == lbool::FALSE
    }
}
