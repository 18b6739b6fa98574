//! The LP in which a signed partition is a plain one.
//!
//! Each variable is shifted and turned onto the first member of its class, which stays as it is. One that is its own
//! mirror becomes two *twins*, of opposite signs: a column is its centre plus the first less the second, and a row is
//! its two sides. The twins share a class, so their sums cancel in the fold.

use super::signed::{Signed, activities};
use crate::lp::Lp;
use crate::model::Partition;
use crate::numeric::Packed;

/// The map from the reflected LP to the LP above.
#[derive(Clone, Debug)]
pub(crate) struct Reflection {
    /// For each variable of the reflected LP: the one above that it comes from, in their order, and its sign.
    sources: Vec<(u32, f64)>,
    /// For each variable above, its value where the reflected ones are 0.
    shifts: Vec<f64>,
    columns: usize,
    /// Whether bounds were taken for equal that only nearly are.
    pub is_rounded: bool,
}

impl Reflection {
    /// The reflection, the reflected LP, and the partition of that.
    pub(super) fn new(above: &Lp, signed: &Signed) -> (Self, Lp, Partition) {
        let (Signed { partition, signs, centres, is_rounded }, n) = (signed, above.columns());
        let leader = |v: usize| partition.leader(v) as usize;
        let sign = |v: usize| f64::from(signs[v] * signs[leader(v)]);
        let mut shifts: Vec<f64> = (0..n).map(|j| centres[j] - sign(j) * centres[leader(j)]).collect();
        let offsets = activities(above, &shifts);
        shifts.extend(offsets.iter().map(|offset| offset.0.value()));

        let (mut sources, mut starts) = (Vec::new(), Vec::new());
        for (v, &own) in signs.iter().enumerate() {
            starts.push(sources.len());
            if own == 0 {
                sources.extend([(v as u32, 1.0), (v as u32, -1.0)])
            } else {
                sources.push((v as u32, sign(v)))
            }
        }
        starts.push(sources.len());
        let bounds = |&(v, _): &(u32, f64)| {
            let first = leader(v as usize);
            let (lower, upper) = (above.lower[first], above.upper[first]);
            match (first.checked_sub(n).map(|i| offsets[i].0), signs[first] == 0) {
                (None, false) => (lower, upper),
                (None, true) => (0.0, (upper - lower) / 2.0),
                (Some(offset), false) => (0.0 - offset.minus(lower), 0.0 - offset.minus(upper)),
                (Some(_), true) => ((lower - upper) / 2.0, f64::INFINITY),
            }
        };
        let (lower, upper) = sources.iter().map(bounds).unzip();
        let cost = sources.iter().map(|&(v, _)| above.cost[leader(v as usize)]).collect();
        let mut rows = Packed::default();
        for &(v, turn) in &sources[starts[n]..] {
            for (j, a) in above.by_row.column(v as usize - n) {
                (starts[j]..starts[j + 1]).for_each(|k| rows.push(k as u32, turn * sources[k].1 * a));
            }
            rows.end_line();
        }
        let labels: Vec<u32> = sources.iter().map(|&(v, _)| partition.class_of[v as usize]).collect();
        let lp = Lp::from_rows(rows.into_matrix(starts[n]), cost, lower, upper);
        (Self { sources, shifts, columns: n, is_rounded: *is_rounded }, lp, Partition::from_labels(&labels, starts[n]))
    }

    pub fn has_twins(&self) -> bool {
        self.sources.len() > self.shifts.len()
    }

    /// The variable above that each reflected one comes from, and its sign.
    pub fn sources(&self) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        self.sources.iter().map(|&(v, sign)| (v as usize, sign))
    }

    pub fn source(&self, k: usize) -> usize {
        self.sources[k].0 as usize
    }

    pub fn is_twin(&self, k: usize) -> bool {
        let other = if self.sources[k].1 > 0.0 { k + 1 } else { k.wrapping_sub(1) };
        self.sources.get(other).is_some_and(|other| other.0 == self.sources[k].0)
    }

    pub fn shifts(&self) -> &[f64] {
        &self.shifts
    }

    /// A vector of the LP above, from one of the reflected LP. Twins add up where they are `parts` of a whole: columns'
    /// values, and rows' duals. Their activities and reduced costs only repeat each other.
    fn gathered(&self, vector: &[f64], parts: impl Fn(usize) -> bool) -> Vec<f64> {
        let mut above = vec![0.0; self.shifts.len()];
        for ((v, sign), entry) in self.sources().zip(vector) {
            above[v] = sign * entry + if parts(v) { above[v] } else { 0.0 };
        }
        above
    }

    pub fn direction_above(&self, direction: &[f64]) -> Vec<f64> {
        self.gathered(direction, |v| v < self.columns)
    }

    pub fn values_above(&self, values: &[f64]) -> Vec<f64> {
        self.direction_above(values).iter().zip(&self.shifts).map(|(value, shift)| value + shift).collect()
    }

    pub fn reduced_above(&self, reduced: &[f64]) -> Vec<f64> {
        self.gathered(reduced, |v| v >= self.columns)
    }

    /// The rows' duals above, from those of the reflected LP.
    pub fn duals_above(&self, duals: &[f64]) -> Vec<f64> {
        self.reduced_above(&[&vec![0.0; self.sources.len() - duals.len()], duals].concat()).split_off(self.columns)
    }
}
