//! The symmetries of an integer program. Each has been accepted by a judge.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::certify::SymmetryJudge;
use crate::lp::Lp;
use crate::model::{Group, Partition};
use crate::numeric::{Components, NONE, positions};
use crate::runtime::{Control, Limit};
use crate::symmetry::{Generators, Moves, Orbitope, Permutation, Refiner, orbitopes};

/// With more integer columns in classes of several, only orbitopes are looked for: the tables of a group grow as the square.
const MOST_POINTS: usize = 5000;
/// Only this many of the largest orbitopes are kept, as each costs every node some time.
const MOST_ORBITOPES: usize = 100;
/// The work that the search for a group may take: for each nonzero and variable, and in all.
#[cfg(feature = "orbits")]
const SEARCH_PER_SIZE: crate::runtime::Work = 20_000;
#[cfg(feature = "orbits")]
const LONGEST_SEARCH: crate::runtime::Work = 1_000_000_000;

/// Interchangeable blocks, by their integer columns.
pub(in crate::mip) struct Blocks {
    pub blocks: Vec<Vec<u32>>,
    /// The block of each column, and its place in it.
    pub places: FxHashMap<u32, (u32, u32)>,
}

#[derive(Default)]
pub(in crate::mip) struct Symmetries {
    pub group: Option<Group>,
    /// The integer columns that the generators move, and each column's place among them.
    pub points: Vec<u32>,
    pub point_of: Vec<u32>,
    pub generators: Arc<Generators>,
    pub orbitopes: Vec<Blocks>,
    /// The same with all their columns, the largest first.
    pub families: Vec<Orbitope>,
    /// The first column of each column's orbit.
    pub orbits: Vec<u32>,
    /// 1 for a column whose common end is its lower bound, and else −1.
    pub signs: Vec<f64>,
}

impl Symmetries {
    pub fn find(lp: &Lp, integer: &[bool], control: &Control) -> Result<Self, Limit> {
        let n = lp.columns();
        let kinds: Vec<u32> =
            (0..lp.variables()).map(|v| if v < n { u32::from(integer[v] && n > 1) } else { n as u32 }).collect();
        let equitable = Refiner::new(lp, Some(&Partition::from_labels(&kinds, n)), control)?.partition();
        let is_free = |j: usize| integer[j] && lp.lower[j] < lp.upper[j];
        let movable: Vec<bool> =
            (0..n).map(|j| is_free(j) && equitable.sizes[equitable.class_of[j] as usize] > 1).collect();
        let count = movable.iter().filter(|&&movable| movable).count();
        if count == 0 {
            return Ok(Self { group: Some(Group::TRIVIAL), ..Self::default() });
        }
        let (judge, mut found) = (SymmetryJudge::new(lp, integer), orbitopes(lp, &equitable, &movable, control)?);
        found.sort_by_key(|Orbitope { blocks }| std::cmp::Reverse(blocks.len() * blocks[0].len()));
        found.truncate(MOST_ORBITOPES);
        found.retain(|orbitope| generators_of(orbitope).iter().all(|moves| judge.accepts(moves)));
        let least = found.iter().fold(Group::TRIVIAL, |group, found| group.times_factorial(found.blocks.len()));
        let (mut list, mut group) =
            if count <= MOST_POINTS { search(lp, &equitable, control)? } else { (Vec::new(), least) };
        // Orbitopes need no tables, so a group is kept only if it is clearly more than theirs.
        if group.log10_order() < least.log10_order() + 0.1 || !list.iter().all(|moves| judge.accepts(moves)) {
            (list, group) = (Vec::new(), least);
        }
        let mut points: Vec<u32> = list.iter().flatten().map(|&(j, _)| j).filter(|&j| movable[j as usize]).collect();
        points.sort_unstable();
        points.dedup();
        let (point_of, mut orbits) = (positions(&points, n), Components::new(n));
        let on_points = |moves: &Moves| {
            let mut images: Permutation = (0..points.len() as u16).collect();
            for &(j, image) in moves.iter().filter(|&&(j, _)| point_of[j as usize] != NONE) {
                images[point_of[j as usize] as usize] = point_of[image as usize] as u16;
            }
            images
        };
        let generators = Arc::new(Generators::new(list.iter().map(on_points).collect()));
        let all_moves = list.into_iter().chain(found.iter().flat_map(generators_of)).flatten();
        all_moves.for_each(|(j, image)| orbits.join([j as usize, image as usize]));
        let orbitopes = found.iter().map(|orbitope| Blocks::new(orbitope, &movable)).collect();
        Ok(Self {
            group: Some(group),
            points,
            point_of,
            generators,
            orbitopes,
            families: found,
            orbits: orbits.labels(),
            signs: vec![1.0; n],
        })
    }

    pub fn is_trivial(&self) -> bool {
        self.points.is_empty() && self.orbitopes.is_empty()
    }

    /// The columns that are not the first of their orbits.
    pub fn repeats(&self) -> usize {
        (0..).zip(&self.orbits).filter(|&(j, &first)| j != first).count()
    }

    /// Whether a group that is more than its orbitopes leaves this many `columns` few orbits, as in a design or a code.
    #[cfg(feature = "highs")]
    pub fn has_large_orbits(&self, columns: usize) -> bool {
        const LARGE_ORBIT: usize = 16;
        let moved = self.points.iter().filter(|&&j| self.orbits[j as usize] != j).count();
        (columns - moved) * LARGE_ORBIT <= columns
    }

    /// Takes for the common end of each orbit the one that these `values` are nearer to.
    pub fn orient(&mut self, lp: &Lp, values: &[f64]) {
        let mut leanings = vec![0.0; self.orbits.len()];
        for (j, &orbit) in self.orbits.iter().enumerate() {
            leanings[orbit as usize] += (values[j] - lp.lower[j]) - (lp.upper[j] - values[j]);
        }
        self.signs = self.orbits.iter().map(|&orbit| if leanings[orbit as usize] > 0.0 { -1.0 } else { 1.0 }).collect();
    }
}

impl Blocks {
    fn new(orbitope: &Orbitope, kept: &[bool]) -> Self {
        let (mut blocks, mut places) = (orbitope.blocks.clone(), FxHashMap::default());
        for (block, index) in blocks.iter_mut().zip(0..) {
            block.retain(|&j| kept[j as usize]);
            places.extend(block.iter().zip(0..).map(|(&j, place)| (j, (index, place))));
        }
        Self { blocks, places }
    }
}

/// A swap of two blocks, and a cycle of all.
fn generators_of(Orbitope { blocks }: &Orbitope) -> [Moves; 2] {
    let moves = |k: usize, count: usize| blocks[k].iter().copied().zip(blocks[(k + 1) % count].iter().copied());
    [2, blocks.len()].map(|count| (0..count).flat_map(|k| moves(k, count)).collect())
}

#[cfg(feature = "orbits")]
fn search(lp: &Lp, equitable: &Partition, control: &Control) -> Result<(Vec<Moves>, Group), Limit> {
    let work = LONGEST_SEARCH.min(SEARCH_PER_SIZE * lp.size());
    crate::symmetry::automorphisms(lp, equitable, work, control)
}

/// Without nauty there are only the orbitopes.
#[cfg(not(feature = "orbits"))]
fn search(_: &Lp, _: &Partition, control: &Control) -> Result<(Vec<Moves>, Group), Limit> {
    control.check().map(|()| (Vec::new(), Group::TRIVIAL))
}
