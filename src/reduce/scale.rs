//! Scaling, which changes no basis.

use super::reduction::{Finding, Reduction};
use crate::crossover::Run;
use crate::lp::{Iterate, Lp, Ray, Scaling};
use crate::model::BasisStatus;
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

    fn map_point(&self, mut point: Iterate) -> Iterate {
        let Scaling { units, objective } = &self.scaling;
        point.values.iter_mut().zip(units).for_each(|(x, unit)| *x /= unit);
        point.reduced.iter_mut().flatten().zip(units).for_each(|(d, unit)| *d *= unit / objective);
        point
    }

    fn undo_basis(self: Box<Self>, statuses: Vec<BasisStatus>, _: &Lp, _: &mut Run<'_>) -> Result<Finding, Limit> {
        Ok(Finding::Basis(statuses))
    }

    fn undo_ray(&self, ray: Ray) -> Ray {
        self.scaling.unscaled_ray(ray)
    }
}
