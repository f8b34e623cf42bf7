//! Many patterns at once.
//!
//! Each rule is checked in one of three ways: by a DFA that it shares with a group, by its own program where a
//! shared filter finds a clue to it, or by its own program regardless.

pub(crate) mod clues;

use super::{
    Program, UNSET,
    dfa::table::{MATCHED, SHORTCUT, Table},
    insert, nfa, u16_at,
};
use clues::Clues;

/// How many unanchored groups are stepped in one loop.
const INTERLEAVED: usize = 4;

/// A compiled set. Generated code ends its literal with `..Set::EMPTY`, so that fields can be added.
#[derive(Debug)]
pub struct Set {
    /// The sources.
    pub patterns: &'static [&'static str],
    /// The alternation of all the patterns, each with its own accepting node. The groups share its alphabet.
    pub union: &'static Program,
    /// Each pattern alone.
    pub members: &'static [&'static Program],
    /// DFAs for the rules, and the alternatives of rules, that are anchored at the start. One that knows only how a
    /// rule begins reports it as its number plus the number of rules.
    pub anchored: &'static [Table],
    /// DFAs for other rules.
    pub floating: &'static [Table],
    /// The rules behind the shared filter.
    pub clues: Option<&'static Clues>,
    /// The rules that are checked one by one, in 16-bit entries.
    pub loose: &'static [u8],
}

/// Takes the index of a pattern that matches.
trait Tally {
    /// Whether there is no need to check `pattern`.
    fn has(&self, pattern: usize) -> bool;
    /// Tells whether the search is over.
    fn add(&mut self, pattern: usize) -> bool;
}

struct Any;

impl Tally for Any {
    fn has(&self, _: usize) -> bool {
        false
    }

    fn add(&mut self, _: usize) -> bool {
        true
    }
}

struct Each<'f> {
    found: &'f mut [u64],
    missing: usize,
}

impl Tally for Each<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has(&self, pattern: usize) -> bool {
        self.found[pattern / 64] >> (pattern % 64) & 1 != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(&mut self, pattern: usize) -> bool {
        self.missing -= usize::from(insert(self.found, pattern));
        self.missing == 0
    }
}

impl Set {
    /// The defaults of the fields that generated code leaves out.
    pub const EMPTY: Set = Set {
        patterns: &[],
        union: &Program::EMPTY,
        members: &[],
        anchored: &[],
        floating: &[],
        clues: None,
        loose: &[],
    };

    /// Whether any pattern matches from `at` on.
    #[inline]
    pub fn is_match(&'static self, h: &[u8], at: usize) -> bool {
        self.search(h, at, &mut Any)
    }

    /// Sets a bit of `found` for each pattern that matches from `at` on.
    #[inline]
    pub fn matches(&'static self, h: &[u8], at: usize, found: &mut [u64]) {
        self.search(h, at, &mut Each { found, missing: self.patterns.len() });
    }

    /// The pattern of a match of `union`.
    pub fn which(&'static self, h: &[u8], start: usize, end: usize) -> usize {
        let Some(table) = self.union.anchored else { return nfa::resolve(self.union, h, (start, end), &mut []) };
        let alphabet = self.union.alphabet;
        let (mut state, mut at) = (table.start(alphabet.before(h, start)), start);
        while at <= end {
            let (class, len) = alphabet.symbol(h, at);
            (state, at) = (table.next(state, class), at + len);
        }
        table.patterns(state).next().unwrap_or(0)
    }

    /// Tells whether `tally` ended the search.
    #[inline(never)]
    fn search(&self, h: &[u8], at: usize, tally: &mut impl Tally) -> bool {
        if at + self.union.min_len as usize > h.len() {
            return false;
        }
        let at = if self.union.utf8 { super::text::utf8::ceil_boundary(h, at) } else { at };
        at == 0 && self.anchored.iter().any(|table| self.run_alone(table, h, 0, tally))
            || self.clues.is_some_and(|clues| clues.search(self.members, h, at, tally))
            || self.floating.chunks(INTERLEAVED).any(|tables| match tables {
                [a, b, c, d] => self.run_together([a, b, c, d], h, at, tally),
                [a, b, c] => self.run_together([a, b, c], h, at, tally),
                [a, b] => self.run_together([a, b], h, at, tally),
                _ => self.run_alone(&tables[0], h, at, tally),
            })
            || (0..self.loose.len() / 2)
                .map(|index| u16_at(self.loose, index))
                .any(|rule| !tally.has(rule) && self.members[rule].is_match(h, at) && tally.add(rule))
    }

    /// Runs one group, through its shortcuts, until it dies.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_alone(&self, table: &Table, h: &[u8], mut at: usize, tally: &mut impl Tally) -> bool {
        let alphabet = self.union.alphabet;
        let (mut state, mut reported) = (table.start(alphabet.before(h, at)), UNSET);
        while at <= h.len() {
            let (class, len) = alphabet.symbol(h, at);
            (state, at) = (table.next(state, class), at + len);
            if state & (MATCHED | SHORTCUT) == 0 {
                continue;
            }
            if state & MATCHED != 0 && state != reported {
                reported = state;
                let mut report = |output: usize| match output.checked_sub(self.members.len()) {
                    Some(rule) => !tally.has(rule) && self.matches_at_start(rule, h) && tally.add(rule),
                    None => tally.add(output),
                };
                if table.patterns(state).any(&mut report) {
                    return true;
                }
            }
            if state & SHORTCUT != 0 {
                let Some(after) = table.take_shortcut(state, h, at) else { break };
                (state, at) = after;
            }
        }
        false
    }

    fn matches_at_start(&self, rule: usize, h: &[u8]) -> bool {
        let member = self.members[rule];
        member.attempt(h, 0).map_or_else(|| member.is_match(h, 0), |attempt| attempt.end != UNSET)
    }

    /// Runs several groups in one loop, so that their loads overlap.
    fn run_together<const N: usize>(
        &self,
        tables: [&Table; N],
        h: &[u8],
        mut at: usize,
        tally: &mut impl Tally,
    ) -> bool {
        let alphabet = self.union.alphabet;
        let mut states = tables.map(|table| table.start(alphabet.before(h, at)));
        while at <= h.len() {
            let (class, len) = alphabet.symbol(h, at);
            let mut flags = 0;
            for (state, table) in states.iter_mut().zip(tables) {
                *state = table.next(*state, class);
                flags |= *state;
            }
            at += len;
            if flags & MATCHED != 0 {
                for (state, table) in states.into_iter().zip(tables) {
                    if state & MATCHED != 0 && table.patterns(state).any(|rule| tally.add(rule)) {
                        return true;
                    }
                }
            }
        }
        false
    }
}
