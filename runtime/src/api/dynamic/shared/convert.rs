//! Conversions: of patterns, into and out of `dynamic`, and of the `regex` crate's results into rekiln's.

use alloc::{format, string::String, sync::Arc};
use core::str::FromStr;

use ::regex::Error;

use super::{Captures, Haystack, Match, Regex, RegexSet, compiled, run_time};
use crate::api::{dynamic::either::Either, groups::Groups, names::Names};

#[inline]
pub(super) fn own_match<'h>(haystack: &'h Haystack, found: run_time::Match<'h>) -> Match<'h> {
    Match::new(haystack, (found.start(), found.end()))
}

/// What a [`Captures`] must know about a run-time pattern.
#[derive(Clone)]
pub(super) struct GroupInfo {
    names: Names,
    static_len: Option<usize>,
}

impl GroupInfo {
    pub(super) fn own_captures<'h>(&self, haystack: &'h Haystack, found: &run_time::Captures<'h>) -> Captures<'h> {
        let groups = Groups::found(self.names.clone(), |index| found.get(index).map(|m| [m.start(), m.end()]));
        Captures::found(haystack, groups, self.static_len)
    }
}

/// Takes a pattern that was compiled at build time. It allocates nothing, and searches keep rekiln's speed.
impl From<&'static compiled::Regex> for Regex {
    #[inline]
    fn from(regex: &'static compiled::Regex) -> Regex {
        Regex { inner: Either::Compiled(regex), groups: GroupInfo { names: Names::Compiled(&[]), static_len: None } }
    }
}

/// Takes a pattern that the `regex` crate compiled, with the options that it was built with.
impl From<run_time::Regex> for Regex {
    fn from(regex: run_time::Regex) -> Regex {
        let names = Names::RunTime(Arc::new(regex.capture_names().map(|name| name.map(String::from)).collect()));
        Regex { groups: GroupInfo { names, static_len: regex.static_captures_len() }, inner: Either::RunTime(regex) }
    }
}

/// Takes a set that was compiled at build time. It copies the patterns' text, for [`RegexSet::patterns`].
impl From<&'static compiled::RegexSet> for RegexSet {
    fn from(set: &'static compiled::RegexSet) -> RegexSet {
        let compiled_patterns = set.patterns().iter().copied().map(String::from).collect();
        RegexSet { inner: Either::Compiled(set), compiled_patterns }
    }
}

/// Takes a set that the `regex` crate compiled, with the options that it was built with.
impl From<run_time::RegexSet> for RegexSet {
    fn from(set: run_time::RegexSet) -> RegexSet {
        RegexSet { inner: Either::RunTime(set), compiled_patterns: Arc::default() }
    }
}

impl FromStr for Regex {
    type Err = Error;

    fn from_str(pattern: &str) -> Result<Regex, Error> {
        Regex::new(pattern)
    }
}

impl TryFrom<&str> for Regex {
    type Error = Error;

    fn try_from(pattern: &str) -> Result<Regex, Error> {
        Regex::new(pattern)
    }
}

impl TryFrom<String> for Regex {
    type Error = Error;

    fn try_from(pattern: String) -> Result<Regex, Error> {
        Regex::new(&pattern)
    }
}

/// The `regex` crate would take such a pattern, and match other text with it.
fn refuse_possessive(regex: &compiled::Regex) -> Result<(), Error> {
    if regex.__is_possessive() {
        return Err(Error::Syntax(format!(
            "the regex crate has no possessive repetition, as in `{regex}`; keep it a rekiln regex"
        )));
    }
    Ok(())
}

/// Compiles the pattern again, with the `regex` crate, and fails if that crate refuses it. Its size limit is lifted,
/// since it guards against patterns from outside and this one is the program's own.
impl TryFrom<&compiled::Regex> for run_time::Regex {
    type Error = Error;

    fn try_from(regex: &compiled::Regex) -> Result<run_time::Regex, Error> {
        refuse_possessive(regex)?;
        run_time::RegexBuilder::new(regex.as_str()).size_limit(usize::MAX).build()
    }
}

/// Compiles the patterns again, with the `regex` crate and no size limit, and fails if that crate refuses one.
impl TryFrom<&compiled::RegexSet> for run_time::RegexSet {
    type Error = Error;

    fn try_from(set: &compiled::RegexSet) -> Result<run_time::RegexSet, Error> {
        (0..set.len()).filter_map(|index| set.get(index)).try_for_each(refuse_possessive)?;
        run_time::RegexSetBuilder::new(set.patterns()).size_limit(usize::MAX).build()
    }
}

macro_rules! into_the_regex_crate {
    ($($name:ident),*) => {$(
        /// Gives back what was compiled at run time, options and all, which cannot fail. What was compiled at build
        /// time is compiled again, by the `regex` crate.
        impl TryFrom<$name> for run_time::$name {
            type Error = Error;

            fn try_from(value: $name) -> Result<run_time::$name, Error> {
                match value.inner {
                    Either::Compiled(compiled) => compiled.try_into(),
                    Either::RunTime(built) => Ok(built),
                }
            }
        }

        /// Converts a clone.
        impl TryFrom<&$name> for run_time::$name {
            type Error = Error;

            fn try_from(value: &$name) -> Result<run_time::$name, Error> {
                value.clone().try_into()
            }
        }
    )*};
}

into_the_regex_crate!(Regex, RegexSet);
