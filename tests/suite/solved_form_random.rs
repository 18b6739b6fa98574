//! Random sequences of calls agree at every step with HiGHS solving from nothing.

use fastrand::Rng;
use orbital_crossover::solved_form::{Checkpoint, Constraint, FormError, Relation, SolvedForm, Variable};
use orbital_crossover::{ModelBuilder, Status};

use crate::support::assert_close;
use crate::support::oracle::judge;

const RELATIONS: [Relation; 9] = {
    use Relation::*;
    [AtMost, AtMost, AtMost, AtLeast, AtLeast, Equal, Less, Greater, NotEqual]
};

type Terms = Vec<(Variable, f64)>;

#[derive(Clone, Debug)]
struct Statement {
    terms: Terms,
    relation: Relation,
    number: f64,
}

/// The constraints that the form should hold.
#[derive(Clone, Default)]
struct Mirror {
    variables: Vec<Variable>,
    statements: Vec<Statement>,
    handles: Vec<Constraint>,
}

impl Mirror {
    /// The least value over the closed constraints, or `None` if they are infeasible.
    fn least(&self, terms: &Terms, sign: f64) -> Option<f64> {
        let mut builder = ModelBuilder::default();
        for variable in &self.variables {
            builder.add_column(terms.iter().filter(|term| term.0 == *variable).map(|term| sign * term.1).sum(), ..);
        }
        for Statement { terms, relation, number } in &self.statements {
            let terms: Vec<_> = terms.iter().map(|&(variable, a)| (variable.index(), a)).collect();
            match relation {
                Relation::AtMost | Relation::Less => builder.add_row(..=*number, &terms),
                Relation::AtLeast | Relation::Greater => builder.add_row(*number.., &terms),
                Relation::Equal => builder.add_row(*number..=*number, &terms),
                Relation::NotEqual => continue,
            };
        }
        match judge(&builder.build().unwrap(), false) {
            (Status::Unbounded, _) => Some(f64::NEG_INFINITY),
            (_, least) => least,
        }
    }

    fn range(&self, terms: &Terms) -> Option<(f64, f64)> {
        Some((self.least(terms, 1.0)?, -self.least(terms, -1.0)?))
    }

    fn is_satisfiable(&self) -> bool {
        let avoids = |s: &Statement| {
            matches!(s.relation, Relation::AtMost | Relation::AtLeast | Relation::Equal)
                || self
                    .range(&s.terms)
                    .is_some_and(|(least, most)| (least - s.number).abs().max((most - s.number).abs()) > 1e-6)
        };
        self.least(&Vec::new(), 1.0).is_some() && self.statements.iter().all(avoids)
    }

    fn random_statement(&self, rng: &mut Rng) -> Statement {
        let count = rng.usize(1..4);
        let terms = (0..count)
            .map(|_| (*rng.choice(&self.variables).unwrap(), *rng.choice(&[1.0, 1.0, -1.0, 2.0, -3.0, 0.5]).unwrap()))
            .collect();
        Statement { terms, relation: *rng.choice(&RELATIONS).unwrap(), number: f64::from(rng.i32(-2..3)) }
    }
}

fn evaluate(terms: &Terms, values: &[f64]) -> f64 {
    terms.iter().map(|&(variable, a)| a * values[variable.index()]).sum()
}

fn holds(Statement { terms, relation, number }: &Statement, values: &[f64], strictly: bool) -> bool {
    let excess = evaluate(terms, values) - number;
    let differs = !strictly || excess.abs() > 1e-9;
    match relation {
        Relation::AtMost => excess < 1e-7,
        Relation::AtLeast => excess > -1e-7,
        Relation::Equal => excess.abs() < 1e-7,
        Relation::Less => excess < 1e-7 && differs,
        Relation::Greater => excess > -1e-7 && differs,
        Relation::NotEqual => differs,
    }
}

/// The duals combine the constraints into the objective, and their numbers into the optimum.
fn assert_duals(form: &mut SolvedForm, mirror: &Mirror, objective: &Terms, optimum: f64, seed: u64) {
    let (mut rest, mut bound) = (vec![0.0; mirror.variables.len()], 0.0);
    objective.iter().for_each(|&(variable, a)| rest[variable.index()] += a);
    for (statement, &handle) in mirror.statements.iter().zip(&mirror.handles) {
        let dual = form.dual(handle).unwrap();
        statement.terms.iter().for_each(|&(variable, a)| rest[variable.index()] -= dual * a);
        bound += dual * statement.number;
    }
    rest.iter().for_each(|&rest| assert_close(rest, 0.0, seed));
    assert_close(bound, optimum, seed);
}

fn run(seed: u64) -> [usize; 2] {
    let (rng, mut form, mut mirror) = (&mut Rng::with_seed(seed), SolvedForm::new(), Mirror::default());
    let (mut saved, mut counts) = (Vec::<(Checkpoint, Mirror)>::new(), [0; 2]);
    mirror.variables.extend((0..rng.usize(2..6)).map(|_| form.add_variable()));
    for _ in 0..50 {
        let statement = mirror.random_statement(rng);
        let Statement { terms, relation, number } = statement.clone();
        match rng.usize(..20) {
            0 => mirror.variables.push(form.add_variable()),
            1 => saved.push((form.checkpoint(), mirror.clone())),
            2 if !saved.is_empty() => {
                let (checkpoint, then) = rng.choice(&saved).unwrap();
                form.rollback(checkpoint);
                mirror = then.clone();
            }
            3 | 4 if !mirror.handles.is_empty() => {
                let index = rng.usize(..mirror.handles.len());
                form.remove(mirror.handles.remove(index)).unwrap();
                mirror.statements.remove(index);
                form.fixed_value(&[]).unwrap();
            }
            5..8 => {
                let least = form.minimize(&terms).unwrap();
                assert_close(least, mirror.least(&terms, 1.0).unwrap(), seed);
                if least.is_finite() {
                    assert_duals(&mut form, &mirror, &terms, least, seed);
                }
            }
            8 => {
                let is_fixed =
                    |&x: &Variable| mirror.range(&vec![(x, 1.0)]).is_some_and(|(least, most)| most - least < 1e-6);
                let expected: Vec<Variable> = mirror.variables.iter().copied().filter(is_fixed).collect();
                assert_eq!(
                    form.fixed().unwrap().iter().map(|fixed| fixed.0).collect::<Vec<_>>(),
                    expected,
                    "seed {seed}"
                );
                counts[0] += expected.len();
                let witness = form.witness().unwrap();
                assert!(mirror.statements.iter().all(|statement| holds(statement, &witness, true)), "seed {seed}");
            }
            9 => {
                let (least, most) = mirror.range(&terms).unwrap();
                let entailed = [Relation::AtMost, Relation::AtLeast]
                    .map(|relation| form.entails(&terms, relation, number).unwrap());
                assert_eq!(entailed, [most < number + 1e-6, least > number - 1e-6], "seed {seed}");
            }
            _ => {
                let before = (form.values(), form.basis());
                mirror.statements.push(statement);
                match (form.add(&terms, relation, number), mirror.is_satisfiable()) {
                    (Ok(handle), true) => mirror.handles.push(handle),
                    (Err(FormError::Unsatisfiable), false) => {
                        assert_eq!((form.values(), form.basis()), before, "seed {seed}");
                        mirror.statements.pop();
                        counts[1] += 1;
                    }
                    (result, _) => panic!("seed {seed}: {result:?} after {:?}", mirror.statements),
                }
            }
        }
        assert!(mirror.statements.iter().all(|statement| holds(statement, &form.values(), false)), "seed {seed}");
    }
    counts
}

#[test]
fn random_sequences_agree_with_highs() {
    let [fixed, refused] = (0..400).map(run).fold([0; 2], |sum, counts| [sum[0] + counts[0], sum[1] + counts[1]]);
    assert!(fixed > 100 && refused > 500, "{fixed} fixed, {refused} refused");
}
