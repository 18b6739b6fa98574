//! The end of the process, which does not wait for a HiGHS that cannot be interrupted.
//!
//! C's `exit` destroys the static objects of C++, and HiGHS must not be at work on its own as they go. So the linker
//! sends this module's registrations of such objects here (see `build.rs`), and they are left as they are if one of our
//! threads is still running. The exit handlers of Python and of all other libraries run as they always do.

use std::ffi::{c_int, c_void};

use crate::call;

type Destructor = unsafe extern "C" fn(*mut c_void);

struct StaticObject {
    address: *mut c_void,
    destructor: Destructor,
}

unsafe extern "C" {
    fn __real___cxa_atexit(destructor: Destructor, object: *mut c_void, library: *mut c_void) -> c_int;
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap___cxa_atexit(destructor: Destructor, address: *mut c_void, library: *mut c_void) -> c_int {
    let object = Box::into_raw(Box::new(StaticObject { address, destructor }));
    // SAFETY: the handler is given the box that it expects, and `library` is passed on as C++ gave it.
    unsafe { __real___cxa_atexit(destroy_unless_in_use, object.cast(), library) }
}

// The module exports nothing but its entry.
std::arch::global_asm!(".hidden __wrap___cxa_atexit");

unsafe extern "C" fn destroy_unless_in_use(object: *mut c_void) {
    // SAFETY: this is the box that was registered, and a handler runs once.
    let StaticObject { address, destructor } = *unsafe { Box::from_raw(object.cast()) };
    if !call::is_any_thread_at_work() {
        // SAFETY: this is the call that C++ asked for.
        unsafe { destructor(address) };
    }
}
