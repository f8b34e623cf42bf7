//! The part of a stream that a pattern with look-around still needs.
//!
//! If the pattern looks only so far, that is a window of fixed size. If not, it is all the text, and every end waits for
//! the end of the input.

use super::CONTEXT;
use crate::{
    buffer::Buffer,
    floor::tables::Floor,
    machine::around::{Exact, Threads},
};

/// Text that is kept, and a scan of it.
#[derive(Clone, Default)]
pub(super) struct Window {
    text: Buffer<u8, 0>,
    /// The offset of its first byte in the stream.
    origin: u64,
    /// How far the scan has come in it.
    at: usize,
    threads: Threads,
}

impl Window {
    /// Reports the ends that `chunk` settles, or, with none, all that are left.
    pub(super) fn pass(
        &mut self,
        floor: &Floor,
        exact: &dyn Exact,
        chunk: Option<&[u8]>,
        on_end: &mut dyn FnMut(usize, u64),
    ) {
        let (old, more) = (self.text.len(), chunk.unwrap_or_default());
        self.text.resize(old + more.len(), 0);
        self.text[old..].copy_from_slice(more);
        // An assertion at the edge of the context sees one more character.
        let [behind, ahead] =
            exact.context().map_or([usize::MAX; 2], |lens| lens.map(|len| (len as usize).saturating_add(2 * CONTEXT)));
        let until = if chunk.is_some() { self.text.len().saturating_sub(ahead) } else { old + 1 };
        if self.at >= until {
            return;
        }
        let origin = self.origin;
        self.threads.memo = None;
        self.at = exact.ends(floor.text(&self.text), self.at..until, &mut self.threads, &mut |pattern, end| {
            on_end(pattern, origin + end as u64);
            true
        });
        let (passed, len) = (self.at.saturating_sub(behind), self.text.len());
        self.text.copy_within(passed.., 0);
        self.text.truncate(len - passed);
        (self.origin, self.at) = (origin + passed as u64, self.at - passed);
    }
}
