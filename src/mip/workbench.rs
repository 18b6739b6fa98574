//! What one thread works on a node with.

use super::domain::{Change, Domain};
use super::incumbent::Incumbent;
use super::problem::Problem;
use super::relaxation::{Estimate, Relaxation, Relaxed, Start};
use crate::model::Searcher;
use crate::numeric::tolerances::{BOUND_ROUNDING, INTEGRALITY};
use crate::runtime::{Control, Limit, Work};

pub(super) struct Workbench<'a> {
    pub problem: &'a Problem,
    pub domain: Domain<'a>,
    pub relaxation: Relaxation<'a>,
    pub incumbent: Incumbent<'a>,
}

impl<'a> Workbench<'a> {
    pub fn new(problem: &'a Problem, incumbent: Incumbent<'a>, control: &'a Control) -> Self {
        Self { problem, domain: Domain::new(problem), relaxation: Relaxation::new(problem, control), incumbent }
    }

    /// The work so far.
    pub fn work(&self) -> Work {
        self.domain.work + self.relaxation.counts.work
    }

    pub fn solve_quickly(&mut self, start: &mut Start) -> Result<Option<Relaxed>, Limit> {
        self.relaxation.solve_quickly(&self.domain.lp, start, self.incumbent.cutoff())
    }

    pub fn solve_carefully(&mut self, start: &mut Start, exactly: bool) -> Result<Relaxed, Limit> {
        self.relaxation.solve_carefully(&self.domain.lp, start, self.incumbent.cutoff(), exactly)
    }

    /// The integer columns whose `values` are further than `tolerance` from an integer.
    pub fn fractional(&self, values: &[f64], tolerance: f64) -> Vec<usize> {
        let is_fractional = |value: f64| value != 0.0 && (value - value.round()).abs() > tolerance;
        self.problem.integers.iter().copied().filter(|&j| is_fractional(values[j])).collect()
    }

    /// Sets the bounds past which a column's reduced cost alone would lift the objective above the cutoff.
    pub fn fix_by_reduced_costs(&mut self, estimate: &Estimate) {
        let room = self.incumbent.cutoff() - estimate.bound + BOUND_ROUNDING * estimate.bound.abs();
        for &column in &self.problem.integers {
            let (old, rate) = (self.domain.bounds(column), estimate.reduced[column]);
            if rate.abs() * (old.upper - old.lower) > room && rate != 0.0 {
                let reach = (room.max(0.0) / rate.abs() + INTEGRALITY).floor();
                _ = self.domain.tighten(match estimate.values[column] {
                    value if rate > 0.0 && value == old.lower => Change { upper: old.lower + reach, ..old },
                    value if rate < 0.0 && value == old.upper => Change { lower: old.upper - reach, ..old },
                    _ => old,
                });
            }
        }
    }

    /// Offers a point that is whole in its integer columns. The others get their certified optimum, from `start`.
    pub fn offer(&mut self, values: &[f64], start: &Start) -> Result<(), Limit> {
        if self.problem.integers.len() == values.len() {
            self.incumbent.offer_point(values);
            return Ok(());
        }
        complete(self.problem, &mut self.relaxation, values, &mut start.clone(), &mut self.incumbent)
    }
}

/// The same for a point from another search, whose LP is nobody's work, and leaves `start` at its basis. If a limit cuts that
/// LP short, the point is judged as it is.
pub(super) fn take(
    problem: &Problem,
    values: &[f64],
    finder: Searcher,
    start: &mut Start,
    incumbent: &mut Incumbent<'_>,
    control: &Control,
) -> Result<(), Limit> {
    let (before, is_mixed) = (incumbent.objective(), problem.integers.len() < values.len());
    let completed =
        is_mixed.then(|| complete(problem, &mut Relaxation::new(problem, control), values, start, incumbent));
    if completed != Some(Ok(())) {
        incumbent.offer_point(values);
    }
    if incumbent.objective() != before {
        incumbent.finder = finder;
    }
    completed.unwrap_or(Ok(()))
}

fn complete(
    problem: &Problem,
    relaxation: &mut Relaxation<'_>,
    values: &[f64],
    start: &mut Start,
    incumbent: &mut Incumbent<'_>,
) -> Result<(), Limit> {
    let mut lp = problem.lp.clone();
    for &j in &problem.integers {
        (lp.lower[j], lp.upper[j]) = (values[j], values[j]);
    }
    if let Relaxed::Open(estimate) = relaxation.solve_carefully(&lp, start, incumbent.cutoff(), false)? {
        incumbent.offer(&estimate);
    }
    Ok(())
}
