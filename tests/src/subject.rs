//! One view of the `str` and `bytes` types of rekiln and of the regex crate, with haystacks as bytes.

use rekiln::{SetStream, Stream, Summary, SummaryError};

/// The start and end of a match.
pub type Span = (usize, usize);
/// The span of each group.
pub type Groups = Vec<Option<Span>>;

/// What rekiln, the regex crate and the PikeVM all answer.
#[expect(missing_docs, reason = "each is the method of that name")]
pub trait Search {
    fn is_match_at(&self, h: &[u8], at: usize) -> bool;
    fn find_at(&self, h: &[u8], at: usize) -> Option<Span>;
    fn captures_at(&self, h: &[u8], at: usize) -> Option<Groups>;
    /// `captures_read_at`, into locations that hold the result of another search.
    fn read_at(&self, h: &[u8], at: usize) -> Option<Groups>;
    fn find_all(&self, h: &[u8]) -> Vec<Span>;
    fn captures_all(&self, h: &[u8]) -> Vec<Groups>;
}

/// A rekiln regex.
#[expect(missing_docs, reason = "each is the method of that name")]
pub trait Subject: Search + Sync {
    /// An upcast, which Rust 1.85 lacks.
    fn as_search(&self) -> &dyn Search;
    fn pattern(&self) -> &str;
    fn takes_bytes(&self) -> bool;
    fn shortest_at(&self, h: &[u8], at: usize) -> Option<usize>;
    fn ends(&self, h: &[u8]) -> Vec<usize>;
    fn stream(&self) -> Stream;
    fn summarize(&self, chunk: &[u8]) -> Summary;
    fn summary_from_bytes(&self, bytes: &[u8]) -> Result<Summary, SummaryError>;
    /// `par_is_match`, `par_count_ends` and `par_find_all`.
    fn parallel(&self, h: &[u8]) -> (bool, usize, Vec<Span>);
}

/// What a set of either crate answers.
pub trait SetSearch {
    /// `is_match_at` and `matches_at`.
    fn which_at(&self, h: &[u8], at: usize) -> (bool, Vec<usize>);
}

/// A rekiln set.
#[expect(missing_docs, reason = "each is the method of that name")]
pub trait SetSubject: SetSearch + Sync {
    fn patterns(&self) -> &[&str];
    fn takes_bytes(&self) -> bool;
    fn find_all(&self, h: &[u8]) -> Vec<(usize, Span)>;
    fn get(&self, index: usize) -> Option<&dyn Subject>;
    fn stream(&self) -> SetStream;
}

fn text(h: &[u8]) -> &str {
    std::str::from_utf8(h).unwrap()
}

macro_rules! search {
    ($($module:ident)::+, $view:expr) => {
        impl Search for $($module)::+::Regex {
            fn is_match_at(&self, h: &[u8], at: usize) -> bool {
                if at == 0 { self.is_match($view(h)) } else { self.is_match_at($view(h), at) }
            }

            fn find_at(&self, h: &[u8], at: usize) -> Option<Span> {
                if at == 0 { self.find($view(h)) } else { self.find_at($view(h), at) }.map(|m| (m.start(), m.end()))
            }

            fn captures_at(&self, h: &[u8], at: usize) -> Option<Groups> {
                let found = if at == 0 { self.captures($view(h)) } else { self.captures_at($view(h), at) };
                Some(found?.iter().map(|m| m.map(|m| (m.start(), m.end()))).collect())
            }

            fn read_at(&self, h: &[u8], at: usize) -> Option<Groups> {
                let mut locations = self.capture_locations();
                self.captures_read(&mut locations, $view(h));
                self.captures_read_at(&mut locations, $view(h), at)?;
                Some((0..locations.len()).map(|group| locations.get(group)).collect())
            }

            fn find_all(&self, h: &[u8]) -> Vec<Span> {
                self.find_iter($view(h)).map(|m| (m.start(), m.end())).collect()
            }

            fn captures_all(&self, h: &[u8]) -> Vec<Groups> {
                let all = self.captures_iter($view(h));
                all.map(|found| found.iter().map(|m| m.map(|m| (m.start(), m.end()))).collect()).collect()
            }
        }

        impl SetSearch for $($module)::+::RegexSet {
            fn which_at(&self, h: &[u8], at: usize) -> (bool, Vec<usize>) {
                (self.is_match_at($view(h), at), self.matches_at($view(h), at).into_iter().collect())
            }
        }
    };
}

macro_rules! subject {
    ($($module:ident)::+, $view:expr, $bytes:expr) => {
        search!($($module)::+, $view);

        impl Subject for $($module)::+::Regex {
            fn as_search(&self) -> &dyn Search {
                self
            }

            fn pattern(&self) -> &str {
                self.as_str()
            }

            fn takes_bytes(&self) -> bool {
                $bytes
            }

            fn shortest_at(&self, h: &[u8], at: usize) -> Option<usize> {
                if at == 0 { self.shortest_match($view(h)) } else { self.shortest_match_at($view(h), at) }
            }

            fn ends(&self, h: &[u8]) -> Vec<usize> {
                self.match_ends($view(h)).collect()
            }

            fn stream(&self) -> Stream {
                self.stream()
            }

            fn summarize(&self, chunk: &[u8]) -> Summary {
                self.summarize(chunk)
            }

            fn summary_from_bytes(&self, bytes: &[u8]) -> Result<Summary, SummaryError> {
                self.summary_from_bytes(bytes)
            }

            fn parallel(&self, h: &[u8]) -> (bool, usize, Vec<Span>) {
                let spans = self.par_find_all($view(h)).iter().map(|m| (m.start(), m.end())).collect();
                (self.par_is_match($view(h)), self.par_count_ends($view(h)), spans)
            }
        }

        impl SetSubject for $($module)::+::RegexSet {
            fn patterns(&self) -> &[&str] {
                self.patterns()
            }

            fn takes_bytes(&self) -> bool {
                $bytes
            }

            fn find_all(&self, h: &[u8]) -> Vec<(usize, Span)> {
                self.find_iter($view(h)).map(|(index, m)| (index, (m.start(), m.end()))).collect()
            }

            fn get(&self, index: usize) -> Option<&dyn Subject> {
                self.get(index).map(|member| member as _)
            }

            fn stream(&self) -> SetStream {
                self.stream()
            }
        }
    };
}

search!(regex, text);
search!(regex::bytes, std::convert::identity);
subject!(rekiln, text, false);
subject!(rekiln::bytes, std::convert::identity, true);
