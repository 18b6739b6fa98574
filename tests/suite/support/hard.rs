//! Small models with the numbers that modellers write, and their true results by enumeration in rationals.

use dashu_int::IBig;
use dashu_ratio::RBig;
use fastrand::Rng;
use orbital_crossover::{Model, Status};

/// `digits · 10^exponent`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Decimal(pub i64, pub i32);

impl Decimal {
    pub fn exact(self) -> RBig {
        let (digits, power) = (RBig::from(self.0), RBig::from(IBig::from(10).pow(self.1.unsigned_abs() as usize)));
        if self.1 < 0 { digits / power } else { digits * power }
    }

    pub fn to_f64(self) -> f64 {
        self.to_string().parse().unwrap()
    }
}

impl std::fmt::Display for Decimal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:+}e{}", self.0, self.1)
    }
}

/// Minimises over `0 ≤ x ≤ upper` and rows `a·x ≤ b`. The first `integers` columns are binary.
#[derive(Clone, Debug)]
pub struct Hard {
    pub costs: Vec<Decimal>,
    pub rows: Vec<(Vec<Decimal>, Decimal)>,
    pub upper: Vec<Option<Decimal>>,
    pub integers: usize,
}

/// A status, with the optimum if there is one.
pub type Truth = (Status, Option<RBig>);

type Inequality = (Vec<RBig>, RBig);

impl Hard {
    pub fn draw(seed: u64, integers: usize) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let plain = |rng: &mut Rng| Decimal(rng.i64(-15..31), rng.i32(-2..2).min(0));
        let big = |rng: &mut Rng| Decimal(1, rng.i32(6..13));
        let n = integers + 2;
        let mut upper = vec![Some(Decimal(1, 0)); integers];
        upper.extend([0; 2].map(|_| rng.bool().then(|| Decimal(rng.i64(1..30), 0))));
        let row = |rng: &mut Rng| ((0..n).map(|_| plain(rng)).collect(), Decimal(rng.i64(-3000..9000), -2));
        let rows = (0..rng.usize(2..4)).map(|_| row(rng)).collect();
        let mut hard =
            Self { costs: (0..n).map(|_| Decimal(rng.i64(-20..20), -rng.i32(0..2))).collect(), rows, upper, integers };
        for _ in 0..rng.usize(1..3) {
            let i = rng.usize(..hard.rows.len());
            match rng.usize(..4) {
                0 => {
                    hard.rows.iter_mut().enumerate().for_each(|(k, row)| row.0.push(Decimal(-i64::from(k == i), 0)));
                    hard.costs.push(big(rng));
                    hard.upper.push(None);
                }
                1 => {
                    let mut row = vec![Decimal::default(); hard.costs.len()];
                    (row[0], row[n - 1], hard.upper[0]) = (Decimal(-1, big(rng).1), Decimal(1, 0), Some(Decimal(1, 0)));
                    hard.rows.push((row, Decimal::default()));
                }
                2 => hard.upper.iter_mut().for_each(|upper| *upper = upper.or(Some(big(rng)))),
                _ => hard.rescale_row(i, *rng.choice(&[-9, -6, 3, 6]).unwrap()),
            }
        }
        hard
    }

    pub fn rescale_row(&mut self, row: usize, power: i32) {
        let (entries, side) = &mut self.rows[row];
        entries.iter_mut().chain([side]).for_each(|number| number.1 += power);
    }

    /// The same model with each row, and each continuous column, in other units.
    pub fn rescaled(&self, seed: u64) -> Self {
        let (mut rng, mut other) = (Rng::with_seed(seed), self.clone());
        (0..self.rows.len()).for_each(|i| other.rescale_row(i, rng.i32(-4..4)));
        for j in self.integers..self.costs.len() {
            let power = rng.i32(-4..5);
            other
                .rows
                .iter_mut()
                .map(|row| &mut row.0[j])
                .chain([&mut other.costs[j]])
                .for_each(|number| number.1 += power);
            other.upper[j].iter_mut().for_each(|upper| upper.1 -= power);
        }
        other
    }

    pub fn model(&self) -> Model {
        let sum =
            |terms: &[Decimal]| -> String { terms.iter().enumerate().map(|(j, a)| format!(" {a} x{j}")).collect() };
        let rows: String = self.rows.iter().map(|(terms, side)| format!("{} <= {side}\n", sum(terms))).collect();
        let bounds: String =
            self.upper.iter().enumerate().filter_map(|(j, u)| Some(format!(" x{j} <= {}\n", (*u)?))).collect();
        let integers: String = (0..self.integers).map(|j| format!(" x{j}")).collect();
        super::model(&format!(
            "Minimize\n{}\nSubject To\n{rows}Bounds\n{bounds}Generals\n{integers}\nEnd",
            sum(&self.costs)
        ))
    }

    /// The rows and the bounds, with each row giving way by `give` times its smallest entry.
    pub fn inequalities(&self, give: Decimal) -> Vec<Inequality> {
        let unit = |j: usize, sign: i64| (0..self.costs.len()).map(|k| RBig::from(sign * i64::from(k == j))).collect();
        let row = |(terms, side): &(Vec<Decimal>, Decimal)| {
            let smallest = terms.iter().filter(|a| a.0 != 0).map(|a| Decimal(a.0.abs(), a.1).exact()).min();
            (terms.iter().map(|a| a.exact()).collect(), side.exact() + give.exact() * smallest.unwrap_or_default())
        };
        let lower = (0..self.costs.len()).map(|j| (unit(j, -1), RBig::ZERO));
        let upper = self.upper.iter().enumerate().filter_map(|(j, upper)| Some((unit(j, 1), upper.as_ref()?.exact())));
        self.rows.iter().map(row).chain(lower).chain(upper).collect()
    }

    pub fn truth(&self, give: Decimal) -> Truth {
        let (all, k) = (self.inequalities(give), self.integers);
        let costs: Vec<RBig> = self.costs.iter().map(|cost| cost.exact()).collect();
        let packing = |set: usize| {
            let fixed: Vec<RBig> = (0..k).map(|j| RBig::from(set >> j & 1)).collect();
            let rest = all.iter().map(|(terms, side)| (terms[k..].to_vec(), side - dot(terms, &fixed)));
            Some(
                best_vertex(
                    &costs[k..],
                    rest.filter(|(terms, side)| *side < RBig::ZERO || terms.iter().any(|a| !a.is_zero())).collect(),
                )? + dot(&costs, &fixed),
            )
        };
        let Some(best) = (0..1 << k).filter_map(packing).min() else { return (Status::Infeasible, None) };
        // The directions whose entries add up to at most 1 are a polytope too.
        let mut cone: Vec<Inequality> = all.iter().map(|(terms, _)| (terms[k..].to_vec(), RBig::ZERO)).collect();
        cone.retain(|(terms, _)| terms.iter().any(|a| !a.is_zero()));
        cone.push((vec![RBig::ONE; costs.len() - k], RBig::ONE));
        if best_vertex(&costs[k..], cone) < Some(RBig::ZERO) {
            (Status::Unbounded, None)
        } else {
            (Status::Optimal, Some(best))
        }
    }
}

pub fn dot(a: &[RBig], b: &[RBig]) -> RBig {
    a.iter().zip(b).fold(RBig::ZERO, |sum, (a, b)| sum + a * b)
}

/// The least objective among the feasible points at which as many inequalities meet as there are columns.
fn best_vertex(costs: &[RBig], all: Vec<Inequality>) -> Option<RBig> {
    let vertex = |set: u32| {
        let mut rows: Vec<Inequality> = (0..all.len()).filter(|k| set >> k & 1 == 1).map(|k| all[k].clone()).collect();
        for j in 0..costs.len() {
            let pivot = (j..rows.len()).find(|&i| !rows[i].0[j].is_zero())?;
            rows.swap(j, pivot);
            let (terms, side) = rows[j].clone();
            for (_, row) in rows.iter_mut().enumerate().filter(|(i, _)| *i != j) {
                let multiple = &row.0[j] / &terms[j];
                row.0.iter_mut().zip(&terms).for_each(|(a, b)| *a -= &multiple * b);
                row.1 -= multiple * &side;
            }
        }
        let point: Vec<RBig> = rows.iter().enumerate().map(|(j, (terms, side))| side / &terms[j]).collect();
        all.iter().all(|(terms, side)| dot(terms, &point) <= *side).then(|| dot(costs, &point))
    };
    (0..1_u32 << all.len()).filter(|set| set.count_ones() as usize == costs.len()).filter_map(vertex).min()
}
