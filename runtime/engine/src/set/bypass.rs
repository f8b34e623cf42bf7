//! Chooses between a set's usual ways, which are faster while they have few rules to check, and one pass whose cost does
//! not depend on that: strands for all its rules, or else the floor.
//!
//! Only the text can tell which. A long haystack starts the usual way, and changes over if checks are dense. A line is
//! over too soon for that, so it goes the way that was faster on the lines before. The answers are the same either way.

use super::strands::Strands;
use crate::floor::leaning::{LINE, Leaning};

/// One pass for all the rules of a set. Costs are in sixteenths of a nanosecond.
#[derive(Debug)]
pub struct Bypass {
    /// The strands. If there are none, the pass is the floor's.
    pub(super) strands: &'static [Strands],
    head_start: u16,
    dearer: u16,
    is_default: bool,
}

impl Bypass {
    /// The pass costs `head_start` less for each haystack, and `dearer` more for each byte, than the usual ways do if
    /// they have nothing to check. `is_default` is whether it searches lines where nothing can be learnt of the text.
    #[inline]
    pub const fn new(head_start: u16, dearer: u16, is_default: bool, strands: &'static [Strands]) -> Bypass {
        Bypass { strands, head_start, dearer, is_default }
    }

    /// What checks may cost on `len` bytes before the pass would have been faster.
    #[inline]
    pub(super) fn allowance(&self, len: usize) -> usize {
        len.saturating_mul(self.dearer.into()).saturating_sub(self.head_start.into())
    }

    /// Whether the pass is to search a haystack of `len` bytes.
    #[inline]
    pub(super) fn takes(&self, leaning: Leaning, len: usize) -> bool {
        self.allowance(len) == 0
            || if cfg!(feature = "std") { leaning.falls_back(len) } else { self.is_default && len <= LINE }
    }

    /// Whether it is to start over on `len` bytes, after checks that cost `spent` in the first `read`.
    #[inline]
    pub(super) fn takes_over(&self, spent: usize, read: usize, len: usize) -> bool {
        // The rest is expected to be like this, if less so: one burst of hits must not decide.
        let allowance = self.allowance(read + len / 8);
        len > LINE && spent > allowance && spent / (len / len.saturating_sub(read).max(1)) > allowance
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_haystack_changes_over_only_if_that_pays() {
        let bypass = Bypass::new(160, 8, true, &[]);
        assert!(bypass.takes(Leaning(0), 20) && !bypass.takes(Leaning(0), LINE + 1));
        assert!(bypass.takes_over(40 * 10_000, 10_000, 100_000), "hits cost five times what the strands would");
        assert!(!bypass.takes_over(40 * 1000, 1000, 100_000), "it may be a burst");
        assert!(!bypass.takes_over(40 * 95_000, 95_000, 100_000), "little is left");
    }
}
