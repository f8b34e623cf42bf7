//! Prints what the patterns find. Consumers differ only in where `patterns.rs` comes from.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs)]

mod patterns;

use patterns as p;

const TEXT: &str = "WARN 10.0.0.7 is naïvely sending at 99% */ \"# a\nb \u{202E} \\ Value cc";
const BYTES: &[u8] = b"\xFF\xD8\xE0 GET /index";

fn main() {
    for regex in &[p::IP, p::WORD, p::HOSTILE, p::VALUE, p::at, p::rt, p::compiled] {
        let found: Vec<_> = regex.find_iter(TEXT).map(|found| found.as_str()).collect();
        println!("{:?} finds {found:?}", regex.as_str());
    }
    println!("first {:?}", p::IP.captures(TEXT).map(|groups| groups["first"].to_owned()));
    println!("jpeg {:?}", p::JPEG.find(BYTES).map(|found| found.range()));
    println!("levels {:?}", p::LEVELS.matches(TEXT).into_iter().collect::<Vec<_>>());
    println!("rules {:?}", p::RULES.matches(BYTES).into_iter().collect::<Vec<_>>());
}
