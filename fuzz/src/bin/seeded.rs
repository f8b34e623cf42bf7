//! Checks random patterns in every mode on haystacks made for them, without coverage to guide it.
//!
//! `seeded FIRST COUNT LENGTH [FOLDER]` takes COUNT seeds from FIRST on, with haystacks of up to about LENGTH bytes.
//! Every fourth has look-around, or, with `REKILN_AROUND` set, each one.
//! With FOLDER, it also writes a short case for each seed there, as a first corpus for the `compiler` target.

use std::process::ExitCode;

// The coverage counters in rekiln call into it.
use libfuzzer_sys as _;

use rekiln_fuzz::{MODES, check, check_around};
use rekiln_tests::{around_patterns, patterns, rng::Rng, texts::Texts};

/// The modes that users mostly get, which half the cases have: no option, for a pattern and for a set.
const USUAL: [usize; 6] = [0, 0, MODES - 3, MODES - 3, MODES - 2, MODES - 1];

fn case(rng: &mut Rng, is_set: bool, bytes: bool, length: usize) -> (String, Vec<Vec<u8>>) {
    let patterns = match is_set {
        true if rng.one_in(4) => patterns::random_set(rng, bytes),
        true => patterns::random_rules(rng, bytes),
        false => vec![patterns::random(rng, bytes)],
    };
    let mut texts = Texts::new(&Vec::from_iter(patterns.iter().map(String::as_str)), bytes, 0);
    let mut haystacks: Vec<Vec<u8>> = (0..12).map(|_| texts.short()).collect();
    haystacks.extend([length / 30, length / 10, length / 3, length].map(|len| texts.long(len)));
    (patterns.join("\n"), haystacks)
}

/// The oracle backtracks, so haystacks stay short.
fn case_around(rng: &mut Rng, is_set: bool, _: bool, length: usize) -> (String, Vec<Vec<u8>>) {
    let mut patterns = vec![around_patterns::random(rng)];
    for _ in 0..if is_set { 1 + rng.upto(2) } else { 0 } {
        patterns.push(if rng.one_in(2) {
            around_patterns::random(rng)
        } else {
            rng.choose(r"ab+ \bc ^a b$ \w1").to_owned()
        });
    }
    let lengths = (0..24).map(|len| len / 3).chain([12, 20, length.min(40)]);
    (patterns.join("\n"), lengths.map(|len| around_patterns::haystack(rng, len).into_bytes()).collect())
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().collect();
    let number = |index: usize| arguments.get(index)?.parse::<usize>().ok();
    let (Some(first), Some(count), Some(length)) = (number(1), number(2), number(3)) else {
        eprintln!("usage: seeded FIRST COUNT LENGTH [FOLDER]");
        return ExitCode::from(2);
    };
    std::panic::set_hook(Box::new(|panic| eprintln!("{panic}")));
    let every = if std::env::var_os("REKILN_AROUND").is_some() { 1 } else { 4 };
    let mut faults = 0;
    for seed in first..first + count {
        let rng = &mut Rng(seed as u64);
        let (bytes, mode) = (rng.one_in(2), if rng.one_in(2) { rng.upto(MODES - 1) } else { *rng.pick(&USUAL) });
        let looks_around = seed % every == 0;
        let (pattern, haystacks) =
            (if looks_around { case_around } else { case })(rng, mode >= MODES - 2, bytes, length);
        let check = if looks_around { check_around } else { check };
        if let Some(folder) = arguments.get(4) {
            let case = [&[(2 * mode + usize::from(bytes)) as u8, 0], pattern.as_bytes(), &[0], &haystacks[0]].concat();
            std::fs::write(format!("{folder}/seed-{seed}"), case).expect("FOLDER can be written to");
        }
        let outcome = std::panic::catch_unwind(|| check(&pattern, mode, bytes, &haystacks));
        if let Err(error) = outcome.unwrap_or_else(|_| Err(format!("the compiler panics in mode {mode} on {pattern}")))
        {
            println!("seed {seed}: {error}");
            faults += 1;
        }
    }
    println!("{count} cases, {faults} wrong");
    ExitCode::from(u8::from(faults > 0))
}
