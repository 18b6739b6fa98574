//! The crossover from an inexact point.

use super::face::Crossing;
use super::guess::{Guess, Typical};
use crate::lp::{Iterate, Lp};
use crate::model::{BasisStatus, Pivots};
use crate::numeric::tolerances::NEARLY_ON_FACE;
use crate::runtime::{Activity, Control, Limit, Phase, Work};

/// The work, for each nonzero and variable of the LP, up to which pushes count as cheap. A search for symmetry takes as long.
const CHEAP: Work = 100;
/// Faces that have this share of the LP's size count as unreduced.
const UNREDUCED: f64 = 0.98;

/// A crossover under way.
pub(crate) struct Crossover<'a> {
    lp: &'a Lp,
    point: Iterate,
    crossing: Crossing,
    is_rough: bool,
}

/// Where the pushes from a point end.
pub(crate) struct Pushed {
    pub statuses: Vec<BasisStatus>,
    pub pivots: Pivots,
    /// The point, if it had to be moved far to lie on a face. The simplex may then have far to go.
    pub rough: Option<Iterate>,
}

impl<'a> Crossover<'a> {
    /// Guesses the faces that `point` lies on, and reduces them.
    pub fn new(lp: &'a Lp, point: Iterate, control: &Control) -> Result<Self, Limit> {
        control.report(Phase::Crossover, 0, 0);
        control.switch_to(Activity::Reduce);
        let Guess { vertex, rounding } = Guess::new(lp, &point, Typical::of(lp, &point));
        log::debug!("the point is {rounding:.1e} from the face that it is taken to be on");
        Ok(Self { lp, point, crossing: Crossing::new(lp, vertex, control)?, is_rough: rounding > NEARLY_ON_FACE })
    }

    /// Pushes while that is cheap, and returns whether it has come to the end. It does not try if the reductions have left
    /// more than half of the LP.
    pub fn ends_cheaply(&mut self, control: &Control) -> Result<bool, Limit> {
        if 2 * self.crossing.size() <= self.lp.size() {
            self.crossing.push(CHEAP * self.lp.size(), control)?;
        }
        Ok(self.crossing.size() == 0)
    }

    /// Whether the reductions have found next to nothing, as on a highly symmetric LP.
    pub fn is_unreduced(&self) -> bool {
        self.crossing.size() as f64 >= UNREDUCED * self.lp.size() as f64
    }

    /// Makes the pushes that are left.
    pub fn push(mut self, control: &Control) -> Result<Pushed, Limit> {
        self.crossing.push(Work::MAX, control)?;
        let (statuses, pivots) = self.crossing.into_basis(self.lp);
        Ok(Pushed { statuses, pivots, rough: self.is_rough.then_some(self.point) })
    }
}
