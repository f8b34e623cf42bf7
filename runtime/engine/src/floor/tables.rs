//! What the floor knows of a pattern.

use super::leaning::{LINE, Leaning};
use crate::{
    filter::{Test, byte_set::Stretch, prefilter::Prefilter},
    machine::{
        around::{Exact, Text},
        backtrack::Budget,
        nfa::{Automaton, Nfa},
        scanner::{Positions, State},
        sfa::Sfa,
        table::Table,
    },
    text::alphabet::{Alphabet, Wide},
};

/// The longest haystack that is read in the plainest way. In it, a scanner's lanes do not pay for setting them up.
pub(crate) const SHORT: usize = 512;

/// What finds the ends of all matches, overlapping ones included.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Ends {
    /// A DFA that was built at compile time.
    Table(&'static Table),
    /// A DFA built as the text needs it, or, without `std`, the NFA.
    Lazy,
    /// A machine whose state is a set of this many bits.
    Positions(&'static dyn Positions, u32),
}

/// Lists the first ends in a stretch of a haystack. Gives their number, and how far it has read.
pub type ScanFn = fn(&Floor, &[u8], (usize, usize), &mut [usize]) -> (usize, usize);

/// The machines that every search can fall back on, and the facts about matches that they need.
///
/// Generated code ends its literal with `..Floor::EMPTY`, so that fields can be added.
#[derive(Clone, Copy, Debug)]
pub struct Floor {
    /// The NFA and its classes.
    pub automaton: Automaton,
    /// Whether haystacks are UTF-8, and no match may split a character.
    pub utf8: bool,
    /// Whether the NFA is that of a set, whose matches are wanted with their patterns.
    pub is_set: bool,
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
    /// Finds something that every match contains.
    pub filter: Option<Prefilter>,
    /// Finds something else, or the same with more care. A line must pass both. In a long text each takes over when the
    /// other hits in vain more often than once in `hit_gap` bytes.
    pub second_filter: Option<Prefilter>,
    /// See `second_filter`.
    pub hit_gap: u16,
    /// Whether the second filter is the one to follow where both hit.
    pub prefers_second: bool,
    /// What a match is made of, last first.
    pub parts: &'static [Stretch],
    /// Whether `parts` could hold any text, as those of `(?:\w+\W+){9}x` do, so that only a DFA can bound a start.
    pub is_loose: bool,
    /// Finds ends.
    pub ends: Ends,
    /// Runs that for a search. Where a search would seldom need it, this is `None`, so that a program which never asks for
    /// all the ends does not link the scanners.
    pub scan: Option<ScanFn>,
    /// It takes two to this power as long as a table does.
    pub scan_cost: u8,
    /// A DFA built at run time takes two to this power as long as usual. That of one rule among hundreds is seldom in the cache.
    pub lazy_cost: u8,
    /// The SFA of the table of ends.
    pub sfa: Option<&'static Sfa>,
    /// The DFA that finds the end of the leftmost-first match.
    pub forward: Option<&'static Table>,
    /// The DFA that reads back from there to its start.
    pub reverse: Option<&'static Table>,
    /// Whether an engine was asked for that builds no DFA.
    pub without_dfas: bool,
    /// For a pattern whose look-around or atomic groups no DFA can hold, the machine that takes the place of all the
    /// others. The other fields then describe the pattern without those.
    pub exact: Option<&'static dyn Exact>,
}

static NO_CLASSES: Alphabet = Alphabet { bytes: &[0; 256], narrow: u8::MAX, wide: Wide::Bytes, kinds: &[0x55, 0] };

impl Nfa {
    /// Matches nothing.
    pub(crate) const EMPTY: Nfa = Nfa { nodes: &[0; 8], start: 0, sets: &[0], set_bytes: 1, looks: &[] };
}

impl Floor {
    /// The defaults of the fields that generated code leaves out. It matches nothing.
    pub const EMPTY: Floor = Floor {
        automaton: Automaton { id: 0, alphabet: &NO_CLASSES, nfa: &Nfa::EMPTY },
        utf8: false,
        is_set: false,
        min_len: 0,
        max_len: None,
        loop_free_len: 0,
        anchored_start: false,
        anchored_end: false,
        ends_everywhere: false,
        filter: None,
        second_filter: None,
        hit_gap: 0,
        prefers_second: false,
        parts: &[Stretch { bytes: None, most: u32::MAX }],
        is_loose: false,
        ends: Ends::Lazy,
        scan: Some(|floor, h, stretch, ends| floor.next_ends(h, stretch, &mut State::new(), ends)),
        scan_cost: 0,
        lazy_cost: 0,
        sfa: None,
        forward: None,
        reverse: None,
        without_dfas: false,
        exact: None,
    };

    #[inline]
    pub(crate) fn alphabet(&self) -> &'static Alphabet {
        self.automaton.alphabet
    }

    #[inline]
    pub(crate) fn text<'h>(&self, h: &'h [u8]) -> Text<'h> {
        Text { alphabet: self.alphabet(), h, utf8: self.utf8 }
    }

    /// What a backtracker may spend on an attempt before this floor would have been faster.
    #[inline]
    pub(crate) fn budget(&self) -> Budget {
        if self.exact.is_some() { Budget::Ample } else { Budget::Tight }
    }

    /// The second filter if that is wanted and there is one, and else the first.
    #[inline(always)]
    pub(crate) fn chosen_filter(&self, wants_second: bool) -> Option<&Prefilter> {
        self.second_filter.as_ref().filter(|_| wants_second).or(self.filter.as_ref())
    }

    /// Whether the first hits in `h` are those of the second filter.
    #[inline(always)]
    pub(crate) fn follows_second_filter(&self, h: &[u8]) -> bool {
        self.prefers_second && h.len() <= LINE
    }

    /// Whether it has a filter, and each hit of each tells where its match would start.
    #[inline(always)]
    pub(crate) fn has_only_placed_filters(&self) -> bool {
        self.filter.is_some_and(|filter| filter.before.is_empty())
            && self.second_filter.is_none_or(|filter| filter.before.is_empty())
    }

    /// The filter that gives the first hits in `h`, if each of those tells where its match would start.
    #[inline(always)]
    pub(crate) fn placed_filter(&self, h: &[u8]) -> Option<&Prefilter> {
        self.chosen_filter(self.follows_second_filter(h)).filter(|filter| filter.before.is_empty())
    }

    /// Whether a filter looks up each offset in a table.
    #[inline(always)]
    pub(crate) fn has_slow_filter(&self) -> bool {
        let is_slow =
            |filter: Option<Prefilter>| filter.is_some_and(|it| matches!(it.test, Test::Pairs(_) | Test::Prefixes(_)));
        is_slow(self.filter) || is_slow(self.second_filter)
    }

    /// Whether its strategy has been losing to it on lines.
    #[inline(always)]
    pub(crate) fn leaning(&self) -> Leaning {
        Leaning(self.automaton.id)
    }

    #[inline]
    pub(crate) fn table(&self) -> Option<&'static Table> {
        if let Ends::Table(table) = self.ends { Some(table) } else { None }
    }

    /// The number of bits in a state of a scanner that is no table.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(crate) fn state_bits(&self) -> usize {
        if let Ends::Positions(_, bits) = self.ends { bits as usize } else { self.automaton.nfa.len() }
    }

    #[inline]
    pub(crate) fn has_fixed_len(&self) -> bool {
        self.max_len == Some(self.min_len)
    }

    /// For a pattern that is anchored at the start, whether `h` goes on past any match that must end with it.
    #[inline(always)]
    pub(crate) fn is_too_long(&self, h: &[u8]) -> bool {
        self.anchored_end && self.max_len.is_some_and(|most| h.len() > most as usize)
    }

    /// Whether its scanner is at least as fast as a lazy DFA.
    #[inline]
    pub(crate) fn scans_fast(&self) -> bool {
        match self.ends {
            Ends::Table(_) => true,
            Ends::Lazy => false,
            Ends::Positions(..) => self.scan_cost == 0,
        }
    }

    /// Whether it has the memory to find a span. Only a large pattern without a heap may not.
    #[inline]
    pub(crate) fn is_able(&self) -> bool {
        self.automaton.nfa.fits()
            || self.has_fixed_len() && !self.is_set && self.scan.is_some()
            || self.forward.is_some() && self.reverse.is_some()
    }

    /// Whether the text at `at` looks like one that a table can read in lanes, for which each byte must be a symbol.
    #[inline]
    pub(crate) fn suits_lanes(&self, h: &[u8], at: usize) -> bool {
        self.alphabet().narrow == u8::MAX || h[at.min(h.len())..h.len().min(at + 128)].is_ascii()
    }

    /// How many bytes a lazy DFA must pass for each new state. It gives up sooner where a bit-parallel machine stands behind it.
    #[cfg(feature = "std")]
    #[inline]
    pub(super) fn ration(&self) -> usize {
        if matches!(self.ends, Ends::Positions(..)) { 32 } else { 8 }
    }

    /// Lends a lazy DFA, if there may be one.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn lazily<T>(
        &self,
        mode: crate::machine::lazy::Mode,
        work: impl FnOnce(&mut crate::machine::lazy::Lazy<'_>) -> Option<T>,
    ) -> Option<T> {
        if self.without_dfas { None } else { crate::machine::lazy::with(&self.automaton, mode, self.ration(), work) }
    }
}
