//! The primal and the dual optimal face, in the one form that the reductions work on.

use std::sync::Arc;

use super::room::{Room, Stop};
use crate::lp::{Lp, Vertex};
use crate::model::BasisStatus;
use crate::numeric::Matrix;
use crate::numeric::tolerances::AT_BOUND;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// An unknown that cannot move, or a form that cannot stop anything.
    Gone,
    /// It may move within its room.
    Moving,
    /// A form that has to stay where it is.
    Equation,
}

/// The moves `x` of some *unknowns* from a point, and the moves `M·x` of some *forms*. Unknowns are numbered first.
pub(super) struct Face {
    /// `M`, and its transpose.
    pub by_unknown: Arc<Matrix>,
    pub by_form: Arc<Matrix>,
    pub roles: Vec<Role>,
    pub rooms: Vec<Room>,
    /// For each unknown of the dual face, the move that takes it to zero. A dual with no bounds may stop there, since that
    /// makes its row basic. The primal face has none: only a basis that holds its free columns is a vertex.
    pub to_zero: Option<Vec<f64>>,
}

impl Face {
    /// The unknowns are the basic columns, and the forms the rows.
    pub fn primal(lp: &Lp, vertex: &Vertex) -> Self {
        let room = |v: usize| Room::of(v, vertex.values[v], (lp.lower[v], lp.upper[v]));
        let role = |(v, &status): (usize, &BasisStatus)| match status {
            BasisStatus::Basic => Role::Moving,
            _ if v < lp.columns() => Role::Gone,
            _ => Role::Equation,
        };
        Self {
            by_unknown: lp.by_column.clone(),
            by_form: lp.by_row.clone(),
            roles: vertex.statuses.iter().enumerate().map(role).collect(),
            rooms: (0..lp.variables()).map(room).collect(),
            to_zero: None,
        }
    }

    /// The unknowns are the duals `y` of the nonbasic rows. The forms are `Aᵀy`, the columns' reduced costs negated.
    pub fn dual(lp: &Lp, vertex: &Vertex) -> Self {
        let (columns, rows) = (0..lp.columns(), lp.columns()..lp.variables());
        let room = |v: usize| Room::of(v, vertex.reduced[v], vertex.statuses[v].dual_bounds(lp.lower[v], lp.upper[v]));
        let role = |v: usize| match vertex.statuses[v] {
            BasisStatus::Basic if v < lp.columns() => Role::Equation,
            BasisStatus::Basic => Role::Gone,
            _ => Role::Moving,
        };
        Self {
            by_unknown: lp.by_row.clone(),
            by_form: lp.by_column.clone(),
            roles: rows.clone().chain(columns.clone()).map(role).collect(),
            rooms: rows.clone().map(room).chain(columns.map(|j| room(j).times(-1.0))).collect(),
            to_zero: Some(vertex.reduced[rows].iter().map(|y| -y).collect()),
        }
    }

    pub fn unknowns(&self) -> usize {
        self.by_unknown.columns()
    }

    /// Its nonzeros, unknowns and forms.
    pub fn size(&self) -> usize {
        self.by_unknown.nonzeros() + self.roles.len()
    }

    /// The forms of an unknown that are not gone, with its coefficients.
    #[inline]
    pub fn forms_of(&self, unknown: usize) -> impl Iterator<Item = (usize, f64)> + Clone + use<'_> {
        let first = self.unknowns();
        self.by_unknown.column(unknown).map(move |(e, a)| (first + e, a)).filter(|&(e, _)| self.roles[e] != Role::Gone)
    }

    /// Likewise the unknowns of a form.
    #[inline]
    pub fn unknowns_of(&self, form: usize) -> impl Iterator<Item = (usize, f64)> + use<'_> {
        self.by_form.column(form - self.unknowns()).filter(|&(k, _)| self.roles[k] != Role::Gone)
    }

    /// The room of an unknown that is about to be pushed.
    #[inline]
    pub fn room_to_push(&self, unknown: usize) -> Room {
        let mut room = self.rooms[unknown];
        if let Some(to_zero) = self.to_zero.as_ref().filter(|_| room.is_unlimited()) {
            room.distances[usize::from(to_zero[unknown] > 0.0)] = to_zero[unknown].abs();
        }
        room
    }
}

/// The bounds that have been reached. Each takes one dimension from the face.
#[derive(Default)]
pub(super) struct Stops {
    pub reached: Vec<Stop>,
    /// How many took a move of some length.
    pub pushes: u64,
}

impl Stops {
    #[inline]
    pub fn add(&mut self, stop: Stop, length: f64) {
        self.reached.push(stop);
        self.pushes += u64::from(length.abs() > AT_BOUND);
    }
}
