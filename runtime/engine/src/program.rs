//! One compiled pattern, and the searches that the API asks of it.

use crate::{
    floor::{cursor::FirstHits, groups::Groups, leaning::Choice, tables::Floor},
    machine::attempt::GAVE_UP,
    span::{Span, UNSET},
    strategy::{
        search::{Search, first_on_floor},
        verifier,
    },
};

/// A compiled pattern. Generated code ends its literal with `..Program::EMPTY`, so that fields can be added.
#[derive(Clone, Copy, Debug)]
pub struct Program {
    /// The source.
    pub pattern: &'static str,
    /// The name of each group.
    pub names: &'static [Option<&'static str>],
    /// How many groups take part in a match, if that is always the same.
    pub static_groups: Option<usize>,
    /// Whether the source has a `+` that was read as possessive, which the regex crate would read otherwise.
    pub is_possessive: bool,
    /// Finds matches.
    pub search: Search,
    /// Finds those of the pattern's shortest form, if it has one. `.{0,200}Watson` matches where `Watson` does, and
    /// ends where it does.
    pub shortest: Option<&'static Search>,
    /// Finds groups.
    pub groups: Groups,
    /// Never written, so that `..EMPTY` always has a use and raises no lint.
    pub reserved: (),
}

impl Program {
    /// The defaults of the fields that generated code leaves out.
    pub const EMPTY: Program = Program {
        pattern: "",
        names: &[None],
        static_groups: Some(1),
        is_possessive: false,
        search: Search::EMPTY,
        shortest: None,
        groups: Groups::Fixed(&[]),
        reserved: (),
    };

    /// The search for questions that do not ask where a match starts.
    #[inline(always)]
    pub(crate) const fn shortest_form(&self) -> &Search {
        match self.shortest {
            Some(search) => search,
            None => &self.search,
        }
    }

    /// Whether a haystack has one match at the most.
    #[inline(always)]
    pub fn matches_once(&self) -> bool {
        self.search.floor.anchored_start || self.search.floor.anchored_end
    }

    /// What finds ends.
    #[inline]
    pub(crate) fn scanning(&self) -> &Floor {
        &self.shortest_form().floor
    }

    /// Whether a match starts from `at` on.
    #[inline]
    pub fn is_match(&self, h: &[u8], at: usize) -> bool {
        self.shortest_form().is_match(h, at)
    }

    /// The first end of a match that starts from `at` on.
    #[inline]
    pub fn first_end(&self, h: &[u8], at: usize) -> Option<usize> {
        let floor = self.scanning();
        floor.first_end(h, floor.first_start(h, at), h.len() + 1)
    }

    /// The leftmost-first match from `at` on.
    #[inline]
    pub fn find(&self, h: &[u8], at: usize) -> Option<Span> {
        self.search.find(h, at)
    }

    /// A first look at `h` from `at` on, which rules out most haystacks that have no match. What it gives spares
    /// [`captures`](Program::captures) and the iterators that work, and the caller need not make room before it.
    #[inline(always)]
    pub fn glance(&self, h: &[u8], at: usize) -> Option<FirstHits> {
        self.search.first_hits(h, at)
    }

    /// Runs the filter over haystacks that lie one after another in `joined`. None that is not empty, and lies wholly
    /// between `from` and the result, has a match.
    #[inline]
    pub fn next_hit(&self, joined: &[u8], from: usize) -> usize {
        self.shortest_form().next_hit(joined, from)
    }

    /// Finds the leftmost-first match from `at` on, and writes the start and end of each group to `slots`.
    #[inline(always)]
    pub fn captures(&self, h: &[u8], at: usize, hits: FirstHits, slots: &mut [usize]) -> bool {
        let floor = &self.search.floor;
        match self.groups {
            _ if floor.anchored_start && at > 0 => false,
            Groups::Tagged(code) if floor.anchored_start => code(h, 0, slots).end != UNSET,
            Groups::Backtracker(_) if floor.anchored_start => self.captures_anchored(h, slots),
            Groups::Tagged(_) | Groups::Backtracker(_) if !floor.anchored_end => {
                self.captures_anywhere(h, at, hits, slots)
            }
            groups => {
                let span = match self.search.anchored_code {
                    Some(_) => self.search.find(h, at).unwrap_or((UNSET, UNSET)),
                    None => self.search.strategy.first(floor, h, at, hits, false),
                };
                if span.1 != UNSET {
                    groups.fill_in_line(floor, h, span, true, slots);
                }
                span.1 != UNSET
            }
        }
    }

    #[inline(never)]
    fn captures_anywhere(&self, h: &[u8], at: usize, hits: FirstHits, slots: &mut [usize]) -> bool {
        // Mostly the first hit is the match, and code finds that out sooner than a cursor is set up.
        let floor = &self.search.floor;
        if let (Groups::Tagged(code), Some(filter), Some(hit)) = (self.groups, floor.placed_filter(h), hits.first()) {
            let (start, leaning) = (hit - filter.least_before as usize, floor.leaning().on(Choice::FirstHit));
            if !floor.splits_a_char(h, start) && !leaning.falls_back(0) {
                let is_match = code(h, start, slots).matched();
                leaning.vote(0, !is_match);
                if is_match {
                    return true;
                }
            }
        }
        self.search.next_groups(self.groups, h, &mut self.search.cursor(h, at, hits), slots)
    }

    #[inline(never)]
    fn captures_anchored(&self, h: &[u8], slots: &mut [usize]) -> bool {
        let floor = &self.search.floor;
        let end = verifier::attempt_with_groups(self.groups, floor, (h, 0), slots).attempt.end;
        if end != GAVE_UP {
            return end != UNSET;
        }
        let span = first_on_floor(floor, h, 0, false);
        if span.1 != UNSET {
            self.groups.fill(floor, h, span, true, slots);
        }
        span.1 != UNSET
    }
}
