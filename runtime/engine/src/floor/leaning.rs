//! Remembers, from one short haystack to the next, whether a strategy has been losing to its fallback.
//!
//! A line is over too soon for an account to save much, but lines resemble each other. So each line that takes the
//! strategy votes, and once it has lost a few, nearly all lines take the fallback. Each thread has its own
//! counters, which patterns share by hash. That can cost speed, but never changes an answer. Without `std` there are none.

/// The longest haystack that counts as a line.
pub(crate) const LINE: usize = 2048;
/// The lead in votes that turns a pattern from one way to the other.
const VOTES: u16 = 4;
/// The low bits of a counter hold the votes. The others count the lines that take the fallback.
const SCORE: u16 = 2 * VOTES - 1;
/// One line in this many still tries the strategy, and eight times fewer once all the last votes went against it.
const PERIOD: u16 = 32;

/// The lead in nanoseconds that turns a choice which is weighed.
const MARGIN: u16 = 256;

/// What a pattern votes on besides its strategy, and what it then falls back to.
#[derive(Clone, Copy)]
pub(crate) enum Choice {
    /// Its backtracker makes attempts, or else a DFA built at run time.
    Attempts = 1,
    /// The same for attempts that read far.
    LongAttempts,
    /// Its backtracker finds the groups of a match, or else the NFA.
    Groups,
    /// A line must pass its second filter, or else only the first.
    SecondFilter,
    /// `is_match` asks its filters, or else goes straight to the floor. It is weighed.
    Filters,
    /// Code looks for groups at the first hit before anything else is set up, or else not.
    FirstHit,
    /// Code that ignores its upper counts makes attempts first, or else not at all.
    Relaxed,
    /// A DFA reads back from a hit to bound a start, or else nothing does.
    #[cfg(feature = "std")]
    Bound,
}

/// The counter of one pattern or set.
#[derive(Clone, Copy)]
pub(crate) struct Leaning(pub(crate) u64);

impl Leaning {
    /// The same pattern's counter for another choice.
    #[inline(always)]
    pub(crate) fn on(self, choice: Choice) -> Leaning {
        Leaning(self.0 ^ (choice as u64) << 32)
    }

    #[cfg(feature = "std")]
    #[inline(always)]
    fn update(self, change: impl FnOnce(u16) -> u16) -> u16 {
        use core::cell::Cell;
        const COUNT: usize = 1024;
        std::thread_local!(static COUNTERS: [Cell<u16>; COUNT] = const { [const { Cell::new(0) }; COUNT] });
        COUNTERS.with(|counters| {
            let counter = &counters[(self.0 >> 32) as usize % COUNT];
            counter.set(change(counter.get()));
            counter.get()
        })
    }

    #[cfg(not(feature = "std"))]
    #[inline(always)]
    fn update(self, _: impl FnOnce(u16) -> u16) -> u16 {
        0
    }

    /// Whether the fallback is to search a haystack of `len` bytes.
    #[inline(always)]
    pub(crate) fn falls_back(self, len: usize) -> bool {
        let counted = |old: u16| {
            let period = if old & SCORE == SCORE { PERIOD * 8 } else { PERIOD };
            if old & VOTES == 0 { old } else { (old + SCORE + 1) & (period * (SCORE + 1) - 1) }
        };
        len <= LINE && self.update(counted) > SCORE
    }

    /// For a choice that is made by [`weigh`](Leaning::weigh) and not by votes, whether the fallback is ahead.
    #[inline(always)]
    pub(crate) fn is_ahead(self) -> bool {
        self.update(|old| old) > MARGIN
    }

    /// Notes that a line takes about so many nanoseconds by the strategy, and by the fallback.
    #[inline(always)]
    pub(crate) fn weigh(self, strategy: usize, fallback: usize) {
        self.update(|old| (usize::from(old) + strategy).saturating_sub(fallback).min(3 * usize::from(MARGIN)) as u16);
    }

    /// Takes back the votes for the fallback, which has turned out to be no use.
    #[inline(always)]
    pub(crate) fn recant(self) {
        self.update(|_| 0);
    }

    /// Turns to the fallback at once, after a loss that many small wins would not make up for.
    #[inline(always)]
    pub(crate) fn insist(self) {
        self.update(|_| SCORE);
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
        assert!(share(false) < 0.1);
        assert_eq!(share(false), 0.0);
    }
}
