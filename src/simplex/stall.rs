//! Noticing degeneracy.

/// Degenerate steps in a run after which it perturbs.
const PERTURB_AFTER: usize = 40;

/// Watches one run for degeneracy. A run that stalls first perturbs its data; if it still stalls it follows Bland's
/// rule, which cannot cycle, until it makes a real step.
pub(super) struct Stall {
    may_perturb: bool,
    degenerate: usize,
    in_a_row: usize,
    patience: usize,
}

impl Stall {
    /// `patience` is the number of degenerate steps in a row that calls for Bland's rule.
    pub fn new(may_perturb: bool, patience: usize) -> Self {
        Self { may_perturb, degenerate: 0, in_a_row: 0, patience }
    }

    /// Records a step, and returns whether it is time to perturb.
    pub fn record(&mut self, progress: bool) -> bool {
        self.degenerate += usize::from(!progress);
        self.in_a_row = if progress { 0 } else { self.in_a_row + 1 };
        self.degenerate > PERTURB_AFTER && std::mem::take(&mut self.may_perturb)
    }

    pub fn needs_bland(&self) -> bool {
        self.in_a_row >= self.patience
    }
}
