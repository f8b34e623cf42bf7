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

/// The most instructions in one function.
const LONGEST: usize = 48;
/// The most calls in progress, apart from those of loops, which the runtime counts.
const DEEPEST: usize = 256;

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

/// Where `instruction` may go on, if `next` follows it, and whether that takes a call.
fn ways_on(instruction: &Instruction, next: Address) -> (Vec<Address>, bool) {
    match *instruction {
        Instruction::Choice([(one, _), (other, _)]) => (vec![one, other], true),
        Instruction::Switch(ref targets) => (targets.clone(), true),
        Instruction::Jump(to) => (vec![to], true),
        Instruction::Greedy(_) | Instruction::Lazy(..) | Instruction::Save(_, true) => (vec![next], true),
        Instruction::Open(_, after) => (vec![next, after], true),
        Instruction::End => (Vec::new(), false),
        _ => (vec![next], false),
    }
}

/// Whether `entry` may take more than one character.
fn is_stride(entry: &Option<(Instruction, Address)>) -> bool {
    match entry {
        Some((Instruction::Possessive(_) | Instruction::Greedy(_) | Instruction::Lazy(..), _)) => true,
        Some((Instruction::Bytes(sets), _)) => sets.len() > 1,
        _ => false,
    }
}

impl Functions {
    /// Gives `None` if `words` are too many, may call too deeply, or have a loop that takes a call for each character.
    pub(super) fn new(words: &Backtracker, alphabet: &Alphabet) -> Option<Functions> {
        let listing = words.listing(alphabet).filter(|listing| listing.len() <= MOST)?;
        let (mut begins, mut depths, mut in_a_row) = (vec![false; listing.len()], vec![0; listing.len()], 0);
        for at in (0..listing.len()).rev() {
            let Some((instruction, next)) = &listing[at] else { continue };
            let (ways, is_call) = ways_on(instruction, *next);
            in_a_row = if is_call || in_a_row == LONGEST { 0 } else { in_a_row + 1 };
            for to in ways {
                // A switch has zero for failure.
                let is_loop = to <= at && matches!(instruction, Instruction::Choice(_));
                if is_loop && !listing[to..at].iter().any(is_stride) {
                    return None;
                }
                begins[to] |= in_a_row == 0;
                depths[at] = depths[at].max(depths[to] + usize::from(in_a_row == 0));
            }
        }
        (depths[0] <= DEEPEST).then(|| Functions { words: words.clone(), listing, begins })
    }
}

#[cfg(test)]
mod tests {
    use crate::{Options, compile::compile};

    fn has_functions(pattern: &str) -> bool {
        compile(pattern, &Options::new()).unwrap().body().contains("with_functions(")
    }

    #[test]
    fn only_what_pays_and_fits_the_stack_becomes_functions() {
        assert!(has_functions(r"^(\w{1,30}) (.*)=((?:\w+,)*)"));
        assert!(!has_functions(r"^(\w{1,30}) (.*)=((?:\w|,\b)*)"), "a call for each character");
        assert!(!has_functions(&format!(r"^(\w{{1,30}}){}", "(-x)?".repeat(200))), "too deep");
        assert!(!has_functions(r"Holmes(.{1,30}),"), "the filter does nearly all the work");
    }
}
