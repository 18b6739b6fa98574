//! Finding the library that HiGHS's barrier HiPO needs: its orderings and a BLAS.

use std::ffi::CString;
use std::path::PathBuf;
use std::sync::OnceLock;

static FOLDER: OnceLock<PathBuf> = OnceLock::new();

/// Names the folder that holds `libhighs_extras.so`, which [`Route::Hipo`](crate::Route::Hipo) needs. HiGHS's makers publish
/// it as the Python package `highspy-extras`, and its version has to be that of the HiGHS that is built in.
///
/// The library is loaded when HiPO is first asked for, and only the first folder that is named before then counts. If there
/// is no such folder, the system's search path for libraries is tried.
pub fn set_hipo_folder(folder: impl Into<PathBuf>) {
    FOLDER.get_or_init(|| folder.into());
}

/// Whether HiPO can run.
pub(super) fn is_loaded() -> bool {
    let folder = FOLDER.get().filter(|folder| folder.is_dir());
    let folder = folder.and_then(|folder| CString::new(folder.as_os_str().as_encoded_bytes()).ok()).unwrap_or_default();
    // SAFETY: the name ends in a zero. HiGHS tries once, under a lock, and remembers the result.
    unsafe { highs_sys::Highs_initializeExtras(folder.as_ptr(), 1) == highs_sys::STATUS_OK }
}
