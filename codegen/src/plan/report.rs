//! A plan in words and figures.

use super::{
    captures::Captures,
    filter::{Filter, Test},
    program::Plan,
    scanner::{Scanner, Verdict},
    search::Search,
    set::SetPlan,
    strategy::{Strategy, verifier::Verifier},
};
use crate::{
    Engine,
    analysis::{alphabet::Wide, trie},
    list::Listed,
};

/// What was planned for a pattern, or for all the patterns of a set.
#[derive(Clone, Debug, PartialEq)]
pub struct Report {
    /// The engine that scans.
    pub engine: Engine,
    /// Why each engine was chosen or not.
    pub verdicts: Vec<Verdict>,
    /// What finds ends.
    pub scanner: String,
    /// The name of the strategy.
    pub strategy: &'static str,
    /// What finds leftmost-first matches.
    pub search: String,
    /// What finds groups.
    pub captures: String,
    /// How text is skipped.
    pub skipping: String,
    /// The number of classes, the end of input not counted.
    pub classes: usize,
    /// The number of positions.
    pub positions: usize,
    /// The states of the scanner: those of its DFA, or its positions.
    pub states: usize,
    /// The states of the minimal DFA that finds ends, the dead one not counted, if it scans.
    pub dfa_states: Option<usize>,
    /// The states of the SFA, if there is one.
    pub sfa_states: Option<usize>,
    /// The bytes of the automata's tables.
    pub table_bytes: usize,
    /// Whether a DFA could take it, given the memory.
    pub has_dfa: bool,
    /// What a stream and a summary keep.
    pub streams: String,
    /// Why a heap is needed, if one is.
    pub needs_heap: Option<String>,
}

impl Filter {
    fn describe(&self) -> String {
        let test = match &self.test {
            Test::Probes(probes) if probes.bucketed => {
                format!("a fingerprint of {} strings at {} offsets", self.strings, probes.probes.len())
            }
            Test::Probes(probes) => {
                let eager =
                    probes.probes[..probes.eager].iter().map(|probe| format!("{:?} at {}", probe.bytes, probe.offset));
                eager.listed().join(", ")
            }
            Test::Run(bytes) => format!("a run of {} of {bytes:?}", self.reach),
            Test::Prefixes { mask, .. } => {
                format!("a hash of the first {} bytes of {} strings", mask.ilog2() / 8 + 1, self.strings)
            }
            Test::Chars { .. } => "a character of the first class".to_owned(),
            Test::Pairs(_) => format!("the byte pairs of {} strings", self.strings),
        };
        match (self.before.is_empty(), self.least_before) {
            (true, 0) => format!("SIMD to {test}, at the start of a match"),
            (true, offset) => format!("SIMD to {test}, {offset} bytes into a match"),
            (false, _) => format!("SIMD to {test}, inside a match, then back to its start"),
        }
    }
}

impl Search {
    fn describe(&self) -> String {
        let machine = |verifier: &Verifier| match verifier {
            Verifier::Code(code) => format!("an anchored DFA as {} blocks of code", code.blocks.len()),
            Verifier::Relaxed { code, sure_len, exact } => format!(
                "an anchored DFA without upper counts as {} blocks of code, and for a match of over {sure_len} bytes a backtracker of {} words",
                code.blocks.len(),
                exact.0.len()
            ),
            Verifier::Table(table) => format!("an anchored table of {} states", table.states),
            Verifier::Backtracker(own) => format!("a backtracker of {} words", own.0.len()),
            Verifier::Lazy => "an anchored DFA built as the text needs it (without `std`, the floor)".to_owned(),
        };
        match (&self.strategy, &self.reverse) {
            (Strategy::Anchored(verifier), _) => machine(verifier),
            (Strategy::Attempts(attempts), _) => machine(&attempts.verifier),
            (Strategy::Tokens(tokens), _) => {
                format!("a table that restarts, in lanes, then {}", machine(&tokens.attempts.verifier))
            }
            (Strategy::FromEnd, Some(table)) => format!("a reverse table of {} states", table.states),
            (Strategy::FromEnd, None) => "a reverse DFA built as the text needs it (without `std`, the NFA)".to_owned(),
            (Strategy::Literal(_), _) => "a comparison with one string".to_owned(),
            (Strategy::Runs(_), _) => "bit masks of one class".to_owned(),
            (Strategy::Unanchored(own), _) => format!("an unanchored DFA as {} blocks of code", own.code.blocks.len()),
            (Strategy::FloorOnly, _) => "the floor, near each end".to_owned(),
        }
    }

    fn table_bytes(&self) -> usize {
        let verifier = match self.strategy.verifier() {
            Some(Verifier::Table(table)) => table.bytes(),
            other => other.and_then(Verifier::backtracker).map_or(0, |own| 8 * own.0.len()),
        };
        let restarts = if let Strategy::Tokens(tokens) = &self.strategy { 2 * tokens.rows.len() } else { 0 };
        verifier + restarts + self.forward.iter().chain(&self.reverse).map(|table| table.bytes()).sum::<usize>()
    }
}

impl Plan {
    /// Describes the plan.
    pub fn report(&self) -> Report {
        let (positions, classes) = (self.nfa.positions(), self.alphabet.end());
        let exact_nodes = self.around.as_ref().map_or(0, |around| around.nfa.steps.len());
        let streams = match self.around.as_ref().map(|around| around.context) {
            None => "constant memory".to_owned(),
            Some(Some([behind, ahead])) => {
                format!("a stream looks {behind} bytes behind and {ahead} ahead; a summary keeps all its text")
            }
            Some(None) => {
                "no constant memory: a stream keeps all its text until `finish`, and so does a summary".to_owned()
            }
        };
        let (scanner, states, scanner_bytes) = match &self.scanner {
            Scanner::Table(table) => (format!("a table of {} states", table.states), table.states, table.bytes()),
            Scanner::Bits(engine, machine) => {
                let (count, words) = (machine.labels.len(), machine.words());
                (format!("{engine}, with {count} positions in {} bits", 64 * words), count, 8 * words * (classes + 1))
            }
            Scanner::Lookahead(table) => (
                format!("a look-ahead table of {} transitions", table.transitions()),
                table.end() + 1,
                8 * table.transitions(),
            ),
            _ if self.around.is_some() => {
                ("an NFA with look-around, which remembers its verdicts".to_owned(), exact_nodes, 8 * exact_nodes)
            }
            Scanner::Lazy => ("a DFA built as the text needs it (without `std`, the NFA)".to_owned(), positions, 0),
            Scanner::Nfa => ("the NFA".to_owned(), positions, 0),
        };
        let mut search = self.search.describe();
        if let Some(shortest) = &self.shortest {
            search += &format!("; for `is_match`, on its shortest form, {}", shortest.describe());
        }
        let captures = match &self.captures {
            Captures::Fixed(offsets) if offsets.is_empty() => "none".to_owned(),
            Captures::Fixed(_) => "at fixed offsets".to_owned(),
            Captures::Tagged(code, _) => {
                let kind = if code.registers.iter().all(|register| register.copy == 0) { "one-pass" } else { "tagged" };
                format!("a {kind} DFA as {} blocks of code", code.blocks.len())
            }
            Captures::Backtracker(own) => {
                format!(
                    "a backtracker of {} words{}",
                    own.0.len(),
                    if self.functions.is_some() { ", as code" } else { "" }
                )
            }
            Captures::Nfa => "the NFA, over each match".to_owned(),
        };
        let skipping = match (&self.search.filter, &self.search.strategy) {
            (_, Strategy::Runs(_)) => "SIMD over the runs of the class".to_owned(),
            (Some(filter), _) => match &self.search.second_filter {
                Some(second) => {
                    format!("{}; where that hits too often, {}", filter.describe(), second.filter.describe())
                }
                None => filter.describe(),
            },
            (None, _) if self.search.anchored_start => "none is needed: a match starts at the start".to_owned(),
            (None, _) if self.search.anchored_end => "none is needed: a match ends at the end".to_owned(),
            (None, _) => "none: nothing in a match is rare".to_owned(),
        };
        let own_trie = match &self.alphabet.wide {
            Wide::Chars { ranges, .. } if trie::through_shared(ranges).is_none() => Some(trie::Trie::new(ranges)),
            _ => None,
        };
        Report {
            engine: if self.sfa.is_some() { Engine::Sfa } else { self.scanner.engine() },
            verdicts: self.verdicts.clone(),
            scanner,
            strategy: self.search.strategy.name(),
            search,
            captures,
            skipping,
            classes,
            positions,
            states,
            dfa_states: matches!(self.scanner, Scanner::Table(_)).then_some(states),
            sfa_states: self.sfa.as_ref().map(|sfa| sfa.states()),
            table_bytes: scanner_bytes
                + 8 * self.nfa.steps.len()
                + self.searches().map(Search::table_bytes).sum::<usize>()
                + self.sfa.as_ref().map_or(0, |sfa| sfa.bytes())
                + own_trie.map_or(0, |trie| trie.index.len() + trie.leaves.len() + trie.ranges.len()),
            has_dfa: self.around.is_none(),
            streams,
            needs_heap: self.needs_heap(),
        }
    }
}

impl SetPlan {
    /// Describes the plan.
    pub fn report(&self) -> Report {
        let groups = || self.anchored.iter().chain(&self.at_end).chain(&self.floating);
        let (states, union) = (groups().map(|group| group.table.states).sum(), self.union.report());
        let weaves = || self.strands.iter().chain(self.bypass.iter().flat_map(|bypass| &bypass.strands));
        let mut scanner = format!(
            "{} anchored and {} other groups of {states} states in all, and {} rules alone",
            self.anchored.len() + self.at_end.len(),
            self.floating.len(),
            self.loose.len()
        );
        if let Some(strands) = &self.strands {
            scanner += &format!("; strands of {} states", strands.states);
        }
        if let Some(bypass) = &self.bypass {
            let pass = bypass.strands.as_ref().map(|weave| format!("strands of {} states", weave.states));
            scanner += &format!("; or, where faster, {} for all", pass.as_deref().unwrap_or("one DFA"));
        }
        Report {
            engine: Engine::Dfa,
            scanner,
            skipping: self.filter.as_ref().map_or_else(|| "none".to_owned(), |shared| shared.filter.describe()),
            states,
            dfa_states: Some(states),
            table_bytes: union.table_bytes
                + weaves().map(|weave| weave.bytes()).sum::<usize>()
                + groups().map(|group| group.table.bytes()).sum::<usize>(),
            needs_heap: self.needs_heap(),
            ..union
        }
    }
}
