//! Triangular solves whose cost follows the nonzeros of the result.
//!
//! A bit for each entry says that it may be nonzero, and a sweep visits the set bits in order. Unlike a depth-first
//! search this needs no symbolic pass and profits from cancellation. A sweep that has done much work sets every bit,
//! and stops keeping track.

use super::lines::{Entry, Lines};
use crate::model::tolerances::DROP;

/// A vector that is all zeros between solves.
#[derive(Clone, Default)]
pub(super) struct Work {
    values: Vec<f64>,
    marks: Vec<u64>,
    /// Whether every bit is set.
    full: bool,
    /// Entries visited since the factors were made.
    pub visited: usize,
}

impl Work {
    pub fn resize(&mut self, size: usize) {
        self.marks.resize(size.div_ceil(64), 0);
        self.values.resize(64 * self.marks.len(), 0.0);
    }

    #[inline]
    pub fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        self.marks[index / 64] |= 1 << (index % 64);
    }

    /// Visits the nonzeros in rising or falling order. `settle` turns an entry into the multiple of its line that is
    /// then subtracted. The entry stays if `KEEP`, and otherwise the sweep leaves the vector zero.
    #[inline(always)]
    pub fn sweep<const RISING: bool, const KEEP: bool>(
        &mut self,
        lines: &Lines<Entry>,
        mut settle: impl FnMut(usize, f64) -> f64,
    ) {
        let (words, dense_from) = (self.marks.len(), self.visited + self.values.len());
        for step in 0..words {
            let word = if RISING { step } else { words - 1 - step };
            let mut ahead = u64::MAX;
            while self.marks[word] & ahead != 0 {
                let bits = self.marks[word] & ahead;
                let bit = if RISING { bits.trailing_zeros() } else { 63 - bits.leading_zeros() };
                ahead = if RISING { (u64::MAX << bit) << 1 } else { (1 << bit) - 1 };
                let index = 64 * word + bit as usize;
                let value = self.values[index];
                let multiple = if value.abs() > DROP { settle(index, value) } else { 0.0 };
                self.values[index] = if KEEP { multiple } else { 0.0 };
                if multiple == 0.0 {
                    continue;
                }
                let line = lines.line(index);
                self.visited += line.len() + 1;
                if self.full {
                    line.iter().for_each(|entry| self.values[entry.index as usize] -= entry.value * multiple);
                } else {
                    line.iter().for_each(|entry| self.add(entry.index as usize, -entry.value * multiple));
                    if self.visited > dense_from {
                        self.full = true;
                        self.marks.fill(u64::MAX);
                    }
                }
            }
        }
        if !KEEP {
            self.marks.fill(0);
            self.full = false;
        }
    }
}
