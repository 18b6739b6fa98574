//! An objective that is held in a column, as in `min z` with `z = Σx` or `z ≥ Σx`, moves into the costs.
//!
//! The column has a cost and lies in one row. That row decides its value, as the bound that its cost favours is never
//! reached. A penalised slack is no such column. Its other bound stays as a side of the row, and the row goes if that side
//! is never reached either. A step is taken only if no number of it is rounded.

use super::step::Step;
use crate::lp::Lp;
use crate::mip::program::Program;
use crate::model::BasisStatus;
use crate::numeric::{Wide, is_whole};

/// A column whose value is `(side − Σ terms) / entry`.
struct Held {
    column: usize,
    /// The variable of its row.
    row: usize,
    entry: f64,
    side: f64,
    terms: Vec<(usize, f64)>,
    /// The least and the greatest sum of the terms that its bounds allow, each infinite if it is never reached.
    sides: [f64; 2],
    /// The cost that the column has for each unit of the terms, negated.
    rate: f64,
}

struct Substitution {
    held: Vec<Held>,
    /// The variables that are left, and the columns that there were.
    kept: Vec<u32>,
    columns: usize,
}

/// `sum + factor × other`, if that takes no rounding.
fn exactly(sum: f64, factor: f64, other: f64) -> Option<f64> {
    let result = Wide::from(sum).plus_product(factor, other.into());
    (result.minus(result.value()) == 0.0).then(|| result.value())
}

impl Held {
    fn of(Program { lp, integer, .. }: &Program, column: usize) -> Option<Self> {
        let (cost, (i, entry)) = (lp.cost[column], lp.by_column.column(column).next()?);
        let (row, rate) = (lp.columns() + i, cost / entry);
        let side = if rate > 0.0 { lp.lower[row] } else { lp.upper[row] };
        let terms: Vec<(usize, f64)> = lp.by_row.column(i).filter(|&(j, _)| j != column).collect();
        let is_whole_anyway =
            || entry.abs() == 1.0 && is_whole(side) && terms.iter().all(|&(j, a)| integer[j] && is_whole(a));
        let is_decided = side.is_finite() && !terms.is_empty() && (!integer[column] || is_whole_anyway());
        if !is_decided || exactly(0.0, rate, entry) != Some(cost) {
            return None;
        }
        let allowed = |bound: f64| if bound.is_finite() { exactly(side, -entry, bound) } else { Some(-entry * bound) };
        let ends = [allowed(lp.lower[column])?, allowed(lp.upper[column])?];
        let (least, most) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        let sides = [
            if stays_above(lp, terms.iter().copied(), least) { f64::NEG_INFINITY } else { least },
            if stays_above(lp, terms.iter().map(|&(j, a)| (j, -a)), -most) { f64::INFINITY } else { most },
        ];
        sides[usize::from(rate > 0.0)].is_infinite().then_some(Self { column, row, entry, side, terms, sides, rate })
    }

    /// Moves the cost to the terms, and the bounds to the row.
    fn apply(&self, Program { lp, constant, .. }: &mut Program) -> Option<()> {
        let costs: Vec<f64> =
            self.terms.iter().map(|&(j, a)| exactly(lp.cost[j], -self.rate, a)).collect::<Option<_>>()?;
        *constant = exactly(*constant, self.rate, self.side)?;
        self.terms.iter().zip(costs).for_each(|(&(j, _), cost)| lp.cost[j] = cost);
        [lp.lower[self.row], lp.upper[self.row]] = self.sides;
        Some(())
    }

    fn keeps_its_row(&self) -> bool {
        self.sides.iter().any(|side| side.is_finite())
    }
}

/// Whether the sum of the `terms` is at least `least` everywhere within the columns' bounds.
fn stays_above(lp: &Lp, terms: impl Iterator<Item = (usize, f64)>, least: f64) -> bool {
    let lowest = |sum: Wide, (j, a): (usize, f64)| {
        let bound = if a > 0.0 { lp.lower[j] } else { lp.upper[j] };
        bound.is_finite().then(|| sum.plus_product(a, bound.into()))
    };
    least == f64::NEG_INFINITY || { terms }.try_fold(Wide::default(), lowest).is_some_and(|sum| sum.minus(least) >= 0.0)
}

pub(super) fn substitute(program: &mut Program) -> Option<Box<dyn Step>> {
    let (columns, mut held) = (program.lp.columns(), Vec::new());
    let mut is_kept = vec![true; program.lp.variables()];
    for i in 0..program.lp.rows() {
        let lp = &program.lp;
        let mut alone = lp.by_row.column(i).filter(|&(j, _)| lp.cost[j] != 0.0 && lp.by_column.column(j).len() == 1);
        let only = alone.next().filter(|_| alone.next().is_none());
        drop(alone);
        if let Some(found) = only.and_then(|(column, _)| Held::of(program, column))
            && found.apply(program).is_some()
        {
            (is_kept[found.column], is_kept[found.row]) = (false, found.keeps_its_row());
            held.push(found);
        }
    }
    if held.is_empty() {
        return None;
    }
    log::debug!("{} columns hold parts of the objective, which move into the costs", held.len());
    let kept: Vec<u32> = (0..is_kept.len() as u32).filter(|&v| is_kept[v as usize]).collect();
    program.lp = program.lp.restricted(&kept);
    program.integer = kept[..program.lp.columns()].iter().map(|&j| program.integer[j as usize]).collect();
    Some(Box::new(Substitution { held, kept, columns }))
}

impl Step for Substitution {
    fn forward(&self, values: &[f64]) -> Vec<f64> {
        self.kept.iter().map_while(|&j| values.get(j as usize)).copied().collect()
    }

    fn back(&self, values: &[f64]) -> Vec<f64> {
        let mut all = vec![0.0; self.columns];
        self.kept.iter().zip(values).for_each(|(&j, &value)| all[j as usize] = value);
        for Held { column, entry, side, terms, .. } in &self.held {
            let rest = terms.iter().fold(Wide::from(*side), |rest, &(j, a)| rest.plus_product(-a, all[j].into()));
            all[*column] = rest.value() / entry + 0.0;
        }
        all
    }

    fn basis(&self, statuses: &[BasisStatus]) -> Option<Vec<BasisStatus>> {
        let mut statuses = statuses.to_vec();
        for held in &self.held {
            if statuses[held.column] == BasisStatus::Basic {
                statuses[held.row] = BasisStatus::Basic;
            } else if statuses[held.row] != BasisStatus::Basic && !held.keeps_its_row() {
                return None;
            }
        }
        Some(self.kept.iter().map(|&v| statuses[v as usize]).collect())
    }
}
