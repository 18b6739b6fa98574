//! A vector whose copies share what they have not changed: a copy costs nothing, and a change the logarithm of the length.

use std::sync::Arc;

const BITS: u32 = 3;
const WIDTH: usize = 1 << BITS;

#[derive(Clone)]
enum Node<T> {
    Leaf(Arc<Vec<T>>),
    Branch(Arc<[Node<T>]>),
}

#[derive(Clone)]
pub(super) struct Versioned<T> {
    root: Node<T>,
    /// The bits of an index that the nodes below the root tell apart.
    shift: u32,
    len: usize,
}

impl<T> Default for Versioned<T> {
    fn default() -> Self {
        Self { root: Node::Leaf(Arc::default()), shift: 0, len: 0 }
    }
}

impl<T: Clone> Versioned<T> {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        (index < self.len).then(|| &self[index])
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> {
        (0..self.len).map(|index| &self[index])
    }

    pub fn push(&mut self, item: T) {
        if self.len == WIDTH << self.shift {
            (self.root, self.shift) = (Node::Branch([self.root.clone()].into()), self.shift + BITS);
        }
        self.leaf_mut(self.len).push(item);
        self.len += 1;
    }

    /// The leaf of an index, which is made if it is the next one, and copied if it is shared.
    fn leaf_mut(&mut self, index: usize) -> &mut Vec<T> {
        let (mut node, mut shift) = (&mut self.root, self.shift);
        loop {
            match node {
                Node::Leaf(items) => return Arc::make_mut(items),
                Node::Branch(children) => {
                    let place = (index >> shift) % WIDTH;
                    shift -= BITS;
                    if place == children.len() {
                        let child = if shift == 0 { Node::Leaf(Arc::default()) } else { Node::Branch([].into()) };
                        *children = children.iter().cloned().chain([child]).collect();
                    }
                    node = &mut Arc::make_mut(children)[place];
                }
            }
        }
    }
}

impl<T> std::ops::Index<usize> for Versioned<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: usize) -> &T {
        let (mut node, mut shift) = (&self.root, self.shift);
        loop {
            match node {
                Node::Leaf(items) => return &items[index % WIDTH],
                Node::Branch(children) => (node, shift) = (&children[(index >> shift) % WIDTH], shift - BITS),
            }
        }
    }
}

impl<T: Clone> std::ops::IndexMut<usize> for Versioned<T> {
    fn index_mut(&mut self, index: usize) -> &mut T {
        &mut self.leaf_mut(index)[index % WIDTH]
    }
}

impl<T: Clone> FromIterator<T> for Versioned<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut all = Self::default();
        items.into_iter().for_each(|item| all.push(item));
        all
    }
}

#[cfg(test)]
mod tests {
    use super::Versioned;

    #[test]
    fn each_copy_keeps_its_own_items() {
        let (mut rng, mut copies) = (fastrand::Rng::with_seed(0), vec![(Versioned::default(), Vec::new())]);
        for step in 0..300 {
            let (mut versioned, mut plain) = copies[rng.usize(copies.len().saturating_sub(2)..copies.len())].clone();
            for item in 0..rng.usize(1..60) {
                versioned.push(item);
                plain.push(item);
            }
            let index = rng.usize(..plain.len());
            (versioned[index], plain[index]) = (step, step);
            copies.push((versioned, plain));
        }
        assert!(copies.iter().all(|(versioned, plain)| versioned.iter().eq(plain)));
        assert!(copies[300].0.len() > 4096);
    }
}
