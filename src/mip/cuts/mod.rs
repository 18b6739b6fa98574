//! Cuts for symmetric programs. One is found for a whole orbit, and the symmetries give the others, so the LP still folds.

mod orbit;
mod rank;
mod star;

use self::orbit::Cuts;
use self::rank::Prover;
use super::symmetry::Symmetries;
use crate::lp::Lp;
use crate::runtime::{Control, Limit};

/// `lp` with cuts as its last rows. `values` are its optimum, and `prove` bounds a smaller integer program.
pub(super) fn strengthened(
    lp: &Lp,
    symmetries: &Symmetries,
    values: &[f64],
    prove: Prover<'_>,
    control: &Control,
) -> Result<Lp, Limit> {
    let mut cuts = Cuts::new(lp, symmetries);
    rank::add_rank_cuts(&mut cuts, prove, control)?;
    star::add_star_cuts(&mut cuts, values);
    Ok(cuts.lp)
}
