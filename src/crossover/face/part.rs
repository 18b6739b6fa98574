//! What the reductions leave of a face, in independent parts. Each gets an LU and pushes of its own.

use std::ops::Range;

use super::form::{Face, Role, Stops};
use super::room::{DOWN, Room, Stop, UP};
use crate::crossover::primal::{Ending, push_primal};
use crate::crossover::push::FacePoint;
use crate::linalg::{Purpose, SparseLu};
use crate::lp::{Lp, Vertex};
use crate::model::BasisStatus;
use crate::numeric::{Components, NONE, Packed, positions};
use crate::runtime::{Control, ENTRY, Limit, Work};

/// Components share a part until it has this many nonzeros, as each part has a cost of its own.
const OWN_PART: usize = 4096;

/// A face as an LP with no costs, whose columns are the moves of the unknowns.
pub(super) struct Part {
    lp: Lp,
    vertex: Vertex,
    /// The bounds that each variable's lower and upper bound stand for. Equations have none.
    stops: Vec<Option<[Stop; 2]>>,
    /// The room of each column when it is pushed.
    rooms_to_push: Vec<Room>,
    /// The LU of the equations, between its making and the pushes.
    factored: Option<SparseLu>,
    may_jump: bool,
    pushes: u64,
    pub is_done: bool,
}

impl Part {
    /// The parts of what is left of a face, the largest first.
    pub fn all_of(face: &Face) -> Vec<Self> {
        let (unknowns, mut components) = (face.unknowns(), Components::new(face.unknowns()));
        let left = |variables: Range<usize>| variables.filter(|&v| face.roles[v] != Role::Gone);
        left(unknowns..face.roles.len()).for_each(|e| components.join(face.unknowns_of(e).map(|(k, _)| k)));
        let (roots, mut nonzeros) = (components.labels(), vec![0; unknowns]);
        left(0..unknowns).for_each(|k| nonzeros[roots[k] as usize] += face.by_unknown.column(k).len() + 1);
        let (mut members, mut part_of) = (Vec::<Vec<u32>>::new(), vec![0; unknowns]);
        let (mut shared, mut filled) = (0, OWN_PART);
        for root in (0..unknowns).filter(|&k| nonzeros[k] > 0) {
            if nonzeros[root] < OWN_PART && filled < OWN_PART {
                (part_of[root], filled) = (shared, filled + nonzeros[root]);
                continue;
            }
            part_of[root] = members.len();
            if nonzeros[root] < OWN_PART {
                (shared, filled) = (members.len(), nonzeros[root]);
            }
            members.push(Vec::new());
        }
        let mut numbers = vec![0; unknowns];
        for v in left(0..face.roles.len()) {
            let unknown = if v < unknowns { Some(v) } else { face.unknowns_of(v).next().map(|(k, _)| k) };
            let Some(k) = unknown else { continue };
            let part = &mut members[part_of[roots[k] as usize]];
            if v < unknowns {
                numbers[v] = part.len();
            }
            part.push(v as u32);
        }
        let mut parts: Vec<Self> = members.iter().map(|members| Self::new(face, members, &numbers)).collect();
        parts.sort_by_key(|part| std::cmp::Reverse(part.size()));
        parts
    }

    /// The part of these unknowns and forms. `numbers` has each unknown's place in its part.
    fn new(face: &Face, members: &[u32], numbers: &[usize]) -> Self {
        let (unknowns, forms) = members.split_at(members.partition_point(|&v| (v as usize) < face.unknowns()));
        let entries = unknowns.iter().map(|&k| face.by_unknown.column(k as usize).len()).sum();
        let mut rows = Packed::with_capacity(forms.len(), entries);
        forms.iter().for_each(|&e| rows.push_line(face.unknowns_of(e as usize).map(|(k, a)| (numbers[k], a))));
        let rooms = members.iter().map(|&v| (face.roles[v as usize] == Role::Moving).then(|| face.rooms[v as usize]));
        let bounds = |room: Option<Room>| room.map_or((0.0, 0.0), |room| (-room.distances[DOWN], room.distances[UP]));
        let ((lower, upper), zeros) = (rooms.clone().map(bounds).unzip(), vec![0.0; members.len()]);
        let statuses = rooms.clone().map(|room| room.map_or(BasisStatus::Lower, |_| BasisStatus::Basic)).collect();
        Self {
            lp: Lp::from_rows(rows.into_matrix(unknowns.len()), zeros.clone(), lower, upper),
            vertex: Vertex { statuses, values: zeros.clone(), reduced: zeros },
            stops: rooms.map(|room| room.map(|room| room.stops)).collect(),
            rooms_to_push: unknowns.iter().map(|&k| face.room_to_push(k as usize)).collect(),
            factored: None,
            may_jump: 2 * forms.len() <= unknowns.len(),
            pushes: 0,
            is_done: false,
        }
    }

    pub fn size(&self) -> usize {
        self.lp.size()
    }

    /// Factors the equations, unless that takes more work than the `budget`.
    pub fn factor(&mut self, budget: Work, control: &Control) -> Result<(), Limit> {
        control.check()?;
        let block = self.lp.structural_block(&self.vertex.statuses);
        self.factored = SparseLu::within(&self.lp.by_column, &block, Purpose::Rank, budget, control)?;
        control.charge(self.factored.as_ref().map_or(budget, |lu| ENTRY * self.size() + lu.work()));
        Ok(())
    }

    /// After [`factor`](Self::factor): pushes, until a vertex is reached or the `budget` proves too small.
    pub fn push(&mut self, budget: Work, control: &Control) -> Result<(), Limit> {
        let Some(lu) = self.factored.take() else { return Ok(()) };
        let (lp, pivots) = (&mut self.lp, positions(&lu.columns, self.rooms_to_push.len()));
        for (j, room) in self.rooms_to_push.iter().enumerate().filter(|&(j, _)| pivots[j] == NONE) {
            let value = self.vertex.values[j];
            (lp.lower[j], lp.upper[j]) = (value.min(-room.distances[DOWN]), value.max(room.distances[UP]));
        }
        let mut point = FacePoint::primal(lp, &self.vertex);
        let start = self.may_jump.then_some(&self.vertex);
        let ending = push_primal(lp, start, &mut point, &lu, budget, control)?;
        if let Ending::Jumped(jump) = ending {
            (self.vertex, self.may_jump) = (jump.vertex, false);
            self.pushes += jump.pivots;
            self.factor(budget, control)?;
            return self.push(budget, control);
        }
        for (v, status) in self.vertex.statuses.iter_mut().enumerate().filter(|&(v, _)| point.nonbasic[v]) {
            *status = BasisStatus::nearest(point.values[v], lp.lower[v], lp.upper[v]);
        }
        (self.vertex.values, self.is_done) = (point.values, matches!(ending, Ending::Done(_)));
        self.pushes += point.pushes;
        Ok(())
    }

    /// Adds the bounds that its pushes have reached.
    pub fn add_to(&self, stops: &mut Stops) {
        let stop = |(stops, status): (&Option<[Stop; 2]>, &BasisStatus)| match status {
            BasisStatus::Basic => None,
            _ => stops.map(|stops| stops[usize::from(*status == BasisStatus::Upper)]),
        };
        stops.reached.extend(self.stops.iter().zip(&self.vertex.statuses).filter_map(stop));
        stops.pushes += self.pushes;
    }
}
