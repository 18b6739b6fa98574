//! Whether a block of memory can be had. Linux grants any request and kills the process later, so large blocks ask first.

#[cfg(target_os = "linux")]
use super::linux::available_bytes;
#[cfg(target_os = "linux")]
pub(crate) use super::linux::caches_in_address_space;

/// Blocks below this size are not worth the reading of system files.
const SMALL_BYTES: usize = 32 << 20;
/// What a large block leaves for the small ones that do not ask.
const SPARE_BYTES: u64 = 32 << 20;

#[cfg(not(target_os = "linux"))]
fn available_bytes() -> Option<u64> {
    None
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn caches_in_address_space() -> usize {
    usize::MAX
}

/// Whether this many `f64` can be allocated now.
pub(crate) fn fits(numbers: usize) -> bool {
    let bytes = numbers.saturating_mul(8);
    bytes < SMALL_BYTES || available_bytes().is_none_or(|left| bytes as u64 <= left.saturating_sub(SPARE_BYTES))
}
