//! What the whole simplex does for a form, in either kind of number.

use crate::exact::Written;
use crate::lp::Lp;
use crate::model::{BasisStatus, Model};
use crate::numeric::Packed;
use crate::solved_form::call::Call;
use crate::solved_form::number::Number;
use crate::solved_form::state::State;
use crate::solved_form::types::FormError;

/// Each call starts from the state's statuses. No bounds may cross, except for [`load`](Self::load).
pub(in crate::solved_form) trait WholeSolver<N>: Clone + Default {
    /// A model's numbers.
    fn read(model: &Model, call: &Call) -> Result<Written<N>, FormError>;

    /// Moves to the least value of `objective` over the closed constraints. Returns `false` if there is none.
    fn minimise(&mut self, state: &mut State<N>, objective: &[(usize, N)], call: &Call) -> Result<bool, FormError>;

    /// The columns' values at a point where `objective` is below `goal`, if there is one. The state's values are feasible.
    fn below(
        &mut self,
        state: &State<N>,
        objective: &[(usize, N)],
        goal: &N,
        call: &Call,
    ) -> Result<Option<Vec<N>>, FormError>;

    /// An expression in terms of the nonbasic slots.
    fn substitute(&mut self, state: &State<N>, terms: &[(usize, N)], call: &Call)
    -> Result<Vec<(usize, N)>, FormError>;

    /// Makes the statuses a basis, and gives the basic slots their values.
    fn load(&mut self, state: &mut State<N>, call: &Call) -> Result<(), FormError>;
}

impl<N: Number> State<N> {
    /// The LP of the slots in this `order`, in doubles, with no objective.
    pub(super) fn lp(&self, order: &[usize]) -> Lp {
        let mut rows = Packed::default();
        for terms in order.iter().filter_map(|&slot| self.row(slot)) {
            rows.push_line(
                terms.iter().map(|(slot, a)| (self.number(*slot), a.rounded())).filter(|term| term.1 != 0.0),
            );
        }
        let (lower, upper) = order.iter().map(|&slot| self.bounds(slot).rounded()).unzip();
        Lp::from_rows(rows.into_matrix(self.columns.len()), vec![0.0; order.len()], lower, upper)
    }

    pub fn statuses(&self, order: &[usize]) -> Vec<BasisStatus> {
        order.iter().map(|&slot| self.standings[slot].status).collect()
    }
}
