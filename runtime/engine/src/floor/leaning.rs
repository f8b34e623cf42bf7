//! Remembers, from one short haystack to the next, whether a strategy has been losing to its fallback.
//!
//! A line is over too soon for an account to save much, but lines resemble each other. So each line that takes the
//! strategy votes, and once it has lost a few, all but one line in 32 take the fallback. Each thread has its own
//! counters, which patterns share by hash. That can cost speed, but never changes an answer. Without `std` there are none.

/// The longest haystack that counts as a line.
pub(crate) const LINE: usize = 2048;
/// The lead in votes that turns a pattern from one way to the other.
const VOTES: u8 = 4;
/// The low bits of a counter hold the votes. The others count the lines that take the fallback.
const SCORE: u8 = 2 * VOTES - 1;

/// The counter of one pattern or set.
#[derive(Clone, Copy)]
pub(crate) struct Leaning(pub(crate) u64);

impl Leaning {
    /// The same pattern's counter for how the groups of a known match are found.
    #[inline(always)]
    pub(crate) fn for_groups(self) -> Leaning {
        Leaning(!self.0)
    }

    #[cfg(feature = "std")]
    #[inline(always)]
    fn update(self, change: impl FnOnce(u8) -> u8) -> u8 {
        use core::cell::Cell;
        const COUNT: usize = 1024;
        std::thread_local!(static COUNTERS: [Cell<u8>; COUNT] = const { [const { Cell::new(0) }; COUNT] });
        COUNTERS.with(|counters| {
            let counter = &counters[(self.0 >> 32) as usize % COUNT];
            counter.set(change(counter.get()));
            counter.get()
        })
    }

    #[cfg(not(feature = "std"))]
    #[inline(always)]
    fn update(self, _: impl FnOnce(u8) -> u8) -> u8 {
        0
    }

    /// Whether the fallback is to search a haystack of `len` bytes.
    #[inline(always)]
    pub(crate) fn falls_back(self, len: usize) -> bool {
        len <= LINE
            && self.update(|old| if old & VOTES == 0 { old & SCORE } else { old.wrapping_add(SCORE + 1) }) > SCORE
    }

    /// Notes whether the strategy lost on a haystack of `len` bytes.
    #[inline(always)]
    pub(crate) fn vote(self, len: usize, lost: bool) {
        if len <= LINE {
            self.update(|old| if lost { SCORE.min((old & SCORE) + 1) } else { (old & SCORE).saturating_sub(1) });
        }
    }
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use super::*;

    /// The share of 4,000 lines that the fallback takes, if the strategy loses on the others or not.
    fn share(lost: bool) -> f64 {
        let taken = (0..4000).filter(|_| {
            let taken = Leaning(1).falls_back(100);
            if !taken {
                Leaning(1).vote(100, lost);
            }
            taken
        });
        taken.count() as f64 / 4000.0
    }

    #[test]
    fn lines_go_the_way_that_has_been_cheaper() {
        assert_eq!(share(false), 0.0);
        assert!((0.95..1.0).contains(&share(true)), "some lines still try the strategy");
        assert!(!Leaning(1).falls_back(LINE + 1), "a long haystack keeps its own account");
        assert!(share(false) < 0.05);
        assert_eq!(share(false), 0.0);
    }
}
