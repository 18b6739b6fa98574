//! Going through the symmetries that take a node's columns onto its own first pins, down the chain of their stabilisers.

use crate::symmetry::Transversal;

/// A search through the images of the points that are not at their common end: first those that cannot come back to it.
pub(super) struct Images<'a> {
    /// Each pin's ways, and its least value.
    pub pins: &'a [(&'a Transversal, f64)],
    /// For each point, the number of pins after which it came to its common end.
    pub since: &'a [u32],
    /// The least value of each point that cannot come back.
    pub leasts: &'a [f64],
    pub count: usize,
    /// The images under each symmetry on the way, one list after the other. The first is the points themselves.
    pub maps: Vec<u16>,
    /// Whether each point has to go to its common end.
    pub excluded: Vec<bool>,
    /// Is told of each point and its image, under the symmetries that satisfy all the pins.
    pub on_match: &'a mut dyn FnMut(u16, u16),
    /// The search ends early when this is used up.
    pub budget: isize,
}

impl Images<'_> {
    /// Goes on from the images at `start`, which satisfy `depth` pins. Returns `false` if the whole node has an image
    /// further left.
    pub fn visit(&mut self, depth: usize, start: usize) -> bool {
        let (raised, is_out) = (self.leasts.len(), |point: u16| self.since[usize::from(point)] <= depth as u32);
        self.budget -= 20 + 3 * raised as isize;
        if self.maps[start..][..raised].iter().any(|&point| is_out(point)) {
            return false;
        }
        let mut is_leaf = true;
        if let Some(&(transversal, least)) = self.pins.get(depth) {
            for k in 0..raised {
                let point = self.maps[start + k];
                if !transversal.reaches(point) || self.leasts[k] < least || self.budget < 0 {
                    continue;
                }
                let next = transversal.to_base(point).map_or(start, |way| self.compose(start, way));
                if !self.visit(depth + 1, next) {
                    return false;
                }
                is_leaf = false;
            }
        } else if start > 0 {
            (0..self.count).for_each(|k| (self.on_match)(self.maps[k], self.maps[start + k]));
            self.budget -= 4 * self.count as isize;
        }
        if is_leaf {
            let images = self.excluded.iter_mut().zip(&self.maps[start..][..self.count]).skip(raised);
            images.for_each(|(excluded, &point)| *excluded |= self.since[usize::from(point)] <= depth as u32);
            self.budget -= self.count as isize;
        }
        true
    }

    /// Takes the images at `start` along a `way`, and returns where the results stand.
    fn compose(&mut self, start: usize, way: &[u16]) -> usize {
        let next = start + self.count;
        self.maps.resize(self.maps.len().max(next + self.count), 0);
        let (old, new) = self.maps[start..].split_at_mut(self.count);
        new.iter_mut().zip(old).for_each(|(new, old)| *new = way[usize::from(*old)]);
        self.budget -= self.count as isize;
        next
    }
}
