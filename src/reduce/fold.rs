//! Folding by an equitable partition. Its way up is the ladder.

use super::reduction::{Finding, Reduction};
use crate::crossover::{Level, Run, climb};
use crate::lp::{FoundBasis, Iterate, Lp, Ray, Scaling};
use crate::model::Partition;
use crate::numeric::tolerances::{CERTIFICATE, DATA_NOISE, FOLDED_TOLERANCE, WORKING_SHARE};
use crate::runtime::Limit;
use crate::simplex::Outcome;
use crate::symmetry::{ClassUnits, Refiner, average, fold, unfold};

/// On a folded LP this many times smaller, pivots that turn out to chase only rounding cost next to nothing.
const FAR_SMALLER: usize = 100;

pub(super) struct Folded {
    /// In orthonormal units.
    lp: Lp,
    partition: Partition,
    refiner: Refiner,
}

impl Folded {
    /// `partition` is the `refiner`'s, and equitable for `above`.
    pub fn new(above: &Lp, partition: Partition, refiner: Refiner) -> Self {
        Self { lp: fold(above, &partition, ClassUnits::Orthonormal), partition, refiner }
    }
}

impl Reduction for Folded {
    fn lp(&self) -> &Lp {
        &self.lp
    }

    fn unscaled(&self, above: Lp) -> Lp {
        fold(&above, &self.partition, ClassUnits::Plain)
    }

    fn units(&self, above: Scaling) -> Scaling {
        let unit = |(&first, &size): (&u32, &u32)| above.units[first as usize] / f64::from(size).sqrt();
        Scaling { units: self.partition.first.iter().zip(&self.partition.sizes).map(unit).collect(), ..above }
    }

    fn map_point(&self, Iterate { values, reduced }: Iterate) -> Iterate {
        let averaged = |vector: Vec<f64>| average(&vector, &self.partition);
        Iterate { values: averaged(values), reduced: reduced.map(averaged) }
    }

    /// The pushes need an optimum, so the simplex finishes the folded LP first.
    fn undo_basis(
        self: Box<Self>,
        FoundBasis { statuses, .. }: FoundBasis,
        above: &Lp,
        run: &mut Run<'_>,
    ) -> Result<Finding, Limit> {
        let (mut simplex, outcome) = run.clean_up(&self.lp, &statuses, run.settings.tolerance.min(CERTIFICATE))?;
        // A wrong reduced cost that is left here comes back in every member of its class, and takes a pivot for each.
        let is_far_smaller = self.lp.variables() * FAR_SMALLER <= above.variables();
        if outcome == Outcome::Optimal && is_far_smaller && simplex.has_dual_error(WORKING_SHARE * FOLDED_TOLERANCE) {
            let (finer, outcome) = run.clean_up(&self.lp, simplex.statuses(), FOLDED_TOLERANCE)?;
            simplex = if outcome == Outcome::Optimal { finer } else { simplex };
        }
        if outcome != Outcome::Optimal {
            let ray = simplex.ray(&outcome).map(|ray| self.undo_ray(ray.without_noise(DATA_NOISE)));
            return Ok(ray.map_or_else(|| Finding::Basis(above.slack_basis().into()), Finding::Ray));
        }
        let Self { lp, partition, refiner } = *self;
        let coarsest = Level::coarsest(partition, lp, simplex.vertex());
        drop(simplex);
        Ok(Finding::Basis(climb(above, coarsest, refiner, run)?))
    }

    fn undo_ray(&self, ray: Ray) -> Ray {
        let unfolded = |vector: Vec<f64>| unfold(&vector, &self.partition);
        match ray {
            Ray::Dual(y) => {
                Ray::Dual(unfolded([vec![0.0; self.lp.columns()], y].concat()).split_off(self.partition.columns))
            }
            Ray::Primal { point, direction } => Ray::Primal { point: unfolded(point), direction: unfolded(direction) },
        }
    }
}
