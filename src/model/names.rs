//! The names of a model's rows or columns, in one buffer, with look-up.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::limits;

/// Distinct names, numbered in the order of their insertion.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    text: String,
    ends: Vec<usize>,
    /// The high half of a name's hash, which spares the table from reading names as it grows, and the name's number.
    table: HashTable<(u32, u32)>,
}

fn fingerprint(name: &str) -> u32 {
    (FxBuildHasher.hash_one(name.as_bytes()).wrapping_mul(SPREAD) >> 32) as u32
}

const SPREAD: u64 = 0x9E37_79B9_7F4A_7C15;

fn spread(fingerprint: u32) -> u64 {
    u64::from(fingerprint).wrapping_mul(SPREAD).rotate_left(26)
}

impl Names {
    /// The given names, with a fresh `{prefix}{index}` for each that is absent; or the name that is given twice.
    pub fn complete(prefix: &str, given: &[Option<String>]) -> Result<Self, String> {
        let mut taken = Self::default();
        for name in given.iter().flatten() {
            taken.insert(name).ok_or_else(|| name.clone())?;
        }
        if taken.len() == given.len() {
            return Ok(taken);
        }
        let mut names = Self::default();
        for (index, name) in given.iter().enumerate() {
            match name {
                Some(name) => names.insert(name),
                None => names.insert(&taken.unused(format!("{prefix}{index}"))),
            };
        }
        Ok(names)
    }

    /// Whether files can hold a name.
    pub fn check(name: &str) -> Result<(), String> {
        if name.is_empty() || name.len() > limits::NAME_BYTES || name.trim() != name || name.contains(char::is_control)
        {
            return Err(format!("{name:?} cannot be a name: it is empty, padded, too long or not printable"));
        }
        Ok(())
    }

    /// `name`, lengthened until it is not among these.
    pub fn unused(&self, mut name: String) -> String {
        while self.find(&name).is_some() {
            name.push('_');
        }
        name
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &str {
        &self.text[if index == 0 { 0 } else { self.ends[index - 1] }..self.ends[index]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.get(index))
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<usize> {
        let print = fingerprint(name);
        let found = self.table.find(spread(print), |&(p, index)| p == print && self.get(index as usize) == name);
        found.map(|&(_, index)| index as usize)
    }

    /// Frees a name for another use. It keeps its number, but is found no more.
    pub fn release(&mut self, index: usize) {
        let hash = spread(fingerprint(self.get(index)));
        if let Ok(entry) = self.table.find_entry(hash, |&(_, other)| other as usize == index) {
            entry.remove();
        }
    }

    /// Removes the last name.
    pub fn pop(&mut self) {
        let Some(last) = self.len().checked_sub(1) else { return };
        self.release(last);
        self.ends.pop();
        self.text.truncate(self.ends.last().copied().unwrap_or(0));
    }

    /// Adds a name and returns its number, or `None` if it is there already.
    pub fn insert(&mut self, name: &str) -> Option<usize> {
        if self.find(name).is_some() {
            return None;
        }
        let (index, print) = (self.len(), fingerprint(name));
        self.text.push_str(name);
        self.ends.push(self.text.len());
        self.table.insert_unique(spread(print), (print, index as u32), |&(p, _)| spread(p));
        Some(index)
    }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text && self.ends == other.ends
    }
}
