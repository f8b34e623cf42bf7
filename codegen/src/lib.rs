//! The rekiln regex compiler.
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod automata;
mod compile;
mod emit;
mod error;
mod format;
#[doc(hidden)]
pub mod group;
mod input;
#[doc(hidden)]
pub mod limits;
mod list;
#[cfg(feature = "builder")]
mod module;
mod options;
mod order;
#[doc(hidden)]
pub mod plan;
#[doc(hidden)]
pub mod syntax;

pub use error::Error;
#[cfg(feature = "builder")]
pub use module::{BuildError, Builder};
pub use options::{Engine, Options};

/// For rekiln's own macros, CLI, tests and benchmarks. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::analysis::groups::Group;
    pub use crate::compile::{Compiled, compile, compile_set};
    pub use crate::format::FORMAT;
    pub use crate::group::{GROUP_STATES, Goal, Grouping, PatternGroup, estimate, group};
    pub use crate::input::{FileError, ListEntry, read_list, read_pattern};
    pub use crate::limits;
    pub use crate::plan::report::Report;
    #[cfg(feature = "builder")]
    pub use crate::{
        input::document::{Diagnostics, Text, escape, read_members},
        module::{Comparison, Module, Progress, assemble},
    };
}
