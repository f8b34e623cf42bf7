//! Many patterns, searched together.

use core::{fmt, iter::FusedIterator};

use super::{Haystack, Match, Regex, SetMatches, SetStream, raw};
use crate::{
    api::check_start,
    engine::{self, Set, Tokens},
};

/// Patterns that were compiled together at build time, by `regex_set!`, a build script or `rekiln generate`.
///
/// Each is known by its index in the list.
#[doc = example!(r#"
let rules = rekiln::regex_set!([r"^GET ", r"\.php\b", r" 5\d\d$"]);
let hits: Vec<usize> = rules.matches("GET /shop 503").into_iter().collect();
assert_eq!(hits, [0, 2]);
"#)]
#[derive(Clone)]
pub struct RegexSet {
    set: Set,
    members: &'static [Regex],
}

impl RegexSet {
    #[doc(hidden)]
    pub const fn __new(set: &'static engine::v1::Set, members: &'static [Regex]) -> RegexSet {
        RegexSet { set: set.adapted(), members }
    }

    #[doc(hidden)]
    pub const fn __of(set: Set, members: &'static [Regex]) -> RegexSet {
        RegexSet { set, members }
    }

    /// See the engine's `Set::next_hit`. For rekiln's own crates.
    #[doc(hidden)]
    #[inline]
    pub fn __next_hit(&self, joined: &[u8], from: usize) -> usize {
        self.set.next_hit(joined, from)
    }

    /// The set of no patterns, which matches nothing.
    #[inline]
    pub const fn empty() -> RegexSet {
        RegexSet { set: Set::EMPTY, members: &[] }
    }

    /// Whether any of the patterns matches.
    #[inline]
    pub fn is_match(&self, haystack: &Haystack) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// [`is_match`](RegexSet::is_match) from `start`, with what comes before it as context.
    ///
    /// # Panics
    ///
    /// If `start > haystack.len() + 1`.
    #[inline]
    #[track_caller]
    pub fn is_match_at(&self, haystack: &Haystack, start: usize) -> bool {
        check_start(start, haystack.len());
        self.set.is_match(raw(haystack), start)
    }

    /// Which of the patterns match somewhere. Their matches may overlap.
    #[inline]
    pub fn matches(&self, haystack: &Haystack) -> SetMatches {
        self.matches_at(haystack, 0)
    }

    /// [`matches`](RegexSet::matches) from `start`, with what comes before it as context.
    ///
    /// # Panics
    ///
    /// If `start > haystack.len() + 1`.
    #[inline]
    #[track_caller]
    pub fn matches_at(&self, haystack: &Haystack, start: usize) -> SetMatches {
        check_start(start, haystack.len());
        SetMatches::search(&self.set, raw(haystack), start)
    }

    /// The matches of the patterns taken as one alternation, each with its pattern's index. Of those that start
    /// leftmost, the pattern listed first wins, so a set serves as a lexer.
    #[doc = example!(r#"
let lexer = rekiln::regex_set!([r"let\b", r"[a-z]+", r"\d+", "="]);
let tokens: Vec<(usize, &str)> = lexer.find_iter("let letter = 7").map(|(kind, m)| (kind, m.as_str())).collect();
assert_eq!(tokens, [(0, "let"), (1, "letter"), (3, "="), (2, "7")]);
"#)]
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> SetFindIter<'r, 'h> {
        SetFindIter { set: &self.set, haystack, tokens: Tokens::default() }
    }

    /// Starts a search of input that arrives in chunks, for every offset at which a match of any pattern ends.
    #[inline]
    pub fn stream(&self) -> SetStream {
        SetStream(engine::Stream::of_set(&self.set))
    }

    /// The pattern at `index` on its own, for its matches and groups.
    #[doc = example!(r#"
let routes = rekiln::regex_set!([r"^/kilns/(\d+)$", r"^/glazes/(\w+)$"]);
let route = routes.matches("/glazes/celadon").iter().next().unwrap();
assert_eq!(&routes.get(route).unwrap().captures("/glazes/celadon").unwrap()[1], "celadon");
"#)]
    #[inline]
    pub fn get(&self, index: usize) -> Option<&'static Regex> {
        self.members.get(index)
    }

    /// The patterns as they were written.
    #[inline]
    pub fn patterns(&self) -> &'static [&'static str] {
        self.set.patterns
    }

    /// The number of patterns.
    #[inline]
    pub fn len(&self) -> usize {
        self.patterns().len()
    }

    /// Whether there are no patterns.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.patterns().is_empty()
    }
}

impl Default for RegexSet {
    #[inline]
    fn default() -> RegexSet {
        RegexSet::empty()
    }
}

impl fmt::Debug for RegexSet {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RegexSet({:?})", self.patterns())
    }
}

/// The matches of a set, each with its pattern's index. Made by [`RegexSet::find_iter`].
#[derive(Clone)]
pub struct SetFindIter<'r, 'h> {
    set: &'r Set,
    haystack: &'h Haystack,
    tokens: Tokens,
}

impl<'h> Iterator for SetFindIter<'_, 'h> {
    type Item = (usize, Match<'h>);

    #[inline]
    fn next(&mut self) -> Option<(usize, Match<'h>)> {
        let (pattern, span) = self.tokens.next(self.set, raw(self.haystack))?;
        Some((pattern, Match::new(self.haystack, span)))
    }
}

impl FusedIterator for SetFindIter<'_, '_> {}

impl fmt::Debug for SetFindIter<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SetFindIter").field("patterns", &self.set.patterns).finish_non_exhaustive()
    }
}
