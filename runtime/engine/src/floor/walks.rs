//! The floor's walks: forward to the end of a match, and back to its start where that is not known yet.

use super::{
    leaning::LINE,
    tables::{Floor, SHORT},
};
#[cfg(feature = "std")]
use crate::machine::lazy::{self, Lazy, Mode};
use crate::{
    machine::{attempt::GAVE_UP, dfa::Walk, nfa::Found, table::Table},
    span::{Span, UNSET},
    text::utf8,
};

/// The bytes of a table that is not small.
const LARGE: usize = 4096;

/// The DFA that finds the end of the leftmost-first match.
pub(super) enum Walker<'l, 'a> {
    Table(&'a Table),
    #[cfg(feature = "std")]
    Lazy(&'l mut Lazy<'a>),
    /// There is none.
    Nfa(core::marker::PhantomData<&'l ()>),
}

/// What came of a search for one match.
pub(super) enum Outcome {
    Found(Found),
    /// No match starts before this offset.
    Passed(usize),
    /// There is no DFA for it, or the DFA gave up.
    Unknown,
}

impl Floor {
    /// The end of the first match from `at` on, or if `early` of any; or `UNSET`. It gives `GAVE_UP` unless one walk
    /// forward is the way to find that out, and also tells where the match starts if that is wanted.
    #[inline(always)]
    pub(crate) fn first_end_by_walking(&self, h: &[u8], at: usize, early: bool) -> usize {
        let is_placed = self.anchored_start && at == 0;
        if !(early || is_placed) || self.exact.is_some() || self.ends_everywhere || at > h.len() {
            return GAVE_UP;
        }
        let at = if is_placed || at == 0 && !self.anchored_end { 0 } else { self.first_start(h, at) };
        // A scanner pays for setting it up only in a long text.
        let walks_all = !early || h.len() - at < SHORT || self.scan.is_none();
        let end = match if early { self.table() } else { self.forward } {
            Some(table) if early && self.is_slow_on(table, &h[at..]) => self.end_lazily(h, at, early),
            Some(table) if walks_all => table.walk(self.alphabet(), h, at, early).end,
            Some(table) if self.anchored_start => self.walk_a_little(table, h, at),
            Some(_) => GAVE_UP,
            None if !walks_all
                && !self.anchored_start
                && (self.scans_fast() || self.filter.is_some() || self.min_len == 0) =>
            {
                GAVE_UP
            }
            None => self.end_lazily(h, at, early),
        };
        // An empty match inside a character does not count, and only the scanner goes on after one.
        if self.min_len == 0 && self.splits_a_char(h, end) { GAVE_UP } else { end }
    }

    /// Whether `at` is inside a character of a `&str`. No match starts or ends there, but a filter may hit there, and code
    /// takes any byte outside ASCII for the first of a character.
    #[inline(always)]
    pub(crate) fn splits_a_char(&self, h: &[u8], at: usize) -> bool {
        self.utf8 && h.get(at).is_some_and(|&byte| utf8::is_continuation(byte))
    }

    /// Whether `line` looks to be in a script whose letters `table` tells apart. A DFA built at run time reads those twice as
    /// fast, but is not worth a heap to a small pattern.
    #[inline(always)]
    fn is_slow_on(&self, table: &Table, line: &[u8]) -> bool {
        let is_hard = |&byte: &u8| (0xC2..0xE0).contains(&byte) && !self.alphabet().tells_class(byte);
        cfg!(feature = "std")
            && table.rows.len() > LARGE
            && line.len() < LINE
            && line.get(14..18).is_some_and(|it| it.iter().any(is_hard))
    }

    /// The end of some match within a short way of `at`, `UNSET` if the table dies there, or else `GAVE_UP`.
    #[inline(never)]
    fn walk_a_little(&self, table: &Table, h: &[u8], at: usize) -> usize {
        let mut walk = Walk::resumed(table.start(self.alphabet().before(h, at)), at);
        table.advance(&mut walk, self.alphabet(), h, at + SHORT, true);
        if walk.is_over { walk.end } else { GAVE_UP }
    }

    /// The end that one walk of a lazy DFA from `at` finds, `UNSET` or `GAVE_UP`.
    #[inline(always)]
    fn end_lazily(&self, h: &[u8], at: usize, early: bool) -> usize {
        #[cfg(feature = "std")]
        if let Some(end) =
            self.lazily(self.forward_mode(), |dfa| Some(dfa.attempt::<false>(h, (at, usize::MAX), early).end))
        {
            if end == GAVE_UP {
                // Without a DFA, the floor is not the quick way that lines may have voted for.
                self.leaning().recant();
            }
            return end;
        }
        _ = (h, at, early);
        GAVE_UP
    }

    /// Whether a match starts from `at` on.
    pub(crate) fn is_match_by_scanning(&self, h: &[u8], at: usize) -> bool {
        let at = self.first_start(h, at);
        match (self.exact, self.scan) {
            (Some(exact), _) => {
                exact.find(self.text(h), at..if self.anchored_start { 1 } else { h.len() + 1 }, &mut None).is_some()
            }
            _ if at > h.len() => false,
            (None, Some(scan)) => scan(self, h, (at, h.len() + 1), &mut [0]).0 > 0,
            (None, None) => self.find_with_nfa(h, at, h.len() + 1).is_some(),
        }
    }

    #[cfg(feature = "std")]
    #[inline(always)]
    fn forward_mode(&self) -> Mode {
        if self.anchored_start { Mode::Anchored } else { Mode::Forward }
    }

    /// Lends the forward DFA to `work`.
    #[inline(always)]
    pub(super) fn with_walker(&self, work: &mut dyn FnMut(&mut Walker<'_, '_>) -> usize) -> usize {
        match self.forward {
            Some(table) => work(&mut Walker::Table(table)),
            #[cfg(feature = "std")]
            None if !self.without_dfas => {
                lazy::with_own(&self.automaton, self.forward_mode(), self.ration(), |dfa| work(&mut Walker::Lazy(dfa)))
            }
            None => work(&mut Walker::Nfa(core::marker::PhantomData)),
        }
    }

    /// The first match from `from` on. From `pause` on it may stop looking, once it has left most of its text behind, and
    /// it does once no match can start before `limit`. If `early`, any span will do. If it `is_near`, it expects one within
    /// a few dozen bytes.
    #[inline(always)]
    pub(super) fn find(
        &self,
        walker: &mut Walker<'_, '_>,
        h: &[u8],
        (from, mut pause, limit): (usize, usize, usize),
        (early, is_near): (bool, bool),
    ) -> Outcome {
        let alphabet = self.alphabet();
        let mut walk = match walker {
            Walker::Table(table) => Walk::resumed(table.start(alphabet.before(h, from)), from),
            #[cfg(feature = "std")]
            Walker::Lazy(dfa) => Walk::new(*dfa, alphabet, h, from),
            Walker::Nfa(_) => return Outcome::Unknown,
        };
        (walk.is_near, pause) = (is_near, if is_near { pause.min(from + SHORT) } else { pause });
        loop {
            let is_idle = match walker {
                #[cfg(feature = "std")]
                Walker::Lazy(dfa) => {
                    dfa.advance(&mut walk, h, pause, early);
                    !walk.is_over && dfa.has_only_begun(walk.state)
                }
                Walker::Table(table) => {
                    table.advance(&mut walk, alphabet, h, pause, early);
                    // A minimal DFA cannot tell: for `a*b`, it is in its first state after `aa` too.
                    false
                }
                Walker::Nfa(_) => return Outcome::Unknown,
            };
            match walk.end {
                GAVE_UP => return Outcome::Unknown,
                UNSET if walk.is_over => return Outcome::Passed(UNSET),
                UNSET if is_idle && walk.at > from => return Outcome::Passed(walk.at),
                UNSET => {
                    let bound = self.start_before_end(h, walk.at, from);
                    if bound >= limit || bound - from > (walk.at - from) / 2 {
                        return Outcome::Passed(bound);
                    }
                }
                _ if walk.is_over => break,
                _ => {}
            }
            (walk.is_near, pause) = (false, walk.at.saturating_add(walk.at - from + 1));
        }
        let (end, pattern, reach) = (walk.end, walk.note.pattern.into(), walk.at.min(h.len()));
        let start = match walk.start() {
            Some(start) => Some(start),
            None if self.anchored_start || end == from || early => Some(from),
            None if self.has_fixed_len() => Some(end - self.min_len as usize),
            None => self.walk_back(h, (from, end), false),
        };
        start.map_or(Outcome::Unknown, |start| Outcome::Found(Found { start, end, pattern, reach }))
    }

    /// The lowest start from `from` on of a match that ends at `end`, or with `early` any; `UNSET` if there is none.
    /// Gives `None` if there is no DFA for that.
    #[inline]
    pub(crate) fn walk_back(&self, h: &[u8], (from, end): Span, early: bool) -> Option<usize> {
        let stretch = (self.alphabet().boundary(h, from).min(end), end);
        if let Some(table) = self.reverse {
            return Some(table.walk_back(self.alphabet(), h, stretch, early));
        }
        #[cfg(feature = "std")]
        return self.lazily(Mode::Reverse, |dfa| dfa.walk_back(h, stretch, early));
        #[cfg(not(feature = "std"))]
        None
    }
}
