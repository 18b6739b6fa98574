//! Folding a model without solving it, and telling why it folds no further.

use std::time::Instant;

use crate::lp::Lp;
use crate::model::{Error, Group, Model, Names, Partition, Parts, Point, Settings, Spellings, WhatIf};
use crate::numeric::tolerances::TWELVE_DIGITS;
use crate::runtime::{Control, Limit};
use crate::symmetry::{ClassUnits, FirstFold, Reflection, Search, Uncovered, causes, is_worthwhile};

/// A model's first fold.
#[derive(Clone, Debug)]
pub struct Fold {
    partition: Partition,
    group: Option<Group>,
    model: Model,
    /// Under reflections: their map, and the partition of the reflected LP.
    reflected: Option<(Reflection, Partition)>,
    seconds: f64,
}

impl Fold {
    /// The classes, which have been checked to be equitable in exact arithmetic: after the rounding and the reflections,
    /// if those were asked for.
    pub fn partition(&self) -> &Partition {
        &self.partition
    }

    /// The symmetry group, when orbits were asked for.
    pub fn group(&self) -> Option<Group> {
        self.group
    }

    /// The folded LP, which has the original's optimum and no integer columns. Each of its columns and rows has the
    /// name of its class's first member, and a column's value is that of every member. Under reflections it is only the
    /// first's, and under rounding the optimum is only near the original's.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The point of the original that a `point` of the [folded LP](Self::model) stands for, with its duals if it has
    /// them. So any solver can solve the small LP, and [`crossover`](crate::crossover) gives the original's basis.
    ///
    /// ```
    /// use orbital_crossover::{Point, Settings, crossover, fold, generate};
    ///
    /// let (model, settings) = (generate("cov-7-3-2")?, Settings::default());
    /// let fold = fold(&model, &settings)?.expect("there is no limit");
    /// let point = fold.unfold(&Point::new(&[0.2]).with_duals(&[7.0]))?;
    /// assert!(crossover(&model, &point, &settings)?.basis().is_some());
    /// # Ok::<(), orbital_crossover::Error>(())
    /// ```
    ///
    /// # Errors
    /// A point of the wrong length, or with a value that is not finite.
    pub fn unfold(&self, point: &Point) -> Result<Point, Error> {
        point.expect_fit(&self.model)?;
        let partition = self.reflected.as_ref().map_or(&self.partition, |(_, partition)| partition);
        let (columns, rows) = partition.class_of.split_at(partition.columns);
        let mut values: Vec<f64> = columns.iter().map(|&class| point.values()[class as usize]).collect();
        let mut duals: Option<Vec<f64>> = point.duals().map(|duals| {
            let share = |class: usize| duals[class - self.model.columns()] / f64::from(partition.sizes[class]);
            rows.iter().map(|&class| share(class as usize)).collect()
        });
        if let Some((reflection, _)) = &self.reflected {
            (values, duals) = (reflection.values_above(&values), duals.map(|duals| reflection.duals_above(&duals)));
        }
        let point = Point::new(&values[..self.partition.columns]);
        Ok(if let Some(duals) = duals { point.with_duals(&duals) } else { point })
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

/// Folds `model` without solving it. It rounds and reflects only if the settings ask for that. The inner error is the limit that ended the search.
///
/// # Errors
/// Invalid settings, or a folded coefficient of 1e30 or more.
pub fn fold(model: &Model, settings: &Settings) -> Result<Result<Fold, Limit>, Error> {
    FirstFold::validate(model, settings)?;
    settings.run(model, |control| {
        let start = Instant::now();
        match find(model, settings, control) {
            Ok(found) => found.into_fold(model, start.elapsed().as_secs_f64()).map(Ok),
            Err(limit) => Ok(Err(limit)),
        }
    })
}

/// Tells how far `model` would fold with rounding, with reflections, and with both. Where that still leaves many classes,
/// it goes on to the kinds of number and the rows without which the columns would have at most half as many.
///
/// The rounding is that of [`Settings::round`], or else a solve's default. Rows are suspected in groups, by their names
/// and their numbers, so a cause can be missed. The inner error is the limit that ended the search.
///
/// # Errors
/// Invalid settings.
pub fn diagnose(model: &Model, settings: &Settings) -> Result<Result<Vec<WhatIf>, Limit>, Error> {
    let distance = settings.rounding.filter(|&distance| distance > 0.0).unwrap_or(TWELVE_DIGITS);
    settings.run(model, |control| Ok(causes(model, distance, control)))
}

/// An equitable partition of `lp`, which is the model's LP after any rounding and `reflection`.
struct Found {
    lp: Lp,
    reflection: Option<Reflection>,
    partition: Partition,
    group: Option<Group>,
}

fn find(model: &Model, settings: &Settings, control: &Control) -> Result<Found, Limit> {
    let original = Lp::new(model);
    let Uncovered { rounded, reflected, first } =
        Uncovered::find(model, &original, settings, Search::asked(settings), control)?;
    let (reflection, reflected) = reflected.unzip();
    let lp = reflected.or(rounded).unwrap_or(original);
    let FirstFold { partition, group, .. } = first.verified(&lp, control)?;
    Ok(Found { lp, reflection, partition, group })
}

impl Found {
    fn into_fold(self, model: &Model, seconds: f64) -> Result<Fold, Error> {
        let Self { lp, reflection, partition, group } = self;
        let folded = folded_model(model, &lp, &partition, reflection.as_ref())?;
        let Some(reflection) = reflection else {
            return Ok(Fold { partition, group, model: folded, reflected: None, seconds });
        };
        let mut labels = vec![0; model.variables()];
        for (k, (v, _)) in reflection.sources().enumerate() {
            labels[v] = reflection.source(partition.leader(k) as usize) as u32;
        }
        let own = Partition::from_labels(&labels, model.columns());
        Ok(Fold { partition: own, group, model: folded, reflected: Some((reflection, partition)), seconds })
    }
}

/// `lp` is `model`'s, perhaps rounded, and after the `reflection`.
fn folded_model(
    model: &Model,
    lp: &Lp,
    partition: &Partition,
    reflection: Option<&Reflection>,
) -> Result<Model, Error> {
    let mut folded = crate::symmetry::fold(lp, partition, ClassUnits::Plain);
    let (columns, rows) = partition.first.split_at(folded.columns());
    let source = |first: u32| reflection.map_or(first as usize, |reflection| reflection.source(first as usize));
    let names = |firsts: &[u32]| {
        let mut names = Names::default();
        firsts.iter().for_each(|&first| _ = names.insert(model.name(source(first))));
        names
    };
    if let Some(reflection) = reflection {
        for (class, &first) in columns.iter().enumerate().filter(|(_, first)| reflection.is_twin(**first as usize)) {
            [folded.lower[class], folded.upper[class]] = [reflection.shifts()[source(first)]; 2];
        }
    }
    let mut folded = Model::from_parts(Parts {
        sense: model.sense,
        constant: reflection.map_or(model.constant, |reflection| model.objective(reflection.shifts())),
        costs: folded.cost[..columns.len()].iter().map(|cost| model.sense.sign() * cost + 0.0).collect(),
        integer: vec![false; columns.len()],
        matrix: (*folded.by_column).clone(),
        lower: folded.lower,
        upper: folded.upper,
        column_names: names(columns),
        row_names: names(rows),
        spellings: Spellings::default(),
    })?;
    folded.provenance = model.provenance.of_another_model();
    Ok(folded)
}
