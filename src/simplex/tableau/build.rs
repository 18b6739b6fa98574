//! Making a tableau from a basis or from its parent, and bringing rows back.

use super::state::{LANES, Tableau, Variable, add_multiple};
use crate::lp::Lp;
use crate::model::BasisStatus;
use crate::numeric::tolerances::{CERTIFICATE, TABLEAU_DRIFT, TIE_BREAK, UPDATED_PIVOT};
use crate::numeric::{NONE, vectorised};

/// A child keeps the basic rows that are this near to a bound, in scaled units.
const NEAR: f64 = 0.5;
/// The violated rows that come back at once: this many, and one more for every few nonbasic variables.
const SMALLEST_BATCH: usize = 8;
const NONBASIC_PER_ROW: usize = 4;

impl Tableau {
    fn with_nonbasic(nonbasic: Vec<Variable>, mut reduced: Vec<f64>, lines: usize) -> Self {
        let stride = nonbasic.len().max(1).next_multiple_of(LANES);
        reduced.resize(stride, 0.0);
        let (directions, entries) =
            (nonbasic.iter().map(Variable::direction).collect(), Vec::with_capacity(lines * stride));
        Self { stride, entries, nonbasic, directions, reduced, guide: vec![0.0; stride], ..Self::default() }
    }

    /// The tableau of a basis, unless flips cannot make it dual feasible, or a nonbasic variable has no bound.
    pub fn new(lp: &Lp, statuses: &[BasisStatus]) -> Option<Self> {
        let (n, is_basic) = (lp.columns(), |v: usize| statuses[v] == BasisStatus::Basic);
        let resting = |v: usize| match statuses[v] {
            BasisStatus::Upper if lp.upper[v].is_finite() => lp.upper[v],
            _ => BasisStatus::resting(lp.lower[v], lp.upper[v]).value(lp.lower[v], lp.upper[v]),
        };
        let columns: Vec<usize> = (0..n).filter(|&j| lp.lower[j] < lp.upper[j] || is_basic(j)).collect();
        let rows: Vec<usize> = (0..lp.rows()).filter(|&i| !is_basic(n + i)).collect();
        let nonbasic = columns.iter().map(|&j| Variable::of(lp, j, resting(j))).collect();
        let mut tableau = Self::with_nonbasic(nonbasic, columns.iter().map(|&j| lp.cost[j]).collect(), 2 * rows.len());
        let values = tableau.values(lp);
        tableau.objective = lp.cost.iter().zip(&values).map(|(cost, value)| cost * value).sum();
        tableau.add_rows(lp, rows.iter().map(|&i| (i, lp.by_row.dot(i, &values))));
        let mut waiting: Vec<usize> = (0..rows.len()).collect();
        for column in (0..columns.len()).filter(|&column| is_basic(columns[column])) {
            let size = |k: usize| tableau.line(waiting[k])[column].abs();
            let largest = (0..waiting.len()).max_by(|&a, &b| size(a).total_cmp(&size(b)));
            if let Some(k) = largest.filter(|&k| size(k) > UPDATED_PIVOT) {
                let position = waiting.swap_remove(k);
                tableau.exchange(position, column, resting(n + rows[position]));
            }
        }
        tableau.work += 5 * lp.variables();
        tableau.made_dual_feasible()
    }

    /// The same basis under the bounds of `lp`, which are within this tableau's.
    pub fn tightened(&self, lp: &Lp) -> Option<Self> {
        let (n, mut moves, mut kept) = (lp.columns(), Vec::new(), Vec::with_capacity(self.nonbasic.len()));
        let mut nonbasic = Vec::with_capacity(self.nonbasic.len());
        for (column, old) in self.nonbasic.iter().enumerate() {
            let (lower, upper) = (lp.lower[old.index], lp.upper[old.index]);
            let value = if self.directions[column] < 0.0 { upper } else { lower };
            moves.extend((value != old.value).then_some((column, value - old.value)));
            if lower < upper || old.index >= n {
                kept.push(column);
                nonbasic.push(Variable { index: old.index, value, lower, upper });
            }
        }
        let moved = |line: &[f64]| moves.iter().map(|&(column, step)| line[column] * step).sum::<f64>();
        let reduced = kept.iter().map(|&column| self.reduced[column]).collect();
        let mut child = Self::with_nonbasic(nonbasic, reduced, self.basic.len() + SMALLEST_BATCH);
        child.objective = self.objective + moved(&self.reduced);
        for ((old, line), &weight) in self.basic.iter().zip(self.entries.chunks_exact(self.stride)).zip(&self.weights) {
            let new = Variable::of(lp, old.index, old.value + moved(line));
            if new.index < n || (new.value - new.lower).min(new.upper - new.value) < NEAR {
                if kept.len() == self.nonbasic.len() {
                    child.entries.extend_from_slice(line);
                } else {
                    child.entries.extend(kept.iter().map(|&column| line[column]));
                    child.entries.resize((child.basic.len() + 1) * child.stride, 0.0);
                }
                child.basic.push(new);
                child.weights.push(weight);
            }
        }
        child.work = 500 + 10 * self.stride + child.entries.len() / 2;
        child.made_dual_feasible()
    }

    fn made_dual_feasible(mut self) -> Option<Self> {
        for column in 0..self.nonbasic.len() {
            let Variable { index, value, lower, upper } = self.nonbasic[column];
            if self.reduced[column] * self.directions[column] < -TABLEAU_DRIFT {
                self.shift(column, Some(if value == lower { upper } else { lower }).filter(|bound| bound.is_finite())?);
            } else if value != lower && value != upper {
                return None;
            }
            let (direction, random) = (self.directions[column], (index as u32).wrapping_mul(0x9E37_79B9));
            let margin = TIE_BREAK * (1.0 + f64::from(random) / f64::from(u32::MAX));
            self.guide[column] = direction * ((direction * self.reduced[column]).max(0.0) + margin);
        }
        Some(self)
    }

    /// Adds lines for these rows, each with its activity.
    fn add_rows(&mut self, lp: &Lp, rows: impl Iterator<Item = (usize, f64)>) {
        let (n, width, mut places) = (lp.columns(), self.nonbasic.len(), vec![NONE; lp.columns()]);
        for (place, variable) in (0..).zip(self.nonbasic.iter().chain(&self.basic)).filter(|(_, v)| v.index < n) {
            places[variable.index] = place;
        }
        for (row, activity) in rows {
            let (start, stride) = (self.entries.len(), self.stride);
            self.entries.resize(start + stride, 0.0);
            let (lines, line) = self.entries.split_at_mut(start);
            let weight = vectorised(
                #[inline(always)]
                || {
                    for (j, a) in lp.by_row.column(row).filter(|&(j, _)| places[j] != NONE) {
                        match (places[j] as usize).checked_sub(width) {
                            Some(position) => _ = add_multiple(line, a, &lines[position * stride..][..stride]),
                            None => line[places[j] as usize] += a,
                        }
                    }
                    1.0 + add_multiple(line, 0.0, &self.reduced)
                },
            );
            self.basic.push(Variable::of(lp, n + row, activity));
            self.weights.push(weight);
            self.work += (2 + lp.by_row.column(row).len()) * (2 + stride / 10);
        }
    }

    /// Brings back the most violated of the rows that are left out, and tells whether there were any. `None` if the
    /// values have drifted.
    pub(super) fn add_violated_rows(&mut self, lp: &Lp) -> Option<bool> {
        let (n, values) = (lp.columns(), self.values(lp));
        let mut activities = lp.by_column.times(&values);
        for variable in self.basic.iter().chain(&self.nonbasic).filter(|variable| variable.index >= n) {
            let activity = std::mem::replace(&mut activities[variable.index - n], f64::NAN);
            ((activity - variable.value).abs() <= TABLEAU_DRIFT * (1.0 + activity.abs())).then_some(())?;
        }
        let mut violated = Vec::new();
        for (i, ((activity, lower), upper)) in activities.iter().zip(&lp.lower[n..]).zip(&lp.upper[n..]).enumerate() {
            let violation = (lower - activity).max(activity - upper);
            if violation > CERTIFICATE {
                violated.push((violation * violation / (1 + lp.by_row.column(i).len()) as f64, i));
            }
        }
        let batch = SMALLEST_BATCH + self.nonbasic.len() / NONBASIC_PER_ROW;
        if violated.len() > batch {
            violated.select_nth_unstable_by(batch, |a, b| b.0.total_cmp(&a.0));
            violated.truncate(batch);
        }
        self.work += 200 + 2 * lp.variables() + lp.by_column.nonzeros() * self.basic.len().min(n) / (2 * n + 1);
        if !violated.is_empty() {
            self.add_rows(lp, violated.iter().map(|&(_, i)| (i, activities[i])));
        }
        Some(!violated.is_empty())
    }
}
