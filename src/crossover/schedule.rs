//! How far each level of the ladder goes, and how its pivots are made.

use super::cost_model::{CostModel, Shape};
use super::lift::Level;
use crate::model::{Partition, Regime};
use crate::runtime::{Control, Limit};
use crate::symmetry::Refiner;

/// A level with this share of all the variables would cost as much as the last one, and so is skipped.
const NEARLY_ALL: f64 = 0.9;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Schedule {
    /// Many isolations a level, and the degenerate pivots as one LU.
    Tuned(Regime),
    /// Deakins's: one isolation a level, and every pivot on its own.
    Paper,
}

/// One try at a level's pivots.
#[derive(Clone, Copy)]
pub(super) enum Attempt {
    Dense,
    /// With the number of entries that it may visit.
    Sparse(usize),
    Stepwise,
}

impl Schedule {
    /// The partition of the level after this one, and the variable that was isolated if it was only one.
    pub(super) fn refine(
        self,
        level: &Level,
        costs: &CostModel,
        refiner: &mut Refiner,
        control: &Control,
    ) -> Result<(Partition, Option<usize>), Limit> {
        let (needs_pushes, Partition { class_of, first, sizes, columns }) =
            (level.splits_into_superbasics(), &level.partition);
        if self == Self::Paper {
            let splittable = (0..sizes.len()).filter(|&class| sizes[class] > 1);
            let class =
                splittable.min_by_key(|&class| (!needs_pushes[class], class >= level.lp.columns(), sizes[class]));
            let isolated = class.map_or(0, |class| first[class] as usize);
            refiner.isolate(isolated, control)?;
            return Ok((refiner.partition(), Some(isolated)));
        }
        // With no class left whose split needs pushes, the rest is one step.
        let target = (costs.growth() * level.partition.classes() as f64) as usize + 1;
        let reached = (target as f64) < NEARLY_ALL * class_of.len() as f64
            && refiner.grow(target, |v| needs_pushes[class_of[v] as usize], control)?;
        Ok((if reached { refiner.partition() } else { Partition::discrete(class_of.len(), *columns) }, None))
    }

    /// What to try on a level of this shape, in turn.
    pub(super) fn attempts(self, costs: &CostModel, shape: &Shape) -> Vec<Attempt> {
        let unlimited = Attempt::Sparse(usize::MAX);
        match self {
            Self::Paper => vec![Attempt::Stepwise],
            Self::Tuned(Regime::Sparse) => vec![unlimited],
            Self::Tuned(Regime::Automatic) if !costs.prefers_dense(shape) => {
                vec![Attempt::Sparse(shape.sparse_budget()), Attempt::Dense, unlimited]
            }
            Self::Tuned(_) => vec![Attempt::Dense, unlimited],
        }
    }
}
