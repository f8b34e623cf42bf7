//! Weighs strands for all the rules of a set against the other ways to check them.

use super::{SetPlan, clues::Clues, strands::Weave};
use crate::plan::{Plan, cost};

/// The length of a usual line.
const LINE: f64 = 100.0;
/// What a loose rule with nothing rare in it costs for each byte. It is little, since such a rule mostly matches soon.
const LOOSE_RULE: f64 = 0.2;
/// The same for a rule that strands leave in doubt.
const DOUBTFUL_RULE: f64 = 0.7;

/// The nanoseconds of a search: some for each haystack, and some for each byte.
#[derive(Default)]
struct Time {
    fixed: f64,
    per_byte: f64,
}

impl Time {
    fn add_pass(&mut self, per_byte: f64) {
        self.fixed += cost::PASS;
        self.per_byte += per_byte;
    }

    fn add_rule(&mut self, member: &Plan, unfiltered: f64) {
        if member.anchored_start {
            self.fixed += cost::ANCHORED_RULE;
        } else {
            self.add_pass(member.filter.as_ref().map_or(unfiltered, |filter| filter.cost));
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
    /// The strands of all the rules.
    pub strands: Weave,
    /// How much less they cost for each haystack than the other ways do, if the filter has no hits.
    pub head_start: u16,
    /// How much more for each byte.
    pub dearer: u16,
    /// Whether they search lines until something is known of the text.
    pub at_first: bool,
}

impl SetPlan {
    /// What a search costs if the filter has no hits.
    fn time(&self) -> Time {
        let mut time = Time { fixed: cost::ANCHORED_GROUP * self.anchored.len() as f64, per_byte: 0.0 };
        if let Some(clues) = &self.clues {
            time.add_pass(clues.filter.least_cost);
        }
        if let Some(weave) = &self.strands {
            time.add_strands(weave, &self.members);
        }
        for _ in self.floating.chunks(4) {
            time.add_pass(cost::GROUPS);
        }
        for &rule in &self.loose {
            time.add_rule(&self.members[rule], LOOSE_RULE);
        }
        time
    }

    /// The plan that uses `whole`, the strands of all the rules, wherever they are faster.
    ///
    /// If that is everywhere, the other ways make room for `last_filter`, which must find all the rules.
    pub(super) fn bypassed(mut self, whole: Weave, last_filter: &dyn Fn() -> Option<Clues>) -> SetPlan {
        let (others, mut strands) = (self.time(), Time::default());
        strands.add_strands(&whole, &self.members);
        let (head_start, dearer) = (others.fixed - strands.fixed, strands.per_byte - others.per_byte);
        if dearer <= 0.0 && head_start + cost::PASS >= LINE * dearer {
            let (anchored, floating, pieces, loose) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
            self = SetPlan { anchored, floating, pieces, loose, clues: last_filter(), strands: None, ..self };
            return match self.clues {
                Some(_) => self.bypassed(whole, &|| None),
                None => SetPlan { strands: Some(whole), ..self },
            };
        }
        let hits = self.clues.as_ref().map(|clues| clues.filter.cost - clues.filter.least_cost);
        // The runtime takes no head start below zero, so one is spread over a line.
        let dearer = dearer.max(0.0) + (-head_start).max(0.0) / LINE;
        let bypass = Bypass {
            strands: whole,
            head_start: (16.0 * head_start) as u16,
            dearer: (16.0 * dearer).ceil() as u16,
            at_first: hits.is_some_and(|hits| head_start + LINE * hits > LINE * dearer),
        };
        SetPlan { bypass: (hits.is_some() || head_start >= 16.0 * dearer).then_some(bypass), ..self }
    }
}

#[cfg(test)]
mod tests {
    use crate::{
        Options,
        compile::{Compiled, compile_set},
    };

    /// Whether the set has a filter, a bypass, and strands that always run.
    fn ways(patterns: &[&str]) -> [bool; 3] {
        let Compiled::Set(plan) = compile_set(patterns, &Options::new()).unwrap() else { unreachable!() };
        [plan.clues.is_some(), plan.bypass.is_some(), plan.strands.is_some()]
    }

    #[test]
    fn common_literals_keep_a_filter_for_text_that_lacks_them() {
        assert_eq!(ways(&["e", "t ", "a.e", "in"]), [true, true, false]);
        assert_eq!(ways(&["e", "t ", "a.e", r"\w"]), [false, false, true], "no filter finds the last rule");
    }
}
