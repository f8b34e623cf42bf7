//! The iterators of a pattern of either kind.

use core::{fmt, iter::FusedIterator};

use super::{
    Captures, Haystack, Match, compiled,
    convert::{GroupInfo, own_match},
    run_time,
};
use crate::api::dynamic::either::{Either, on_either};

/// The matches in a haystack. Made by [`Regex::find_iter`](super::Regex::find_iter).
pub struct Matches<'r, 'h> {
    pub(super) inner: Either<compiled::Matches<'r, 'h>, run_time::Matches<'r, 'h>>,
    pub(super) haystack: &'h Haystack,
}

impl<'h> Iterator for Matches<'_, 'h> {
    type Item = Match<'h>;

    #[inline]
    fn next(&mut self) -> Option<Match<'h>> {
        match &mut self.inner {
            Either::Compiled(matches) => matches.next(),
            Either::RunTime(matches) => Some(own_match(self.haystack, matches.next()?)),
        }
    }

    #[inline]
    fn count(self) -> usize {
        on_either!(self.inner, |matches| matches.count())
    }
}

impl FusedIterator for Matches<'_, '_> {}

impl fmt::Debug for Matches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(f)
    }
}

/// The groups of each match in a haystack. Made by [`Regex::captures_iter`](super::Regex::captures_iter).
pub struct CaptureMatches<'r, 'h> {
    pub(super) inner: Either<compiled::CaptureMatches<'r, 'h>, run_time::CaptureMatches<'r, 'h>>,
    pub(super) haystack: &'h Haystack,
    pub(super) groups: &'r GroupInfo,
}

impl<'h> Iterator for CaptureMatches<'_, 'h> {
    type Item = Captures<'h>;

    #[inline]
    fn next(&mut self) -> Option<Captures<'h>> {
        match &mut self.inner {
            Either::Compiled(matches) => matches.next(),
            Either::RunTime(matches) => Some(self.groups.own_captures(self.haystack, &matches.next()?)),
        }
    }

    #[inline]
    fn count(self) -> usize {
        on_either!(self.inner, |matches| matches.count())
    }
}

impl FusedIterator for CaptureMatches<'_, '_> {}

impl fmt::Debug for CaptureMatches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.inner.fmt(f)
    }
}

/// Defines an iterator whose items need no conversion, around the two of the same name.
macro_rules! plain_iterator {
    ($(#[$attribute:meta])* $name:ident<$($lifetime:lifetime),*>: $item:ty) => {
        $(#[$attribute])*
        pub struct $name<$($lifetime),*>(
            pub(super) Either<compiled::$name<$($lifetime),*>, run_time::$name<$($lifetime),*>>,
        );

        impl<$($lifetime),*> Iterator for $name<$($lifetime),*> {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                on_either!(&mut self.0, |items| items.next())
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                on_either!(&self.0, |items| items.size_hint())
            }
        }

        impl<$($lifetime),*> FusedIterator for $name<$($lifetime),*> {}

        impl<$($lifetime),*> fmt::Debug for $name<$($lifetime),*> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

plain_iterator! {
    /// The pieces between matches. Made by [`Regex::split`](super::Regex::split).
    Split<'r, 'h>: &'h Haystack
}

plain_iterator! {
    /// A limited number of pieces between matches. Made by [`Regex::splitn`](super::Regex::splitn).
    SplitN<'r, 'h>: &'h Haystack
}

plain_iterator! {
    /// The name of each group of a pattern, in order; `None` for a group without one, such as group 0.
    #[derive(Clone)]
    CaptureNames<'r>: Option<&'r str>
}

impl ExactSizeIterator for CaptureNames<'_> {}
