//! A dense matrix whose allocation may be refused.

use faer::{MatMut, MatRef};
use memmap2::MmapMut;

use crate::numeric::Packed;
use crate::numeric::tolerances::PIVOT;
use crate::runtime::{Limit, memory, threads};

/// Numbers in a cache line.
const LINE: usize = 8;

/// Numbers in a huge page.
const HUGE_PAGE: usize = 1 << 18;

/// Numbers from which a block asks for huge pages. Faulting in small ones takes as long as factoring it, and
/// longer than clearing a huge one that stays mostly unused.
const LARGE: usize = HUGE_PAGE / 4;

/// Zeros, from the heap or straight from the system.
enum Storage {
    Heap(Vec<f64>),
    Mapped(MmapMut),
}

impl Storage {
    fn zeros(numbers: usize) -> Result<Self, Limit> {
        if numbers < LARGE {
            return Ok(Self::Heap(vec![0.0; numbers]));
        }
        let bytes = numbers.checked_next_multiple_of(HUGE_PAGE).and_then(|numbers| numbers.checked_mul(8));
        let map = bytes
            .filter(|_| memory::fits(numbers))
            .and_then(|bytes| MmapMut::map_anon(bytes).ok())
            .ok_or(Limit::Memory)?;
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::HugePage);
        Ok(Self::Mapped(map))
    }
}

impl std::ops::Deref for Storage {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        match self {
            Self::Heap(numbers) => numbers,
            Self::Mapped(bytes) => bytemuck::cast_slice(bytes),
        }
    }
}

impl std::ops::DerefMut for Storage {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f64] {
        match self {
            Self::Heap(numbers) => numbers,
            Self::Mapped(bytes) => bytemuck::cast_slice_mut(bytes),
        }
    }
}

/// A column-major matrix. Columns start on cache lines, and not a power of two apart.
pub(crate) struct Block {
    data: Storage,
    offset: usize,
    stride: usize,
    rows: usize,
    columns: usize,
}

impl Block {
    pub fn zeros(rows: usize, columns: usize) -> Result<Self, Limit> {
        let stride = (rows.div_ceil(LINE) | 1) * LINE;
        let data = Storage::zeros(stride.saturating_mul(columns).saturating_add(LINE))?;
        let offset = data.as_ptr().align_offset(8 * LINE).min(LINE);
        Ok(Self { data, offset, stride, rows, columns })
    }

    /// The block whose columns are the given lines.
    pub fn from_sparse(rows: usize, lines: &Packed) -> Result<Self, Limit> {
        let mut block = Self::zeros(rows, lines.lines())?;
        block.fill(|j, column| lines.line(j).for_each(|(i, a)| column[i] += a));
        Ok(block)
    }

    /// Calls `write` with the index and the contents of each column, on several threads if there are many.
    pub fn fill(&mut self, write: impl Fn(usize, &mut [f64]) + Sync) {
        self.fill_panels(1, |j, panel| write(j, panel[0]));
    }

    /// Likewise, for `width` columns at a time and the index of the first.
    pub fn fill_panels(&mut self, width: usize, write: impl Fn(usize, &mut [&mut [f64]]) + Sync) {
        use rayon::prelude::*;
        let (rows, stride) = (self.rows, self.stride);
        let data = &mut self.data[self.offset..][..stride * self.columns];
        let write_panel = |(index, panel): (usize, &mut [f64])| {
            let mut columns: Vec<&mut [f64]> = panel.chunks_mut(stride).map(|column| &mut column[..rows]).collect();
            write(index * width, &mut columns);
        };
        if threads::count() == 1 {
            return data.chunks_mut(stride * width).enumerate().for_each(write_panel);
        }
        let panels = data.par_chunks_mut(stride * width).enumerate();
        panels.with_min_len((1 << 15) / (stride * width) + 1).for_each(write_panel);
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    #[inline]
    pub fn column(&self, column: usize) -> &[f64] {
        &self.data[self.offset + column * self.stride..][..self.rows]
    }

    #[inline]
    pub fn column_mut(&mut self, column: usize) -> &mut [f64] {
        &mut self.data[self.offset + column * self.stride..][..self.rows]
    }

    /// Two different columns.
    #[inline]
    pub fn column_pair(&mut self, columns: [usize; 2]) -> [&mut [f64]; 2] {
        let ranges = columns.map(|j| self.offset + j * self.stride..self.offset + j * self.stride + self.rows);
        self.data.get_disjoint_mut(ranges).expect("the columns differ")
    }

    pub fn swap_columns(&mut self, a: usize, b: usize) {
        if a != b {
            let [a, b] = self.column_pair([a, b]);
            a.swap_with_slice(b);
        }
    }

    /// The share of nonzeros in the first rows and columns, from a sample of the columns.
    pub fn density(&self, rows: usize, columns: usize) -> f64 {
        let sample = (0..columns).step_by(1 + columns / 32).map(|j| &self.column(j)[..rows]);
        sample.clone().flatten().filter(|a| a.abs() > PIVOT).count() as f64 / (sample.len() * rows).max(1) as f64
    }

    pub fn view(&self) -> MatRef<'_, f64> {
        MatRef::from_column_major_slice_with_stride(&self.data[self.offset..], self.rows, self.columns, self.stride)
    }

    pub fn view_mut(&mut self) -> MatMut<'_, f64> {
        let data = &mut self.data[self.offset..][..self.stride * self.columns];
        MatMut::from_column_major_slice_mut(data, self.stride, self.columns).subrows_mut(0, self.rows)
    }
}
