//! Lets a walk forward tell where its match starts, so that most matches need no walk back.
//!
//! The threads of a state are listed oldest first. Its *leaders* are the first few: those that began at the last symbol
//! which no older thread survived. A state is *fresh* just after that symbol, and a walk keeps the offset of the last such.
//! So `[a-z]+ing` knows its start in `a firing`. `a{2}b` does not in `aaab`: its leader fails, and a later thread matches.

/// The number of leaders in a state, times four, plus its two flags.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Lead(pub(super) u32);

impl Lead {
    pub(super) fn is_fresh(self) -> bool {
        self.0 & 1 != 0
    }

    /// Whether the match that the state reports is a leader's.
    pub(super) fn has_matched(self) -> bool {
        self.0 & 2 != 0
    }
}

/// Follows the leaders through one step.
pub(super) struct Follower {
    leaders: usize,
    /// The place of the thread that begins at this symbol, if one does.
    newest: Option<usize>,
    /// How many threads have been come to.
    passed: usize,
    /// How many nodes the leaders reached, once they have all moved.
    led: Option<usize>,
    /// Whether only the newest can still reach any.
    is_alone: bool,
}

impl Follower {
    pub(super) fn new(Lead(lead): Lead, newest: Option<usize>) -> Follower {
        Follower { leaders: lead as usize / 4, newest, passed: 0, led: None, is_alone: false }
    }

    /// Notes that the threads before the next one have `reached` so many nodes.
    pub(super) fn next_thread(&mut self, reached: usize) {
        if self.passed == self.leaders {
            self.led = Some(reached);
        }
        self.is_alone = Some(self.passed) == self.newest && reached == 0;
        self.passed += 1;
    }

    /// The lead after a step that `reached` so many nodes in all. A match ends a step, so it is that of the last thread.
    pub(super) fn finish(self, reached: usize, has_match: bool) -> Lead {
        let is_fresh = self.is_alone && (reached > 0 || has_match);
        match self.led.filter(|_| !is_fresh) {
            Some(leaders) => Lead(4 * leaders as u32),
            None => Lead(4 * reached as u32 + 2 * u32::from(has_match) + u32::from(is_fresh)),
        }
    }
}
