//! What is past a limit is refused by name, and the largest patterns that the regex crate takes are not.

use std::time::Instant;

use rekiln_codegen::{Options, internal};
use rekiln_tests::patterns;

fn compile(pattern: &str) -> Result<usize, String> {
    let began = Instant::now();
    let outcome = internal::compile(pattern, &Options::new()).map(|compiled| compiled.body().len());
    println!("{:>10.2?} {pattern:.30} {:?}", began.elapsed(), outcome.as_ref().ok());
    outcome.map_err(|error| error.to_string())
}

#[test]
fn patterns_past_a_limit_are_refused() {
    let nested = |open: &str, close: &str| format!("{}a{}", open.repeat(10_000), close.repeat(10_000));
    let cases = [
        ("((a{1000}){1000}){1000}".to_owned(), internal::limits::NODES),
        ("(?:a{4294967295}){4294967295,}".to_owned(), internal::limits::NODES),
        (r"\w{1000000}".repeat(3), internal::limits::NODES),
        (nested("(", ")"), internal::limits::NESTING as usize),
        (nested("[", "]"), internal::limits::NESTING as usize),
        (nested("", "*"), internal::limits::NESTING as usize),
        ("a".repeat(internal::limits::PATTERN_BYTES + 1), internal::limits::PATTERN_BYTES),
    ];
    for (pattern, limit) in cases {
        let error = compile(&pattern).unwrap_err();
        assert!(error.contains(&limit.to_string()), "{error:.500}");
    }
}

/// The thread has the usual stack of a test, which is a quarter of what rustc gives a macro.
#[test]
fn the_deepest_nesting_compiles() {
    for (open, close, depth) in [("(", ")", 249), ("(?:b|", ")", 124), ("(b", ")*", 82)] {
        let pattern = format!("{}a{}", open.repeat(depth), close.repeat(depth));
        assert!(regex::Regex::new(&pattern).is_ok());
        compile(&pattern).unwrap();
    }
}

#[test]
#[ignore = "takes several seconds for each pattern"]
fn the_largest_patterns_compile() {
    for pattern in patterns::largest() {
        assert!(regex::Regex::new(&pattern).is_ok(), "{pattern:.30}");
        compile(&pattern).unwrap();
    }
}
