//! The machines that tell whether a match starts at a given offset.

use crate::{
    floor::{account, groups::Groups, leaning::Choice, tables::Floor},
    machine::{
        attempt::{Attempt, AttemptFn, GAVE_UP},
        backtrack::Backtracker,
        relaxed::Relaxed,
        table::Table,
    },
    testing,
};

/// How far a DFA reads in the place of a backtracker, unless the pattern is anchored. In a longer attempt the backtracker's
/// runs mostly make up for its set-up.
const NEAR: usize = 96;

/// A backtracker that takes this many steps too many has lost more than it gains in dozens of attempts.
const ROUT: usize = 96;

/// What makes attempts.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Verifier {
    /// A small DFA as code.
    Code(AttemptFn),
    /// A DFA as a table, for a pattern with many forks, such as a list of words.
    Table(&'static Table),
    /// The pattern's own structure, for one with counts or gaps.
    Backtracker(&'static Backtracker),
    /// A DFA built as the text needs it, for one with many forks whose table is too large. Without `std` it gives up.
    Lazy,
    /// Code that ignores upper counts, and a backtracker where that may matter.
    Relaxed(&'static Counted),
}

/// The two machines for a pattern with counts, such as `[a-z]{1,63}\.`.
#[derive(Debug)]
pub struct Counted {
    /// What is asked first.
    pub relaxed: Relaxed,
    /// What is asked if that gives up.
    pub exact: &'static Backtracker,
}

impl Counted {
    /// The attempt of the code, unless that has mostly been giving up, or reading far past where the counts would have stopped it.
    #[inline(always)]
    fn attempt(&self, floor: &Floor, h: &[u8], at: usize, early: bool) -> Attempt {
        let (leaning, may_give_up) =
            (floor.leaning().on(Choice::Relaxed), h.len() - at > self.relaxed.sure_len as usize);
        if may_give_up && leaning.falls_back(0) {
            return Attempt::gave_up(at);
        }
        let attempt = self.relaxed.attempt(h, at, early);
        if may_give_up {
            leaning.vote(0, attempt.end == GAVE_UP || attempt.reach - at > 2 * self.relaxed.sure_len as usize + 32);
        }
        attempt
    }
}

/// An attempt, and what else its machine can tell.
#[derive(Clone, Copy)]
pub(crate) struct Verdict {
    pub(crate) attempt: Attempt,
    /// The steps of a backtracker. A DFA has none: its work is the text that it read.
    pub(crate) steps: usize,
    /// In a set, whose match it is.
    pub(crate) pattern: u16,
}

impl Verdict {
    #[inline(always)]
    pub(crate) fn of((attempt, steps): (Attempt, usize)) -> Verdict {
        Verdict { attempt, steps, pattern: 0 }
    }
}

impl Verifier {
    /// As `attempt`, but it gives up unless code can tell.
    #[inline(always)]
    pub(crate) fn attempt_by_code(self, floor: &Floor, h: &[u8], at: usize, early: bool) -> Attempt {
        match self {
            Verifier::Code(code) => {
                let attempt = code(h, at, early);
                testing::count(attempt.reach - at);
                attempt
            }
            Verifier::Relaxed(counted) => counted.attempt(floor, h, at, early),
            _ => Attempt::gave_up(at),
        }
    }

    /// The match that starts at `at`, or, if `early`, any end of one.
    #[inline(always)]
    pub(crate) fn attempt(self, floor: &Floor, h: &[u8], at: usize, early: bool) -> Verdict {
        match self {
            Verifier::Code(_) => Verdict::of((self.attempt_by_code(floor, h, at, early), 0)),
            Verifier::Table(table) if !floor.is_set => Verdict::of((table.attempt(floor.alphabet(), h, at, early), 0)),
            Verifier::Relaxed(counted) => match counted.attempt(floor, h, at, early) {
                Attempt { end: GAVE_UP, reach } => {
                    let verdict = backtrack(counted.exact, floor, h, at, early);
                    Verdict { steps: verdict.steps + (reach - at) / 4, ..verdict }
                }
                attempt => Verdict::of((attempt, 0)),
            },
            Verifier::Backtracker(code) => backtrack(code, floor, h, at, early),
            _ => self.attempt_noting(floor, h, at, early),
        }
    }

    #[inline(never)]
    fn attempt_noting(self, floor: &Floor, h: &[u8], at: usize, early: bool) -> Verdict {
        let walk = match self {
            Verifier::Table(table) => Some(table.walk_noting(floor.alphabet(), h, at, early)),
            #[cfg(feature = "std")]
            Verifier::Lazy => floor.lazily(crate::machine::lazy::Mode::Anchored, |dfa| Some(dfa.walk(h, at, early))),
            _ => None,
        };
        match walk {
            Some(walk) => Verdict { attempt: walk.outcome(h), steps: 0, pattern: walk.note.pattern },
            None => Verdict::of((Attempt::gave_up(at), 0)),
        }
    }
}

/// The attempt of a DFA built at run time, if the pattern's backtracker has lately been slower than that. If not, it gives up.
///
/// `^[A-Za-z]{1,100}, ` fails on most lines within a few bytes, before a backtracker has been set up.
#[inline(always)]
fn by_dfa_instead(floor: &Floor, h: &[u8], at: usize, early: bool) -> Attempt {
    // An attempt is seldom long, whatever the haystack, so each counts as a line.
    if floor.leaning().on(Choice::Attempts).falls_back(0) {
        attempt_lazily(floor, h, at, early)
    } else {
        Attempt::gave_up(at)
    }
}

#[inline(never)]
fn attempt_lazily(floor: &Floor, h: &[u8], at: usize, early: bool) -> Attempt {
    #[cfg(feature = "std")]
    if floor.exact.is_none() && !floor.is_set {
        let reads_far = floor.anchored_start || floor.leaning().on(Choice::LongAttempts).falls_back(0);
        let until = if reads_far { usize::MAX } else { at + NEAR };
        let attempt = floor.lazily(
            crate::machine::lazy::Mode::Anchored,
            #[inline(always)]
            |dfa| Some(dfa.attempt::<true>(h, (at, until), early)),
        );
        if let Some(attempt) = attempt.filter(|attempt| attempt.end != GAVE_UP) {
            return attempt;
        }
    }
    _ = (h, early);
    floor.leaning().on(Choice::Attempts).recant();
    Attempt::gave_up(at)
}

/// Notes whether a DFA would have made an attempt at `at` sooner than a backtracker did in so many `steps`.
#[inline(always)]
fn vote(floor: &Floor, at: usize, attempt: Attempt, steps: usize) {
    if floor.exact.is_none() && !floor.is_set {
        let (leaning, fair) =
            (floor.leaning().on(Choice::Attempts), account::steps_of_a_dfa(floor, attempt.reach - at));
        if steps > fair + ROUT {
            leaning.insist()
        } else {
            leaning.vote(0, steps > fair)
        }
        if attempt.reach - at >= NEAR {
            floor.leaning().on(Choice::LongAttempts).vote(0, steps > fair);
        }
    }
}

/// The verdict of a DFA that stood in for a backtracker, with the steps that its time is worth.
#[inline(always)]
fn stand_in(floor: &Floor, attempt: Attempt, at: usize) -> Verdict {
    Verdict::of((attempt, account::steps_of_a_dfa(floor, attempt.reach - at)))
}

#[inline(always)]
fn backtrack(code: &Backtracker, floor: &Floor, h: &[u8], at: usize, early: bool) -> Verdict {
    let attempt = by_dfa_instead(floor, h, at, early);
    if attempt.end == GAVE_UP { run_backtracker(code, floor, h, at, early) } else { stand_in(floor, attempt, at) }
}

#[inline(never)]
fn run_backtracker(code: &Backtracker, floor: &Floor, h: &[u8], at: usize, early: bool) -> Verdict {
    let (attempt, steps, pattern) = code.attempt(floor.alphabet(), (h, at), (early, floor.budget()), &mut []);
    vote(floor, at, attempt, steps);
    Verdict { attempt, steps, pattern }
}

/// An attempt that also finds `groups`. Where a backtracker has been failing slowly, a DFA first tells whether it need run.
#[inline(always)]
pub(crate) fn attempt_with_groups(
    groups: Groups,
    floor: &Floor,
    (h, at): (&[u8], usize),
    slots: &mut [usize],
) -> Verdict {
    let Groups::Backtracker(_) = groups else {
        return Verdict::of(groups.attempt(floor, (h, at), floor.budget(), slots));
    };
    let first = by_dfa_instead(floor, h, at, false);
    if first.matched() {
        groups.fill(floor, h, (at, first.end), true, slots);
    }
    if first.end != GAVE_UP {
        return stand_in(floor, first, at);
    }
    let (attempt, steps) = groups.attempt(floor, (h, at), floor.budget(), slots);
    // The steps to a match would have had to be taken anyway.
    vote(floor, at, attempt, if attempt.matched() { 0 } else { steps });
    Verdict::of((attempt, steps))
}
