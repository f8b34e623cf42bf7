//! Texts that defeat each way of skipping, or make attempts read the same bytes again.

use rekiln_differential::fixed;
use rekiln_engine::testing::work;
use rekiln_tests::{compare::Reference, rng::Rng, subject::Subject};

/// A pattern, and a haystack as a part to repeat and an ending.
const TRAPS: &[(&str, &str, &str)] = &[
    (".*[^A-Z]|[A-Z]", "A", ""),
    ("(?:a{11})*b|a", "a", ""),
    ("a{70}e|(?:a{11})*b|a", "a", ""),
    (r".{70}e|[^\n]{80,}\n|o", "o", "e"),
    ("[ab]*a[ab]{14}c|b", "abb", ""),
    (r"\b(a).*é\b|(?m:^)[a-c].{12}$|[ab]*a[ab]{11}c|(b+)\s\B|c.*ca", "a bab bbab abb  ", "é"),
    ("<([a-z]*)([a-y]?)>", "<aaaaaaaa", ""),
    (r"\b\w+ing\b", "ing", "s"),
    ("(?i)Sherlock", "sherlocsherlok", ""),
    ("(?s)BEGIN.*?END", "BEGIN", ""),
    ("(?s)BEGIN.*?END", "END", "BEGIN"),
    ("a[ab]{9}c", "ac", ""),
    (r"(?m)^\w*$", "я", "!"),
    (r"[\w.]+@[a-z]+\.(com|org)", "a.com", "@a.com"),
    (r"[\w.]+@[a-z]+\.(com|org)", "a", "@"),
    (r"\d+(?:\.\d+)?px$", "1", "..px"),
    ("raku|celadon|tenmoku|shino|oribe", "celado", ""),
    (r"(?:\w+\W+){4}glaze", "glaze", ""),
    (r"(?:\w+\W+){4}glaze", "a glaz ", ""),
    ("[0-9a-f]{20}:", "a", ""),
    (r"\p{Ll}{3,5}", "я", ""),
    (r"\b\w{12,}\b", "a", ""),
    ("[a-z]+ [a-z]+", "a", " "),
    (r"(?s)(.{0,40})(Watson)(.{0,40}?)\.", "Watson ", "."),
    (r"(?:\S+\s+){0,10}Watson(?:\s+\S+){0,10}", "a Watso ", "Watson"),
    ("[A-Z].*zzq", "zzq", "Azzq"),
    (r"(?:(a)|(a)|b){1,30}kiln", "aaaaaaaaaaaaaaaaaaaaaaaaackiln", "akiln"),
    (r"^.{0,100}?(?:x|y|z|é)(\w{0,20}bot)", "x", " bot"),
    (r#""([^"\\]*(?:\\.[^"\\]*)*)""#, r#"\""#, ""),
    (r"^\s*(\w+)\s*=\s*(.*?)\s*(?:#.*)?$", "a= ", "\nx"),
];

fn trap((_, part, ending): (&str, &str, &str), len: usize) -> Vec<u8> {
    (part.repeat(len / part.len()) + ending).into_bytes()
}

/// These are long enough to bring a search down to the floor and the Pike VM, and up again.
#[test]
fn traps_change_no_answer() {
    for &case in TRAPS {
        let h = [trap(case, 500), b"\nkiln\n".to_vec(), trap(case, 200)].concat();
        let regexes = Vec::from_iter(fixed(case.0).iter().map(|build| build.built));
        let outcome = Reference::new(case.0, false).unwrap().check(&regexes, &h, &mut Rng(0));
        outcome.unwrap_or_else(|(index, error)| panic!("{case:?}, build {index}: {error}"));
    }
}

/// Asserts that four times the text takes under six times the work. Quadratic work would give sixteen.
///
/// A search may change from reading the text once to reading it a few times, so that much is always allowed.
fn assert_linear(what: &str, len: usize, search: impl Fn(usize)) {
    let [short, long] = [len, 4 * len].map(|len| work(|| search(len)));
    assert!(
        long <= 6 * short.max(3 * len as u64),
        "{what}: {short} steps for {len} bytes, and {long} for four times that"
    );
}

#[test]
fn the_count_of_work_shows_a_quadratic_search() {
    let regex = fixed(TRAPS[0].0)[0].built;
    let from_each_offset = |len: usize| (0..len).for_each(|at| _ = regex.find_at(&trap(TRAPS[0], len), at));
    assert!(work(|| from_each_offset(800)) > 12 * work(|| from_each_offset(200)));
}

/// Reading on to the end of the text from each match would be quadratic.
#[test]
fn iteration_is_not_quadratic_in_any_engine() {
    for build in fixed(TRAPS[0].0) {
        assert_linear(build.mode, 4000, |len| assert_eq!(build.built.find_all(&trap(TRAPS[0], len)).len(), len));
    }
}

/// Each failed walk through a gap must cost the length of the gap, and not its square.
#[test]
fn iteration_is_not_quadratic_in_a_counted_gap() {
    let (set, regex) = (rekiln::regex_set!([".{500}e", "o"]), rekiln::regex!(r"[^\n]{500,}\n|o"));
    assert_linear("a set", 4000, |len| assert_eq!(set.find_iter(&"o".repeat(len)).count(), len));
    let steps = work(|| assert_eq!(set.find_iter(&"o".repeat(4000)).count(), 4000));
    assert!((4000..4000 * 500 * 4).contains(&steps), "{steps}");
    let steps = work(|| assert_eq!(regex.find_iter(&"o".repeat(4000)).count(), 4000));
    assert!((4000..4000 * 500 * 4).contains(&steps), "{steps}");
}

#[test]
fn every_method_is_linear_on_every_trap() {
    type Method = fn(&dyn Subject, &[u8]) -> usize;
    let methods: [(&str, Method); 4] = [
        ("is_match", |regex, h| regex.is_match_at(h, 0).into()),
        ("find_iter", |regex, h| regex.find_all(h).len()),
        ("captures_iter", |regex, h| regex.captures_all(h).len()),
        ("match_ends", |regex, h| regex.ends(h).len()),
    ];
    for &case in TRAPS {
        for build in fixed(case.0).iter().filter(|build| ["default", "std"].contains(&build.mode)) {
            for (name, method) in methods {
                let what = format!("{name} for {case:?} in mode {}", build.mode);
                // Below 4 KB a search takes other ways, whose cost for a byte differs.
                assert_linear(&what, 4200, |len| _ = method(build.built, &trap(case, len)));
            }
        }
    }
}

/// A lexer asks a set about the rest of its text at each token.
#[test]
fn anchored_rules_read_only_until_they_die() {
    let few = rekiln::regex_set!([r"^\w+::new_instance", r"^\w*[aeiou]\w{14}\(", "^let "]);
    let many = rekiln::regex_set!(["^a.*raku", "^b.*celadon", "^[ab]*a[ab]{14}c", r"^\w+=", "^let ", "^ ", r"^\d+px"]);
    for set in [few, many] {
        assert_linear("the rest of a text", 2000, |len| {
            let text = "let total = price * 12;\n".repeat(len / 24);
            let lets = (0..text.len())
                .filter(|&at| set.matches(&text[at..]).iter().any(|rule| set.patterns()[rule] == "^let "));
            assert_eq!(lets.count(), len / 24);
        });
    }
}

#[test]
fn patterns_and_rules_that_end_in_an_anchor_read_only_the_end() {
    let text = " word and".repeat(10_000);
    let (set, regex) = (rekiln::regex_set!([r"[0-9]+$", r"\s$", r"a\w+$"]), rekiln::regex!(r"\s(\w+) (\w{0,40})$"));
    let steps = work(|| {
        assert!(set.is_match(&text) && set.matches(&text).iter().eq([2]));
        assert!(regex.is_match(&text) && regex.find_iter(&text).count() == 1);
        assert_eq!(&regex.captures(&text).unwrap()[1], "word");
    });
    assert!((1..500).contains(&steps), "{steps}");
}

#[test]
fn a_first_match_takes_no_look_beyond_it() {
    let text = "cone 6 ".repeat(10_000);
    let steps = work(|| assert_eq!(rekiln::regex!(r"\d\s").splitn(&text, 2).next(), Some("cone ")));
    assert!((1..100).contains(&steps), "{steps}");
}
