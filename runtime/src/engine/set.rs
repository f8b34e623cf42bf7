//! Many patterns at once.
//!
//! Each rule is checked in one of three ways: by a DFA that it shares with a group, by its own program where a
//! shared filter finds a clue to it, or by its own program regardless.

use super::{
    Program, UNSET,
    buffer::Buffer,
    dfa::table::{MATCHED, SHORTCUT, Table},
    insert, nfa, ones,
    skip::filter::{Filter, Hits},
    u16_at, u32_at, u64_at,
};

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

/// A filter for many rules, and what tells which of them a hit is for.
#[derive(Debug)]
pub struct Clues {
    /// Finds the factors of all the rules.
    pub filter: Filter,
    /// The length of the shortest factor.
    pub shortest: u8,
    /// How many bytes the filter needs from an offset to judge it. Later offsets are all taken as hits.
    pub needed: u8,
    /// For each of eight offsets and each byte, a bit for each bucket that has a factor with that byte there. Entries
    /// have `1 << width` bytes, and seven more bytes follow the last.
    pub buckets: &'static [u8],
    /// From 0 to 3.
    pub width: u8,
    /// For each bucket, where its entries start (32 bits), then their end.
    pub index: &'static [u8],
    /// Three 64-bit words each. Two are a mask and a value for the eight bytes at a hit. The third has the rule
    /// (16 bits); the bytes of a match before this factor (16 bits, all ones if that varies); and the most bytes
    /// before any factor of the rule (32 bits, all ones for no limit).
    pub entries: &'static [u8],
}

impl Clues {
    /// The buckets that may have a factor which starts with these eight bytes. Most hits end here, without a branch.
    #[inline(always)]
    fn passing(&self, word: u64) -> u64 {
        let width = self.width & 3;
        let buckets = &self.buckets[..(2048 << width) + 7];
        word.to_le_bytes().iter().enumerate().fold(u64::MAX >> (64 - (8 << width)), |passing, (offset, &byte)| {
            passing & u64_at(&buckets[(256 * offset + usize::from(byte)) << width..], 0)
        })
    }
}

/// The eight bytes from `at`, with zeros for those past the end.
#[inline(always)]
fn word_at(h: &[u8], at: usize) -> u64 {
    match h.len().checked_sub(8) {
        Some(last) => u64_at(&h[at.min(last)..], 0) >> (8 * at.saturating_sub(last) % 64),
        None => h[at..].iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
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
    #[inline(always)]
    fn has(&self, pattern: usize) -> bool {
        self.found[pattern / 64] >> (pattern % 64) & 1 != 0
    }

    #[inline(always)]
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

    #[inline]
    pub(crate) fn is_match(&'static self, h: &[u8], at: usize) -> bool {
        self.search(h, at, &mut Any)
    }

    #[inline]
    pub(crate) fn matches(&'static self, h: &[u8], at: usize, found: &mut [u64]) {
        self.search(h, at, &mut Each { found, missing: self.patterns.len() });
    }

    /// The pattern of a match of `union`.
    pub(crate) fn which(&'static self, h: &[u8], start: usize, end: usize) -> usize {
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
            || self.clues.is_some_and(|clues| self.follow_clues(clues, h, at, tally))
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
    #[inline(always)]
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

    /// Tries a rule where a clue shows that it would start. If that is not known, or attempts have read too much in
    /// vain, it searches for the rule instead, once.
    #[inline(always)]
    fn follow_clues(&self, clues: &Clues, h: &[u8], start: usize, tally: &mut impl Tally) -> bool {
        let (mut at, mut hits, mut waste) = (start, Hits::default(), 0);
        let judged = (h.len() + 1).saturating_sub(clues.needed.into());
        let mut searched = Buffer::<u64, 16>::new();
        loop {
            let hit = at.max(clues.filter.find(h, at, judged, &mut hits));
            if hit + usize::from(clues.shortest).max(1) > h.len() {
                return false;
            }
            let word = word_at(h, hit);
            let entries = ones(clues.passing(word))
                .flat_map(|bucket| u32_at(clues.index, bucket)..u32_at(clues.index, bucket + 1));
            for entry in entries {
                if word & u64_at(clues.entries, 3 * entry) != u64_at(clues.entries, 3 * entry + 1) {
                    continue;
                }
                let (rule, before) = (u16_at(clues.entries, 12 * entry + 8), u32_at(clues.entries, 6 * entry + 5));
                if tally.has(rule) {
                    continue;
                }
                let offset = u16_at(clues.entries, 12 * entry + 9);
                let is_exact = offset != u16::MAX.into() && waste / 4 < h.len() - start;
                if is_exact && hit < start + offset {
                    continue;
                }
                let member = self.members[rule];
                let matched = if let Some(attempt) = is_exact.then(|| member.attempt(h, hit - offset)).flatten() {
                    waste += attempt.reach - (hit - offset);
                    attempt.end != UNSET
                } else {
                    let from = if before == u32::MAX as usize { start } else { start.max(hit.saturating_sub(before)) };
                    searched.resize(self.members.len().div_ceil(64), 0);
                    insert(&mut searched, rule) && member.is_match(h, from)
                };
                if matched && tally.add(rule) {
                    return true;
                }
            }
            at = hit + 1;
        }
    }
}
