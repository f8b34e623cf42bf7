//! A pattern of format 1, as today's floor and strategy.

use crate::{
    filter::{
        Filter,
        byte_set::{ByteSet, Stretch},
        prefilter::Prefilter,
    },
    floor::{
        cursor::{self, FirstHits, Place},
        groups::Groups,
        tables::{Ends, Floor},
    },
    machine::{
        attempt::AttemptFn,
        nfa::{Automaton, Nfa},
        scanner::{Positions, Scan},
        sfa::Sfa,
        subset::Simulation,
        table::Table,
    },
    program,
    span::Span,
    strategy::{
        anchored::Anchored,
        attempts::Attempts,
        from_end::FromEnd,
        search::{FloorOnly, Search, Strategy, first_from},
        verifier::Verifier,
    },
    text::alphabet::Alphabet,
};

/// Where an iteration stands, with the floor that the program has been given.
pub struct Cursor<'a> {
    pub(super) floor: &'a Floor,
    pub(super) inner: &'a mut cursor::Cursor,
}

/// Writes the next matches to a slice and gives their number, which may be zero although more follow.
type SearchFn = fn(&Program, &[u8], &mut Cursor<'_>, &mut [Span]) -> usize;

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
    /// It is there when `parts` tell too little of where a match starts. Only that fact is used.
    pub backward: Option<&'static Table>,
    /// The SFA of `ends`.
    pub sfa: Option<&'static Sfa>,
    /// The number of bits in a state of `scan`, if there is no `ends`.
    pub state_bits: u32,
    /// Finds ends.
    pub scan: fn(&Program, &mut Scan<'_>),
    /// Finds matches.
    pub search: SearchFn,
    /// Not used: every pattern now has a floor.
    pub sweep: Option<SearchFn>,
    /// The whole search, for a pattern that is anchored at the start and has a DFA as code.
    pub whole: Option<AttemptFn>,
    /// The anchored DFA as code, for a rule of a set.
    pub code: Option<AttemptFn>,
    /// How many times over a stretch of text may be read in vain before the Pike VM takes over.
    pub patience: u16,
    /// The scanner takes two to this power as long as a table does.
    pub scan_cost: u8,
    /// If `anchored_end`, the bytes with which a match may end, unless it may be empty.
    pub final_bytes: Option<&'static ByteSet>,
    /// Finds groups.
    pub groups: Groups,
}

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
        alphabet: Floor::EMPTY.automaton.alphabet,
        nfa: Nfa::EMPTY,
        starts: &[0x7F; 256],
        lead: None,
        filter: None,
        parts: &[Stretch { bytes: None, most: u32::MAX }],
        ends: None,
        anchored: None,
        backward: None,
        sfa: None,
        state_bits: 0,
        scan: |_, scan| Simulation.lend(scan),
        search: |_, h, cursor, out| cursor.floor.next(h, cursor.inner, out),
        sweep: None,
        whole: None,
        code: None,
        patience: 24,
        scan_cost: 0,
        final_bytes: None,
        groups: Groups::Fixed(&[]),
    };

    /// The same pattern in today's form.
    pub const fn adapted(&'static self) -> program::Program {
        let (pattern, names, static_groups, groups) = (self.pattern, self.names, self.static_groups, self.groups);
        program::Program {
            pattern,
            names,
            static_groups,
            search: self.search(false),
            groups,
            ..program::Program::EMPTY
        }
    }

    /// `is_set` tells that it is the union of a set.
    pub(super) const fn search(&'static self, is_set: bool) -> Search {
        let floor = Floor {
            automaton: Automaton { id: self.id, alphabet: self.alphabet, nfa: &self.nfa },
            utf8: self.utf8,
            is_set,
            min_len: self.min_len,
            max_len: self.max_len,
            loop_free_len: self.loop_free_len,
            anchored_start: self.anchored_start,
            anchored_end: self.anchored_end,
            ends_everywhere: self.ends_everywhere,
            filter: match self.filter {
                Some(filter) => Some(Prefilter::new(filter)),
                None => None,
            },
            parts: self.parts,
            is_loose: self.backward.is_some(),
            ends: match self.ends {
                Some(table) => Ends::Table(table),
                None => Ends::Positions(self, self.state_bits),
            },
            scan_cost: self.scan_cost,
            sfa: self.sfa,
            ..Floor::EMPTY
        };
        let is_from_end = cfg!(feature = "std") && self.anchored_end && !self.anchored_start && !is_set;
        Search {
            floor,
            anchored_code: self.whole,
            first_bytes: None,
            last_bytes: None,
            hits_are_matches: false,
            checks_hits_cheaply: false,
            reserved: (),
            strategy: if is_from_end { &FromEnd { final_bytes: None } } else { self },
        }
    }

    /// Its attempts, made by `verifier`.
    #[inline]
    pub(super) fn attempts(&self, verifier: Verifier) -> Attempts {
        Attempts { verifier, starts: self.starts, lead: self.lead, patience: self.patience, ..Attempts::EMPTY }
    }
}

impl Positions for Program {
    fn lend(&self, scan: &mut Scan<'_>) {
        (self.scan)(self, scan);
    }
}

impl Strategy for Program {
    fn next(&self, floor: &Floor, h: &[u8], cursor: &mut cursor::Cursor, out: &mut [Span]) -> usize {
        (self.search)(self, h, &mut Cursor { floor, inner: cursor }, out)
    }

    fn first(&self, floor: &Floor, h: &[u8], at: usize, hits: FirstHits, early: bool) -> Span {
        match self.whole {
            Some(code) => Anchored(Verifier::Code(code)).first(floor, h, at, hits, early),
            None if early && self.filter.is_none() && self.ends.is_some() => FloorOnly.first(floor, h, at, hits, true),
            None => first_from(self, floor, h, Place::new(floor, h, at, hits), early),
        }
    }

    fn verifier(&self) -> Option<Verifier> {
        self.code.or(self.whole).map(Verifier::Code).or(self.anchored.map(Verifier::Table))
    }
}
