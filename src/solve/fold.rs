//! Folding a model without solving it.

use std::time::Instant;

use crate::lp::Lp;
use crate::model::{Error, Group, Model, Names, Partition, Parts, Settings, Spellings};
use crate::runtime::Limit;
use crate::symmetry::{ClassUnits, FirstFold, is_worthwhile};

/// A model's first fold.
#[derive(Clone, Debug)]
pub struct Fold {
    partition: Partition,
    group: Option<Group>,
    model: Model,
    seconds: f64,
}

impl Fold {
    /// The classes, which have been checked to be equitable in exact arithmetic.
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
/// Invalid settings, or a folded coefficient of 1e30 or more.
pub fn fold(model: &Model, settings: &Settings) -> Result<Result<Fold, Limit>, Error> {
    FirstFold::validate(model, settings)?;
    settings.run(model, |control| {
        let (start, lp) = (Instant::now(), Lp::new(model));
        let FirstFold { partition, group, .. } =
            match FirstFold::find(model, &lp, settings, control).and_then(|first| first.verified(&lp, control)) {
                Ok(first) => first,
                Err(limit) => return Ok(Err(limit)),
            };
        let seconds = start.elapsed().as_secs_f64();
        Ok(Ok(Fold { model: folded_model(model, &lp, &partition)?, partition, group, seconds }))
    })
}

fn folded_model(model: &Model, lp: &Lp, partition: &Partition) -> Result<Model, Error> {
    let folded = crate::symmetry::fold(lp, partition, ClassUnits::Plain);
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
        spellings: Spellings::default(),
    })
}
