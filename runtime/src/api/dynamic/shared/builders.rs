//! Options for patterns that are compiled at run time.

use ::regex::Error;

use super::{Regex, RegexSet, run_time};

/// Compiles a pattern at run time, with options. Each is the `regex` crate's option of the same name.
#[derive(Clone, Debug)]
pub struct RegexBuilder(run_time::RegexBuilder);

impl RegexBuilder {
    /// Starts with the default options. The pattern is not checked until [`build`](RegexBuilder::build).
    pub fn new(pattern: &str) -> RegexBuilder {
        RegexBuilder(run_time::RegexBuilder::new(pattern))
    }

    /// Compiles the pattern.
    ///
    /// # Errors
    ///
    /// If it is invalid, or over a limit.
    pub fn build(&self) -> Result<Regex, Error> {
        self.0.build().map(Regex::from)
    }
}

/// Compiles a set at run time, with options for all its patterns. Each is the `regex` crate's option of the same name.
#[derive(Clone, Debug)]
pub struct RegexSetBuilder(run_time::RegexSetBuilder);

impl RegexSetBuilder {
    /// Starts with the default options. The patterns are not checked until [`build`](RegexSetBuilder::build).
    pub fn new<I, S>(patterns: I) -> RegexSetBuilder
    where
        I: IntoIterator<Item = S>,
        S: AsRef<str>,
    {
        RegexSetBuilder(run_time::RegexSetBuilder::new(patterns))
    }

    /// Compiles the set.
    ///
    /// # Errors
    ///
    /// If a pattern is invalid, or the set is over a limit.
    pub fn build(&self) -> Result<RegexSet, Error> {
        self.0.build().map(RegexSet::from)
    }
}

/// Gives both builders each option.
macro_rules! options {
    ($($(#[$doc:meta])* $option:ident($value:ident: $type:ty);)*) => {
        options!(@for RegexBuilder $($(#[$doc])* $option($value: $type))*);
        options!(@for RegexSetBuilder $($(#[$doc])* $option($value: $type))*);
    };
    (@for $builder:ident $($(#[$doc:meta])* $option:ident($value:ident: $type:ty))*) => {
        impl $builder {$(
            $(#[$doc])*
            pub fn $option(&mut self, $value: $type) -> &mut $builder {
                self.0.$option($value);
                self
            }
        )*}
    };
}

options! {
    /// The flag `u`, on by default: classes such as `\w`, and case folding, cover all of Unicode.
    unicode(yes: bool);
    /// The flag `i`: letters match in either case.
    case_insensitive(yes: bool);
    /// The flag `m`: `^` and `$` match at the ends of each line.
    multi_line(yes: bool);
    /// The flag `s`: `.` matches a line terminator too.
    dot_matches_new_line(yes: bool);
    /// The flag `R`: `\r`, `\n` and `\r\n` each end a line.
    crlf(yes: bool);
    /// The byte that ends a line, in place of `\n`.
    line_terminator(byte: u8);
    /// The flag `U`: `a*` is lazy and `a*?` is greedy.
    swap_greed(yes: bool);
    /// The flag `x`: white space is ignored, and `#` starts a comment.
    ignore_whitespace(yes: bool);
    /// Whether an escape such as `\101` is read as octal.
    octal(yes: bool);
    /// About how large the compiled form may be. Building fails beyond that.
    size_limit(bytes: usize);
    /// About how much memory the lazy DFA may use for its cache.
    dfa_size_limit(bytes: usize);
    /// How deeply a pattern may nest. Building fails beyond that.
    nest_limit(limit: u32);
}
