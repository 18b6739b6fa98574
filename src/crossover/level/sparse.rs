//! A level in the sparse regime: one sparse LU of the lifted structural block serves the primal and the dual pushes.

use crate::crossover::cost_model::Measured;
use crate::crossover::face::jump_to_vertex;
use crate::crossover::push::{FacePoint, SparsePush, push_both};
use crate::linalg::{Purpose, SparseLu};
use crate::lp::{Lp, Vertex};
use crate::model::Pivots;
use crate::numeric::{NONE, positions};
use crate::runtime::{Activity, Control, ENTRY, Limit, Work};

/// Pushes whose count is this many times the rank of the LU, and that would visit each entry of the LP this many times,
/// are worth a try of the simplex on the face.
const MANY: usize = 6;
const COSTLY: usize = 10;
/// A try may cost half as much as the pushes, and is repeated when those prove this many times dearer.
const DEARER: usize = 4;

pub(in crate::crossover) struct SparseLevel<'a> {
    pub lp: &'a Lp,
    /// The basic columns of the level before, whose pivots are not counted again.
    pub inherited: usize,
    /// The work that the LU may take, and likewise the primal and the dual pushes.
    pub budget: Work,
    pub control: &'a Control,
}

impl SparseLevel<'_> {
    /// Makes `vertex` a basis. Gives up, and changes nothing, once the budget is spent.
    pub fn push(self, vertex: &mut Vertex, pivots: &mut Pivots) -> Result<Option<Measured>, Limit> {
        self.push_all(vertex, true, pivots)
    }

    fn push_all(self, vertex: &mut Vertex, may_jump: bool, pivots: &mut Pivots) -> Result<Option<Measured>, Limit> {
        let Self { lp, inherited, budget, control } = self;
        control.switch_to(Activity::Factor);
        let block = lp.structural_block(&vertex.statuses);
        let Some(lu) = SparseLu::within(&lp.by_column, &block, Purpose::Rank, budget, control)? else {
            control.charge(budget);
            return Ok(None);
        };
        control.charge(ENTRY * lp.size() + lu.work());
        control.switch_to(Activity::Push);
        let start = (may_jump && block.columns.len() > MANY * lu.rank()).then(|| vertex.clone());
        let mut jumped = None;
        let primal = |point: &mut FacePoint| {
            let mut threshold = COSTLY * ENTRY * lp.size();
            let goes_on = |done: Work, expected: Work| {
                if let Some(start) = start.as_ref().filter(|_| expected > threshold && done <= budget) {
                    threshold = DEARER.saturating_mul(expected);
                    jumped = jump_to_vertex(lp, start, lu.rank(), expected.min(budget) / 2, control).transpose();
                }
                done <= budget && jumped.is_none()
            };
            let superbasic = superbasic(point, &block.columns, &lu.columns);
            if superbasic.is_empty() {
                return Ok(Some(0));
            }
            SparsePush::new(point, &lu).push_all(&superbasic, goes_on, control)
        };
        let dual = |point: &mut FacePoint| {
            let superbasic = superbasic(point, &block.rows, &lu.rows);
            if superbasic.is_empty() {
                return Ok(Some(0));
            }
            SparsePush::new(point, &lu.transposed()).push_all(&superbasic, |done, _| done <= budget, control)
        };
        let work = push_both(lp, vertex, pivots, primal, dual)?;
        if let Some(jump) = jumped.transpose()? {
            *vertex = jump.vertex;
            pivots.primal += jump.pivots;
            let rest = Self { budget: Work::MAX, ..self }.push_all(vertex, false, pivots)?;
            return Ok(rest.map(|_| Measured::Jumped));
        }
        let Some([primal, dual]) = work else { return Ok(None) };
        pivots.degenerate += lu.rank().saturating_sub(inherited) as u64;
        Ok(Some(Measured::Sparse { factoring: lu.work(), pushing: primal + dual }))
    }
}

/// The `candidates` that are not `pivoted` and need a push. Short ones come first, as they keep the factors sparse.
fn superbasic(point: &mut FacePoint, candidates: &[u32], pivoted: &[u32]) -> Vec<u32> {
    let position = positions(pivoted, point.matrix.columns());
    let left_over = candidates.iter().copied().filter(|&v| position[v as usize] == NONE);
    let mut superbasic: Vec<u32> = left_over.filter(|&v| point.needs_push(v as usize)).collect();
    superbasic.sort_by_key(|&v| point.matrix.column(v as usize).len());
    superbasic
}
