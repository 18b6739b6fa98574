//! The best point so far, and what it lets the search prune. Objectives here are minimised, and have no constant.

use crate::model::Model;
use crate::numeric::tolerances::{BOUND_ERROR, SAME_OBJECTIVE};

pub(super) struct Incumbent<'a> {
    model: &'a Model,
    tolerance: f64,
    /// The objective of every point is a multiple of this, unless it is 0.
    step: f64,
    pub best: Option<(f64, Vec<f64>)>,
}

impl<'a> Incumbent<'a> {
    pub fn new(model: &'a Model, tolerance: f64) -> Self {
        let divisor = |step: f64, (&cost, &integer): (&f64, &bool)| {
            let (mut a, mut b) = (step, cost.abs());
            (cost == 0.0 || (integer && cost.fract() == 0.0)).then(|| {
                while b != 0.0 {
                    (a, b) = (b, a % b);
                }
                a
            })
        };
        let step = model.costs.iter().zip(&model.integer).try_fold(0.0, divisor).unwrap_or(0.0);
        Self { model, tolerance, step, best: None }
    }

    /// Rounds the integer columns, and returns whether the point then satisfies the model as read.
    pub fn offer(&mut self, mut values: Vec<f64>) -> bool {
        let model = self.model;
        values.iter_mut().zip(&model.integer).filter(|(_, integer)| **integer).for_each(|(x, _)| *x = x.round() + 0.0);
        let feasible =
            model.with_activities(&values).iter().enumerate().all(|(v, &x)| model.violation(v, x) <= self.tolerance);
        let objective = model.sense.sign() * (model.objective(&values) - model.constant);
        if feasible && self.objective().is_none_or(|best| objective < best) {
            log::debug!("new incumbent {}", model.objective(&values));
            self.best = Some((objective, values));
        }
        feasible
    }

    pub fn objective(&self) -> Option<f64> {
        self.best.as_ref().map(|(objective, _)| *objective)
    }

    /// A node whose bound is above this holds no better point.
    pub fn cutoff(&self) -> f64 {
        self.objective().map_or(f64::INFINITY, |best| {
            let size = 1.0 + best.abs();
            best - (self.step - BOUND_ERROR * size).max(SAME_OBJECTIVE * size)
        })
    }

    /// The least objective that a point can have in a node with this bound.
    pub fn rounded_up(&self, bound: f64) -> f64 {
        if self.step > 0.0 {
            bound.max(self.step * ((bound - BOUND_ERROR * (1.0 + bound.abs())) / self.step).ceil())
        } else {
            bound
        }
    }
}
