//! Lifting a vertex to a finer partition.
//!
//! Every child of a class takes its parent's place, value and reduced cost. That leaves too many basic columns, since
//! the children of a basic column are all basic, and too many nonbasic rows. The surplus children are *linked* to one
//! sibling, the *anchor*: with each link held at zero the basis is the parent's, and so nonsingular.

use crate::model::{Lp, Partition, Place, Vertex};
use crate::partition::{Units, fold};

/// The children of one class that was split.
pub(super) struct Family {
    /// The largest child, and the first of several.
    pub anchor: u32,
    pub others: Vec<u32>,
}

/// One rung of the ladder, in orthonormal units.
pub(super) struct Level {
    pub partition: Partition,
    pub lp: Lp,
    pub vertex: Vertex,
    /// The classes of the level before that this one splits, in their order.
    pub families: Vec<Family>,
}

impl Level {
    /// The level for `partition`, which refines this one's, with the same solution. `original` is the unfolded LP.
    pub fn lift(&self, original: &Lp, partition: Partition) -> Self {
        let lp = fold(original, &partition, Units::Orthonormal);
        let size = partition.classes();
        let mut vertex = Vertex { places: Vec::with_capacity(size), values: vec![0.0; size], reduced: vec![0.0; size] };
        let (mut families, mut family_of) = (Vec::<Family>::new(), vec![usize::MAX; self.partition.classes()]);
        for (child, (&first, &members)) in partition.first.iter().zip(&partition.sizes).enumerate() {
            let parent = self.partition.class_of[first as usize] as usize;
            let share = (f64::from(members) / f64::from(self.partition.sizes[parent])).sqrt();
            let place = self.vertex.places[parent];
            vertex.places.push(place);
            if place == Place::Basic {
                vertex.values[child] = share * self.vertex.values[parent];
            } else {
                vertex.values[child] = place.value(lp.lower[child], lp.upper[child]);
                vertex.reduced[child] = share * self.vertex.reduced[parent];
            }
            if let Some(family) = families.get_mut(family_of[parent]) {
                let larger = members > partition.sizes[family.anchor as usize];
                family.others.push(if larger {
                    std::mem::replace(&mut family.anchor, child as u32)
                } else {
                    child as u32
                });
            } else if share < 1.0 {
                family_of[parent] = families.len();
                families.push(Family { anchor: child as u32, others: Vec::new() });
            }
        }
        Self { partition, lp, vertex, families }
    }

    /// The families of columns, or of rows, that are basic, or are not.
    pub fn families(&self, rows: bool, basic: bool) -> impl Iterator<Item = &Family> + Clone {
        self.families.iter().filter(move |family| {
            let anchor = family.anchor as usize;
            (anchor >= self.lp.columns()) == rows && (self.vertex.places[anchor] == Place::Basic) == basic
        })
    }
}

impl Family {
    pub fn members(&self) -> impl Iterator<Item = u32> + Clone + '_ {
        std::iter::once(self.anchor).chain(self.others.iter().copied())
    }
}
