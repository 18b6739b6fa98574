//! Tightening a node's bounds by symmetry.

use super::detect::Symmetries;
use super::images::Images;
use super::pin::Pin;
use crate::lp::Lp;
use crate::mip::domain::{Change, Domain};
use crate::numeric::{Components, NONE};
use crate::runtime::Work;

/// Past this many pins the images are not searched.
const DEEPEST: usize = 400;

/// For each node from the root to the current one, its pin and the changes that its descendants have.
pub(in crate::mip) type History<'a> = [(Option<&'a Pin>, &'a [Change])];

/// The first column of each column's orbit under a node's symmetries.
pub(in crate::mip) struct Orbits(pub Vec<u32>);

pub(in crate::mip) struct Pruner<'a> {
    symmetries: &'a Symmetries,
    root: &'a Lp,
    pub work: Work,
}

impl<'a> Pruner<'a> {
    pub fn new(symmetries: &'a Symmetries, root: &'a Lp) -> Self {
        Self { symmetries, root, work: 0 }
    }

    /// A column's least and greatest value, times its sign.
    fn oriented(&self, Change { column, lower, upper }: Change) -> (f64, f64) {
        if self.symmetries.signs[column] > 0.0 { (lower, upper) } else { (-upper, -lower) }
    }

    fn common_end(&self, column: usize) -> f64 {
        self.oriented(Change { column, lower: self.root.lower[column], upper: self.root.upper[column] }).0
    }

    /// Whether this child of a branching pins its column.
    pub fn pins(&self, column: usize, up: bool) -> bool {
        !self.symmetries.is_trivial() && up == (self.symmetries.signs[column] > 0.0)
    }

    /// The pin that a `decision` is, in a node with this `domain` and `history`.
    pub fn pin(&mut self, decision: Change, domain: &Domain<'_>, history: &History<'_>) -> Option<Pin> {
        let (column, Symmetries { point_of, generators, points, .. }) = (decision.column, self.symmetries);
        self.pins(column, decision.lower > domain.bounds(column).lower).then(|| {
            let last = history.iter().rev().find_map(|(pin, _)| (*pin)?.link.as_ref());
            let group = last.map_or(generators, |link| &link.1);
            self.work += 20 * points.len() * group.list.len();
            let link = (point_of[column] != NONE).then(|| group.stabilise(point_of[column] as u16));
            Pin { column, least: self.oriented(decision).0, link }
        })
    }

    /// Tightens the `domain`, with about this `budget` of work for the images. `None` if nothing is left.
    pub fn reduce(&mut self, domain: &mut Domain<'_>, history: &History<'_>, budget: usize) -> Option<Orbits> {
        let (n, pins) = (self.root.columns(), history.iter().filter_map(|(pin, _)| *pin).collect::<Vec<_>>());
        let mut orbits = Components::new(n);
        self.join_blocks(&pins, &mut orbits);
        if !self.symmetries.points.is_empty() {
            self.search_images(domain, history, budget, &mut orbits)?;
        }
        let orbits = orbits.labels();
        let moved = || {
            orbits.iter().enumerate().filter(|&(j, &first)| j != first as usize).map(|(j, &first)| (j, first as usize))
        };
        let pairs = moved().chain(moved().map(|(j, first)| (first, j)));
        self.work += 10 * n;
        pairs
            .into_iter()
            .all(|(from, column)| domain.tighten(Change { column, ..domain.bounds(from) }))
            .then_some(())?;
        Some(Orbits(orbits))
    }

    /// Blocks with the same pins can still be swapped.
    fn join_blocks(&mut self, pins: &[&Pin], orbits: &mut Components) {
        for orbitope in &self.symmetries.orbitopes {
            let mut pinned: Vec<_> = orbitope.blocks.iter().map(|block| (Vec::new(), &block[..])).collect();
            for pin in pins {
                if let Some(&(block, place)) = orbitope.places.get(&(pin.column as u32)) {
                    pinned[block as usize].0.push((place, (pin.least + 0.0).to_bits()));
                }
            }
            pinned.iter_mut().for_each(|(pins, _)| pins.sort_unstable());
            pinned.sort_by(|a, b| a.0.cmp(&b.0));
            for pair in pinned.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
                pair[0].1.iter().zip(pair[1].1).for_each(|(&a, &b)| orbits.join([a as usize, b as usize]));
                self.work += 5 * pair[0].1.len();
            }
            self.work += 20 * (pins.len() + pinned.len());
        }
    }

    fn search_images(
        &mut self,
        domain: &mut Domain<'_>,
        history: &History<'_>,
        budget: usize,
        orbits: &mut Components,
    ) -> Option<()> {
        let Symmetries { points, point_of, generators, signs, .. } = self.symmetries;
        let (mut since, mut pins, mut group) = (vec![u32::MAX; points.len()], Vec::new(), generators);
        for (pin, changes) in history {
            if let Some(Pin { least, link: Some((transversal, stabiliser)), .. }) = pin {
                pins.push((transversal, *least));
                group = stabiliser;
            }
            for &change in changes.iter().filter(|change| point_of[change.column] != NONE) {
                if self.oriented(change).1 == self.common_end(change.column) {
                    let since = &mut since[point_of[change.column] as usize];
                    *since = (*since).min(pins.len() as u32);
                }
            }
        }
        let column = |point: u16| points[usize::from(point)] as usize;
        group
            .orbits
            .iter()
            .zip(points)
            .for_each(|(&first, &j)| orbits.join([points[first as usize] as usize, j as usize]));
        let (mut raised, mut leasts, mut open) = (Vec::new(), Vec::new(), Vec::new());
        for point in 0..points.len() as u16 {
            let ((least, most), end) = (self.oriented(domain.bounds(column(point))), self.common_end(column(point)));
            if least > end {
                raised.push(point);
                leasts.push(least);
            } else if most > end {
                open.push(point);
            } else {
                since[usize::from(point)] = since[usize::from(point)].min(pins.len() as u32);
            }
        }
        let (count, budget) = (raised.len() + open.len(), if pins.len() > DEEPEST { -1 } else { budget as isize });
        let (maps, on_match) = ([raised, open].concat(), &mut |a, b| orbits.join([column(a), column(b)]));
        let mut images = Images {
            pins: &pins,
            since: &since,
            leasts: &leasts,
            count,
            maps,
            excluded: vec![false; count],
            on_match,
            budget,
        };
        let is_kept = images.visit(0, 0);
        self.work += (budget - images.budget) as usize + 20 * points.len();
        let mut excluded =
            images.maps.iter().zip(images.excluded).filter(|(_, excluded)| *excluded).map(|(&point, _)| column(point));
        let fix = |column: usize| {
            let end = signs[column] * self.common_end(column);
            domain.tighten(Change { column, lower: end, upper: end })
        };
        (is_kept && excluded.all(fix)).then_some(())
    }
}
