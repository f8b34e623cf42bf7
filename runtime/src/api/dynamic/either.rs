//! A value that came from a compiled pattern or from a run-time one.

use core::fmt;

#[derive(Clone)]
pub(super) enum Either<C, R> {
    /// rekiln compiled the pattern at build time.
    Compiled(C),
    /// The `regex` crate compiled it at run time.
    RunTime(R),
}

/// Evaluates the same tokens for whichever side `$either` holds.
macro_rules! on_either {
    ($either:expr, |$side:ident| $value:expr) => {
        match $either {
            Either::Compiled($side) => $value,
            Either::RunTime($side) => $value,
        }
    };
}

/// Like `on_either!`, where the two sides give different types.
macro_rules! map_either {
    ($either:expr, |$side:ident| $value:expr) => {
        match $either {
            Either::Compiled($side) => Either::Compiled($value),
            Either::RunTime($side) => Either::RunTime($value),
        }
    };
}

pub(super) use {map_either, on_either};

impl<C: fmt::Debug, R: fmt::Debug> fmt::Debug for Either<C, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        on_either!(self, |side| side.fmt(f))
    }
}
