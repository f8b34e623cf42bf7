//! Compares patterns that have look-around, atomic groups or possessive repetition with fancy-regex.

use std::{cell::RefCell, collections::BTreeMap};

use fancy_regex::{Regex, RegexBuilder};
use rekiln_engine::testing;

use crate::{
    compare::{Outcome, chunked, same},
    rng::Rng,
    subject::{Groups, SetSubject, Span, Subject},
    texts::cut,
};

/// Each end is asked about with a pattern of its own, so only a haystack of up to this many characters has them checked.
const SHORT: usize = 8;

/// The right answers for one pattern.
pub struct Fancy {
    regex: Regex,
    /// The same, but it gives up where the other would take too long.
    impatient: Regex,
    /// The same, for the matches that end so many characters before the end of the haystack.
    ending: RefCell<BTreeMap<usize, Regex>>,
}

fn compile(pattern: &str) -> Option<Regex> {
    RegexBuilder::new(pattern).backtrack_limit(usize::MAX).build().ok()
}

fn boundaries(h: &str) -> impl Iterator<Item = usize> {
    (0..=h.len()).filter(|&at| h.is_char_boundary(at))
}

/// Iterates as the regex crate does, given what finds the first match from an offset.
fn iterate<T>(h: &str, first: impl Fn(usize) -> Option<(Span, T)>) -> Vec<(Span, T)> {
    let (mut all, mut at, mut last_end) = (Vec::new(), 0, None);
    while let Some(((start, end), more)) = (at..=h.len()).find(|&at| h.is_char_boundary(at)).and_then(&first) {
        at = end + usize::from(start == end);
        all.extend((start < end || last_end != Some(end)).then_some(((start, end), more)));
        last_end = Some(end);
    }
    all
}

impl Fancy {
    /// Gives `None` if fancy-regex refuses the pattern.
    pub fn new(pattern: &str) -> Option<Fancy> {
        let impatient = RegexBuilder::new(pattern).backtrack_limit(100_000).build().ok()?;
        Some(Fancy { impatient, regex: compile(pattern)?, ending: RefCell::default() })
    }

    /// fancy-regex takes exponential time on some haystacks, which are passed over.
    fn can_judge(&self, h: &str) -> bool {
        boundaries(h).all(|at| self.impatient.find_from_pos(h, at).is_ok())
    }

    fn first(&self, h: &str, at: usize) -> Option<(Span, Groups)> {
        let found = self.regex.captures_from_pos(h, at).unwrap()?;
        let groups: Groups = found.iter().map(|group| group.map(|it| (it.start(), it.end()))).collect();
        Some((groups[0]?, groups))
    }

    fn ends(&self, h: &str) -> Option<Vec<usize>> {
        let is_end = |&end: &usize| {
            let (left, mut ending) = (h[end..].chars().count(), self.ending.borrow_mut());
            let pattern = || format!(r"(?:{})(?=(?s:.){{{left}}}\z)", self.regex.as_str());
            ending.entry(left).or_insert_with(|| compile(&pattern()).unwrap()).is_match(h).unwrap()
        };
        (h.chars().count() <= SHORT).then(|| boundaries(h).filter(is_end).collect())
    }

    /// Checks every method of `regex`. One that searches bytes also matches empty inside a character, so `h` must be ASCII
    /// for that.
    pub fn check(&self, regex: &dyn Subject, h: &str, rng: &mut Rng) -> Outcome {
        if !self.can_judge(h) {
            return Ok(());
        }
        let (bytes, (spans, groups)): (_, (Vec<Span>, Vec<Groups>)) =
            (h.as_bytes(), iterate(h, |at| self.first(h, at)).into_iter().unzip());
        same(|| "find_iter".to_owned(), &regex.find_all(bytes), &spans)?;
        same(|| "captures_iter".to_owned(), &regex.captures_all(bytes), &groups)?;
        for at in boundaries(h).step_by(1 + h.len() / 12) {
            let (span, groups) = self.first(h, at).unzip();
            let got = (regex.is_match_at(bytes, at), regex.find_at(bytes, at), regex.captures_at(bytes, at));
            same(|| format!("is_match_at, find_at and captures_at({at})"), &got, &(span.is_some(), span, groups))?;
        }
        let ends = regex.ends(bytes);
        self.ends(h).map_or(Ok(()), |wanted| same(|| "match_ends".to_owned(), &ends, &wanted))?;
        same(|| "ends of matches".to_owned(), &spans.iter().find(|span| ends.binary_search(&span.1).is_err()), &None)?;
        same(|| "shortest_match".to_owned(), &regex.shortest_at(bytes, 0), &ends.first().copied())?;
        chunked(regex, bytes, &ends, rng)?;
        let (chunk, wanted) = (16 + rng.upto(h.len() / 4), (!spans.is_empty(), ends.len(), spans));
        same(|| format!("par_ in chunks of {chunk}"), &testing::in_chunks(chunk, || regex.parallel(bytes)).0, &wanted)
    }
}

/// Checks `set` against the oracles of its `members`.
pub fn check_set(members: &[Fancy], set: &dyn SetSubject, h: &str, rng: &mut Rng) -> Outcome {
    if h.len() < 100 && !members.iter().all(|member| member.can_judge(h)) {
        return Ok(());
    }
    let found = |at| members.iter().enumerate().filter_map(move |(index, it)| Some((it.first(h, at)?.0, index)));
    for at in boundaries(h).step_by(1 + h.len() / 6) {
        let which: Vec<usize> = found(at).map(|(_, index)| index).collect();
        same(
            || format!("is_match_at and matches_at({at})"),
            &set.which_at(h.as_bytes(), at),
            &(!which.is_empty(), which),
        )?;
    }
    let tokens = iterate(h, |at| found(at).min_by_key(|&((start, _), index)| (start, index)));
    let tokens: Vec<(usize, Span)> = tokens.into_iter().map(|(span, index)| (index, span)).collect();
    same(|| "find_iter".to_owned(), &set.find_all(h.as_bytes()), &tokens)?;
    let mut ends = Vec::new();
    for (index, member) in members.iter().enumerate() {
        let own = member.ends(h).unwrap_or_else(|| set.get(index).unwrap().ends(h.as_bytes()));
        ends.extend(own.into_iter().map(|end| (end as u64, index)));
    }
    ends.sort_unstable();
    let (mut stream, mut got) = (set.stream(), Vec::new());
    cut(h.as_bytes(), 7, rng).iter().for_each(|chunk| stream.feed(chunk, |index, end| got.push((end, index))));
    stream.finish(|index, end| got.push((end, index)));
    same(|| "stream".to_owned(), &got, &ends)
}
