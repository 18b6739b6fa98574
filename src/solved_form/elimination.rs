//! A system from which variables are eliminated: by its equations (Gauss), and by pairs of inequalities (Fourier and Motzkin).

use rustc_hash::FxHashMap;

use super::interval::{Statement, Terms};
use super::number::{Number, Sum};
use super::types::Relation;

/// `terms relation number`. An inequality is `≥` or `>`.
#[derive(Clone)]
pub(super) struct Line<N> {
    pub terms: Terms<N>,
    pub relation: Relation,
    pub number: N,
}

impl<N: Number> Line<N> {
    pub fn is_inequality(&self) -> bool {
        matches!(self.relation, Relation::AtLeast | Relation::Greater)
    }

    pub fn statement(&self) -> Statement<N> {
        Statement::new(self.terms.clone(), self.relation, &self.number)
    }

    fn coefficient(&self, slot: usize) -> Option<&N> {
        self.terms.binary_search_by_key(&slot, |term| term.0).ok().map(|place| &self.terms[place].1)
    }

    /// Both sides divided by a number.
    pub fn over(&self, divisor: &N) -> Self {
        let terms = self.terms.iter().map(|(slot, a)| (*slot, a.over(divisor))).collect();
        Self { terms, relation: self.relation, number: self.number.over(divisor) }
    }

    /// This plus the multiple of `other` that cancels `slot`, which both have.
    fn cancelled(&self, other: &Self, slot: usize) -> Option<Self> {
        let factor = self.coefficient(slot)?.over(other.coefficient(slot)?).negated();
        let mut parts: Vec<_> =
            self.terms.iter().cloned().chain(other.terms.iter().map(|(j, a)| (*j, a.times(&factor)))).collect();
        parts.sort_by_key(|part| part.0);
        let sum =
            |run: &[(usize, N)]| (run[0].0, run.iter().fold(Sum::default(), |sum, part| sum.plus(&part.1)).tidy());
        Some(Self {
            terms: parts.chunk_by(|a, b| a.0 == b.0).map(sum).filter(|(j, a)| *j != slot && !a.is_zero()).collect(),
            relation: if other.relation == Relation::Greater { Relation::Greater } else { self.relation },
            number: Sum::of(&self.number).plus(&other.number.times(&factor)).tidy(),
        })
    }
}

/// A satisfiable system, so a line with no terms is true. Lines keep their numbers.
#[derive(Default)]
pub(super) struct System<N> {
    pub lines: Vec<Option<Line<N>>>,
    pub count: usize,
    /// The lines that each column is in, and the inequalities on each set of columns, with some that have gone.
    uses: FxHashMap<usize, Vec<usize>>,
    alike: FxHashMap<Vec<usize>, Vec<usize>>,
}

impl<N: Number> System<N> {
    /// Of two inequalities that differ only in their numbers, it keeps the stronger.
    pub fn insert(&mut self, line: Line<N>) {
        let Some((_, first)) = line.terms.first() else { return };
        let line =
            line.over(&if first.sign().is_lt() && line.is_inequality() { first.negated() } else { first.clone() });
        if line.is_inequality() {
            let alike = self.alike.entry(line.terms.iter().map(|term| term.0).collect()).or_default();
            alike.retain(|&k| self.lines[k].is_some());
            let same =
                alike.iter().copied().find(|&k| self.lines[k].as_ref().is_some_and(|other| other.terms == line.terms));
            if let Some(other) = same.and_then(|k| self.lines[k].as_mut()) {
                let are_equal = Sum::of(&line.number).plus(&other.number.negated()).vanishes();
                let is_stronger =
                    if are_equal { line.relation == Relation::Greater } else { line.number > other.number };
                if is_stronger {
                    *other = line;
                }
                return;
            }
            alike.push(self.lines.len());
        }
        line.terms.iter().for_each(|term| self.uses.entry(term.0).or_default().push(self.lines.len()));
        self.lines.push(Some(line));
        self.count += 1;
    }

    pub fn take(&mut self, k: usize) -> Option<Line<N>> {
        self.lines[k].take().inspect(|_| self.count -= 1)
    }

    /// The number of lines in which a column has a positive coefficient, and a negative one.
    pub fn signs(&mut self, slot: usize) -> [usize; 2] {
        let uses = self.uses.entry(slot).or_default();
        uses.retain(|&k| self.lines[k].is_some());
        let is_positive = |&&k: &&usize| {
            self.lines[k].as_ref().and_then(|line| line.coefficient(slot)).is_some_and(|a| a.sign().is_gt())
        };
        let positive = uses.iter().filter(is_positive).count();
        [positive, uses.len() - positive]
    }

    fn take_all_with(&mut self, slot: usize) -> Vec<Line<N>> {
        self.uses.remove(&slot).into_iter().flatten().filter_map(|k| self.take(k)).collect()
    }

    /// Replaces a column by what an `equation`, which is not in the system, says it is.
    pub fn substitute(&mut self, equation: &Line<N>, slot: usize) {
        self.take_all_with(slot)
            .iter()
            .filter_map(|line| line.cancelled(equation, slot))
            .for_each(|line| self.insert(line));
    }

    /// Eliminates a column that is only in inequalities, unless `go_on` fails.
    pub fn pair_off<E>(&mut self, slot: usize, go_on: impl Fn(usize) -> Result<(), E>) -> Result<(), E> {
        let (below, above): (Vec<_>, Vec<_>) = self
            .take_all_with(slot)
            .into_iter()
            .partition(|line| line.coefficient(slot).is_some_and(|a| a.sign().is_gt()));
        for line in &below {
            go_on(below.len() * above.len() * line.terms.len())?;
            above.iter().filter_map(|other| line.cancelled(other, slot)).for_each(|line| self.insert(line));
        }
        Ok(())
    }
}
