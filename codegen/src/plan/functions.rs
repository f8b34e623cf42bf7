//! Decides whether a backtracker is generated as functions, and where each of them begins.

use crate::{
    analysis::alphabet::Alphabet,
    automata::backtrack::{
        Backtracker,
        listing::{Address, Instruction},
    },
};

/// The most words of instructions. rustc takes about a second to optimise a thousand.
const MOST: usize = 5000;

/// A backtracker as functions.
#[derive(Clone, Debug)]
pub struct Functions {
    /// The words, which the runtime needs for what is rare.
    pub words: Backtracker,
    /// Each instruction at its address, with that of the next.
    pub listing: Vec<Option<(Instruction, Address)>>,
    /// For each address, whether a function begins there, since it is called or jumped to.
    pub begins: Vec<bool>,
}

impl Functions {
    /// Gives `None` if `words` are too many, or have a loop that takes a call for each character.
    pub(super) fn new(words: &Backtracker, alphabet: &Alphabet) -> Option<Functions> {
        let listing = words.listing(alphabet).filter(|listing| listing.len() <= MOST)?;
        let (mut begins, mut last_run) = (vec![false; listing.len()], None);
        for (at, entry) in listing.iter().enumerate() {
            let Some((instruction, next)) = entry else { continue };
            let called = match *instruction {
                Instruction::Choice([(one, _), (other, _)])
                    if last_run < Some(one.min(other)) && one.min(other) <= at =>
                {
                    return None;
                }
                Instruction::Choice([(one, _), (other, _)]) => vec![one, other],
                Instruction::Switch(ref targets) => targets.clone(),
                Instruction::Jump(to) => vec![to],
                Instruction::Greedy(_) | Instruction::Lazy(..) | Instruction::Save(_, true) => vec![*next],
                Instruction::Open(_, after) => vec![*next, after],
                _ => Vec::new(),
            };
            called.into_iter().for_each(|to| begins[to] = true);
            last_run = match instruction {
                Instruction::Possessive(_) | Instruction::Greedy(_) | Instruction::Lazy(..) => Some(at),
                Instruction::Bytes(sets) if sets.len() > 1 => Some(at),
                _ => last_run,
            };
        }
        Some(Functions { words: words.clone(), listing, begins })
    }
}
