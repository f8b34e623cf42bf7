//! Decides whether a search is worth sharing out among threads, and cuts it into chunks.

use alloc::vec::Vec;
use core::{ops::Range, time::Duration};
use std::time::Instant;

use crate::floor::tables::Floor;

/// Shorter haystacks stay on one thread, without a look at the clock.
const SMALL: usize = 128 * 1024;
/// The least work that is worth sharing out: several times what it costs to wake a thread.
const WORTH: Duration = Duration::from_micros(1500);
/// The length of a chunk, unless that would make too few or too many.
const CHUNK: usize = 2 << 20;
/// Reading the clock panics on `wasm32-unknown-unknown`.
const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

/// A search that has begun on the calling thread.
pub(super) struct Pace {
    /// The length of the part that the calling thread searches first.
    pub(super) trial: usize,
    /// How far before a chunk a scan starts, to guess the state in which the chunk begins.
    pub(super) overlap: usize,
    began: Option<Instant>,
}

impl Pace {
    /// Starts the clock for a search of `len` bytes, unless they are too few to share out.
    pub(super) fn start(len: usize) -> Option<Pace> {
        #[cfg(feature = "testing")]
        if let Some((chunk, _)) = crate::testing::CHUNKS.get() {
            return (len > 2 * chunk).then_some(Pace { trial: chunk, overlap: 8, began: None });
        }
        (len >= SMALL).then(|| Pace { trial: SMALL / 4, overlap: 1024, began: HAS_CLOCK.then(Instant::now) })
    }

    /// The number of chunks for `rest`, which is what the trial left.
    fn count(&self, floor: &Floor, rest: &Range<usize>) -> usize {
        #[cfg(feature = "testing")]
        if let Some((chunk, made)) = crate::testing::CHUNKS.get() {
            let count = (rest.len() / chunk).max(1);
            crate::testing::CHUNKS.set(Some((chunk, made + if count > 1 { count } else { 0 })));
            return count;
        }
        let expected = |began: Instant| began.elapsed().mul_f64(rest.len() as f64 / rest.start.max(1) as f64);
        let threads =
            if self.began.is_some_and(|began| expected(began) < WORTH) { 1 } else { rayon::current_num_threads() };
        // The first state of a chunk is dear to guess for a large DFA that starts only once.
        let is_dear = floor.anchored_start
            && floor.sfa.is_none()
            && floor.table().is_some_and(|table| table.open_states().len() > 256);
        (rest.len() / CHUNK).clamp(threads, if is_dear || threads == 1 { threads } else { 8 * threads })
    }

    /// Cuts `rest` into a few chunks for each thread, or leaves it whole if that would not pay.
    pub(super) fn cut(&self, floor: &Floor, h: &[u8], rest: Range<usize>) -> Vec<Range<usize>> {
        let count = self.count(floor, &rest);
        let edge = |index: usize| match index {
            0 => rest.start,
            _ if index == count => rest.end.max(rest.start),
            _ => floor.alphabet().boundary(h, rest.start + rest.len() / count * index),
        };
        (0..count).map(|index| edge(index)..edge(index + 1)).collect()
    }
}
