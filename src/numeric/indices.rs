//! Tables of indices.

/// Marks "no such index" in tables of `u32`.
pub(crate) const NONE: u32 = u32::MAX;

/// The table that takes each of `members` to its position, and every other index below `size` to [`NONE`].
pub(crate) fn positions(members: &[u32], size: usize) -> Vec<u32> {
    let mut table = vec![NONE; size];
    for (position, &member) in members.iter().enumerate() {
        table[member as usize] = position as u32;
    }
    table
}
