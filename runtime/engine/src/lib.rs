//! Everything in `rekiln` that searches. Depend on `rekiln` instead: this crate may change in any release.
//!
//! It is a crate of its own so that it builds beside the compiler, not after the macros. The API types are thin wrappers
//! over [`Program`], [`Set`] and the iterators here. A layer uses only those below it:
//!
//! | Layer | Job |
//! |---|---|
//! | `formats` | The names that generated code uses |
//! | `chunks`; `set` | Streams, summaries and threads; many patterns at once |
//! | `program`, `iter` | One pattern, and iterations over its matches |
//! | `strategy` | The fast ways to search |
//! | `floor` | The search that takes every pattern, and the account that hands over to it |
//! | `machine` | DFAs, bit-parallel machines, the backtracker and the NFA |
//! | `filter` | Passes over text that cannot match |
//! | `text` | Bytes to symbol classes, and the context that assertions see |
//! | `vector` | SIMD, written once |
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(test, feature = "std"))]
extern crate std;

mod buffer;
mod chunks;
mod filter;
mod floor;
mod formats;
mod iter;
mod machine;
mod program;
mod set;
mod span;
mod strategy;
pub mod testing;
mod text;
mod vector;
mod words;

pub use buffer::Buffer;
#[cfg(feature = "parallel")]
pub use chunks::parallel;
pub use chunks::stream::Stream;
#[cfg(feature = "alloc")]
pub use chunks::{summary::Summary, wire::SummaryError};
pub use floor::cursor::FirstHits;
pub use formats::{v1, v2};
pub use iter::{CaptureSpans, Ends, Spans};
pub use program::Program;
pub use set::{tables::Set, tokens::Tokens};
pub use span::{Span, UNSET};
