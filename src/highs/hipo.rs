//! The library that HiGHS's barrier HiPO needs: its orderings and a BLAS.

use std::ffi::CString;
use std::path::Path;

use super::instance::Instance;

/// Loads `libhighs_extras.so` from this folder, and says whether [`Route::Hipo`](crate::Route::Hipo) can now run. HiGHS's
/// makers publish that library as the Python package `highspy-extras`, whose version has to be that of the HiGHS that is built in.
///
/// HiGHS looks for it once in a process, so call this before the first solve. Otherwise, or if there is no such folder, it
/// looks on the system's search path for libraries.
pub fn load_hipo(folder: impl AsRef<Path>) -> bool {
    let folder = folder.as_ref();
    if let Some(name) = CString::new(folder.as_os_str().as_encoded_bytes()).ok().filter(|_| folder.is_dir()) {
        // SAFETY: the name ends in a zero. HiGHS tries once, under a lock, and remembers the result.
        unsafe { highs_sys::Highs_initializeExtras(name.as_ptr(), 0) };
    }
    is_loaded()
}

pub(crate) fn is_loaded() -> bool {
    Instance::empty().is_some_and(|mut instance| instance.takes("solver", "hipo"))
}
