//! Rows or columns filed by their number of entries.

use crate::model::NONE;

/// Doubly linked lists, one for each count.
pub(super) struct Buckets {
    heads: Vec<u32>,
    /// The previous item, the next item, and the count, which is [`NONE`] for an item that is not filed.
    links: Vec<[u32; 3]>,
    pub filed: usize,
}

impl Buckets {
    pub fn new(items: usize, largest_count: usize) -> Self {
        Self { heads: vec![NONE; largest_count + 1], links: vec![[NONE; 3]; items], filed: 0 }
    }

    /// Files `item` under `count`. One with no entries is dropped.
    #[inline]
    pub fn file(&mut self, item: usize, count: usize) {
        self.remove(item);
        if count > 0 {
            let next = std::mem::replace(&mut self.heads[count], item as u32);
            self.links[item] = [NONE, next, count as u32];
            if next != NONE {
                self.links[next as usize][0] = item as u32;
            }
            self.filed += 1;
        }
    }

    #[inline]
    pub fn remove(&mut self, item: usize) {
        let [previous, next, count] = std::mem::replace(&mut self.links[item], [NONE; 3]);
        if count == NONE {
            return;
        }
        match previous {
            NONE => self.heads[count as usize] = next,
            _ => self.links[previous as usize][1] = next,
        }
        if next != NONE {
            self.links[next as usize][0] = previous;
        }
        self.filed -= 1;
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
