//! A level in the sparse regime: one sparse LU of the lifted structural block serves the primal and the dual pushes.

use crate::crossover::cost_model::Measured;
use crate::crossover::primal::{Ending, push_primal};
use crate::crossover::push::{FacePoint, SparsePush, push_both};
use crate::linalg::{Purpose, SparseLu};
use crate::lp::{Lp, Vertex};
use crate::model::Pivots;
use crate::runtime::{Activity, Control, ENTRY, Limit, Work};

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
        let (start, mut jumped) = (may_jump.then(|| vertex.clone()), None);
        let primal = |point: &mut FacePoint| {
            Ok(match push_primal(lp, start.as_ref(), point, &lu, budget, control)? {
                Ending::Done(work) => Some(work),
                Ending::OutOfBudget => None,
                Ending::Jumped(jump) => {
                    jumped = Some(jump);
                    None
                }
            })
        };
        let dual = |point: &mut FacePoint| {
            let superbasic = point.superbasic(&lu.rows);
            if superbasic.is_empty() {
                return Ok(Some(0));
            }
            SparsePush::new(point, &lu.transposed()).push_all(&superbasic, |done, _| done <= budget, control)
        };
        let work = push_both(lp, vertex, pivots, primal, dual)?;
        if let Some(jump) = jumped {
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
