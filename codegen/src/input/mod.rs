//! Pattern files: from bytes on disk to patterns that know where they were written.

mod decode;
#[cfg(feature = "builder")]
pub mod document;
mod list;
mod single;
mod source;

pub use list::{ListEntry, read_list};
pub use single::read_pattern;
pub use source::FileError;
