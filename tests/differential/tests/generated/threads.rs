//! Haystacks long enough for lanes and for the `par_` methods to share them out, and many threads on one regex.

use rekiln_differential::{FIXED, fixed};
use rekiln_engine::testing::in_chunks;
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
        for regex in &regexes {
            let wanted =
                (regex.is_match_at(h.as_bytes(), 0), regex.ends(h.as_bytes()).len(), regex.find_all(h.as_bytes()));
            let (got, chunks) = in_chunks(h.len() / 37, || regex.parallel(h.as_bytes()));
            assert!(got == wanted && chunks >= 30, "{pattern}, haystack {number}, in {chunks} chunks");
        }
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
    let regex = fixed("(?:a{3})*")[0].built;
    for (run, chunk) in [50, 83].into_iter().flat_map(|run| (16..60).map(move |chunk| (run, chunk))) {
        let h = ("a".repeat(run) + "b").repeat(20).into_bytes();
        let ((_, _, spans), chunks) = in_chunks(chunk, || regex.parallel(&h));
        assert!(spans == regex.find_all(&h) && chunks >= 15, "runs of {run} in {chunks} chunks of {chunk}");
    }
}

#[test]
fn a_search_by_the_pike_vm_passes_no_start_beyond_its_chunk() {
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
