//! HiGHS's simplex on one LP, and the one run of presolve that all methods share.

use std::sync::OnceLock;
use std::time::Instant;

use super::build::build;
use super::callback::Watch;
use super::instance::Answer;
use super::points::ForPoints;
use super::presolve::Presolved;
use super::quadratic::has_slacks_beside_dense_columns;
use super::work::{Metered, SimplexEstimate, Size};
use crate::lp::Lp;
use crate::model::HighsMethod;
use crate::runtime::{Control, Work};

/// Each method charges its work to the control that it is given, and stops when that says so. None starts HiGHS's crossover.
pub(super) struct Methods {
    lp: Lp,
    skips_presolve: bool,
    /// `None` if presolve is skipped, has failed, or has found that there is no optimum.
    presolved: OnceLock<Option<Presolved>>,
}

impl Methods {
    pub fn new(lp: Lp) -> Self {
        Self { skips_presolve: has_slacks_beside_dense_columns(&lp), lp, presolved: OnceLock::new() }
    }

    pub fn presolve_work(&self) -> Work {
        Size::of(&self.lp).presolve_work()
    }

    /// Presolves, or waits for the thread that does. Presolve cannot be interrupted.
    fn presolved(&self, control: &Control) -> Option<&Presolved> {
        if self.skips_presolve {
            return None;
        }
        let presolve = || {
            let start = Instant::now();
            let presolved = Presolved::new(&self.lp, control);
            Size::of(&self.lp).log_presolve(start);
            presolved
        };
        self.presolved.get_or_init(presolve).as_ref()
    }

    fn is_much_smaller(&self, presolved: Option<&Presolved>) -> bool {
        presolved.is_some_and(|presolved| presolved.size.is_much_smaller_than(Size::of(&self.lp)))
    }

    /// Whether presolve has ended, and has made the LP much smaller.
    fn is_known_smaller(&self) -> bool {
        self.presolved.get().is_some_and(|presolved| self.is_much_smaller(presolved.as_ref()))
    }

    fn run_simplex(&self, watch: Watch<'_>, control: &Control) -> Answer {
        let instance = control.check().ok().and_then(|()| build(&self.lp, control));
        instance.map(|mut highs| highs.choose_simplex().run(watch)).unwrap_or_default()
    }

    /// The simplex on the LP as it is. It leaves a basis, also where there is no optimum.
    pub fn simplex(&self, control: &Control) -> Answer {
        let mut run = Metered::<SimplexEstimate>::start(Size::of(&self.lp), control);
        self.run_simplex(&mut |callback| run.goes_on(callback), control)
    }

    /// The same, but it gives way to [`presolved_simplex`](Self::presolved_simplex), and returns `None`, if it needs
    /// more work than its `patience` and presolve makes the LP much smaller. How soon presolve ends has no say in that.
    pub fn simplex_unless_presolve_pays(&self, patience: Work, control: &Control) -> Option<Answer> {
        let mut run = Metered::<SimplexEstimate>::start(Size::of(&self.lp), control);
        let mut watch = |callback| run.goes_on(callback) && !(run.work > patience && self.is_known_smaller());
        let answer = self.run_simplex(&mut watch, control);
        control.check().ok()?;
        (run.work <= patience || !self.is_much_smaller(self.presolved(control))).then_some(answer)
    }

    /// The same where the clock decides: it gives way as soon as presolve has made the LP much smaller.
    pub fn simplex_until_presolve_pays(&self, control: &Control) -> Answer {
        let mut run = Metered::<SimplexEstimate>::start(Size::of(&self.lp), control);
        self.run_simplex(&mut |callback| run.goes_on(callback) && !self.is_known_smaller(), control)
    }

    /// The simplex on the presolved LP, if that is much smaller. Where it finds no optimum, the LP as it is has to give
    /// the basis.
    pub fn presolved_simplex(&self, control: &Control) -> Option<Answer> {
        let presolved = self.presolved(control).filter(|presolved| self.is_much_smaller(Some(presolved)))?;
        let mut run = Metered::<SimplexEstimate>::start(presolved.size, control);
        control.check().ok()?;
        let found = presolved.solve(HighsMethod::Simplex, &mut |callback| run.goes_on(callback), control);
        drop(run);
        control.check().ok()?;
        Some(found.and_then(|found| presolved.undo(found)).unwrap_or_else(|| self.simplex(control)))
    }

    /// Presolves, and says whether that leaves any entries.
    pub fn presolve_leaves_entries(&self, control: &Control) -> bool {
        self.skips_presolve || self.presolved(control).is_some_and(|presolved| presolved.size.nonzeros > 0)
    }

    /// The LP that a point is found on: the presolved one, unless that is about as large. Presolve also turns slack columns
    /// into bounds of rows, on which IPX is slower. `None` if presolve has found that there is no optimum.
    pub fn for_points(&self, control: &Control) -> Option<ForPoints<'_>> {
        let presolved = if self.skips_presolve { None } else { Some(self.presolved(control)?) };
        Some(ForPoints::new(&self.lp, presolved.filter(|presolved| !presolved.size.is_about(Size::of(&self.lp)))))
    }
}

#[cfg(test)]
mod tests {
    use super::{Control, Lp, Methods};
    use crate::generate::generate;
    use crate::highs::callback::Callback;

    #[test]
    fn this_versions_log_tells_dense_solves_from_sparse_ones() {
        let densest = |name: &str| {
            let mut most = 0.0_f64;
            let mut watch = |callback| {
                if let Callback::Rebuilt(densities) = callback {
                    most = most.max(densities.column);
                }
                true
            };
            Methods::new(Lp::new(&generate(name).unwrap())).run_simplex(&mut watch, &Control::default());
            most
        };
        assert!(densest("cov-9-5-3") > 0.3);
        assert!((1e-4..0.1).contains(&densest("binpack-200-80")));
    }
}
