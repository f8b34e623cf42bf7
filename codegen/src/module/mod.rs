//! Whole modules of generated code, for build scripts and the CLI.

mod assemble;
mod builder;
mod check;
mod header;
mod layout;
mod output;

pub use assemble::{Module, Progress};
pub use builder::{BuildError, Builder, assemble};
pub use output::Comparison;
