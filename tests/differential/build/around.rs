//! Patterns with look-around, atomic groups and possessive repetition, chosen to reach each way of running them.

use crate::{Case, MODES, around_patterns, rng::Rng};

/// These need one character of context, so every engine is tried.
const ASSERTIONS: &[&str] = &[
    r"'(?:[sdmt]|ll|ve|re)| ?\p{L}++| ?\p{N}++| ?[^\s\p{L}\p{N}]++|\s++$|\s+(?!\S)|\s",
    r"(?<![a-c])([a-c]{1,2}+)(?=\s|$)",
    r"(?<=[^a])(?=(?<!c|[bé]))\W(?!\W)",
    r"(?<!\w)\w+(?!\w)",
    r"(?<=\p{Lu})\b|(?>a+)b",
];

/// These need more. Tests of linear time find their patterns here by name.
const EXACT: &[&str] = &[
    "(?=.*x)a",
    "^(?:(?=a)a+)+b",
    "^(?:(?=aa)a+)+b",
    "(?<=x.*)a",
    "(?<!x.*)a",
    "(?>a*x|a)",
    "(?:(?=(a*))a)*",
    "(?:(?!a*x)a)+?c",
    "(?=(?:a|aa)*x)|(?<=x(?:a|aa)*)",
    r"(?<=(a|b){2})(?=(\w+) )(\w)",
    r"(?>a|ab)c|(?<=ab|c)(?!b1)\w",
    "(?:a*|b)*(?!b)",
    "(?=ab)(?:a*|b)*",
    "(?:(?=a)|b)*c",
    "(?=a)(?![a-b])|(?=b)(?!c)|(?=é)(?!1)|(?=Ж)(?!中)|(?= )",
];

pub fn cases(rng: &mut Rng, random: usize) -> Vec<Case> {
    let in_modes = |modes: &[&'static str], pattern: &str| Case(pattern.to_owned(), false, modes.to_vec());
    let mut cases = Vec::from_iter(ASSERTIONS.iter().map(|pattern| in_modes(&MODES, pattern)));
    cases.extend(EXACT.iter().map(|pattern| in_modes(&["default", "nfa"], pattern)));
    cases.extend((0..random).map(|n| Case(around_patterns::random(rng), n % 4 == 0, vec![MODES[n % 2], "nfa"])));
    cases
}

pub fn sets() -> Vec<(Vec<String>, bool)> {
    let sets: [&[&str]; 2] =
        [&[r"a+(?!b)", r"\bb\w", r"(?<=\s)\w++", "c$"], &["(?<=ab)c", "a(?=.*1)", r"\bb+", "(?>a|ab)c"]];
    sets.iter().map(|set| (set.iter().copied().map(str::to_owned).collect(), false)).collect()
}
