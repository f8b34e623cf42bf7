//! Finds match ends in a haystack that arrives in chunks.

use core::fmt;

use super::CONTEXT;
use crate::{
    Program,
    search::scan::State,
    text::{kind::looks_only_behind, utf8},
};

/// How many bytes of a chunk are read from the seam, so that the rest has its context within the chunk.
const SEAM: usize = 2 * CONTEXT;

type OnEnd<'a> = &'a mut dyn FnMut(usize, u64);

/// A scan that is waiting for more of its haystack.
#[derive(Clone)]
pub struct Stream {
    program: &'static Program,
    state: State,
    /// The last bytes fed: `read` bytes of context, then any character that is still incomplete.
    held: [u8; 2 * CONTEXT + SEAM],
    held_len: usize,
    read: usize,
    /// The number of bytes fed.
    offset: u64,
    /// Ends before this have been reported.
    reported: u64,
}

impl Stream {
    /// Starts at offset 0.
    #[inline]
    pub fn new(program: &'static Program) -> Stream {
        Stream { program, state: State::new(), held: [0; 16], held_len: 0, read: 0, offset: 0, reported: 0 }
    }

    /// The number of bytes fed.
    #[inline]
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// Reports the ends that `chunk` settles.
    #[inline]
    pub fn feed(&mut self, chunk: &[u8], on_end: OnEnd<'_>) {
        let (old, taken) = (self.held_len, chunk.len().min(SEAM));
        let mut seam = self.held;
        seam[old..old + taken].copy_from_slice(&chunk[..taken]);
        let seam = &seam[..old + taken];
        let at = self.scan(seam, self.offset - old as u64, self.read, self.readable(seam), on_end);
        if taken == chunk.len() {
            self.hold(seam, at);
        } else {
            let at = self.scan(chunk, self.offset, at - old, self.readable(chunk), on_end);
            self.hold(chunk, at);
        }
        self.offset += chunk.len() as u64;
        // Unless the pattern looks ahead, a match that ends with this chunk need not wait for the next.
        let prompt = self.program.nfa.looks.iter().all(|&look| looks_only_behind(look));
        if prompt && self.read == self.held_len && !chunk.is_empty() {
            self.clone().finish(on_end);
            self.reported = self.offset + 1;
        }
    }

    /// Reports the ends that depended on what follows.
    #[inline]
    pub fn finish(mut self, on_end: OnEnd<'_>) {
        let (held, len) = (self.held, self.held_len);
        self.scan(&held[..len], self.offset - len as u64, self.read, len + 1, on_end);
    }

    /// How much of `h` can be read without what follows it.
    #[inline]
    fn readable(&self, h: &[u8]) -> usize {
        if self.program.alphabet.narrow == u8::MAX && !self.program.utf8 { h.len() } else { utf8::whole_len(h) }
    }

    /// Scans a part of `h`, which starts at `origin` in the stream.
    #[inline]
    fn scan(&mut self, h: &[u8], origin: u64, at: usize, until: usize, on_end: OnEnd<'_>) -> usize {
        let reported = self.reported;
        self.program.scan_ends(h, at, until, Some(&mut self.state), &mut |pattern, end| {
            if origin + end as u64 >= reported {
                on_end(pattern, origin + end as u64);
            }
            true
        })
    }

    #[inline]
    fn hold(&mut self, h: &[u8], at: usize) {
        self.read = at.min(CONTEXT);
        let kept = &h[at - self.read..];
        self.held[..kept.len()].copy_from_slice(kept);
        self.held_len = kept.len();
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("pattern", &self.program.pattern).field("offset", &self.offset).finish()
    }
}
