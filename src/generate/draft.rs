//! A generated model, before it is shuffled.

use std::ops::RangeInclusive;

use crate::model::{Error, Model, ModelBuilder, limits};
use crate::numeric::Packed;
use crate::numeric::tolerances::DATA_NOISE;

/// Minimise `costs·x + constant` over `0 ≤ x ≤ 1` and these rows.
#[derive(Default)]
pub(super) struct Draft {
    pub costs: Vec<f64>,
    pub rows: Packed,
    pub is_integer: bool,
    bounds: Vec<(f64, f64)>,
    constant: f64,
}

impl Draft {
    /// An empty draft for a model of about this many nonzeros and columns, if that is within the limit.
    pub fn with_room(size: f64) -> Result<Self, String> {
        if size <= limits::GENERATED_NONZEROS as f64 {
            return Ok(Self::default());
        }
        Err(format!("its size, about {size:.1e} nonzeros, is past the limit of {}", limits::GENERATED_NONZEROS))
    }

    pub fn add(&mut self, bounds: RangeInclusive<f64>, terms: impl IntoIterator<Item = (usize, f64)>) {
        self.rows.push_line(terms);
        self.bounds.push(bounds.into_inner());
    }

    pub fn add_sum(&mut self, bounds: RangeInclusive<f64>, columns: impl IntoIterator<Item = usize>) {
        self.add(bounds, columns.into_iter().map(|j| (j, 1.0)));
    }

    /// Replaces `x` by `1 − x` in a random half of the columns, and negates a random half of the rows.
    pub fn flip(&mut self) {
        let mut rng = fastrand::Rng::with_seed(2);
        let [rows, columns] = [self.bounds.len(), self.costs.len()]
            .map(|count| (0..count).map(|_| if rng.bool() { 1.0 } else { -1.0 }).collect::<Vec<f64>>());
        for (i, (lower, upper)) in self.bounds.iter_mut().enumerate() {
            let shift: f64 = self.rows.line(i).filter(|&(j, _)| columns[j] < 0.0).map(|(_, a)| a).sum();
            (*lower, *upper) =
                if rows[i] > 0.0 { (*lower - shift, *upper - shift) } else { (shift - *upper, shift - *lower) };
        }
        for (cost, _) in self.costs.iter_mut().zip(&columns).filter(|(_, sign)| **sign < 0.0) {
            (self.constant, *cost) = (self.constant + *cost, 0.0 - *cost);
        }
        self.rows.scale(&rows, &columns);
    }

    pub fn add_noise(&mut self) {
        let (mut rng, plain) = (fastrand::Rng::with_seed(3), std::mem::take(&mut self.rows));
        let mut noisy = |number: f64| number * (1.0 + DATA_NOISE * (2.0 * rng.f64() - 1.0));
        self.costs.iter_mut().for_each(|cost| *cost = noisy(*cost));
        (0..plain.lines()).for_each(|i| self.rows.push_line(plain.line(i).map(|(j, a)| (j, noisy(a)))));
    }

    pub fn build(self, shuffle: bool) -> Result<Model, Error> {
        let (mut rng, mut builder) = (fastrand::Rng::with_seed(1), ModelBuilder::default());
        let [rows, columns] = [self.bounds.len(), self.costs.len()].map(|count| {
            let mut order: Vec<usize> = (0..count).collect();
            if shuffle {
                rng.shuffle(&mut order);
            }
            order
        });
        builder.set_constant(self.constant);
        let mut position = vec![0; columns.len()];
        let add = if self.is_integer { ModelBuilder::add_integer_column } else { ModelBuilder::add_column };
        columns.iter().for_each(|&j| position[j] = add(&mut builder, self.costs[j], 0.0..=1.0));
        for i in rows {
            let terms: Vec<(usize, f64)> = self.rows.line(i).map(|(j, a)| (position[j], a)).collect();
            builder.add_row(self.bounds[i].0..=self.bounds[i].1, &terms);
        }
        builder.build()
    }
}

pub(super) const AT_LEAST_ONE: RangeInclusive<f64> = 1.0..=f64::INFINITY;
pub(super) const AT_MOST_ONE: RangeInclusive<f64> = f64::NEG_INFINITY..=1.0;
