//! Sparse lines in one pool, any of which can grow or shrink.

/// A sparse vector, as `(index, value)` in any order.
pub(crate) type Entries = Vec<(u32, f64)>;

#[derive(Clone, Copy, Default)]
struct Span {
    start: usize,
    len: u32,
    capacity: u32,
}

/// A line that outgrows its room moves to the end of the pool with twice as much.
#[derive(Clone)]
pub(super) struct Lines<T> {
    spans: Vec<Span>,
    pool: Vec<T>,
}

/// An entry of a line. Packed, because the solves are bound by memory.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(super) struct Entry {
    pub index: u32,
    pub value: f64,
}

impl<T: Copy + Default> Lines<T> {
    /// Empty lines with the given room.
    pub fn with_room(room: impl Iterator<Item = usize>) -> Self {
        let mut total = 0;
        let spans = room.map(|capacity| {
            total += capacity;
            Span { start: total - capacity, len: 0, capacity: capacity as u32 }
        });
        Self { spans: spans.collect(), pool: vec![T::default(); total] }
    }

    pub fn push_line(&mut self, entries: impl IntoIterator<Item = T>) {
        let start = self.pool.len();
        self.pool.extend(entries);
        let len = (self.pool.len() - start) as u32;
        self.spans.push(Span { start, len, capacity: len });
    }

    pub fn len(&self) -> usize {
        self.spans.len()
    }

    #[inline]
    pub fn line(&self, line: usize) -> &[T] {
        let span = self.spans[line];
        &self.pool[span.start..span.start + span.len as usize]
    }

    #[inline]
    pub fn line_mut(&mut self, line: usize) -> &mut [T] {
        let span = self.spans[line];
        &mut self.pool[span.start..span.start + span.len as usize]
    }

    #[inline]
    pub fn push(&mut self, line: usize, entry: T) {
        if self.spans[line].len == self.spans[line].capacity {
            self.grow(line);
        }
        let span = &mut self.spans[line];
        self.pool[span.start + span.len as usize] = entry;
        span.len += 1;
    }

    #[cold]
    fn grow(&mut self, line: usize) {
        let (span, start) = (&mut self.spans[line], self.pool.len());
        self.pool.extend_from_within(span.start..span.start + span.len as usize);
        (span.start, span.capacity) = (start, (2 * span.len).max(4));
        self.pool.resize(start + span.capacity as usize, T::default());
    }

    #[inline]
    pub fn swap_remove(&mut self, line: usize, position: usize) -> T {
        let entries = self.line_mut(line);
        let removed = entries[position];
        entries[position] = entries[entries.len() - 1];
        self.spans[line].len -= 1;
        removed
    }

    #[inline]
    pub fn retain(&mut self, line: usize, mut keep: impl FnMut(T) -> bool) {
        let (entries, mut kept) = (self.line_mut(line), 0);
        for k in 0..entries.len() {
            entries[kept] = entries[k];
            kept += usize::from(keep(entries[kept]));
        }
        self.spans[line].len = kept as u32;
    }

    pub fn clear(&mut self, line: usize) {
        self.spans[line].len = 0;
    }
}

impl Lines<Entry> {
    /// The transpose of these square lines.
    pub fn transposed(&self) -> Self {
        let mut counts = vec![0; self.len()];
        (0..self.len()).flat_map(|line| self.line(line)).for_each(|entry| counts[entry.index as usize] += 1);
        let mut transpose = Self::with_room(counts.into_iter());
        for line in 0..self.len() {
            for &Entry { index, value } in self.line(line) {
                transpose.push(index as usize, Entry { index: line as u32, value });
            }
        }
        transpose
    }
}
