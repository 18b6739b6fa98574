//! Interchangeable blocks, such as bins, colours and machines, from a few refinements and with no search.
//!
//! If variables are isolated until no class is left, the last isolation tells two blocks apart. Their common neighbours
//! tie all the blocks together. Once those are isolated instead, the rest falls into components with one member of each
//! class, and two components with the same classes can be swapped.

use rustc_hash::FxHashMap;

use super::refine::Refiner;
use crate::lp::Lp;
use crate::model::Partition;
use crate::numeric::Components;
use crate::runtime::{Control, Limit};

/// The kinds of block that are looked for, one after the other.
const ROUNDS: usize = 6;

/// Blocks of columns that can be permuted in any way. Columns at the same place in two blocks correspond.
pub(crate) struct Orbitope {
    pub blocks: Vec<Vec<u32>>,
}

/// The orbitopes within the `equitable` partition of `lp` that move some `wanted` column.
pub(crate) fn orbitopes(
    lp: &Lp,
    equitable: &Partition,
    wanted: &[bool],
    control: &Control,
) -> Result<Vec<Orbitope>, Limit> {
    let (n, mut partition, mut found) = (lp.columns(), equitable.clone(), Vec::new());
    let is_wanted = |v: usize| wanted.get(v) == Some(&true);
    for _ in 0..ROUNDS {
        if !(0..n).any(|j| is_wanted(j) && partition.sizes[partition.class_of[j] as usize] > 1) {
            break;
        }
        let swapped = Refiner::new(lp, Some(&partition), control)?.last_to_split(is_wanted, control)?;
        let mut marks = vec![0; lp.variables()];
        swapped.iter().flat_map(|&v| neighbours(lp, v as usize)).for_each(|v| marks[v] = 1 + v as u32);
        swapped.iter().for_each(|&v| marks[v as usize] = 0);
        let families = families(lp, &split(lp, &partition, &marks, control)?);
        if families.is_empty() {
            break;
        }
        marks.fill(0);
        for blocks in families {
            for (block, mark) in blocks.iter().zip(1..) {
                block.iter().for_each(|&v| marks[v as usize] = mark);
            }
            if blocks[0].iter().any(|&v| is_wanted(v as usize)) {
                let columns = |block: Vec<u32>| block.into_iter().filter(|&v| (v as usize) < n).collect();
                found.push(Orbitope { blocks: blocks.into_iter().map(columns).collect() });
            }
        }
        partition = split(lp, &partition, &marks, control)?;
    }
    Ok(found)
}

fn neighbours(lp: &Lp, v: usize) -> impl Iterator<Item = usize> {
    let n = lp.columns();
    let (line, offset) = if v < n { (lp.by_column.column(v), n) } else { (lp.by_row.column(v - n), 0) };
    line.map(move |(k, _)| offset + k)
}

/// The coarsest equitable partition that refines `partition`, and keeps different `marks` apart.
fn split(lp: &Lp, partition: &Partition, marks: &[u32], control: &Control) -> Result<Partition, Limit> {
    let mut seen = FxHashMap::default();
    let keys = partition.class_of.iter().zip(marks);
    let labels: Vec<u32> = keys.zip(0..).map(|(key, v)| *seen.entry(key).or_insert(v)).collect();
    Ok(Refiner::new(lp, Some(&Partition::from_labels(&labels, lp.columns())), control)?.partition())
}

/// The components of the variables that are not alone, each in the order of its classes, and grouped by those. One with
/// two members of a class is left out.
fn families(lp: &Lp, partition: &Partition) -> Vec<Vec<Vec<u32>>> {
    let class = |v: u32| partition.class_of[v as usize];
    let (is_moved, mut components) =
        (|v: usize| partition.sizes[class(v as u32) as usize] > 1, Components::new(lp.variables()));
    for j in (0..lp.columns()).filter(|&j| is_moved(j)) {
        components.join(std::iter::once(j).chain(neighbours(lp, j).filter(|&v| is_moved(v))));
    }
    let labels = components.labels();
    let mut moved: Vec<u32> = (0..lp.variables() as u32).filter(|&v| is_moved(v as usize)).collect();
    moved.sort_unstable_by_key(|&v| (labels[v as usize], class(v)));
    let mut blocks: Vec<&[u32]> = moved.chunk_by(|&a, &b| labels[a as usize] == labels[b as usize]).collect();
    blocks.retain(|block| block.windows(2).all(|pair| class(pair[0]) != class(pair[1])));
    blocks.sort_by_key(|block| class(block[0]));
    let alike = blocks.chunk_by(|a, b| a.iter().map(|&v| class(v)).eq(b.iter().map(|&v| class(v))));
    alike.filter(|family| family.len() > 1).map(|family| family.iter().map(|block| block.to_vec()).collect()).collect()
}
