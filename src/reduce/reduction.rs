//! What every reduction can do.

use crate::crossover::Run;
use crate::lp::{FoundBasis, Iterate, Lp, Ray, Scaling};
use crate::runtime::Limit;

/// What is known of an LP on the way back up. Nothing here has been judged.
pub(crate) enum Finding {
    /// A basis that should be optimal, or near it.
    Basis(FoundBasis),
    Ray(Ray),
}

/// A map from the LP *above* to a simpler one, with its way down for a point and its way up for a basis or a ray.
pub(crate) trait Reduction {
    /// The simpler LP.
    fn lp(&self) -> &Lp;

    /// Whether the simpler LP has the same optimum, and not only nearly.
    fn is_exact(&self) -> bool {
        true
    }

    /// The same reduction of `above` with no change of units. It has the same bases, and is usually what HiGHS is given.
    fn unscaled(&self, above: Lp) -> Lp;

    /// The scaling that takes that to the simpler LP, given the one that does so for the LP above.
    fn units(&self, above: Scaling) -> Scaling;

    /// The point of the simpler LP that is as good as `point`.
    fn map_point(&self, point: Iterate) -> Iterate;

    /// What a basis of the simpler LP shows of the LP `above`.
    fn undo_basis(self: Box<Self>, basis: FoundBasis, above: &Lp, run: &mut Run<'_>) -> Result<Finding, Limit>;

    /// The ray of the LP above that a ray of the simpler one stands for.
    fn undo_ray(&self, ray: Ray) -> Ray;
}
