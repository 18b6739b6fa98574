//! The first fold: the partition that the settings ask for.

use std::time::Instant;

use crate::model::{Control, Error, Limit, Lp, Model, Names, Partition, Parts, Phase, Settings, Symmetry};
use crate::partition::{self, Group, Refiner, Units, why_not_equitable};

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
            Symmetry::Given(partition) => partition.expect_fit(model),
            Symmetry::Orbits if !cfg!(feature = "orbits") => {
                Err(Error::Invalid("orbits need the crate's `orbits` feature, which is switched off".into()))
            }
            _ => Ok(()),
        }
    }

    pub fn find(model: &Model, lp: &Lp, settings: &Settings, control: &Control) -> Result<Self, Limit> {
        control.report(Phase::Partition, 0, 0);
        control.check()?;
        let (refiner, group) = match &settings.symmetry {
            Symmetry::None => return Ok(Self::discrete(lp)),
            Symmetry::Given(given) => {
                let refiner = Refiner::new(lp, Some(given), control)?;
                if refiner.classes() > given.classes() {
                    let why = why_not_equitable(model, lp, given).unwrap_or_default();
                    let (before, after) = (given.classes(), refiner.classes());
                    log::warn!(
                        "the partition is not equitable, so its {before} classes were refined to {after}: {why}"
                    );
                }
                (refiner, None)
            }
            #[cfg(feature = "orbits")]
            Symmetry::Orbits => {
                let (orbits, group) = partition::orbits(lp, &Refiner::new(lp, None, control)?.partition(), control)?;
                (Refiner::new(lp, Some(&orbits), control)?, Some(group))
            }
            _ => (Refiner::new(lp, None, control)?, None),
        };
        Ok(Self { partition: refiner.partition(), refiner: Some(refiner), group })
    }

    pub fn discrete(lp: &Lp) -> Self {
        Self { partition: Partition::discrete(lp.variables(), lp.columns()), refiner: None, group: None }
    }
}

pub(super) fn is_worthwhile(partition: &Partition) -> bool {
    let rows = partition.class_of.len() - partition.columns;
    let shrinks = |classes: usize, members: usize| members > 0 && classes as f64 <= WORTHWHILE * members as f64;
    shrinks(partition.folded_columns(), partition.columns) || shrinks(partition.folded_rows(), rows)
}

/// A model's first fold.
#[derive(Clone, Debug)]
pub struct Fold {
    partition: Partition,
    group: Option<Group>,
    model: Model,
    seconds: f64,
}

impl Fold {
    /// The classes.
    pub fn partition(&self) -> &Partition {
        &self.partition
    }

    /// The symmetry group, when orbits were asked for.
    pub fn group(&self) -> Option<Group> {
        self.group
    }

    /// The folded LP, which has the original's optimum and no integer columns. Each of its columns and rows has the
    /// name of its class's first member, and a column's value is that of every member.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Whether the fold keeps at most 90% of the rows or of the columns, so that [`solve`](crate::solve) uses it.
    pub fn is_worthwhile(&self) -> bool {
        is_worthwhile(&self.partition)
    }

    /// The time that finding the partition took.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }
}

/// Folds `model` without solving it. The inner error is the limit that ended the search.
///
/// # Errors
/// Invalid settings, or a folded coefficient of 1e20 or more.
pub fn fold(model: &Model, settings: &Settings) -> Result<Result<Fold, Limit>, Error> {
    FirstFold::validate(model, settings)?;
    let (control, start, lp) = (settings.start()?, Instant::now(), Lp::new(model));
    let FirstFold { partition, group, .. } = match FirstFold::find(model, &lp, settings, &control) {
        Ok(first) => first,
        Err(limit) => return Ok(Err(limit)),
    };
    let seconds = start.elapsed().as_secs_f64();
    Ok(Ok(Fold { model: folded_model(model, &lp, &partition)?, partition, group, seconds }))
}

fn folded_model(model: &Model, lp: &Lp, partition: &Partition) -> Result<Model, Error> {
    let folded = partition::fold(lp, partition, Units::Plain);
    let (columns, rows) = partition.first.split_at(folded.columns());
    let names = |firsts: &[u32]| {
        let mut names = Names::default();
        firsts.iter().for_each(|&first| _ = names.insert(model.name(first as usize)));
        names
    };
    Model::from_parts(Parts {
        sense: model.sense,
        constant: model.constant,
        costs: folded.cost[..columns.len()].iter().map(|cost| model.sense.sign() * cost + 0.0).collect(),
        integer: vec![false; columns.len()],
        matrix: (*folded.by_column).clone(),
        lower: folded.lower,
        upper: folded.upper,
        column_names: names(columns),
        row_names: names(rows),
    })
}
