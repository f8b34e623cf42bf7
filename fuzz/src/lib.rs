//! What the fuzz targets share: compiling a pattern, loading it, and comparing it with the regex crate.

mod interpret;
mod literal;
pub mod load;
mod tables;

use rekiln_codegen::{Engine, Options, internal};
use rekiln_tests::compare::{Outcome, Reference, SetReference, shrinking};

/// The number of ways to build a pattern: by default, with each engine, with `parallel`, and as a set.
pub const MODES: usize = Engine::ALL.len() + 3;

/// The options of a mode.
pub fn options(mode: usize, bytes: bool) -> Options {
    let options = Options::new().bytes(bytes);
    match mode.checked_sub(1).map(|index| Engine::ALL.get(index)) {
        None => options,
        Some(Some(&engine)) => options.engine(engine),
        Some(None) => options.parallel(true),
    }
}

/// Checks a pattern, or in the last mode its lines as a set, on each of `haystacks`.
///
/// What the regex crate refuses is passed over, and so is what a forced engine other than the NFA refuses.
pub fn check(pattern: &str, mode: usize, bytes: bool, haystacks: &[Vec<u8>]) -> Outcome {
    let options = options(mode, bytes);
    let outcome = if mode == MODES - 1 {
        let patterns: Vec<&str> = pattern.split('\n').take(load::MOST_PROGRAMS).collect();
        let Ok(reference) = SetReference::new(&patterns, bytes) else { return Ok(()) };
        internal::compile_set(&patterns, &options).map_err(|errors| errors[0].to_string()).and_then(|compiled| {
            let set = load::set(compiled);
            haystacks.iter().try_for_each(|h| shrinking(h, bytes, |h, rng| reference.check(set, h, rng)))
        })
    } else {
        let Ok(reference) = Reference::new(pattern, bytes) else { return Ok(()) };
        match internal::compile(pattern, &options).map(load::regex) {
            Err(_) if (1..Engine::ALL.len()).contains(&mode) => Ok(()),
            Err(error) => Err(error.to_string()),
            Ok(regex) => haystacks.iter().try_for_each(|h| {
                shrinking(h, bytes, |h, rng| reference.check(&[regex], h, rng).map_err(|(_, error)| error))
            }),
        }
    };
    outcome.map_err(|error| format!("{error}\n  mode {mode}, {options:?}\n  {pattern}"))
}
