//! Every search method of every build, on haystacks made for its pattern.

use rekiln_differential::{AROUND, Case, FIXED, HUGE, LARGE, RANDOM, SETS, SIZED, SMALL, STRATEGIES};
use rekiln_tests::{
    compare::{Reference, SetReference, shrinking},
    texts::{self, Texts},
};

use crate::scaled;

/// `short` haystacks of a few fragments, and one of each of `lengths`.
fn made(texts: &mut Texts, short: usize, lengths: &[usize]) -> Vec<Vec<u8>> {
    let mut haystacks: Vec<Vec<u8>> = (0..short).map(|_| texts.short()).collect();
    haystacks.extend(lengths.iter().map(|&len| texts.long(len)));
    haystacks
}

fn check(cases: &[&Case], haystacks: impl Fn(&mut Texts) -> Vec<Vec<u8>>) {
    let faults = cases.iter().filter_map(|case| {
        let (pattern, bytes) = case.source();
        let (reference, regexes) = (Reference::new(pattern, bytes).unwrap(), case.builds.iter().map(|b| b.built));
        let regexes = Vec::from_iter(regexes);
        let blame = |(index, error): (usize, String)| format!("{}: {error}", case.builds[index].mode);
        let haystacks = haystacks(&mut Texts::new(&[pattern], bytes, LARGE.unwrap_or(0)));
        let mut outcomes =
            haystacks.iter().map(|h| shrinking(h, bytes, |h, rng| reference.check(&regexes, h, rng).map_err(blame)));
        outcomes.find_map(Result::err).map(|error| format!("{pattern:.300} (bytes: {bytes})\n  {error}\n"))
    });
    let faults: String = faults.collect();
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn small_patterns_on_all_small_texts() {
    check(SMALL, |texts| [texts::all(&["a", "b", "☃"], scaled(2, 4)), made(texts, 6, &[100])].concat());
}

#[test]
fn assertions_between_all_kinds_of_symbol() {
    let looks = Vec::from_iter(SMALL.iter().copied().filter(|case| case.source().0.starts_with("(?s)(.?)")));
    assert_eq!(looks.len(), 18);
    check(&looks, |texts| [texts::all(&["a", " ", "\n", "\r", "я", "☃"], 2), made(texts, 20, &[])].concat());
}

#[test]
fn random_patterns() {
    check(RANDOM, |texts| made(texts, scaled(8, 20), &[70, 200, scaled(700, 3000)]));
}

#[test]
fn each_strategy_on_short_texts() {
    check(FIXED, |texts| made(texts, scaled(10, 100), &[30, 64, 130, 500]));
}

#[test]
fn each_strategy_on_long_texts() {
    check(FIXED, |texts| made(texts, 0, &[scaled(2500, 12_000)]));
}

#[test]
fn the_fixed_cases_reach_each_strategy() {
    let regexes = FIXED.iter().chain(SIZED).chain(AROUND).flat_map(|case| case.builds).flat_map(|build| build.reached);
    let reached = Vec::from_iter(regexes.chain(SETS.iter().flat_map(|set| set.reached)));
    assert_eq!(Vec::from_iter(STRATEGIES.iter().filter(|name| !reached.contains(name))), [&""; 0]);
}

#[test]
fn automata_at_the_edges_of_words() {
    for (engine, shapes) in [("shift_and", 1), ("bpd", 2), ("glushkov", 2)] {
        let builds = SIZED.iter().flat_map(|case| case.builds).filter(|build| build.mode == engine);
        let wanted = [63, 64, 65, 128, 129, 500, 3000].into_iter().flat_map(|positions| vec![positions; shapes]);
        assert_eq!(Vec::from_iter(builds.map(|build| build.positions)), Vec::from_iter(wanted), "{engine}");
    }
    check(SIZED, |texts| made(texts, scaled(4, 40), &[]));
}

#[test]
#[ignore = "needs REKILN_LARGE=0"]
fn the_largest_patterns() {
    assert!(!HUGE.is_empty(), "set REKILN_LARGE=0");
    check(HUGE, |texts| made(texts, 20, &[]).into_iter().filter(|h| h.len() < 2000).chain([b"aaa".to_vec()]).collect());
    let run = "a".repeat(300_001);
    assert_eq!(HUGE[0].builds[0].built.find_at(run.as_bytes(), 0), Some((0, 300_000)));
    let groups = HUGE[4].builds[0].built.captures_at("abc".repeat(1500).as_bytes(), 0).unwrap();
    assert_eq!((groups.len(), groups[3000]), (3001, Some((4498, 4500))));
}

#[test]
fn sets() {
    let faults = SETS.iter().filter_map(|build| {
        let (patterns, bytes) = (build.built.patterns(), build.built.takes_bytes());
        let reference = SetReference::new(patterns, bytes).unwrap();
        let haystacks =
            made(&mut Texts::new(patterns, bytes, LARGE.unwrap_or(0)), scaled(16, 100), &[100, 400, 2500, 6000]);
        let mut outcomes = haystacks.iter().map(|h| shrinking(h, bytes, |h, rng| reference.check(build.built, h, rng)));
        outcomes.find_map(Result::err).map(|error| format!("{patterns:?} (bytes: {bytes})\n  {error}\n"))
    });
    let faults: String = faults.collect();
    assert!(faults.is_empty(), "{faults}");
}
