//! The left-looking factorisation by panels, and the solves.

use faer::{MatMut, MatRef};

use super::pattern::{Panel, Pattern, Update};
use crate::linalg::dense::subtract_product;
use crate::numeric::vectorised;
use crate::runtime::{Control, Limit};

/// An update of at least this many multiply-adds, from a panel of this many columns, is a product of dense matrices.
const DENSE_UPDATE: usize = 2048;
const WIDE: usize = 4;
/// Within a panel, this many columns are factored by plain loops.
const STRIP: usize = 16;
/// A pivot that rounding has swamped is made this many times larger than that rounding, which damps its unknown.
const DAMPING: f64 = 1e3;
/// The limits are looked at after this many entries of `L`.
const BETWEEN_CHECKS: usize = 1 << 14;

pub(crate) struct Ldlt {
    pattern: Pattern,
    /// The panels of the unit triangle `L`.
    values: Vec<f64>,
    /// `D`, by place.
    pivots: Vec<f64>,
    scratch: Scratch,
}

#[derive(Default)]
struct Scratch {
    /// For each row of the panel under way, its position there.
    positions: Vec<u32>,
    /// The positions of an update's rows.
    targets: Vec<u32>,
    /// An update's shared rows times `D`, and its result.
    scaled: Vec<f64>,
    product: Vec<f64>,
    /// A vector by place.
    ordered: Vec<f64>,
}

impl Ldlt {
    pub fn new(pattern: Pattern) -> Self {
        let (size, entries) = (pattern.order.len(), pattern.panels.last().map_or(0, |panel| panel.values().end));
        let scratch = Scratch { positions: vec![0; size], ordered: vec![0.0; size], ..Scratch::default() };
        Self { pattern, values: vec![0.0; entries], pivots: vec![0.0; size], scratch }
    }

    /// Factors the matrix with this `diagonal`.
    pub fn factor(&mut self, diagonal: &[f64], control: &Control) -> Result<(), Limit> {
        let Self { pattern, values, pivots, scratch } = self;
        pivots.iter_mut().zip(&pattern.order).for_each(|(pivot, &v)| *pivot = diagonal[v as usize]);
        let mut checked = 0;
        vectorised(
            #[inline(always)]
            || {
                for (p, panel) in pattern.panels.iter().enumerate() {
                    if panel.values_start >= checked {
                        checked = panel.values_start + BETWEEN_CHECKS;
                        control.check()?;
                    }
                    let (earlier, block) = values[..panel.values().end].split_at_mut(panel.values_start);
                    scratch.load(pattern, panel, pivots, block);
                    for &update in pattern.updates_of(p) {
                        scratch.update(pattern, update, (earlier, pivots), block, panel.height as usize);
                    }
                    eliminate(block, &mut pivots[panel.columns()], &mut scratch.scaled);
                }
                Ok(())
            },
        )
    }

    /// Replaces `given` by the solution.
    pub fn solve(&mut self, given: &mut [f64]) {
        let Self { pattern, values, pivots, scratch: Scratch { ordered: x, product: gathered, .. } } = self;
        x.iter_mut().zip(&pattern.order).for_each(|(x, &v)| *x = given[v as usize]);
        vectorised(
            #[inline(always)]
            || {
                for panel in &pattern.panels {
                    forward(&values[panel.values()], pattern.rows_of(panel), x, gathered);
                }
                x.iter_mut().zip(&*pivots).for_each(|(x, pivot)| *x /= pivot);
                for panel in pattern.panels.iter().rev() {
                    backward(&values[panel.values()], pattern.rows_of(panel), x, gathered);
                }
            },
        );
        x.iter().zip(&pattern.order).for_each(|(&x, &v)| given[v as usize] = x);
    }
}

impl Scratch {
    /// Fills a panel's `block` with the matrix's own entries.
    #[inline(always)]
    fn load(&mut self, pattern: &Pattern, panel: &Panel, diagonal: &[f64], block: &mut [f64]) {
        block.fill(0.0);
        (0..).zip(pattern.rows_of(panel)).for_each(|(k, &i)| self.positions[i as usize] = k);
        for (k, j) in panel.columns().enumerate() {
            let column = &mut block[k * panel.height as usize..];
            column[k] = diagonal[j];
            pattern.lower.line(j).for_each(|(i, a)| column[self.positions[i] as usize] = a);
        }
    }

    /// Subtracts an earlier panel's share from a `block` of this `height`. Above the diagonal it may leave anything.
    #[inline(always)]
    fn update(
        &mut self,
        pattern: &Pattern,
        update: Update,
        (earlier, pivots): (&[f64], &[f64]),
        block: &mut [f64],
        height: usize,
    ) {
        let (source, skipped, shared) =
            (&pattern.panels[update.source as usize], update.skipped as usize, update.shared as usize);
        let (rows, stride) = (&pattern.rows_of(source)[skipped..], source.height as usize);
        let (values, pivots) = (&earlier[source.values()], &pivots[source.columns()]);
        let Self { positions, targets, scaled, product, .. } = self;
        if let [pivot] = pivots {
            let values = &values[skipped..];
            for k in 0..shared {
                let (factor, column) = (pivot * values[k], &mut block[positions[rows[k] as usize] as usize * height..]);
                rows[k..]
                    .iter()
                    .zip(&values[k..])
                    .for_each(|(&i, l)| column[positions[i as usize] as usize] -= factor * l);
            }
            return;
        }
        targets.clear();
        targets.extend(rows.iter().map(|&i| positions[i as usize]));
        let is_dense = pivots.len() >= WIDE && rows.len() * shared * pivots.len() >= DENSE_UPDATE;
        if is_dense {
            let left = MatRef::from_column_major_slice(values, stride, pivots.len()).subrows(skipped, rows.len());
            let right = times_pivots(left.subrows(0, shared), pivots, scaled);
            if rows.len() == height {
                return subtract_product(MatMut::from_column_major_slice_mut(block, height, shared), left, right);
            }
            product.clear();
            product.resize(rows.len() * shared, 0.0);
            subtract_product(MatMut::from_column_major_slice_mut(product, rows.len(), shared), left, right);
        }
        for k in 0..shared {
            let sums = if is_dense {
                &product[k * rows.len()..][k..rows.len()]
            } else {
                product.clear();
                product.resize(rows.len() - k, 0.0);
                for (column, pivot) in values.chunks_exact(stride).zip(pivots) {
                    subtract_multiple(product, pivot * column[skipped + k], &column[skipped + k..]);
                }
                &product[..]
            };
            let column = &mut block[targets[k] as usize * height..];
            targets[k..].iter().zip(sums).for_each(|(&i, sum)| column[i as usize] += sum);
        }
    }
}

/// The transpose of `rows·D`, in the `buffer`.
#[inline(always)]
fn times_pivots<'a>(rows: MatRef<'_, f64>, pivots: &[f64], buffer: &'a mut Vec<f64>) -> MatRef<'a, f64> {
    buffer.clear();
    rows.col_iter().zip(pivots).for_each(|(column, pivot)| buffer.extend(column.iter().map(|l| l * pivot)));
    MatRef::from_row_major_slice(buffer, pivots.len(), rows.nrows())
}

/// Factors a panel's updated `block`. The `pivots` hold the matrix's own diagonal at first.
#[inline(always)]
fn eliminate(block: &mut [f64], pivots: &mut [f64], buffer: &mut Vec<f64>) {
    let (width, height) = (pivots.len(), block.len() / pivots.len());
    for k in 0..width {
        let (done, rest) = block.split_at_mut(k * height);
        let strip = k - k % STRIP;
        if k == strip && k > 0 {
            let count = STRIP.min(width - k);
            let left = MatRef::from_column_major_slice(done, height, k).subrows(k, height - k);
            let target = MatMut::from_column_major_slice_mut(&mut rest[..count * height], height, count);
            subtract_product(
                target.subrows_mut(k, height - k),
                left,
                times_pivots(left.subrows(0, count), &pivots[..k], buffer),
            );
        }
        let column = &mut rest[k..height];
        for j in strip..k {
            let earlier = &done[j * height..][k..height];
            subtract_multiple(column, pivots[j] * earlier[0], earlier);
        }
        // Without rounding, elimination only takes a diagonal entry further from zero.
        let (own, found) = (pivots[k], column[0]);
        pivots[k] = if found / own >= 0.5 { found } else { DAMPING * own.abs().max(found.abs()).copysign(own) };
        let inverse = 1.0 / pivots[k];
        column.iter_mut().for_each(|entry| *entry *= inverse);
    }
}

#[inline(always)]
fn subtract_multiple(sums: &mut [f64], factor: f64, terms: &[f64]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum -= factor * term);
}

/// A panel's part of the solve with `L`.
#[inline(always)]
fn forward(block: &[f64], rows: &[u32], x: &mut [f64], gathered: &mut Vec<f64>) {
    if block.len() < WIDE * rows.len() {
        for (k, column) in block.chunks_exact(rows.len()).enumerate() {
            let own = x[rows[k] as usize];
            rows[k + 1..].iter().zip(&column[k + 1..]).for_each(|(&i, l)| x[i as usize] -= own * l);
        }
        return;
    }
    gathered.clear();
    gathered.extend(rows.iter().map(|&i| x[i as usize]));
    for (k, column) in block.chunks_exact(rows.len()).enumerate() {
        let own = gathered[k];
        subtract_multiple(&mut gathered[k + 1..], own, &column[k + 1..]);
    }
    rows.iter().zip(&*gathered).for_each(|(&i, &value)| x[i as usize] = value);
}

/// A panel's part of the solve with `Lᵀ`.
#[inline(always)]
fn backward(block: &[f64], rows: &[u32], x: &mut [f64], gathered: &mut Vec<f64>) {
    let height = rows.len();
    if block.len() < WIDE * height {
        for k in (0..WIDE).rev().filter(|k| k * height < block.len()) {
            let below = rows[k + 1..].iter().zip(&block[k * height + k + 1..]);
            x[rows[k] as usize] -= below.map(|(&i, l)| l * x[i as usize]).sum::<f64>();
        }
        return;
    }
    gathered.clear();
    gathered.extend(rows.iter().map(|&i| x[i as usize]));
    for (k, column) in block.chunks_exact(height).enumerate().rev() {
        gathered[k] -= dot(&column[k + 1..], &gathered[k + 1..]);
        x[rows[k] as usize] = gathered[k];
    }
}

/// Eight sums side by side, which vectorise.
#[inline(always)]
fn dot(left: &[f64], right: &[f64]) -> f64 {
    let (((left, left_rest), (right, right_rest)), mut sums) =
        ((left.as_chunks::<8>(), right.as_chunks::<8>()), [0.0; 8]);
    left.iter().zip(right).for_each(|(a, b)| (0..8).for_each(|k| sums[k] += a[k] * b[k]));
    left_rest.iter().zip(right_rest).map(|(a, b)| a * b).sum::<f64>() + sums.iter().sum::<f64>()
}
