//! Look-around, atomic groups and possessive repetition: against fancy-regex, and in linear time.

use rekiln_differential::{AROUND, AROUND_SETS, Build, LARGE};
use rekiln_engine::testing::work;
use rekiln_tests::{
    around::{Fancy, check_set},
    around_patterns::haystack,
    compare::streamed,
    rng::Rng,
    subject::Subject,
};

use crate::scaled;

fn builds(pattern: &str) -> &'static [Build] {
    AROUND.iter().find(|case| case.source().0 == pattern).expect("the pattern is a case").builds
}

fn haystacks(rng: &mut Rng) -> Vec<String> {
    (0..scaled(16, 200)).map(|index| index % 8).chain([12, 24]).map(|len| haystack(rng, len)).collect()
}

#[test]
fn answers_are_those_of_fancy_regex() {
    let (rng, mut judged) = (&mut Rng(LARGE.unwrap_or(0)), 0);
    for case in AROUND {
        let (pattern, bytes) = case.source();
        let Some(fancy) = Fancy::new(pattern) else { continue };
        judged += 1;
        for h in haystacks(rng).iter().filter(|h| !bytes || h.is_ascii()) {
            for build in case.builds {
                let outcome = fancy.check(build.built, h, rng);
                outcome.unwrap_or_else(|error| panic!("{pattern} in mode {} on {h:?}: {error}", build.mode));
            }
        }
    }
    assert!(10 * judged >= 9 * AROUND.len(), "fancy-regex took only {judged} of {}", AROUND.len());
}

#[test]
fn sets_give_the_answers_of_their_members() {
    let rng = &mut Rng(LARGE.unwrap_or(0));
    for set in AROUND_SETS.iter().map(|build| build.built) {
        let members = Vec::from_iter(set.patterns().iter().map(|pattern| Fancy::new(pattern).unwrap()));
        // The last is long enough for `is_match` to try its first part alone.
        for h in haystacks(rng).into_iter().chain([" ".repeat(250) + "ab" + &" ".repeat(5000) + "1"]) {
            check_set(&members, set, &h, rng)
                .unwrap_or_else(|error| panic!("{:?} on {h:.50}: {error}", set.patterns()));
        }
    }
}

#[test]
fn a_tokenizer_cuts_long_text_as_fancy_regex_does() {
    let (case, rng) = (AROUND[0], &mut Rng(LARGE.unwrap_or(0)));
    assert!(case.builds[0].reached.contains(&"tokens"));
    let fancy = Fancy::new(case.source().0).unwrap();
    for _ in 0..scaled(4, 100) {
        fancy.check(case.builds[0].built, &haystack(rng, 2500), rng).unwrap();
    }
}

/// A backtracker takes quadratic or exponential time on each of these.
#[test]
fn one_search_is_linear() {
    type Method = fn(&dyn Subject, &[u8]) -> usize;
    let methods: [(&str, Method); 5] = [
        ("is_match", |regex, h| regex.is_match_at(h, 0).into()),
        ("captures", |regex, h| regex.captures_at(h, 0).map_or(0, |groups| groups.len())),
        ("find_iter", |regex, h| regex.find_all(h).len()),
        ("match_ends", |regex, h| regex.ends(h).len()),
        ("stream", |regex, h| streamed(regex, &Vec::from_iter(h.chunks(64))).len()),
    ];
    let patterns = [
        "(?=.*x)a",
        "^(?:(?=a)a+)+b",
        "^(?:(?=aa)a+)+b",
        "(?<=x.*)a",
        "(?<!x.*)a",
        "(?>a*x|a)",
        "(?:(?=(a*))a)*",
        "(?:(?!a*x)a)+?c",
        "(?=(?:a|aa)*x)|(?<=x(?:a|aa)*)",
    ];
    for (pattern, build) in patterns.into_iter().flat_map(|it| builds(it).iter().map(move |build| (it, build))) {
        for (name, method) in methods {
            let [short, long] = [8000, 32_000].map(|len| work(|| _ = method(build.built, &vec![b'a'; len])));
            let is_linear = long <= 6 * short.max(8000) || long <= 100 * 32_000;
            assert!(is_linear, "{name} for {pattern} in mode {}: {short} steps, then {long}", build.mode);
        }
    }
}

#[test]
fn a_million_letters_take_linear_work() {
    let h = vec![b'a'; 1_000_000];
    for pattern in ["(?=.*x)a", "^(?:(?=a)a+)+b", "^(?:(?=aa)a+)+b"] {
        let steps = work(|| assert_eq!(builds(pattern)[0].built.find_at(&h, 0), None));
        assert!(steps <= 100 * h.len() as u64, "{pattern}: {steps}");
    }
}

#[test]
fn a_stream_with_bounded_context_reports_before_it_ends() {
    let reported = |pattern: &str| {
        let (mut stream, mut ends) = (builds(pattern)[0].built.stream(), Vec::new());
        "acx and a good deal more".as_bytes().chunks(3).for_each(|chunk| stream.feed(chunk, |end| ends.push(end)));
        let early = ends.len();
        stream.finish(|end| ends.push(end));
        (ends[0], early > 0)
    };
    assert_eq!(reported(r"(?>a|ab)c|(?<=ab|c)(?!b1)\w"), (2, true));
    assert_eq!(reported("(?=.*x)a"), (1, false));
}
