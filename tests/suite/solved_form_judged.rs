//! Random sequences of calls agree at every step with elimination, in both kinds of number.

use dashu_ratio::RBig;
use fastrand::Rng;
use orbital_crossover::Fraction;
use orbital_crossover::solved_form::Relation::{self, *};
use orbital_crossover::solved_form::{Constraint, ExactForm, FormError, SolvedForm, Variable};

use crate::support::elimination::{Claim, admits, is_satisfiable};

const RELATIONS: [Relation; 10] = [AtMost, AtMost, AtMost, AtLeast, AtLeast, AtLeast, Equal, Less, Greater, NotEqual];
const VARIABLES: usize = 4;

fn draw(rng: &mut Rng) -> Claim {
    let mut terms = vec![RBig::ZERO; VARIABLES];
    (0..rng.usize(1..4)).for_each(|_| {
        terms[rng.usize(..VARIABLES)] = RBig::from(*rng.choice(&[2, 2, -2, -2, 4, -6, 1]).unwrap()) / RBig::from(2)
    });
    Claim(terms, *rng.choice(&RELATIONS).unwrap(), rng.i32(-2..3).into())
}

fn unit(j: usize) -> Vec<RBig> {
    (0..VARIABLES).map(|k| RBig::from(u8::from(k == j))).collect()
}

fn without(claims: &[Claim], k: usize) -> Vec<Claim> {
    [&claims[..k], &claims[k + 1..]].concat()
}

fn assert_infimum(claims: &[Claim], terms: &[RBig], found: Option<(RBig, bool)>, seed: u64) {
    let has = |relation, number| admits(claims, Claim(terms.to_vec(), relation, number));
    let Some((least, is_attained)) = found else {
        return assert!(has(Less, RBig::from(-1_000_000_000)), "seed {seed}");
    };
    let just_above = &least + RBig::ONE / RBig::from(1_000_000_000_000_i64);
    assert_eq!(
        [has(Less, least.clone()), has(Equal, least), has(Less, just_above)],
        [false, is_attained, true],
        "seed {seed}"
    );
}

/// Each of its constraints follows from the claims, and none from the others. Conversely, its points extend.
fn assert_projection(claims: &[Claim], kept: &[usize], found: &[Claim], is_exact: bool, rng: &mut Rng, seed: u64) {
    for (k, claim) in found.iter().enumerate() {
        assert!((0..VARIABLES).all(|j| kept.contains(&j) || claim.0[j].is_zero()), "seed {seed}");
        assert!(
            !admits(claims, claim.negated()) && admits(&without(found, k), claim.negated()),
            "seed {seed}: {found:?}"
        );
    }
    for _ in 0..if is_exact { 6 } else { 0 } {
        let mut pins = Vec::new();
        for pin in kept.iter().map(|&j| Claim(unit(j), Equal, RBig::from(rng.i32(-6..7)) / RBig::from(2))) {
            pins.push(pin);
            assert_eq!(
                is_satisfiable(&[found, &pins].concat()),
                is_satisfiable(&[claims, &pins].concat()),
                "seed {seed}: {found:?}"
            );
        }
        let mut other = draw(rng);
        (0..VARIABLES).filter(|j| !kept.contains(j)).for_each(|j| other.0[j] = RBig::ZERO);
        assert_eq!(admits(found, other.clone()), admits(claims, other), "seed {seed}");
    }
}

/// Returns the refusals, the infima that are not attained, the fixed variables, and the projections' constraints.
macro_rules! sequence {
    ($form:ty, $seed:expr, $to:expr, $from:expr, $rounding:expr) => {{
        let (seed, rng, mut form, to, from) = ($seed, &mut Rng::with_seed($seed), <$form>::new(), $to, $from);
        let x: Vec<Variable> = (0..VARIABLES).map(|_| form.add_variable()).collect();
        let (mut claims, mut handles, mut saved, mut counts) =
            (Vec::new(), Vec::<Constraint>::new(), Vec::new(), [0; 4]);
        for _ in 0..30 {
            let claim = draw(rng);
            let (terms, number) = (x.iter().copied().zip(claim.0.iter().map(to)).collect::<Vec<_>>(), || to(&claim.2));
            match rng.usize(..16) {
                0 => saved.push((form.checkpoint(), claims.clone(), handles.clone())),
                1 if !saved.is_empty() => {
                    let (checkpoint, then, their) = rng.choice(&saved).unwrap();
                    form.rollback(checkpoint);
                    (claims, handles) = (then.clone(), their.clone());
                }
                step if !claims.is_empty() && (step == 2 || claims.len() > 9) => {
                    let k = rng.usize(..claims.len());
                    claims.remove(k);
                    form.remove(handles.remove(k)).unwrap();
                }
                3 => assert_eq!(
                    form.entails(&terms, claim.1, number()),
                    Ok(!admits(&claims, claim.negated())),
                    "seed {seed}"
                ),
                4 => {
                    let least = form.infimum(&terms).unwrap().map(|least| (from(&least.value), least.is_attained));
                    let most = form.supremum(&terms).unwrap().map(|most| (-from(&most.value), most.is_attained));
                    counts[1] += usize::from(least.as_ref().is_some_and(|least| !least.1));
                    assert_infimum(&claims, &claim.0, least, seed);
                    assert_infimum(&claims, &claim.0.iter().map(|a| -a).collect::<Vec<_>>(), most, seed);
                    form.minimize(&terms).unwrap();
                }
                5 => {
                    let (fixed, point) =
                        (form.fixed().unwrap(), form.witness().unwrap().iter().map(from).collect::<Vec<_>>());
                    assert!(claims.iter().all(|claim: &Claim| claim.holds_at(&point, &$rounding)), "seed {seed}");
                    let is_fixed = |&j: &usize| !admits(&claims, Claim(unit(j), NotEqual, point[j].clone()));
                    let expected: Vec<_> = (0..VARIABLES).filter(is_fixed).map(|j| (x[j], point[j].clone())).collect();
                    assert_eq!(
                        fixed.iter().map(|(x, value)| (*x, from(value))).collect::<Vec<_>>(),
                        expected,
                        "seed {seed}"
                    );
                    counts[2] += fixed.len();
                }
                6 => {
                    let kept: Vec<usize> = (0..VARIABLES).filter(|_| rng.bool()).collect();
                    let projection = form.project(&kept.iter().map(|&j| x[j]).collect::<Vec<_>>()).unwrap();
                    let found = projection.constraints.iter().map(|found| {
                        let mut terms = vec![RBig::ZERO; VARIABLES];
                        found.expression.iter().for_each(|(x, a)| terms[x.index()] = from(a));
                        Claim(terms, found.relation, from(&found.number))
                    });
                    assert_projection(&claims, &kept, &found.collect::<Vec<_>>(), projection.is_exact, rng, seed);
                    assert!(projection.is_exact || claims.iter().any(|claim| claim.1 == NotEqual), "seed {seed}");
                    counts[3] += projection.constraints.len();
                }
                _ => match (form.conflict(&terms, claim.1, number()).unwrap(), form.add(&terms, claim.1, number())) {
                    (None, Ok(handle)) => {
                        claims.push(claim);
                        handles.push(handle);
                        assert!(is_satisfiable(&claims), "seed {seed}");
                    }
                    (Some(culprits), Err(FormError::Unsatisfiable)) => {
                        let find =
                            |culprit| claims[handles.iter().position(|handle| handle == culprit).unwrap()].clone();
                        let culprits: Vec<Claim> = culprits.iter().map(find).collect();
                        assert!(!admits(&culprits, claim.clone()), "seed {seed}");
                        assert!(
                            (0..culprits.len()).all(|k| admits(&without(&culprits, k), claim.clone())),
                            "seed {seed}"
                        );
                        counts[0] += 1;
                    }
                    other => panic!("seed {seed}: {other:?}"),
                },
            }
        }
        counts
    }};
}

fn assert_varied(counts: impl Iterator<Item = [usize; 4]>) {
    let sums = counts.fold([0; 4], |sums, counts| std::array::from_fn(|k| sums[k] + counts[k]));
    assert!(sums.iter().all(|&sum| sum > 50), "{sums:?}");
}

#[test]
fn random_sequences_in_rationals_agree_with_elimination() {
    let (to, from) =
        (|a: &RBig| a.to_string().parse::<Fraction>().unwrap(), |a: &Fraction| a.to_string().parse::<RBig>().unwrap());
    assert_varied((0..1000).map(|seed| sequence!(ExactForm, seed, to, from, RBig::ZERO)));
}

#[test]
fn random_sequences_in_doubles_agree_with_elimination() {
    let from = |&a: &f64| RBig::simplest_in((a - 1e-12).try_into().unwrap(), (a + 1e-12).try_into().unwrap());
    assert_varied(
        (0..1000).map(|seed| {
            sequence!(SolvedForm, seed, |a: &RBig| a.to_f64().value(), from, RBig::try_from(1e-10).unwrap())
        }),
    );
}
