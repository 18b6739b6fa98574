//! Entries on their way into a matrix. Those in one place add up exactly.

use std::collections::BTreeMap;

use super::fraction::Fraction;
use super::spelling::{Site, Spellings};
use crate::numeric::{Matrix, Packed};

#[derive(Clone, Debug, Default)]
pub(crate) struct Entries {
    /// `(column, row, value)`. A fraction leaves a zero here, which holds its place.
    pub doubles: Vec<(u32, u32, f64)>,
    /// The sum of the fractions in each place.
    fractions: BTreeMap<Site, Fraction>,
}

impl Entries {
    pub fn len(&self) -> usize {
        self.doubles.len()
    }

    #[inline]
    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        self.doubles.push((column as u32, row as u32, value));
    }

    pub fn add_exact(&mut self, row: usize, column: usize, value: &Fraction) {
        self.add(row, column, 0.0);
        self.fractions.entry(Site::Entry { column: column as u32, row: row as u32 }).or_default().0 += &value.0;
    }

    /// The matrix of these entries and of some `older` ones in other places. What its doubles do not tell is recorded.
    pub fn matrix(
        &self,
        rows: usize,
        columns: usize,
        older: impl Iterator<Item = (u32, u32, f64)> + Clone,
        spellings: &mut Spellings,
    ) -> Matrix {
        let lines = Packed::from_triplets(columns, older.chain(self.doubles.iter().copied()));
        let sum = |column: usize, run: &[(usize, f64)]| {
            let site = Site::Entry { column: column as u32, row: run[0].0 as u32 };
            let doubles = run.iter().map(|entry| entry.1);
            match self.fractions.get(&site) {
                None if run.len() == 1 => run[0].1,
                None => spellings.take_sum(site, doubles),
                Some(fraction) => {
                    let mut addends = doubles.filter(|&double| double != 0.0).map(Fraction::try_from);
                    let sum = addends.try_fold(fraction.clone(), |sum, addend| Some(sum + addend.ok()?));
                    sum.map_or(f64::NAN, |sum| spellings.take_fraction(site, &sum))
                }
            }
        };
        lines.summed_by(sum).into_matrix(rows)
    }
}
