//! Rays, before they are judged.

/// What a simplex offers as the reason why an LP has no optimum.
#[derive(Clone, Debug)]
pub(crate) enum Ray {
    /// Farkas multipliers, one for each row.
    Dual(Vec<f64>),
    /// A feasible point and an improving direction, each with an entry for every variable.
    Primal { point: Vec<f64>, direction: Vec<f64> },
}
