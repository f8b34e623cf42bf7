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
};

use rayon::prelude::*;

use super::pace::Pace;
use crate::{
    floor::{
        cursor::{Cursor, FirstHits},
        tables::Floor,
    },
    iter::Ends,
    machine::{scanner::State, sfa::Sfa, table::Table},
    program::Program,
    span::Span,
    strategy::search::Search,
};

/// How much is scanned between looks at whether another thread has the answer.
const SLICE: usize = 2 << 20;

/// Counts the ends in `chunk`. With `stop`, it stops at the first, or when told to.
fn count(floor: &Floor, h: &[u8], chunk: Range<usize>, state: &mut State, stop: Option<&AtomicBool>) -> usize {
    let (mut at, mut ends) = (chunk.start, 0);
    while at < chunk.end && !stop.is_some_and(|stop| ends > 0 || stop.load(Relaxed)) {
        at = floor.scan_ends(h, at, chunk.end.min(at + SLICE), Some(state), &mut |_, _| {
            ends += 1;
            stop.is_none()
        });
    }
    ends
}

/// The likely state at `at`.
fn guess(floor: &Floor, h: &[u8], at: usize, known: &State, overlap: usize) -> State {
    let mut state = State::new();
    if let (true, Some(table)) = (floor.anchored_start, floor.table()) {
        let survivor = table.survivor(floor.alphabet(), &h[..at], SLICE / 2);
        state.push(survivor.map_or_else(|| known.first().copied().unwrap_or(0), |state| state as u64));
        return state;
    }
    // What lasted through the trial is likely to last on, unless no match is long enough for that.
    let overlap = floor.max_len.map_or(overlap, |most| overlap.max(most as usize + 4));
    if floor.max_len.is_none() && at > overlap {
        state.assign(known);
    }
    count(floor, h, floor.alphabet().boundary(h, at.saturating_sub(overlap))..at, &mut state, None);
    state
}

/// Counts the ends, or, if `any` will do, at least one of them.
fn count_in_chunks(floor: &Floor, h: &[u8], pace: &Pace, any: bool) -> usize {
    let found = AtomicBool::new(false);
    let stop = any.then_some(&found);
    let (at, mut state) = (floor.alphabet().boundary(h, pace.trial), State::new());
    let mut ends = count(floor, h, 0..at, &mut state, stop);
    let is_over = |ends: usize, state: &State| {
        let dead = floor.table().zip(state.first()).is_some_and(|(table, &state)| table.is_dead(state as usize));
        let idle = floor.table().is_none() && floor.anchored_start && state.iter().all(|&word| word == 0);
        any && ends > 0 || (dead || idle) && !floor.ends_everywhere
    };
    let chunks = pace.cut(floor, h, at..h.len() + 1);
    if chunks.len() == 1 || is_over(ends, &state) {
        return if is_over(ends, &state) { ends } else { ends + count(floor, h, at..h.len() + 1, &mut state, stop) };
    }
    // A state is certain if it is the first, or if the overlap holds any match that could be under way.
    let scans = chunks.par_iter().with_max_len(1).map(|chunk| {
        let first = if chunk.start == at { state.clone() } else { guess(floor, h, chunk.start, &state, pace.overlap) };
        let (certain, mut last) =
            (chunk.start == at || floor.max_len.is_some() && !floor.anchored_start, first.clone());
        let ends = count(floor, h, chunk.clone(), &mut last, stop);
        let fresh = || !floor.anchored_start && floor.first_end(h, chunk.start, chunk.end).is_some();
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
            ends += count(floor, h, chunk, &mut state, stop);
        }
        if is_over(ends, &state) {
            break;
        }
    }
    ends
}

fn reduce_mappings(floor: &Floor, sfa: &Sfa, table: &Table, h: &[u8], pace: &Pace) -> bool {
    let alphabet = floor.alphabet();
    let mut image = [sfa.index(table, table.start(alphabet.before(h, 0)))];
    let mut at = 0;
    for until in [pace.trial / 128, pace.trial] {
        at = sfa.advance(alphabet, h, at, until, &mut image);
        if let Some(verdict) = sfa.verdict(table, image[0], false) {
            return verdict;
        }
    }
    let (chunks, settled) = (pace.cut(floor, h, at..h.len()), std::sync::OnceLock::new());
    let mapping = |chunk: &Range<usize>| {
        let mut mapping: Vec<u16> = if chunk.start == at { vec![image[0]] } else { (0..sfa.domain).collect() };
        let mut from = chunk.start;
        while from < chunk.end && settled.get().is_none() {
            from = sfa.advance(alphabet, h, from, chunk.end.min(from + SLICE / 8), &mut mapping);
            // The answer is known if it is the same from every state in which the chunk can begin.
            let open = mapping.iter().enumerate().filter(|&(source, _)| {
                chunk.start == at || floor.anchored_start || sfa.verdict(table, source as u16, false).is_none()
            });
            let mut verdicts = open.map(|(_, &image)| sfa.verdict(table, image, false));
            let Some(Some(verdict)) = verdicts.next() else { continue };
            if (chunk.start == at || verdict && table.open_states().all(|state| !table.is_dead(state)))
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

/// Whether there is a match, by the pattern's own strategy. It reads past each chunk, so matches must be short.
fn starts_in_a_chunk(search: &Search, h: &[u8], pace: &Pace) -> bool {
    let has_start = |starts: Range<usize>| {
        let mut cursor = search.cursor(h, search.floor.char_start(h, starts.start), FirstHits::default());
        (cursor.early, cursor.place.limit) = (true, cursor.place.limit.min(starts.end));
        search.next(h, &mut cursor, &mut [(0, 0)]) > 0
    };
    has_start(0..pace.trial)
        || match &pace.cut(&search.floor, h, pace.trial..h.len() + 1)[..] {
            [rest] => has_start(rest.clone()),
            chunks => chunks.par_iter().with_max_len(1).cloned().any(has_start),
        }
}

/// Whether there is a match.
#[inline]
pub fn is_match(program: &Program, h: &[u8]) -> bool {
    let floor = program.scanning();
    let reads_little = if floor.anchored_start { floor.max_len.is_some() } else { floor.anchored_end };
    match (Pace::start(h.len()).filter(|_| !reads_little && floor.exact.is_none()), floor.sfa.zip(floor.table())) {
        (None, _) => program.is_match(h, 0),
        (Some(pace), Some((sfa, table))) if floor.filter.is_none() => reduce_mappings(floor, sfa, table, h, &pace),
        (Some(pace), _) if floor.max_len.is_some() && floor.filter.is_some() && !floor.anchored_start => {
            starts_in_a_chunk(program.shortest_form(), h, &pace)
        }
        (Some(pace), _) => count_in_chunks(floor, h, &pace, true) > 0,
    }
}

/// The number of offsets at which a match ends.
pub fn count_ends(program: &Program, h: &[u8]) -> usize {
    match Pace::start(h.len()) {
        // What a look-around has learnt is of use all along the text, so one thread keeps it.
        _ if program.scanning().exact.is_some() => {
            let mut ends = Ends::new(program);
            core::iter::from_fn(|| ends.next(h)).count()
        }
        None => count(program.scanning(), h, 0..h.len() + 1, &mut State::new(), None),
        Some(pace) => count_in_chunks(program.scanning(), h, &pace, false),
    }
}

/// Appends the matches that `cursor` finds before `limit`.
fn collect(search: &Search, h: &[u8], cursor: &mut Cursor, limit: usize, spans: &mut Vec<Span>) {
    let mut batch = [(0, 0); 32];
    cursor.place.limit = limit;
    while let found @ 1.. = search.next(h, cursor, &mut batch) {
        spans.extend_from_slice(&batch[..found]);
    }
}

/// The matches, in order.
pub fn find_all(program: &Program, h: &[u8]) -> Vec<Span> {
    let (search, floor) = (&program.search, &program.search.floor);
    let cursor_at = |at: usize| search.cursor(h, floor.char_start(h, at), FirstHits::default());
    let (mut cursor, mut spans) = (cursor_at(0), Vec::new());
    let limit = cursor.place.limit;
    let Some(pace) = Pace::start(limit.saturating_sub(1)).filter(|_| !floor.anchored_end) else {
        collect(search, h, &mut cursor, limit, &mut spans);
        return spans;
    };
    collect(search, h, &mut cursor, pace.trial, &mut spans);
    let chunks = pace.cut(floor, h, cursor.place.at.min(limit)..limit);
    if chunks.len() == 1 {
        collect(search, h, &mut cursor, limit, &mut spans);
        return spans;
    }
    let guesses = chunks.par_iter().with_max_len(1).map(|chunk| {
        let mut spans = Vec::new();
        collect(search, h, &mut cursor_at(chunk.start), chunk.end, &mut spans);
        spans
    });
    let guesses: Vec<Vec<Span>> = guesses.collect();
    spans.reserve(guesses.iter().map(Vec::len).sum());
    for (chunk, guessed) in chunks.iter().zip(guesses) {
        // Where the last match ran into this chunk, search on until a match is one that was guessed.
        let mut next = 0;
        cursor.place.limit = chunk.end;
        while cursor.place.at > chunk.start {
            next += guessed[next..].iter().take_while(|span| span.0 < cursor.place.at).count();
            // A guessed match that ends just here would hide an empty one, unless a true match ends here too.
            if next == 0
                || guessed[next - 1].1 < cursor.place.at + usize::from(cursor.place.last_end == cursor.place.at)
            {
                break;
            }
            let mut one = [(0, 0)];
            let found = search.next(h, &mut cursor, &mut one);
            spans.extend_from_slice(&one[..found]);
            if cursor.place.is_done() {
                next = guessed.len();
                break;
            }
        }
        let repeated = guessed.get(next).is_some_and(|&(start, end)| start == end && end == cursor.place.last_end);
        spans.extend_from_slice(&guessed[next + usize::from(repeated)..]);
        if let Some(&last) = guessed[next..].last() {
            cursor.place.pass(last);
        }
        cursor.place.at = cursor.place.at.max(chunk.end);
    }
    spans
}
