//! The first-order method of PDLP, which needs no factors. It finds a rough point, or makes one more accurate.
//!
//! The method is the primal-dual hybrid gradient with diagonal steps (Pock and Chambolle), reflected, anchored as Halpern
//! does, and restarted when its residual has fallen enough (Lu and Yang). A step is one product with the matrix and one
//! with its transpose.

use crate::lp::{Iterate, Lp};
use crate::numeric::{Matrix, max_norm};
use crate::runtime::{Control, Limit, Work};

/// Steps between two looks at the residual, and looks between two tests of the point's accuracy.
const LOOK: usize = 32;
const LOOKS_PER_TEST: usize = 4;
/// A restart follows when the residual has fallen to the sufficient share, or to the necessary one and is rising again, or
/// when the artificial share of all steps have been made since the last.
const SUFFICIENT_DECAY: f64 = 0.2;
const NECESSARY_DECAY: f64 = 0.8;
const ARTIFICIAL_RESTART: f64 = 0.36;
/// Steps stay this share of the longest that converge.
const STEP_SHARE: f64 = 0.99;

/// The columns' values, or the rows' duals.
struct Half {
    current: Vec<f64>,
    anchor: Vec<f64>,
    /// The last plain step's result, and its reflection.
    stepped: Vec<f64>,
    reflected: Vec<f64>,
    /// The sum of each line's magnitudes.
    sums: Vec<f64>,
}

impl Half {
    fn new(start: Vec<f64>, lines: &Matrix) -> Self {
        let sum = |k: usize| lines.column(k).map(|(_, a)| a.abs()).sum::<f64>();
        let sums = (0..start.len()).map(sum).map(|sum| if sum > 0.0 { sum } else { 1.0 }).collect();
        Self { anchor: start.clone(), stepped: start.clone(), reflected: start.clone(), current: start, sums }
    }

    /// Takes `step(index, value, sum)` for each entry, and then moves the share `pull` towards the anchor.
    #[inline]
    fn advance(&mut self, pull: f64, step: impl Fn(usize, f64, f64) -> f64) {
        for (k, current) in self.current.iter_mut().enumerate() {
            self.stepped[k] = step(k, *current, self.sums[k]);
            self.reflected[k] = 2.0 * self.stepped[k] - *current;
            *current = self.reflected[k] + pull * (self.anchor[k] - self.reflected[k]);
        }
    }

    /// How far the last step's result is from `other`, in the norm of the steps.
    fn distance(&self, other: &[f64]) -> f64 {
        self.stepped.iter().zip(other).zip(&self.sums).map(|((a, b), sum)| sum * (a - b).powi(2)).sum::<f64>().sqrt()
    }

    fn restart(&mut self) {
        self.anchor.copy_from_slice(&self.stepped);
        self.current.copy_from_slice(&self.stepped);
    }
}

pub(crate) struct FirstOrder<'a> {
    lp: &'a Lp,
    primal: Half,
    dual: Half,
    /// How much longer the duals' steps are than the values'.
    weight: f64,
    steps: usize,
    since_restart: usize,
    /// The residual at the last restart, and at the last look.
    residuals: [f64; 2],
}

impl<'a> FirstOrder<'a> {
    pub fn new(lp: &'a Lp, point: &Iterate) -> Self {
        let n = lp.columns();
        let duals = point.reduced.as_ref().map_or_else(|| vec![0.0; lp.rows()], |reduced| reduced[n..].to_vec());
        let (primal, dual) = (Half::new(point.values[..n].to_vec(), &lp.by_column), Half::new(duals, &lp.by_row));
        let ratio = dual.distance(&vec![0.0; lp.rows()]) / primal.distance(&vec![0.0; n]);
        let weights = [ratio, lp.cost_norm() / lp.side_norm()];
        let weight = weights.into_iter().find(|weight| weight.is_normal()).unwrap_or(1.0);
        Self { lp, primal, dual, weight, steps: 0, since_restart: 0, residuals: [f64::INFINITY; 2] }
    }

    /// The work of a step, for each nonzero and variable.
    pub const STEP: Work = 2;

    /// Makes this many more steps, or fewer if the point's relative error falls to the `goal`. Returns the point if its numbers
    /// are finite.
    pub fn run(&mut self, steps: usize, goal: f64, control: &Control) -> Result<Option<Iterate>, Limit> {
        let (lp, n) = (self.lp, self.lp.columns());
        for step in 1..=steps {
            if step.is_multiple_of(LOOK * LOOKS_PER_TEST) {
                let error = self.point().relative_error(lp);
                log::trace!("the first-order method has a relative error of {error:.1e}");
                if error <= goal || error.is_nan() {
                    break;
                }
            }
            control.charge(Self::STEP * lp.size());
            control.check()?;
            let (pull, short, long) =
                (1.0 / (self.since_restart + 2) as f64, STEP_SHARE / self.weight, STEP_SHARE * self.weight);
            let (primal, dual) = (&mut self.primal, &mut self.dual);
            primal.advance(pull, |j, x, sum| {
                (x - short / sum * (lp.cost[j] - lp.by_column.dot(j, &dual.current))).clamp(lp.lower[j], lp.upper[j])
            });
            dual.advance(pull, |i, y, sum| {
                let activity = lp.by_row.dot(i, &primal.reflected) - y * sum / long;
                long / sum * (activity.clamp(lp.lower[n + i], lp.upper[n + i]) - activity)
            });
            (self.steps, self.since_restart) = (self.steps + 1, self.since_restart + 1);
            if self.since_restart == 1 || self.since_restart.is_multiple_of(LOOK) {
                self.consider_restart();
            }
        }
        log::debug!("the first-order method has made {} steps", self.steps);
        let point = self.point();
        Ok(max_norm(point.values.iter().chain(point.reduced.iter().flatten())).is_finite().then_some(point))
    }

    fn point(&self) -> Iterate {
        self.lp.iterate(&self.primal.stepped, Some(&self.dual.stepped))
    }

    fn consider_restart(&mut self) {
        let [primal, dual] = [&self.primal, &self.dual].map(|half| half.distance(&half.reflected));
        let residual = (self.weight * primal * primal + dual * dual / self.weight).sqrt();
        let [first, last] = self.residuals;
        self.residuals = [if self.since_restart == 1 { residual } else { first }, residual];
        let is_due = residual <= SUFFICIENT_DECAY * first
            || (residual <= NECESSARY_DECAY * first && residual > last)
            || self.since_restart as f64 >= ARTIFICIAL_RESTART * self.steps as f64;
        if self.since_restart > 1 && is_due {
            let ratio = self.dual.distance(&self.dual.anchor) / self.primal.distance(&self.primal.anchor);
            if ratio.is_normal() {
                self.weight = (self.weight * ratio).sqrt();
            }
            self.primal.restart();
            self.dual.restart();
            self.since_restart = 0;
        }
    }
}
