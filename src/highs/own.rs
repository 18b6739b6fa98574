//! Our own barrier and first-order method, on an LP that HiGHS has presolved.

use super::instance::{Answer, Ending};
use crate::barrier::{Barrier, Start};
use crate::first_order::FirstOrder;
use crate::lp::{Iterate, Lp, Scaling};
use crate::numeric::tolerances::FIRST_ORDER;
use crate::runtime::{Control, Limit};

/// An LP in the units that our methods work in.
pub(super) struct Scaled {
    lp: Lp,
    scaling: Scaling,
}

impl Scaled {
    pub fn new(mut lp: Lp) -> Self {
        // Presolve lets bounds cross within its tolerance.
        lp.upper.iter_mut().zip(&lp.lower).for_each(|(upper, &lower)| *upper = upper.max(lower));
        let scaling = Scaling::choose(&lp);
        Self { lp: scaling.apply(lp), scaling }
    }

    pub fn size(&self) -> usize {
        self.lp.size()
    }

    pub fn plan_barrier(&self, control: &Control) -> Result<Option<Barrier<'_>>, Limit> {
        Barrier::plan(&self.lp, control)
    }

    pub fn by_barrier(&self, barrier: Barrier<'_>, control: &Control) -> Result<Option<Answer>, Limit> {
        Ok(barrier.run(Start::Cold, control)?.map(|point| self.answer(point)))
    }

    /// Steps from zero, until the point is good enough for a crossover or all `stages` are over. Each has a count of steps, and
    /// the relative error that they have to reach for the next one to follow.
    pub fn by_first_order(&self, stages: &[(usize, f64)], control: &Control) -> Result<Option<Answer>, Limit> {
        let mut method = FirstOrder::new(&self.lp, &self.lp.iterate(&vec![0.0; self.lp.columns()], None));
        for (stage, &(steps, needed)) in stages.iter().enumerate() {
            let Some(point) = method.run(steps, FIRST_ORDER, control)? else { break };
            let error = point.relative_error(&self.lp);
            if error > needed {
                break;
            } else if error <= FIRST_ORDER || stage + 1 == stages.len() {
                return Ok(Some(self.answer(point)));
            }
        }
        Ok(None)
    }

    fn answer(&self, Iterate { values, reduced }: Iterate) -> Answer {
        let (values, reduced) = self.scaling.unscaled_point(&values[..self.lp.columns()], &reduced.unwrap_or_default());
        Answer { ending: Ending::Optimal, statuses: None, values: Some(values), reduced: Some(reduced) }
    }
}
