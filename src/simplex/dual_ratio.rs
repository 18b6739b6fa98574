//! The dual ratio test: Harris's two passes, repeated for as long as flipping boxed variables pays.
//!
//! A basic variable is outside its bounds by `δ > 0`. A dual step `t ≥ 0` takes each nonbasic reduced cost `|d_j|`
//! towards the wrong sign at a rate `a_j`, so `j` has its *breakpoint* at `t_j = |d_j| / a_j`. The dual objective rises
//! with the slope `δ − Σ a_j·(u_j − l_j)`, summed over the breakpoints passed, since each of those variables flips to
//! its other bound.
//!
//! The test passes breakpoints in rising order while that slope is positive, and the entering variable is at the last one, or
//! at an earlier one with a far larger pivot. Afterwards no reduced cost has moved to the wrong sign by more than half the
//! tolerance. If the slope stays positive past all of them, the row proves the LP infeasible.

use super::ratio::Harris;
use super::state::Simplex;
use crate::model::BasisStatus;
use crate::numeric::tolerances::PIVOT;

/// The last group of breakpoints is given up for an earlier one whose pivot is this many times larger.
const BETTER_PIVOT: f64 = 10.0;

/// A nonbasic variable whose reduced cost the dual step takes towards the wrong sign.
#[derive(Clone, Copy)]
pub(super) struct Breakpoint {
    variable: u32,
    rate: f64,
    /// The size of its reduced cost.
    distance: f64,
    /// The dual step at which its reduced cost is zero.
    step: f64,
}

impl Simplex {
    /// Chooses the entering variable for a [`row`](Self::row) whose basic variable has this `violation`, and lists the
    /// variables to flip. If no movement of the nonbasic variables repairs the row, the error is what they leave of it.
    pub(super) fn choose_entering(
        &self,
        violation: f64,
        bland: bool,
        points: &mut Vec<Breakpoint>,
        flips: &mut Vec<u32>,
    ) -> Result<usize, f64> {
        let (sign, fresh) = (violation.signum(), Harris::new(0.5 * self.tolerance, PIVOT));
        points.clear();
        flips.clear();
        // No step passes a breakpoint whose variable repairs the row on its own.
        let mut horizon = fresh;
        for &(variable, a) in &self.row {
            let v = variable as usize;
            let (rate, distance) = match self.statuses[v] {
                BasisStatus::Lower => (sign * a, self.reduced[v]),
                BasisStatus::Upper => (-sign * a, -self.reduced[v]),
                _ => (a.abs(), 0.0),
            };
            if horizon.admits(distance, rate) && self.lp.lower[v] != self.lp.upper[v] {
                let distance = distance.max(0.0);
                points.push(Breakpoint { variable, rate, distance, step: distance / rate });
                if rate * (self.upper[v] - self.lower[v]) >= violation.abs() {
                    horizon.limit_by(distance, rate);
                }
            }
        }
        if bland {
            let first = points.iter().min_by(|a, b| a.step.total_cmp(&b.step).then(a.variable.cmp(&b.variable)));
            return first.map(|point| point.variable as usize).ok_or(violation.abs());
        }
        points.retain(|point| horizon.admits(point.distance, point.rate));
        points.sort_unstable_by(|a, b| a.step.total_cmp(&b.step));

        // Each group is what one Harris pass would choose from: its start in `points`, and its largest pivot.
        let (mut groups, mut start, mut slope) = (Vec::new(), 0, violation.abs());
        while start < points.len() && slope > 0.0 {
            let (mut best, mut test, mut end) = (points[start], fresh, start);
            while let Some(&point) = points.get(end).filter(|point| test.admits(point.distance, point.rate)) {
                let v = point.variable as usize;
                test.limit_by(point.distance, point.rate);
                let range =
                    if self.statuses[v] == BasisStatus::Zero { f64::INFINITY } else { self.upper[v] - self.lower[v] };
                slope -= point.rate * range;
                best = if point.rate > best.rate { point } else { best };
                end += 1;
            }
            groups.push((start, best));
            start = end;
        }
        if slope > self.acceptable {
            return Err(slope);
        }
        let wanted = groups.iter().map(|(_, best)| best.rate).fold(0.0, f64::max).min(BETTER_PIVOT) / BETTER_PIVOT;
        let &(start, best) = groups.iter().rev().find(|(_, best)| best.rate >= wanted).ok_or(slope)?;
        flips.extend(points[..start].iter().map(|point| point.variable));
        Ok(best.variable as usize)
    }
}
