//! The dual simplex on a tableau, with exact steepest edges and bound flipping.

use super::state::{Tableau, Variable};
use crate::lp::Lp;
use crate::numeric::tolerances::{CERTIFICATE, TIE_SLACK, UPDATED_PIVOT};
use crate::runtime::{Control, Limit};

/// How a run on a tableau ended.
pub(crate) enum Tabled {
    Optimal,
    /// The objective has passed the cutoff.
    Cutoff,
    /// With Farkas multipliers for the rows.
    Infeasible(Vec<f64>),
    /// The pivots ran out, or the values drifted.
    Unfinished,
}

/// A nonbasic variable whose reduced cost the dual step takes to zero.
#[derive(Clone, Copy)]
struct Breakpoint {
    column: usize,
    rate: f64,
    /// The dual step that does so, and the longest that it allows.
    step: f64,
    reach: f64,
}

impl Tableau {
    /// Makes at most `pivots` pivots. `lp` is the tableau's own.
    pub fn optimize(&mut self, lp: &Lp, cutoff: f64, pivots: usize, control: &Control) -> Result<Tabled, Limit> {
        let (mut points, mut flips) = (Vec::new(), Vec::new());
        for step in 1..=pivots {
            control.check_at(step)?;
            if self.objective > cutoff {
                return Ok(Tabled::Cutoff);
            }
            let Some(position) = self.choose_leaving() else {
                match self.add_violated_rows(lp) {
                    Some(true) => continue,
                    Some(false) => return Ok(Tabled::Optimal),
                    None => break,
                }
            };
            let Variable { value, lower, upper, .. } = self.basic[position];
            let bound = value.clamp(lower, upper);
            let Some(column) = self.choose_entering(position, bound - value, &mut points, &mut flips) else {
                return Ok(Tabled::Infeasible(self.multipliers(lp, position, (bound - value).signum())));
            };
            for &column in &flips {
                let Variable { value, lower, upper, .. } = self.nonbasic[column];
                self.shift(column, if value == lower { upper } else { lower });
            }
            if self.guide[column] * self.directions[column] < 0.0 {
                self.guide[column] = 0.0;
            }
            self.exchange(position, column, bound);
            self.pivots += 1;
        }
        Ok(Tabled::Unfinished)
    }

    fn choose_leaving(&self) -> Option<usize> {
        let (mut best, mut merit) = (None, 0.0);
        for (position, (variable, weight)) in self.basic.iter().zip(&self.weights).enumerate() {
            let (under, over) = (variable.lower - variable.value, variable.value - variable.upper);
            let violation = if under > over { under } else { over };
            if violation > CERTIFICATE && violation * violation > merit * weight {
                (best, merit) = (Some(position), violation * violation / weight);
            }
        }
        best
    }

    /// The column that lets the basic variable at `position` move by `missing`, after the `flips`.
    fn choose_entering(
        &self,
        position: usize,
        missing: f64,
        points: &mut Vec<Breakpoint>,
        flips: &mut Vec<usize>,
    ) -> Option<usize> {
        let (sign, mut slope) = (missing.signum(), missing.abs());
        points.clear();
        flips.clear();
        for (column, ((entry, direction), guide)) in
            self.line(position).iter().zip(&self.directions).zip(&self.guide).enumerate()
        {
            let rate = sign * direction * entry;
            if rate > UPDATED_PIVOT {
                let (distance, inverse) = ((guide * direction).max(0.0), 1.0 / rate);
                points.push(Breakpoint {
                    column,
                    rate,
                    step: distance * inverse,
                    reach: (distance + TIE_SLACK) * inverse,
                });
            }
        }
        loop {
            let reach =
                points.iter().fold(f64::INFINITY, |least, point| if point.reach < least { point.reach } else { least });
            let within = (0..points.len()).filter(|&k| points[k].step <= reach);
            let best = within.max_by(|&a, &b| points[a].rate.total_cmp(&points[b].rate))?;
            let Breakpoint { column, rate, .. } = points.swap_remove(best);
            slope -= rate * (self.nonbasic[column].upper - self.nonbasic[column].lower);
            if slope <= CERTIFICATE {
                return Some(column);
            }
            flips.push(column);
        }
    }

    /// The combination of rows that gives the line at `position`, times `sign`.
    fn multipliers(&self, lp: &Lp, position: usize, sign: f64) -> Vec<f64> {
        let mut multipliers = vec![0.0; lp.rows()];
        for (variable, entry) in self.nonbasic.iter().zip(self.line(position)).chain([(&self.basic[position], &-1.0)]) {
            if let Some(row) = variable.index.checked_sub(lp.columns()) {
                multipliers[row] = -sign * entry;
            }
        }
        multipliers
    }
}
