//! One search on all the threads of the caller's rayon pool.
//!
//! With an SFA, each chunk yields a mapping and the mappings are composed. Without one, each chunk starts from a
//! guessed state or offset, and a pass in order repairs the chunks that were guessed wrong.
//!
//! Every search begins on the calling thread. That answers early questions at once, and shows how fast this pattern
//! runs on this text, which decides whether the rest is worth waking threads for.

use alloc::{vec, vec::Vec};
use core::{
    ops::Range,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    time::Duration,
};
use std::time::Instant;

use rayon::prelude::*;

use crate::{
    Program, Span,
    dfa::{sfa::Sfa, table::Table},
    search::{Cursor, scan::State},
};

/// Shorter haystacks stay on one thread, without a look at the clock.
const SMALL: usize = 128 * 1024;
/// The part that the calling thread searches first.
const TRIAL: usize = 32 * 1024;
/// The least work that is worth sharing out: several times what it costs to wake a thread.
const WORTH: Duration = Duration::from_micros(1500);
/// How much is scanned between looks at whether another thread has the answer.
const SLICE: usize = 2 << 20;
/// How far before a chunk a scan starts, to guess the state in which the chunk begins.
const OVERLAP: usize = 1024;

/// Cuts `at..until` into a few chunks for each thread, or leaves it whole if that would not pay.
fn cut(program: &Program, h: &[u8], at: usize, until: usize, trial: Instant) -> Vec<Range<usize>> {
    let expected = trial.elapsed().mul_f64(until.saturating_sub(at) as f64 / at.max(1) as f64);
    let threads = if expected < WORTH { 1 } else { rayon::current_num_threads() };
    // The first state of a chunk is dear to guess for a large DFA that starts only once.
    let dear = program.anchored_start
        && program.sfa.is_none()
        && program.ends.is_some_and(|table| table.open_states().len() > 256);
    let most = if dear { threads } else { 8 * threads };
    let count = if threads == 1 { 1 } else { (until.saturating_sub(at) / SLICE).clamp(threads, most) };
    let edge = |index: usize| match index {
        0 => at,
        _ if index == count => until.max(at),
        _ => program.alphabet.boundary(h, at + until.saturating_sub(at) / count * index),
    };
    (0..count).map(|index| edge(index)..edge(index + 1)).collect()
}

/// Counts the ends in `chunk`. With `stop`, it stops at the first, or when told to.
fn count(program: &Program, h: &[u8], chunk: Range<usize>, state: &mut State, stop: Option<&AtomicBool>) -> usize {
    let (mut at, mut ends) = (chunk.start, 0);
    while at < chunk.end && !stop.is_some_and(|stop| ends > 0 || stop.load(Relaxed)) {
        at = program.scan_ends(h, at, chunk.end.min(at + SLICE), Some(state), &mut |_, _| {
            ends += 1;
            stop.is_none()
        });
    }
    ends
}

/// The likely state at `at`.
fn guess(program: &Program, h: &[u8], at: usize, known: &State) -> State {
    let mut state = State::new();
    if let (true, Some(table)) = (program.anchored_start, program.ends) {
        let survivor = table.survivor(program.alphabet, &h[..at], SLICE / 2);
        state.push(survivor.map_or_else(|| known.first().copied().unwrap_or(0), |state| state as u64));
        return state;
    }
    // What lasted through the trial is likely to last on, unless no match is long enough for that.
    let overlap = program.max_len.map_or(OVERLAP, |most| OVERLAP.max(most as usize + 4));
    if program.max_len.is_none() && at > overlap {
        state.assign(known);
    }
    count(program, h, program.alphabet.boundary(h, at.saturating_sub(overlap))..at, &mut state, None);
    state
}

/// Counts the ends, or, if `any` will do, at least one of them.
fn count_in_chunks(program: &Program, h: &[u8], any: bool) -> usize {
    let (trial, found) = (Instant::now(), AtomicBool::new(false));
    let stop = any.then_some(&found);
    let (at, mut state) = (program.alphabet.boundary(h, TRIAL), State::new());
    let mut ends = count(program, h, 0..at, &mut state, stop);
    let is_over = |ends: usize, state: &State| {
        let dead = program.ends.zip(state.first()).is_some_and(|(table, &state)| table.is_dead(state as usize));
        let idle = program.ends.is_none() && program.anchored_start && state.iter().all(|&word| word == 0);
        any && ends > 0 || (dead || idle) && !program.ends_everywhere
    };
    let chunks = cut(program, h, at, h.len() + 1, trial);
    if chunks.len() == 1 || is_over(ends, &state) {
        return if is_over(ends, &state) { ends } else { ends + count(program, h, at..h.len() + 1, &mut state, stop) };
    }
    // A state is certain if it is the first, or if the overlap holds any match that could be under way.
    let scans = chunks.par_iter().with_max_len(1).map(|chunk| {
        let first = if chunk.start == at { state.clone() } else { guess(program, h, chunk.start, &state) };
        let (certain, mut last) =
            (chunk.start == at || program.max_len.is_some() && !program.anchored_start, first.clone());
        let ends = count(program, h, chunk.clone(), &mut last, stop);
        let fresh = || !program.anchored_start && program.first_end(h, chunk.start, chunk.end).is_some();
        if any && ends > 0 && (certain || fresh()) {
            found.store(true, Relaxed);
        }
        (certain, first, ends, last)
    });
    let scans: Vec<(bool, State, usize, State)> = scans.collect();
    if found.load(Relaxed) {
        return 1;
    }
    for (chunk, (certain, first, counted, last)) in chunks.into_iter().zip(scans) {
        if certain || first[..] == state[..] {
            (ends, state) = (ends + counted, last);
        } else {
            ends += count(program, h, chunk, &mut state, stop);
        }
        if is_over(ends, &state) {
            break;
        }
    }
    ends
}

fn reduce_mappings(program: &Program, sfa: &Sfa, table: &Table, h: &[u8]) -> bool {
    let (trial, alphabet) = (Instant::now(), program.alphabet);
    let mut image = [sfa.index(table, table.start(alphabet.before(h, 0)))];
    let mut at = 0;
    for until in [256, TRIAL] {
        at = sfa.advance(alphabet, h, at, until, &mut image);
        if let Some(verdict) = sfa.verdict(table, image[0], false) {
            return verdict;
        }
    }
    let (chunks, settled) = (cut(program, h, at, h.len(), trial), std::sync::OnceLock::new());
    let mapping = |chunk: &Range<usize>| {
        let mut mapping: Vec<u16> = if chunk.start == at { vec![image[0]] } else { (0..sfa.domain).collect() };
        let mut from = chunk.start;
        while from < chunk.end && settled.get().is_none() {
            from = sfa.advance(alphabet, h, from, chunk.end.min(from + SLICE / 8), &mut mapping);
            // The answer is known if it is the same from every state in which the chunk can begin.
            let open = mapping.iter().enumerate().filter(|&(source, _)| {
                chunk.start == at || program.anchored_start || sfa.verdict(table, source as u16, false).is_none()
            });
            let mut verdicts = open.map(|(_, &image)| sfa.verdict(table, image, false));
            if let Some(Some(verdict)) = verdicts.next()
                && (chunk.start == at || verdict && table.open_states().all(|state| !table.is_dead(state)))
                && verdicts.all(|other| other == Some(verdict))
            {
                settled.get_or_init(|| verdict);
            }
        }
        mapping
    };
    let compose = |mut first: Vec<u16>, second: Vec<u16>| {
        first.iter_mut().for_each(|image| *image = second.get(usize::from(*image)).copied().unwrap_or(sfa.domain));
        first
    };
    let whole = match &chunks[..] {
        [chunk] => Some(mapping(chunk)),
        _ => chunks.par_iter().with_max_len(1).map(mapping).reduce_with(compose),
    };
    settled.get().copied().or_else(|| sfa.verdict(table, *whole?.first()?, true)) == Some(true)
}

/// Whether there is a match.
#[inline]
pub fn is_match(program: &'static Program, h: &[u8]) -> bool {
    if h.len() < SMALL
        || program.anchored_start && program.max_len.is_some()
        || program.anchored_end && !program.anchored_start
    {
        return program.is_match(h, 0);
    }
    match (program.sfa, program.ends) {
        (Some(sfa), Some(table)) if program.filter.is_none() => reduce_mappings(program, sfa, table, h),
        _ => count_in_chunks(program, h, true) > 0,
    }
}

/// The number of offsets at which a match ends.
pub fn count_ends(program: &'static Program, h: &[u8]) -> usize {
    if h.len() < SMALL {
        count(program, h, 0..h.len() + 1, &mut State::new(), None)
    } else {
        count_in_chunks(program, h, false)
    }
}

/// Appends the matches that `cursor` finds before `limit`.
fn collect(program: &Program, h: &[u8], cursor: &mut Cursor, limit: usize, spans: &mut Vec<Span>) {
    let mut batch = [(0, 0); 32];
    cursor.limit = limit;
    while let found @ 1.. = program.next_matches(h, cursor, &mut batch) {
        spans.extend_from_slice(&batch[..found]);
    }
}

/// The matches, in order.
pub fn find_all(program: &'static Program, h: &[u8]) -> Vec<Span> {
    let (mut cursor, mut spans) = (Cursor::new(program, h, 0, false), Vec::new());
    let limit = cursor.limit;
    if h.len() < SMALL || limit < SMALL / 2 || program.anchored_end {
        collect(program, h, &mut cursor, limit, &mut spans);
        return spans;
    }
    let trial = Instant::now();
    collect(program, h, &mut cursor, TRIAL, &mut spans);
    let chunks = cut(program, h, cursor.at.min(limit), limit, trial);
    if chunks.len() == 1 {
        collect(program, h, &mut cursor, limit, &mut spans);
        return spans;
    }
    let guesses = chunks.par_iter().with_max_len(1).map(|chunk| {
        let mut spans = Vec::new();
        collect(program, h, &mut Cursor::new(program, h, chunk.start, false), chunk.end, &mut spans);
        spans
    });
    let guesses: Vec<Vec<Span>> = guesses.collect();
    spans.reserve(guesses.iter().map(Vec::len).sum());
    for (chunk, guessed) in chunks.iter().zip(guesses) {
        // Where the last match ran into this chunk, search on until a match is one that was guessed.
        let mut next = 0;
        cursor.limit = chunk.end;
        while cursor.at > chunk.start {
            next += guessed[next..].iter().take_while(|span| span.0 < cursor.at).count();
            // A guessed match that ends just here would hide an empty one, unless a true match ends here too.
            if next == 0 || guessed[next - 1].1 < cursor.at + usize::from(cursor.last_end == cursor.at) {
                break;
            }
            match program.next_match(h, &mut cursor) {
                Some(span) => spans.push(span),
                None => next = guessed.len(),
            }
            if cursor.is_done() {
                next = guessed.len();
                break;
            }
        }
        let repeated = guessed.get(next).is_some_and(|&(start, end)| start == end && end == cursor.last_end);
        spans.extend_from_slice(&guessed[next + usize::from(repeated)..]);
        if let Some(&last) = guessed[next..].last() {
            cursor.pass(last);
        }
        cursor.at = cursor.at.max(chunk.end);
    }
    spans
}
