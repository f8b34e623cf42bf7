//! One compiled pattern: its tables, and the generated functions that stand in for general ones.

use super::{
    Span, UNSET,
    dfa::{sfa::Sfa, table::Table},
    filter::{
        Filter, Hits,
        byte_set::{ByteSet, Stretch, reach_back},
    },
    nfa::{self, Nfa, subset::scan_nfa},
    search::{Attempt, Cursor, attempts, scan::Scan, windows::search_windows},
    text::{
        alphabet::{Alphabet, Wide},
        kind::Kind,
        utf8,
    },
};

/// From this length on, `is_match` on an anchored pattern scans as `par_is_match` does, in lanes.
const LONG_HAYSTACK: usize = 64 * 1024;
/// Any pattern may read this much in vain for each start.
const PETTY: usize = 64;

/// Finds the match that starts at an offset, or, if the flag is set, any end of one.
pub type AttemptFn = fn(&[u8], usize, bool) -> Attempt;

/// Writes the next matches to a slice and gives their number, which may be zero although more follow.
pub type SearchFn = fn(&Program, &[u8], &mut Cursor, &mut [Span]) -> usize;

/// A compiled pattern. Generated code ends its literal with `..Program::EMPTY`, so that fields can be added.
#[derive(Debug)]
pub struct Program {
    /// The source.
    pub pattern: &'static str,
    /// A hash of the pattern and its tables.
    pub id: u64,
    /// The name of each group.
    pub names: &'static [Option<&'static str>],
    /// How many groups take part in a match, if that is always the same.
    pub static_groups: Option<usize>,
    /// Whether haystacks are UTF-8, and no match may split a character.
    pub utf8: bool,
    /// The length of the shortest match.
    pub min_len: u32,
    /// The length of the longest.
    pub max_len: Option<u32>,
    /// The length of the longest match that goes round no loop more often than it must, or zero if that is short.
    pub loop_free_len: u32,
    /// Whether every match starts at the start of the haystack.
    pub anchored_start: bool,
    /// Whether every match ends at its end.
    pub anchored_end: bool,
    /// Whether a match ends at every byte, although symbols are characters.
    pub ends_everywhere: bool,
    /// The classes.
    pub alphabet: &'static Alphabet,
    /// The automaton.
    pub nfa: Nfa,
    /// For each byte, a bit for each kind of symbol after which it may start a match. The top bit marks the bytes
    /// of `lead`.
    pub starts: &'static [u8; 256],
    /// The label of a loop with which every match starts. If no match starts in a run of it, none starts later in it.
    pub lead: Option<u32>,
    /// Finds something that every match contains.
    pub filter: Option<&'static Filter>,
    /// What a match is made of, last first.
    pub parts: &'static [Stretch],
    /// The DFA that finds all ends.
    pub ends: Option<&'static Table>,
    /// The DFA that finds the leftmost-first match from a given start.
    pub anchored: Option<&'static Table>,
    /// A DFA that reads backward from anywhere inside a match, and reports where that may start. It is there when
    /// `parts` tell too little.
    pub backward: Option<&'static Table>,
    /// The SFA of `ends`.
    pub sfa: Option<&'static Sfa>,
    /// The number of bits in a state of `scan`, if there is no `ends`.
    pub state_bits: u32,
    /// Finds ends.
    pub scan: fn(&Program, &mut Scan<'_>),
    /// Finds matches.
    pub search: SearchFn,
    /// Stands in for `search` where attempts fail too often, or the NFA would have a long span to settle.
    pub sweep: Option<SearchFn>,
    /// The whole search, for a pattern that is anchored at the start and has a DFA as code.
    pub whole: Option<AttemptFn>,
    /// The anchored DFA as code, for a rule of a set.
    pub code: Option<AttemptFn>,
    /// How many times over a stretch of text may be read in vain before the search turns careful.
    pub patience: u16,
    /// The scanner takes two to this power as long as a table does.
    pub scan_cost: u8,
    /// If `anchored_end`, the bytes with which a match may end, unless it may be empty.
    pub final_bytes: Option<&'static ByteSet>,
    /// Finds groups.
    pub groups: Groups,
}

/// How the groups of a match are found.
#[derive(Debug)]
#[non_exhaustive]
pub enum Groups {
    /// Each slot after the first two is this far from the start of the match, or, if negative, `!n` from its end.
    Fixed(&'static [i32]),
    /// A tagged DFA as code. It makes an attempt at an offset, and on success writes every slot.
    Tagged(fn(&[u8], usize, &mut [usize]) -> Attempt),
    /// By running the NFA over the match.
    Nfa,
}

static NO_CLASSES: Alphabet = Alphabet { bytes: &[0; 256], narrow: u8::MAX, wide: Wide::Bytes, kinds: &[0x55, 0] };

impl Program {
    /// The defaults of the fields that generated code leaves out.
    pub const EMPTY: Program = Program {
        pattern: "",
        id: 0,
        names: &[None],
        static_groups: None,
        utf8: false,
        min_len: 0,
        max_len: None,
        loop_free_len: 0,
        anchored_start: false,
        anchored_end: false,
        ends_everywhere: false,
        alphabet: &NO_CLASSES,
        nfa: Nfa { nodes: &[0; 8], start: 0, sets: &[0], set_bytes: 1, looks: &[] },
        starts: &[0x7F; 256],
        lead: None,
        filter: None,
        parts: &[Stretch { bytes: None, most: u32::MAX }],
        ends: None,
        anchored: None,
        backward: None,
        sfa: None,
        state_bits: 0,
        scan: scan_nfa,
        search: search_windows,
        sweep: None,
        whole: None,
        code: None,
        patience: 24,
        scan_cost: 0,
        final_bytes: None,
        groups: Groups::Fixed(&[]),
    };

    /// Whether a match may start at `at`, judging by the bytes on either side.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn can_start(&self, h: &[u8], at: usize) -> bool {
        let Some(&byte) = h.get(at) else { return at == h.len() };
        let behind = match h.get(at.wrapping_sub(1)) {
            _ if self.nfa.looks.is_empty() => 0x7F,
            None => 1 << Kind::EDGE.0,
            Some(&before) if before < 0x80 => 1 << Kind::of_byte(before).0,
            Some(_) => 1 << Kind::WIDE_WORD.0 | 1 << Kind::OTHER.0 | 1 << Kind::INVALID.0,
        };
        self.starts[usize::from(byte)] & behind != 0
    }

    /// Sweeps need `std`, which generated code cannot count on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_sweeps(&self) -> bool {
        cfg!(feature = "std") && self.sweep.is_some()
    }

    /// Whether reading `from..reach` in vain is work that the size of the pattern bounds, and so need not be counted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_petty(&self, from: usize, reach: usize) -> bool {
        reach <= from + PETTY || reach - from - PETTY <= self.loop_free_len as usize
    }

    /// A lower bound, not below `floor`, on the start of any match that ends at `end` or later.
    #[inline]
    pub(crate) fn earliest_start(&self, h: &[u8], end: usize, floor: usize) -> usize {
        self.tighten(h, end, reach_back(self.parts, h, end, floor))
    }

    /// Improves on `bound` for the start of any match that reaches `inside`, if it is far off.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn tighten(&self, h: &[u8], inside: usize, bound: usize) -> usize {
        match self.backward {
            Some(table) if inside > bound + 64 => table.walk_back(self.alphabet, h, inside.min(h.len()), bound),
            _ => bound,
        }
    }

    /// The first offset from `at` on at which a search need begin.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn first_start(&self, h: &[u8], mut at: usize) -> usize {
        if self.anchored_end && !self.anchored_start && at <= h.len() {
            at = self.earliest_start(h, h.len(), at);
        }
        while self.utf8 && h.get(at).is_some_and(|&byte| utf8::is_continuation(byte)) {
            at += 1;
        }
        at
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn too_long(&self, h: &[u8]) -> bool {
        self.anchored_end && self.max_len.is_some_and(|most| h.len() > most as usize)
    }

    /// Whether the last byte of `h` rules out a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn ends_wrongly(&self, h: &[u8]) -> bool {
        self.final_bytes.is_some_and(|bytes| !h.last().is_some_and(|&last| bytes.contains(last)))
    }

    /// Whether a match starts from `at` on.
    #[inline]
    pub fn is_match(&'static self, h: &[u8], at: usize) -> bool {
        match self.whole {
            Some(attempt) if h.len() < LONG_HAYSTACK || self.max_len.is_some() => {
                at == 0 && !self.too_long(h) && attempt(h, 0, true).end != UNSET
            }
            _ => self.is_match_anywhere(h, at),
        }
    }

    fn is_match_anywhere(&self, h: &[u8], at: usize) -> bool {
        match (self.sfa, self.ends) {
            _ if at > h.len() => false,
            (Some(sfa), Some(table)) if self.filter.is_none() => sfa.is_match(self, table, h, self.first_start(h, at)),
            (_, None) if self.anchored_start => self.next_match(h, &mut Cursor::new(self, h, at, true)).is_some(),
            _ if self.anchored_start || self.filter.is_none() && !self.anchored_end => self.shortest(h, at).is_some(),
            _ => self.search_from(h, at, true, |cursor| self.next_match(h, cursor)).is_some(),
        }
    }

    /// The first end of a match that starts from `at` on.
    #[inline]
    pub fn shortest(&self, h: &[u8], at: usize) -> Option<usize> {
        self.first_end(h, self.first_start(h, at), h.len() + 1)
    }

    /// The leftmost-first match from `at` on.
    #[inline]
    pub fn find(&'static self, h: &[u8], at: usize) -> Option<Span> {
        match self.whole {
            Some(_) if at > 0 || self.too_long(h) => None,
            Some(attempt) => Some((0, attempt(h, 0, false).end)).filter(|&(_, end)| end != UNSET),
            None => self.find_anywhere(h, at),
        }
    }

    #[inline]
    pub(crate) fn next_match(&self, h: &[u8], cursor: &mut Cursor) -> Option<Span> {
        let mut out = [(0, 0)];
        (self.next_matches(h, cursor, &mut out) > 0).then_some(out[0])
    }

    /// Finds at least one more match, unless there is none, and as many as are near it and fit.
    #[inline]
    pub(crate) fn next_matches(&self, h: &[u8], cursor: &mut Cursor, out: &mut [Span]) -> usize {
        let mut found = 0;
        while found == 0 && !cursor.is_done() {
            found = (self.search)(self, h, cursor, out);
        }
        found
    }

    /// Finds that match, and writes the start and end of each group to `slots`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn captures(&'static self, h: &[u8], at: usize, slots: &mut [usize]) -> bool {
        match self.groups {
            Groups::Tagged(attempt) if self.anchored_start => at == 0 && attempt(h, 0, slots).end != UNSET,
            Groups::Fixed(offsets) => self.find(h, at).map(|span| place(offsets, span, slots)).is_some(),
            _ => self.captures_anywhere(h, at, slots),
        }
    }

    fn captures_anywhere(&self, h: &[u8], at: usize, slots: &mut [usize]) -> bool {
        self.search_from(h, at, false, |cursor| self.next_captures(h, cursor, slots).then_some(())).is_some()
    }

    fn find_anywhere(&self, h: &[u8], at: usize) -> Option<Span> {
        self.search_from(h, at, false, |cursor| self.next_match(h, cursor))
    }

    /// Runs `search`, unless the filter rules out a match. Most lines of a log get no further than that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn search_from<T>(
        &self,
        h: &[u8],
        at: usize,
        early: bool,
        search: impl FnOnce(&mut Cursor) -> Option<T>,
    ) -> Option<T> {
        #[inline(never)]
        fn with_hits<T>(
            program: &Program,
            h: &[u8],
            at: usize,
            early: bool,
            hits: &Hits,
            search: impl FnOnce(&mut Cursor) -> Option<T>,
        ) -> Option<T> {
            let mut cursor = Cursor::new(program, h, at, early);
            cursor.hits = *hits;
            search(&mut cursor)
        }
        self.unless_ruled_out(
            h,
            at,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |hits| with_hits(self, h, at, early, hits, search),
        )
    }

    /// Calls `then` with what the filter finds first from `at` on, unless that or a glance at `h` rules out a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn unless_ruled_out<T>(&self, h: &[u8], at: usize, then: impl FnOnce(&Hits) -> Option<T>) -> Option<T> {
        if self.min_len >= 24 && h.len().saturating_sub(at) < self.min_len as usize {
            // With a shorter minimum, this branch is mispredicted more often than it saves anything.
            return None;
        }
        if self.ends_wrongly(h) {
            return None;
        }
        let filter = self.filter.filter(|_| !self.anchored_end);
        let hits = filter.map_or_else(Hits::default, |filter| filter.first_hits(h, at + filter.least_before as usize));
        if hits.mask == 0 && filter.is_some() { None } else { then(&hits) }
    }

    /// Tries to match at `at` and nowhere else, if the program has a DFA for that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn attempt(&self, h: &[u8], at: usize) -> Option<Attempt> {
        match self.code.or(self.whole) {
            Some(attempt) => Some(attempt(h, at, true)),
            None => self.anchored.map(|table| table.attempt(self.alphabet, h, at, true)),
        }
    }

    pub(crate) fn next_captures(&self, h: &[u8], cursor: &mut Cursor, slots: &mut [usize]) -> bool {
        if let Groups::Tagged(attempt) = self.groups {
            return attempts::next_tagged(self, h, cursor, slots, attempt);
        }
        let Some(span) = self.next_match(h, cursor) else { return false };
        match self.groups {
            Groups::Fixed(offsets) => place(offsets, span, slots),
            _ => _ = nfa::resolve(self, h, span, slots),
        }
        true
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn place(offsets: &[i32], (start, end): Span, slots: &mut [usize]) {
    slots[..2].copy_from_slice(&[start, end]);
    for (slot, &offset) in slots[2..].iter_mut().zip(offsets) {
        *slot = if offset < 0 { end - !offset as usize } else { start + offset as usize };
    }
}
