//! Choosing vector instructions at run time.

/// Runs `kernel`, which must be inlined, compiled for the widest SIMD that the processor has.
#[inline(always)]
pub(crate) fn vectorised<T>(kernel: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(kernel)
}
