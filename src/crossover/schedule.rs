//! How far each level of the ladder goes, and how its pivots are made.

use super::cost_model::{CostModel, Shape};
use super::lift::Level;
use crate::model::{Partition, Regime};
use crate::runtime::{Control, Limit, Work};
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

pub(super) struct Rung {
    pub partition: Partition,
    /// The variable that was isolated, if it was only one.
    pub isolated: Option<usize>,
    /// Whether no class has two members in one block, so that each block is a copy of a part of the level's LP.
    pub is_last: bool,
}

/// One try at a level's pivots.
#[derive(Clone, Copy)]
pub(super) enum Attempt {
    Dense,
    /// With the work that it may take.
    Sparse(Work),
    Stepwise,
}

impl Schedule {
    /// The partition of the level after this one.
    pub(super) fn refine(
        self,
        level: &Level,
        costs: &CostModel,
        refiner: &mut Refiner,
        control: &Control,
    ) -> Result<Rung, Limit> {
        let (needs_pushes, Partition { class_of, first, sizes, .. }) =
            (level.splits_into_superbasics(), &level.partition);
        if self == Self::Paper {
            let splittable = (0..sizes.len()).filter(|&class| sizes[class] > 1);
            let class =
                splittable.min_by_key(|&class| (!needs_pushes[class], class >= level.lp.columns(), sizes[class]));
            let isolated = class.map_or(0, |class| first[class] as usize);
            refiner.isolate(isolated, control)?;
            return Ok(Rung { partition: refiner.partition(), isolated: Some(isolated), is_last: false });
        }
        // With no class left whose split needs pushes, the rest is one step.
        let target = (costs.growth() * level.partition.classes() as f64) as usize;
        let target = target.saturating_add(1);
        let reached = (target as f64) < NEARLY_ALL * refiner.last_classes() as f64
            && refiner.grow(target, |v| needs_pushes[class_of[v] as usize], control)?;
        let partition = if reached { refiner.partition() } else { refiner.finest(control)? };
        Ok(Rung { partition, isolated: None, is_last: !reached })
    }

    /// What to try on a level of this shape, in turn.
    pub(super) fn attempts(self, costs: &CostModel, shape: &Shape) -> Vec<Attempt> {
        let unlimited = Attempt::Sparse(Work::MAX);
        match self {
            Self::Paper => vec![Attempt::Stepwise],
            Self::Tuned(Regime::Sparse) => vec![unlimited],
            Self::Tuned(Regime::Automatic) if !costs.prefers_dense(shape) => {
                vec![Attempt::Sparse(shape.sparse_budget()), Attempt::Dense, unlimited]
            }
            Self::Tuned(Regime::Automatic) => {
                costs.probe_budget(shape).map(Attempt::Sparse).into_iter().chain([Attempt::Dense, unlimited]).collect()
            }
            Self::Tuned(_) => vec![Attempt::Dense, unlimited],
        }
    }
}
