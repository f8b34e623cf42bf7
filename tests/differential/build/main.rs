//! Compiles the test patterns. `REKILN_LARGE=SEED` makes many more, from that seed.

mod around;
#[path = "../../src/around_patterns.rs"]
#[expect(dead_code, reason = "only the tests make haystacks")]
mod around_patterns;
#[path = "../../src/bounds.rs"]
mod bounds;
mod fixed;
#[path = "../../src/patterns.rs"]
mod patterns;
#[path = "../../src/rng.rs"]
mod rng;

use std::{env, fmt::Write, fs, path::Path};

use rekiln_codegen::{Engine, Options, internal};
use rng::Rng;

/// Every way to build a pattern. The planner's own choice is first; with `std` it leaves more to run time.
const MODES: [&str; 9] = ["default", "std", "dfa", "shift_and", "bpd", "glushkov", "sfa", "nfa", "parallel"];

/// A larger SFA is left out, since it costs rustc more than it tests.
const MOST_SFA_BYTES: usize = 500_000;

/// A pattern, whether it searches bytes, and the modes in which to build it.
struct Case(String, bool, Vec<&'static str>);

fn build(mode: &str, compiled: &internal::Compiled) -> String {
    let (body, report) = (compiled.body(), compiled.report());
    bounds::check(&body).unwrap_or_else(|error| panic!("{error}: {body:.300}"));
    let shown = format!("{report:?}{body}");
    let reached = fixed::STRATEGIES.iter().filter(|(_, mark)| shown.contains(mark)).map(|(name, _)| name);
    let (reached, positions) = (Vec::from_iter(reached), report.positions);
    format!("Build {{ mode: {mode:?}, reached: &{reached:?}, positions: {positions}, built: {{\n{body}}} }},\n")
}

fn case(Case(pattern, bytes, modes): &Case, options: Options) -> String {
    let mut builds = String::new();
    for &mode in modes {
        let (options, engine) =
            (options.bytes(*bytes).parallel(mode == "parallel").assume_std(mode == "std"), mode.parse::<Engine>());
        match internal::compile(pattern, &engine.as_ref().map_or(options, |&engine| options.engine(engine))) {
            Ok(compiled) if mode == "sfa" && compiled.report().table_bytes > MOST_SFA_BYTES => {}
            Ok(compiled) => builds += &build(mode, &compiled),
            Err(_) if engine.is_ok_and(|engine| engine != Engine::Nfa) => {}
            Err(error) => panic!("`{pattern}` is refused in mode {mode}: {error}"),
        }
    }
    format!("Case = Case {{ builds: &[{builds}] }}")
}

fn set((patterns, bytes): &(Vec<String>, bool), options: Options) -> String {
    let patterns = Vec::from_iter(patterns.iter().map(String::as_str));
    let compiled = internal::compile_set(&patterns, &options.bytes(*bytes)).unwrap();
    format!("Build<dyn SetSubject> = {}", build("set", &compiled).trim_end_matches(",\n"))
}

/// Writes a list, with each item in a module of its own so that rustc can work on several at once.
fn list<T>(out: &mut String, name: &str, of: &str, items: &[T], item: impl Fn(&T) -> String) {
    let module = |index| format!("{}_{index}", name.to_lowercase());
    for (index, one) in items.iter().enumerate() {
        let uses = "use super::prelude::*;";
        _ = writeln!(out, "mod {} {{ {uses} pub static ITEM: {}; }}", module(index), item(one));
    }
    let items: String = (0..items.len()).map(|index| format!("&{}::ITEM, ", module(index))).collect();
    _ = writeln!(out, "pub static {name}: &[&{of}] = &[{items}];");
}

fn main() {
    println!("cargo::rerun-if-env-changed=REKILN_LARGE");
    let large = env::var("REKILN_LARGE").ok().map(|seed| seed.parse::<u64>().expect("REKILN_LARGE is a number"));
    let rng = &mut large.map_or(Rng(0), |seed| Rng::of("large", seed));
    // The planner's choice, and the forced modes in turn.
    let in_turn = |(index, pattern): (usize, String), bytes| Case(pattern, bytes, vec![MODES[0], MODES[1 + index % 8]]);

    let mut small = patterns::small(3, &["a", "", r"\b"]);
    if large.is_some() {
        small.extend(patterns::small(4, &["a", "b", ""]).into_iter().filter(|_| rng.one_in(2)));
    }
    small.extend(patterns::LOOKS.split(' ').flat_map(|look| [look.to_owned(), format!("(?s)(.?){look}(.??)")]));
    let small = Vec::from_iter(small.into_iter().enumerate().map(|item| in_turn(item, rng.one_in(2))));
    let random = (0..if large.is_some() { 900 } else { 70 })
        .map(|index| in_turn((index, patterns::random(rng, index % 2 == 0)), index % 2 == 0));
    let mut random = Vec::from_iter(random);
    // Groups and a count make a backtracker, and many groups make that into functions.
    for index in 0..if large.is_some() { 300 } else { 16 } {
        let [one, other] = [(); 2].map(|()| patterns::random(rng, index % 2 == 0));
        random.push(Case(format!("({one})(a{{0,20}})({other})(b)?()"), index % 2 == 0, vec!["std"]));
    }
    let mut sets = fixed::sets();
    for n in 0..if large.is_some() { 160 } else { 20 } {
        let make = if n % 4 < 2 { patterns::random_set } else { patterns::random_rules };
        sets.push((make(rng, n % 2 == 0), n % 2 == 0));
    }

    let mut out = format!("pub const LARGE: Option<u64> = {large:?};\n");
    let huge = if large == Some(0) { fixed::huge() } else { Vec::new() };
    let lists = [("SMALL", small), ("RANDOM", random), ("FIXED", fixed::strategies()), ("SIZED", fixed::sized())];
    for (name, cases) in lists.into_iter().chain([("HUGE", huge)]) {
        list(&mut out, name, "Case", &cases, |one| case(one, Options::new()));
    }
    list(&mut out, "SETS", "Build<dyn SetSubject>", &sets, |one| set(one, Options::new()));
    let (cases, possessive) =
        (around::cases(rng, if large.is_some() { 500 } else { 30 }), Options::new().possessive(true));
    list(&mut out, "AROUND", "Case", &cases, |one| case(one, possessive));
    list(&mut out, "AROUND_SETS", "Build<dyn SetSubject>", &around::sets(), |one| set(one, possessive));
    _ = writeln!(out, "pub const STRATEGIES: &[&str] = &{:?};", Vec::from_iter(fixed::STRATEGIES.iter().map(|s| s.0)));
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("cases.rs"), out).unwrap();
}
