//! Weighs one pass for all the rules of a set against the usual ways to check them.

use super::{filter::SharedFilter, strands::Weave};
use crate::plan::{cost, program::Plan};

/// The length of a usual line.
const LINE: f64 = 100.0;
/// What a loose rule with nothing rare in it costs for each byte. It is little, since such a rule mostly matches soon.
const LOOSE_RULE: f64 = 0.2;
/// The same for a rule that strands leave in doubt.
const DOUBTFUL_RULE: f64 = 0.7;

/// The nanoseconds of a search: some for each haystack, and some for each byte.
#[derive(Default)]
pub(super) struct Time {
    fixed: f64,
    per_byte: f64,
}

impl Time {
    fn add_pass(&mut self, per_byte: f64) {
        self.fixed += cost::PASS;
        self.per_byte += per_byte;
    }

    fn add_rule(&mut self, member: &Plan, unfiltered: f64) {
        if member.search.anchored_start || member.search.anchored_end {
            self.fixed += cost::ANCHORED_RULE;
        } else {
            self.add_pass(member.search.filter.as_ref().map_or(unfiltered, |filter| filter.cost));
        }
    }

    fn add_strands(&mut self, weave: &Weave, members: &[Plan]) {
        for pass in &weave.passes {
            self.add_pass(if pass.double { cost::DOUBLE_STRANDS } else { cost::SINGLE_STRANDS });
            self.fixed += cost::MEETING;
        }
        for &rule in &weave.doubtful {
            self.add_rule(&members[rule], DOUBTFUL_RULE);
        }
    }
}

/// The contents of the runtime's `Bypass`. Costs are in sixteenths of a nanosecond.
#[derive(Clone, Debug)]
pub struct Bypass {
    /// The strands of all the rules. Without them, the pass is one DFA for all: the floor.
    pub strands: Option<Weave>,
    /// How much less they cost for each haystack than the other ways do, if the filter has no hits.
    pub head_start: u16,
    /// How much more for each byte.
    pub dearer: u16,
    /// Whether they search lines where nothing can be learnt of the text.
    pub is_default: bool,
}

/// The usual ways of a set, as far as their cost goes.
pub(super) struct Ways<'a> {
    pub(super) members: &'a [Plan],
    /// How many groups stop early, and how many read the whole haystack.
    pub(super) groups: (usize, usize),
    pub(super) filter: Option<&'a SharedFilter>,
    pub(super) strands: Option<&'a Weave>,
    pub(super) loose: &'a [usize],
}

impl Ways<'_> {
    /// What a search costs if the filter has no hits.
    fn time(&self) -> Time {
        let mut time = Time { fixed: cost::ANCHORED_GROUP * self.groups.0 as f64, per_byte: 0.0 };
        if let Some(shared) = self.filter {
            time.add_pass(shared.filter.least_cost);
        }
        if let Some(weave) = self.strands {
            time.add_strands(weave, self.members);
        }
        (0..self.groups.1.div_ceil(4)).for_each(|_| time.add_pass(cost::GROUPS));
        self.loose.iter().for_each(|&rule| time.add_rule(&self.members[rule], LOOSE_RULE));
        time
    }

    /// How much less a pass costs for each haystack, and how much more for each byte. Without `strands` it is the floor.
    fn against(&self, strands: Option<&Weave>) -> (f64, f64) {
        let (usual, mut pass) = (self.time(), Time::default());
        match strands {
            Some(weave) => pass.add_strands(weave, self.members),
            None => pass.add_pass(cost::GROUPS),
        }
        (usual.fixed - pass.fixed, pass.per_byte - usual.per_byte)
    }

    /// Whether `whole`, the strands of all the rules, are faster on any text.
    pub(super) fn lose_to(&self, whole: &Weave) -> bool {
        let (head_start, dearer) = self.against(Some(whole));
        dearer <= 0.0 && head_start + cost::PASS >= LINE * dearer
    }

    /// The bypass through `strands`, or else through the floor, unless it could never be faster.
    pub(super) fn bypass(&self, strands: Option<Weave>, has_pieces: bool) -> Option<Bypass> {
        let (head_start, dearer) = self.against(strands.as_ref());
        let hits = self.filter.map(|shared| shared.filter.cost - shared.filter.least_cost);
        // The runtime takes no head start below zero, so one is spread over a line.
        let dearer = dearer.max(0.0) + (-head_start).max(0.0) / LINE;
        let is_default = strands.is_some() && hits.is_some_and(|hits| head_start + LINE * hits > LINE * dearer);
        let bypass = Bypass {
            strands,
            head_start: (16.0 * head_start) as u16,
            dearer: (16.0 * dearer).ceil() as u16,
            is_default,
        };
        (hits.is_some() || has_pieces || head_start >= 16.0 * dearer).then_some(bypass)
    }
}
