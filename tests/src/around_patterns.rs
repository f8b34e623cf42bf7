//! Makes patterns with look-around, atomic groups and possessive repetition, over so few letters that they often match.

use crate::rng::Rng;

/// What the haystacks for these patterns are made of.
pub const LETTERS: [&str; 12] = ["a", "a", "a", "b", "b", "c", "1", " ", "\n", "é", "Ж", "中"];

const SYMBOLS: &str = r"a a a b b c 1 \x20 é Ж . [ab] [^a] [a-c] [bé] \w \W \d \s \S \p{Lu} (?i:A) (?s:.)";
const LOOKS: &str = r"^ $ \b \B (?m:^) (?m:$)";
const REPEATS: &str = "* + ? *? +? ?? {2} {0,2} {1,3} {2,} {1,2}? *+ ++ ?+ {1,2}+ {2,}+ +?+";
const AROUND: &str = "(?= (?! (?<= (?<!";

struct Maker<'r> {
    rng: &'r mut Rng,
    /// Whether each look-around sees one symbol, and each atomic group is a run.
    is_local: bool,
}

impl Maker<'_> {
    fn several(&mut self, between: &str, mut one: impl FnMut(&mut Self) -> String) -> String {
        (0..2 + self.rng.upto(1)).map(|_| one(self)).collect::<Vec<_>>().join(between)
    }

    /// Something of `len` characters, which is all that fancy-regex takes in a look-behind with groups.
    fn fixed(&mut self, len: usize, depth: usize) -> String {
        match self.rng.upto(if depth == 0 { 0 } else { 7 }) {
            0..=2 => (0..len).map(|_| self.rng.choose(SYMBOLS)).collect(),
            3 => format!("({})", self.fixed(len, depth - 1)),
            4 => format!("(?:{})", self.several("|", |maker| maker.fixed(len, depth - 1))),
            5 => format!("(?:{}){{{len}}}", self.fixed(1, depth - 1)),
            6 => self.fixed(len - 1, 0) + &self.around(depth - 1) + &self.fixed(1, depth - 1),
            _ => self.rng.choose(LOOKS).to_owned() + &self.fixed(len, depth - 1),
        }
    }

    fn around(&mut self, depth: usize) -> String {
        let (opener, len) = (self.rng.choose(AROUND), 1 + self.rng.upto(2));
        let inner = match self.rng.upto(if self.is_local { 2 } else { 7 }) {
            0 | 1 => self.rng.choose(SYMBOLS).to_owned(),
            2 => format!("{}|{}", self.rng.choose(SYMBOLS), self.rng.choose("^ $ a b")),
            _ if opener.len() == 3 => self.tree(depth),
            3 => self.fixed(1, 0) + self.rng.choose("+ * {1,2}") + &self.fixed(len - 1, 0),
            4 => format!("{}|{}", self.fixed(len, 0), self.fixed(1, 0)),
            _ => self.fixed(len, depth),
        };
        format!("{opener}{inner})")
    }

    fn tree(&mut self, depth: usize) -> String {
        match self.rng.upto(if depth == 0 { 4 } else { 16 }) {
            0..=2 => self.rng.choose(SYMBOLS).to_owned(),
            3 | 4 => self.rng.choose(SYMBOLS).to_owned() + self.rng.choose(REPEATS),
            5 => self.rng.choose(LOOKS).to_owned(),
            6..=8 => self.around(depth - 1),
            9..=11 => self.several("", |maker| maker.tree(depth - 1)),
            12 => format!("(?:{})", self.several("|", |maker| maker.tree(depth - 1))),
            13 => format!("({})", self.tree(depth - 1)),
            14 if !self.is_local => format!("(?>{})", self.tree(depth - 1)),
            // Engines differ on the groups of a round that takes no text, so each takes some.
            _ => {
                let body = [self.tree(depth - 1), self.rng.choose(SYMBOLS).to_owned()];
                let first = self.rng.upto(1);
                format!("{}{}{}){}", self.rng.choose("( (?:"), body[first], body[1 - first], self.rng.choose(REPEATS))
            }
        }
    }
}

/// A random pattern, which is to be read with `possessive = true`.
pub fn random(rng: &mut Rng) -> String {
    let maker = &mut Maker { is_local: rng.one_in(3), rng };
    let mut parts = [maker.tree(3), maker.around(2), if maker.rng.one_in(2) { maker.tree(2) } else { String::new() }];
    parts.rotate_left(maker.rng.upto(2));
    parts.concat()
}

/// A haystack of `len` characters.
pub fn haystack(rng: &mut Rng, len: usize) -> String {
    let kinds = 3 + rng.upto(LETTERS.len() - 4);
    (0..len).map(|_| LETTERS[rng.upto(kinds)]).collect()
}
