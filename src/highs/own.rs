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
    pub fn new(lp: Lp) -> Self {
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
        Ok(barrier.run(Start::Cold, control)?.map(|point| self.answer(point, Ending::Optimal)))
    }

    /// Steps from zero, until the point is good enough for a crossover or these `steps` are made.
    pub fn by_first_order(&self, steps: usize, control: &Control) -> Result<Option<Answer>, Limit> {
        let zero = self.lp.iterate(&vec![0.0; self.lp.columns()], None);
        let point = FirstOrder::new(&self.lp, &zero).run(steps, FIRST_ORDER, control)?;
        let ending = |point: &Iterate| {
            if point.relative_error(&self.lp) <= FIRST_ORDER { Ending::Optimal } else { Ending::Undecided }
        };
        Ok(point.map(|point| (ending(&point), point)).map(|(ending, point)| self.answer(point, ending)))
    }

    fn answer(&self, Iterate { values, reduced }: Iterate, ending: Ending) -> Answer {
        let (values, reduced) = self.scaling.unscaled_point(&values[..self.lp.columns()], &reduced.unwrap_or_default());
        Answer { ending, statuses: None, values: Some(values), reduced: Some(reduced) }
    }
}
