//! The offsets at which matches end: in one haystack, or in input that arrives in chunks.

use core::iter::FusedIterator;

use crate::engine::{self, Ends, Program};

/// Every offset at which some match ends, ascending. Made by [`Regex::match_ends`](crate::Regex::match_ends).
#[derive(Clone, Debug)]
pub struct MatchEnds<'r, 'h> {
    ends: Ends<'r>,
    haystack: &'h [u8],
}

impl<'r, 'h> MatchEnds<'r, 'h> {
    #[inline]
    pub(super) fn new(program: &'r Program, haystack: &'h [u8]) -> Self {
        MatchEnds { ends: Ends::new(program), haystack }
    }
}

impl Iterator for MatchEnds<'_, '_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.ends.next(self.haystack)
    }
}

impl FusedIterator for MatchEnds<'_, '_> {}

/// A search of input that arrives in chunks, in constant memory. Made by [`Regex::stream`](crate::Regex::stream).
///
/// It reports the offsets that `match_ends` gives on the whole input, however that is cut, even inside a character. An
/// end may be reported only once what follows it is known, so always call [`finish`](Stream::finish). With a `str`
/// pattern, bytes that are not UTF-8 are part of no match.
///
/// Memory is not constant for a pattern whose look-around or atomic groups have no longest match, such as `a(?=.*b)`.
/// Its stream keeps all the input, and reports every end in `finish`.
///
/// ```
/// let mut stream = rekiln::regex!(r"\bkiln\b").stream();
/// let mut ends = Vec::new();
/// for chunk in ["a ki", "ln, kilns, ", "kiln"] {
///     stream.feed(chunk.as_bytes(), |end| ends.push(end));
/// }
/// stream.finish(|end| ends.push(end));
/// assert_eq!(ends, [6, 19]);
/// ```
#[derive(Clone, Debug)]
#[must_use = "a stream finds nothing until it is fed and finished"]
pub struct Stream(pub(super) engine::Stream);

impl Stream {
    /// Searches the next chunk, and calls `on_end` with each end found, counted from the start of the stream.
    #[inline]
    pub fn feed(&mut self, chunk: &[u8], mut on_end: impl FnMut(u64)) {
        self.0.feed(chunk, &mut |_, end| on_end(end));
    }

    /// Ends the input, and calls `on_end` with the ends that were waiting on that.
    #[inline]
    pub fn finish(self, mut on_end: impl FnMut(u64)) {
        self.0.finish(&mut |_, end| on_end(end));
    }

    /// The number of bytes fed so far.
    #[inline]
    pub fn offset(&self) -> u64 {
        self.0.offset()
    }
}

/// A [`Stream`] for a set, which also tells whose match ended. Made by [`RegexSet::stream`](crate::RegexSet::stream).
///
/// ```
/// let mut stream = rekiln::regex_set!(["clay", r"\d+%"]).stream();
/// let mut ends = Vec::new();
/// stream.feed(b"40% cl", |pattern, end| ends.push((pattern, end)));
/// stream.feed(b"ay", |pattern, end| ends.push((pattern, end)));
/// stream.finish(|pattern, end| ends.push((pattern, end)));
/// assert_eq!(ends, [(1, 3), (0, 8)]);
/// ```
#[derive(Clone, Debug)]
#[must_use = "a stream finds nothing until it is fed and finished"]
pub struct SetStream(pub(super) engine::Stream);

impl SetStream {
    /// Searches the next chunk, and calls `on_end` with the pattern's index and the offset of each end found.
    #[inline]
    pub fn feed(&mut self, chunk: &[u8], mut on_end: impl FnMut(usize, u64)) {
        self.0.feed(chunk, &mut on_end);
    }

    /// Ends the input, and calls `on_end` with the ends that were waiting on that.
    #[inline]
    pub fn finish(self, mut on_end: impl FnMut(usize, u64)) {
        self.0.finish(&mut on_end);
    }

    /// The number of bytes fed so far.
    #[inline]
    pub fn offset(&self) -> u64 {
        self.0.offset()
    }
}
