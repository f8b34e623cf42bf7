//! The rekiln regex compiler.
#![forbid(unsafe_code)]

mod error;
mod options;

pub use error::Error;
pub use options::{Engine, Options};
