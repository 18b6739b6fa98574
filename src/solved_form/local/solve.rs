//! Solves with the basis. Both do the same: they cancel a vector's entry at each matched slot by a multiple of that slot's
//! partner's line. From a vector by rows that is the ftran, and from one by columns the btran.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::order::strong_components;
use crate::solved_form::number::{Number, Sum};
use crate::solved_form::state::State;

/// A slot that the vector has, or gets, an entry at.
pub(super) struct Node<N> {
    pub slot: usize,
    pub partner: Option<usize>,
    /// The node whose partner's line first led here.
    pub parent: Option<usize>,
    /// What is left of the entry.
    pub sum: Sum<N>,
    /// The multiple of its partner's line.
    pub multiple: N,
    edges: Range<usize>,
}

/// The part of the basis that a vector reaches, nearest first.
pub(super) struct Reach<'a, N> {
    pub nodes: Vec<Node<N>>,
    places: FxHashMap<usize, usize>,
    /// The entries of the partners' lines, by node.
    edges: Vec<(usize, &'a N)>,
    /// Whether that is all of it.
    pub is_whole: bool,
}

impl<'a, N: Number> Reach<'a, N> {
    /// Follows the matching from the `given` entries, through `most` entries or to the end.
    pub fn new<'b>(
        state: &'a State<N>,
        given: impl Iterator<Item = (usize, &'b N)>,
        most: usize,
        budget: &mut Budget,
    ) -> Option<Self>
    where
        N: 'b,
    {
        let (most, room) = (most.min(budget.0), most.min(32));
        let places = FxHashMap::with_capacity_and_hasher(room, Default::default());
        let mut reach =
            Self { nodes: Vec::with_capacity(room), places, edges: Vec::with_capacity(room), is_whole: false };
        for (slot, entry) in given.take(most) {
            let node = reach.node(state, slot, None);
            reach.nodes[node].sum.add(entry);
        }
        let (first, mut next) = (reach.nodes.len(), 0);
        while next < reach.nodes.len() && first + reach.edges.len() < most {
            if let Some(partner) = reach.nodes[next].partner {
                let start = reach.edges.len();
                for (slot, entry) in state.line(partner).take(most - first - start) {
                    let node = reach.node(state, slot, Some(next));
                    reach.edges.push((node, entry));
                }
                reach.nodes[next].edges = start..reach.edges.len();
            }
            next += 1;
        }
        reach.is_whole = first + reach.edges.len() < most;
        budget.spend(1 + first + reach.edges.len()).map(|()| reach)
    }

    #[inline]
    fn node(&mut self, state: &State<N>, slot: usize, parent: Option<usize>) -> usize {
        *self.places.entry(slot).or_insert_with(|| {
            let partner = state.standings[slot].partner.map(|partner| partner as usize);
            self.nodes.push(Node { slot, partner, parent, sum: Sum::default(), multiple: N::default(), edges: 0..0 });
            self.nodes.len() - 1
        })
    }

    pub fn place(&self, slot: usize) -> Option<usize> {
        self.places.get(&slot).copied()
    }

    /// Cancels the entries at all matched slots. Of a reach that is not whole, the result is only a guess.
    pub fn solve(&mut self, budget: &mut Budget) -> Option<()> {
        let (nodes, edges) = (&self.nodes, &self.edges);
        let has_line = |&node: &usize| !nodes[node].edges.is_empty();
        let onward = |node: usize| edges[nodes[node].edges.clone()].iter().map(|edge| edge.0).filter(has_line);
        // Nearest first is nearly always an order of elimination.
        let is_ordered = (0..nodes.len()).all(|node| onward(node).all(|other| other >= node));
        if is_ordered || !self.is_whole {
            (0..nodes.len()).for_each(|node| self.cancel(node));
        } else {
            let (order, ends) = strong_components(nodes.len(), (0..nodes.len()).filter(has_line), onward);
            let blocks = || (0..ends.len()).rev().map(|k| &order[k.checked_sub(1).map_or(0, |k| ends[k])..ends[k]]);
            // A fraction's digits grow with the block.
            let work = |size: usize| if N::IS_EXACT { size.saturating_pow(4) } else { size.saturating_pow(3) / 8 };
            budget.spend(blocks().fold(0, |sum, block| work(block.len()).saturating_add(sum)))?;
            for block in blocks() {
                if let [node] = block { self.cancel(*node) } else { self.cancel_together(block)? }
            }
        }
        let is_sound = |node: &Node<N>| node.sum.size.is_finite() && (node.partner.is_none() || node.sum.vanishes());
        (N::IS_EXACT || !self.is_whole || self.nodes.iter().all(is_sound)).then_some(())
    }

    fn cancel(&mut self, node: usize) {
        let Node { sum, edges, .. } = &self.nodes[node];
        if let Some((_, pivot)) =
            self.edges[edges.clone()].iter().find(|edge| edge.0 == node).filter(|_| !sum.vanishes())
        {
            self.apply(node, sum.value.over(pivot).negated());
        }
    }

    fn apply(&mut self, node: usize, multiple: N) {
        for (other, entry) in &self.edges[self.nodes[node].edges.clone()] {
            self.nodes[*other].sum.add(&multiple.times(entry));
        }
        self.nodes[node].multiple = multiple;
    }

    /// Gaussian elimination, for nodes that lie on circles.
    fn cancel_together(&mut self, block: &[usize]) -> Option<()> {
        let (size, places) = (block.len(), block.iter().copied().zip(0..).collect::<FxHashMap<usize, usize>>());
        let mut rows = vec![vec![Sum::<N>::default(); size + 1]; size];
        for (k, &node) in block.iter().enumerate() {
            rows[k][size] = self.nodes[node].sum.clone();
            for (other, entry) in &self.edges[self.nodes[node].edges.clone()] {
                if let Some(&i) = places.get(other) {
                    rows[i][k] = Sum::of(*entry);
                }
            }
        }
        for k in 0..size {
            let usable = (k..size).rev().filter(|&i| !rows[i][k].vanishes());
            let best = usable.max_by(|&a, &b| rows[a][k].value.size().total_cmp(&rows[b][k].value.size()))?;
            rows.swap(k, best);
            let (pivot, below) = rows[k..].split_first_mut()?;
            for row in below.iter_mut().filter(|row| !row[k].vanishes()) {
                let factor = row[k].value.over(&pivot[k].value).negated();
                let entries = row.iter_mut().zip(&*pivot).skip(k + 1).filter(|(_, entry)| !entry.vanishes());
                entries.for_each(|(sum, entry)| sum.add(&factor.times(&entry.value)));
            }
        }
        let mut multiples = vec![N::default(); size];
        for (k, row) in rows.iter().enumerate().rev() {
            let known = (k + 1..size).filter(|&j| !row[j].vanishes());
            let rest = known.fold(row[size].clone(), |sum, j| sum.plus(&row[j].value.times(&multiples[j])));
            multiples[k] = rest.tidy().over(&row[k].value).negated();
        }
        block.iter().zip(multiples).for_each(|(&node, multiple)| self.apply(node, multiple));
        Some(())
    }

    /// After an ftran: the rate of each basic slot that moves.
    pub fn rates(&self) -> impl Iterator<Item = (usize, &N)> {
        self.nodes.iter().filter_map(|node| match node.partner {
            Some(column) => (!node.multiple.is_zero()).then_some((column, &node.multiple)),
            None => (!node.sum.vanishes()).then_some((node.slot, &node.sum.value)),
        })
    }

    /// After a btran: the coefficient of each nonbasic slot in the expression.
    pub fn prices(&self) -> Vec<(usize, N)> {
        let price = |node: &Node<N>| match node.partner {
            Some(row) => (!node.multiple.is_zero()).then(|| (row, node.multiple.negated())),
            None => (!node.sum.vanishes()).then(|| (node.slot, node.sum.value.clone())),
        };
        self.nodes.iter().filter_map(price).collect()
    }
}

/// An expression in terms of the nonbasic slots.
pub(in crate::solved_form) fn substitute<N: Number>(
    state: &State<N>,
    terms: &[(usize, N)],
    mut budget: Budget,
) -> Option<Vec<(usize, N)>> {
    let given = (!state.is_unmatched).then(|| terms.iter().map(|(slot, a)| (*slot, a)))?;
    let mut reach = Reach::new(state, given, usize::MAX, &mut budget).filter(|reach| reach.is_whole)?;
    reach.solve(&mut budget).map(|()| reach.prices())
}
