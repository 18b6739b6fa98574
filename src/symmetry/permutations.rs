//! Groups of permutations, by their generators. Stabilisers are sampled, so they can come out too small, but never wrong.

use std::sync::{Arc, OnceLock};

use fastrand::Rng;

use crate::numeric::Components;

/// The image of each point.
pub(crate) type Permutation = Vec<u16>;

/// The columns that a permutation moves, each with its image.
pub(crate) type Moves = Vec<(u32, u32)>;

/// The least and the most random elements that stand for a stabiliser.
const FEWEST_SAMPLES: usize = 8;
const MOST_SAMPLES: usize = 40;
/// The products, for each element that a shaker holds, before its results are random enough.
const WARM_UP: usize = 5;

/// `first`, and then `second`.
fn product(first: &[u16], second: &[u16]) -> Permutation {
    first.iter().map(|&point| second[usize::from(point)]).collect()
}

/// None is the identity.
#[derive(Default)]
pub(crate) struct Generators {
    pub list: Vec<Permutation>,
    /// The first point of each point's orbit; empty if the group is trivial.
    pub orbits: Vec<u32>,
}

impl Generators {
    pub fn new(mut list: Vec<Permutation>) -> Self {
        list.retain(|permutation| permutation.iter().zip(0..).any(|(&image, point)| image != point));
        list.sort_unstable();
        list.dedup();
        let mut orbits = Components::new(list.first().map_or(0, Vec::len));
        for (point, &image) in list.iter().flat_map(|permutation| permutation.iter().enumerate()) {
            orbits.join([point, usize::from(image)]);
        }
        Self { list, orbits: orbits.labels() }
    }

    /// The ways to `base` from its orbit, and its stabiliser.
    pub fn stabilise(self: &Arc<Self>, base: u16) -> (Transversal, Arc<Self>) {
        let (transversal, at) = (Transversal::new(self.clone(), base), usize::from(base));
        if transversal.steps.is_empty() {
            return (transversal, self.clone());
        }
        let mut shaker = Shaker::new(self, u64::from(base));
        let mut sample = || {
            let element = shaker.draw();
            transversal.to_base(element[at]).map_or_else(|| element.to_vec(), |back| product(element, back))
        };
        let mut list: Vec<Permutation> =
            (0..self.list.len().clamp(FEWEST_SAMPLES, MOST_SAMPLES)).map(|_| sample()).collect();
        // Many generators are usually many small, independent symmetries, which a sample would miss.
        if self.list.len() > MOST_SAMPLES {
            list.truncate(FEWEST_SAMPLES);
            list.extend(self.list.iter().filter(|generator| generator[at] == base).cloned());
        }
        (transversal, Arc::new(Self::new(list)))
    }
}

/// Random elements of a group that is not trivial, by product replacement.
pub(crate) struct Shaker {
    held: Vec<Permutation>,
    last: Permutation,
    rng: Rng,
}

impl Shaker {
    pub fn new(Generators { list, .. }: &Generators, seed: u64) -> Self {
        let held: Vec<Permutation> = list.iter().cycle().take(list.len().max(FEWEST_SAMPLES)).cloned().collect();
        let mut shaker = Self { last: list[0].clone(), held, rng: Rng::with_seed(seed) };
        (0..WARM_UP * shaker.held.len() / 2).for_each(|_| _ = shaker.draw());
        shaker
    }

    pub fn draw(&mut self) -> &[u16] {
        for _ in 0..2 {
            let (count, changed) = (self.held.len(), self.rng.usize(..self.held.len()));
            self.held[changed] = product(&self.held[changed], &self.held[(changed + self.rng.usize(1..count)) % count]);
            self.last = product(&self.last, &self.held[changed]);
        }
        &self.last
    }
}

/// For each point of an orbit, an element that takes it to the *base*. They are multiplied out when first needed.
pub(crate) struct Transversal {
    group: Arc<Generators>,
    base: u16,
    /// For each other point of the orbit, 1 more than its index in `steps`, and else 0.
    slots: Vec<u16>,
    /// The generator that takes a point nearer to the base, and the whole way.
    steps: Vec<(usize, OnceLock<Permutation>)>,
}

impl Transversal {
    fn new(group: Arc<Generators>, base: u16) -> Self {
        let (mut slots, mut steps, at) = (Vec::new(), Vec::new(), usize::from(base));
        if group.list.iter().any(|generator| generator[at] != base) {
            slots.resize(group.orbits.len(), 0);
            let mut left: Vec<usize> =
                (0..slots.len()).filter(|&p| p != at && group.orbits[p] == group.orbits[at]).collect();
            while !left.is_empty() {
                // Only the points of earlier passes count, which keeps the ways short.
                let known = steps.len() as u16;
                left.retain(|&point| {
                    let leads = |image: u16| image == base || (1..=known).contains(&slots[usize::from(image)]);
                    let found = group.list.iter().position(|generator| leads(generator[point]));
                    steps.extend(found.map(|generator| (generator, OnceLock::new())));
                    slots[point] = found.map_or(0, |_| steps.len() as u16);
                    found.is_none()
                });
            }
        }
        Self { group, base, slots, steps }
    }

    #[inline]
    pub fn reaches(&self, point: u16) -> bool {
        point == self.base || self.slots.get(usize::from(point)).is_some_and(|&slot| slot > 0)
    }

    /// The element for a point of the orbit, unless that is the base.
    #[inline]
    pub fn to_base(&self, point: u16) -> Option<&[u16]> {
        let (generator, way) = &self.steps[usize::from(self.slots.get(usize::from(point))?.checked_sub(1)?)];
        Some(way.get_or_init(|| {
            let step = &self.group.list[*generator];
            self.to_base(step[usize::from(point)]).map_or_else(|| step.clone(), |rest| product(step, rest))
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::{Arc, Generators};

    #[test]
    fn the_orbits_down_a_chain_multiply_to_the_order() {
        let (cycle, swap) = ((0..9).map(|point| (point + 1) % 9).collect(), vec![1, 0, 2, 3, 4, 5, 6, 7, 8]);
        let (mut group, mut order) = (Arc::new(Generators::new(vec![cycle, swap])), 1);
        for base in 0..9 {
            let (transversal, stabiliser) = group.stabilise(base);
            assert!((base + 1..9).all(|point| transversal.to_base(point).unwrap()[usize::from(point)] == base));
            (group, order) = (stabiliser, order * (0..9).filter(|&point| transversal.reaches(point)).count());
        }
        assert_eq!((order, group.list.len()), (362_880, 0));
    }
}
