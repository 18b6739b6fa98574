//! What Linux tells of the memory that a process has left.

use std::fs::read_to_string;
use std::path::Path;
use std::sync::LazyLock;

use procfs::process::{LimitValue, Process};
use procfs::{Current, Meminfo, ProcessCGroup};

/// The least of what the machine, the control groups and the limit on the address space leave.
pub(super) fn available_bytes() -> Option<u64> {
    let process = Process::myself().ok()?;
    let mapped = || Some(process.statm().ok()?.size * procfs::page_size());
    [
        Meminfo::current().ok().and_then(|machine| machine.mem_available),
        process.cgroups().ok().and_then(|groups| left_in_groups(Path::new("/sys/fs/cgroup"), &groups.0)),
        address_space().and_then(|limit| Some(limit.saturating_sub(mapped()?))),
    ]
    .into_iter()
    .flatten()
    .min()
}

fn address_space() -> Option<u64> {
    match Process::myself().ok()?.limits().ok()?.max_address_space.soft_limit {
        LimitValue::Value(bytes) => Some(bytes),
        LimitValue::Unlimited => None,
    }
}

/// How many times the processor's largest cache fits into the limit on the address space, as that was at first.
pub(crate) fn caches_in_address_space() -> usize {
    static COUNT: LazyLock<Option<u64>> = LazyLock::new(|| {
        let (space, size) = (address_space()?, read_to_string("/sys/devices/system/cpu/cpu0/cache/index3/size").ok()?);
        space.checked_div(size.trim().strip_suffix('K')?.parse::<u64>().ok()? << 10)
    });
    COUNT.map_or(usize::MAX, |count| count as usize)
}

/// The least that any control group leaves, from the process's own `groups` up to `root`. Cached files do not count as
/// used, since Linux drops them first. These files are not under `/proc`, so `procfs` does not read them.
fn left_in_groups(root: &Path, groups: &[ProcessCGroup]) -> Option<u64> {
    let number = |path: &Path, key: &str| -> Option<u64> {
        read_to_string(path).ok()?.lines().find_map(|line| line.strip_prefix(key))?.parse().ok()
    };
    let least = |group: &ProcessCGroup| {
        let (folder, limit, used) = match &group.controllers[..] {
            [] => ("", "memory.max", "anon "),
            [controller] if controller == "memory" => ("memory", "memory.limit_in_bytes", "total_rss "),
            _ => return None,
        };
        let left = |group: &Path| {
            let group = root.join(folder).join(group);
            Some(number(&group.join(limit), "")?.saturating_sub(number(&group.join("memory.stat"), used)?))
        };
        Path::new(group.pathname.trim_start_matches('/')).ancestors().filter_map(left).min()
    };
    groups.iter().filter_map(least).min()
}

#[cfg(test)]
mod tests {
    use procfs::{FromBufRead, ProcessCGroups};

    #[test]
    fn an_ancestors_limit_counts() {
        let root = tempfile::tempdir().unwrap();
        for (group, limit, used) in [("a", "1000", 300), ("a/b", "max", 200), ("a/b/c", "5000", 100)] {
            let folder = root.path().join(group);
            std::fs::create_dir(&folder).unwrap();
            std::fs::write(folder.join("memory.max"), limit).unwrap();
            std::fs::write(folder.join("memory.stat"), format!("anon {used}\nfile 600\n")).unwrap();
        }
        let left =
            |text: &str| super::left_in_groups(root.path(), &ProcessCGroups::from_buf_read(text.as_bytes()).unwrap().0);
        assert_eq!(left("3:cpu:/x\n0::/a/b/c\n"), Some(700));
        assert_eq!(left("0::/\n"), None);
    }
}
