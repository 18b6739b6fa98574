//! Adding a cut with all its images.

use rustc_hash::FxHashSet;

use crate::lp::Lp;
use crate::mip::symmetry::Symmetries;
use crate::numeric::{NONE, Packed, key, of_key};

/// An orbit may have this many cuts for each variable of the LP, and this many nonzeros.
const MOST_CUTS: usize = 2;
const MOST_NONZEROS: usize = 500_000;

/// The terms of a cut: each a point, and the bits of its coefficient.
type Terms = Vec<(u16, u64)>;

pub(super) struct Cuts<'a> {
    /// With the cuts so far.
    pub lp: Lp,
    pub original: &'a Lp,
    pub symmetries: &'a Symmetries,
}

impl<'a> Cuts<'a> {
    pub fn new(original: &'a Lp, symmetries: &'a Symmetries) -> Self {
        Self { lp: original.clone(), original, symmetries }
    }

    /// The images of these terms, unless there are too many, or a column is not among the points.
    pub fn images(&self, terms: impl Iterator<Item = (usize, f64)>) -> Option<Vec<Terms>> {
        let point =
            |(j, a): (usize, f64)| Some(self.symmetries.point_of[j]).filter(|&p| p != NONE).map(|p| (p as u16, key(a)));
        let mut first: Terms = terms.map(point).collect::<Option<_>>()?;
        first.sort_unstable();
        let most = (MOST_CUTS * self.original.variables()).min(MOST_NONZEROS / first.len().max(1));
        let (mut seen, mut all, mut next) = (FxHashSet::from_iter([first.clone()]), vec![first], 0);
        while next < all.len() {
            for generator in &self.symmetries.generators.list {
                let mut image: Terms = all[next].iter().map(|&(point, a)| (generator[usize::from(point)], a)).collect();
                image.sort_unstable_by_key(|term| term.0);
                if !seen.contains(&image) {
                    seen.insert(image.clone());
                    all.push(image);
                }
            }
            next = (all.len() <= most).then_some(next + 1)?;
        }
        Some(all)
    }

    /// Adds a row for each of the `images`, which is at least `least`.
    pub fn add(&mut self, images: &[Terms], least: f64) {
        let (Lp { by_row, cost, lower, upper, .. }, mut rows) = (&self.lp, Packed::default());
        (0..by_row.columns()).for_each(|i| rows.push_line(by_row.column(i)));
        let term = |&(point, a): &(u16, u64)| (self.symmetries.points[usize::from(point)] as usize, of_key(a));
        images.iter().for_each(|terms| rows.push_line(terms.iter().map(term)));
        let longer = |numbers: &[f64], more: f64| [numbers, &vec![more; images.len()]].concat();
        log::debug!("{} cuts of {} terms, each at least {least}", images.len(), images[0].len());
        self.lp = Lp::from_rows(
            rows.into_matrix(by_row.rows()),
            longer(cost, 0.0),
            longer(lower, least),
            longer(upper, f64::INFINITY),
        );
    }
}
