//! The ladder on an LP of independent blocks. Those that share no class climb apart, and identical ones as one.

use super::ladder::climb_ladder;
use super::lift::Level;
use super::run::Run;
use super::schedule::Schedule;
use crate::lp::{FoundBasis, Lp, Vertex};
use crate::model::{BasisStatus, Partition};
use crate::numeric::{Components, NONE};
use crate::runtime::{Activity, Limit};
use crate::symmetry::{ClassUnits, Refiner, fold};

/// Blocks with fewer nonzeros share one ladder, as each level has a cost of its own.
const OWN_LADDER: usize = 2000;

/// Takes the optimal basis of the `coarsest` level, whose partition is the `refiner`'s, to one of `unfolded`.
pub(crate) fn climb(
    unfolded: &Lp,
    coarsest: Level,
    mut refiner: Refiner,
    run: &mut Run<'_>,
) -> Result<FoundBasis, Limit> {
    if run.schedule == Schedule::Paper {
        return climb_ladder(unfolded, coarsest, &mut refiner, run);
    }
    let blocks = unfolded.blocks();
    let parts = parts(unfolded, &blocks, &coarsest.partition);
    if parts.is_empty() {
        refiner.keep_copies_together(blocks, &coarsest.partition);
        return climb_ladder(unfolded, coarsest, &mut refiner, run);
    }
    drop(refiner);
    let mut statuses = vec![BasisStatus::Basic; unfolded.variables()];
    for variables in parts {
        run.control.switch_to(Activity::Reduce);
        let lp = unfolded.restricted(&variables);
        let level = restricted(&coarsest, &variables, &lp);
        let mut refiner = Refiner::new(&lp, Some(&level.partition), run.control)?;
        refiner.keep_copies_together(lp.blocks(), &level.partition);
        let found = climb_ladder(&lp, level, &mut refiner, run)?;
        variables.iter().zip(found.statuses).for_each(|(&v, status)| statuses[v as usize] = status);
    }
    Ok(statuses.into())
}

/// The variables of each ladder, or nothing if one ladder will do.
fn parts(lp: &Lp, blocks: &[u32], partition: &Partition) -> Vec<Vec<u32>> {
    let class = |v: usize| partition.class_of[v] as usize;
    let mut families = Components::new(partition.classes());
    blocks.iter().enumerate().for_each(|(v, &block)| families.join([class(v), class(block as usize)]));
    let (family_of, mut nonzeros) = (families.labels(), vec![0; partition.classes()]);
    (0..lp.columns()).for_each(|j| nonzeros[family_of[class(j)] as usize] += lp.by_column.column(j).len());
    let large = nonzeros.iter().filter(|&&count| count >= OWN_LADDER).count();
    if large < 2 {
        return Vec::new();
    }
    // The first part has the small families.
    let (mut parts, mut part_of) = (vec![Vec::new()], vec![NONE; nonzeros.len()]);
    for v in 0..lp.variables() {
        let family = family_of[class(v)] as usize;
        if part_of[family] == NONE && nonzeros[family] >= OWN_LADDER {
            part_of[family] = parts.len() as u32;
            parts.push(Vec::new());
        }
        parts[if part_of[family] == NONE { 0 } else { part_of[family] as usize }].push(v as u32);
    }
    parts.retain(|part| !part.is_empty());
    parts
}

/// The part of `level` on `variables`, which are whole classes, and whose LP is `lp`.
fn restricted(level: &Level, variables: &[u32], lp: &Lp) -> Level {
    let class = |v: u32| level.partition.class_of[v as usize] as usize;
    let label = |&v: &u32| variables.partition_point(|&other| other < level.partition.first[class(v)]) as u32;
    let partition = Partition::from_labels(&variables.iter().map(label).collect::<Vec<_>>(), lp.columns());
    let classes = || partition.first.iter().map(|&k| class(variables[k as usize]));
    let vertex = Vertex {
        statuses: classes().map(|class| level.vertex.statuses[class]).collect(),
        values: classes().map(|class| level.vertex.values[class]).collect(),
        reduced: classes().map(|class| level.vertex.reduced[class]).collect(),
    };
    let folded = fold(lp, &partition, ClassUnits::Orthonormal);
    Level::coarsest(partition, folded, vertex)
}
