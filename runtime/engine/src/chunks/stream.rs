//! Finds match ends in a haystack that arrives in chunks.

use core::fmt;

use super::{CONTEXT, window::Window};
use crate::{
    floor::{
        ends::{Job, Reading},
        tables::Floor,
    },
    machine::scanner::{Scanner, State},
    program::Program,
    set::tables::Set,
    text::{
        kind::{Kind, looks_only_behind},
        utf8,
    },
};

/// How many bytes of a chunk are read from the seam, so that the rest has its context within the chunk.
const SEAM: usize = 2 * CONTEXT;

type OnEnd<'a> = &'a mut dyn FnMut(usize, u64);

/// A scan that is waiting for more of its haystack.
#[derive(Clone)]
pub struct Stream {
    pattern: &'static str,
    floor: Floor,
    /// Whether a match that ends with a chunk is known without the next one.
    is_prompt: bool,
    state: State,
    /// The last bytes fed: `read` bytes of context, then any character that is still incomplete.
    held: [u8; 2 * CONTEXT + SEAM],
    held_len: usize,
    read: usize,
    /// The number of bytes fed.
    offset: u64,
    /// Ends before this have been reported.
    reported: u64,
    /// What takes the place of the state and the held bytes if the floor is an exact one.
    window: Window,
}

/// One chunk, or with none the end of the input, on its way through a scanner.
struct Feed<'a, 'o> {
    stream: &'a mut Stream,
    chunk: Option<&'a [u8]>,
    on_end: OnEnd<'o>,
}

impl Stream {
    /// Starts at offset 0.
    #[inline]
    pub fn new(program: &Program) -> Stream {
        Stream::on(program.pattern, program.scanning())
    }

    /// The same for a set.
    #[inline]
    pub fn of_set(set: &Set) -> Stream {
        Stream::on("", &set.union.floor)
    }

    fn on(pattern: &'static str, &floor: &Floor) -> Stream {
        let is_prompt = floor.automaton.nfa.looks.iter().all(|&look| looks_only_behind(look));
        Stream {
            pattern,
            floor,
            is_prompt,
            state: State::new(),
            held: [0; 16],
            held_len: 0,
            read: 0,
            offset: 0,
            reported: 0,
            window: Window::default(),
        }
    }

    /// The number of bytes fed.
    #[inline]
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// Reports the ends that `chunk` settles.
    pub fn feed(&mut self, chunk: &[u8], on_end: OnEnd<'_>) {
        if !chunk.is_empty() {
            self.pass(Some(chunk), on_end);
        }
    }

    /// Reports the ends that depended on what follows.
    pub fn finish(mut self, on_end: OnEnd<'_>) {
        self.pass(None, on_end);
    }

    fn pass(&mut self, chunk: Option<&[u8]>, on_end: OnEnd<'_>) {
        if let Some(exact) = self.floor.exact {
            self.offset += chunk.map_or(0, |chunk| chunk.len() as u64);
            return self.window.pass(&self.floor, exact, chunk, on_end);
        }
        let scanner = self.floor.scanner();
        scanner.run(&mut Feed { stream: self, chunk, on_end });
    }

    /// How much of `h` can be read without what follows it.
    #[inline]
    fn readable(&self, h: &[u8]) -> usize {
        let is_bytewise = self.floor.alphabet().narrow == u8::MAX && !self.floor.utf8;
        if is_bytewise || h.last().is_some_and(u8::is_ascii) { h.len() } else { utf8::whole_len(h) }
    }

    #[inline]
    fn hold(&mut self, h: &[u8], at: usize) {
        self.read = at.min(CONTEXT);
        match &h[at - self.read..] {
            kept @ [_, _, _, _] => self.held[..CONTEXT].copy_from_slice(kept),
            kept => self.held[..kept.len()].copy_from_slice(kept),
        }
        self.held_len = h.len() - (at - self.read);
    }
}

impl Feed<'_, '_> {
    /// Scans a part of some text that starts at `origin` in the stream.
    #[inline]
    fn scan<S: Scanner + ?Sized>(&mut self, scanner: &mut S, origin: u64, reading: Reading<'_>) -> usize {
        let (reported, on_end) = (self.stream.reported, &mut *self.on_end);
        self.stream.floor.drive(scanner, &reading, &mut |pattern, end| {
            if origin + end as u64 >= reported {
                on_end(pattern, origin + end as u64);
            }
            true
        })
    }

    /// Scans the character that was held back and the start of `chunk`, which needs the held bytes as its context.
    /// Gives the offset in `chunk` from which to go on, unless that was all of it.
    #[inline(never)]
    fn scan_seam<S: Scanner + ?Sized>(&mut self, scanner: &mut S, chunk: &[u8]) -> Option<usize> {
        let (old, taken, mut seam) = (self.stream.held_len, chunk.len().min(SEAM), self.stream.held);
        seam[old..old + taken].copy_from_slice(&chunk[..taken]);
        let h = &seam[..old + taken];
        let reading = Reading { h, at: self.stream.read, until: self.stream.readable(h), before: Kind::EDGE };
        let at = self.scan(scanner, self.stream.offset - old as u64, reading);
        if taken == chunk.len() {
            self.stream.hold(h, at);
        }
        (taken < chunk.len()).then(|| at - old)
    }
}

impl Job for Feed<'_, '_> {
    #[inline]
    fn run<S: Scanner + ?Sized>(&mut self, scanner: &mut S) {
        let Stream { held, held_len, read, offset, .. } = *self.stream;
        let alphabet = self.stream.floor.alphabet();
        let before = alphabet.before(&held, read);
        match &self.stream.state[..] {
            [] => scanner.restart(before),
            state => scanner.load(state, before),
        }
        let Some(chunk) = self.chunk else {
            let reading = Reading { h: &held[..held_len], at: read, until: held_len + 1, before: Kind::EDGE };
            self.scan(scanner, offset - held_len as u64, reading);
            return;
        };
        // Most chunks start with a whole character, and need only the kind of the one before.
        let is_whole = read == held_len && chunk.len() > SEAM && !utf8::is_continuation(chunk[0]);
        if let Some(at) = if is_whole { Some(0) } else { self.scan_seam(scanner, chunk) } {
            let at = self.scan(scanner, offset, Reading { h: chunk, at, until: self.stream.readable(chunk), before });
            self.stream.hold(chunk, at);
        }
        let stream = &mut *self.stream;
        stream.offset += chunk.len() as u64;
        stream.state.clear();
        scanner.save(&mut stream.state);
        if stream.is_prompt && stream.read == stream.held_len {
            if stream.floor.ends_everywhere {
                (self.on_end)(0, stream.offset);
            } else if scanner.finish(alphabet) {
                scanner.report(&mut |pattern| (self.on_end)(pattern, stream.offset));
            }
            stream.reported = stream.offset + 1;
        }
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("pattern", &self.pattern).field("offset", &self.offset).finish()
    }
}
