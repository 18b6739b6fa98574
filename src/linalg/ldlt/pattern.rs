//! Where the entries of `L` are, which all factorisations of one matrix share.

use std::ops::Range;

use faer::Side;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::perm::PermRef;
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, SymbolicSupernodalParams, amd};

use crate::numeric::{Matrix, Packed};
use crate::runtime::Work;

/// Supernodes are cut into panels of at most this many columns.
const PANEL: usize = 128;
/// Two supernodes become one if that has at most so many columns, and less than this share of zeros.
const RELAXED: [(usize, f64); 3] = [(16, 0.2), (48, 0.1), (usize::MAX, 0.05)];

/// An order of elimination by approximate minimum degree, and what it will cost. The columns of `A` are numbered before its rows.
pub(crate) struct FillOrder {
    /// The upper triangle, without the diagonal.
    starts: Vec<u32>,
    indices: Vec<u32>,
    order: Vec<u32>,
    places: Vec<u32>,
    pub nonzeros: usize,
    pub multiply_adds: usize,
}

impl FillOrder {
    /// `None` if the matrix is too large.
    pub fn new(by_row: &Matrix) -> Option<Self> {
        let (size, (row_starts, indices, _)) = (by_row.rows() + by_row.columns(), by_row.raw());
        i32::try_from(3 * indices.len() + 10 * size).ok()?;
        let starts = std::iter::repeat_n(0, by_row.rows()).chain(row_starts.iter().map(|&start| start as u32));
        let (starts, indices): (Vec<u32>, _) = (starts.collect(), indices.to_vec());
        let upper = SymbolicSparseColMatRef::new_checked(size, size, &starts, None, &indices);
        let (mut order, mut places) = (vec![0; size], vec![0; size]);
        let mut scratch = MemBuffer::new(amd::order_scratch::<u32>(size, indices.len()));
        let control = amd::Control::default();
        let count = amd::order(&mut order, &mut places, upper, control, MemStack::new(&mut scratch)).ok()?;
        let (nonzeros, multiply_adds) = (count.n_div as usize, count.n_mult_subs_ldl as usize);
        Some(Self { starts, indices, order, places, nonzeros, multiply_adds })
    }

    /// The work of one factorisation.
    pub fn factor_work(&self) -> Work {
        self.multiply_adds / 18 + 4 * self.nonzeros + 16 * self.order.len()
    }

    /// The work of one solve.
    pub fn solve_work(&self) -> Work {
        3 * self.nonzeros / 4 + 10 * self.order.len()
    }
}

/// Neighbouring columns of `L` with the same rows, the first of which are the columns' own. They are stored as a dense block.
pub(super) struct Panel {
    pub first: u32,
    pub width: u32,
    pub height: u32,
    rows_start: u32,
    pub values_start: usize,
}

impl Panel {
    #[inline]
    pub fn columns(&self) -> Range<usize> {
        self.first as usize..(self.first + self.width) as usize
    }

    #[inline]
    pub fn values(&self) -> Range<usize> {
        self.values_start..self.values_start + self.width as usize * self.height as usize
    }
}

/// The rows of an earlier panel, from `skipped` on, update a later one. The first `shared` of them are that one's columns.
#[derive(Clone, Copy, Default)]
pub(super) struct Update {
    pub source: u32,
    pub skipped: u32,
    pub shared: u32,
}

/// Rows and columns are numbered by their places in the order of elimination.
pub(crate) struct Pattern {
    /// The unknown at each place.
    pub(super) order: Vec<u32>,
    /// The matrix below its diagonal, by column.
    pub(super) lower: Packed,
    pub(super) panels: Vec<Panel>,
    rows: Vec<u32>,
    /// The updates of all panels, and where each one's start.
    updates: Vec<Update>,
    update_starts: Vec<usize>,
}

impl Pattern {
    /// `None` if the factors are too large.
    pub fn new(by_row: &Matrix, FillOrder { starts, indices, order, places, .. }: FillOrder) -> Option<Self> {
        let (size, n) = (order.len(), by_row.rows());
        let params = CholeskySymbolicParams {
            // No ratio of operations to entries is below this, so there are always supernodes.
            supernodal_flop_ratio_threshold: SupernodalThreshold(-1.0),
            supernodal_params: SymbolicSupernodalParams { relax: Some(&RELAXED) },
            ..CholeskySymbolicParams::default()
        };
        let upper = SymbolicSparseColMatRef::new_checked(size, size, &starts, None, &indices);
        let ordering = SymmetricOrdering::Custom(PermRef::new_checked(&order, &places, size));
        let symbolic = factorize_symbolic_cholesky(upper, Side::Upper, ordering, params).ok()?;
        let SymbolicCholeskyRaw::Supernodal(symbolic) = symbolic.raw() else { return None };
        let (mut panels, mut rows, mut values_start) = (Vec::new(), Vec::new(), 0);
        for (s, (&begin, &end)) in symbolic.supernode_begin().iter().zip(symbolic.supernode_end()).enumerate() {
            let own_start = u32::try_from(rows.len()).ok()?;
            rows.extend((begin..end).chain(symbolic.supernode(s).pattern().iter().copied()));
            for first in (begin..end).step_by(PANEL) {
                let rows_start = own_start + first - begin;
                let (width, height) = ((end - first).min(PANEL as u32), rows.len() as u32 - rows_start);
                panels.push(Panel { first, width, height, rows_start, values_start });
                values_start += width as usize * height as usize;
            }
        }
        let places = &places;
        let entries = (0..by_row.columns()).flat_map(|i| {
            by_row.column(i).map(move |(j, a)| (places[j].min(places[n + i]), places[j].max(places[n + i]), a))
        });
        let lower = Packed::from_triplets(size, entries);
        let mut pattern = Self { order, lower, panels, rows, updates: Vec::new(), update_starts: Vec::new() };
        pattern.list_updates();
        Some(pattern)
    }

    fn list_updates(&mut self) {
        let own_columns = |(p, panel): (u32, &Panel)| std::iter::repeat_n(p, panel.width as usize);
        let panel_of: Vec<u32> = (0..).zip(&self.panels).flat_map(own_columns).collect();
        let for_each_update = |visit: &mut dyn FnMut(usize, Update)| {
            for (source, panel) in (0..).zip(&self.panels) {
                let mut skipped = panel.width;
                let below = &self.rows_of(panel)[skipped as usize..];
                for run in below.chunk_by(|&a, &b| panel_of[a as usize] == panel_of[b as usize]) {
                    visit(panel_of[run[0] as usize] as usize, Update { source, skipped, shared: run.len() as u32 });
                    skipped += run.len() as u32;
                }
            }
        };
        let mut starts = vec![0; self.panels.len() + 2];
        for_each_update(&mut |target, _| starts[target + 2] += 1);
        (2..starts.len()).for_each(|p| starts[p] += starts[p - 1]);
        let mut updates = vec![Update::default(); starts[self.panels.len() + 1]];
        for_each_update(&mut |target, update| {
            updates[starts[target + 1]] = update;
            starts[target + 1] += 1;
        });
        (self.updates, self.update_starts) = (updates, starts);
    }

    #[inline]
    pub(super) fn rows_of(&self, panel: &Panel) -> &[u32] {
        &self.rows[panel.rows_start as usize..][..panel.height as usize]
    }

    #[inline]
    pub(super) fn updates_of(&self, panel: usize) -> &[Update] {
        &self.updates[self.update_starts[panel]..self.update_starts[panel + 1]]
    }
}
