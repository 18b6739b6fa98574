//! Rounding nearly equal numbers to equal ones. The LP keeps its bases, but their solutions change a little.

use super::reduction::{Finding, Reduction};
use crate::crossover::Run;
use crate::lp::{FoundBasis, Iterate, Lp, Ray, Scaling};
use crate::numeric::tolerances::TWELVE_DIGITS;
use crate::runtime::Limit;

/// It comes before any scaling.
pub(super) struct Rounded {
    pub lp: Lp,
    pub distance: f64,
}

impl Reduction for Rounded {
    fn lp(&self) -> &Lp {
        &self.lp
    }

    fn is_exact(&self) -> bool {
        false
    }

    fn unscaled(&self, _: Lp) -> Lp {
        self.lp.clone()
    }

    fn units(&self, above: Scaling) -> Scaling {
        above
    }

    fn map_point(&self, point: Iterate) -> Iterate {
        point
    }

    /// The inverse of a structural block that differs by noise still serves the certificate, which refines its solves.
    fn undo_basis(self: Box<Self>, basis: FoundBasis, _: &Lp, _: &mut Run<'_>) -> Result<Finding, Limit> {
        Ok(Finding::Basis(FoundBasis { inverse: basis.inverse.filter(|_| self.distance <= TWELVE_DIGITS), ..basis }))
    }

    fn undo_ray(&self, ray: Ray) -> Ray {
        ray
    }
}
