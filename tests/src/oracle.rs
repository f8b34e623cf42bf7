//! The right answers: the regex crate's, its PikeVM's where the two differ, and a plain NFA walk for match ends.

use regex_automata::{
    Input, MatchKind, hybrid,
    nfa::thompson::{self, NFA, State, pikevm::PikeVM},
    util::{captures::Captures, iter::Searcher, syntax},
};

use crate::subject::{Groups, Search, Span};

/// The reference engines for a pattern, or for the patterns of a set.
#[derive(Debug)]
pub struct Oracle {
    pike: PikeVM,
    overlapping: Option<hybrid::dfa::DFA>,
}

impl Oracle {
    /// Panics if the patterns are not valid.
    pub fn new(patterns: &[&str], bytes: bool) -> Oracle {
        let mut compiler = NFA::compiler();
        compiler.syntax(syntax::Config::new().utf8(!bytes)).configure(thompson::Config::new().utf8(!bytes));
        let nfa = compiler.build_many(patterns).unwrap();
        let config = hybrid::dfa::Config::new().match_kind(MatchKind::All).unicode_word_boundary(true);
        let overlapping = hybrid::dfa::Builder::new().configure(config).build_from_nfa(nfa.clone()).ok();
        Oracle { pike: PikeVM::new_from_nfa(nfa).unwrap(), overlapping }
    }

    /// Each end of a match that starts from `at` on, with its pattern, ascending.
    pub fn ends(&self, h: &[u8], at: usize) -> Vec<(usize, usize)> {
        let mut ends = (h.len() > 2000).then(|| self.ends_quickly(h, at)).flatten().unwrap_or_else(|| self.walk(h, at));
        if self.pike.get_nfa().is_utf8() {
            ends.retain(|&(end, _)| !splits_a_character(h, end));
        }
        ends.sort_unstable();
        ends.dedup();
        ends
    }

    fn walk(&self, h: &[u8], start: usize) -> Vec<(usize, usize)> {
        let nfa = self.pike.get_nfa();
        let (mut ends, mut now, mut next) = (Vec::new(), Vec::new(), Vec::new());
        let mut seen = vec![usize::MAX; nfa.states().len()];
        for at in start..=h.len() {
            now.push(nfa.start_anchored());
            while let Some(id) = now.pop() {
                if std::mem::replace(&mut seen[id.as_usize()], at) == at {
                    continue;
                }
                match nfa.state(id) {
                    State::ByteRange { trans } => next.extend(trans.matches(h, at).then_some(trans.next)),
                    State::Sparse(sparse) => next.extend(sparse.matches(h, at)),
                    State::Dense(dense) => next.extend(dense.matches(h, at)),
                    State::Look { look, next } => now.extend(nfa.look_matcher().matches(*look, h, at).then_some(*next)),
                    State::Union { alternates } => now.extend_from_slice(alternates),
                    State::BinaryUnion { alt1, alt2 } => now.extend([*alt1, *alt2]),
                    State::Capture { next, .. } => now.push(*next),
                    State::Match { pattern_id } => ends.push((at, pattern_id.as_usize())),
                    State::Fail => {}
                }
            }
            std::mem::swap(&mut now, &mut next);
        }
        ends
    }

    /// Gives up on a Unicode word boundary beside text that is not ASCII.
    fn ends_quickly(&self, h: &[u8], at: usize) -> Option<Vec<(usize, usize)>> {
        let dfa = self.overlapping.as_ref()?;
        let (mut cache, mut state) = (dfa.create_cache(), hybrid::dfa::OverlappingState::start());
        let (input, mut ends) = (Input::new(h).range(at..), Vec::new());
        loop {
            dfa.try_search_overlapping_fwd(&mut cache, &input, &mut state).ok()?;
            let Some(found) = state.get_match() else { return Some(ends) };
            ends.push((found.offset(), found.pattern().as_usize()));
        }
    }

    fn all(&self, h: &[u8]) -> Vec<Captures> {
        let (mut cache, mut found) = (self.pike.create_cache(), self.pike.create_captures());
        let (mut searcher, mut all) = (Searcher::new(Input::new(h)), Vec::new());
        loop {
            let next = searcher.advance(|input| {
                self.pike.search(&mut cache, input, &mut found);
                Ok(found.get_match())
            });
            let Some(_) = next else { return all };
            all.push(found.clone());
        }
    }

    /// The leftmost-first matches, each with its pattern.
    pub fn tokens(&self, h: &[u8]) -> Vec<(usize, Span)> {
        let matches = self.all(h).into_iter().filter_map(|found| found.get_match());
        matches.map(|found| (found.pattern().as_usize(), (found.start(), found.end()))).collect()
    }
}

fn splits_a_character(h: &[u8], at: usize) -> bool {
    let reaches_past = |start: usize| {
        let first =
            h[start..h.len().min(start + 4)].utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        first.is_some_and(|first| start + first.len_utf8() > at)
    };
    h.get(at).is_some_and(|byte| byte & 0xC0 == 0x80) && (at.saturating_sub(3)..at).any(reaches_past)
}

fn groups(found: &Captures) -> Groups {
    found.iter().map(|span| span.map(|span| (span.start, span.end))).collect()
}

impl Search for Oracle {
    fn is_match_at(&self, h: &[u8], at: usize) -> bool {
        self.find_at(h, at).is_some()
    }

    fn find_at(&self, h: &[u8], at: usize) -> Option<Span> {
        self.captures_at(h, at)?[0]
    }

    fn captures_at(&self, h: &[u8], at: usize) -> Option<Groups> {
        let mut found = self.pike.create_captures();
        self.pike.search(&mut self.pike.create_cache(), &Input::new(h).range(at..), &mut found);
        found.is_match().then(|| groups(&found))
    }

    fn read_at(&self, h: &[u8], at: usize) -> Option<Groups> {
        self.captures_at(h, at)
    }

    fn find_all(&self, h: &[u8]) -> Vec<Span> {
        self.tokens(h).into_iter().map(|(_, span)| span).collect()
    }

    fn captures_all(&self, h: &[u8]) -> Vec<Groups> {
        self.all(h).iter().map(groups).collect()
    }
}
