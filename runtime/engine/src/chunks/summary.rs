//! The effect of a chunk on a search, as a value.
//!
//! The effect is a mapping from each source to what it becomes. With a table, the sources are its states. With any
//! other machine a state is a set, whose image is the union of the images of its members; the sources are then the
//! empty set and each single member. The bytes at each edge wait for their neighbours, which they need for context.
//!
//! The functions here and in `wire` are `#[inline]` so that only programs which use summaries compile them.

use alloc::{collections::BTreeMap, vec, vec::Vec};
use core::fmt;

use super::CONTEXT;
use crate::{
    floor::tables::Floor,
    machine::scanner::State,
    program::Program,
    words::{insert, members, u16_at},
};

/// The longest chunk that is kept as bytes.
pub(super) const SHORT: usize = 6 * CONTEXT;

/// A state of the program's machine, or `None` once there has been a match.
pub(super) type Image = Option<Vec<u64>>;

/// What a chunk of a haystack contributes to `is_match`, whatever comes before and after it.
///
/// Chunks can be summarised in any order, on any thread or machine, and joined with [`then`](Summary::then) in any
/// grouping. A summary's size depends on the pattern, not on the chunk. The exception is a pattern whose
/// look-around or atomic groups need more than one character of context: its summary holds the whole chunk.
#[derive(Clone)]
pub struct Summary {
    pub(super) pattern: &'static str,
    pub(super) floor: Floor,
    /// The whole of a short chunk, or else the bytes up to `CONTEXT` into the body.
    pub(super) head: Vec<u8>,
    pub(super) body: Option<Body>,
}

#[derive(Clone)]
pub(super) struct Body {
    /// For each source, an index into `images`.
    pub(super) sources: Vec<u32>,
    pub(super) images: Vec<Image>,
    /// The bytes from `CONTEXT` before the end of the body.
    pub(super) tail: Vec<u8>,
}

#[inline]
pub(super) fn source_count(floor: &Floor) -> usize {
    floor.table().map_or(floor.state_bits() + 1, |table| table.open_states().len())
}

#[inline]
fn identity(floor: &Floor) -> Vec<Image> {
    if let Some(table) = floor.table() {
        return table.open_states().map(|state| Some(vec![state as u64])).collect();
    }
    // Words of zeros are left off the end, so that a large automaton does not need a square matrix.
    let single = |bit: usize| {
        let mut words = vec![0; bit / 64 + 1];
        insert(&mut words, bit);
        Some(words)
    };
    core::iter::once(Some(vec![0])).chain((0..floor.state_bits()).map(single)).collect()
}

/// Moves `image` over the symbols of `h` from `at` to `until`. An empty image stands for the start of the haystack.
#[inline]
fn advance(floor: &Floor, image: &mut Image, h: &[u8], at: usize, until: usize) {
    let Some(words) = image else { return };
    let (mut state, mut matched) = (State::new(), false);
    state.assign(words);
    if floor.table().is_none() && !words.is_empty() {
        state.resize(floor.state_bits().div_ceil(64), 0);
    }
    floor.scan_ends(h, at, until, Some(&mut state), &mut |_, _| {
        matched = true;
        false
    });
    let used = state.iter().rposition(|&word| word != 0).map_or(state.len().min(1), |last| last + 1);
    *image = (!matched).then(|| state[..used].to_vec());
}

impl Body {
    /// Moves all the images over a part of `h`. They soon merge, and then cost as much as one scan.
    #[inline]
    fn advance(&mut self, floor: &Floor, h: &[u8], mut at: usize, until: usize) {
        let mut stretch = 4;
        while at < until {
            let live = |image: &&Image| match (image, floor.table()) {
                (Some(words), Some(table)) => !table.is_dead(words[0] as usize),
                (image, _) => image.is_some(),
            };
            let live = self.images.iter().filter(live).count();
            let end = if live <= 1 { until } else { floor.alphabet().boundary(h, until.min(at + stretch)).min(until) };
            match (floor.sfa, floor.table()) {
                (Some(sfa), Some(table)) if live > 1 && stretch > 1024 => {
                    let index =
                        |image: &Image| image.as_ref().map_or(sfa.domain, |words| sfa.index(table, words[0] as usize));
                    let mut indices: Vec<u16> = self.images.iter().map(index).collect();
                    sfa.advance(floor.alphabet(), h, at, end, &mut indices);
                    let image = |&index: &u16| sfa.state(table, index).map(|state| vec![state as u64]);
                    self.images = indices.iter().map(image).collect();
                }
                _ => self.images.iter_mut().for_each(|image| advance(floor, image, h, at, end)),
            }
            self.merge();
            (at, stretch) = (end, stretch.saturating_mul(2));
        }
    }

    #[inline]
    fn merge(&mut self) {
        let (mut known, mut images) = (BTreeMap::new(), Vec::new());
        let mut number = |image: Image| {
            *known.entry(image).or_insert_with_key(|image| {
                images.push(image.clone());
                images.len() as u32 - 1
            })
        };
        let renumbered: Vec<u32> = self.images.drain(..).map(&mut number).collect();
        self.sources.iter_mut().for_each(|source| *source = renumbered[*source as usize]);
        self.images = images;
    }

    /// Moves the images over the tail and `more`, as far as there is context for them.
    #[inline]
    fn extend(&mut self, floor: &Floor, more: &[u8], until: impl Fn(&[u8]) -> usize) {
        let text = [&self.tail, more].concat();
        let until = until(&text).max(CONTEXT);
        self.advance(floor, &text, CONTEXT, until);
        self.tail = text[until - CONTEXT..].to_vec();
    }

    /// What becomes of `image` over this body.
    #[inline]
    fn apply(&self, floor: &Floor, image: &Image) -> Image {
        let (words, of) = (image.as_ref()?, |source: usize| self.images[self.sources[source] as usize].as_ref());
        if let Some(table) = floor.table() {
            let (mut low, mut high) = (0, table.open_states().len());
            while high - low > 1 {
                let middle = (low + high) / 2;
                (low, high) =
                    if u16_at(table.open, middle) as u64 <= words[0] { (middle, high) } else { (low, middle) };
            }
            return of(low).filter(|_| u16_at(table.open, low) as u64 == words[0]).cloned();
        }
        members(words).try_fold(of(0)?.clone(), |mut union, member| {
            let words = of(member + 1)?;
            union.resize(union.len().max(words.len()), 0);
            union.iter_mut().zip(words).for_each(|(all, word)| *all |= word);
            Some(union)
        })
    }
}

/// The last offset at which a symbol starts and which has its context within `h`.
#[inline]
fn last_boundary(floor: &Floor, h: &[u8]) -> usize {
    floor.alphabet().boundary(h, h.len() - 2 * CONTEXT + 1)
}

impl Summary {
    #[doc(hidden)]
    #[inline]
    pub fn of(program: &Program, chunk: &[u8]) -> Summary {
        Summary::on(program.pattern, program.scanning(), chunk)
    }

    #[inline]
    fn on(pattern: &'static str, floor: &Floor, chunk: &[u8]) -> Summary {
        if chunk.len() <= SHORT || floor.exact.is_some() {
            return Summary { pattern, floor: *floor, head: chunk.to_vec(), body: None };
        }
        let (start, end) = (floor.alphabet().boundary(chunk, CONTEXT), last_boundary(floor, chunk));
        let images = identity(floor);
        let mut body =
            Body { sources: (0..images.len() as u32).collect(), images, tail: chunk[end - CONTEXT..].to_vec() };
        body.advance(floor, chunk, start, end);
        Summary { pattern, floor: *floor, head: chunk[..start + CONTEXT].to_vec(), body: Some(body) }
    }

    /// The summary of this chunk followed by the chunk of `next`. The operation is associative.
    ///
    /// # Panics
    ///
    /// If the two summaries are of different patterns.
    #[must_use]
    #[inline]
    pub fn then(&self, next: &Summary) -> Summary {
        let floor = &self.floor;
        assert!(
            floor.automaton.id == next.floor.automaton.id,
            "a summary for `{}` cannot be joined to one for `{}`: summarise both chunks with one regex",
            self.pattern,
            next.pattern,
        );
        let (head, mut body) = match (&self.body, &next.body) {
            (None, None) => return Summary::on(self.pattern, floor, &[&self.head[..], &next.head].concat()),
            (Some(body), _) => (self.head.clone(), body.clone()),
            (None, Some(_)) => {
                // The body grows to the left: it starts empty, with the bytes that it has yet to pass as its tail.
                let text = [&self.head[..], &next.head].concat();
                let start = floor.alphabet().boundary(&text, CONTEXT).min(text.len() - CONTEXT);
                let images = identity(floor);
                let mut body = Body { sources: (0..images.len() as u32).collect(), images, tail: Vec::new() };
                body.advance(floor, &text, start, text.len() - CONTEXT);
                return Summary::joined(text[..start + CONTEXT].to_vec(), body, next);
            }
        };
        match next.body {
            None => body.extend(floor, &next.head, |text| last_boundary(floor, text)),
            Some(_) => body.extend(floor, &next.head, |text| text.len() - CONTEXT),
        }
        Summary::joined(head, body, next)
    }

    /// Continues `body` through that of `next`, which it has just reached.
    #[inline]
    fn joined(head: Vec<u8>, mut body: Body, next: &Summary) -> Summary {
        let floor = &next.floor;
        if let Some(rest) = &next.body {
            body.images.iter_mut().for_each(|image| *image = rest.apply(floor, image));
            body.merge();
            body.tail.clone_from(&rest.tail);
        }
        Summary { pattern: next.pattern, floor: *floor, head, body: Some(body) }
    }

    /// Whether the pattern matches, taking the chunk as the whole haystack.
    #[must_use]
    #[inline]
    pub fn is_match(&self) -> bool {
        let (floor, mut image) = (&self.floor, Some(Vec::new()));
        let Some(body) = &self.body else {
            return floor.first_end(&self.head, 0, self.head.len() + 1).is_some();
        };
        advance(floor, &mut image, &self.head, 0, self.head.len() - CONTEXT);
        image = body.apply(floor, &image);
        advance(floor, &mut image, &body.tail, CONTEXT, body.tail.len() + 1);
        image.is_none()
    }
}

impl fmt::Debug for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Summary").field("pattern", &self.pattern).finish_non_exhaustive()
    }
}
