//! Connected components.

/// A union-find forest, in which each component's root is its first member.
pub(crate) struct Components {
    parents: Vec<u32>,
    count: usize,
}

impl Components {
    pub fn new(members: usize) -> Self {
        Self { parents: (0..members as u32).collect(), count: members }
    }

    #[inline]
    pub fn root(&mut self, mut member: usize) -> u32 {
        while self.parents[member] as usize != member {
            self.parents[member] = self.parents[self.parents[member] as usize];
            member = self.parents[member] as usize;
        }
        member as u32
    }

    /// Puts all of `members` into one component.
    #[inline]
    pub fn join(&mut self, members: impl IntoIterator<Item = usize>) {
        let mut members = members.into_iter();
        let Some(first) = members.next().filter(|_| self.count > 1) else { return };
        let mut root = self.root(first);
        for member in members {
            let other = self.root(member);
            if other != root {
                self.parents[root.max(other) as usize] = root.min(other);
                (root, self.count) = (root.min(other), self.count - 1);
            }
        }
    }

    /// Each member's root.
    pub fn labels(mut self) -> Vec<u32> {
        (0..self.parents.len()).map(|member| self.root(member)).collect()
    }
}
