//! The iterations, and when they end.
//!
//! A crossover needs no point on the central path, only one that shows the optimal face. Near the end, a full step in the
//! predictor's direction lands on that face. So that landing is what is measured, and what is returned.

use super::newton::Newton;
use super::state::{Lengths, State};
use crate::lp::{Iterate, Units};
use crate::numeric::tolerances::{
    ACCURATE_POINT, PROMISING_PRODUCT, PROXIMAL, PROXIMAL_RANGE, SMALLEST_PRODUCT, USABLE_POINT,
};
use crate::numeric::{max_norm, typical_size};
use crate::runtime::{Control, Limit};

/// It stalls if this many iterations halve neither the products nor the residuals, and ends after so many in any case.
const PATIENCE: usize = 12;
const MOST_ITERATIONS: usize = 300;
/// A landing is looked at if the predictor's steps have this product.
const PROMISING_STEPS: f64 = 0.25;
/// About this many bounds show the units.
const SAMPLE: usize = 1001;
const REFINEMENTS: usize = 3;
/// In multiples of a harmless error: all of an iteration's solves are refined past the first, and its factors refused past the second.
const HARMFUL: f64 = 30.0;
const RUINOUS: f64 = 1e3;
/// Correctors bring each product within this factor of the goal. They stop at this step, or if one gains less than this factor.
const CENTRAL: f64 = 10.0;
const LONG_STEP: f64 = 0.9;
const WORTH_A_CORRECTOR: f64 = 1.02;
const MOST_CORRECTORS: usize = 4;
/// A step goes at least this share of the way to the boundary.
const TO_BOUNDARY: f64 = 0.99;

pub(super) struct Method<'a> {
    newton: Newton<'a>,
    at: State,
    units: Units,
    proximal: f64,
    best: Option<Landing>,
}

struct Landing {
    point: Iterate,
    /// In the units of its iterate.
    mean_error: f64,
    /// In the LP's own units, so that two landings compare.
    total_error: f64,
}

impl<'a> Method<'a> {
    pub fn new(newton: Newton<'a>, at: State, units: Units) -> Self {
        Self { newton, at, units, proximal: PROXIMAL, best: None }
    }

    pub fn run(mut self, control: &Control) -> Result<Option<Iterate>, Limit> {
        let (mut records, mut deadline, mut iterations) = ([f64::INFINITY; 2], PATIENCE, 0);
        let first_units = self.units;
        while iterations < deadline.min(MOST_ITERATIONS) {
            iterations += 1;
            self.follow_units();
            self.newton.linearise(&self.at, self.proximal, self.units, control)?;
            let changes: Vec<f64> = self.at.products(&self.at, Lengths::ZERO).map(|product| -product).collect();
            let (predictor, errors) = self.newton.direction(&self.at, &changes, REFINEMENTS, control);
            if (errors.last > RUINOUS || errors.last.is_nan()) && self.proximal < *PROXIMAL_RANGE.end() {
                self.proximal *= 10.0;
                continue;
            }
            let lengths = self.at.longest(&predictor).map(|length| length);
            let progress = [self.at.mean_product(&predictor, Lengths::ZERO), self.newton.infeasibility(first_units)];
            let product = progress[0] / self.units.product();
            log::trace!("the barrier has products of {product:.1e}, and residuals of {:.1e}", progress[1]);
            let is_late = product <= PROMISING_PRODUCT;
            let has_landed =
                (is_late || lengths.product() >= PROMISING_STEPS) && self.land(&predictor) <= ACCURATE_POINT;
            if has_landed || !(SMALLEST_PRODUCT..f64::INFINITY).contains(&product) {
                break;
            }
            for (record, now) in records.iter_mut().zip(progress).filter(|(record, now)| *now < **record / 2.0) {
                (*record, deadline) = (now, iterations + PATIENCE);
            }
            // Late residuals are mostly what the proximal terms leave.
            if errors.last <= 1.0 {
                self.proximal = (self.proximal / 3.0).max(if is_late { *PROXIMAL_RANGE.start() } else { PROXIMAL });
            }
            let refinements = if errors.first > HARMFUL { REFINEMENTS } else { 0 };
            let (direction, longest) = self.corrected(changes, &predictor, lengths, refinements, control);
            let share = TO_BOUNDARY.max(lengths.shorter() - f64::EPSILON.cbrt());
            self.at.advance(&direction, longest.map(|length| share * length));
        }
        log::debug!("the barrier ends after {iterations} iterations");
        Ok(self.best.filter(|best| best.mean_error <= USABLE_POINT).map(|best| best.point))
    }

    /// Moves the units towards those of the iterate. A cold start's can be off by many powers of ten.
    fn follow_units(&mut self) {
        let (Self { newton, at, units, .. }, mut sizes) = (self, [Vec::new(), Vec::new()]);
        for (k, bound) in newton.bounds.iter().enumerate().step_by(1 + newton.bounds.len() / SAMPLE) {
            let (v, slack, price) = (bound.variable, at.slacks[k], at.prices[k]);
            if slack <= units.rate() * price {
                sizes[1].push(price);
            } else if 2.0 * slack <= newton.lp.upper[v] - newton.lp.lower[v] {
                sizes[0].push(slack);
            }
        }
        for (unit, sizes) in
            [&mut units.distance, &mut units.reduced].into_iter().zip(sizes).filter(|(_, sizes)| !sizes.is_empty())
        {
            *unit = (*unit * typical_size(&sizes)).sqrt();
        }
    }

    /// Takes the whole of the `predictor` on trial, and returns the largest error there.
    fn land(&mut self, predictor: &State) -> f64 {
        let lp = self.newton.lp;
        let sum = |at: &[f64], rates: &[f64]| -> Vec<f64> { at.iter().zip(rates).map(|(x, rate)| x + rate).collect() };
        let values = sum(&self.at.values[..lp.columns()], &predictor.values);
        let point = lp.iterate(&values, Some(&sum(&self.at.duals, &predictor.duals)));
        let errors = point.errors(lp, self.units);
        let sum: f64 = errors.iter().sum();
        let (mean_error, total_error) = (sum / errors.len() as f64, sum * self.units.distance);
        if total_error < self.best.as_ref().map_or(f64::INFINITY, |best| best.total_error) {
            self.best = Some(Landing { point, mean_error, total_error });
        }
        max_norm(&errors)
    }

    /// The direction of the step, and how far it can be followed. The `predictor` makes these `changes`, and has these `lengths`.
    fn corrected(
        &mut self,
        mut changes: Vec<f64>,
        predictor: &State,
        lengths: Lengths,
        refinements: usize,
        control: &Control,
    ) -> (State, Lengths) {
        let Self { newton, at, .. } = self;
        let [before, after] = [Lengths::ZERO, lengths].map(|lengths| at.mean_product(predictor, lengths));
        let goal = before * (after / before).powi(3).min(LONG_STEP);
        // The second-order term is that of a full step, and would swamp a short one.
        let weight = (3.0 * lengths.shorter()).min(1.0);
        for (k, change) in changes.iter_mut().enumerate() {
            *change += goal - weight * predictor.slacks[k] * predictor.prices[k];
        }
        let mut direction = newton.direction(at, &changes, refinements, control).0;
        let mut longest = at.longest(&direction);
        for _ in 0..(1 + newton.work[0] / (3 * newton.work[1])).min(MOST_CORRECTORS) {
            if longest.shorter() > LONG_STEP {
                break;
            }
            let hoped = longest.map(|length| 1.5 * length + 0.1);
            for (change, product) in changes.iter_mut().zip(at.products(&direction, hoped)) {
                *change += (product.max(goal / CENTRAL).min(goal * CENTRAL) - product).max(-CENTRAL * goal);
            }
            let other = newton.direction(at, &changes, refinements, control).0;
            let reached = at.longest(&other);
            if reached.product() < WORTH_A_CORRECTOR * longest.product() {
                break;
            }
            (direction, longest) = (other, reached);
        }
        (direction, longest)
    }
}
