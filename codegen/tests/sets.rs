//! The ways that the planner chooses for a set.

use rekiln_codegen::{
    Options,
    internal::{Compiled, compile_set},
};

/// Whether the set has a filter, a bypass, and strands that always run.
fn ways(patterns: &[&str]) -> [bool; 3] {
    let Compiled::Set(plan) = compile_set(patterns, &Options::new()).unwrap() else { unreachable!() };
    [plan.filter.is_some(), plan.bypass.as_ref().is_some_and(|bypass| bypass.strands.is_some()), plan.strands.is_some()]
}

#[test]
fn common_literals_keep_a_filter_for_text_that_lacks_them() {
    assert_eq!(ways(&["e", "t ", "a.e", "in"]), [true, true, false]);
    assert_eq!(ways(&["e", "t ", "a.e", r"\w"]), [false, false, true], "no filter finds the last rule");
}
