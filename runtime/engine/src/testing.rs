//! What rekiln's own tests need to see and to steer. Without the feature `testing`, none of it is compiled.

/// Counts `steps` of work: bytes that a machine or a filter has read, or NFA threads that have moved.
#[inline(always)]
pub(crate) fn count(steps: usize) {
    #[cfg(feature = "testing")]
    WORK.set(WORK.get() + steps as u64);
    _ = steps;
}

#[cfg(feature = "testing")]
std::thread_local! {
    static WORK: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
    /// The length of the chunks that the `par_` methods must make, and how many they have made.
    pub(crate) static CHUNKS: core::cell::Cell<Option<(usize, usize)>> = const { core::cell::Cell::new(None) };
}

/// The steps that `search` takes on this thread.
#[cfg(feature = "testing")]
pub fn work(search: impl FnOnce()) -> u64 {
    let before = WORK.get();
    search();
    WORK.get() - before
}

/// Makes the `par_` methods that `search` calls cut any haystack into chunks of about `len` bytes, whatever the clock
/// says. Also gives the number of chunks.
#[cfg(feature = "testing")]
pub fn in_chunks<T>(len: usize, search: impl FnOnce() -> T) -> (T, usize) {
    let outer = CHUNKS.replace(Some((len, 0)));
    let result = search();
    (result, CHUNKS.replace(outer).map_or(0, |(_, made)| made))
}
