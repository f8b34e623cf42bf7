//! What a caller may choose about one pattern.

use std::{fmt, str::FromStr};

use crate::{Error, list::Listed};

/// A way of scanning text. Results never depend on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// A minimal DFA, as code when it is small and as a table when it is large.
    Dfa,
    /// SHIFT-AND, for a sequence of classes that may be optional or repeated.
    ShiftAnd,
    /// SHIFT-AND with gather and scatter steps, for nested alternations and loops.
    Bpd,
    /// The dual Glushkov automaton with one symbol of look-ahead.
    Glushkov,
    /// A simultaneous finite automaton, whose states are mappings of DFA states.
    Sfa,
    /// NFA simulation, which takes every pattern.
    Nfa,
}

impl Engine {
    /// Every engine.
    pub const ALL: &'static [Engine] =
        &[Engine::Dfa, Engine::ShiftAnd, Engine::Bpd, Engine::Glushkov, Engine::Sfa, Engine::Nfa];

    /// The name used after `engine =`.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Engine::Dfa => "dfa",
            Engine::ShiftAnd => "shift_and",
            Engine::Bpd => "bpd",
            Engine::Glushkov => "glushkov",
            Engine::Sfa => "sfa",
            Engine::Nfa => "nfa",
        }
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Engine {
    type Err = Error;

    fn from_str(name: &str) -> Result<Engine, Error> {
        Engine::ALL.iter().copied().find(|engine| engine.name() == name).ok_or_else(|| {
            let names: Vec<&str> = Engine::ALL.iter().map(|engine| engine.name()).listed();
            Error::new(format!("unknown engine `{name}`"), format!("the engines are {}", names.join(", ")))
        })
    }
}

/// How to compile a pattern. The default searches `&str` and lets the planner choose the engine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub(crate) bytes: bool,
    pub(crate) engine: Option<Engine>,
    pub(crate) parallel: bool,
    pub(crate) possessive: Option<bool>,
    /// Whether the runtime is known to have `std`, so that DFAs which are seldom needed can be left to run time.
    pub(crate) has_std: bool,
}

impl Options {
    /// The default options.
    #[must_use]
    pub fn new() -> Options {
        Options::default()
    }

    /// Searches `&[u8]` instead of `&str`, as `rekiln::bytes` does.
    #[must_use]
    pub fn bytes(self, bytes: bool) -> Options {
        Options { bytes, ..self }
    }

    /// Reads `+` after a quantifier, as in `a++`, as possessive, or else as the regex crate does, as `(?:a+)+`.
    ///
    /// The second is the default. But a pattern that also has look-around or an atomic group must be given one or the other.
    #[must_use]
    pub fn possessive(self, possessive: bool) -> Options {
        Options { possessive: Some(possessive), ..self }
    }

    /// Forces one engine. Compiling fails if that engine cannot take the pattern.
    #[must_use]
    pub fn engine(self, engine: Engine) -> Options {
        Options { engine: Some(engine), ..self }
    }

    /// For rekiln's own macros, which know the features of the runtime. The result is right without `std` too, but slower.
    #[doc(hidden)]
    #[must_use]
    pub fn assume_std(self, has_std: bool) -> Options {
        Options { has_std, ..self }
    }

    /// Spends build time on SFA tables for the `par_` methods, where they fit.
    #[must_use]
    pub fn parallel(self, parallel: bool) -> Options {
        Options { parallel, ..self }
    }
}
