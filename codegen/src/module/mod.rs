//! Whole modules of generated code, for build scripts and the CLI.

mod assemble;
mod builder;
mod output;

pub use assemble::{Module, Progress};
pub use builder::{BuildError, Builder, assemble};
