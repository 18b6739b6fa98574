//! Refinement to the coarsest equitable partition, by a worklist that resumes after each isolation.
//!
//! A cell that is split need not be used as a splitter in all its parts: the sums over the largest follow from the
//! others (Paige and Tarjan). So a variable is in a splitter `O(log n)` times over the whole ladder.
//!
//! A *signed* refinement is that of the doubled graph, which has each variable with both signs, but keeps only one of
//! each two cells that mirror each other. A cell that is its own mirror has members of sign 0, and adds to no sum.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::copies::Copies;
use super::residue::{add, negated, residues};
use crate::lp::Lp;
use crate::model::Partition;
use crate::numeric::{Matrix, key};
use crate::runtime::{Control, Limit};

/// In place of a sum: the current splitter has not met this variable.
const UNMET: u64 = u64::MAX - 1;
/// In place of a sum: this variable is alone in its cell.
const ALONE: u64 = u64::MAX;

#[derive(Clone, Copy)]
struct Member {
    sum: u64,
    cell: u32,
    /// Its index in `order`.
    position: u32,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    start: u32,
    len: u32,
    /// The members that the current splitter has met, which stand last.
    met: u32,
    queued: bool,
}

/// An equitable partition of an LP's variables that can be refined further.
pub(crate) struct Refiner {
    /// The matrix by columns and by rows, each with its entries' residues.
    matrices: [(Arc<Matrix>, Vec<u64>); 2],
    members: Vec<Member>,
    /// The sign with which each variable is in its cell; empty unless the refinement is signed.
    signs: Vec<i8>,
    /// The variables, cell by cell.
    order: Vec<u32>,
    cells: Vec<Cell>,
    queue: Vec<u32>,
    /// The cells that have been made or have shrunk since this was last cleared.
    changed: Vec<u32>,
    /// Those of the isolation before.
    latest: Vec<u32>,
    met: Vec<u32>,
    met_cells: Vec<u32>,
    /// Splitters used so far.
    splitters: usize,
    copies: Option<Copies>,
}

impl Refiner {
    /// The coarsest equitable partition of `lp`, or the coarsest that refines `within`.
    pub fn new(lp: &Lp, within: Option<&Partition>, control: &Control) -> Result<Self, Limit> {
        Self::with_signs(lp, within, Vec::new(), control)
    }

    /// The coarsest signed partition, and the signs. The costs and bounds of `lp` are those after the first `signs`.
    pub fn signed(lp: &Lp, signs: Vec<i8>, control: &Control) -> Result<(Partition, Vec<i8>), Limit> {
        Self::with_signs(lp, None, signs, control).map(|refiner| (refiner.partition(), refiner.signs))
    }

    fn with_signs(lp: &Lp, within: Option<&Partition>, signs: Vec<i8>, control: &Control) -> Result<Self, Limit> {
        let (mut colours, mut cells) = (FxHashMap::default(), Vec::<Cell>::new());
        let mut last = None;
        let colour = |v: usize| {
            let data = [lp.cost[v], lp.lower[v], lp.upper[v]].map(key);
            let key =
                (v < lp.columns(), within.map_or(u32::from(is_mirrored(&signs, v)), |within| within.class_of[v]), data);
            let cell = match last {
                Some((same, cell)) if same == key => cell,
                _ => *colours.entry(key).or_insert(cells.len()),
            };
            last = Some((key, cell));
            cells.resize(cells.len().max(cell + 1), Cell { queued: true, ..Cell::default() });
            cells[cell].len += 1;
            Member { sum: UNMET, cell: cell as u32, position: cells[cell].len - 1 }
        };
        let mut members: Vec<Member> = (0..lp.variables()).map(colour).collect();
        cells.iter_mut().fold(0, |start, cell| {
            cell.start = start;
            start + cell.len
        });
        let mut order = vec![0; members.len()];
        for (v, member) in members.iter_mut().enumerate() {
            member.position += cells[member.cell as usize].start;
            order[member.position as usize] = v as u32;
            if cells[member.cell as usize].len == 1 && !is_mirrored(&signs, v) {
                member.sum = ALONE;
            }
        }
        let mut queue: Vec<u32> = (0..cells.len() as u32).collect();
        queue.sort_by_key(|&cell| Reverse(cells[cell as usize].len));
        let matrices = [&lp.by_column, &lp.by_row].map(|matrix| (matrix.clone(), residues(matrix.raw().2)));
        let mut refiner = Self {
            matrices,
            members,
            signs,
            order,
            cells,
            queue,
            changed: Vec::new(),
            latest: Vec::new(),
            met: Vec::new(),
            met_cells: Vec::new(),
            splitters: 0,
            copies: None,
        };
        refiner.refine(control)?;
        Ok(refiner)
    }

    fn columns(&self) -> usize {
        self.matrices[0].0.columns()
    }

    pub fn partition(&self) -> Partition {
        let labels: Vec<u32> = self.members.iter().map(|member| member.cell).collect();
        Partition::from_labels(&labels, self.columns())
    }

    /// From now on [`grow`](Self::grow) isolates a variable in every block at once. `partition` is the current one.
    pub fn keep_copies_together(&mut self, block_of: Vec<u32>, partition: &Partition) {
        self.copies = Copies::find(block_of, partition);
    }

    /// About how many classes the [`finest`](Self::finest) partition has.
    pub fn last_classes(&self) -> usize {
        self.copies.as_ref().map_or(self.members.len(), |copies| copies.last_classes)
    }

    /// A partition in which no class has two members in one block.
    pub fn finest(&mut self, control: &Control) -> Result<Partition, Limit> {
        if self.copies.is_none() {
            return Ok(Partition::discrete(self.members.len(), self.columns()));
        }
        self.grow(usize::MAX, |_| true, control)?;
        Ok(self.partition())
    }

    /// Isolates variables until there are `target` classes, each time in the smallest class whose members are
    /// `wanted`. Returns `false` if no such class with several members is left before that.
    pub fn grow(&mut self, target: usize, wanted: impl Fn(usize) -> bool, control: &Control) -> Result<bool, Limit> {
        let mut smallest = BinaryHeap::new();
        self.changed = (0..self.cells.len() as u32).collect();
        while self.cells.len() < target {
            self.latest.clear();
            std::mem::swap(&mut self.latest, &mut self.changed);
            for &index in &self.latest {
                let Cell { start, len, .. } = self.cells[index as usize];
                if len > 1 && wanted(self.order[start as usize] as usize) {
                    smallest.push(Reverse((len, index)));
                }
            }
            let current = |&Reverse((len, index)): &Reverse<(u32, u32)>| self.cells[index as usize].len == len;
            let Some(Reverse((_, index))) = std::iter::from_fn(|| smallest.pop()).find(current) else {
                return Ok(false);
            };
            let Cell { start, len, .. } = self.cells[index as usize];
            let members = &self.order[start as usize..][..len as usize];
            match &mut self.copies {
                None => self.isolate(members[0] as usize, control)?,
                Some(copies) => {
                    self.met = copies.pick(index, members, |v| self.members[v as usize].cell == index);
                    self.met.iter().for_each(|&v| self.members[v as usize].sum = 1);
                    self.split_met();
                    self.refine(control)?;
                }
            }
        }
        Ok(true)
    }

    /// Isolates all `wanted` variables, and returns those whose classes the last isolation split.
    pub fn last_to_split(mut self, wanted: impl Fn(usize) -> bool, control: &Control) -> Result<Vec<u32>, Limit> {
        self.grow(usize::MAX, wanted, control)?;
        self.latest.sort_unstable();
        self.latest.dedup();
        let cells = self.latest.iter().map(|&index| self.cells[index as usize]);
        Ok(cells.flat_map(|cell| &self.order[cell.start as usize..][..cell.len as usize]).copied().collect())
    }

    /// Gives a variable a class of its own, and refines until the partition is equitable again.
    pub fn isolate(&mut self, v: usize, control: &Control) -> Result<(), Limit> {
        if self.members[v].sum != ALONE {
            self.members[v].sum = 1;
            self.met.push(v as u32);
            self.split_met();
        }
        self.refine(control)
    }

    fn refine(&mut self, control: &Control) -> Result<(), Limit> {
        while let Some(splitter) = self.queue.pop().filter(|_| self.cells.len() < self.members.len()) {
            self.splitters += 1;
            control.check_at(self.splitters)?;
            self.cells[splitter as usize].queued = false;
            self.sum_over(self.cells[splitter as usize]);
            if !self.signs.is_empty() {
                self.orient_met();
            }
            self.split_met();
        }
        Ok(())
    }

    /// Gives each neighbour of a cell the sum of its coefficients with the cell's members.
    fn sum_over(&mut self, cell: Cell) {
        let (variables, n) = (&self.order[cell.start as usize..][..cell.len as usize], self.columns());
        if is_mirrored(&self.signs, variables[0] as usize) {
            return;
        }
        let of_rows = variables[0] as usize >= n;
        let (matrix, weights) = &self.matrices[usize::from(of_rows)];
        let ((starts, neighbours, _), (own_offset, offset)) = (matrix.raw(), if of_rows { (n, 0) } else { (0, n) });
        for &v in variables {
            let span = starts[v as usize - own_offset]..starts[v as usize - own_offset + 1];
            let is_negated = self.signs.get(v as usize) == Some(&-1);
            for (&neighbour, &weight) in neighbours[span.clone()].iter().zip(&weights[span]) {
                let weight = if is_negated { negated(weight) } else { weight };
                let sum = &mut self.members[offset + neighbour as usize].sum;
                if *sum < UNMET {
                    *sum = add(*sum, weight);
                } else if *sum == UNMET {
                    *sum = weight;
                    self.met.push(offset as u32 + neighbour);
                }
            }
        }
    }

    /// Gives each sum its variable's sign. One that had none takes the sign that makes its sum the smaller residue. Its
    /// cell's parts then all become splitters, since the sums over none of them follow from the others.
    fn orient_met(&mut self) {
        for &v in &self.met {
            let (Member { sum, cell, .. }, sign) = (&mut self.members[v as usize], &mut self.signs[v as usize]);
            if *sign == 0 && *sum != 0 {
                *sign = if *sum < negated(*sum) { 1 } else { -1 };
                if !std::mem::replace(&mut self.cells[*cell as usize].queued, true) {
                    self.queue.push(*cell);
                }
            }
            if *sign < 0 {
                *sum = negated(*sum);
            }
        }
    }

    /// Splits every cell by its members' sums. A sum of zero is the same as none.
    fn split_met(&mut self) {
        for v in self.met.drain(..) {
            let Member { sum, cell: index, position } = self.members[v as usize];
            if sum == 0 {
                self.members[v as usize].sum = UNMET;
                continue;
            }
            let cell = &mut self.cells[index as usize];
            if cell.met == 0 {
                self.met_cells.push(index);
            }
            cell.met += 1;
            let back = cell.start + cell.len - cell.met;
            self.members[self.order[back as usize] as usize].position = position;
            self.members[v as usize].position = back;
            self.order.swap(position as usize, back as usize);
        }
        while let Some(index) = self.met_cells.pop() {
            self.split(index as usize);
        }
    }

    fn split(&mut self, index: usize) {
        let Cell { start, len, met, queued } = self.cells[index];
        self.cells[index].met = 0;
        let (first_met, end) = ((start + len - met) as usize, (start + len) as usize);
        let (members, tail) = (&mut self.members, &mut self.order[first_met..end]);
        let uniform = tail.iter().all(|&v| members[v as usize].sum == members[tail[0] as usize].sum);
        if uniform && met == len {
            return tail.iter().for_each(|&v| members[v as usize].sum = UNMET);
        }
        if !uniform {
            tail.sort_unstable_by_key(|&v| members[v as usize].sum);
        }
        // The members that were not met keep the cell, so that they need not be visited.
        let first_new = self.cells.len();
        self.cells[index].len = len - met;
        let (mut current, mut current_sum) = (index, if met == len { members[tail[0] as usize].sum } else { 0 });
        for (position, &v) in (first_met as u32..).zip(tail.iter()) {
            if members[v as usize].sum != current_sum {
                (current, current_sum) = (self.cells.len(), members[v as usize].sum);
                self.cells.push(Cell { start: position, ..Cell::default() });
            }
            self.cells[current].len += 1;
            members[v as usize] = Member { sum: UNMET, cell: current as u32, position };
        }
        let parts = std::iter::once(index).chain(first_new..self.cells.len());
        let skipped = if queued { Some(index) } else { parts.clone().max_by_key(|&part| self.cells[part].len) };
        for part in parts {
            let cell = &mut self.cells[part];
            if cell.len == 1 && !is_mirrored(&self.signs, self.order[cell.start as usize] as usize) {
                members[self.order[cell.start as usize] as usize].sum = ALONE;
            }
            if Some(part) != skipped {
                cell.queued = true;
                self.queue.push(part as u32);
            }
            self.changed.push(part as u32);
        }
    }
}

fn is_mirrored(signs: &[i8], v: usize) -> bool {
    signs.get(v) == Some(&0)
}
