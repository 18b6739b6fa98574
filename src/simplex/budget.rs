//! How much work a run of the simplex may take.

use crate::runtime::Work;

/// So much `work`, and more for each of the first `paid_pivots`.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    pub work: Work,
    pub per_pivot: Work,
    pub paid_pivots: usize,
}

impl Budget {
    pub(super) fn after(self, pivots: usize) -> Work {
        self.work + self.per_pivot * pivots.min(self.paid_pivots)
    }
}

impl From<Work> for Budget {
    fn from(work: Work) -> Self {
        Self { work, per_pivot: 0, paid_pivots: 0 }
    }
}
