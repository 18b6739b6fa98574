//! What the system tells of the machine and of this process, for `compare`.

#[cfg(target_os = "linux")]
pub fn processor() -> Option<String> {
    use procfs::{CpuInfo, Current};
    CpuInfo::current().ok()?.model_name(0).map(str::to_owned)
}

/// The most memory that this process has held.
#[cfg(target_os = "linux")]
pub fn peak_bytes() -> Option<u64> {
    let kibibytes = procfs::process::Process::myself().ok()?.status().ok()?.vmhwm?;
    Some(kibibytes << 10)
}

#[cfg(not(target_os = "linux"))]
pub fn processor() -> Option<String> {
    None
}

#[cfg(not(target_os = "linux"))]
pub fn peak_bytes() -> Option<u64> {
    None
}
