//! The first fold: the partition that the settings ask for.

use super::refine::Refiner;
use super::residue::residues_tell_sums;
use super::witness::{split_by_exact_sums, why_not_equitable};
use crate::lp::Lp;
use crate::model::{Error, Group, Model, Partition, Settings, Symmetry};
use crate::runtime::{Control, Limit, Phase};

/// A fold that keeps more than this share of both rows and columns saves less than its ladder costs.
const WORTHWHILE: f64 = 0.9;

/// The first partition, and the means to refine it.
pub(crate) struct FirstFold {
    pub partition: Partition,
    pub refiner: Option<Refiner>,
    pub group: Option<Group>,
}

impl FirstFold {
    /// Checks what [`find`](Self::find) relies on.
    pub fn validate(model: &Model, settings: &Settings) -> Result<(), Error> {
        match &settings.symmetry {
            Some(Symmetry::Given(partition)) => partition.expect_fit(model),
            Some(Symmetry::Orbits) if !cfg!(feature = "orbits") => {
                Err(Error::Invalid("orbits need the crate's `orbits` feature, which is switched off".into()))
            }
            _ => Ok(()),
        }
    }

    /// The fold of `lp` as it is, with no rounding and no signs. It has the variables of `model`.
    pub fn find(model: &Model, lp: &Lp, settings: &Settings, control: &Control) -> Result<Self, Limit> {
        control.report(Phase::Partition, 0, 0);
        control.check()?;
        match &settings.symmetry {
            Some(Symmetry::None) => Ok(Self::discrete(lp)),
            Some(Symmetry::Given(given)) => Self::given(model, lp, given, control),
            #[cfg(feature = "orbits")]
            Some(Symmetry::Orbits) => {
                let (orbits, group) =
                    super::orbits::orbits(lp, &Refiner::new(lp, None, control)?.partition(), control)?;
                Ok(Self { group: Some(group), ..Self::equitable(lp, Some(&orbits), control)? })
            }
            _ => Self::equitable(lp, None, control),
        }
    }

    /// The coarsest equitable partition, or the coarsest that refines `within`.
    pub(super) fn equitable(lp: &Lp, within: Option<&Partition>, control: &Control) -> Result<Self, Limit> {
        let refiner = Refiner::new(lp, within, control)?;
        Ok(Self { partition: refiner.partition(), refiner: Some(refiner), group: None })
    }

    /// A user's partition, completed, and refined with a warning if it is not equitable.
    fn given(model: &Model, lp: &Lp, given: &Partition, control: &Control) -> Result<Self, Limit> {
        let fold = Self::equitable(lp, Some(&given.completed(|_| given.open.start as u32)), control)?;
        let given = given.completed(|v| fold.partition.leader(v));
        let (before, after) = (given.classes(), fold.partition.classes());
        if after > before {
            let why = why_not_equitable(model, lp, &given).unwrap_or_default();
            log::warn!("the partition is not equitable, so its {before} classes were refined to {after}: {why}");
        }
        Ok(fold)
    }

    /// Splits the classes that the refinement's residues could not tell apart.
    pub fn verified(mut self, lp: &Lp, control: &Control) -> Result<Self, Limit> {
        if !residues_tell_sums(lp.by_column.raw().2) {
            while let Some(finer) = split_by_exact_sums(lp, &self.partition, control)? {
                let refiner = Refiner::new(lp, Some(&finer), control)?;
                (self.partition, self.refiner) = (refiner.partition(), Some(refiner));
            }
        }
        Ok(self)
    }

    fn discrete(lp: &Lp) -> Self {
        Self { partition: Partition::discrete(lp.variables(), lp.columns()), refiner: None, group: None }
    }
}

pub(crate) fn is_worthwhile(partition: &Partition) -> bool {
    let rows = partition.class_of.len() - partition.columns;
    let shrinks = |classes: usize, members: usize| members > 0 && classes as f64 <= WORTHWHILE * members as f64;
    shrinks(partition.folded_columns(), partition.columns) || shrinks(partition.folded_rows(), rows)
}
