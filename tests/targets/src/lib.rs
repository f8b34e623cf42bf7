//! Searches whose answers are known by construction, so that they need no oracle, no `std` and no heap.
#![no_std]

#[cfg(feature = "std")]
extern crate std;

use rekiln::{Regex, regex, regex_set};

/// Puts `sample` among dots, at offsets and in lengths that cross the edge of every register, and finds it there.
fn slide(sample: &str, check: impl Fn(&str, usize)) {
    for len in (sample.len()..=160).chain([270, 600]) {
        for at in (0..=len - sample.len()).rev().step_by(7) {
            let mut bytes = [b'.'; 600];
            bytes[at..at + sample.len()].copy_from_slice(sample.as_bytes());
            check(core::str::from_utf8(&bytes[..len]).unwrap(), at);
        }
    }
}

/// `regex` must match all of `sample`, and no dot.
fn finds(regex: &Regex, sample: &str) {
    assert!(!regex.is_match(""));
    slide(sample, |text, at| {
        let expected = at..at + sample.len();
        assert!(regex.find_iter(text).map(|found| found.range()).eq([expected]), "{regex} in {text}");
        assert!(regex.is_match(text) && !regex.is_match(&text[..at]), "{regex} in {text}");
    });
}

/// Panics on a wrong answer. The patterns reach each kind of filter, and the tests that generated code inlines.
pub fn check() {
    finds(regex!("@"), "@");
    finds(regex!("error"), "error");
    finds(regex!("(?i)timeout"), "TimeOut");
    finds(regex!("Holmes|Watson|Adler|Moriarty"), "Watson");
    finds(regex!("[0-9a-f]{32}"), "0123456789abcdef0123456789abcdef");
    finds(regex!(r"\w+"), "обжиг_2");
    finds(regex!(r"\p{Lu}\p{Ll}+ \p{Lu}"), "Шерлок Х");
    finds(regex!(r#""[^"]*""#), r#""a string that fills more than two registers""#);
    finds(regex!(r"\d{4}-\d\d-\d\d"), "2024-02-29");

    let pair = regex!(r"(\w+)=(\d+)");
    slide("cone=10", |text, _| assert_eq!(pair.captures(text).unwrap().extract().1, ["cone", "10"]));
    let set = regex_set!([r"^\d+", "glaze", r"\w+ing\b", r"kiln \d"]);
    slide("firing kiln 2", |text, _| assert!(set.matches(text).into_iter().eq([2, 3]), "{text}"));

    #[cfg(feature = "parallel")]
    check_parallel();
}

/// The text is long enough to be split, and the target may have no threads and no clock.
#[cfg(feature = "parallel")]
fn check_parallel() {
    let text = "0123456789".repeat(100_000);
    assert!(regex!("^(?:[0-4]{5}[5-9]{5})*$", parallel = true).par_is_match(&text));
    assert!(!regex!("[0-4]{6}").par_is_match(&text));
}
