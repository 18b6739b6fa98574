//! Triangular solves whose cost follows the nonzeros of the result.
//!
//! A bit for each entry says that it may be nonzero, and a sweep visits the set bits in order. Unlike a depth-first
//! search this needs no symbolic pass and profits from cancellation. A flag for each stretch of bits lets it skip the empty
//! ones, thousands of entries at a time. A sweep that has done much work stops keeping track, and visits every entry from
//! there on.

use super::lines::{Entry, Lines};
use crate::numeric::tolerances::DROP;

/// Words of marks that share a flag, and flags that are tested at once.
const STRETCH: usize = 8;
const FLAGS: usize = 16;

/// A vector that is all zeros between solves.
#[derive(Clone, Default)]
pub(super) struct WorkVector {
    values: Vec<f64>,
    marks: Vec<u64>,
    /// Whether each stretch of words may have a mark.
    flags: Vec<[bool; FLAGS]>,
    /// Whether the marks have been given up.
    full: bool,
    /// Entries visited since the factors were made.
    pub visited: usize,
}

impl WorkVector {
    pub fn resize(&mut self, size: usize) {
        self.marks.resize(size.div_ceil(64).next_multiple_of(STRETCH), 0);
        self.flags.resize(size.div_ceil(64 * STRETCH * FLAGS), [false; FLAGS]);
        self.values.resize(size, 0.0);
    }

    #[inline]
    pub fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        mark(&mut self.marks, &mut self.flags, index);
    }

    /// Visits the nonzeros in rising or falling order. `settle` turns an entry into the multiple of its line that is
    /// then subtracted. The entry stays if `KEEP`, and otherwise the sweep leaves the vector zero.
    #[inline(always)]
    pub fn sweep<const RISING: bool, const KEEP: bool>(
        &mut self,
        lines: &Lines<Entry>,
        mut settle: impl FnMut(usize, f64) -> f64,
    ) {
        let (size, values) = (self.values.len(), &mut self.values[..]);
        let (marks, flags) = (&mut self.marks[..], &mut self.flags[..]);
        let nth = |step: usize, count: usize| if RISING { step } else { count - 1 - step };
        let mut visit = |values: &mut [f64], index: usize| {
            let value = values[index];
            let multiple = if value.abs() > DROP { settle(index, value) } else { 0.0 };
            values[index] = if KEEP { multiple } else { 0.0 };
            multiple
        };
        // The entries from the start of the sweep that have been visited, once it has stopped keeping track.
        let (mut passed, mut visited) = (self.full.then_some(0), 0);
        let (stretches, mut next) = (if self.full { 0 } else { FLAGS * flags.len() }, 0);
        'marked: while next < stretches {
            let stretch = nth(next, stretches);
            if next.is_multiple_of(FLAGS) && flags[stretch / FLAGS] == [false; FLAGS] {
                next += FLAGS;
                continue;
            }
            next += 1;
            if !flags.as_flattened()[stretch] {
                continue;
            }
            for word in (0..STRETCH).map(|step| STRETCH * stretch + nth(step, STRETCH)) {
                let mut ahead = u64::MAX;
                while marks[word] & ahead != 0 {
                    let bits = marks[word] & ahead;
                    let bit = if RISING { bits.trailing_zeros() } else { 63 - bits.leading_zeros() };
                    ahead = if RISING { (u64::MAX << bit) << 1 } else { (1 << bit) - 1 };
                    let index = 64 * word + bit as usize;
                    let multiple = visit(values, index);
                    if multiple != 0.0 {
                        let line = lines.line(index);
                        for &Entry { index, value } in line {
                            values[index as usize] -= value * multiple;
                            mark(marks, flags, index as usize);
                        }
                        visited += line.len() + 1;
                        if visited > 2 * size {
                            passed = Some(nth(index, size) + 1);
                            break 'marked;
                        }
                    }
                }
                if !KEEP {
                    marks[word] = 0;
                }
            }
            flags.as_flattened_mut()[stretch] = KEEP;
        }
        for index in (passed.unwrap_or(size)..size).map(|step| nth(step, size)) {
            let multiple = visit(values, index);
            if multiple != 0.0 {
                let line = lines.line(index);
                line.iter().for_each(|entry| values[entry.index as usize] -= entry.value * multiple);
                visited += line.len() + 1;
            }
        }
        if passed.is_some() {
            marks.fill(0);
            flags.fill([false; FLAGS]);
        }
        self.full = KEEP && passed.is_some();
        self.visited += visited;
    }
}

#[inline(always)]
fn mark(marks: &mut [u64], flags: &mut [[bool; FLAGS]], index: usize) {
    marks[index / 64] |= 1 << (index % 64);
    flags.as_flattened_mut()[index / (64 * STRETCH)] = true;
}
