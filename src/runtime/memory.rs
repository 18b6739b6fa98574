//! How much memory can be had. Linux grants any request and kills the process later, so large blocks ask first.

use std::fs::read_to_string;
use std::path::Path;
use std::sync::LazyLock;

/// Blocks below this size are not worth the reading of system files.
const SMALL_BYTES: usize = 32 << 20;
/// What a large block leaves for the small ones that do not ask.
const SPARE_BYTES: u64 = 32 << 20;

/// The first number after `key` in a system file.
fn number(path: impl AsRef<Path>, key: &str) -> Option<u64> {
    read_to_string(path).ok()?.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

fn left(limit: Option<u64>, used: Option<u64>) -> Option<u64> {
    Some(limit?.saturating_sub(used?))
}

/// The least that any control group leaves, from the process's own up to `root`. `groups` is `/proc/self/cgroup`.
/// Cached files do not count as used, since the kernel drops them first.
fn left_in_groups(root: &Path, groups: &str) -> Option<u64> {
    let least = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (folder, limit, used) = match controllers {
            "" => ("", "memory.max", "anon "),
            "memory" => ("memory", "memory.limit_in_bytes", "total_rss "),
            _ => return None,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors().map(|group| root.join(folder).join(group));
        groups.filter_map(|group| left(number(group.join(limit), ""), number(group.join("memory.stat"), used))).min()
    };
    groups.lines().filter_map(least).min()
}

fn address_space() -> Option<u64> {
    number("/proc/self/limits", "Max address space")
}

/// How many times the processor's largest cache fits into the limit on the address space, as that was at first.
pub(crate) fn caches_in_address_space() -> usize {
    static COUNT: LazyLock<Option<u64>> = LazyLock::new(|| {
        let (space, size) = (address_space()?, read_to_string("/sys/devices/system/cpu/cpu0/cache/index3/size").ok()?);
        space.checked_div(size.trim().strip_suffix('K')?.parse::<u64>().ok()? << 10)
    });
    COUNT.map_or(usize::MAX, |count| count as usize)
}

/// The least of what the machine, the control groups and the address-space limit leave, where the system tells.
fn available() -> Option<u64> {
    let bytes = |path: &str, key: &str| number(path, key).map(|kibibytes| kibibytes << 10);
    [
        bytes("/proc/meminfo", "MemAvailable:"),
        left_in_groups(Path::new("/sys/fs/cgroup"), &read_to_string("/proc/self/cgroup").unwrap_or_default()),
        left(address_space(), bytes("/proc/self/status", "VmSize:")),
    ]
    .into_iter()
    .flatten()
    .min()
}

/// Whether this many `f64` can be allocated now.
pub(crate) fn fits(numbers: usize) -> bool {
    let bytes = numbers.saturating_mul(8);
    bytes < SMALL_BYTES || available().is_none_or(|available| bytes as u64 <= available.saturating_sub(SPARE_BYTES))
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_ancestors_limit_counts() {
        let root = tempfile::tempdir().unwrap();
        for (group, limit, used) in [("a", "1000", 300), ("a/b", "max", 200), ("a/b/c", "5000", 100)] {
            let folder = root.path().join(group);
            std::fs::create_dir(&folder).unwrap();
            std::fs::write(folder.join("memory.max"), limit).unwrap();
            std::fs::write(folder.join("memory.stat"), format!("anon {used}\nfile 600\n")).unwrap();
        }
        assert_eq!(super::left_in_groups(root.path(), "3:cpu:/x\n0::/a/b/c\n"), Some(700));
        assert_eq!(super::left_in_groups(root.path(), "0::/\n"), None);
    }
}
