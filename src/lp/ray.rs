//! Rays, before they are judged.

use crate::numeric::max_norm;

/// What a simplex offers as the reason why an LP has no optimum.
#[derive(Clone, Debug)]
pub(crate) enum Ray {
    /// Farkas multipliers, one for each row.
    Dual(Vec<f64>),
    /// A feasible point and an improving direction, each with an entry for every variable.
    Primal { point: Vec<f64>, direction: Vec<f64> },
}

impl Ray {
    /// This ray of a scaled LP without its entries below `noise` times the largest.
    pub fn without_noise(mut self, noise: f64) -> Self {
        let (Self::Dual(entries) | Self::Primal { direction: entries, .. }) = &mut self;
        let floor = noise * max_norm(entries.iter());
        entries.iter_mut().filter(|entry| entry.abs() < floor).for_each(|entry| *entry = 0.0);
        self
    }
}
