//! A DFA whose states are built when the text first needs them: the last tier, for patterns too large for any other.
//!
//! Each thread keeps its own states, so threads share no lock. A cache that fills up starts again.
//!
//! Every function here is generic or inline, so that a program that has no such pattern never compiles it.

use alloc::{boxed::Box, rc::Rc, vec::Vec};
use core::cell::RefCell;
use std::collections::HashMap;

use super::{
    Node,
    subset::{self, Stepper},
    sweep::{STARTING, Sources},
};
use crate::{
    Program, UNSET,
    search::{
        Attempt,
        scan::{Machine, State},
    },
    text::{alphabet::Alphabet, kind::Kind},
};

/// The most 32-bit words of rows and keys in one cache.
const CAPACITY: usize = 2 << 20;

// A state is the offset of its row, with flags above it.
pub(super) const MATCHED: u32 = 1 << 31;
/// No thread is under way.
pub(super) const EMPTY: u32 = 1 << 30;
const UNKNOWN: u32 = u32::MAX;
const OFFSET: u32 = EMPTY - 1;

/// What a DFA finds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    /// The ends of all matches.
    Ends,
    /// The end of the leftmost-first match that starts where it does.
    Attempt,
    /// The same for a match that may start later.
    Sweep,
    /// The starts of the matches that end where it starts. It reads backward, so the kind in its states is that ahead.
    Reverse,
}

struct Cache {
    /// For each state: the next for each class, then the first pattern matched.
    rows: Vec<u32>,
    /// For each state: the kind behind, the number of patterns matched, those patterns, and the nodes.
    keys: Vec<Rc<[u32]>>,
    states: HashMap<Rc<[u32]>, u32>,
    starts: [u32; 8],
    words: usize,
    /// The bytes of text that sweeps have passed since it was empty.
    passed: usize,
    stepper: Stepper,
    sources: Sources,
}

/// A cache at work for its program.
pub(crate) struct Lazy<'p> {
    pub(super) program: &'p Program,
    mode: Mode,
    cache: &'p mut Cache,
    state: u32,
}

std::thread_local! {
    /// Sorted by key. A cache is taken out while it is in use, so a callback may search with the same pattern.
    static CACHES: RefCell<Vec<(u64, Option<Box<Cache>>)>> = const { RefCell::new(Vec::new()) };
}

/// Lends this thread's DFA for `program`.
pub(crate) fn with<T>(program: &Program, mode: Mode, work: impl FnOnce(&mut Lazy<'_>) -> T) -> T {
    let key = program.id ^ mode as u64;
    let mut cache = swap(key, None).unwrap_or_else(new_cache);
    let result = work(&mut Lazy { program, mode, cache: &mut cache, state: 0 });
    swap(key, Some(cache));
    result
}

#[cold]
#[inline]
fn new_cache() -> Box<Cache> {
    let (rows, keys, states) = (Vec::new(), Vec::new(), HashMap::new());
    Box::new(Cache {
        rows,
        keys,
        states,
        starts: [UNKNOWN; 8],
        words: 0,
        passed: 0,
        stepper: Stepper::new(),
        sources: Sources::default(),
    })
}

#[inline]
fn swap(key: u64, cache: Option<Box<Cache>>) -> Option<Box<Cache>> {
    let swapped = CACHES.try_with(|caches| {
        let mut caches = caches.borrow_mut();
        let index = caches.binary_search_by_key(&key, |entry| entry.0).unwrap_or_else(|index| {
            caches.insert(index, (key, None));
            index
        });
        core::mem::replace(&mut caches[index].1, cache)
    });
    swapped.ok().flatten()
}

/// The kind behind, the patterns matched and the nodes of a state.
#[inline]
fn parts(key: &[u32]) -> (Kind, &[u32], &[u32]) {
    let (matched, nodes) = key[2..].split_at(key[1] as usize);
    (Kind(key[0] as u8), matched, nodes)
}

impl Lazy<'_> {
    #[inline]
    fn key(&self, state: u32) -> &Rc<[u32]> {
        &self.cache.keys[(state & OFFSET) as usize / (self.program.alphabet.kinds.len() + 1)]
    }

    #[inline]
    pub(super) fn nodes(&self, state: u32) -> &[u32] {
        parts(self.key(state)).2
    }

    /// The first pattern that `state` reports.
    #[inline(always)]
    pub(super) fn pattern(&self, state: u32) -> u16 {
        self.cache
            .rows
            .get((state & OFFSET) as usize + self.program.alphabet.kinds.len())
            .map_or(0, |&first| first as u16)
    }

    /// How many states it has, and for how many bytes of text.
    #[inline(always)]
    pub(super) fn account(&mut self) -> (usize, &mut usize) {
        (self.cache.keys.len(), &mut self.cache.passed)
    }

    /// The state for what the stepper holds, and whether the cache was emptied to make room for it.
    #[inline]
    fn intern(&mut self, behind: Kind) -> (u32, bool) {
        let (cache, classes) = (&mut *self.cache, self.program.alphabet.kinds.len());
        let Stepper { nodes, matched, .. } = &mut cache.stepper;
        if matches!(self.mode, Mode::Ends | Mode::Reverse) {
            nodes.sort_unstable();
        }
        let behind = if self.program.nfa.looks.is_empty() { Kind::OTHER } else { behind };
        let key = [&[behind.0.into(), matched.len() as u32], &matched[..], &nodes[..]].concat();
        if let Some(&state) = cache.states.get(&key[..]) {
            return (state, false);
        }
        let full = cache.words > CAPACITY;
        if full {
            cache.rows.clear();
            cache.keys.clear();
            cache.states.clear();
            (cache.starts, cache.words, cache.passed) = ([UNKNOWN; 8], 0, 0);
        }
        let flags = if matched.is_empty() { 0 } else { MATCHED } | if nodes.is_empty() { EMPTY } else { 0 };
        let state = cache.rows.len() as u32 | flags;
        cache.rows.resize(cache.rows.len() + classes, UNKNOWN);
        cache.rows.push(matched.first().copied().unwrap_or(0));
        cache.words += classes + key.len() + 16;
        let key = Rc::<[u32]>::from(key);
        cache.keys.push(Rc::clone(&key));
        cache.states.insert(key, state);
        (state, full)
    }

    #[cold]
    #[inline]
    fn build(&mut self, state: u32, class: usize) -> u32 {
        let key = Rc::clone(self.key(state));
        let ((kind, _, nodes), program, stepper) = (parts(&key), self.program, &mut self.cache.stepper);
        let is_starting = nodes.last() == Some(&STARTING);
        stepper.nodes.assign(nodes);
        if is_starting {
            stepper.nodes[nodes.len() - 1] = program.nfa.start;
        }
        let kind = if self.mode == Mode::Reverse {
            self.cache.sources.step(program, stepper, kind, class);
            program.alphabet.ahead(class)
        } else {
            stepper.step(program, kind, class, self.mode != Mode::Ends);
            program.alphabet.behind(class)
        };
        if is_starting && stepper.matched.is_empty() {
            stepper.nodes.push(STARTING);
        }
        let (next, emptied) = self.intern(kind);
        if !emptied {
            self.cache.rows[(state & OFFSET) as usize + class] = next;
        }
        next
    }

    #[inline(always)]
    pub(super) fn next(&mut self, state: u32, class: usize) -> u32 {
        match self.cache.rows[(state & OFFSET) as usize + class] {
            UNKNOWN => self.build(state, class),
            next => next,
        }
    }

    /// Steps over the bytes of `h` that are symbols and lead to a known state without flags.
    #[inline(always)]
    pub(super) fn run_plain(&self, state: u32, h: &[u8], mut at: usize) -> (u32, usize) {
        let (alphabet, rows, mut state) = (self.program.alphabet, &self.cache.rows[..], state & OFFSET);
        while let Some(&byte) = h.get(at).filter(|&&byte| byte <= alphabet.narrow) {
            // The class is added first, which takes that out of the chain of loads.
            let next = rows[usize::from(alphabet.bytes[usize::from(byte)])..][state as usize];
            if next > OFFSET {
                break;
            }
            (state, at) = (next, at + 1);
        }
        (state, at)
    }

    #[inline(always)]
    pub(super) fn start(&mut self, behind: Kind) -> u32 {
        match self.cache.starts[behind.index()] {
            UNKNOWN => self.build_start(behind),
            start => start,
        }
    }

    #[cold]
    #[inline]
    fn build_start(&mut self, behind: Kind) -> u32 {
        let (nfa, nodes) = (&self.program.nfa, &mut self.cache.stepper.nodes);
        nodes.clear();
        match self.mode {
            Mode::Ends => {}
            Mode::Attempt => nodes.push(nfa.start),
            Mode::Sweep => nodes.push(STARTING),
            Mode::Reverse => {
                let ends = (0..nfa.len() as u32).filter(|&id| matches!(nfa.node(id), Node::Match { .. }));
                ends.for_each(|id| nodes.push(id));
            }
        }
        self.cache.stepper.matched.clear();
        let (start, _) = self.intern(behind);
        self.cache.starts[behind.index()] = start;
        start
    }

    /// The match that starts at `at`, or, if `early`, any end of one. The last call of `note` has its pattern.
    #[inline(always)]
    pub(crate) fn attempt(&mut self, h: &[u8], mut at: usize, early: bool, mut note: impl FnMut(u16)) -> Attempt {
        let alphabet = self.program.alphabet;
        let (mut state, mut end) = (self.start(alphabet.before(h, at)), UNSET);
        let stop = EMPTY | if early { MATCHED } else { 0 };
        while state & stop == 0 && at <= h.len() {
            let (class, len) = alphabet.symbol(h, at);
            state = self.next(state, class);
            if state & MATCHED != 0 {
                end = at;
                note(self.pattern(state));
            }
            at += len;
        }
        Attempt { end, reach: at.min(h.len()) }
    }
}

impl Machine for Lazy<'_> {
    #[inline]
    fn restart(&mut self, behind: Kind) {
        self.state = self.start(behind);
    }

    #[inline]
    fn load(&mut self, state: &[u64], behind: Kind) {
        self.cache.stepper.load(state);
        self.cache.stepper.matched.clear();
        self.state = self.intern(behind).0;
    }

    #[inline]
    fn save(&self, state: &mut State) {
        subset::save(self.program, self.nodes(self.state), state);
    }

    #[inline(always)]
    fn step(&mut self, class: usize) -> bool {
        self.state = self.next(self.state, class);
        self.state & MATCHED != 0
    }

    #[inline(always)]
    fn is_idle(&self, _: Kind) -> bool {
        self.state & EMPTY != 0
    }

    fn report(&self, mut pattern: impl FnMut(usize)) {
        parts(self.key(self.state)).1.iter().for_each(|&matched| pattern(matched as usize));
    }

    #[inline]
    fn run(&mut self, alphabet: &Alphabet, h: &[u8], at: &mut usize, until: usize) -> Option<usize> {
        let (mut state, mut i, mut end) = (self.state, *at, None);
        while i < until && end.is_none() {
            let (class, len) = alphabet.symbol_inline(h, i);
            state = self.next(state, class);
            end = (state & MATCHED != 0).then_some(i);
            i += len;
        }
        (self.state, *at) = (state, i);
        end
    }
}
