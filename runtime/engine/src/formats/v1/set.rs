//! A set of format 1, as today's.

use super::program::Program;
use crate::{
    machine::table::Table,
    set::{
        bypass::Bypass,
        strands::Strands,
        tables::{self, Rules, SharedFilter},
    },
    strategy::search::Search,
};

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
    pub clues: Option<&'static SharedFilter>,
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

    /// The same set in today's form.
    pub const fn adapted(&'static self) -> tables::Set {
        tables::Set {
            patterns: self.patterns,
            union: self.union.search(true),
            rules: self,
            anchored: self.anchored,
            floating: self.floating,
            filtered: self.clues,
            loose: self.loose,
            strands: self.strands,
            bypass: self.bypass,
            ..tables::Set::EMPTY
        }
    }
}

impl Rules for Set {
    fn rule<'a>(&'a self, rule: usize, room: &'a mut Option<Search>) -> &'a Search {
        room.insert(self.members[rule].search(false))
    }

    fn piece<'a>(&'a self, piece: usize, room: &'a mut Option<Search>) -> (usize, &'a Search) {
        (self.pieces[piece].0.into(), room.insert(self.pieces[piece].1.search(false)))
    }
}
