//! A DFA as code for a pattern without its upper counts: `[a-z]{1,63}\.` runs as `[a-z]+\.`.
//!
//! The DFA of a count has a state for each round, and that of a loop only one. The relaxed pattern matches more, so where
//! it fails, the real one does. Where it matches so little text that no count can have been passed, that is the real
//! match too: the real pattern has the same choices in the same order, but fewer of them.

use super::attempt::{Attempt, AttemptFn};
use crate::{span::UNSET, testing};

/// How far code may look past the `reach` that it reports: the longest row of symbols that it tests at once.
const MARGIN: usize = 4 * 64 + 4;
/// How far an attempt may go on past the longest match that it could vouch for, in the hope of failing.
const SLACK: usize = 256;

/// The code, and what tells when it is right.
#[derive(Clone, Copy, Debug)]
pub struct Relaxed {
    /// The DFA of the relaxed pattern.
    pub code: AttemptFn,
    /// No match of up to this many bytes breaks a count.
    pub sure_len: u32,
}

impl Relaxed {
    /// What stands in where there is no code.
    pub const GIVES_UP: Relaxed = Relaxed { code: |_, at, _| Attempt::gave_up(at), sure_len: 0 };

    /// The attempt of the real pattern at `at`, unless it gives up.
    #[inline(always)]
    pub(crate) fn attempt(self, h: &[u8], at: usize, early: bool) -> Attempt {
        // A relaxed gap could run to the end of the haystack.
        let far = at.saturating_add(self.sure_len as usize).saturating_add(SLACK);
        let attempt = (self.code)(&h[..h.len().min(far.saturating_add(MARGIN))], at, early);
        testing::count(attempt.reach - at);
        let is_sure = attempt.reach < far && (attempt.end == UNSET || attempt.end - at <= self.sure_len as usize);
        if is_sure { attempt } else { Attempt::gave_up(attempt.reach.min(h.len())) }
    }
}
