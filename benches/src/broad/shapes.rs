//! Seeded patterns in families that people write, filled with the words of the text that they search.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::{Case, Texts};
use crate::texts::pick;

/// A name, and what makes a member.
type Family = (&'static str, fn(&mut Parts<'_>) -> String);

const FAMILIES: [Family; 14] = [
    ("literal", |p| p.several(1..=3, " ", Parts::word)),
    ("any-case", |p| format!("(?i){}", p.several(1..=3, r"\s+", Parts::word))),
    ("word-list", |p| p.within(r"_ \b_\b (?i)_ (?i)\b_\b", |p| p.choice(120))),
    ("affix", |p| p.within(r"\w+_\b \b_\w* \p{Ll}+_ \S*_\S*", Parts::syllable)),
    ("gap", |p| format!("{}{}{}", p.choice(4), p.gap(), p.choice(4))),
    ("key-value", |p| format!(r"({}){}({})", p.choice(6), p.pick(r"\s*[=:]\s* \s+ \W+ ="), p.run())),
    ("run", |p| p.within(r"_ _ \b_\b", Parts::run)),
    ("runs", |p| p.several(2..=4, "", |p| p.run() + p.separator()) + &p.run()),
    ("validator", |p| format!("^{}(?:{}{}){}$", p.run(), p.separator(), p.run(), p.pick("* + ? {3} {1,7}"))),
    ("fields", |p| format!("^{}(.*)$", p.several(2..=6, "", |p| format!("({}){}", p.run(), p.separator())))),
    ("line-start", |p| format!(r"{}{}{}", p.pick(r"^ ^\s* (?m)^ ^\S+\s"), p.choice(8), p.pick(r"\b \s+(\w+) .*"))),
    ("line-end", |p| format!(r"{}{}", p.piece(), p.pick(r"$ \s*$ \W?$ (?m:$)"))),
    ("delimited", |p| p.within(r#""_" \[_\] \(_\) <_> /_/"#, |p| format!("({})", p.gap()))),
    ("alternatives", |p| p.several(2..=6, "|", |p| p.piece() + p.separator() + &p.piece())),
];

/// Makes the parts of patterns.
struct Parts<'t> {
    rng: &'t mut Rng,
    /// Every word of the text, as often as it occurs.
    words: &'t [&'t str],
}

impl Parts<'_> {
    fn pick(&mut self, list: &'static str) -> &'static str {
        pick(self.rng, list)
    }

    fn several(&mut self, count: RangeInclusive<u32>, between: &str, part: fn(&mut Self) -> String) -> String {
        (0..self.rng.u32(count)).map(|_| part(self)).collect::<Vec<_>>().join(between)
    }

    /// One of `frames`, with a part in place of its `_`.
    fn within(&mut self, frames: &'static str, part: fn(&mut Self) -> String) -> String {
        self.pick(frames).replace('_', &part(self))
    }

    fn word(&mut self) -> String {
        self.words[self.rng.u32(..self.words.len() as u32) as usize].to_owned()
    }

    fn syllable(&mut self) -> String {
        self.word().chars().take(self.rng.u32(2..=4) as usize).collect()
    }

    /// Any of up to `most` words. Short lists are the likelier.
    fn choice(&mut self, most: u32) -> String {
        let most = self.rng.u32(1..=most);
        let mut words: Vec<String> = (0..self.rng.u32(1..=most)).map(|_| self.word()).collect();
        words.sort();
        words.dedup();
        format!("(?:{})", words.join("|"))
    }

    /// A repeated class.
    fn run(&mut self) -> String {
        let class = self.pick(r"\w \w \d \d \S [0-9] [a-z] [a-zA-Z0-9_] [[:xdigit:]] [\w.+-] [^\s,] \p{L} \p{Ll}");
        let least = self.rng.u32(1..=6);
        match self.rng.u8(..8) {
            0 => format!("{class}{{{least}}}"),
            1 => format!("{class}{{{least},}}"),
            2 | 3 => format!("{class}{{{least},{}}}", least + (1 << self.rng.u32(..6))),
            _ => format!("{class}+"),
        }
    }

    fn gap(&mut self) -> String {
        match self.rng.u8(..3) {
            0 => format!(".{{0,{}}}{}", 10 * self.rng.u32(1..=8), if self.rng.bool() { "?" } else { "" }),
            _ => self.pick(r".* .*? .+ .+? [^.\n]* [\w\x20]+").to_owned(),
        }
    }

    fn separator(&mut self) -> &'static str {
        self.pick(r"\x20 \x20 \s+ \W+ - \. : = / ,\s*")
    }

    fn piece(&mut self) -> String {
        if self.rng.bool() { self.run() } else { self.choice(5) }
    }
}

/// `count` shapes. The families take turns, and each goes through all the texts.
pub(super) fn cases(texts: &Texts, seed: u64, count: usize) -> Vec<Case> {
    let words = texts.0.each_ref().map(|(_, text)| {
        text.split(|letter: char| !letter.is_alphabetic()).filter(|word| word.chars().count() > 2).collect::<Vec<_>>()
    });
    let mut rng = Rng::with_seed(seed);
    let case = |index: usize| {
        let (round, family) = (index / FAMILIES.len(), index % FAMILIES.len());
        let ((name, make), text) = (FAMILIES[family], (round + family) % words.len());
        let pattern = make(&mut Parts { rng: &mut rng, words: &words[text] }).replace(r"\x20", " ");
        Case { source: format!("shapes/{name}"), pattern, text: texts.0[text].0 }
    };
    (0..count).map(case).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shapes_are_valid_and_follow_their_seed() {
        let texts = Texts::new();
        let patterns = |seed| cases(&texts, seed, 500).into_iter().map(|case| case.pattern).collect::<Vec<_>>();
        let first = patterns(1);
        for pattern in &first {
            regex_syntax::parse(pattern).unwrap();
        }
        assert_eq!(first, patterns(1));
        assert_ne!(first, patterns(2));
    }
}
