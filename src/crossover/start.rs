//! The foot of the ladder: a first solution of the folded LP, from HiGHS or from a user's point.

use super::guess::guess;
use super::level::push_sparse_level;
use super::pipeline::{Run, Scaled};
use crate::model::{Limit, Lp, Partition, Phase, Place, Point};
use crate::partition::average;

impl Run<'_> {
    /// Crosses over on the `folded` LP from the average of `values` and `duals`, which minimise the unscaled LP.
    fn cross_over(
        &mut self,
        scaled: &Scaled,
        (folded, partition): (&Lp, &Partition),
        values: &[f64],
        duals: Option<&[f64]>,
    ) -> Result<Vec<Place>, Limit> {
        self.control.report(Phase::Crossover, 0, 0);
        let units = &scaled.scaling.units;
        let values: Vec<f64> = self.model.with_activities(values).iter().zip(units).map(|(x, unit)| x / unit).collect();
        let reduced = duals.map(|duals| {
            let rows = duals.iter().zip(&units[self.model.columns()..]);
            let duals: Vec<f64> = rows.map(|(y, unit)| y * unit / scaled.scaling.objective).collect();
            average(&scaled.lp.reduced_costs(&duals), partition)
        });
        let mut vertex = guess(folded, average(&values, partition), reduced);
        push_sparse_level(folded, &mut vertex, (0, usize::MAX), &mut self.report.pivots, self.control)?;
        self.report.levels += 1;
        Ok(vertex.places)
    }

    /// A nearly optimal basis of the `folded` LP, from a user's point.
    pub(super) fn start_from_point(
        &mut self,
        scaled: &Scaled,
        folded: (&Lp, &Partition),
        point: &Point,
    ) -> Result<Vec<Place>, Limit> {
        let sign = self.model.sense.sign();
        let duals: Option<Vec<f64>> = point.duals().map(|duals| duals.iter().map(|y| sign * y).collect());
        self.cross_over(scaled, folded, point.values(), duals.as_deref())
    }

    /// The same from HiGHS, which solves a folded LP to a basis and the `original` only to an interior point. Where it
    /// fails, or finds no optimum, our simplex starts from the slack basis.
    #[cfg(feature = "highs")]
    pub(super) fn start_from_scratch(
        &mut self,
        original: &Lp,
        scaled: &Scaled,
        (folded, partition): (&Lp, &Partition),
    ) -> Result<Vec<Place>, Limit> {
        use crate::highs::{self, Ending};
        use crate::partition::{Units, fold};

        self.control.report(Phase::Solve, 0, 0);
        let start = std::time::Instant::now();
        let answer = if partition.is_discrete() {
            highs::barrier_point(original, self.control)
        } else {
            highs::folded_basis(&fold(original, partition, Units::Plain), self.settings.thread_count(), self.control)
        };
        self.report.seconds.solve = start.elapsed().as_secs_f64();
        let answer = answer?;
        log::debug!("HiGHS ended {:?} after {:.4} s", answer.ending, self.report.seconds.solve);
        match (answer.ending, answer.values) {
            _ if !partition.is_discrete() => Ok(answer.places.unwrap_or_else(|| folded.slack_basis())),
            (Ending::Optimal | Ending::Undecided | Ending::OutOfIterations, Some(values)) => self.cross_over(
                scaled,
                (folded, partition),
                &values,
                answer.reduced.as_ref().map(|reduced| &reduced[values.len()..]),
            ),
            _ => Ok(folded.slack_basis()),
        }
    }

    /// Without HiGHS our simplex solves the folded LP.
    #[cfg(not(feature = "highs"))]
    pub(super) fn start_from_scratch(
        &mut self,
        _: &Lp,
        _: &Scaled,
        (folded, _): (&Lp, &Partition),
    ) -> Result<Vec<Place>, Limit> {
        Ok(folded.slack_basis())
    }
}
