//! The search behind `captures!` and `FromRegex`, which know the number of groups and so keep them on the stack.

use super::{Haystack, Match, Regex, raw};
use crate::api::groups::span;

/// The `N` groups of one match, group 0 among them. Only expansions of the macros use it.
pub struct FixedGroups<'h, const N: usize> {
    haystack: &'h Haystack,
    slots: [[usize; 2]; N],
}

impl Regex {
    #[doc(hidden)]
    #[inline]
    pub fn __groups<'h, const N: usize>(&self, haystack: &'h Haystack) -> Option<FixedGroups<'h, N>> {
        let (hits, mut slots) = (self.program.glance(raw(haystack), 0)?, [[0; 2]; N]);
        self.program
            .captures(raw(haystack), 0, hits, slots.as_flattened_mut())
            .then_some(FixedGroups { haystack, slots })
    }
}

impl<'h, const N: usize> FixedGroups<'h, N> {
    /// A group that takes part in every match.
    #[inline]
    pub fn required(&self, index: usize) -> Match<'h> {
        Match::new(self.haystack, self.slots[index].into())
    }

    /// A group that may take no part.
    #[inline]
    pub fn optional(&self, index: usize) -> Option<Match<'h>> {
        Some(Match::new(self.haystack, span(&self.slots[index])?))
    }

    /// The text of a group that takes part in every match.
    #[inline]
    pub fn required_text(&self, index: usize) -> &'h Haystack {
        self.required(index).text()
    }

    /// The text of a group that may take no part.
    #[inline]
    pub fn optional_text(&self, index: usize) -> Option<&'h Haystack> {
        Some(self.optional(index)?.text())
    }
}
