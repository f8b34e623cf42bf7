//! Many patterns at once.
//!
//! Each rule is checked in one of four ways: by a DFA that it shares with a group, by strands, by its own program where
//! a shared filter finds a clue to it, or by its own program regardless.

pub(crate) mod bypass;
pub(crate) mod clues;
pub(crate) mod strands;
mod tally;
pub(crate) mod tokens;

use super::{
    Program, UNSET,
    dfa::table::{MATCHED, SHORTCUT, Table},
    nfa,
    text::utf8,
    u16_at,
};
use bypass::Bypass;
use clues::{Clues, Outcome};
use strands::{Reading, Strands};
use tally::{Any, Each, Searched, Tally};

/// How many unanchored groups are stepped in one loop.
const INTERLEAVED: usize = 4;
/// The length of the first part of a long haystack that `is_match` tries, and how many times longer each next one is.
const FIRST_PART: usize = 256;
const GROWTH: usize = 16;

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
    /// rule begins reports it as its number plus the number of rules, or as a piece.
    pub anchored: &'static [Table],
    /// DFAs for other rules.
    pub floating: &'static [Table],
    /// The rules behind the shared filter.
    pub clues: Option<&'static Clues>,
    /// The rules that are checked one by one, in 16-bit entries.
    pub loose: &'static [u8],
    /// Bit-parallel automata for rules that are checked in none of those ways.
    pub strands: &'static [Strands],
    /// Programs that check some anchored alternatives of a rule, each after the number of that rule. Groups and clues
    /// report a piece as its number plus twice the number of rules.
    pub pieces: &'static [(u16, &'static Program)],
    /// What may run in place of all that.
    pub bypass: Option<&'static Bypass>,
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
        strands: &[],
        pieces: &[],
        bypass: None,
    };

    /// Whether any pattern matches from `at` on.
    #[inline]
    pub fn is_match(&'static self, h: &[u8], at: usize) -> bool {
        h.len() > GROWTH * FIRST_PART && self.is_match_early(h, at) || self.search(h, at, &mut Any::Whole)
    }

    /// Searches ever longer parts of `h`, so that one pass does not read all of it when another would match at once.
    #[inline]
    #[cold]
    fn is_match_early(&self, h: &[u8], at: usize) -> bool {
        let passes = usize::from(self.clues.is_some()) + self.strands.len() + self.floating.len().div_ceil(INTERLEAVED);
        if passes + self.loose.len() / 2 <= 1 && self.bypass.is_none_or(|bypass| bypass.strands.len() <= 1) {
            return false;
        }
        let mut len = FIRST_PART;
        while len < h.len().saturating_sub(at) / GROWTH {
            let part = &h[..utf8::ceil_boundary(h, at + len)];
            let mut tally = Any::Part { members: self.members, part, at, searched: &mut Searched::none() };
            if self.search(part, at, &mut tally) {
                return true;
            }
            len *= GROWTH;
        }
        false
    }

    /// Sets a bit of `found` for each pattern that matches from `at` on.
    #[inline]
    pub fn matches(&'static self, h: &[u8], at: usize, found: &mut [u64]) {
        self.search(h, at, &mut Each { found, missing: self.patterns.len() });
    }

    /// The pattern of a match of `union`.
    #[inline]
    fn which(&'static self, h: &[u8], start: usize, end: usize) -> usize {
        let Some(table) = self.union.anchored else { return nfa::resolve(self.union, h, (start, end), &mut []) };
        let alphabet = self.union.alphabet;
        let (mut state, mut at) = (table.start(alphabet.before(h, start)), start);
        while at <= end {
            let (class, len) = alphabet.symbol(h, at);
            (state, at) = (table.next(state, class), at + len);
        }
        table.pattern(state).into()
    }

    /// Tells whether `tally` ended the search.
    #[inline(never)]
    fn search(&self, h: &[u8], at: usize, tally: &mut impl Tally) -> bool {
        if at + self.union.min_len as usize > h.len() {
            return false;
        }
        let at = if self.union.utf8 { utf8::ceil_boundary(h, at) } else { at };
        let text = h.get(at..).unwrap_or_default();
        if let Some(bypass) = self.bypass.filter(|bypass| bypass.takes(text)) {
            return self.run_strands(bypass.strands, h, at, tally);
        }
        // Each way is a call of its own, so that a line pays nothing for those that its set does not use.
        if at == 0 && self.anchored.len() + self.loose.len() > 0 && self.search_anchored(h, tally) {
            return true;
        }
        match (self.clues.map(|clues| clues.search(self, h, at, tally)), self.bypass) {
            (Some(Outcome::Ended), _) => return true,
            (Some(Outcome::Bypassed), Some(bypass)) => return self.run_strands(bypass.strands, h, at, tally),
            (Some(Outcome::Passed { spent }), Some(bypass)) => bypass.learn(text, spent),
            _ => {}
        }
        !self.strands.is_empty() && self.run_strands(self.strands, h, at, tally)
            || self.floating.len() + self.loose.len() > 0 && self.search_floating(h, at, tally)
    }

    #[inline(never)]
    fn search_floating(&self, h: &[u8], at: usize, tally: &mut impl Tally) -> bool {
        self.floating.chunks(INTERLEAVED).any(|tables| match tables {
            [a, b, c, d] => self.run_together([a, b, c, d], h, at, tally),
            [a, b, c] => self.run_together([a, b, c], h, at, tally),
            [a, b] => self.run_together([a, b], h, at, tally),
            _ => self.run_alone(&tables[0], h, at, tally),
        }) || self.run_loose(false, h, at, tally)
    }

    #[inline(never)]
    fn search_anchored(&self, h: &[u8], tally: &mut impl Tally) -> bool {
        self.anchored.iter().any(|table| self.run_alone(table, h, 0, tally)) || self.run_loose(true, h, 0, tally)
    }

    /// Runs the loose rules that are anchored, or the others.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_loose(&self, anchored: bool, h: &[u8], at: usize, tally: &mut impl Tally) -> bool {
        for index in 0..self.loose.len() / 2 {
            let rule = u16_at(self.loose, index);
            let member = self.members[rule];
            if member.anchored_start == anchored && !tally.has(rule) && member.is_match(h, at) && tally.add(rule) {
                return true;
            }
        }
        false
    }

    #[inline(never)]
    fn run_strands<T: Tally>(&self, passes: &[Strands], h: &[u8], at: usize, tally: &mut T) -> bool {
        let reading = Reading { alphabet: self.union.alphabet, h, from: at, stride: T::STRIDE };
        let mut searched = Searched::none();
        for strands in passes {
            let ended = strands.search(
                &reading,
                #[cfg_attr(not(debug_assertions), inline(always))]
                |output| match output.checked_sub(self.members.len()) {
                    Some(rule) => self.confirm(rule, h, at, &mut searched, tally),
                    None => tally.add(output),
                },
            );
            if ended {
                return true;
            }
        }
        false
    }

    /// Checks a rule for which a strand that matches more than it does has matched.
    #[inline(never)]
    fn confirm(&self, rule: usize, h: &[u8], at: usize, searched: &mut Searched, tally: &mut impl Tally) -> bool {
        !tally.has(rule) && searched.insert(rule) && self.members[rule].is_match(h, at) && tally.add(rule)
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
                for output in table.patterns(state) {
                    let is_certain = output < self.members.len();
                    let ended = if is_certain { tally.add(output) } else { self.check_start(output, h, tally) };
                    if ended {
                        return true;
                    }
                }
            }
            if state & SHORTCUT != 0 {
                let Some(after) = table.take_shortcut(state, h, at) else { break };
                (state, at) = after;
            }
        }
        false
    }

    /// Checks a rule or a piece that has been reported as likely to match at the start of `h`.
    fn check_start(&self, output: usize, h: &[u8], tally: &mut impl Tally) -> bool {
        let count = self.members.len();
        let (rule, program) = match output.checked_sub(2 * count).map(|piece| self.pieces[piece]) {
            Some((rule, program)) => (rule.into(), program),
            None => (output - count, self.members[output - count]),
        };
        !tally.has(rule)
            && !program.ends_wrongly(h)
            && program.attempt(h, 0).map_or_else(|| program.is_match(h, 0), |attempt| attempt.end != UNSET)
            && tally.add(rule)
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
