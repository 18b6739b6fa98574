//! How much memory can be had. Linux grants any request and kills the process later, so large blocks ask first.

use std::fs::read_to_string;

/// Blocks below this size are not worth the reading of system files.
const SMALL_BYTES: usize = 32 << 20;

/// The first number after `key` in a system file.
fn number(path: &str, key: &str) -> Option<u64> {
    read_to_string(path).ok()?.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// The least of what the machine, the control group and the address-space limit leave, where the system tells.
fn available() -> Option<u64> {
    let left = |limit: Option<u64>, used: Option<u64>| Some(limit?.saturating_sub(used?));
    let own = |key: &str| number("/proc/self/status", key).map(|kibibytes| kibibytes << 10);
    [
        number("/proc/meminfo", "MemAvailable:").map(|kibibytes| kibibytes << 10),
        left(number("/sys/fs/cgroup/memory.max", ""), number("/sys/fs/cgroup/memory.stat", "anon ")),
        left(number("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""), own("VmRSS:")),
        left(number("/proc/self/limits", "Max address space"), own("VmSize:")),
    ]
    .into_iter()
    .flatten()
    .min()
}

/// Whether this many `f64` can be allocated, with a tenth to spare.
pub(crate) fn fits(numbers: usize) -> bool {
    let bytes = numbers.saturating_mul(8);
    bytes < SMALL_BYTES || available().is_none_or(|available| bytes as u64 <= available / 10 * 9)
}
