//! The rekiln regex compiler.
#![forbid(unsafe_code)]

mod error;
mod input;
#[doc(hidden)]
pub mod limits;
mod options;

pub use error::Error;
pub use options::{Engine, Options};

/// For rekiln's own macros, CLI, tests and benchmarks. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::input::{FileError, ListEntry, read_list};
    pub use crate::limits;
}
