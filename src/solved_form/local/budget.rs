//! The work that local steps may take, in entries visited.

/// The whole simplex takes about as long as this many entries, and this many more for each slot and nonzero.
const WHOLE: usize = 4000;
const WHOLE_PER_SIZE: usize = 16;

pub(in crate::solved_form) struct Budget(pub usize);

impl Budget {
    /// For a system of this many slots and nonzeros.
    pub fn of_whole(size: usize) -> Self {
        Self(WHOLE + WHOLE_PER_SIZE * size)
    }

    /// `None` if there is not that much left.
    pub fn spend(&mut self, work: usize) -> Option<()> {
        self.0.checked_sub(work).map(|left| self.0 = left)
    }
}
