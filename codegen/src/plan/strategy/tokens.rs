//! Recognises a pattern that cuts all the text into short matches, such as `\w+|\s+|.`, but not `\w+` or `.+`.

use super::attempts::{self, Attempts};
use crate::{
    automata::{
        dfa::{DEAD, Dfa, StateId},
        subset::{self, Reports},
    },
    order::Map,
    plan::{
        budget::{Allowance, Role},
        form::Form,
    },
};

/// The share of the text with which a match must be able to start.
const EVERYWHERE: f64 = 0.9;
/// With fewer alternatives, matches are seldom short.
const BRANCHES: usize = 3;
/// The most entries of the table, which has to stay in the first-level cache.
const ENTRIES: usize = 8000;

/// The flags of a state: the symbol that led to it was a restart, and a match ended just before that.
const RESTARTED: usize = 1;
const MATCHED: usize = 2;

/// The contents of the runtime's `Tokens`.
#[derive(Clone, Debug)]
pub struct Tokens {
    /// The rows of the DFA that starts again where it dies. Its first state is 0.
    pub rows: Vec<u16>,
    /// What finds the matches that it cannot settle.
    pub attempts: Attempts,
}

/// The rows for a pattern that suits the strategy.
pub(super) fn rows(form: &Form<'_>) -> Option<Vec<u16>> {
    let (alphabet, frequencies) = (&form.subject.alphabet, &form.subject.frequencies);
    let suits = form.role == Role::Alone
        && form.filter.is_none()
        && form.shape.min > 0
        && form.tree.branches().len() >= BRANCHES
        && (alphabet.narrow.len() == 0x100 || alphabet.decodes() && !form.options.bytes)
        && frequencies.chance(attempts::first_bytes(form)) > EVERYWHERE;
    let dfa =
        suits.then(|| subset::minimal(form.nfa, alphabet, Reports::Leftmost, form.budget(Allowance::Usual)))??.dfa;
    // A restart does not know what is behind it.
    dfa.starts.iter().all(|&start| start == dfa.starts[0]).then(|| restarting(&dfa))?
}

fn restarting(dfa: &Dfa) -> Option<Vec<u16>> {
    let (start, stride) = (dfa.starts[0], dfa.classes.next_multiple_of(4) + 4);
    let (mut states, mut offsets) = (vec![(start, 0)], Map::default());
    offsets.or_insert_with((start, 0), || 0);
    let mut rows = Vec::new();
    while let Some(&(state, flags)) = states.get(rows.len() / stride) {
        let end = rows.len() + stride;
        rows.resize(rows.len() + flags, 0);
        for class in 0..dfa.classes {
            let next: (StateId, usize) = match dfa.edge(state, class) {
                _ if class == dfa.classes - 1 => (state, 0),
                (DEAD, output) => (dfa.edge(start, class).0, RESTARTED | if output == 0 { 0 } else { MATCHED }),
                (next, _) => (next, 0),
            };
            rows.push(*offsets.or_insert_with(next, || {
                states.push(next);
                ((states.len() - 1) * stride + next.1) as u16
            }));
        }
        rows.resize(end, 0);
        if states.len() * stride > ENTRIES {
            return None;
        }
    }
    Some(rows)
}
