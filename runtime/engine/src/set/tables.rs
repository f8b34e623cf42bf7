//! The tables of a set.

use core::{fmt, panic::RefUnwindSafe};

use super::{bypass::Bypass, strands::Strands};
use crate::{
    filter::Filter,
    machine::{nfa::Nfa, table::Table},
    program::Program,
    strategy::search::Search,
};

/// A compiled set. Generated code ends its literal with `..Set::EMPTY`, so that fields can be added.
#[derive(Clone, Copy, Debug)]
pub struct Set {
    /// The sources.
    pub patterns: &'static [&'static str],
    /// The alternation of all the patterns, each with its own accepting node. The groups share its alphabet.
    pub union: Search,
    /// Each pattern alone.
    pub rules: &'static dyn Rules,
    /// DFAs for the rules, and the alternatives of rules, that are anchored at the start. One that knows only how a
    /// rule begins reports it as its number plus the number of rules, or as a piece.
    pub anchored: &'static [Table],
    /// The same for those that run on through a gap to a rare factor, as `^a.*glaze` does. They read most lines whole,
    /// so on a line the shared filter finds them instead.
    pub anchored_if_long: &'static [Table],
    /// Whether the shared filter has no other rules.
    pub filters_only_lines: bool,
    /// DFAs that read backward, for those that are anchored at the end.
    pub at_end: &'static [Table],
    /// DFAs for other rules.
    pub floating: &'static [Table],
    /// The rules behind the shared filter.
    pub filtered: Option<&'static SharedFilter>,
    /// The rules that are checked one by one, in 16-bit entries.
    pub loose: &'static [u8],
    /// Bit-parallel automata for rules that are checked in none of those ways.
    pub strands: &'static [Strands],
    /// What may run in place of all that.
    pub bypass: Option<&'static Bypass>,
    /// What a DFA for all the rules is built from at run time, if not from `union`.
    pub outline: Option<&'static Outline>,
    /// Never written, so that `..EMPTY` always has a use and raises no lint.
    pub reserved: (),
}

impl Set {
    /// The defaults of the fields that generated code leaves out.
    pub const EMPTY: Set = Set {
        patterns: &[],
        union: Search::EMPTY,
        rules: &RuleList { programs: &[], pieces: &[] },
        anchored: &[],
        anchored_if_long: &[],
        filters_only_lines: false,
        at_end: &[],
        floating: &[],
        filtered: None,
        loose: &[],
        strands: &[],
        bypass: None,
        outline: None,
        reserved: (),
    };
}

/// Rules that match wherever those of a set do, and have a smaller DFA.
#[derive(Debug)]
pub struct Outline {
    /// Their NFA, over the classes of the set.
    pub nfa: &'static Nfa,
    /// A hash of both, under which a thread keeps that DFA.
    pub id: u64,
    /// For each rule (32 bits), the longest match that is sure to be one of the set's own rule, or all ones if any is.
    pub sure_lens: &'static [u8],
}

/// The searches that tell whether one rule matches.
///
/// A *piece* is some anchored alternatives of one rule. Tables report it as its number plus twice the number of rules.
pub trait Rules: Sync + RefUnwindSafe {
    /// The search for a rule. One that has to be put together first is kept in `room`.
    fn rule<'a>(&'a self, rule: usize, room: &'a mut Option<Search>) -> &'a Search;

    /// The rule of a piece, and the search for that piece.
    fn piece<'a>(&'a self, piece: usize, room: &'a mut Option<Search>) -> (usize, &'a Search);
}

impl fmt::Debug for dyn Rules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Rules")
    }
}

/// The rules of a set as generated code lists them.
#[derive(Debug)]
pub struct RuleList {
    /// Each rule.
    pub programs: &'static [&'static Program],
    /// Each piece, after the number of its rule.
    pub pieces: &'static [(u16, &'static Program)],
}

impl Rules for RuleList {
    fn rule<'a>(&'a self, rule: usize, _: &'a mut Option<Search>) -> &'a Search {
        self.programs[rule].shortest_form()
    }

    fn piece<'a>(&'a self, piece: usize, _: &'a mut Option<Search>) -> (usize, &'a Search) {
        (self.pieces[piece].0.into(), self.pieces[piece].1.shortest_form())
    }
}

/// A filter for many rules, and what tells which of them a hit is for.
#[derive(Debug)]
pub struct SharedFilter {
    /// Finds the factors of all the rules.
    pub filter: Filter,
    /// The length of the shortest factor.
    pub shortest: u8,
    /// How many bytes the filter needs from an offset to judge it, unless the haystack is a short line. Later
    /// offsets are all taken as hits.
    pub needed: u8,
    /// For each of eight offsets and each byte, a bit for each bucket that has a factor with that byte there. Entries
    /// have 8 bits or 64.
    pub buckets: &'static [u8],
    /// For each bucket, where its entries start (32 bits), then their end.
    pub index: &'static [u8],
    /// Three 64-bit words each. Two are a mask and a value for the eight bytes at a hit. The third has the rule or piece
    /// (16 bits); the bytes of a match before this factor (16 bits, all ones if that varies); and the most bytes
    /// before any factor of the rule (32 bits, all ones for no limit).
    pub entries: &'static [u8],
}
