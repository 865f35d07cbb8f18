//! Random axioms, judged by their set semantics in a world of three things.

use rand::rngs::SmallRng;
use rand::{Rng, SeedableRng};
use rustc_hash::FxHashMap;

use super::{functional, read};
use crate::clausify::{self, Growth};
use crate::logic::{Cell, Clause, Kind, Symbol, Term};

const SIZE: usize = 3;

type Set = [bool; SIZE];
type Relation = [Set; SIZE];

/// An introduced symbol with values for its arguments.
type Point = (Symbol, Vec<usize>);

/// The classes are `C0` to `C2`, the properties `r0` and `r1`, and `i0` names thing 0.
struct World {
    classes: [Set; 3],
    roles: [Relation; 2],
    chosen: FxHashMap<Point, usize>,
}

impl World {
    fn role(&self, rng: &mut SmallRng) -> (String, Relation) {
        let index = rng.random_range(0..2);
        let role = self.roles[index];
        match rng.random_range(0..12) {
            0 => ("owl:topObjectProperty".into(), [[true; SIZE]; SIZE]),
            1 => ("owl:bottomObjectProperty".into(), [[false; SIZE]; SIZE]),
            2..5 => {
                (format!("ObjectInverseOf(:r{index})"), [0, 1, 2].map(|x| role.map(|row| row[x])))
            }
            _ => (format!(":r{index}"), role),
        }
    }

    fn class(&self, rng: &mut SmallRng, depth: usize) -> (String, Set) {
        let (n, (r, role)) = (rng.random_range(0..SIZE), self.role(rng));
        let set = |has: &dyn Fn(usize) -> bool| [0, 1, 2].map(has);
        if depth == 0 || rng.random_bool(0.2) {
            return match rng.random_range(0..12) {
                0 => ("owl:Thing".into(), [true; SIZE]),
                1 => ("owl:Nothing".into(), [false; SIZE]),
                2 => (format!("ObjectOneOf(:i{n})"), set(&|x| x == n)),
                3 => (format!("ObjectOneOf(:i{n} :i0)"), set(&|x| x == n || x == 0)),
                4 => (format!("ObjectHasSelf({r})"), set(&|x| role[x][x])),
                5 => (format!("ObjectHasValue({r} :i{n})"), set(&|x| role[x][n])),
                _ => (format!(":C{n}"), self.classes[n]),
            };
        }
        let ((a, first), (b, second)) = (self.class(rng, depth - 1), self.class(rng, depth - 1));
        let count =
            |x: usize, wanted| (0..SIZE).filter(|&y| role[x][y] && first[y] == wanted).count();
        match rng.random_range(0..8) {
            0 => (format!("ObjectIntersectionOf({a} {b})"), set(&|x| first[x] && second[x])),
            1 => (format!("ObjectUnionOf({a} {b})"), set(&|x| first[x] || second[x])),
            2 => (format!("ObjectComplementOf({a})"), set(&|x| !first[x])),
            3 => (format!("ObjectSomeValuesFrom({r} {a})"), set(&|x| count(x, true) > 0)),
            4 => (format!("ObjectAllValuesFrom({r} {a})"), set(&|x| count(x, false) == 0)),
            5 => (format!("ObjectMinCardinality({n} {r} {a})"), set(&|x| count(x, true) >= n)),
            6 => (format!("ObjectMaxCardinality({n} {r} {a})"), set(&|x| count(x, true) <= n)),
            _ => (format!("ObjectExactCardinality({n} {r} {a})"), set(&|x| count(x, true) == n)),
        }
    }

    fn axiom(&self, rng: &mut SmallRng) -> (String, bool) {
        let ((a, c), (b, d)) = (self.class(rng, 2), self.class(rng, 2));
        let ((r, p), (s, q)) = (self.role(rng), self.role(rng));
        let all = |holds: &dyn Fn(usize, usize, usize) -> bool| {
            (0..27).all(|i| holds(i % 3, i / 3 % 3, i / 9))
        };
        match rng.random_range(0..24) {
            0 => (format!("DisjointClasses({a} {b})"), all(&|x, _, _| !(c[x] && d[x]))),
            1 => (format!("ObjectPropertyDomain({r} {a})"), all(&|x, y, _| !p[x][y] || c[x])),
            2 => (format!("ObjectPropertyRange({r} {a})"), all(&|x, y, _| !p[x][y] || c[y])),
            3 => (format!("ClassAssertion({a} :i1)"), c[1]),
            4 => (format!("InverseObjectProperties({r} {s})"), all(&|x, y, _| p[x][y] == q[y][x])),
            5 => (
                format!("FunctionalObjectProperty({r})"),
                all(&|x, y, z| !(p[x][y] && p[x][z]) || y == z),
            ),
            6 => (format!("AsymmetricObjectProperty({r})"), all(&|x, y, _| !(p[x][y] && p[y][x]))),
            7 => (
                format!("SubObjectPropertyOf(ObjectPropertyChain({r} {s}) {r})"),
                all(&|x, y, z| !(p[x][y] && q[y][z]) || p[x][z]),
            ),
            8 => (
                format!("DisjointUnion(:C0 {a} {b})"),
                all(&|x, _, _| self.classes[0][x] == (c[x] || d[x]) && !(c[x] && d[x])),
            ),
            9..13 => (format!("EquivalentClasses({a} {b})"), c == d),
            _ => (format!("SubClassOf({a} {b})"), all(&|x, _, _| !c[x] || d[x])),
        }
    }

    /// The value of a term or atom, or a point that it waits for.
    fn value(&self, term: Term, values: &[usize]) -> Result<usize, Point> {
        let symbol = match term.head() {
            Cell::Var(var) => return Ok(values[var.index()]),
            Cell::Symbol(symbol) => symbol,
        };
        let at: Vec<usize> =
            term.arguments().map(|it| self.value(it, values)).collect::<Result<_, _>>()?;
        let index = || usize::from(symbol.name().as_bytes().last().unwrap() - b'0');
        Ok(match at[..] {
            _ if symbol.is_introduced() => {
                let point = (symbol.clone(), at);
                return self.chosen.get(&point).copied().ok_or(point);
            }
            [a, b] if symbol.kind() == Kind::Equality => usize::from(a == b),
            [a, b] => usize::from(self.roles[index()][a][b]),
            [a] => usize::from(self.classes[index()][a]),
            _ => index(),
        })
    }

    /// Whether the introduced symbols can make all clauses true. `None` if that takes too long.
    fn extends_to(&mut self, clauses: &[Clause]) -> Option<bool> {
        let tuples = |clause: &Clause| SIZE.pow(clause.var_count().min(9) as u32);
        (clauses.iter().map(tuples).sum::<usize>() < 1000).then_some(())?;
        let instances = clauses.iter().flat_map(|clause| {
            let digits = |n: usize| {
                (0..clause.var_count() as u32).map(|at| n / SIZE.pow(at) % SIZE).collect()
            };
            (0..tuples(clause)).map(move |n| (clause, digits(n)))
        });
        self.search(instances.collect(), &mut 200)
    }

    fn search(&mut self, mut open: Vec<(&Clause, Vec<usize>)>, steps: &mut u32) -> Option<bool> {
        *steps = steps.checked_sub(1)?;
        let mut fewest: Option<Vec<Point>> = None;
        open.retain(|(clause, values)| {
            let mut waits = Vec::new();
            for literal in clause.literals() {
                match self.value(Term::first(literal.atom.cells()), values) {
                    Ok(value) if (value == 1) == literal.positive => return false,
                    other => waits.extend(other.err()),
                }
            }
            fewest = fewest.take().filter(|it| it.len() <= waits.len()).or(Some(waits));
            true
        });
        let Some(point) = fewest.as_ref().and_then(|it| it.first()) else {
            return Some(open.is_empty());
        };
        for value in 0..if point.0.is_predicate() { 2 } else { SIZE } {
            self.chosen.insert(point.clone(), value);
            let found = self.search(open.clone(), steps);
            self.chosen.remove(point);
            if found? {
                return Some(true);
            }
        }
        Some(false)
    }
}

#[test]
fn clauses_and_formula_hold_exactly_where_the_axiom_does() {
    let (mut rng, mut judged) = (SmallRng::seed_from_u64(1), [[0; 2]; 2]);
    for _ in 0..3000 {
        let mut world =
            World { classes: rng.random(), roles: rng.random(), chosen: FxHashMap::default() };
        let (text, holds) = world.axiom(&mut rng);
        let document = read(&functional(&text));
        let [axiom] = document.axioms() else {
            assert!(holds && document.axioms().is_empty(), "{text}");
            continue;
        };
        assert!(!axiom.formula().atoms().flat_map(|it| it.symbols()).any(Symbol::is_introduced));
        let of_formula = clausify::axiom(&axiom.formula(), &mut Growth::default()).unwrap();
        for (way, clauses) in [axiom.clauses(), &of_formula].into_iter().enumerate() {
            if let Some(found) = world.extends_to(clauses) {
                assert_eq!(found, holds, "{text}\n{axiom}\n{clauses:?}");
                judged[way][usize::from(holds)] += 1;
            }
        }
    }
    assert!(judged.iter().flatten().all(|&count| count > 400), "{judged:?}");
}
