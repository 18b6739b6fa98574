//! Both faces of a point, on their way to a basis.

use super::form::{Face, Stops};
use super::merge::merge;
use super::parallel::remove_parallel_forms;
use super::part::Part;
use super::peel::{Left, Peeler};
use crate::lp::{Lp, Vertex};
use crate::model::{BasisStatus, Pivots};
use crate::runtime::{Activity, Control, ENTRY, Limit, Work, threads};

/// Another round of reductions follows one that has left at most this share of the face's size, or that has left this many
/// equations of two terms for each unknown.
const SHRINKING: f64 = 0.9;
const MERGING: f64 = 0.2;
/// The visits that a round makes to each entry.
const VISITS: usize = 4;

/// The primal or the dual face, once it is reduced.
struct Side {
    stops: Stops,
    /// Until it is cut into parts: the face, and the size of what is left of it.
    whole: Option<(Face, usize)>,
    parts: Vec<Part>,
}

impl Side {
    fn new(mut face: Face, control: &Control) -> Result<Self, Limit> {
        let (mut stops, mut may_merge) = (Stops::default(), true);
        loop {
            control.charge(VISITS * ENTRY * face.size());
            let mut peeler = Peeler::new(&mut face, &mut stops);
            peeler.peel(control)?;
            let Left { size, unknowns, doubletons } = peeler.left();
            let shrinks = size as f64 <= SHRINKING * peeler.face.size() as f64;
            if size == 0 || !(shrinks || may_merge && doubletons as f64 > MERGING * unknowns as f64) {
                peeler.crash(control)?;
                let left = peeler.left().size;
                return Ok(Self { stops, whole: (left > 0).then_some((face, left)), parts: Vec::new() });
            }
            let counts = peeler.counts;
            face = merge(face, &counts, control)?;
            // Equations with entries of very different sizes are not merged, and must not ask for round after round.
            may_merge = doubletons == 0 || face.unknowns() as f64 <= (1.0 - MERGING / 2.0) * unknowns as f64;
            remove_parallel_forms(&mut face);
        }
    }

    fn size(&self) -> usize {
        let parts: usize = self.parts.iter().filter(|part| !part.is_done).map(Part::size).sum();
        self.whole.as_ref().map_or(parts, |&(_, size)| size)
    }

    fn cut(&mut self) {
        if let Some((face, _)) = self.whole.take() {
            self.parts = Part::all_of(&face);
        }
    }

    fn into_stops(mut self) -> Stops {
        self.parts.iter().for_each(|part| part.add_to(&mut self.stops));
        self.stops
    }
}

/// A crossover that can pause.
pub(in crate::crossover) struct Crossing {
    statuses: Vec<BasisStatus>,
    sides: [Side; 2],
}

impl Crossing {
    /// Reduces the faces that `vertex` lies on.
    pub fn new(lp: &Lp, vertex: Vertex, control: &Control) -> Result<Self, Limit> {
        let (primal, dual) = threads::join(
            || Side::new(Face::primal(lp, &vertex), control),
            || Side::new(Face::dual(lp, &vertex), control),
        );
        let crossing = Self { statuses: vertex.statuses, sides: [primal?, dual?] };
        log::debug!("the reductions leave faces of size {} of an LP of size {}", crossing.size(), lp.size());
        Ok(crossing)
    }

    /// The size of the parts that are still to be pushed.
    pub fn size(&self) -> usize {
        self.sides.iter().map(Side::size).sum()
    }

    /// Pushes the parts, on all threads. They share the `budget` by their size, and one that would exceed its share pauses.
    pub fn push(&mut self, budget: Work, control: &Control) -> Result<(), Limit> {
        control.switch_to(Activity::Reduce);
        let [primal, dual] = &mut self.sides;
        threads::join(|| primal.cut(), || dual.cut());
        let total = self.size();
        let share = |part: &Part| match budget {
            Work::MAX => budget,
            _ => budget / total * part.size(),
        };
        let mut parts: Vec<&mut Part> =
            self.sides.iter_mut().flat_map(|side| &mut side.parts).filter(|part| !part.is_done).collect();
        control.switch_to(Activity::Factor);
        threads::try_for_each(&mut parts, &|part| part.factor(share(part), control))?;
        control.switch_to(Activity::Push);
        threads::try_for_each(&mut parts, &|part| part.push(share(part), control))
    }

    /// The basis, once all parts are pushed.
    pub fn into_basis(self, lp: &Lp) -> (Vec<BasisStatus>, Pivots) {
        let (mut statuses, [primal, dual]) = (self.statuses, self.sides.map(Side::into_stops));
        for stop in &primal.reached {
            let (v, status) = (stop.variable(), if stop.is_upper() { BasisStatus::Upper } else { BasisStatus::Lower });
            statuses[v] =
                if lp.admits(v, status) { status } else { BasisStatus::nearest(0.0, lp.lower[v], lp.upper[v]) };
        }
        // Each of these columns has taken a row's place without a step.
        let degenerate = statuses[..lp.columns()].iter().filter(|&&status| status == BasisStatus::Basic).count() as u64;
        dual.reached.iter().for_each(|stop| statuses[stop.variable()] = BasisStatus::Basic);
        (statuses, Pivots { degenerate, primal: primal.pushes, dual: dual.pushes, ..Pivots::default() })
    }
}
