//! The code that the build script generates for the test patterns. It must pass strict lints.
#![forbid(unsafe_code, unused)]
#![warn(clippy::pedantic)]

use rekiln_tests::subject::{SetSubject, Subject};

/// A regex or a set as it was built in one mode.
pub struct Build<T: ?Sized + 'static = dyn Subject> {
    /// `default`, `std`, `parallel`, `set`, or the engine that was forced.
    pub mode: &'static str,
    /// Which of [`STRATEGIES`] it uses.
    pub reached: &'static [&'static str],
    /// The positions of its automaton.
    pub positions: usize,
    /// The regex or the set.
    pub built: &'static T,
}

/// One pattern.
pub struct Case {
    /// Its builds. Those that a forced engine refused are left out.
    pub builds: &'static [Build],
}

impl Case {
    /// The pattern, and whether it searches bytes.
    #[must_use]
    pub fn source(&self) -> (&'static str, bool) {
        (self.builds[0].built.pattern(), self.builds[0].built.takes_bytes())
    }
}

/// The builds of one of the [`FIXED`] patterns.
///
/// # Panics
///
/// If there is no such pattern.
#[must_use]
pub fn fixed(pattern: &str) -> &'static [Build] {
    FIXED.iter().find(|case| case.source().0 == pattern).expect("the pattern is a fixed case").builds
}

#[expect(missing_docs, reason = "the build script describes each list")]
mod cases {
    mod prelude {
        pub(super) use rekiln::__v2 as rt;

        pub(super) use crate::{Build, Case, SetSubject};
    }
    use prelude::{Build, Case, SetSubject};

    include!(concat!(env!("OUT_DIR"), "/cases.rs"));
}
pub use cases::*;
