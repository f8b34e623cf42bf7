//! The compiler and the runtime against the regex crate.
//!
//! An input is a byte for the mode, a byte for how often the start of the haystack is repeated, the pattern, a zero
//! byte, and the haystack.
//!
//! A pattern that starts with `(?=` only seeds one with look-around, which is compared with fancy-regex. That crate reads
//! some syntax otherwise, and takes exponential time on some texts, so it cannot judge just any input.
#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};
use rekiln_codegen::syntax;
use rekiln_fuzz::{MODES, check, check_around, options};
use rekiln_tests::{
    around_patterns::{self, LETTERS},
    rng::Rng,
};

/// Larger patterns cost so much to build that few would be tried.
const MOST_NODES: usize = 1500;

fuzz_target!(|input: &[u8]| -> Corpus {
    let [mode, repeats, rest @ ..] = input else { return Corpus::Reject };
    let (pattern, haystack) = rest.split_at(rest.iter().position(|&byte| byte == 0).unwrap_or(rest.len()));
    let (bytes, haystack) = (mode % 2 == 1, haystack.get(1..).unwrap_or_default());
    let Ok(pattern) = str::from_utf8(pattern) else { return Corpus::Reject };
    if pattern.starts_with("(?=") {
        let pattern = around_patterns::random(&mut Rng::of(pattern, 0));
        let haystack: String =
            haystack.iter().take(32).map(|&byte| LETTERS[usize::from(byte) % LETTERS.len()]).collect();
        let outcome = check_around(&pattern, usize::from(mode / 2) % MODES, bytes, &[haystack.into_bytes()]);
        outcome.unwrap_or_else(|fault| panic!("{fault}"));
        return Corpus::Keep;
    }
    let is_large = |part: &str| {
        syntax::parse(part, &options(0, bytes).possessive(false)).is_ok_and(|parsed| parsed.tree.size() > MOST_NODES)
    };
    if is_large(pattern) || pattern.split('\n').any(is_large) {
        return Corpus::Reject;
    }
    let period = &haystack[..haystack.len().min(1 + usize::from(repeats % 16))];
    let mut haystack = [&period.repeat(usize::from(repeats / 16).pow(2) * 2), haystack].concat();
    if !bytes {
        haystack = String::from_utf8_lossy(&haystack).into_owned().into_bytes();
    }
    check(pattern, usize::from(mode / 2) % MODES, bytes, &[haystack]).unwrap_or_else(|fault| panic!("{fault}"));
    Corpus::Keep
});
