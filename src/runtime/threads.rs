//! A call's thread pool. Outside one, everything runs on the calling thread: rayon's global pool, and any pool of the
//! host's, are never used.

use std::cell::Cell;

/// Fewer short jobs take less time than waking a thread.
const WORTH_SHARING: usize = 8192;

thread_local! {
    static IN_POOL: Cell<bool> = const { Cell::new(false) };
}

/// Runs `job` with a pool of this many threads, which are joined before it returns. If they cannot start, it runs on the
/// caller's, and is told so.
pub(crate) fn with_pool<T: Send>(threads: usize, job: impl FnOnce(bool) -> T + Send) -> T {
    if threads <= 1 {
        return job(true);
    }
    let mut handles = Vec::new();
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads).start_handler(|_| IN_POOL.set(true));
    let pool = builder
        .spawn_handler(|thread| {
            handles.push(std::thread::Builder::new().name("orbx-pool".into()).spawn(|| thread.run())?);
            Ok(())
        })
        .build();
    let result = match pool {
        Ok(pool) => pool.install(|| job(true)),
        Err(_) => job(false),
    };
    handles.into_iter().for_each(|handle| drop(handle.join()));
    result
}

/// The threads that the current call has.
pub(crate) fn count() -> usize {
    if IN_POOL.get() { rayon::current_num_threads() } else { 1 }
}

/// Runs both, side by side if there are threads for it.
pub(crate) fn join<A: Send, B: Send>(first: impl FnOnce() -> A + Send, second: impl FnOnce() -> B + Send) -> (A, B) {
    if IN_POOL.get() { rayon::join(first, second) } else { (first(), second()) }
}

/// Runs `job` on each item, on all threads. If some fail, the error is that of the first of them.
pub(crate) fn try_for_each<T: Send, E: Send>(
    items: &mut [T],
    job: &(impl Fn(&mut T) -> Result<(), E> + Sync),
) -> Result<(), E> {
    if items.len() <= 1 {
        return items.iter_mut().try_for_each(job);
    }
    let (first, second) = items.split_at_mut(items.len() / 2);
    let (first, second) = join(|| try_for_each(first, job), || try_for_each(second, job));
    first.and(second)
}

/// Calls `job` with each item and its index. Many items are shared between two threads.
#[inline]
pub(crate) fn for_each_indexed<T: Send>(items: &mut [T], job: &(impl Fn(usize, &mut T) + Sync)) {
    let run = |first: usize, items: &mut [T]| items.iter_mut().enumerate().for_each(|(k, item)| job(first + k, item));
    if items.len() < WORTH_SHARING {
        return run(0, items);
    }
    let middle = items.len() / 2;
    let (first, second) = items.split_at_mut(middle);
    join(|| run(0, first), || run(middle, second));
}
