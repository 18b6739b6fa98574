//! Forms that are multiples of each other, as many are once their unknowns have been merged.

use std::hash::Hasher;

use rustc_hash::FxHasher;

use super::form::{Face, Role};
use crate::numeric::NONE;
use crate::numeric::tolerances::REDUCTION_PIVOT;

/// Keeps one of each set of parallel forms that may move, with the room that all of them leave. Nothing of `face` is gone yet.
pub(super) fn remove_parallel_forms(face: &mut Face) {
    let (first, Face { by_form, roles, rooms, .. }) = (face.unknowns(), face);
    // A collision only hides a pair until the next round.
    let mut table = vec![NONE; by_form.columns().next_power_of_two()];
    for e in 0..by_form.columns() {
        let Some((_, lead)) = by_form.column(e).next().filter(|_| roles[first + e] == Role::Moving) else { continue };
        let mut hasher = FxHasher::default();
        by_form.column(e).for_each(|(k, a)| hasher.write_u64(k as u64 ^ (a / lead).to_bits().rotate_left(32)));
        let index = hasher.finish() as usize & (table.len() - 1);
        let other = std::mem::replace(&mut table[index], e as u32) as usize;
        let Some((_, other_lead)) = (other < e).then(|| by_form.column(other).next()).flatten() else { continue };
        let scaled = |e: usize, lead: f64| by_form.column(e).map(move |(k, a)| (k, a / lead));
        let factor = other_lead / lead;
        if (REDUCTION_PIVOT..=1.0 / REDUCTION_PIVOT).contains(&factor.abs())
            && scaled(e, lead).eq(scaled(other, other_lead))
        {
            let room = rooms[first + e].times(factor);
            rooms[first + other].narrow(room);
            (roles[first + e], table[index]) = (Role::Gone, other as u32);
        }
    }
}
