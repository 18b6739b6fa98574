//! One clean-up under way.

use std::cell::OnceCell;

use crate::certify::{JudgedBasis, Leeway, Tolerance};
use crate::lp::{Inverse, Lp, Scaling};
use crate::model::BasisStatus;
use crate::numeric::tolerances::CERTIFICATE;
use crate::runtime::{Activity, Control, Limit};
use crate::simplex::{Outcome, Simplex};

/// Whether the data are known to carry noise, as those do that fold only once they are rounded.
#[derive(Clone, Copy)]
pub(crate) enum Noise<'a> {
    Absent,
    Present,
    /// It takes a search to tell, which is made only if the answer matters.
    Unknown(&'a dyn Fn() -> Result<bool, Limit>),
}

pub(crate) struct Cleanup<'a> {
    pub(super) lp: &'a Lp,
    pub(super) scaling: Scaling,
    pub(super) tolerance: Tolerance,
    pub(super) control: &'a Control,
    leeway: OnceCell<Leeway>,
    /// The latest basis.
    pub statuses: Vec<BasisStatus>,
    /// What the first judgement may try in place of an LU of its own.
    pub inverse: Option<Inverse>,
    pub noise: Noise<'a>,
    /// The first basis whose primal errors had to be magnified for the simplex to see them.
    pub(super) nearly: Option<Vec<BasisStatus>>,
    /// The variable at which the simplex last found a ray in that basis.
    pub(super) suspect: Option<usize>,
    pub pivots: u64,
}

impl<'a> Cleanup<'a> {
    /// Starts from `statuses`, which need not be a basis. No bounds of `lp` may cross.
    pub fn new(
        lp: &'a Lp,
        scaling: Scaling,
        statuses: &[BasisStatus],
        tolerance: Tolerance,
        control: &'a Control,
    ) -> Self {
        let mut cleanup = Self {
            lp,
            scaling,
            tolerance,
            control,
            leeway: OnceCell::new(),
            statuses: Vec::new(),
            inverse: None,
            noise: Noise::Absent,
            nearly: None,
            suspect: None,
            pivots: 0,
        };
        cleanup.adopt(statuses);
        cleanup
    }

    pub fn leeway(&self) -> &Leeway {
        self.leeway.get_or_init(|| Leeway::primal(self.lp, self.tolerance))
    }

    /// Whether the data carry noise. It is searched for only if it would explain the errors of the `judged` basis.
    pub(super) fn has_noise(&mut self, judged: &mut JudgedBasis<'_>) -> Result<bool, Limit> {
        if let Noise::Unknown(search) = self.noise
            && judged.has_only_noise()
        {
            self.noise = if search()? { Noise::Present } else { Noise::Absent };
        }
        Ok(matches!(self.noise, Noise::Present))
    }

    /// Moves to `statuses`, with each variable at a bound that it has. Returns whether that changed anything.
    pub(super) fn adopt(&mut self, statuses: &[BasisStatus]) -> bool {
        let before = std::mem::replace(&mut self.statuses, self.lp.admitted(statuses));
        before != self.statuses
    }

    /// The latest basis with its solution, unless it is miscounted or doubles cannot tell it from a singular one.
    pub(super) fn judge(&mut self) -> Result<Option<JudgedBasis<'a>>, Limit> {
        if self.statuses.iter().filter(|&&status| status == BasisStatus::Basic).count() != self.lp.rows() {
            return Ok(None);
        }
        let judge = || JudgedBasis::new(self.lp, &self.statuses, self.inverse.take(), self.control);
        Ok(self.control.timing(Activity::Certificate, judge)?.regular())
    }

    /// A simplex at the latest basis, on a `scaled` LP that has the same bases.
    pub(super) fn simplex(&self, scaled: Lp) -> Result<Simplex, Limit> {
        Simplex::new(scaled, &self.statuses, CERTIFICATE, self.control)
    }

    /// Runs `simplex`, and notes its pivots and the variable of any ray.
    pub(super) fn optimize(&mut self, simplex: &mut Simplex) -> Result<Outcome, Limit> {
        let outcome = simplex.optimize(self.control);
        self.pivots += std::mem::take(&mut simplex.pivots);
        self.suspect = match &outcome {
            Ok(Outcome::Infeasible { variable, .. }) => Some(*variable),
            Ok(Outcome::Unbounded(direction)) => direction.last().map(|entry| entry.0 as usize),
            _ => None,
        };
        outcome
    }
}
