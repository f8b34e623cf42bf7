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
    /// The sum, over every group of each line's first match, of its start, its end and one. It calls `captures`.
    Captures,
    /// The sum of the lines' lengths after `replace_all`.
    ReplaceAll,
    /// The sum, over every match, of its start, its end and one.
    FindIter,
    /// The sum, over every line and every pattern that matches it, of the pattern's index plus one.
    SetLines,
    /// The number of lines that a set matches.
    SetGrep,
    /// The number of lines from whose start a set matches the rest of the text.
    SetRests,
    /// The same as `FindIter`, for the patterns of a set taken as one alternation.
    SetFindIter,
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
    /// The number of ends that a stream reports, when it is fed chunks of this length.
    #[serde(skip)]
    Feed(usize),
    /// The same for a set.
    #[serde(skip)]
    SetFeed(usize),
}

impl Model {
    /// Whether it is the work of a `RegexSet`.
    pub(crate) fn is_for_sets(self) -> bool {
        matches!(self, Model::SetLines | Model::SetGrep | Model::SetRests | Model::SetFindIter | Model::SetFeed(_))
    }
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
            Model::Grep | Model::GrepCaptures | Model::Captures | Model::ReplaceAll => &self.lines,
            Model::SetLines | Model::SetGrep | Model::SetRests => &self.lines,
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
    pub(crate) fn as_bytes(&self) -> &View<'t, [u8]> {
        &self.bytes
    }

    #[inline]
    pub(crate) fn as_str(&self) -> &View<'t, str> {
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
