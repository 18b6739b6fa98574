//! What comes between a program's root and its tree: the symmetry, and the cuts.

use super::cuts::strengthened;
use super::incumbent::Incumbent;
use super::part::bound_above_relaxation;
use super::problem::Problem;
use super::program::{Program, Root};
use super::relaxation::Start;
use super::symmetry::Symmetries;
use crate::certify::Tolerance;
use crate::model::{BasisStatus, Sense, Settings, Symmetry};
use crate::runtime::{Control, Limit};

/// What all steps of one call share.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub settings: &'a Settings,
    pub control: &'a Control,
    /// That of the model, in which progress is told.
    pub sense: Sense,
}

impl Call<'_> {
    pub fn uses_symmetry(&self) -> bool {
        self.settings.symmetry != Some(Symmetry::None)
    }
}

pub(super) struct Setup<'a> {
    pub program: &'a Program,
    pub root: Root,
    pub symmetries: Symmetries,
    pub problem: Problem,
    pub call: Call<'a>,
}

impl<'a> Setup<'a> {
    /// `point` is whole in its integer columns, and is at least near a solution.
    pub fn new(
        program: &'a Program,
        root: Root,
        point: Option<&[f64]>,
        incumbent: &Incumbent<'_>,
        call: Call<'a>,
    ) -> Result<Self, Limit> {
        let (Program { lp, integer, .. }, Call { settings, control, .. }) = (program, call);
        let is_on = call.uses_symmetry() && integer.contains(&true);
        let mut symmetries = if is_on { Symmetries::find(lp, integer, control)? } else { Symmetries::default() };
        symmetries.orient(lp, point.unwrap_or(&root.values));
        let (tolerance, is_open) = (Tolerance::strict(settings), root.bound <= incumbent.cutoff());
        let prove = |part: &_| bound_above_relaxation(part, tolerance, control);
        let lp = if is_open && settings.node_limit > 1 && !symmetries.points.is_empty() {
            strengthened(lp, &symmetries, &root.values, &prove, control)?
        } else {
            lp.clone()
        };
        Ok(Self { program, root, symmetries, problem: Problem::new(lp, integer, tolerance), call })
    }

    pub fn cuts(&self) -> usize {
        self.problem.lp.rows() - self.program.lp.rows()
    }

    /// Where the LP of the tree's first node starts.
    pub fn start(&self) -> Start {
        let basis =
            self.root.basis.iter().copied().chain(std::iter::repeat_n(BasisStatus::Basic, self.cuts())).collect();
        Start { basis, simplex: None, folds: self.call.settings.folds_nodes && !self.symmetries.is_trivial() }
    }
}
