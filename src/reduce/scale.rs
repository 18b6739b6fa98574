//! Scaling, which changes no basis.

use super::reduction::{Finding, Reduction};
use crate::crossover::Run;
use crate::lp::{FoundBasis, Iterate, Lp, Ray, Scaling};
use crate::runtime::Limit;

pub(super) struct Scaled {
    lp: Lp,
    scaling: Scaling,
}

impl Scaled {
    pub fn new(above: &Lp, scaling: Scaling) -> Self {
        Self { lp: scaling.apply(above.clone()), scaling }
    }
}

impl Reduction for Scaled {
    fn lp(&self) -> &Lp {
        &self.lp
    }

    fn unscaled(&self, above: Lp) -> Lp {
        above
    }

    fn units(&self, above: Scaling) -> Scaling {
        let units = above.units.iter().zip(&self.scaling.units).map(|(above, own)| above * own).collect();
        Scaling { units, objective: above.objective * self.scaling.objective }
    }

    fn map_point(&self, point: Iterate) -> Iterate {
        self.scaling.scaled_point(point)
    }

    fn undo_basis(self: Box<Self>, basis: FoundBasis, above: &Lp, _: &mut Run<'_>) -> Result<Finding, Limit> {
        let inverse = basis.inverse.map(|inverse| self.scaling.unscaled_inverse(inverse, above.columns()));
        Ok(Finding::Basis(FoundBasis { inverse, ..basis }))
    }

    fn undo_ray(&self, ray: Ray) -> Ray {
        self.scaling.unscaled_ray(ray)
    }
}
