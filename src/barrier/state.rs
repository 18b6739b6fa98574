//! An iterate of the barrier, or a direction from one.

use crate::lp::Lp;

/// A finite bound of a variable that is not fixed. Its slack is `sign·(x − value)` at a feasible point.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub variable: usize,
    pub sign: f64,
    pub value: f64,
}

impl Bound {
    pub fn all_of(lp: &Lp) -> Vec<Self> {
        let both =
            |v: usize| [(1.0, lp.lower[v]), (-1.0, lp.upper[v])].map(|(sign, value)| Self { variable: v, sign, value });
        let movable = (0..lp.variables()).filter(|&v| lp.lower[v] < lp.upper[v]);
        movable.flat_map(both).filter(|bound| bound.value.is_finite()).collect()
    }

    #[inline]
    pub fn slack_at(&self, values: &[f64]) -> f64 {
        self.sign * (values[self.variable] - self.value)
    }
}

#[derive(Clone)]
pub(super) struct State {
    /// By variable, and by row.
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
    /// By bound.
    pub slacks: Vec<f64>,
    pub prices: Vec<f64>,
}

/// The lengths of a primal and of a dual step.
#[derive(Clone, Copy)]
pub(super) struct Lengths {
    pub primal: f64,
    pub dual: f64,
}

impl Lengths {
    pub const ZERO: Self = Self { primal: 0.0, dual: 0.0 };

    /// Each changed so, and cut down to a full step.
    pub fn map(self, change: impl Fn(f64) -> f64) -> Self {
        Self { primal: change(self.primal).min(1.0), dual: change(self.dual).min(1.0) }
    }

    pub fn shorter(self) -> f64 {
        self.primal.min(self.dual).min(1.0)
    }

    pub fn product(self) -> f64 {
        self.primal.min(1.0) * self.dual.min(1.0)
    }
}

impl State {
    /// The steps in this `direction` at which a slack, and a price, comes to zero. Neither is more than 2.
    pub fn longest(&self, direction: &Self) -> Lengths {
        let longest = |at: &[f64], rates: &[f64]| {
            let shorten =
                |length: f64, (x, rate): (&f64, &f64)| if x + length * rate < 0.0 { -x / rate } else { length };
            at.iter().zip(rates).fold(2.0, shorten)
        };
        Lengths { primal: longest(&self.slacks, &direction.slacks), dual: longest(&self.prices, &direction.prices) }
    }

    /// Each bound's slack times its price, after a step.
    pub fn products<'a>(&'a self, direction: &'a Self, lengths: Lengths) -> impl Iterator<Item = f64> + 'a {
        let slacks = self.slacks.iter().zip(&direction.slacks).map(move |(s, rate)| s + lengths.primal * rate);
        let prices = self.prices.iter().zip(&direction.prices).map(move |(z, rate)| z + lengths.dual * rate);
        slacks.zip(prices).map(|(s, z)| s * z)
    }

    pub fn mean_product(&self, direction: &Self, lengths: Lengths) -> f64 {
        self.products(direction, lengths).sum::<f64>() / self.slacks.len().max(1) as f64
    }

    pub fn advance(&mut self, direction: &Self, lengths: Lengths) {
        let add = |at: &mut [f64], rates: &[f64], length: f64| {
            at.iter_mut().zip(rates).for_each(|(x, rate)| *x += length * rate)
        };
        add(&mut self.values, &direction.values, lengths.primal);
        add(&mut self.slacks, &direction.slacks, lengths.primal);
        add(&mut self.duals, &direction.duals, lengths.dual);
        add(&mut self.prices, &direction.prices, lengths.dual);
    }
}
