//! Rows or columns filed by their number of entries.

use crate::numeric::NONE;

/// Doubly linked lists, one for each count. Singletons queue up, for the reason given in `singletons`; otherwise the
/// newest comes first.
pub(super) struct Buckets {
    heads: Vec<u32>,
    last_singleton: u32,
    /// The previous item, the next item, and the count, which is [`NONE`] for an item that is not filed.
    links: Vec<[u32; 3]>,
    pub filed: usize,
}

impl Buckets {
    pub fn new(items: usize, largest_count: usize) -> Self {
        Self { heads: vec![NONE; largest_count + 1], last_singleton: NONE, links: vec![[NONE; 3]; items], filed: 0 }
    }

    /// Files `item` under `count`. One with no entries is dropped.
    #[inline]
    pub fn file(&mut self, item: usize, count: usize) {
        self.remove(item);
        if count == 0 {
            return;
        }
        let (previous, next) = if count == 1 { (self.last_singleton, NONE) } else { (NONE, self.heads[count]) };
        self.links[item] = [previous, next, count as u32];
        self.join(previous, item as u32, count);
        self.join(item as u32, next, count);
        self.filed += 1;
    }

    #[inline]
    fn join(&mut self, previous: u32, next: u32, count: usize) {
        match previous {
            NONE => self.heads[count] = next,
            _ => self.links[previous as usize][1] = next,
        }
        match next {
            NONE if count == 1 => self.last_singleton = previous,
            NONE => {}
            _ => self.links[next as usize][0] = previous,
        }
    }

    #[inline]
    pub fn remove(&mut self, item: usize) {
        let [previous, next, count] = std::mem::replace(&mut self.links[item], [NONE; 3]);
        if count != NONE {
            self.join(previous, next, count as usize);
            self.filed -= 1;
        }
    }

    #[inline]
    pub fn first(&self, count: usize) -> Option<usize> {
        self.heads.get(count).filter(|&&item| item != NONE).map(|&item| item as usize)
    }

    #[inline]
    pub fn next(&self, item: usize) -> Option<usize> {
        Some(self.links[item][1]).filter(|&next| next != NONE).map(|next| next as usize)
    }
}
