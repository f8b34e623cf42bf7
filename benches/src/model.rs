//! The work that is timed. Each model gives a number, by which engines are checked against each other.

use serde::Deserialize;

/// What is done with a pattern and a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Model {
    /// 1 if the text has a match.
    IsMatch,
    /// The same, on several threads where the engine can.
    ParIsMatch,
    /// The number of matches.
    Count,
    /// The sum of their lengths.
    CountSpans,
    /// The number of lines with a match.
    Grep,
    /// The sum, over every group that takes part in a match, of its length plus one.
    CountCaptures,
    /// The same, line by line.
    GrepCaptures,
    /// The sum, over every line and every pattern that matches it, of the pattern's index plus one.
    SetLines,
    /// The number of offsets at which a match ends. Only rekiln has this model and those below.
    #[serde(skip)]
    CountEnds,
    /// The same, on several threads.
    #[serde(skip)]
    ParCountEnds,
    /// The sum of the ends of the matches, which are collected first.
    #[serde(skip)]
    FindAll,
    /// The same, on several threads.
    #[serde(skip)]
    ParFindAll,
}

/// A haystack and its lines.
pub struct View<'t, H: ?Sized> {
    /// All of it.
    pub whole: &'t H,
    /// Its lines, without their ends.
    pub lines: Vec<&'t H>,
}

impl<'t, H: ?Sized> View<'t, H> {
    /// The haystacks that `model` searches one by one.
    #[inline]
    pub fn pieces(&self, model: Model) -> &[&'t H] {
        match model {
            Model::Grep | Model::GrepCaptures | Model::SetLines => &self.lines,
            _ => std::slice::from_ref(&self.whole),
        }
    }
}

/// A text, validated and split before any clock starts.
pub struct Text<'t> {
    /// As bytes.
    pub bytes: View<'t, [u8]>,
    /// As a string, if it is UTF-8.
    pub string: Option<View<'t, str>>,
}

impl<'t> Text<'t> {
    /// Prepares `whole`.
    pub fn new(whole: &'t [u8]) -> Text<'t> {
        let string = str::from_utf8(whole).ok().map(|whole| View { whole, lines: whole.lines().collect() });
        let lines = whole.split_inclusive(|&byte| byte == b'\n');
        let lines = lines.map(|line| line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line));
        Text { bytes: View { whole, lines: lines.collect() }, string }
    }

    #[inline]
    fn as_bytes(&self) -> &View<'t, [u8]> {
        &self.bytes
    }

    #[inline]
    fn as_str(&self) -> &View<'t, str> {
        self.string.as_ref().expect("a workload on strings is checked to have a UTF-8 text")
    }
}

/// Adds up the scores of successive matches, until one ends where its search began.
/// `search` takes an offset, and gives the end and the score of the next match.
#[inline(always)]
pub fn sum_matches(mut search: impl FnMut(usize) -> Option<(usize, usize)>) -> usize {
    let (mut from, mut total) = (0, 0);
    while let Some((end, score)) = search(from) {
        total += score;
        if std::mem::replace(&mut from, end) == end {
            break;
        }
    }
    total
}

/// The score of a match with these groups.
#[inline(always)]
pub fn score(groups: impl Iterator<Item = Option<(usize, usize)>>) -> usize {
    groups.flatten().map(|(start, end)| end - start + 1).sum()
}

/// A regex or a set that can do a model's work.
pub trait Searcher {
    /// Does it. This is inlined, so that a constant regex and model cost what they would in a user's program.
    fn run(&self, model: Model, text: &Text<'_>) -> usize;
}

/// One body serves rekiln and the regex crate, with the arms in which they differ given by the caller.
macro_rules! searchers {
    ($module:ident $(:: $inner:ident)?, $view:ident, |$regex:ident, $whole:ident| { $($arms:tt)* }) => {
        impl Searcher for $module$(::$inner)?::Regex {
            #[inline(always)]
            fn run(&self, model: Model, text: &Text<'_>) -> usize {
                let ($regex, $whole, pieces) = (self, text.$view().whole, text.$view().pieces(model));
                match model {
                    Model::IsMatch | Model::Grep => pieces.iter().filter(|piece| self.is_match(piece)).count(),
                    Model::Count => self.find_iter($whole).count(),
                    Model::CountSpans => self.find_iter($whole).map(|found| found.len()).sum(),
                    Model::CountCaptures | Model::GrepCaptures => {
                        let (mut slots, mut total) = (self.capture_locations(), 0);
                        for piece in pieces {
                            total += sum_matches(|from| {
                                let end = self.captures_read_at(&mut slots, piece, from)?.end();
                                Some((end, score((0..slots.len()).map(|group| slots.get(group)))))
                            });
                        }
                        total
                    }
                    $($arms)*
                    _ => unreachable!("{model:?} is never given to this type"),
                }
            }
        }

        impl Searcher for $module$(::$inner)?::RegexSet {
            #[inline(always)]
            fn run(&self, model: Model, text: &Text<'_>) -> usize {
                let score = |piece| self.matches(piece).iter().map(|index| index + 1).sum::<usize>();
                text.$view().pieces(model).iter().copied().map(score).sum()
            }
        }
    };
}

macro_rules! both_crates {
    ($view:ident $(, $inner:ident)?) => {
        searchers!(regex$(::$inner)?, $view, |regex, whole| { Model::ParIsMatch => regex.is_match(whole).into(), });
        searchers!(rekiln$(::$inner)?, $view, |regex, whole| {
            Model::ParIsMatch => regex.par_is_match(whole).into(),
            Model::CountEnds => regex.match_ends(whole).count(),
            Model::ParCountEnds => regex.par_count_ends(whole),
            Model::FindAll => {
                std::hint::black_box(regex.find_iter(whole).collect::<Vec<_>>()).iter().map(|found| found.end()).sum()
            }
            Model::ParFindAll => regex.par_find_all(whole).iter().map(|found| found.end()).sum(),
        });
    };
}

both_crates!(as_str);
both_crates!(as_bytes, bytes);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn models_give_their_documented_sums() {
        let (regex, text) = (regex::Regex::new("(a)(b)?").unwrap(), Text::new(b"ab a\r\nc\na"));
        let models = [Model::IsMatch, Model::Count, Model::CountSpans, Model::Grep, Model::GrepCaptures];
        assert_eq!(models.map(|model| regex.run(model, &text)), [1, 3, 4, 2, 15]);
        assert_eq!(regex::bytes::RegexSet::new(["a$", "^c$"]).unwrap().run(Model::SetLines, &text), 4);
    }
}
