//! A generated model, before it is shuffled.

use crate::model::{Error, Model, ModelBuilder, limits};
use crate::numeric::Packed;

/// Minimise `costs·x` over `0 ≤ x ≤ 1` and these rows.
#[derive(Default)]
pub(super) struct Draft {
    pub costs: Vec<f64>,
    pub rows: Packed,
    bounds: Vec<(f64, f64)>,
}

impl Draft {
    /// An empty draft for a model of about this many nonzeros and columns, if that is within the limit.
    pub fn with_room(size: f64) -> Result<Self, String> {
        if size <= limits::GENERATED_NONZEROS as f64 {
            return Ok(Self::default());
        }
        Err(format!("its size, about {size:.1e} nonzeros, is past the limit of {}", limits::GENERATED_NONZEROS))
    }

    pub fn add(&mut self, bounds: (f64, f64), terms: impl IntoIterator<Item = (usize, f64)>) {
        self.rows.push_line(terms);
        self.bounds.push(bounds);
    }

    pub fn add_sum(&mut self, bounds: (f64, f64), columns: impl IntoIterator<Item = usize>) {
        self.add(bounds, columns.into_iter().map(|j| (j, 1.0)));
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
        let mut position = vec![0; columns.len()];
        columns.iter().for_each(|&j| position[j] = builder.add_column(self.costs[j], 0.0..=1.0));
        for i in rows {
            let terms: Vec<(usize, f64)> = self.rows.line(i).map(|(j, a)| (position[j], a)).collect();
            builder.add_row(self.bounds[i].0..=self.bounds[i].1, &terms);
        }
        builder.build()
    }
}

pub(super) const AT_LEAST_ONE: (f64, f64) = (1.0, f64::INFINITY);
pub(super) const AT_MOST_ONE: (f64, f64) = (f64::NEG_INFINITY, 1.0);
