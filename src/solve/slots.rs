//! Indices of rows or columns while removed ones still hold their places.

/// The *slots* of a model's rows, or of its columns. An index counts only the slots that have not been removed.
#[derive(Clone, Default)]
pub(super) struct Slots {
    pub removed: Vec<u32>,
    /// A Fenwick tree: entry `k − 1` counts the removed ones among the `lowbit(k)` slots that end with slot `k − 1`. Its length
    /// is a power of two, and it has none past that.
    counts: Vec<u32>,
}

impl Slots {
    pub fn of(&self, index: usize) -> usize {
        let (mut slot, mut rest, mut span) = (0, index, self.counts.len());
        while span > 0 && slot < self.counts.len() {
            let held = span - self.counts[slot + span - 1] as usize;
            if held <= rest {
                (slot, rest) = (slot + span, rest - held);
            }
            span /= 2;
        }
        slot + rest
    }

    /// Removes a slot that is not yet removed.
    pub fn remove(&mut self, slot: usize) {
        while self.counts.len() <= slot {
            self.counts.resize((2 * self.counts.len()).max(1) - 1, 0);
            self.counts.push(self.removed.len() as u32);
        }
        self.removed.push(slot as u32);
        let mut end = slot + 1;
        while let Some(count) = self.counts.get_mut(end - 1) {
            *count += 1;
            end += 1 << end.trailing_zeros();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Slots;

    #[test]
    fn indices_skip_the_removed_slots() {
        let (mut slots, mut held, mut rng) = (Slots::default(), Vec::from_iter(0..300), fastrand::Rng::with_seed(0));
        for round in 1..250 {
            slots.remove(held.remove(rng.usize(..held.len().min(round))));
            assert!((0..held.len()).map(|index| slots.of(index)).eq(held.iter().copied()));
        }
    }
}
