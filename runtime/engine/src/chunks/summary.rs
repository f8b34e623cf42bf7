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
pub use super::wire::SummaryError;
use crate::{Program, insert, members, search::scan::State};

/// The longest chunk that is kept as bytes.
pub(super) const SHORT: usize = 6 * CONTEXT;

/// A state of the program's machine, or `None` once there has been a match.
pub(super) type Image = Option<Vec<u64>>;

/// What a chunk of a haystack contributes to `is_match`, whatever comes before and after it.
///
/// Chunks can be summarised in any order, on any thread or machine, and joined with [`then`](Summary::then) in any
/// grouping. A summary's size depends on the pattern, not on the chunk.
#[derive(Clone)]
pub struct Summary {
    pub(super) program: &'static Program,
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
pub(super) fn source_count(program: &Program) -> usize {
    program.ends.map_or(program.state_bits as usize + 1, |table| table.open_states().len())
}

#[inline]
fn identity(program: &Program) -> Vec<Image> {
    if let Some(table) = program.ends {
        return table.open_states().map(|state| Some(vec![state as u64])).collect();
    }
    // Words of zeros are left off the end, so that a large automaton does not need a square matrix.
    let single = |bit: usize| {
        let mut words = vec![0; bit / 64 + 1];
        insert(&mut words, bit);
        Some(words)
    };
    core::iter::once(Some(vec![0])).chain((0..program.state_bits as usize).map(single)).collect()
}

/// Moves `image` over the symbols of `h` from `at` to `until`. An empty image stands for the start of the haystack.
#[inline]
fn advance(program: &Program, image: &mut Image, h: &[u8], at: usize, until: usize) {
    let Some(words) = image else { return };
    let (mut state, mut matched) = (State::new(), false);
    state.assign(words);
    if program.ends.is_none() && !words.is_empty() {
        state.resize((program.state_bits as usize).div_ceil(64), 0);
    }
    program.scan_ends(h, at, until, Some(&mut state), &mut |_, _| {
        matched = true;
        false
    });
    let used = state.iter().rposition(|&word| word != 0).map_or(state.len().min(1), |last| last + 1);
    *image = (!matched).then(|| state[..used].to_vec());
}

impl Body {
    /// Moves all the images over a part of `h`. They soon merge, and then cost as much as one scan.
    #[inline]
    fn advance(&mut self, program: &Program, h: &[u8], mut at: usize, until: usize) {
        let mut stretch = 4;
        while at < until {
            let live = |image: &&Image| match (image, program.ends) {
                (Some(words), Some(table)) => !table.is_dead(words[0] as usize),
                (image, _) => image.is_some(),
            };
            let live = self.images.iter().filter(live).count();
            let end = if live <= 1 { until } else { program.alphabet.boundary(h, until.min(at + stretch)).min(until) };
            match (program.sfa, program.ends) {
                (Some(sfa), Some(table)) if live > 1 && stretch > 1024 => {
                    let index =
                        |image: &Image| image.as_ref().map_or(sfa.domain, |words| sfa.index(table, words[0] as usize));
                    let mut indices: Vec<u16> = self.images.iter().map(index).collect();
                    sfa.advance(program.alphabet, h, at, end, &mut indices);
                    let image = |&index: &u16| sfa.state(table, index).map(|state| vec![state as u64]);
                    self.images = indices.iter().map(image).collect();
                }
                _ => self.images.iter_mut().for_each(|image| advance(program, image, h, at, end)),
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
    fn extend(&mut self, program: &Program, more: &[u8], until: impl Fn(&[u8]) -> usize) {
        let text = [&self.tail, more].concat();
        let until = until(&text).max(CONTEXT);
        self.advance(program, &text, CONTEXT, until);
        self.tail = text[until - CONTEXT..].to_vec();
    }

    /// What becomes of `image` over this body.
    #[inline]
    fn apply(&self, program: &Program, image: &Image) -> Image {
        let (words, of) = (image.as_ref()?, |source: usize| self.images[self.sources[source] as usize].as_ref());
        if let Some(table) = program.ends {
            let state = (words[0] as u16).to_le_bytes();
            let source =
                table.open.as_chunks().0.binary_search_by_key(&u16::from_le_bytes(state), |&s| u16::from_le_bytes(s));
            return of(source.ok()?).cloned();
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
fn last_boundary(program: &Program, h: &[u8]) -> usize {
    program.alphabet.boundary(h, h.len() - 2 * CONTEXT + 1)
}

impl Summary {
    #[doc(hidden)]
    #[inline]
    pub fn of(program: &'static Program, chunk: &[u8]) -> Summary {
        if chunk.len() <= SHORT {
            return Summary { program, head: chunk.to_vec(), body: None };
        }
        let (start, end) = (program.alphabet.boundary(chunk, CONTEXT), last_boundary(program, chunk));
        let images = identity(program);
        let mut body =
            Body { sources: (0..images.len() as u32).collect(), images, tail: chunk[end - CONTEXT..].to_vec() };
        body.advance(program, chunk, start, end);
        Summary { program, head: chunk[..start + CONTEXT].to_vec(), body: Some(body) }
    }

    /// The summary of this chunk followed by the chunk of `next`. The operation is associative.
    ///
    /// # Panics
    ///
    /// If the two summaries are of different patterns.
    #[must_use]
    #[inline]
    pub fn then(&self, next: &Summary) -> Summary {
        let program = self.program;
        assert!(
            program.id == next.program.id,
            "a summary for `{}` cannot be joined to one for `{}`: summarise both chunks with one regex",
            program.pattern,
            next.program.pattern,
        );
        let (head, mut body) = match (&self.body, &next.body) {
            (None, None) => return Summary::of(program, &[&self.head[..], &next.head].concat()),
            (Some(body), _) => (self.head.clone(), body.clone()),
            (None, Some(_)) => {
                // The body grows to the left: it starts empty, with the bytes that it has yet to pass as its tail.
                let text = [&self.head[..], &next.head].concat();
                let start = program.alphabet.boundary(&text, CONTEXT).min(text.len() - CONTEXT);
                let images = identity(program);
                let mut body = Body { sources: (0..images.len() as u32).collect(), images, tail: Vec::new() };
                body.advance(program, &text, start, text.len() - CONTEXT);
                return Summary::joined(program, text[..start + CONTEXT].to_vec(), body, next);
            }
        };
        match next.body {
            None => body.extend(program, &next.head, |text| last_boundary(program, text)),
            Some(_) => body.extend(program, &next.head, |text| text.len() - CONTEXT),
        }
        Summary::joined(program, head, body, next)
    }

    /// Continues `body` through that of `next`, which it has just reached.
    #[inline]
    fn joined(program: &'static Program, head: Vec<u8>, mut body: Body, next: &Summary) -> Summary {
        if let Some(rest) = &next.body {
            body.images.iter_mut().for_each(|image| *image = rest.apply(program, image));
            body.merge();
            body.tail.clone_from(&rest.tail);
        }
        Summary { program, head, body: Some(body) }
    }

    /// Whether the pattern matches, taking the chunk as the whole haystack.
    #[must_use]
    #[inline]
    pub fn is_match(&self) -> bool {
        let (program, mut image) = (self.program, Some(Vec::new()));
        let Some(body) = &self.body else {
            return program.first_end(&self.head, 0, self.head.len() + 1).is_some();
        };
        advance(program, &mut image, &self.head, 0, self.head.len() - CONTEXT);
        image = body.apply(program, &image);
        advance(program, &mut image, &body.tail, CONTEXT, body.tail.len() + 1);
        image.is_none()
    }
}

impl fmt::Debug for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Summary").field("pattern", &self.program.pattern).finish_non_exhaustive()
    }
}
