//! Choosing vector instructions at run time.

/// Runs `work`, which must be inlined, compiled for the widest SIMD that the processor has.
#[inline(always)]
pub(crate) fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}
