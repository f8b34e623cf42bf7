//! Which members of a set matched.

use core::{fmt, iter::FusedIterator, ops::Range};

use super::printer::printer;
use crate::engine::{Buffer, Set};

/// Sets of up to 256 patterns need no heap.
const INLINE_WORDS: usize = 4;

/// Which patterns of a set match a haystack. Made by [`RegexSet::matches`](crate::RegexSet::matches).
#[derive(Clone)]
pub struct SetMatches {
    /// One bit for each pattern.
    words: Buffer<u64, INLINE_WORDS>,
    len: usize,
}

impl SetMatches {
    #[inline]
    pub(super) fn search(set: &Set, haystack: &[u8], at: usize) -> SetMatches {
        let len = set.patterns.len();
        let mut found = SetMatches { words: Buffer::filled(len.div_ceil(64), 0), len };
        set.matches(haystack, at, &mut found.words);
        found
    }

    /// The result of a search that something else made, in a set of `len` patterns.
    #[cfg(feature = "dynamic")]
    pub(super) fn from_indices(len: usize, matched: impl Iterator<Item = usize>) -> SetMatches {
        let mut found = SetMatches { words: Buffer::filled(len.div_ceil(64), 0), len };
        matched.for_each(|index| found.words[index / 64] |= 1 << (index % 64));
        found
    }

    /// Whether at least one pattern matched.
    #[inline]
    pub fn matched_any(&self) -> bool {
        self.words.iter().any(|&word| word != 0)
    }

    /// Whether every pattern matched.
    #[inline]
    pub fn matched_all(&self) -> bool {
        self.count() == self.len
    }

    /// Whether the pattern at `index` matched; false if there is no such pattern.
    #[inline]
    pub fn matched(&self, index: usize) -> bool {
        self.words.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    /// The number of patterns in the set, whether they matched or not.
    #[inline]
    #[expect(clippy::len_without_is_empty, reason = "`is_empty` would be taken for `!matched_any()`")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The indices of the patterns that matched, ascending.
    #[inline]
    pub fn iter(&self) -> SetMatchesIter<'_> {
        SetMatchesIter { words: &self.words, unseen: 0..self.len }
    }

    #[inline]
    fn count(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }
}

/// Prints what the `regex` crate prints, so that snapshots survive a move.
impl fmt::Debug for SetMatches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let which = printer(|f| f.debug_list().entries((0..self.len).map(|index| self.matched(index))).finish());
        let set = printer(|f| f.debug_struct("PatternSet").field("len", &self.count()).field("which", &which).finish());
        f.debug_tuple("SetMatches").field(&set).finish()
    }
}

impl IntoIterator for SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIntoIter;

    #[inline]
    fn into_iter(self) -> SetMatchesIntoIter {
        SetMatchesIntoIter { unseen: 0..self.len, words: self.words }
    }
}

impl<'a> IntoIterator for &'a SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIter<'a>;

    #[inline]
    fn into_iter(self) -> SetMatchesIter<'a> {
        self.iter()
    }
}

/// The indices of the patterns that matched, from a borrowed [`SetMatches`].
#[derive(Clone)]
pub struct SetMatchesIter<'a> {
    words: &'a [u64],
    unseen: Range<usize>,
}

/// The indices of the patterns that matched, from an owned [`SetMatches`].
#[derive(Clone)]
pub struct SetMatchesIntoIter {
    words: Buffer<u64, INLINE_WORDS>,
    unseen: Range<usize>,
}

macro_rules! iterate_over_set_bits {
    ($name:ident $(<$lifetime:lifetime>)?) => {
        impl Iterator for $name $(<$lifetime>)? {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                take_first(&self.words, &mut self.unseen)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.unseen.len()))
            }
        }

        impl DoubleEndedIterator for $name $(<$lifetime>)? {
            #[inline]
            fn next_back(&mut self) -> Option<usize> {
                self.unseen.rfind(|index| self.words[index / 64] >> (index % 64) & 1 == 1)
            }
        }

        impl FusedIterator for $name $(<$lifetime>)? {}

        impl fmt::Debug for $name $(<$lifetime>)? {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let rest = printer(|f| f.debug_list().entries(self.clone()).finish());
                f.debug_tuple(stringify!($name)).field(&rest).finish()
            }
        }
    };
}

iterate_over_set_bits!(SetMatchesIter<'_>);
iterate_over_set_bits!(SetMatchesIntoIter);

/// The first set bit in `unseen`, which is left starting after it.
#[inline]
fn take_first(words: &[u64], unseen: &mut Range<usize>) -> Option<usize> {
    while unseen.start < unseen.end {
        let bits = words[unseen.start / 64] >> (unseen.start % 64);
        if bits != 0 {
            let index = unseen.start + bits.trailing_zeros() as usize;
            unseen.start = index + 1;
            return (index < unseen.end).then_some(index);
        }
        unseen.start = (unseen.start | 63) + 1;
    }
    None
}
