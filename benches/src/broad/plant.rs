//! Gives a match to some lines of a text, so that a pattern is timed both where it matches and where it does not.

use anyhow::Result;
use fastrand::Rng;
use regex::Regex;
use regex_syntax::hir::{Class, Hir, HirKind};

/// One line in this many is given a match.
const EVERY: u32 = 8;
/// How many samples are tried for one line. A sample ignores assertions, so it need not match.
const TRIES: usize = 8;
/// The most rounds that a repetition makes beyond those that it must.
const EXTRA_ROUNDS: u32 = 6;
/// How many characters of the text are drawn in search of a member of a class.
const DRAWS: usize = 40;

/// Makes strings that a pattern is likely to match.
struct Sampler {
    rng: Rng,
    /// The characters of the text, as often as they occur, without line ends.
    characters: Vec<char>,
}

impl Sampler {
    fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    /// A character of the text that is in `ranges`, or else one from the first few of those.
    fn member(&mut self, ranges: &[(char, char)]) -> Option<char> {
        for _ in 0..DRAWS {
            let index = self.below(self.characters.len());
            let drawn = self.characters[index];
            if ranges.get(ranges.partition_point(|range| range.1 < drawn)).is_some_and(|range| range.0 <= drawn) {
                return Some(drawn);
            }
        }
        let &(first, last) = ranges.get(self.below(ranges.len().clamp(1, 2)))?;
        Some(self.rng.char(first..=last))
    }

    fn write(&mut self, hir: &Hir, out: &mut String) {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => *out += &String::from_utf8_lossy(&literal.0),
            HirKind::Class(class) => {
                let ranges: Vec<(char, char)> = match class {
                    Class::Unicode(class) => class.iter().map(|range| (range.start(), range.end())).collect(),
                    Class::Bytes(class) => class.iter().map(|it| (it.start().into(), it.end().into())).collect(),
                };
                out.extend(self.member(&ranges));
            }
            HirKind::Repetition(repeat) => {
                let most = repeat.max.unwrap_or(u32::MAX).min(repeat.min + EXTRA_ROUNDS);
                (0..self.rng.u32(repeat.min..=most)).for_each(|_| self.write(&repeat.sub, out));
            }
            HirKind::Capture(group) => self.write(&group.sub, out),
            HirKind::Concat(parts) => parts.iter().for_each(|part| self.write(part, out)),
            HirKind::Alternation(branches) => {
                let branch = self.below(branches.len());
                self.write(&branches[branch], out);
            }
        }
    }

    /// `line` with a sample inside it, before it, after it or in its place: the first of those that matches.
    fn try_line(&mut self, regex: &Regex, hir: &Hir, line: &str) -> Option<String> {
        let mut sample = String::new();
        self.write(hir, &mut sample);
        let at = line.floor_char_boundary(self.below(line.len() + 1));
        let (head, tail) = line.split_at(line[..at].rfind(' ').unwrap_or(0));
        let lines = [format!("{head} {sample}{tail}"), format!("{sample} {line}"), format!("{line} {sample}"), sample];
        lines.into_iter().find(|line| regex.is_match(line))
    }
}

/// `text` with a match of `regex` in about one line of [`EVERY`], besides those that it has.
pub(super) fn matches(regex: &Regex, text: &str, seed: u64) -> Result<String> {
    let hir = regex_syntax::parse(regex.as_str())?;
    let characters = text.chars().filter(|&character| character != '\n').collect();
    let (mut sampler, mut out) = (Sampler { rng: Rng::with_seed(seed), characters }, String::new());
    for line in text.lines() {
        let tries = if sampler.rng.u32(..EVERY) == 0 { TRIES } else { 0 };
        out += (0..tries).find_map(|_| sampler.try_line(regex, &hir, line)).as_deref().unwrap_or(line);
        out.push('\n');
    }
    Ok(out)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn about_one_line_in_eight_gets_a_match() {
        let text = "один two three\n".repeat(800);
        for pattern in [r"\b\d{3}-[A-F]+\b", r"^#\w+", r"(?-u:[xy])!$", r"^(?:yes|no)$"] {
            let regex = Regex::new(pattern).unwrap();
            let planted = matches(&regex, &text, 1).unwrap();
            let (hits, others): (Vec<&str>, Vec<&str>) = planted.lines().partition(|line| regex.is_match(line));
            assert!((70..130).contains(&hits.len()), "{pattern}: {}", hits.len());
            assert_eq!(others, vec!["один two three"; 800 - hits.len()]);
        }
    }
}
