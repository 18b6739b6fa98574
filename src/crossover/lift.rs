//! Lifting a vertex to a finer partition.
//!
//! Every child of a class takes its parent's status, value and reduced cost. That leaves too many basic columns, since
//! the children of a basic column are all basic, and too many nonbasic rows. The surplus children are *linked* to one
//! sibling, the *anchor*: with each link held at zero the basis is the parent's, and so nonsingular.

use crate::lp::{Lp, Vertex};
use crate::model::{BasisStatus, Partition};
use crate::numeric::tolerances::AT_BOUND;
use crate::symmetry::{ClassUnits, fold};

/// The children of one class that was split.
pub(crate) struct Siblings {
    /// The largest child, and the first of several.
    pub anchor: u32,
    pub others: Vec<u32>,
}

/// For each column, or each row, of a level: its parent, and its share of the parent's value.
pub(super) type Parents = Vec<(u32, f64)>;

/// One rung of the ladder, in orthonormal units.
pub(crate) struct Level {
    pub partition: Partition,
    pub lp: Lp,
    pub vertex: Vertex,
    /// The classes of the level before that this one splits, in their order.
    pub siblings: Vec<Siblings>,
    /// Of the columns, and of the rows.
    pub(super) parents: [Parents; 2],
}

impl Level {
    pub fn coarsest(partition: Partition, lp: Lp, vertex: Vertex) -> Self {
        Self { partition, lp, vertex, siblings: Vec::new(), parents: Default::default() }
    }

    /// The level for `partition`, which refines this one's, with the same solution. `original` is the unfolded LP.
    pub fn lift(&self, original: &Lp, partition: Partition) -> Self {
        let lp = fold(original, &partition, ClassUnits::Orthonormal);
        let size = partition.classes();
        let mut vertex =
            Vertex { statuses: Vec::with_capacity(size), values: vec![0.0; size], reduced: vec![0.0; size] };
        let (mut siblings, mut group_of) = (Vec::<Siblings>::new(), vec![usize::MAX; self.partition.classes()]);
        let mut parents: [Parents; 2] = Default::default();
        for (child, (&first, &members)) in partition.first.iter().zip(&partition.sizes).enumerate() {
            let parent = self.partition.class_of[first as usize] as usize;
            let share = (f64::from(members) / f64::from(self.partition.sizes[parent])).sqrt();
            let is_row = usize::from(child >= lp.columns());
            parents[is_row].push(((parent - is_row * self.lp.columns()) as u32, share));
            let status = self.vertex.statuses[parent];
            vertex.statuses.push(status);
            if status == BasisStatus::Basic {
                vertex.values[child] = share * self.vertex.values[parent];
            } else {
                vertex.values[child] = status.value(lp.lower[child], lp.upper[child]);
                vertex.reduced[child] = share * self.vertex.reduced[parent];
            }
            if let Some(group) = siblings.get_mut(group_of[parent]) {
                let larger = members > partition.sizes[group.anchor as usize];
                group.others.push(if larger {
                    std::mem::replace(&mut group.anchor, child as u32)
                } else {
                    child as u32
                });
            } else if share < 1.0 {
                group_of[parent] = siblings.len();
                siblings.push(Siblings { anchor: child as u32, others: Vec::new() });
            }
        }
        Self { partition, lp, vertex, siblings, parents }
    }

    /// For each class, whether its children would be superbasic, in the primal or in the dual: those of a column
    /// between its bounds are, and those of a row with a nonzero dual.
    pub fn splits_into_superbasics(&self) -> Vec<bool> {
        let (lp, vertex) = (&self.lp, &self.vertex);
        let is_interior = |(v, &status): (usize, &BasisStatus)| match (v < lp.columns(), status == BasisStatus::Basic) {
            (true, true) => (vertex.values[v] - lp.lower[v]).min(lp.upper[v] - vertex.values[v]) > AT_BOUND,
            (false, false) => vertex.reduced[v].abs() > AT_BOUND,
            _ => false,
        };
        vertex.statuses.iter().enumerate().map(is_interior).collect()
    }

    /// The number of basic columns.
    pub fn basic_columns(&self) -> usize {
        self.vertex.statuses[..self.lp.columns()].iter().filter(|&&status| status == BasisStatus::Basic).count()
    }

    /// The groups of sibling columns, or of rows, that are basic, or are not.
    pub fn siblings(&self, rows: bool, basic: bool) -> impl Iterator<Item = &Siblings> + Clone {
        self.siblings.iter().filter(move |group| {
            let anchor = group.anchor as usize;
            (anchor >= self.lp.columns()) == rows && (self.vertex.statuses[anchor] == BasisStatus::Basic) == basic
        })
    }
}

impl Siblings {
    pub fn members(&self) -> impl Iterator<Item = u32> + Clone + '_ {
        std::iter::once(self.anchor).chain(self.others.iter().copied())
    }
}
