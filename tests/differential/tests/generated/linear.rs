//! Texts that defeat each way of skipping, or make attempts read the same bytes again.

use rekiln_differential::fixed;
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
    (r#""([^"\\]*(?:\\.[^"\\]*)*)""#, r#"\""#, ""),
    (r"^\s*(\w+)\s*=\s*(.*?)\s*(?:#.*)?$", "a= ", "\nx"),
];

fn trap((_, part, ending): (&str, &str, &str), len: usize) -> Vec<u8> {
    (part.repeat(len / part.len()) + ending).into_bytes()
}

/// These are long enough to turn a search careful, and to bring it out again.
#[test]
fn traps_change_no_answer() {
    for &case in TRAPS {
        let h = [trap(case, 500), b"\nkiln\n".to_vec(), trap(case, 200)].concat();
        let regexes = Vec::from_iter(fixed(case.0).iter().map(|build| build.built));
        let outcome = Reference::new(case.0, false).unwrap().check(&regexes, &h, &mut Rng(0));
        outcome.unwrap_or_else(|(index, error)| panic!("{case:?}, build {index}: {error}"));
    }
}

/// Reading on to the end from each match would take over a billion steps, and in a debug build many minutes.
#[test]
fn iteration_is_not_quadratic_in_any_engine() {
    for build in fixed(TRAPS[0].0) {
        assert_eq!(build.built.find_all(&trap(TRAPS[0], 50_000)).len(), 50_000, "{}", build.mode);
    }
}

/// Stepping each failed walk through a gap beside all the later ones would take billions of steps.
#[test]
fn iteration_is_not_quadratic_in_a_counted_gap() {
    let h = "o".repeat(10_000);
    assert_eq!(rekiln::regex_set!([".{500}e", "o"]).find_iter(&h).count(), h.len());
    assert_eq!(rekiln::regex!(r"[^\n]{500,}\n|o").find_iter(&h).count(), h.len());
}

/// The processor time of this thread, which other work on the machine hardly changes.
#[cfg(unix)]
fn seconds() -> f64 {
    let mut time = std::mem::MaybeUninit::uninit();
    // SAFETY: the call fills `time` if it succeeds.
    let time = unsafe {
        assert_eq!(libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, time.as_mut_ptr()), 0);
        time.assume_init()
    };
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

#[test]
#[cfg(unix)]
#[ignore = "compares times; use --release"]
fn ten_times_the_text_takes_about_ten_times_as_long() {
    type Method = fn(&dyn Subject, &[u8]) -> usize;
    let methods: [(&str, Method); 5] = [
        ("is_match", |regex, h| regex.is_match_at(h, 0).into()),
        ("find_iter", |regex, h| regex.find_all(h).len()),
        ("captures_iter", |regex, h| regex.captures_all(h).len()),
        ("match_ends", |regex, h| regex.ends(h).len()),
        ("summarize", |regex, h| regex.summarize(h).is_match().into()),
    ];
    let mut ratios = Vec::new();
    for &case in TRAPS {
        for (build, (name, method)) in fixed(case.0).iter().flat_map(|build| methods.map(|method| (build, method))) {
            let [short, long] = [10_000, 100_000].map(|len| {
                let h = trap(case, len);
                let once = |_| {
                    let began = seconds();
                    std::hint::black_box(method(build.built, &h));
                    seconds() - began
                };
                (0..3).map(once).fold(f64::MAX, f64::min).max(5e-6)
            });
            ratios.push((long / short, format!("{case:?} {} {name} {long:.4} s", build.mode)));
        }
    }
    ratios.sort_by(|one, other| other.0.total_cmp(&one.0));
    ratios[..8].iter().for_each(|(ratio, what)| println!("{ratio:.1} {what}"));
    println!("median {:.1} of {}", ratios[ratios.len() / 2].0, ratios.len());
    assert!(ratios[0].0 < 40.0, "quadratic time would give 100");
}
