//! Random sequences of commands, each a process of its own, against sets and truth tables.

use std::collections::{BTreeMap, BTreeSet};

use rand::rngs::SmallRng;
use rand::seq::IteratorRandom;
use rand::{Rng, SeedableRng};

use crate::support::Sandbox;

const ATOMS: usize = 5;

/// The atoms that occur positively and negatively, as bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Clause(u32, u32);

type Axioms = BTreeSet<Clause>;

impl Clause {
    fn random(random: &mut SmallRng) -> Self {
        let atoms = (0..random.random_range(1..=3))
            .fold(0, |set, _| set | 1 << random.random_range(0..ATOMS));
        let positive = atoms & random.random::<u32>();
        Clause(positive, atoms & !positive)
    }

    fn text(self) -> String {
        let signed = |set: u32, sign| {
            (0..ATOMS).filter(move |a| set >> a & 1 == 1).map(move |a| format!("{sign}p{a}"))
        };
        Vec::from_iter(signed(self.0, "").chain(signed(self.1, "~"))).join(" | ")
    }

    fn follows_from(self, axioms: &Axioms) -> bool {
        let holds = |clause: &Clause, model: u32| clause.0 & model | clause.1 & !model != 0;
        (0..1 << ATOMS).all(|model| holds(&self, model) || !axioms.iter().all(|c| holds(c, model)))
    }

    fn is_prime_of(self, axioms: &Axioms) -> bool {
        let mut shorter = (0..ATOMS).map(|a| Clause(self.0 & !(1 << a), self.1 & !(1 << a)));
        self.follows_from(axioms)
            && !shorter.any(|other| other != self && other.follows_from(axioms))
    }
}

fn primes(axioms: &Axioms) -> usize {
    let all = (0..1 << ATOMS)
        .flat_map(|positive| (0..1 << ATOMS).map(move |negative| Clause(positive, negative)));
    all.filter(|clause| clause.0 & clause.1 == 0 && clause.is_prime_of(axioms)).count()
}

#[derive(Clone, Default)]
struct Version {
    axioms: Axioms,
    /// Itself and its ancestors.
    history: BTreeSet<usize>,
}

struct Trial {
    sandbox: Sandbox,
    random: SmallRng,
    versions: Vec<Version>,
    /// Branches start with `b` or are `main`; tags start with `t`.
    names: BTreeMap<String, usize>,
    current: String,
}

impl Trial {
    fn new(seed: u64) -> Self {
        let sandbox = Sandbox::new();
        sandbox.run(&["init"]).ok();
        let versions = vec![Version { history: [0].into(), ..Version::default() }];
        let names = [("main".into(), 0)].into();
        Trial {
            sandbox,
            random: SmallRng::seed_from_u64(seed),
            versions,
            names,
            current: "main".into(),
        }
    }

    fn head(&self) -> Version {
        self.versions[self.names[&self.current]].clone()
    }

    fn any_name(&mut self) -> (String, usize) {
        self.names.clone().into_iter().choose(&mut self.random).unwrap()
    }

    /// Runs a command that should make these the axioms, unless they are inconsistent.
    fn commit(&mut self, args: &[&str], axioms: Axioms, mut history: BTreeSet<usize>) {
        let refused = Clause(0, 0).follows_from(&axioms);
        self.sandbox.run(args).exits(refused.into());
        let idle = axioms == self.head().axioms && ["add", "sync"].contains(&args[0]);
        if !refused && !idle {
            history.extend(self.head().history.into_iter().chain([self.versions.len()]));
            self.names.insert(self.current.clone(), self.versions.len());
            self.versions.push(Version { axioms, history });
        }
    }

    fn merge(&mut self, name: &str, other: usize) {
        let (ours, theirs) = (self.head(), self.versions[other].clone());
        let common = &ours.history & &theirs.history;
        let base = self.versions[*common.last().unwrap()].clone();
        if ours.history.contains(&other) {
            self.sandbox.run(&["merge", name]).ok().prints("Already merged");
        } else if common == ours.history {
            self.sandbox.run(&["merge", name]).ok();
            self.names.insert(self.current.clone(), other);
        } else if common == base.history {
            let kept = &ours.axioms - &(&base.axioms - &theirs.axioms);
            self.commit(&["merge", name], &kept | &(&theirs.axioms - &base.axioms), theirs.history);
        }
    }

    /// Goes on with a new store, made from a bundle of this one.
    fn emigrate(&mut self) {
        let (new, bundle) = (Sandbox::new(), self.sandbox.path("all.kbb"));
        self.sandbox.run(&["export", "all.kbb"]).ok();
        new.run(&["import", "--init", bundle.to_str().unwrap()]).ok();
        self.sandbox = new;
    }

    fn step(&mut self, number: usize) {
        let (axioms, clause) = (self.head().axioms, Clause::random(&mut self.random));
        let ((name, version), old) =
            (self.any_name(), axioms.iter().copied().choose(&mut self.random));
        let (is_tag, none) = (name.starts_with('t'), BTreeSet::new());
        match (self.random.random_range(0..20), old) {
            (0..=1, Some(old)) => {
                self.commit(&["retract", &old.text()], &axioms - &[old].into(), none)
            }
            (2, Some(old)) if old != clause && !axioms.contains(&clause) => {
                self.sandbox.write("all.kb", format!("{}\n{}", old.text(), clause.text()));
                self.commit(&["sync", "all.kb"], [old, clause].into(), none);
            }
            // Whether equal axioms make a snapshot depends on how they came to be stored.
            (3, _) if self.versions[version].axioms != axioms => {
                self.commit(&["restore", &name], self.versions[version].axioms.clone(), none);
            }
            (4..=6, _) => self.merge(&name, version),
            (choice @ 7..=9, _) => {
                let command = if choice == 7 { "tag" } else { "branch" };
                let new = format!("{}{number}", &command[..1]);
                self.sandbox.run(&[command, &new, &name]).ok();
                self.names.insert(new, version);
            }
            (10..=11, _) if !is_tag => {
                self.sandbox.run(&["switch", &name]).ok();
                self.current = name;
            }
            (12, _) if name != self.current => {
                self.sandbox.run(&[if is_tag { "tag" } else { "branch" }, "-d", &name]).ok();
                self.names.remove(&name);
            }
            (13, _) => drop(self.sandbox.run(&["gc"]).ok()),
            (14, _) => self.emigrate(),
            _ => self.commit(&["add", &clause.text()], &axioms | &[clause].into(), none),
        }
    }

    fn check(&mut self, name: &str) {
        let Version { axioms, history } = &self.versions[self.names[name]];
        let log = self.sandbox.run(&["log", name, "--json"]).ok().objects();
        assert_eq!((log.len(), &log[0]["axioms"]), (history.len(), &axioms.len().into()));
        assert_eq!(log[0]["primes"], primes(axioms).to_string(), "{axioms:?}");
        let query = Clause::random(&mut self.random);
        let expected = i32::from(!query.follows_from(axioms));
        self.sandbox.run(&["query", &query.text(), "--at", name]).exits(expected);
    }
}

#[test]
fn any_sequence_of_commands_agrees_with_the_model() {
    for seed in 0..2 {
        let mut trial = Trial::new(seed);
        for number in 0..80 {
            trial.step(number);
            trial.check(&trial.current.clone());
        }
        trial.names.clone().keys().for_each(|name| trial.check(name));
        assert_eq!(trial.sandbox.json(&["verify", "--deep", "--history"])["undecided"], 0);
    }
}
