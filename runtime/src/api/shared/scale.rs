//! Searches for input that is large: as a stream, in separate chunks, or on several threads.

#[cfg(feature = "parallel")]
use alloc::vec::Vec;

#[cfg(feature = "parallel")]
use super::Match;
use super::{Haystack, MatchEnds, Regex, Stream, raw};
use crate::engine;
#[cfg(feature = "alloc")]
use crate::{Summary, SummaryError};

/// Match ends, streams and summaries.
impl Regex {
    /// Every offset at which some match ends, ascending. Overlapping matches count, and so do those that
    /// [`find`](Regex::find) would not prefer.
    #[doc = example!(r#"
let ends: Vec<usize> = rekiln::regex!("ab+").match_ends("abb ab").collect();
assert_eq!(ends, [2, 3, 6]);
"#)]
    #[inline]
    pub fn match_ends<'r, 'h>(&'r self, haystack: &'h Haystack) -> MatchEnds<'r, 'h> {
        MatchEnds::new(&self.program, raw(haystack))
    }

    /// Starts [`match_ends`](Regex::match_ends) on input that arrives in chunks.
    #[inline]
    pub fn stream(&self) -> Stream {
        Stream(engine::Stream::new(&self.program))
    }

    /// The effect of one chunk on a search, as a value. Chunks may be cut anywhere and summarised in any order;
    /// [`Summary::then`] joins the summaries of neighbours.
    #[doc = example!(r#"
let stoneware = rekiln::regex!("stone ?ware");
let (left, right) = (stoneware.summarize(b"a sto"), stoneware.summarize(b"neware jug"));
assert!(!left.is_match() && !right.is_match());
assert!(left.then(&right).is_match());
"#)]
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn summarize(&self, chunk: &[u8]) -> Summary {
        Summary::of(&self.program, chunk)
    }

    /// Reads back what [`Summary::to_bytes`] wrote.
    ///
    /// # Errors
    ///
    /// If the bytes are damaged, or were made for another pattern.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn summary_from_bytes(&self, bytes: &[u8]) -> Result<Summary, SummaryError> {
        Summary::decode(&self.program, bytes)
    }
}

/// One search on several threads, with the `parallel` feature.
///
/// These run in the current rayon pool, and give exactly the results of their sequential twins. A short haystack is
/// searched on the calling thread.
#[cfg(feature = "parallel")]
impl Regex {
    /// What [`is_match`](Regex::is_match) gives.
    #[inline]
    pub fn par_is_match(&self, haystack: &Haystack) -> bool {
        engine::parallel::is_match(&self.program, raw(haystack))
    }

    /// The number of offsets that [`match_ends`](Regex::match_ends) gives.
    #[inline]
    pub fn par_count_ends(&self, haystack: &Haystack) -> usize {
        engine::parallel::count_ends(&self.program, raw(haystack))
    }

    /// The matches that [`find_iter`](Regex::find_iter) gives.
    #[doc = example!(r#"
let text = "cone 6, ".repeat(100_000);
assert_eq!(rekiln::regex!(r"cone \d+").par_find_all(&text).len(), 100_000);
"#)]
    #[inline]
    pub fn par_find_all<'h>(&self, haystack: &'h Haystack) -> Vec<Match<'h>> {
        let spans = engine::parallel::find_all(&self.program, raw(haystack));
        spans.into_iter().map(|span| Match::new(haystack, span)).collect()
    }
}
