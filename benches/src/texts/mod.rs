//! Texts made from a seed: the same on every run.

mod prose;
mod records;

use fastrand::Rng;
use serde::Deserialize;

pub(crate) use prose::{GIVEN_NAMES, PREFIXES, SUFFIXES, SURNAMES, english_words};

/// A kind of generated text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Kind {
    English,
    Cyrillic,
    Dna,
    Log,
    Code,
    Timestamps,
    Colours,
    Emails,
    Csv,
}

impl Kind {
    /// About `bytes` of it: the last line is finished.
    pub(crate) fn generate(self, bytes: usize) -> Vec<u8> {
        let (mut rng, mut text) = (Rng::with_seed(self as u64), String::with_capacity(bytes + 1024));
        let language = if self == Kind::Cyrillic { prose::Language::cyrillic() } else { prose::Language::english() };
        while text.len() < bytes {
            text += &match self {
                Kind::Dna => return dna(&mut rng, bytes).into_bytes(),
                Kind::English | Kind::Cyrillic => language.sentence(&mut rng),
                Kind::Log => records::log(&mut rng, &language),
                Kind::Code => records::code(&mut rng, &language),
                Kind::Csv => records::csv(&mut rng, &language),
                Kind::Timestamps => records::damage(records::timestamp(&mut rng), &mut rng),
                Kind::Colours => records::damage(format!("#{:06x}", rng.u32(..1 << 24)), &mut rng),
                Kind::Emails => records::damage(records::email(&mut rng, &language), &mut rng),
            };
            text.push('\n');
        }
        text.into_bytes()
    }
}

/// Bases that are all equally likely.
pub(crate) fn dna(rng: &mut Rng, bases: usize) -> String {
    (0..bases).map(|_| char::from(b"ACGT"[usize::from(rng.u8(..4))])).collect()
}

/// Runs of `n` low digits and `n` high digits in turn: as many whole pairs as fit in `bytes`.
pub(crate) fn digit_runs(n: usize, bytes: usize) -> Vec<u8> {
    let (mut rng, mut text) = (Rng::with_seed(n as u64), Vec::with_capacity(bytes));
    for least in b"05".iter().cycle().take(bytes / (2 * n) * 2) {
        text.extend((0..n).map(|_| least + rng.u8(..5)));
    }
    text
}

/// One of the words of `list`.
pub(crate) fn pick<'l>(rng: &mut Rng, list: &'l str) -> &'l str {
    let words: Vec<&str> = list.split_whitespace().collect();
    words[rng.u32(..words.len() as u32) as usize]
}
