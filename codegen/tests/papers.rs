//! The figures that the papers print, from the compiler's own automata.

use rekiln_codegen::{
    Options,
    automata::subject::Subject,
    automata::{
        dfa::Budget,
        nfa::Nfa,
        positions::Positions,
        sfa::Sfa,
        subset::{self, Reports},
        table::Table,
    },
    group::{
        Rules,
        estimate::{Relation, Relations, States},
    },
    internal::{Goal, estimate, group},
    syntax,
};

const AMPLE: Budget = Budget { states: 100_000, work: usize::MAX };

fn subject(patterns: &[&str]) -> Subject {
    let trees: Vec<_> = patterns
        .iter()
        .map(|pattern| syntax::parse(pattern, &rekiln_codegen::Options::new().bytes(true)).unwrap().tree)
        .collect();
    Subject::new(&Vec::from_iter(&trees), true).unwrap()
}

/// The states before minimisation, the dead one not counted.
fn dfa_states(patterns: &[&str], reports: Reports) -> usize {
    let subject = subject(patterns);
    subset::determinize(&subject.nfa, &subject.alphabet, reports, AMPLE).unwrap().dfa.states() - 1
}

fn positions(pattern: &str) -> Positions {
    Positions::new(&Nfa::new([(0, &subject(&[pattern]).plain[0])]), usize::MAX).unwrap()
}

/// Pandey and Sinha: a DFA straight from followpos.
mod followpos {
    use super::*;

    /// `(a|b)*a`. The inner groups keep the parser from folding `a|b` into one class.
    const EXAMPLE: &str = "((a)|(b))*a";

    #[test]
    fn the_example_has_the_printed_sets() {
        let positions = positions(EXAMPLE);
        let from_one = |edges: &Vec<(usize, _)>| edges.iter().map(|edge| edge.0 + 1).collect::<Vec<_>>();
        assert_eq!(from_one(&positions.first), [1, 2, 3]);
        assert_eq!(Vec::from_iter(positions.follow.iter().map(from_one)), [vec![1, 2, 3], vec![1, 2, 3], vec![4]]);
    }

    #[test]
    fn the_example_has_two_states() {
        assert_eq!(dfa_states(&[EXAMPLE], Reports::Anchored), 2);
    }

    #[test]
    fn even_the_minimal_dfa_can_be_exponential() {
        for k in 0..=10 {
            let subject = subject(&[&format!("(a|b)*a(a|b){{{k}}}")]);
            let minimal = subset::minimal(&subject.nfa, &subject.alphabet, Reports::Anchored, AMPLE).unwrap();
            assert_eq!(minimal.dfa.states() - 1, 1 << (k + 1), "k = {k}");
        }
    }
}

/// Kurai and others: the dual Glushkov NFA.
mod dual_glushkov {
    use super::*;

    #[test]
    fn the_example_has_10_states_and_17_transitions() {
        let positions = positions("(AT|GA)((AG|TAA)*)");
        assert_eq!((positions.end() + 1, positions.transitions()), (10, 17));
    }
}

/// Sin'ya, Matsuzaki and Sassa: simultaneous finite automata.
mod sfa {
    use super::*;

    /// The mappings for a match of the whole input, the dead one counted.
    fn mappings(pattern: &str) -> usize {
        let Subject { nfa, alphabet, frequencies, .. } = subject(&[&format!("(?:{pattern})$")]);
        let matcher = subset::minimal(&nfa, &alphabet, Reports::Anchored, AMPLE).unwrap();
        Sfa::new(&Table::new(&matcher, &alphabet, &frequencies).unwrap(), AMPLE).unwrap().states()
    }

    #[test]
    fn the_example_has_6_mappings() {
        assert_eq!(mappings("(ab)*"), 6);
    }

    #[test]
    fn the_experiments_have_109_and_10_099_live_mappings() {
        assert_eq!(mappings("([0-4]{5}[5-9]{5})*") - 1, 109);
        assert_eq!(mappings("([0-4]{50}[5-9]{50})*") - 1, 10_099);
    }
}

/// Liu and others: grouping by estimated size.
mod grouping {
    use super::*;

    const FIGURE_1: [&str; 4] = ["abc", "(?s-u)d.*e", "fgh", "(?s-u)i.*j"];
    const FIGURE_2: [&str; 7] = ["(?-u)a[^c]*b", "(?-u)c[^e]*d", "(?-u)e[^a]*f", "^g", "^gh", "^i", "^[gi]j"];

    #[test]
    fn figure_1_has_32_states_or_18_or_15() {
        let [abc, de, fgh, ij] = FIGURE_1;
        let states = |patterns: &[&str]| dfa_states(patterns, Reports::Ends);
        assert_eq!(states(&FIGURE_1), 32);
        assert_eq!(states(&[abc, de]) + states(&[fgh, ij]), 18);
        assert_eq!(states(&[abc, fgh]) + states(&[de, ij]), 15);
    }

    #[test]
    fn the_grouper_finds_the_best_split_of_figure_1() {
        assert_eq!(group(&FIGURE_1, Goal::Groups(1)).unwrap().total_states(), 32);
        let grouping = group(&FIGURE_1, Goal::Groups(2)).unwrap();
        assert_eq!(Vec::from_iter(grouping.groups.iter().map(|group| &group.patterns[..])), [[0, 2], [1, 3]]);
        assert_eq!(grouping.total_states(), 15);
    }

    #[test]
    fn figure_2_has_the_four_relations() {
        let Rules { alphabet, rules } = Rules::new(&FIGURE_2).unwrap();
        let states = |rule: usize| States::new(&Nfa::new([(0, &rules[rule].1)]), &alphabet, usize::MAX).unwrap();
        // The paper's states 1 to 8, each as a rule and a state of that rule.
        let named = [(0, 0), (0, 1), (1, 1), (2, 1), (3, 1), (4, 1), (5, 1), (6, 1)];
        let relation = |p: usize, q: usize| {
            let (p, q) = (named[p - 1], named[q - 1]);
            Relations::new(&states(p.0), &states(q.0), usize::MAX).unwrap().of(p.1, q.1)
        };
        assert_eq!(relation(5, 7), Relation::Exclusive);
        assert_eq!(relation(5, 6), Relation::Equivalent);
        assert_eq!(relation(1, 2), Relation::Includes);
        assert_eq!(relation(2, 1), Relation::Included);
        assert_eq!(relation(2, 3), Relation::Independent);
    }

    #[test]
    fn figure_3_has_14_vertices_and_9_edges() {
        let Subject { nfa, alphabet, .. } = subject(&FIGURE_2);
        let states = States::new(&nfa, &alphabet, usize::MAX).unwrap();
        assert_eq!((states.count(), states.estimate(usize::MAX)), (14, Some(14 + 9)));
    }

    #[test]
    fn the_estimate_is_exact_for_a_word_and_far_too_low_for_a_gap() {
        let estimate = |pattern| estimate(pattern, &Options::new()).unwrap().unwrap();
        assert_eq!(estimate("abracadabra"), dfa_states(&["abracadabra"], Reports::Ends));
        // 12 states, and 11 of them pairwise independent.
        assert_eq!((estimate("a[ab]{10}"), dfa_states(&["a[ab]{10}"], Reports::Ends)), (12 + 55, 2048));
    }
}
