//! Families of patterns that grow with a parameter.

use fastrand::Rng;

use crate::texts::{dna, english_words};

/// A group that matches any of the words in `list`.
pub(crate) fn any_of(list: &str) -> String {
    format!("(?:{})", list.split_whitespace().collect::<Vec<_>>().join("|"))
}

pub(crate) fn word_list(count: usize) -> String {
    english_words(count).join("|")
}

/// The same words, each with `*`, `?` or `+` after one of its inner letters.
pub(crate) fn word_list_with_operators(count: usize) -> String {
    let (mut rng, mut words) = (Rng::with_seed(3), english_words(count));
    for word in &mut words {
        word.insert(rng.u32(2..word.len() as u32) as usize, ['*', '?', '+'][usize::from(rng.u8(..3))]);
    }
    words.join("|")
}

/// `l` choices in a row, each among `k` different strings of four bases.
pub(crate) fn cnf(k: usize, l: usize) -> String {
    let mut rng = Rng::with_seed(4);
    let mut choice = || {
        let mut strings = Vec::new();
        while strings.len() < k {
            let string = dna(&mut rng, 4);
            if !strings.contains(&string) {
                strings.push(string);
            }
        }
        any_of(&strings.join(" "))
    };
    (0..l).map(|_| choice()).collect()
}

/// `size` bases in `depth` concatenations, each but the outermost a branch of a choice in the next.
pub(crate) fn nested(depth: usize, size: usize) -> String {
    let mut rng = Rng::with_seed(5);
    let innermost = dna(&mut rng, size - 7 * (depth - 1));
    (1..depth)
        .fold(innermost, |inner, _| format!("{}(?:{inner}|{}){}", dna(&mut rng, 2), dna(&mut rng, 3), dna(&mut rng, 2)))
}

/// A motif of `size` bases, most of them a gap, whose DFA doubles with each.
pub(crate) fn gap(size: usize) -> String {
    format!("[AC][ACGT]{{{}}}[GT]{{12}}", size - 13)
}

/// Matches the whole of [`digit_runs`](crate::texts::digit_runs).
pub(crate) fn digit_runs(n: usize) -> String {
    format!("^([0-4]{{{n}}}[5-9]{{{n}}})*$")
}

/// Rules for the generated log, each with a word of its own.
pub(crate) fn log_rules(count: usize) -> Vec<String> {
    let rule = |(index, word): (usize, String)| match index % 4 {
        0 => format!("GET /{word}/"),
        1 => format!(r"/{word} peer=\S+ status=[45]"),
        2 => format!("(?:WARN|ERROR) .*/{word}"),
        _ => format!(r"(?i)/{word}\b"),
    };
    english_words(count).into_iter().enumerate().map(rule).collect()
}
