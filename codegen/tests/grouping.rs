//! The grouper keeps its promises: every pattern placed once, true sizes, budgets held, the same result every time.

use rekiln_codegen::{
    Options,
    automata::{
        dfa::Budget,
        minimize::minimize,
        nfa::Nfa,
        subset::{self, Matcher, Reports},
    },
    group::{Rules, cut::shuffled},
    internal::{GROUP_STATES, Goal, Grouping, estimate, group},
};

/// Unanchored patterns that interact in many ways.
fn patterns(count: usize, seed: u64) -> Vec<String> {
    let pieces = ["a", "bc", "[a-d]", "d.*e", r"\bf", "(g|ah)", "c[^a]+b", r"e\B", "h?b", "[ef]{2}", "(?m:g$)", "fa"];
    let pattern = |index: u64| shuffled(pieces.len(), 1000 * seed + index)[..3].iter().map(|&at| pieces[at]).collect();
    (0..count as u64).map(pattern).map(|pattern: String| format!("(?-u){pattern}")).collect()
}

fn grouped(patterns: &[String], goal: Goal) -> Grouping {
    let grouping = group(&Vec::from_iter(patterns.iter().map(String::as_str)), goal).unwrap();
    let mut placed: Vec<usize> = grouping.groups.iter().flat_map(|group| group.patterns.clone()).collect();
    placed.extend(&grouping.unfit);
    placed.sort_unstable();
    assert_eq!(placed, Vec::from_iter(0..patterns.len()));
    grouping
}

/// Each transition with its rules. Minimisation numbers the states in one order, so equal DFAs give equal lists.
fn transitions(matcher: &Matcher) -> Vec<(u32, &[u32])> {
    let dfa = minimize(&matcher.dfa);
    dfa.next.into_iter().zip(dfa.output).map(|(next, output)| (next, matcher.outputs.get(output))).collect()
}

#[test]
fn each_group_has_the_minimal_dfa_of_the_subset_construction() {
    for seed in 0..20 {
        let patterns = patterns(8, seed);
        let set = Rules::new(&Vec::from_iter(patterns.iter().map(String::as_str))).unwrap();
        let mut grouper = set.grouper(GROUP_STATES);
        let parts = grouper.group(3);
        assert_eq!(parts.len(), 3);
        for part in parts {
            let nfa =
                Nfa::new(grouper.numbers(&part.members).into_iter().map(|rule| (rule as u32, &set.rules[rule].1)));
            let budget = Budget { states: 1_000_000, work: usize::MAX };
            let minimal = subset::minimal(&nfa, &set.alphabet, Reports::Ends, budget).unwrap();
            assert_eq!(part.machine.states(), minimal.dfa.states() - 1, "{patterns:?}");
            assert_eq!(transitions(&part.machine.matcher(&set.alphabet)), transitions(&minimal), "{patterns:?}");
        }
    }
}

#[test]
fn rationed_groups_stay_near_the_size_of_their_rules() {
    let patterns = patterns(40, 3);
    let set = Rules::new(&Vec::from_iter(patterns.iter().map(String::as_str))).unwrap();
    let mut grouper = set.grouper(1000);
    let alone: usize = grouper.everyone().iter().map(|&rule| grouper.build(&[rule]).unwrap().states()).sum();
    grouper.ration(100);
    let parts = grouper.group(1);
    assert!(parts.len() < 20);
    assert!(parts.iter().map(|part| part.machine.states()).sum::<usize>() <= 2 * alone + 100);
}

#[test]
fn no_group_is_over_its_budget() {
    for (count, budget) in [(30, 12), (30, 200), (140, 100)] {
        let grouping = grouped(&patterns(count, 1), Goal::MaxStates(budget));
        assert!((2..count).contains(&grouping.groups.len()));
        assert!(grouping.groups.iter().all(|group| group.states <= budget));
    }
}

#[test]
fn the_groups_are_the_same_on_every_run_and_machine() {
    let grouping = grouped(&patterns(12, 7), Goal::Groups(3));
    assert_eq!(grouping, grouped(&patterns(12, 7), Goal::Groups(3)));
    let members = Vec::from_iter(grouping.groups.iter().map(|group| &group.patterns[..]));
    assert_eq!(format!("{members:?}"), "[[0, 1, 3, 4, 6, 8], [2, 9], [5, 7, 10, 11]]");
}

#[test]
fn a_pattern_that_explodes_alone_is_left_out() {
    let grouping = grouped(&["abc", "a[ab]{20}c", "def"].map(String::from), Goal::MaxStates(100));
    assert_eq!((grouping.groups.len(), grouping.unfit), (1, vec![1]));
}

#[test]
fn an_anchored_pattern_costs_nothing_once_it_has_matched() {
    // The start, after `a`, and after `b`, which is not followed back into the loop.
    let patterns = ["(?s-u)^a.*b", "(?s-u)^a.*b(?:cd)*"].map(String::from);
    assert_eq!(grouped(&patterns, Goal::Groups(1)).total_states(), 3);
}

#[test]
fn odd_sets_are_grouped() {
    assert_eq!(grouped(&[], Goal::Groups(3)).groups, []);
    assert_eq!(grouped(&[], Goal::MaxStates(1)).groups, []);
    let odd = ["", "a", "a", "[a&&b]", "^$"].map(String::from);
    assert_eq!(grouped(&odd, Goal::Groups(usize::MAX)).groups.len(), odd.len());
    assert_eq!(grouped(&odd, Goal::MaxStates(GROUP_STATES)).groups.len(), 1);
}

#[test]
fn bad_goals_and_patterns_are_refused() {
    for goal in [Goal::Groups(0), Goal::MaxStates(0), Goal::MaxStates(GROUP_STATES + 1)] {
        assert_eq!(group(&["a"], goal).unwrap_err().len(), 1);
    }
    let errors = group(&["(", "a", "["], Goal::Groups(2)).unwrap_err();
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.index())), [Some(0), Some(2)]);
}

#[test]
fn an_estimate_gives_up_on_a_huge_pattern() {
    assert_eq!(estimate("(?:a?){5000}b", &Options::new()), Ok(None));
}
