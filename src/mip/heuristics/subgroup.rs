//! Good solutions of a symmetric program are often invariant under a subgroup (Kramer and Mesner). Giving the columns of
//! each of its orbits one value leaves a small program, whose solutions are the original's.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use crate::lp::Lp;
use crate::mip::symmetry::Symmetries;
use crate::model::Partition;
use crate::numeric::{Components, Packed, key};
use crate::symmetry::Shaker;

/// A second generator is taken if the orbits then have at most this many points on average.
const LARGEST_ORBITS: usize = 24;
const SECOND_TRIES: usize = 8;

pub(super) struct Subgroups<'a> {
    points: &'a [u32],
    shaker: Shaker,
    rng: Rng,
}

impl<'a> Subgroups<'a> {
    pub fn new(symmetries: &'a Symmetries, seed: u64) -> Option<Self> {
        let shaker = || Shaker::new(&symmetries.generators, seed);
        (!symmetries.points.is_empty()).then(|| Self {
            points: &symmetries.points,
            shaker: shaker(),
            rng: Rng::with_seed(seed),
        })
    }

    /// A small power of a random element.
    fn element(&mut self) -> Vec<u16> {
        let (element, power) = (self.shaker.draw(), [1, 1, 2, 2, 3, 4, 6][self.rng.usize(..7)]);
        (0..element.len() as u16).map(|point| (0..power).fold(point, |point, _| element[usize::from(point)])).collect()
    }

    /// The orbits of `n` columns under a random subgroup.
    pub fn draw(&mut self, n: usize) -> Partition {
        let points = self.points;
        let orbits = |elements: &[&[u16]]| {
            let mut orbits = Components::new(n);
            for (&j, &image) in elements.iter().flat_map(|element| points.iter().zip(*element)) {
                orbits.join([j as usize, points[usize::from(image)] as usize]);
            }
            Partition::from_labels(&orbits.labels(), n)
        };
        let (first, tries) = (self.element(), if self.rng.bool() { SECOND_TRIES } else { 0 });
        let is_small = |both: &Partition| (both.classes() + points.len() - n) * LARGEST_ORBITS >= points.len();
        (0..tries).map(|_| orbits(&[&first, &self.element()])).find(is_small).unwrap_or_else(|| orbits(&[&first]))
    }
}

/// `lp` with one column for each of the `orbits`, and each of its different rows once.
pub(super) fn identified(lp: &Lp, orbits: &Partition) -> Lp {
    let pick = |numbers: &[f64]| orbits.first.iter().map(|&j| numbers[j as usize]).collect::<Vec<f64>>();
    let (mut cost, mut lower, mut upper) = (pick(&lp.cost), pick(&lp.lower), pick(&lp.upper));
    cost.iter_mut().zip(&orbits.sizes).for_each(|(cost, &size)| *cost *= f64::from(size));
    let (mut seen, mut rows, mut entries) = (FxHashSet::default(), Packed::default(), Vec::new());
    for (i, v) in (lp.columns()..lp.variables()).enumerate() {
        entries.clear();
        entries.extend(lp.by_row.column(i).map(|(j, a)| (orbits.class_of[j] as usize, a)));
        entries.sort_unstable_by_key(|entry| entry.0);
        entries.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 += next.1;
            }
            next.0 == kept.0
        });
        let sides = [(0, lp.lower[v]), (0, lp.upper[v])];
        if seen.insert(entries.iter().chain(&sides).map(|&(j, a)| (j, key(a))).collect::<Vec<_>>()) {
            rows.push_line(entries.iter().copied().filter(|entry| entry.1 != 0.0));
            lower.push(lp.lower[v]);
            upper.push(lp.upper[v]);
        }
    }
    cost.resize(lower.len(), 0.0);
    Lp::from_rows(rows.into_matrix(orbits.classes()), cost, lower, upper)
}
