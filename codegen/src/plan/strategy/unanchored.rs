//! The unanchored DFA as code, for `is_match` on a pattern with no filter, such as `\S\s`.

use crate::plan::relaxed::Relaxed;
use crate::{
    analysis::alphabet::Label,
    automata::{
        dfa::{DEAD, Dfa},
        subset::Reports,
    },
    list::Listed,
    plan::{budget::Role, code::Code, cost, form::Form},
    syntax::{look::Kind, node::Node},
};

/// A larger DFA would cost more to build than it saves.
const MOST_STATES: usize = 24;
/// The length of a line, for the estimate.
const LINE: usize = 48;

/// The contents of the runtime's `Unanchored`.
#[derive(Clone, Debug)]
pub struct Unanchored {
    /// The DFA, perhaps of the pattern without its upper counts.
    pub code: Code,
    /// If so, the longest match that cannot break one.
    pub sure_len: Option<u32>,
}

impl Unanchored {
    /// `structure` is what must be found of the form.
    pub(super) fn new(form: &Form<'_>, structure: &Node<Label>) -> Option<Unanchored> {
        let suits = form.filter.is_none() && form.role == Role::Alone;
        let relaxed = suits.then(|| Relaxed::new(structure))?;
        let dfa = (relaxed.size() <= 4 * MOST_STATES).then(|| relaxed.dfa(form, Reports::Forward, MOST_STATES))??;
        let code = beats_table(form, &dfa).then(|| Code::of_matcher(&dfa, form.subject, !form.options.bytes))??;
        Some(Unanchored { code, sure_len: relaxed.sure_len })
    }
}

/// Whether code is expected to be done with a line of ordinary text before a table is. It needs no set-up, but mispredicts
/// a branch whenever a state is not left in its likeliest way.
fn beats_table(form: &Form<'_>, dfa: &Dfa) -> bool {
    let classes = &form.subject.alphabet.classes[..dfa.classes - 1];
    let chances: Vec<f64> = classes.iter().map(|class| form.subject.frequencies.chance(class.bytes)).listed();
    let total: f64 = chances.iter().sum();
    // For each state, the chance of each next one. A match ends the search, as the dead state does.
    let ways = |state: usize| {
        let mut ways = vec![0.0; dfa.states()];
        for (class, chance) in chances.iter().enumerate() {
            let (next, output) = dfa.edge(state as u32, class);
            ways[if output == 0 { next } else { DEAD } as usize] += chance / total;
        }
        ways
    };
    let ways: Vec<Vec<f64>> = (0..dfa.states()).map(ways).listed();
    let (mut now, mut lead) = (vec![0.0; dfa.states()], cost::TABLE_WALK);
    now[dfa.starts[Kind::Edge as usize] as usize] = 1.0;
    for _ in 0..LINE {
        let mut next = vec![0.0; dfa.states()];
        for (&here, ways) in now.iter().zip(&ways).skip(1).filter(|(here, _)| **here > 1e-3) {
            lead += here * (cost::TABLE_STEP - cost::MISPREDICTION * (1.0 - ways.iter().copied().fold(0.0, f64::max)));
            next.iter_mut().zip(ways).for_each(|(next, way)| *next += here * way);
        }
        now = next;
    }
    lead > 0.0
}
