//! Everything in `rekiln` that searches. Depend on `rekiln` instead: this crate may change in any release.
//!
//! It is a crate of its own so that it builds beside the compiler, not after the macros. The API types are thin wrappers
//! over [`Program`], [`Set`] and the iterators here.
//!
//! | Folder | Job |
//! |---|---|
//! | `text` | Bytes to symbol classes, and the context that assertions see |
//! | `vector` | SIMD instructions behind one trait |
//! | `filter` | Prefilters and class runs |
//! | `dfa`, `bits`, `nfa` | The machines |
//! | `search` | Drives filters and machines to ends, spans and groups |
//! | `chunks` | Streams, summaries and threads |
//! | `set` | Many patterns at once |
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(test, feature = "std"))]
extern crate std;

mod bits;
mod buffer;
mod chunks;
mod dfa;
mod filter;
mod nfa;
mod program;
mod search;
mod set;
mod text;
pub mod v1;
mod vector;

pub use buffer::Buffer;
#[cfg(feature = "parallel")]
pub use chunks::parallel;
pub use chunks::stream::Stream;
#[cfg(feature = "alloc")]
pub use chunks::summary::{Summary, SummaryError};
pub use program::Program;
pub use search::iter::{CaptureSpans, Ends, Spans};
pub use set::Set;
pub use set::tokens::Tokens;

/// The offset of a group that took no part, or of a match that was not found.
pub const UNSET: usize = usize::MAX;

/// The start and end of a match.
pub type Span = (usize, usize);

/// Entry `index` of a little-endian table. Tables are byte strings so that they mean the same on every target.
#[cfg_attr(not(debug_assertions), inline(always))]
fn u16_at(table: &[u8], index: usize) -> usize {
    usize::from(u16::from_le_bytes(table.as_chunks().0[index]))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn u32_at(table: &[u8], index: usize) -> usize {
    u32::from_le_bytes(table.as_chunks().0[index]) as usize
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn u64_at(table: &[u8], index: usize) -> u64 {
    u64::from_le_bytes(table.as_chunks().0[index])
}

/// The indices of the set bits of `word`, ascending.
#[cfg_attr(not(debug_assertions), inline(always))]
fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// The indices of the set bits of a bit set, ascending.
fn members(words: &[u64]) -> impl Iterator<Item = usize> + '_ {
    words.iter().enumerate().flat_map(|(index, &word)| ones(word).map(move |bit| index * 64 + bit))
}

/// Adds `bit` to a bit set, and tells whether it is new.
#[cfg_attr(not(debug_assertions), inline(always))]
fn insert(words: &mut [u64], bit: usize) -> bool {
    let (word, mask) = (&mut words[bit / 64], 1 << (bit % 64));
    let new = *word & mask == 0;
    *word |= mask;
    new
}
