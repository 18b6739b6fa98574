//! Judging a permutation of the columns as a symmetry, by the model's own numbers and with no tolerance.

use rustc_hash::FxHashSet;

use crate::lp::Lp;
use crate::numeric::key;

/// A row's sides, and its entries in the order of their columns.
type Row = ([u64; 2], Vec<(u32, u64)>);

pub(crate) struct SymmetryJudge<'a> {
    lp: &'a Lp,
    integer: &'a [bool],
    rows: FxHashSet<Row>,
}

/// Row `i` with each column replaced by its `image`.
fn row(lp: &Lp, i: usize, image: impl Fn(usize) -> u32) -> Row {
    let v = lp.columns() + i;
    let mut entries: Vec<(u32, u64)> = lp.by_row.column(i).map(|(j, a)| (image(j), key(a))).collect();
    entries.sort_unstable_by_key(|entry| entry.0);
    ([key(lp.lower[v]), key(lp.upper[v])], entries)
}

impl<'a> SymmetryJudge<'a> {
    pub fn new(lp: &'a Lp, integer: &'a [bool]) -> Self {
        Self { lp, integer, rows: (0..lp.rows()).map(|i| row(lp, i, |j| j as u32)).collect() }
    }

    /// Whether taking these columns to their images, and leaving the others, maps the integer program to itself.
    pub fn accepts(&self, moves: &[(u32, u32)]) -> bool {
        let (lp, mut images) = (self.lp, (0..self.lp.columns() as u32).collect::<Vec<_>>());
        moves.iter().for_each(|&(j, image)| images[j as usize] = image);
        let (mut is_hit, mut is_touched) = (vec![false; lp.columns()], vec![false; lp.rows()]);
        let own =
            |j: u32| (self.integer[j as usize], [&lp.cost, &lp.lower, &lp.upper].map(|numbers| numbers[j as usize]));
        moves.iter().flat_map(|&(j, _)| lp.by_column.column(j as usize)).for_each(|(i, _)| is_touched[i] = true);
        images.iter().all(|&image| !std::mem::replace(&mut is_hit[image as usize], true))
            && moves.iter().all(|&(j, image)| own(j) == own(image))
            && (0..lp.rows()).filter(|&i| is_touched[i]).all(|i| self.rows.contains(&row(lp, i, |j| images[j])))
    }
}

#[cfg(test)]
mod tests {
    use super::{Lp, SymmetryJudge};
    use crate::model::ModelBuilder;

    #[test]
    fn only_a_permutation_that_keeps_rows_costs_and_integrality_passes() {
        let mut path = ModelBuilder::default();
        [1.0, 1.0, 1.0, 1.0, 2.0].into_iter().for_each(|cost| _ = path.add_column(cost, 0.0..=1.0));
        [0, 2].into_iter().for_each(|end| _ = path.add_row(1.0.., &[(end, 1.0), (1, 1.0)]));
        let lp = Lp::new(&path.build().unwrap());
        let accepts = |integer: &[bool], moves: &[(u32, u32)]| SymmetryJudge::new(&lp, integer).accepts(moves);
        assert!(accepts(&[true; 5], &[(0, 2), (2, 0)]));
        assert!(!accepts(&[true, true, false, true, true], &[(0, 2), (2, 0)]));
        for wrong in [&[(0, 1), (1, 0)][..], &[(0, 2)], &[(3, 4), (4, 3)]] {
            assert!(!accepts(&[true; 5], wrong));
        }
    }
}
