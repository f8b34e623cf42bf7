//! Generated code against the regex crate, on every kind of haystack.

mod allocation;
mod around;
mod chunks;
mod counts;
#[cfg(unix)]
mod guards;
mod limits;
mod linear;
mod patterns;
mod sets;
mod skips;
mod stack;
mod starts;
mod threads;

use rekiln_differential::LARGE;

/// `usual`, or with `REKILN_LARGE`, `large`.
fn scaled(usual: usize, large: usize) -> usize {
    if LARGE.is_some() { large } else { usual }
}
