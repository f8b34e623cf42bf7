//! What the fuzz targets share: compiling a pattern, loading it, and comparing it with the regex crate.

mod interpret;
mod literal;
pub mod load;
mod tables;

use rekiln_codegen::{Engine, Options, internal};
use rekiln_tests::{
    around::{Fancy, check_set},
    bounds,
    compare::{Outcome, Reference, SetReference, shrinking},
    rng::Rng,
};

/// The number of ways to build a pattern: by default, with each engine, with `parallel`, as the macros do with `std`, and
/// as a set with and without that.
pub const MODES: usize = Engine::ALL.len() + 5;

/// The options of a mode.
pub fn options(mode: usize, bytes: bool) -> Options {
    let options = Options::new().bytes(bytes);
    match mode.checked_sub(1).map(|index| Engine::ALL.get(index)) {
        None => options,
        Some(Some(&engine)) => options.engine(engine),
        Some(None) if mode == MODES - 4 => options.parallel(true),
        Some(None) => options.assume_std(mode != MODES - 1),
    }
}

/// Checks a pattern, or in the last two modes its lines as a set, on each of `haystacks`.
///
/// What the regex crate refuses is passed over, and so is what a forced engine other than the NFA refuses.
pub fn check(pattern: &str, mode: usize, bytes: bool, haystacks: &[Vec<u8>]) -> Outcome {
    let options = options(mode, bytes);
    let outcome = if mode >= MODES - 2 {
        let patterns: Vec<&str> = pattern.split('\n').take(load::MOST_PROGRAMS).collect();
        let Ok(reference) = SetReference::new(&patterns, bytes) else { return Ok(()) };
        internal::compile_set(&patterns, &options).map_err(|errors| errors[0].to_string()).and_then(|compiled| {
            let source = compiled.body();
            bounds::check(&source)?;
            let set = load::set(compiled, &source);
            haystacks.iter().try_for_each(|h| shrinking(h, bytes, |h, rng| reference.check(set, h, rng)))
        })
    } else {
        let Ok(reference) = Reference::new(pattern, bytes) else { return Ok(()) };
        match internal::compile(pattern, &options).map(|compiled| (compiled.body(), compiled)) {
            Err(_) if (1..Engine::ALL.len()).contains(&mode) => Ok(()),
            Err(error) => Err(error.to_string()),
            Ok((source, compiled)) => bounds::check(&source).and_then(|()| {
                let regex = load::regex(compiled, &source);
                haystacks.iter().try_for_each(|h| {
                    shrinking(h, bytes, |h, rng| reference.check(&[regex], h, rng).map_err(|(_, error)| error))
                })
            }),
        }
    };
    outcome.map_err(|error| format!("{error}\n  mode {mode}, {options:?}\n  {pattern}"))
}

/// As [`check`], against fancy-regex, and with `possessive = true`. Haystacks that are not UTF-8 are passed over, and for
/// `bytes` those that are not ASCII.
pub fn check_around(pattern: &str, mode: usize, bytes: bool, haystacks: &[Vec<u8>]) -> Outcome {
    let options = options(mode, bytes).possessive(true);
    let on_each = |check: &dyn Fn(&str, &mut Rng) -> Outcome| {
        let mut usable = haystacks.iter().filter(|h| if bytes { h.is_ascii() } else { std::str::from_utf8(h).is_ok() });
        usable.try_for_each(|h| shrinking(h, false, |h, rng| check(std::str::from_utf8(h).unwrap(), rng)))
    };
    let outcome = if mode >= MODES - 2 {
        let patterns: Vec<&str> = pattern.split('\n').take(load::MOST_PROGRAMS).collect();
        let Some(members) = patterns.iter().copied().map(Fancy::new).collect::<Option<Vec<_>>>() else { return Ok(()) };
        internal::compile_set(&patterns, &options).map_err(|errors| errors[0].to_string()).and_then(|compiled| {
            let source = compiled.body();
            let set = load::set(compiled, &source);
            on_each(&|h, rng| check_set(&members, set, h, rng))
        })
    } else {
        let Some(fancy) = Fancy::new(pattern) else { return Ok(()) };
        match internal::compile(pattern, &options).map(|compiled| (compiled.body(), compiled)) {
            Err(_) if (1..Engine::ALL.len()).contains(&mode) => Ok(()),
            Err(error) => Err(error.to_string()),
            Ok((source, compiled)) => bounds::check(&source).and_then(|()| {
                let regex = load::regex(compiled, &source);
                on_each(&|h, rng| fancy.check(regex, h, rng))
            }),
        }
    };
    outcome.map_err(|error| format!("{error}\n  mode {mode}, {options:?}\n  {pattern}"))
}
