//! Lays a DFA out as the runtime's table: outputs move onto states, and states get flags and shortcuts.

use super::{
    dfa::{DEAD, StateId},
    intern::by_number,
    subset::Matcher,
};
use crate::{
    analysis::{alphabet::Alphabet, frequency::Frequencies},
    list::Listed,
    order::Map,
    syntax::bytes::ByteSet,
};

/// The flag of a state that is entered just after a match.
pub const MATCHED: u16 = 1;
const SHORTCUT: u16 = 2;

/// A loop is skipped with SIMD if fewer bytes than this leave it. The call costs about ten steps.
const RARE_EXIT: f64 = 0.045;
/// The shortest and the longest path that is tested with SIMD.
const PATH: (usize, usize) = (20, 4096);
/// The longest path from a state in the middle of another.
const JOINED: usize = 16;
/// A cycle is unrolled to this length.
const UNROLLED: usize = 96;

/// A way over many bytes at once.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shortcut {
    /// No match can follow.
    Dead,
    /// The state loops on these bytes.
    Loop(ByteSet),
    /// These bytes, each set in at most three ranges, lead to a state without a match on the way.
    Path(Vec<ByteSet>, u16),
}

/// The contents of the runtime's `Table`.
#[derive(Clone, Debug)]
pub struct Table {
    /// For each state: its next states, its shortcut and its list of patterns.
    pub rows: Vec<u16>,
    /// A state times two to this power is its offset in `rows`.
    pub shift: u8,
    /// The number of classes.
    pub classes: usize,
    /// The states below this are dead.
    pub live: u16,
    /// The first state, by the kind behind.
    pub starts: [u16; 7],
    /// The distinct shortcuts.
    pub shortcuts: Vec<Shortcut>,
    /// Lists of patterns, each after its length; empty if only pattern 0 matches.
    pub outputs: Vec<u16>,
    /// The ascending states that can be reached before any match.
    pub open: Vec<u16>,
    /// The number of states in the DFA, the dead one not counted.
    pub states: usize,
    /// How many of them lie on paths.
    pub on_paths: usize,
}

/// A DFA whose outputs are on its states.
struct Moore {
    classes: usize,
    next: Vec<usize>,
    /// The state of the DFA, and the output on the way in. The first are the DFA's own, with no output.
    states: Vec<(StateId, u32)>,
}

impl Moore {
    fn new(matcher: &Matcher) -> Moore {
        let (dfa, mut numbers) = (&matcher.dfa, Map::default());
        let mut states: Vec<(StateId, u32)> = (0..dfa.states() as StateId).map(|state| (state, 0)).listed();
        let (targets, outputs, mut next): (&[StateId], &[u32], _) =
            (&dfa.next, &dfa.output, Vec::with_capacity(dfa.next.len()));
        while next.len() < targets.len() {
            let edge = (targets[next.len()], outputs[next.len()]);
            next.push(if edge.1 == 0 {
                edge.0 as usize
            } else {
                *numbers.or_insert_with(edge, || {
                    states.push(edge);
                    states.len() - 1
                })
            });
        }
        Moore { classes: dfa.classes, next, states }
    }

    /// The next state for each class but the end of input.
    fn row(&self, state: usize) -> &[usize] {
        &self.next[self.states[state].0 as usize * self.classes..][..self.classes - 1]
    }

    fn bytes_to(&self, state: usize, target: usize, alphabet: &Alphabet) -> ByteSet {
        let (row, mut bytes, mut class) = (self.row(state), ByteSet::EMPTY, 0);
        while class < row.len() {
            if row[class] == target {
                bytes |= alphabet.classes[class].bytes;
            }
            class += 1;
        }
        bytes
    }

    /// The only way on from `state`, if it has no output and few ranges.
    fn forced(&self, state: usize, alphabet: &Alphabet) -> Option<(ByteSet, usize)> {
        let (row, mut target, mut class) = (self.row(state), 0, 0);
        while class < row.len() {
            if row[class] != 0 && target != 0 && row[class] != target {
                return None;
            }
            (target, class) = (if row[class] != 0 { row[class] } else { target }, class + 1);
        }
        if target == 0 || target == state || self.states[target].1 != 0 {
            return None;
        }
        let bytes = self.bytes_to(state, target, alphabet);
        (1..=3).contains(&bytes.ranges().len()).then_some((bytes, target))
    }
}

/// The shortcut of each state, with paths leading to states by number, and how many states are on paths.
fn shortcuts(moore: &Moore, alphabet: &Alphabet, frequencies: &Frequencies) -> (Vec<Option<Shortcut>>, usize) {
    let count = moore.states.len();
    let (mut shortcuts, mut covered, mut on_paths) = (vec![None; count], vec![false; count], 0);
    // Large tables are tries and products, whose paths are many, short and seldom taken.
    let forced: Vec<_> =
        (0..count).map(|state| if count <= 4096 { moore.forced(state, alphabet) } else { None }).listed();
    for state in 0..count {
        if moore.states[state].0 == DEAD {
            shortcuts[state] = Some(Shortcut::Dead);
        } else if forced[state].is_none() {
            let bytes = moore.bytes_to(state, state, alphabet);
            let wide_exits = frequencies.wide && alphabet.narrow.len() < 0x100;
            if bytes.len() > 32 && !wide_exits && frequencies.chance(!bytes) < RARE_EXIT {
                shortcuts[state] = Some(Shortcut::Loop(bytes));
            }
        } else if !covered[state] {
            let (mut path, mut end, mut newly) = (Vec::new(), state, 0);
            while let Some((bytes, next)) = forced[end].filter(|_| path.len() < PATH.1) {
                newly += usize::from(!std::mem::replace(&mut covered[end], true));
                path.push(bytes);
                end = next;
                if end == state && path.len() >= UNROLLED || shortcuts[end].is_some() {
                    break;
                }
                if end != state && covered[end] && path.len() == newly {
                    // A cycle that does not pass the first state gets a path of its own.
                    covered[end] = end < state;
                    break;
                }
            }
            if path.len() >= PATH.0 {
                (shortcuts[state], on_paths) = (Some(Shortcut::Path(path, end as u16)), on_paths + newly);
            }
        }
    }
    // A state at which others join a path gets the next part of it.
    for state in (0..count).filter(|&state| on_paths > 0 && forced[state].is_none()) {
        for &joint in moore.row(state) {
            if std::mem::take(&mut covered[joint]) && shortcuts[joint].is_none() {
                let (mut path, mut end) = (Vec::new(), joint);
                while let Some((bytes, next)) = forced[end].filter(|_| path.len() < JOINED) {
                    path.push(bytes);
                    end = next;
                }
                shortcuts[joint] = (path.len() >= PATH.0).then_some(Shortcut::Path(path, end as u16));
            }
        }
    }
    (shortcuts, on_paths)
}

impl Table {
    /// The table of `matcher`, unless it has too many states for 16 bits.
    pub fn new(matcher: &Matcher, alphabet: &Alphabet, frequencies: &Frequencies) -> Option<Table> {
        let moore = Moore::new(matcher);
        let (shortcuts, on_paths) = shortcuts(&moore, alphabet, frequencies);
        let flags = |state: usize| {
            (u16::from(moore.states[state].1 != 0) * MATCHED) | (u16::from(shortcuts[state].is_some()) * SHORTCUT)
        };
        let (classes, width) = (moore.classes, moore.classes + 2);
        // Dead states come first, so that one comparison tells them.
        let (mut order, alive): (Vec<usize>, Vec<usize>) =
            (0..moore.states.len()).partition(|&state| moore.states[state].0 == DEAD);
        let last_dead = order[order.len() - 1];
        order.extend(alive);
        let place = |shift: u8| {
            let (mut numbers, mut free) = (vec![0; order.len()], 0usize);
            for &state in &order {
                let number = free + (usize::from(flags(state)) + 4 - free % 4) % 4;
                free = number + width.div_ceil(1 << shift);
                numbers[state] = u16::try_from(number).ok()?;
            }
            Some((shift, numbers))
        };
        let (shift, numbers) = (0..=width.ilog2() as u8).find_map(place)?;

        let (mut outputs, mut lists) = (Vec::new(), vec![0; matcher.outputs.count()]);
        if (1..lists.len() as u32).any(|output| matcher.outputs.get(output) != [0]) {
            for (output, list) in lists.iter_mut().enumerate() {
                let patterns = matcher.outputs.get(output as u32);
                *list = u16::try_from(outputs.len()).ok()?;
                outputs.extend([patterns.len() as u32].iter().chain(patterns).map(|&entry| entry as u16));
            }
        }
        let (mut rows, mut distinct) = (Vec::new(), Map::default());
        for state in order {
            rows.resize(usize::from(numbers[state]) << shift, 0);
            let (next, numbers, mut class): (_, &[u16], _) =
                (&moore.next[moore.states[state].0 as usize * classes..], &numbers, 0);
            while class < classes {
                rows.push(numbers[next[class]]);
                class += 1;
            }
            let shortcut = match shortcuts[state].clone().unwrap_or(Shortcut::Dead) {
                Shortcut::Path(path, to) => Shortcut::Path(path, numbers[usize::from(to)]),
                other => other,
            };
            let count = distinct.len() as u16;
            rows.extend([*distinct.or_insert_with(shortcut, || count), lists[moore.states[state].1 as usize]]);
        }
        Some(Table {
            rows,
            shift,
            classes,
            live: numbers[last_dead].checked_add(1)?,
            starts: matcher.dfa.starts.map(|state| numbers[state as usize]),
            shortcuts: by_number(distinct),
            outputs,
            open: open_states(&moore, &matcher.dfa.starts).into_iter().map(|state| numbers[state]).listed(),
            states: matcher.dfa.states() - 1,
            on_paths,
        })
    }

    /// The state after `state` and `class`.
    pub fn next(&self, state: u16, class: usize) -> u16 {
        self.rows[(usize::from(state) << self.shift) + class]
    }

    /// Its size.
    pub fn bytes(&self) -> usize {
        2 * (self.rows.len() + self.outputs.len() + self.open.len())
    }
}

fn open_states(moore: &Moore, starts: &[StateId]) -> Vec<usize> {
    let (mut open, mut stack) = (vec![false; moore.states.len()], starts.iter().map(|&state| state as usize).listed());
    let (marks, states): (&mut [bool], &[_]) = (&mut open, &moore.states);
    stack.iter().for_each(|&state| marks[state] = true);
    while let Some(state) = stack.pop() {
        let (row, mut class) = (moore.row(state), 0);
        while class < row.len() {
            if !marks[row[class]] && states[row[class]].1 == 0 {
                marks[row[class]] = true;
                stack.push(row[class]);
            }
            class += 1;
        }
    }
    (0..open.len()).filter(|&state| open[state]).listed()
}
