//! State that does not cross a `fork`. The child has none of the parent's other threads, so it would wait for ever to
//! join one, or for a lock that one holds.

use std::sync::OnceLock;

/// A value that starts from its default in each process. Those of the ancestors are left as they are, and come first.
pub(crate) struct PerProcess<T>(OnceLock<Box<(u32, T, Self)>>);

impl<T: Default> PerProcess<T> {
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }

    pub fn get(&self) -> &T {
        self.of(std::process::id())
    }

    fn of(&self, process: u32) -> &T {
        let (owner, value, later) = &**self.0.get_or_init(|| Box::new((process, T::default(), Self::new())));
        if *owner == process && later.0.get().is_none() { value } else { later.of(process) }
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::PerProcess;

    #[test]
    fn a_child_starts_afresh_even_with_the_number_of_an_ancestor() {
        let state = PerProcess::<Cell<u32>>::new();
        let seen = [7, 7, 8, 8, 7].map(|process| state.of(process).replace(process));
        assert_eq!(seen, [0, 7, 0, 8, 0]);
    }
}
