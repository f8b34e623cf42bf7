//! The four kinds of compiled pattern, behind traits that only they implement.

use std::ops::Range;

use rekiln::CaptureLocations;

use crate::column::text::Text;

/// A `Regex` or a `RegexSet`, of `rekiln` or of `rekiln::bytes`.
pub trait Matcher {
    /// What it searches: `str` or `[u8]`.
    type Text: Text + ?Sized;

    #[doc(hidden)]
    fn has_match(&self, text: &Self::Text, _: Sealed) -> bool;

    /// What gives the next hit of its filter in a buffer of values.
    #[doc(hidden)]
    fn filter(&self) -> impl Fn(&[u8], usize) -> usize;
}

/// A `Regex`, of `rekiln` or of `rekiln::bytes`.
pub trait Pattern: Matcher {
    #[doc(hidden)]
    fn group_names(&self) -> impl Iterator<Item = Option<&str>>;

    #[doc(hidden)]
    fn locations(&self) -> CaptureLocations;

    /// Finds the groups of the first match, and tells whether there is one.
    #[doc(hidden)]
    fn read_groups(&self, text: &Self::Text, groups: &mut CaptureLocations) -> bool;

    #[doc(hidden)]
    fn spans(&self, text: &Self::Text) -> impl Iterator<Item = Range<usize>>;

    /// For each match, what gives the span of a group.
    #[doc(hidden)]
    fn spans_of_groups(&self, text: &Self::Text) -> impl Iterator<Item = impl Fn(usize) -> Option<Range<usize>>>;
}

/// A `RegexSet`, of `rekiln` or of `rekiln::bytes`.
pub trait Rules: Matcher {
    #[doc(hidden)]
    fn matching(&self, text: &Self::Text) -> impl Iterator<Item = usize>;
}

/// Other crates cannot name this, and so cannot implement the traits.
#[derive(Clone, Copy, Debug)]
pub struct Sealed;

macro_rules! matcher {
    ($matcher:ty, $text:ty) => {
        impl Matcher for $matcher {
            type Text = $text;

            #[inline]
            fn has_match(&self, text: &$text, _: Sealed) -> bool {
                self.is_match(text)
            }

            #[inline]
            fn filter(&self) -> impl Fn(&[u8], usize) -> usize {
                |joined, from| self.__next_hit(joined, from)
            }
        }
    };
}

macro_rules! family {
    ($regex:ty, $set:ty, $text:ty) => {
        matcher!($regex, $text);
        matcher!($set, $text);

        impl Pattern for $regex {
            fn group_names(&self) -> impl Iterator<Item = Option<&str>> {
                self.capture_names()
            }

            fn locations(&self) -> CaptureLocations {
                self.capture_locations()
            }

            #[inline]
            fn read_groups(&self, text: &$text, groups: &mut CaptureLocations) -> bool {
                self.captures_read(groups, text).is_some()
            }

            #[inline]
            fn spans(&self, text: &$text) -> impl Iterator<Item = Range<usize>> {
                self.find_iter(text).map(|found| found.range())
            }

            #[inline]
            fn spans_of_groups(&self, text: &$text) -> impl Iterator<Item = impl Fn(usize) -> Option<Range<usize>>> {
                self.captures_iter(text).map(|found| move |group| found.get(group).map(|group| group.range()))
            }
        }

        impl Rules for $set {
            #[inline]
            fn matching(&self, text: &$text) -> impl Iterator<Item = usize> {
                self.matches(text).into_iter()
            }
        }
    };
}

family!(rekiln::Regex, rekiln::RegexSet, str);
family!(rekiln::bytes::Regex, rekiln::bytes::RegexSet, [u8]);
