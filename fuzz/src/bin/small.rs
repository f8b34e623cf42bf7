//! Checks all small patterns on all small haystacks. `small SIZE` takes those of up to SIZE nodes.

use std::process::ExitCode;

// The coverage counters in rekiln call into it.
use libfuzzer_sys as _;
use rekiln_fuzz::{MODES, check};
use rekiln_tests::{patterns, texts};

fn main() -> ExitCode {
    let Some(size) = std::env::args().nth(1).and_then(|size| size.parse().ok()) else {
        eprintln!("usage: small SIZE");
        return ExitCode::from(2);
    };
    let (patterns, haystacks) = (patterns::small(size, &["a", "b", "", r"\b"]), texts::all(&["a", "b"], 3));
    // Each is built by default, and in the other modes in turn.
    let builds =
        patterns.iter().enumerate().flat_map(|(index, pattern)| [(pattern, 0), (pattern, 1 + index % (MODES - 1))]);
    let faults = builds.filter_map(|(pattern, mode)| check(pattern, mode, false, &haystacks).err());
    let faults = faults.inspect(|fault| println!("{fault}")).count();
    println!("{} patterns, {faults} wrong", patterns.len());
    ExitCode::from(u8::from(faults > 0))
}
