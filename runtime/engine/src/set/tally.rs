//! What a search of a set keeps track of: the patterns that it has found, and those that it has looked for.

use super::tables::Rules;
use crate::{buffer::Buffer, words::insert};

/// Takes the index of a pattern that matches.
pub(super) trait Tally {
    /// How far strands read from each end before they report.
    const STRIDE: usize;

    /// Whether there is no need to check `pattern`.
    fn has(&self, pattern: usize) -> bool;
    /// Tells whether the search is over.
    fn add(&mut self, pattern: usize) -> bool;
}

/// Ends the search at the first pattern.
pub(super) enum Any<'a> {
    /// In a whole haystack.
    Whole,
    /// In the first part of one, searched from `at`. Assertions see a false end there, so a match near it does not count.
    /// Telling that takes a search of the part, which a pattern gets once, however often it is found.
    Part { rules: &'a dyn Rules, part: &'a [u8], at: usize, searched: &'a mut Searched },
}

impl Tally for Any<'_> {
    const STRIDE: usize = 16;

    fn has(&self, _: usize) -> bool {
        false
    }

    #[inline]
    fn add(&mut self, pattern: usize) -> bool {
        match self {
            Any::Whole => true,
            Any::Part { rules, part, at, searched } => {
                let room = &mut None;
                searched.insert(pattern) && {
                    let floor = &rules.rule(pattern, room).floor;
                    // Look-ahead may see the false end from any distance.
                    floor.exact.is_none()
                        && floor
                            .first_end(part, floor.first_start(part, *at), part.len() + 1)
                            .is_some_and(|end| end + 4 <= part.len())
                }
            }
        }
    }
}

/// Sets a bit for each pattern, and ends the search when none is missing.
pub(super) struct Each<'f> {
    pub(super) found: &'f mut [u64],
    pub(super) missing: usize,
}

impl Tally for Each<'_> {
    const STRIDE: usize = 128;

    #[inline]
    fn has(&self, pattern: usize) -> bool {
        self.found[pattern / 64] >> (pattern % 64) & 1 != 0
    }

    #[inline]
    fn add(&mut self, pattern: usize) -> bool {
        self.missing -= usize::from(insert(self.found, pattern));
        self.missing == 0
    }
}

/// The rules or pieces that have had their one search of the whole haystack.
pub(super) struct Searched(Buffer<u64, 16>);

impl Searched {
    #[inline]
    pub(super) fn none() -> Searched {
        Searched(Buffer::new())
    }

    /// Adds `number`, and tells whether it is new.
    #[inline]
    pub(super) fn insert(&mut self, number: usize) -> bool {
        self.0.resize(self.0.len().max(number / 64 + 1), 0);
        insert(&mut self.0, number)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{program::Program, set::tables::RuleList};

    #[test]
    fn a_part_is_searched_once_for_a_pattern() {
        let searched = &mut Searched::none();
        assert!(
            !Any::Part {
                rules: &RuleList { programs: &[&Program::EMPTY], pieces: &[] },
                part: b"kiln",
                at: 0,
                searched
            }
            .add(0)
        );
        // A second search would find no member to run, and panic.
        assert!(!Any::Part { rules: &RuleList { programs: &[], pieces: &[] }, part: b"kiln", at: 0, searched }.add(0));
    }
}
