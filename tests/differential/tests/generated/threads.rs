//! Haystacks long enough for lanes and for the `par_` methods to share them out, and many threads on one regex.

use rekiln_differential::{FIXED, fixed};
use rekiln_tests::{compare::Reference, rng::Rng, texts::Texts};

use crate::scaled;

/// Checks the builds of `pattern` in `modes` on each haystack.
fn check(pattern: &str, modes: &str, haystacks: &[String]) {
    let builds = fixed(pattern).iter().filter(|build| modes.split(' ').any(|mode| mode == build.mode));
    let (regexes, reference) =
        (Vec::from_iter(builds.map(|build| build.built)), Reference::new(pattern, false).unwrap());
    assert_eq!(regexes.len(), modes.split(' ').count());
    for (number, h) in haystacks.iter().enumerate() {
        let outcome = reference.check_whole(&regexes, h.as_bytes(), &mut Rng(0));
        outcome.unwrap_or_else(|(index, error)| panic!("{pattern}, build {index}, haystack {number}: {error}"));
    }
}

fn repeat(part: &str, bytes: usize) -> String {
    part.repeat(bytes * scaled(1, 10) / part.len())
}

#[test]
fn matches_that_span_chunks() {
    let (gap, many) = (repeat("é.", 90_000), repeat("BEGIN END", 3000));
    let haystacks = [format!("{many}{gap}BEGIN{gap}{gap}END{many}{gap}BEGIN"), format!("{gap}END{gap}BEGIN{gap}")];
    check("(?s)BEGIN.*?END", "default sfa", &haystacks);
}

#[test]
fn matches_that_cross_chunks() {
    check(r"\p{Ll}{3,5}", "default", &[repeat("яbç", 140_000), repeat("stonewarejugs ", 140_000)]);
    check("[а-я]*", "default", &[repeat("яяяяяяяяяяяяяяяяяяяяяяяяяяяяяяяя☃ ", 140_000)]);
    check("a[ab]{9}c", "default shift_and parallel", &[repeat("ab", 200_000) + "bbbbbbbbbc", repeat("bac", 140_000)]);
    check(r"[a-z]+ [a-z]+", "default", &[repeat("stoneware ", 200_000)]);
}

#[test]
fn a_guess_hides_no_empty_match() {
    check("(?:a{3})*", "default", &[50, 83].map(|run| repeat(&("a".repeat(run) + "b"), 140_000)));
}

#[test]
fn a_careful_search_passes_no_start_beyond_its_chunk() {
    check("kiln|[a-z]{40,}[0-9]", "default", &[repeat(&("a".repeat(34_000) + "kiln "), 140_000)]);
}

#[test]
fn one_match_of_the_whole_haystack() {
    let half = repeat("0123456789", 170_000);
    let haystacks = [half.repeat(2), format!("{half}0123{half}"), format!("{half}{half}0")];
    check("^(?:[0-4]{5}[5-9]{5})*$", "default sfa parallel", &haystacks);
    let half = repeat(&("01234".repeat(10) + &"56789".repeat(10)), 400_000);
    check("^(?:[0-4]{50}[5-9]{50})*$", "default", &[half.repeat(2), format!("{half}5{half}")]);
}

#[test]
fn a_lone_match_among_lanes() {
    let filler = repeat("a quiet kiln is cooling down, ", 70_000);
    let haystacks = [format!("{filler}abcdefghijklmnx{filler}"), format!("{filler}é{filler}abcdefghijklmnx")];
    check("[a-q][^u-z]{13}x", "default", &haystacks);
}

#[test]
#[ignore = "takes minutes; use --release"]
fn each_strategy_on_a_megabyte() {
    for case in FIXED.iter().filter(|case| !case.source().0.contains('|')) {
        let (pattern, bytes) = case.source();
        let regexes = Vec::from_iter(case.builds.iter().map(|build| build.built));
        let h = Texts::new(&[pattern], bytes, rekiln_differential::LARGE.unwrap_or(0)).long(1 << 20);
        let outcome = Reference::new(pattern, bytes).unwrap().check_whole(&regexes, &h, &mut Rng(0));
        outcome.unwrap_or_else(|(index, error)| panic!("{pattern:.300}, {}: {error}", case.builds[index].mode));
    }
}

#[test]
fn many_threads_on_one_static() {
    let lazy = FIXED.iter().flat_map(|case| case.builds).filter(|build| build.reached.contains(&"lazy search"));
    for build in lazy.chain(fixed(r"\b\w+ing\b")) {
        let h = Texts::new(&[build.built.pattern()], false, 0).long(300);
        let answers = || (build.built.captures_all(&h), build.built.ends(&h));
        let wanted = answers();
        std::thread::scope(|scope| (0..12).for_each(|_| _ = scope.spawn(|| assert_eq!(answers(), wanted))));
    }
}
