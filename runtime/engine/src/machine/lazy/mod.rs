//! A DFA whose states are built from the NFA when the text first needs them.
//!
//! Each thread keeps its own states, so threads share no lock. A cache that fills up starts again. One that needs new
//! states too often for the text that it passes gives up, and the caller turns to a machine that needs none.

mod cache;
mod classes;
mod halves;
mod lead;
mod reverse;
mod store;

use self::{
    cache::{Cache, UNKNOWN},
    halves::Place,
    lead::{Follower, Lead},
};
use super::{
    attempt::{Attempt, GAVE_UP},
    dfa::{self, Dfa, MATCHED, Note, Walk},
    nfa::{Automaton, Node},
    scanner::{Scan, Scanner, State},
    subset::{self, Stepper},
};
use crate::{
    text::{alphabet::Alphabet, kind::Kind},
    vector::select,
    words::{item, members, out_of_bounds},
};

/// Stands last among the nodes of a forward state until a match is seen, for the thread that starts at each symbol.
const STARTING: u32 = u32::MAX;
/// The text that is credited to a DFA when it gives up, since another machine will now pass some.
const CONSOLATION: usize = 128;

/// How many bytes an anchored walk reads before it makes ready for text outside ASCII.
const FEW: usize = 6;

/// A step with this many threads counts as one more state built.
const CROWD: usize = 128;

/// A DFA may build at once as many states as this much text would earn it.
const FREE_BYTES: usize = 4 << 20;

/// What a DFA finds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    /// The ends of all matches.
    Ends,
    /// The end of the leftmost-first match that starts where the walk does.
    Anchored,
    /// The same for a match that may start later.
    Forward,
    /// Backward, the starts of the matches that end where the walk starts.
    Reverse,
    /// Backward, the starts of the matches that may be under way where the walk starts.
    Prefix,
}

/// A cache at work for its automaton.
pub(crate) struct Lazy<'a> {
    automaton: &'a Automaton,
    mode: Mode,
    /// How many bytes of text must be passed for each new state, beyond the first few. Zero never gives up.
    ration: usize,
    cache: &'a mut Cache,
}

/// Lends this thread's DFA for `automaton` to `work`, which must not ask for another. See [`Lazy::ration`].
#[inline(always)]
pub(crate) fn with<T>(
    automaton: &Automaton,
    mode: Mode,
    ration: usize,
    work: impl FnOnce(&mut Lazy<'_>) -> Option<T>,
) -> Option<T> {
    store::lend(
        automaton.id.wrapping_add(mode as u64),
        #[inline(always)]
        |place| {
            let cache = place.get_or_insert_with(|| Cache::new(automaton.alphabet));
            work(&mut Lazy { automaton, mode, ration, cache })
        },
    )?
}

/// As `with`, for `work` that may do anything. The cache is taken out meanwhile.
#[inline]
pub(crate) fn with_own<T>(
    automaton: &Automaton,
    mode: Mode,
    ration: usize,
    work: impl FnOnce(&mut Lazy<'_>) -> T,
) -> T {
    let key = automaton.id.wrapping_add(mode as u64);
    let mut cache = store::swap(key, None).unwrap_or_else(|| Cache::new(automaton.alphabet));
    let result = work(&mut Lazy { automaton, mode, ration, cache: &mut cache });
    store::swap(key, Some(cache));
    result
}

/// Does `scan` with a DFA that never gives up.
pub(crate) fn scan(scan: &mut Scan<'_>) {
    with_own(scan.automaton, Mode::Ends, 0, |dfa| (scan.job)(&mut LazyScanner { dfa, state: 0 }));
}

impl Lazy<'_> {
    /// Takes up `walk` again, as far as `until`.
    #[inline(never)]
    pub(crate) fn advance(&mut self, walk: &mut Walk, h: &[u8], until: usize, early: bool) {
        let (alphabet, from) = (self.automaton.alphabet, walk.at);
        walk.advance::<_, true>(self, alphabet, h, until, early);
        self.credit(walk.at - from, walk.end == GAVE_UP);
    }

    /// Walks from `at` to the end of the last match, or, if `early`, of the first.
    #[inline]
    pub(crate) fn walk(&mut self, h: &[u8], at: usize, early: bool) -> Walk {
        let mut walk = Walk::new(self, self.automaton.alphabet, h, at);
        self.advance(&mut walk, h, h.len() + 1, early);
        walk
    }

    /// The same for one pattern. It gives up at `until`. A short walk over ASCII needs no call, nor does a very
    /// short one over any text if it is known to be `ANCHORED`.
    #[inline(always)]
    pub(crate) fn attempt<const ANCHORED: bool>(
        &mut self,
        h: &[u8],
        (at, until): (usize, usize),
        early: bool,
    ) -> Attempt {
        let (alphabet, text) = (self.automaton.alphabet, &h[..until.min(h.len())]);
        let mut walk = Walk::new(self, alphabet, h, at);
        walk.coast::<_, false>(self, alphabet, text);
        let stops = dfa::SPECIAL | usize::from(early);
        let next = loop {
            let next = walk.glide::<_, false>((self, alphabet), text, stops, &mut 0);
            // Most anchored walks are over within a few characters, sooner than a loop for their script is set up.
            let is_near = ANCHORED && walk.at < at + FEW;
            if !(is_near && text.get(walk.at).is_some_and(|&byte| byte > alphabet.narrow)) {
                break next;
            }
            let (class, len) = alphabet.wide(h, walk.at);
            match self.peek(walk.state, class) {
                next if next & stops != 0 => break next,
                next => walk.enter::<Self, false>(next, len, &mut 0),
            }
        };
        crate::testing::count(walk.at - at);
        self.credit(walk.at - at, false);
        // Any other state that stops a walk is dead or has a match.
        if next != 0 && next != UNKNOWN as usize {
            return Attempt { end: select(next & MATCHED != 0, walk.at, walk.end), reach: walk.at + 1 };
        }
        self.finish(h, [walk.state, walk.at, walk.end, until], early)
    }

    /// The rest of a walk that has reached `state` at `at`, and whose last match had this `end`.
    #[inline(never)]
    fn finish(&mut self, h: &[u8], [state, at, end, until]: [usize; 4], early: bool) -> Attempt {
        let mut walk = Walk::resumed(state, at);
        walk.end = end;
        self.advance(&mut walk, h, until.min(h.len() + 1), early);
        if walk.is_over { walk.outcome(h) } else { Attempt::gave_up(walk.at) }
    }

    /// In a function of its own, all that it needs stays in registers.
    #[inline(never)]
    fn walk_halves(&mut self, text: &[u8], place: Place) -> Place {
        let idle = self.start(Kind::OTHER);
        let (place, saved) = halves::walk(self.byte_steps(self.automaton.alphabet), text, place, idle);
        self.cache.savings.add(saved);
        place
    }

    /// Backward, the lowest start in `stretch`, or `UNSET`; `None` if it gave up.
    #[inline(never)]
    pub(crate) fn walk_back(&mut self, h: &[u8], stretch: (usize, usize), early: bool) -> Option<usize> {
        let found = dfa::lowest_start(self, self.automaton.alphabet, h, stretch, early);
        self.credit(found.map_or(0, |found| found.1), found.is_none());
        Some(found?.0)
    }

    /// For the ends of a set: tells `found` the patterns that match from `from` on and where they end, until it returns
    /// true, and whether it did; `None` if the DFA gave up. If the set `is_anchored`, it stops when no rule is under way.
    pub(crate) fn each_pattern(
        &mut self,
        h: &[u8],
        from: usize,
        is_anchored: bool,
        found: &mut dyn FnMut(usize, usize) -> bool,
    ) -> Option<bool> {
        let (alphabet, mut at, mut reported) = (self.automaton.alphabet, from, 0);
        let mut state = self.start(alphabet.before(h, at));
        let ended = loop {
            if at > h.len() || is_anchored && at > from && self.is_idle(state) {
                break Some(false);
            }
            let stop = if is_anchored { at + 4 + (at - from) / 4 } else { h.len() };
            let (text, steps) = (&h[..stop.min(h.len())], self.byte_steps(alphabet));
            while let Some(&byte) = text.get(at) {
                let next = steps(state, byte);
                if next & (MATCHED | dfa::SPECIAL) != 0 && next != reported {
                    break;
                }
                (state, at) = (next, at + 1);
            }
            drop(steps);
            let (class, len) = alphabet.symbol(h, at);
            let known = self.peek(state, class);
            let Some(next) = self.settle(state, class, known, at - from) else { break None };
            // Building a state may have emptied the cache, and the number then means another.
            (state, at, reported) = (
                next,
                at + len,
                if next & MATCHED != 0 {
                    next
                } else if next == known {
                    reported
                } else {
                    0
                },
            );
            if state & MATCHED != 0 && self.patterns(state).iter().any(|&pattern| found(pattern as usize, at - len)) {
                break Some(true);
            }
        };
        crate::testing::count(at - from);
        // The usual ways of a set start over, so what was read before giving up has saved nothing.
        self.credit(if ended.is_some() { at - from } else { 0 }, ended.is_none());
        ended
    }

    /// Notes that `bytes` of text were passed.
    #[inline]
    fn credit(&mut self, bytes: usize, gave_up: bool) {
        self.cache.passed = self.cache.passed.saturating_add(bytes + if gave_up { CONSOLATION } else { 0 });
    }

    /// The patterns that `state` reports, ascending.
    #[inline]
    fn patterns(&self, state: usize) -> &[u32] {
        self.cache.key(state).matched
    }

    /// Whether the only thread in a forward `state` is the one that starts there.
    #[inline]
    pub(crate) fn has_only_begun(&self, state: usize) -> bool {
        self.cache.key(state).nodes == [STARTING]
    }

    /// Whether no thread is under way in `state`.
    #[inline]
    fn is_idle(&self, state: usize) -> bool {
        self.cache.key(state).nodes.is_empty()
    }

    /// The state for what `stepper` holds.
    fn intern(&mut self, stepper: &Stepper, kind: Kind, lead: Lead) -> usize {
        let kind = if self.automaton.nfa.looks.is_empty() { Kind::OTHER } else { kind };
        let is_dead = stepper.nodes.is_empty() && self.mode != Mode::Ends;
        self.cache.intern(cache::Key { kind, matched: &stepper.matched, nodes: &stepper.nodes, lead }, is_dead)
    }

    #[cold]
    fn build(&mut self, state: usize, class: usize, read: usize) -> Option<usize> {
        let free = (256 + 4 * self.automaton.nfa.len()).min(FREE_BYTES / self.ration.max(1));
        if self.cache.built.saturating_sub(free).saturating_mul(self.ration) > self.cache.passed.saturating_add(read) {
            return None;
        }
        if self.mode == Mode::Ends && !self.cache.is_nearly_full() {
            let idle = self.start(self.cache.key(state).kind);
            if idle != state && self.peek(idle, class) == UNKNOWN as usize {
                self.step(idle, class);
            }
        }
        Some(self.step(state, class))
    }

    /// Works out the next state, and notes it in the row of `state`, unless the cache had to be emptied.
    #[inline(never)]
    fn step(&mut self, state: usize, class: usize) -> usize {
        let (automaton, cache) = (self.automaton, &mut *self.cache);
        // A step with many threads is dear even if it leads to a known state.
        cache.built += cache.key(state).nodes.len() / CROWD;
        let (key, stepper) = (cache.key(state), &mut Stepper::new());
        let (kind, is_starting) = (key.kind, key.nodes.last() == Some(&STARTING));
        stepper.nodes.assign(key.nodes);
        if let Some(last) = stepper.nodes.last_mut().filter(|_| is_starting) {
            *last = automaton.nfa.start;
        }
        // What the thread that starts here does is the same in every state, and in a large set is most of the work.
        let idle = cache.starts[kind.index()];
        let begun = (self.mode == Mode::Ends && idle != UNKNOWN).then(|| cache.rows[idle as usize + class]);
        let begun = begun.filter(|&begun| begun != UNKNOWN);
        if self.mode == Mode::Ends && begun.is_none() {
            stepper.begin(automaton.nfa);
        }
        let mut follower = Follower::new(key.lead, key.nodes.len().checked_sub(1).filter(|_| is_starting));
        let kind = if matches!(self.mode, Mode::Reverse | Mode::Prefix) {
            cache.sources.step(automaton, stepper, kind, class);
            automaton.alphabet.ahead(class)
        } else {
            stepper
                .step(automaton, (kind, class), self.mode != Mode::Ends, &mut |reached| follower.next_thread(reached));
            if let Some(begun) = begun.map(|begun| cache.key(begun as usize)) {
                stepper.absorb(begun.nodes, begun.matched);
            }
            automaton.alphabet.behind(class)
        };
        let lead = match self.mode {
            Mode::Forward => follower.finish(stepper.nodes.len(), !stepper.matched.is_empty()),
            _ => Lead::default(),
        };
        if !matches!(self.mode, Mode::Anchored | Mode::Forward) {
            // Priority does not matter, so sorting makes equal sets one state.
            stepper.nodes.clear();
            members(&stepper.reached).for_each(|node| stepper.nodes.push(node as u32));
        } else if is_starting && stepper.matched.is_empty() {
            stepper.nodes.push(STARTING);
        }
        let is_kept = !cache.clear_if_full(self.ration);
        let next = self.intern(stepper, kind, lead);
        if is_kept {
            self.cache.rows[state + class] = next as u32;
        }
        next
    }

    #[cold]
    fn build_start(&mut self, kind: Kind) -> usize {
        let (nfa, stepper) = (self.automaton.nfa, &mut Stepper::new());
        match self.mode {
            Mode::Ends => {}
            Mode::Anchored => stepper.nodes.push(nfa.start),
            Mode::Forward => stepper.nodes.push(STARTING),
            Mode::Reverse | Mode::Prefix => {
                let is_first = |&id: &u32| self.mode == Mode::Prefix || matches!(nfa.node(id), Node::Match { .. });
                (0..nfa.len() as u32).filter(is_first).for_each(|id| stepper.nodes.push(id));
            }
        }
        let start = self.intern(stepper, kind, Lead::default());
        self.cache.starts[kind.index()] = start as u32;
        start
    }
}

impl Dfa for Lazy<'_> {
    const FRESH: usize = cache::FRESH;

    #[inline(always)]
    fn start(&mut self, kind: Kind) -> usize {
        match self.cache.starts[kind.index()] {
            UNKNOWN => self.build_start(kind),
            start => start as usize,
        }
    }

    #[inline(always)]
    fn hurry(&mut self, _: &Alphabet, text: &[u8], place: Place) -> Place {
        let pays = self.mode != Mode::Anchored && place.1 + halves::LEAST <= text.len() && self.cache.savings.allow();
        if pays { self.walk_halves(text, place) } else { place }
    }

    #[inline(always)]
    fn steps(&self) -> impl Fn(usize, usize) -> usize {
        let rows = &self.cache.rows[..];
        // The class is known first, so adding it first takes a cycle off each step.
        move |state, class| item(rows.get(class..).unwrap_or_default(), state) as usize
    }

    #[inline(always)]
    fn byte_steps(&self, _: &Alphabet) -> impl Fn(usize, u8) -> usize {
        let (rows, columns) = (&self.cache.rows[..], self.cache.classes.columns());
        let end = rows.len().saturating_sub(self.cache.classes.escape());
        move |state, byte| {
            if state >= end {
                out_of_bounds();
            }
            // SAFETY: a column is a whole number of entries, and no more than `escape`, so this is an entry of the rows.
            unsafe { *rows.as_ptr().byte_add(columns[usize::from(byte)] as usize).add(state) as usize }
        }
    }

    #[inline(always)]
    fn pair_steps(&self, _: &Alphabet) -> impl Fn(usize, [u8; 2]) -> usize {
        let (steps, classes) = (self.steps(), &self.cache.classes);
        move |state, pair| steps(state, classes.of_pair(pair))
    }

    #[inline(always)]
    fn looks_behind(&self) -> bool {
        !self.automaton.nfa.looks.is_empty()
    }

    #[inline(always)]
    fn expect_script(&mut self, lead: u8) {
        self.cache.classes.expect(self.automaton.alphabet, lead);
    }

    #[inline(always)]
    fn symbols(&self, alphabet: &Alphabet, _: u8) -> impl Fn(&[u8], usize) -> (usize, usize) {
        let classes = &self.cache.classes;
        #[inline(always)]
        move |h, at| {
            if let Some(&pair) = h.get(at..).and_then(<[u8]>::first_chunk) {
                let class = classes.of_pair(pair);
                if class != classes.escape() {
                    return (class, 1 + usize::from(pair[0] >> 7));
                }
            }
            alphabet.symbol(h, at)
        }
    }

    #[inline(always)]
    fn settle(&mut self, state: usize, class: usize, next: usize, read: usize) -> Option<usize> {
        if next == UNKNOWN as usize { self.build(state, class, read) } else { Some(next) }
    }

    /// It has no shortcuts, so only dead states are special.
    #[inline(always)]
    fn is_dead(&self, _: usize) -> bool {
        true
    }

    fn skip(&self, state: usize, _: &[u8], at: usize) -> (usize, usize) {
        (state, at)
    }

    fn skip_back(&self, _: usize, h: &[u8], _: usize) -> usize {
        h.len()
    }

    #[inline(always)]
    fn note(&self, state: usize) -> Note {
        self.cache.note(state)
    }
}

struct LazyScanner<'l, 'a> {
    dfa: &'l mut Lazy<'a>,
    state: usize,
}

impl Scanner for LazyScanner<'_, '_> {
    fn restart(&mut self, behind: Kind) {
        self.state = self.dfa.start(behind);
    }

    fn load(&mut self, state: &[u64], behind: Kind) {
        let stepper = &mut Stepper::new();
        stepper.load(state);
        self.dfa.cache.clear_if_full(self.dfa.ration);
        self.state = self.dfa.intern(stepper, behind, Lead::default());
    }

    fn save(&self, state: &mut State) {
        subset::save(self.dfa.automaton.nfa, self.dfa.cache.key(self.state).nodes, state);
    }

    fn is_idle(&self, _: Kind) -> bool {
        self.dfa.is_idle(self.state)
    }

    fn report(&self, pattern: &mut dyn FnMut(usize)) {
        self.dfa.patterns(self.state).iter().for_each(|&matched| pattern(matched as usize));
    }

    fn run(&mut self, _: &Alphabet, h: &[u8], at: &mut usize, until: usize) -> Option<usize> {
        let mut walk = Walk::resumed(self.state, *at);
        self.dfa.advance(&mut walk, h, until, true);
        (self.state, *at) = (walk.state, walk.at);
        walk.outcome(h).matched().then_some(walk.end)
    }
}
