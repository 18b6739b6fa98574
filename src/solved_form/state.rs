//! All that a solved form is, as plain data in the user's units. A copy costs nothing, so it is also a checkpoint.
//!
//! A *slot* is a variable of the simplex: a column, or a row's activity. Slots are numbered in the order of their making.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::interval::{Interval, Statement, Terms};
use super::number::{Number, Sum};
use super::types::{Constraint, FormError, Variable};
use super::versioned::Versioned;
use crate::model::{BasisStatus, Sense};
use crate::numeric::smallest_nonzero;
use crate::numeric::tolerances::RAY_ROUNDING;

/// What changes of a slot at a pivot.
#[derive(Clone)]
pub(super) struct Standing<N> {
    pub value: N,
    pub status: BasisStatus,
    /// Each basic column is matched with a nonbasic row that has an entry in it.
    pub partner: Option<u32>,
}

/// An entry, by its row's slot and its place in that row.
type Link = Option<(u32, u32)>;

#[derive(Clone)]
pub(super) enum Kind<N> {
    Column {
        /// How much of it moves no row by more than 1, or by more than a unit of another column does.
        grain: f64,
        /// Its entry in the newest row that has one.
        last: Link,
        is_mentioned: bool,
    },
    Row {
        /// The constraint that owns it.
        owner: usize,
        /// Empty once that is removed.
        terms: Terms<N>,
        /// The entry before each of its own, in that one's column.
        before: Arc<[Link]>,
    },
}

/// The rest of a slot.
#[derive(Clone)]
pub(super) struct Quantity<N> {
    /// The bounds that it was created with, or was set to.
    pub own: Interval<N>,
    /// Those, narrowed by the constraints that became bounds on it.
    pub bounds: Interval<N>,
    /// Whether a bound that was computed from other slots' has been rounded. Further ones would add up such errors.
    pub is_rounded: bool,
    /// Its number among the columns, or among the rows.
    pub index: usize,
    pub kind: Kind<N>,
}

/// What a constraint became.
#[derive(Clone)]
pub(super) enum Home<N> {
    Row(usize),
    /// Its expression equals a multiple of one slot, or of none, plus multiples of slots that are fixed.
    Bound(Arc<Bound<N>>),
    /// A disequation needs no place.
    Nowhere,
    Removed,
}

pub(super) struct Bound<N> {
    pub on: Option<(usize, N)>,
    pub through: Vec<(usize, N)>,
    pub bounds: Interval<N>,
}

#[derive(Clone)]
pub(super) struct Entry<N> {
    pub statement: Arc<Statement<N>>,
    pub home: Home<N>,
    serial: u64,
}

#[derive(Clone, Default)]
pub(super) struct State<N> {
    pub standings: Versioned<Standing<N>>,
    pub quantities: Versioned<Quantity<N>>,
    /// Each column's slot, and its handle's serial.
    pub columns: Versioned<(usize, u64)>,
    pub entries: Versioned<Entry<N>>,
    /// The entries that became bounds, and those with an excluded value.
    pub bounding: Versioned<usize>,
    pub excluding: Versioned<usize>,
    pub removed_rows: usize,
    /// Whether any slot has ever been fixed.
    pub has_equations: bool,
    /// The slots and nonzeros.
    pub size: usize,
    /// States with the same shape have the same matrix.
    pub shape: u64,
    pub objective: Terms<N>,
    pub sense: Sense,
    pub constant: N,
    /// Whether an edit may have left the values outside their bounds.
    pub edited: bool,
    /// Whether some basic columns may lack their partners.
    pub is_unmatched: bool,
}

impl<N: Number> State<N> {
    pub fn variable(&self, index: usize) -> Option<Variable> {
        self.columns.get(index).map(|&(_, serial)| Variable { index, serial })
    }

    pub fn constraint(&self, index: usize) -> Option<Constraint> {
        let entry = self.entries.get(index).filter(|entry| !matches!(entry.home, Home::Removed));
        entry.map(|entry| Constraint { index, serial: entry.serial })
    }

    pub fn slot_of(&self, variable: Variable) -> Result<usize, FormError> {
        let unknown = || FormError::Invalid("the variable is another form's, or was rolled back".into());
        self.columns
            .get(variable.index)
            .filter(|column| column.1 == variable.serial)
            .map(|column| column.0)
            .ok_or_else(unknown)
    }

    pub fn entry_of(&self, constraint: Constraint) -> Result<usize, FormError> {
        let unknown = || FormError::Invalid("the constraint is another form's, or was removed or rolled back".into());
        (self.constraint(constraint.index) == Some(constraint)).then_some(constraint.index).ok_or_else(unknown)
    }

    pub fn terms(&self, expression: &[(Variable, N)]) -> Result<Terms<N>, FormError> {
        let term = |(variable, a): &(Variable, N)| Ok((self.slot_of(*variable)?, a.checked("a coefficient")?));
        let mut terms = expression.iter().map(term).collect::<Result<Vec<_>, FormError>>()?;
        terms.sort_by_key(|term| term.0);
        let sums = terms.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, N::total(run.iter().map(|term| &term.1))));
        Ok(sums.filter(|term| !term.1.is_zero()).collect())
    }

    #[inline]
    pub fn value(&self, slot: usize) -> &N {
        &self.standings[slot].value
    }

    #[inline]
    pub fn bounds(&self, slot: usize) -> &Interval<N> {
        &self.quantities[slot].bounds
    }

    pub fn is_basic(&self, slot: usize) -> bool {
        self.standings[slot].status == BasisStatus::Basic
    }

    /// A slot's terms, if it is a row.
    #[inline]
    pub fn row(&self, slot: usize) -> Option<&Terms<N>> {
        if let Kind::Row { terms, .. } = &self.quantities[slot].kind { Some(terms) } else { None }
    }

    /// A row's entries with their columns, or a column's with their rows.
    #[inline]
    pub fn line(&self, slot: usize) -> impl Iterator<Item = (usize, &N)> {
        let (own, mut link) = match &self.quantities[slot].kind {
            Kind::Row { terms, .. } => (&terms[..], None),
            Kind::Column { last, .. } => (&[][..], *last),
        };
        let down = std::iter::from_fn(move || {
            loop {
                let (row, place) = link.map(|(row, place)| (row as usize, place as usize))?;
                let Kind::Row { terms, before, .. } = &self.quantities[row].kind else { return None };
                link = before[place];
                if let Some((_, a)) = terms.get(place) {
                    return Some((row, a));
                }
            }
        });
        own.iter().map(|(column, a)| (*column, a)).chain(down)
    }

    pub fn evaluate(&self, terms: &[(usize, N)]) -> Sum<N> {
        N::dot(terms.iter().map(|(slot, a)| (a, self.value(*slot))))
    }

    /// How far an expression has to be from `number` to differ from it.
    pub fn margin(&self, terms: &[(usize, N)], number: &N, tolerance: f64) -> f64 {
        if N::IS_EXACT {
            return 0.0;
        }
        let grain = |Quantity { bounds, kind, .. }: &Quantity<N>| {
            let grain = if let Kind::Column { grain, .. } = kind { *grain } else { 1.0 };
            grain.min(smallest_nonzero(<[f64; 2]>::from(bounds.rounded())))
        };
        let unit = terms.iter().map(|(slot, a)| a.size() * grain(&self.quantities[*slot])).reduce(f64::min);
        let size: f64 = terms.iter().map(|(slot, a)| a.size() * self.value(*slot).size()).sum();
        tolerance * unit.unwrap_or(0.0) + RAY_ROUNDING * (size + number.size())
    }

    /// Whether a sum of slots is the expression `terms`, but for rounding.
    pub fn spells(&self, sum: &[(usize, N)], terms: &[(usize, N)]) -> bool {
        let mut parts: Vec<(usize, N)> = terms.iter().map(|(slot, a)| (*slot, a.negated())).collect();
        for (slot, factor) in sum {
            match self.row(*slot) {
                Some(terms) => parts.extend(terms.iter().map(|(column, a)| (*column, factor.times(a)))),
                None => parts.push((*slot, factor.clone())),
            }
        }
        parts.sort_unstable_by_key(|part| part.0);
        parts
            .chunk_by(|a, b| a.0 == b.0)
            .all(|run| run.iter().fold(Sum::default(), |sum, part| sum.plus(&part.1)).vanishes())
    }

    fn add_slot(&mut self, index: usize, kind: Kind<N>, own: Interval<N>, value: N, status: BasisStatus) -> usize {
        self.has_equations |= own.is_fixed();
        self.standings.push(Standing { value, status, partner: None });
        self.quantities.push(Quantity { bounds: own.clone(), own, is_rounded: false, index, kind });
        (self.size, self.shape) = (self.size + 1, next_serial());
        self.standings.len() - 1
    }

    /// Adds a nonbasic column, as near to 0 as its bounds allow, and returns its slot.
    pub fn add_column(&mut self, bounds: Interval<N>) -> usize {
        let kind = Kind::Column { grain: 1.0, last: None, is_mentioned: !bounds.is_everything() };
        let slot = self.add_slot(self.columns.len(), kind, bounds, N::default(), BasisStatus::Zero);
        self.columns.push((slot, next_serial()));
        self.rest_at(slot, N::default());
        slot
    }

    /// Takes a constraint, which has no home yet.
    pub fn record(&mut self, statement: Statement<N>) -> Constraint {
        let (index, serial) = (self.entries.len(), next_serial());
        statement.excluded.iter().for_each(|_| self.excluding.push(index));
        statement.terms.iter().for_each(|&(slot, _)| self.mention(slot));
        self.entries.push(Entry { statement: Arc::new(statement), home: Home::Nowhere, serial });
        Constraint { index, serial }
    }

    /// Whether a slot is a column that nothing has constrained yet.
    pub fn is_fresh(&self, slot: usize) -> bool {
        matches!(self.quantities[slot].kind, Kind::Column { is_mentioned: false, .. })
    }

    pub fn mention(&mut self, slot: usize) {
        if self.is_fresh(slot)
            && let Kind::Column { is_mentioned, .. } = &mut self.quantities[slot].kind
        {
            *is_mentioned = true;
        }
    }

    /// Gives an entry a row, which is basic, and returns its slot.
    pub fn add_row(&mut self, owner: usize) -> usize {
        let (slot, statement) = (self.standings.len(), self.entries[owner].statement.clone());
        let (terms, value) = (statement.terms.clone(), self.evaluate(&statement.terms).value);
        let smallest = smallest_nonzero(terms.iter().map(|term| term.1.size())).min(1.0);
        let link = |((column, a), place): (&(usize, N), u32)| {
            let Kind::Column { grain, last, .. } = &mut self.quantities[*column].kind else { return None };
            *grain = grain.min(smallest / a.size());
            last.replace((slot as u32, place))
        };
        let before = terms.iter().zip(0..).map(link).collect();
        (self.size, self.entries[owner].home) = (self.size + terms.len(), Home::Row(slot));
        let kind = Kind::Row { owner, terms, before };
        self.add_slot(slot - self.columns.len(), kind, statement.interval.clone(), value, BasisStatus::Basic)
    }

    /// Makes a row basic, empty and free. If it was nonbasic, the statuses are then no basis.
    pub fn empty_row(&mut self, slot: usize) {
        self.set_standing(slot, BasisStatus::Basic, N::default());
        let Quantity { own, kind: Kind::Row { terms, .. }, .. } = &mut self.quantities[slot] else { return };
        (*own, self.size) = (Interval::default(), self.size - std::mem::take(terms).len());
        (self.removed_rows, self.shape) = (self.removed_rows + 1, next_serial());
    }

    /// Puts a slot at `value`, or at the bound that `value` passes, and makes it nonbasic there.
    pub fn rest_at(&mut self, slot: usize, value: N) {
        let bounds = &self.quantities[slot].bounds;
        let value = bounds.passed_by(&value).cloned().unwrap_or(value);
        let status = match Some(&value) {
            at if at == bounds.lower.as_ref() => BasisStatus::Lower,
            at if at == bounds.upper.as_ref() => BasisStatus::Upper,
            _ => BasisStatus::Zero,
        };
        if (self.standings[slot].status, self.value(slot)) != (status, &value) {
            let standing = &mut self.standings[slot];
            (standing.status, standing.value) = (status, value);
        }
    }

    /// Changes a slot's bounds. If it is nonbasic it stays where it is, or goes to the bound that it has passed.
    pub fn rebound(&mut self, slot: usize, bounds: Interval<N>) {
        self.has_equations |= bounds.is_fixed();
        self.quantities[slot].bounds = bounds;
        if !self.is_basic(slot) {
            self.rest_at(slot, self.value(slot).clone());
        }
    }

    /// Sets a slot's status and value. One that enters or leaves the basis loses its partner.
    pub fn set_standing(&mut self, slot: usize, status: BasisStatus, value: N) {
        let Standing { status: old, value: before, mut partner } = self.standings[slot].clone();
        if (old == BasisStatus::Basic) != (status == BasisStatus::Basic) {
            if let Some(partner) = partner.take() {
                self.standings[partner as usize].partner = None;
            }
            self.is_unmatched = true;
        }
        if old != status || before != value {
            self.standings[slot] = Standing { value, status, partner };
        }
    }

    /// A slot's number in an LP, which has the columns first.
    pub fn number(&self, slot: usize) -> usize {
        self.quantities[slot].index + if self.row(slot).is_some() { self.columns.len() } else { 0 }
    }

    /// The slots in that order.
    pub fn order(&self) -> Vec<usize> {
        let rows = (0..self.standings.len()).filter(|&slot| self.row(slot).is_some());
        self.columns.iter().map(|column| column.0).chain(rows).collect()
    }
}

/// A number that no other handle or shape of this process has.
fn next_serial() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}
