//! The allocator. It turns a failed allocation into exit code 4, where Rust would abort.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use crate::exit::{self, Code};
use crate::warnings;

/// Whether the result is expected as JSON.
pub static JSON: AtomicBool = AtomicBool::new(false);

/// Tells glibc to keep freed memory, which each level of the ladder would otherwise fault in again, and C++ and nauty
/// to report a failed allocation as we do.
///
/// With `one_heap` all threads reuse the pages that reading has left, and those are huge ones. That saves a large crossover a
/// third of its time. The threads of branch-and-bound allocate all the time, and would wait for each other.
pub fn configure(one_heap: bool) {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        unsafe extern "C" {
            #[link_name = "_ZSt15set_new_handlerPFvvE"]
            fn set_new_handler(handler: extern "C" fn() -> !) -> *const libc::c_void;
            fn on_exit(
                handler: extern "C" fn(libc::c_int, *mut libc::c_void),
                argument: *mut libc::c_void,
            ) -> libc::c_int;
        }
        /// We leave by `_exit`, so this code is nauty's, for a failed allocation.
        extern "C" fn leaving(code: libc::c_int, _: *mut libc::c_void) {
            if code == 2 {
                out_of_memory();
            }
        }
        let mut space = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: these only read a limit, and set thresholds and handlers, before any other thread runs.
        unsafe {
            // Each thread's own arena would take 64 MiB of the address space.
            let is_limited = libc::getrlimit(libc::RLIMIT_AS, &mut space) == 0 && space.rlim_cur != libc::RLIM_INFINITY;
            if one_heap || is_limited {
                libc::mallopt(libc::M_ARENA_MAX, 1);
            }
            on_exit(leaving, std::ptr::null_mut());
            libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
            libc::mallopt(libc::M_TRIM_THRESHOLD, if one_heap && !is_limited { 512 << 20 } else { 128 << 20 });
            if one_heap && !is_limited {
                give_the_heap_huge_pages();
            }
            set_new_handler(out_of_memory);
        }
    }
}

/// Grows the heap by half a gigabyte of addresses, and asks for huge pages there. Memory is still taken only when it is used.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn give_the_heap_huge_pages() {
    const PAGE: usize = 2 << 20;
    // SAFETY: the blocks are only freed again, and the advice changes no content. It may fail, as the allocations may.
    unsafe {
        let start = libc::sbrk(0);
        let blocks = [(); 16].map(|()| std::hint::black_box(libc::malloc(15 * PAGE)));
        let first = start.map_addr(|address| address.next_multiple_of(PAGE));
        libc::madvise(first, libc::sbrk(0).addr().saturating_sub(first.addr()), libc::MADV_HUGEPAGE);
        blocks.into_iter().for_each(|block| libc::free(block));
    }
}

struct Guarded;

#[global_allocator]
static ALLOCATOR: Guarded = Guarded;

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        out_of_memory();
    }
    block
}

/// An open file that is written to with no lock and no allocation.
struct Unbuffered(libc::c_int);

impl Write for Unbuffered {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // SAFETY: the pointer and the length are those of a live slice.
        let written = unsafe { libc::write(self.0, bytes.as_ptr().cast(), bytes.len() as _) };
        usize::try_from(written).map_err(|_| io::Error::last_os_error())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Nothing here may allocate.
#[cold]
extern "C" fn out_of_memory() -> ! {
    // There is nowhere left to report a failure to.
    let _ = Unbuffered(libc::STDERR_FILENO).write_all(b"error: out of memory\n");
    if JSON.swap(false, Ordering::Relaxed) {
        let (mut out, warnings) = (Unbuffered(libc::STDOUT_FILENO), warnings::at_hand());
        let _ = out.write_all(br#"{"status": "limit", "limit": "memory", "warnings": "#);
        let _ = serde_json::to_writer(&mut out, warnings.as_deref().map_or(&[][..], Vec::as_slice));
        let _ = out.write_all(b"}\n");
    }
    exit::now(Code::Limit)
}

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Guarded {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}
