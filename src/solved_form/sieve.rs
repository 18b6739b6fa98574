//! Sifting out the constraints that the others make needless.

use rustc_hash::FxHashMap;

use super::call::Call;
use super::form::Form;
use super::interval::{Interval, Statement};
use super::number::Number;
use super::types::FormError;
use super::whole::WholeSolver;

impl<N: Number, E: WholeSolver<N>> Form<N, E> {
    /// A form with no constraints, whose variables are those of the `statements` with these `bounds`; and the statements
    /// in its terms.
    pub fn blank_for(
        statements: impl Iterator<Item = Statement<N>>,
        bounds: impl Fn(usize) -> Interval<N>,
    ) -> (Self, Vec<Statement<N>>) {
        let (mut form, mut slots) = (Self::default(), FxHashMap::default());
        let mut translated = |statement: Statement<N>| {
            let mut own = |slot: usize| *slots.entry(slot).or_insert_with(|| form.state.add_column(bounds(slot)));
            let mut terms: Vec<(usize, N)> = statement.terms.iter().map(|(slot, a)| (own(*slot), a.clone())).collect();
            terms.sort_unstable_by_key(|term| term.0);
            Statement { terms: terms.into(), ..statement }
        };
        let statements = statements.map(&mut translated).collect();
        (form, statements)
    }

    /// Those of the `items` that are needed beside the others that it returns, the earlier ones by preference. None is
    /// needed beside a conflict, and nor is one that `is_implied`. Halving (Junker's QuickXplain) adds each only about
    /// as often as their number has bits.
    pub fn needed(
        &mut self,
        statements: &[Statement<N>],
        items: &[usize],
        is_implied: &impl Fn(&mut Self, usize) -> Result<bool, FormError>,
        call: &Call,
    ) -> Result<Vec<usize>, FormError> {
        call.control.check()?;
        let (first, second) = match *items {
            [] => return Ok(Vec::new()),
            [item] => return Ok(if is_implied(self, item)? { Vec::new() } else { vec![item] }),
            _ => items.split_at(items.len() / 2),
        };
        let mut beside = |given: &[usize], items: &[usize]| {
            self.supposing(call, |form| match form.takes(statements, given, call)? {
                true => form.needed(statements, items, is_implied, call),
                false => Ok(Vec::new()),
            })
        };
        let second = beside(first, second)?;
        Ok([beside(&second, first)?, second].concat())
    }

    /// Adds these `items`, and returns whether none was refused. If one was, the state is in any condition.
    pub fn takes(&mut self, statements: &[Statement<N>], items: &[usize], call: &Call) -> Result<bool, FormError> {
        match items.iter().try_for_each(|&item| self.enter(statements[item].clone(), call).map(drop)) {
            Err(FormError::Unsatisfiable) => Ok(false),
            other => other.map(|()| true),
        }
    }
}
