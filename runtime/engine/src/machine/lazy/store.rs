//! Where a thread keeps its caches between searches.

use alloc::{boxed::Box, vec::Vec};
use core::cell::RefCell;

use super::cache::Cache;

/// A hash table with linear probing. Keys are hashes already, and 0 marks a free place.
struct Store {
    places: Vec<(u64, Option<Box<Cache>>)>,
    used: usize,
}

std::thread_local! {
    static STORE: RefCell<Store> = const { RefCell::new(Store { places: Vec::new(), used: 0 }) };
}

impl Store {
    /// The place for `key`, which is made if there is none.
    #[inline]
    fn place(&mut self, key: u64) -> &mut Option<Box<Cache>> {
        let mut index = key as usize & self.places.len().wrapping_sub(1);
        if self.places.get(index).is_none_or(|place| place.0 != key) {
            index = self.probe(key);
        }
        &mut self.places[index].1
    }

    #[inline(never)]
    fn probe(&mut self, key: u64) -> usize {
        if 4 * self.used >= self.places.len() {
            let more = (0..(4 * self.places.len()).max(64)).map(|_| (0, None)).collect();
            self.used = 0;
            for (key, cache) in core::mem::replace(&mut self.places, more).into_iter().filter(|place| place.0 != 0) {
                *self.place(key) = cache;
            }
        }
        let mut index = key as usize;
        loop {
            index &= self.places.len() - 1;
            if self.places[index].0 == 0 {
                (self.places[index].0, self.used) = (key, self.used + 1);
            }
            if self.places[index].0 == key {
                return index;
            }
            index += 1;
        }
    }
}

/// Lends the place of a cache. There is none in a thread that is ending.
#[inline(always)]
pub(super) fn lend<T>(key: u64, work: impl FnOnce(&mut Option<Box<Cache>>) -> T) -> Option<T> {
    // With `work` inside it, `try_with` would not be inlined, and would get all its variables through memory.
    let store = STORE.try_with(core::ptr::from_ref).ok()?;
    // SAFETY: the store is this thread's own, and is alive. It is dropped only as the thread ends, not during this call.
    let store = unsafe { &*store };
    Some(work(store.try_borrow_mut().ok()?.place(key | 1 << 63)))
}

/// Puts `cache` in its place, and gives the one that was there.
#[inline(never)]
pub(super) fn swap(key: u64, cache: Option<Box<Cache>>) -> Option<Box<Cache>> {
    lend(key, |place| core::mem::replace(place, cache))?
}
