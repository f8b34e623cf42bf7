//! Filters that the model of text would get wrong.

use rekiln_codegen::{Options, internal::compile};

fn skipping(pattern: &str) -> String {
    compile(pattern, &Options::new()).unwrap().report().skipping
}

#[test]
fn only_a_gap_earns_an_anchored_pattern_a_filter() {
    assert!(skipping("^.*глазурование").starts_with("SIMD"));
    assert!(skipping(r"^\s*(?:глазурование|обжигальщик|керамический)$").starts_with("none"));
}

#[test]
fn a_word_of_two_byte_letters_is_no_long_run() {
    assert!(skipping(r"(?i)стабильную(\p{Lu}{1,8}?)(?:\S+\s+)+\w").contains("fingerprint"));
}
