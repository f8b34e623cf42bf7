//! What things cost, in nanoseconds for each byte of text.
//!
//! The figures are fitted to the measurements in `docs/engines.md`. Only their ratios matter.

use crate::automata::bits::{BitMachine, Shift};

/// One probe for a byte, on all the text.
pub(super) const EXACT_PROBE: f64 = 0.007;
/// One probe for a set of bytes, on all the text.
pub(super) const SET_PROBE: f64 = 0.02;
/// One probe of either kind on a block that has passed the eager ones.
pub(super) const LATER_PROBE: f64 = 0.025;
/// Looking for a run of one set.
pub(super) const RUN_FILTER: f64 = 0.07;
/// Shift-or over pairs.
pub(super) const PAIR_FILTER: f64 = 0.5;
/// Hashing the bytes at each offset.
pub(super) const PREFIX_FILTER: f64 = 0.9;
/// Leaving the loop of eager probes to try the rest, each time.
pub(super) const CONFIRM: f64 = 9.0;
/// A hit and the attempt that follows, each time.
pub(super) const HIT: f64 = 16.0;
/// The same where the start of the match has to be searched for.
pub(super) const INNER_HIT: f64 = 50.0;
/// Looking at each byte to see whether a match can start there.
pub(super) const NO_FILTER: f64 = 0.6;

/// Setting up one walk of a table, each time.
pub(super) const TABLE_WALK: f64 = 9.0;
/// What a step of that walk takes more than a step of code whose branch is predicted.
pub(super) const TABLE_STEP: f64 = 1.2;
/// A branch that is not, each time.
pub(super) const MISPREDICTION: f64 = 12.0;

/// Strands in one vector, and in two.
pub(super) const SINGLE_STRANDS: f64 = 0.5;
pub(super) const DOUBLE_STRANDS: f64 = 0.9;
/// Up to four DFAs of a set in one loop.
pub(super) const GROUPS: f64 = 2.0;
/// Starting and ending one pass of a set over a haystack, each time.
pub(super) const PASS: f64 = 15.0;
/// Finding which strands match, each time.
pub(super) const MEETING: f64 = 8.0;
/// Running an anchored group, and an anchored rule alone, each time.
pub(super) const ANCHORED_GROUP: f64 = 25.0;
pub(super) const ANCHORED_RULE: f64 = 12.0;

/// Pairs of bytes that occur in patterns are the common ones: this much more so than their bytes alone suggest.
pub(super) const LIKELIER: f64 = 1.6;

/// The power of two by which the NFA with look-around is slower than a table.
pub(crate) const EXACT: u8 = 5;
/// The power of two by which a DFA built at run time is slower if it is one of hundreds, and so seldom in the cache.
pub(crate) const COLD: u8 = 2;

/// A table of this many bytes, in one lane.
pub(super) fn table(bytes: usize) -> f64 {
    match bytes {
        ..=0x1_0000 => 1.0,
        0x1_0001..=0x4_0000 => 1.3,
        _ => 2.7,
    }
}

/// A DFA built at run time. Counted gaps can give it more states than it can keep, which makes it a hundred times
/// slower. That depends on the text, so the figure for them lies between the two.
pub(super) fn lazy(has_gaps: bool) -> f64 {
    if has_gaps { 50.0 } else { 3.7 }
}

/// A bit-parallel machine.
pub(super) fn bits(machine: &BitMachine) -> f64 {
    let mut operations = 0.0;
    for (_, guarded) in machine.guarded.iter() {
        for (shift, layer) in guarded.layers.iter() {
            let floods = usize::from(!layer.gather.is_empty()) + usize::from(!layer.scatter.is_empty());
            operations += if *shift == Shift::Down(0) { 1.0 } else { 2.0 } + 3.0 * floods as f64;
        }
    }
    let lookups = machine.guarded.iter().map(|(_, guarded)| guarded.lookups.len()).sum::<usize>() as f64;
    // Words are independent but for carries, so more of them cost little until they no longer fit the registers.
    let words = machine.words() as f64;
    let state = words * if words > 4.0 { 0.9 } else { 0.45 };
    let guards = 0.4 * machine.guarded.len().saturating_sub(1) as f64;
    0.3 + state + guards + operations * (0.13 + 0.025 * words) + if lookups > 0.0 { 0.5 + 0.07 * lookups } else { 0.0 }
}

/// The look-ahead table, which visits each active position. In a counted gap most of them are.
pub(super) fn lookahead(positions: usize, has_gaps: bool) -> f64 {
    if has_gaps { 45.0 + 3.4 * positions as f64 } else { 50.0 }
}

/// The NFA, which also visits each way to start.
pub(super) fn nfa(positions: usize, has_gaps: bool) -> f64 {
    38.0 + positions as f64 * if has_gaps { 3.5 } else { 0.24 }
}
