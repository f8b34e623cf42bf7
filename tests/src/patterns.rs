//! Makes patterns: all the small ones, and random ones in the shapes that the planner tells apart.

use crate::rng::Rng;

/// Every assertion.
pub const LOOKS: &str = r"^ $ (?m:^) (?m:$) (?Rm:^) (?Rm:$) \b \B \< \> \b{start-half} \b{end-half} (?-u:\b) (?-u:\B) (?-u:\<) (?-u:\>) (?-u:\b{start-half}) (?-u:\b{end-half})";
const LETTERS: &str = r"a a a b b c x Z Q 0 7 _ \x20 \n \r @ - é я Ж ß k ☃ 中 😀";
const CLASSES: &str = r". . (?s:.) (?R:.) [ab] [a-c] [a-z] [A-Z] [0-9] [^a] [^\n] [^b\x20] \w \W \d \s \S (?-u:\w) (?-u:\s) \pL \p{Lu} \p{Greek} [а-я] [aé☃] [^é] [\x{10000}-\x{10FFFF}] (?i:k) (?i:[sσ]) [a&&b]";
const RAW: &str =
    r"(?-u:\xFF) (?-u:\x80) (?-u:\xC3) (?-u:\xA9) (?-u:.) (?s-u:.) (?-u:[^a]) (?-u:\W) (?-u:[\x80-\xBF]) (?-u:\x00)";
const REPEATS: &str = "* * + + + ? ? *? +? ?? {2} {0,2} {1,3} {2,} {2,4}? {0} {3,}?";
const LONG_REPEATS: &str = "+ + * {2,} {3} {6} {8,} {12,} {1,5} {3,17} {20} {31,33} {40,} {64} {0,70} {65,} +? {4,9}?";

/// Every pattern of at most `size` nodes over `leaves`, with groups around what is repeated.
pub fn small(size: usize, leaves: &[&str]) -> Vec<String> {
    let mut by_size: Vec<Vec<String>> = vec![Vec::new(), leaves.iter().map(|&leaf| leaf.to_owned()).collect()];
    for size in 2..=size {
        let mut all = Vec::new();
        for inner in &by_size[size - 1] {
            all.extend(["*", "+", "?", "*?", "+?", "??"].map(|repeat| format!("({inner}){repeat}")));
        }
        for split in 1..size - 1 {
            for (left, right) in
                by_size[split].iter().flat_map(|l| by_size[size - 1 - split].iter().map(move |r| (l, r)))
            {
                all.push(format!("(?:{left}|{right})"));
                all.extend((!left.is_empty() && !right.is_empty()).then(|| format!("{left}{right}")));
            }
        }
        by_size.push(all);
    }
    by_size.concat()
}

/// A word of `len` letters.
pub fn word(rng: &mut Rng, letters: &str, len: usize) -> String {
    let letters: Vec<char> = letters.chars().collect();
    (0..len).map(|_| *rng.pick(&letters)).collect()
}

/// An alternation of `count` words of `least` to `least + 5` letters.
pub fn words(rng: &mut Rng, letters: &str, count: usize, least: usize) -> String {
    let one = |_| {
        let len = least + rng.upto(5);
        word(rng, letters, len)
    };
    (0..count).map(one).collect::<Vec<_>>().join("|")
}

struct Maker<'r> {
    rng: &'r mut Rng,
    bytes: bool,
}

impl Maker<'_> {
    fn symbol(&mut self) -> String {
        let list = match self.rng.upto(9) {
            0 | 1 if self.bytes => RAW,
            0..=4 => CLASSES,
            _ => LETTERS,
        };
        self.rng.choose(list).to_owned()
    }

    fn letters(&mut self) -> &'static str {
        self.rng
            .choose("ab abc ACGT abcdefghijklmnopqrstuvwxyz abcdefghijklmnopqrstuvwxyz QZXJ_019 жукяЖ aéks☃ 中文字😀")
    }

    fn literal(&mut self) -> String {
        let (letters, len) = (self.letters(), 2 + self.rng.skewed(40));
        let word = word(self.rng, letters, len);
        if self.rng.one_in(4) { format!("(?i:{word})") } else { word }
    }

    fn list(&mut self) -> String {
        let (letters, count, least) = (self.letters(), 2 + self.rng.skewed(120), 1 + self.rng.upto(7));
        format!("{}{})", self.rng.choose("(?: (?: ( (?i:"), words(self.rng, letters, count, least))
    }

    fn run(&mut self) -> String {
        let run = self.symbol() + self.rng.choose(LONG_REPEATS);
        if self.rng.one_in(5) { format!("({run})") } else { run }
    }

    fn look(&mut self, times: usize) -> &'static str {
        let list = if self.rng.one_in(2) { LOOKS } else { r"\b \b ^ $ (?-u:\b)" };
        if self.rng.one_in(times) { self.rng.choose(list) } else { "" }
    }

    fn several(&mut self, most: usize, between: &str, mut one: impl FnMut(&mut Self) -> String) -> String {
        (0..2 + self.rng.upto(most - 2)).map(|_| one(self)).collect::<Vec<_>>().join(between)
    }

    fn tree(&mut self, depth: usize) -> String {
        match self.rng.upto(if depth == 0 { 5 } else { 15 }) {
            0..=2 => self.symbol(),
            3 => self.symbol() + self.rng.choose(REPEATS),
            4 => self.look(1).to_owned(),
            5 if self.rng.one_in(2) => String::new(),
            5 => self.literal(),
            6..=9 => self.several(4, "", |maker| maker.tree(depth - 1)),
            10 | 11 => format!("(?:{})", self.several(3, "|", |maker| maker.tree(depth - 1))),
            12 => format!("({})", self.tree(depth - 1)),
            _ => format!("{}{}){}", self.rng.choose("( (?:"), self.tree(depth - 1), self.rng.choose(REPEATS)),
        }
    }

    fn piece(&mut self) -> String {
        match self.rng.upto(10) {
            0..=2 => self.literal(),
            3..=5 => self.run(),
            6 => self.list(),
            7 => self.symbol(),
            8 => {
                let loops = self.several(2, "", |maker| maker.symbol() + maker.rng.choose("+ + * +? {1,9}"));
                format!("(?:{loops}){}", self.rng.choose("{2} {3,5} + * {2,}?"))
            }
            _ => self.tree(2),
        }
    }

    fn pattern(&mut self) -> String {
        let body = match self.rng.upto(12) {
            0..=3 => self.tree(3),
            4 => self.run(),
            5 => self.piece(),
            6..=8 => self.several(4, "", Self::piece),
            9 => self.several(3, "|", |maker| maker.several(2, "", Self::piece)),
            // A long branch that outranks a short one makes attempts read the same text again.
            10 => format!("(?:{})*{}|{}", self.several(3, "", Self::symbol), self.symbol(), self.tree(1)),
            // A tokenizer.
            11 => return self.several(5, "|", |maker| maker.symbol() + &maker.tree(1)) + r"|\w{1,4}|\s+|(?s:.)",
            _ => format!("^(?:{})*{}", self.several(3, "", Self::piece), self.rng.choose("$ $ x")),
        };
        format!("{}{body}{}", self.look(4), self.look(4))
    }
}

/// A random pattern that the regex crate's parser accepts; with `bytes`, it may match bytes that are not UTF-8.
pub fn random(rng: &mut Rng, bytes: bool) -> String {
    Maker { rng, bytes }.pattern()
}

/// A random set, in which some patterns may be the same.
pub fn random_set(rng: &mut Rng, bytes: bool) -> Vec<String> {
    let mut set: Vec<String> = Vec::new();
    for _ in 0..1 + rng.skewed(14) {
        let pattern = match rng.upto(7) {
            0 if !set.is_empty() => rng.pick(&set).clone(),
            1 => format!("^{}", random(rng, bytes)),
            2..=4 => Maker { rng, bytes }.tree(2),
            _ => random(rng, bytes),
        };
        set.push(pattern);
    }
    set
}

/// A random set of short rules. It mostly keeps to a few shapes, since those decide how a whole set is checked.
pub fn random_rules(rng: &mut Rng, bytes: bool) -> Vec<String> {
    let (shapes, count) = ([rng.upto(6), rng.upto(6), rng.upto(6)], 2 + rng.upto(14));
    let maker = &mut Maker { rng, bytes };
    let rule = |_| {
        let (letters, len) = (maker.letters(), 3 + maker.rng.upto(6));
        let word = word(maker.rng, letters, len);
        let body = match *maker.rng.pick(&shapes) {
            0 => word,
            1 => format!("{}{word}{}", maker.tree(1), maker.tree(1)),
            2 => maker.several(6, "", |maker| maker.tree(0)),
            3 => maker.several(3, "", Maker::run),
            4 => format!("^(?:{})", maker.several(4, "|", |maker| maker.tree(1) + ".*" + &maker.literal())),
            5 => format!("^{}[ab]*a[ab]{{{len}}}{}", maker.tree(0), maker.tree(1)),
            _ => format!("^{}", maker.tree(2)),
        };
        format!("{}{body}{}", maker.look(5), maker.look(5))
    };
    (0..count).map(rule).collect()
}

/// About the largest patterns of their shapes that the regex crate takes by default.
pub fn largest() -> [String; 6] {
    [
        "a{300000}".to_owned(),
        "(?:a?){50000}".to_owned(),
        r"\w{200}".to_owned(),
        format!("{}a{}", "(".repeat(249), ")".repeat(249)),
        "(a|bc)".repeat(3000),
        words(&mut Rng(3), "abcdefghijklmnopqrstuvwxyz", 30_000, 4),
    ]
}
