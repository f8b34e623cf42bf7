//! Arranges a graph of blocks as nested loops, so that every jump is a `break` or a `continue`.
//!
//! A `loop` around one `match` on the state would be simpler, but every jump would then go through the one `match`,
//! and every register would be live everywhere.

use crate::list::Listed;

/// An item of a sequence, in which all jumps go forward or to the head of an enclosing loop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flow {
    /// A block.
    Block(usize),
    /// Blocks that can all reach each other.
    Loop {
        /// Those that are entered from outside. With more than one, the head of the loop must choose.
        heads: Vec<usize>,
        /// All of them.
        body: Vec<Flow>,
    },
}

/// Orders the blocks that can be reached from `entries`.
pub(super) fn structure(successors: &[Vec<usize>], entries: &[usize]) -> Vec<Flow> {
    sequence(successors, entries, &vec![true; successors.len()])
}

/// How deeply the code of `flow` is nested: each item is inside a labelled block for each that follows it.
pub(super) fn depth(flow: &[Flow]) -> usize {
    let inner = |item: &Flow| if let Flow::Loop { body, .. } = item { 1 + depth(body) } else { 0 };
    flow.iter().enumerate().map(|(index, item)| flow.len() - index + inner(item)).max().unwrap_or(0)
}

/// `open` tells which blocks a jump within this sequence can lead to.
fn sequence(successors: &[Vec<usize>], entries: &[usize], open: &[bool]) -> Vec<Flow> {
    let mut search =
        Components { successors, open, order: vec![UNSEEN; open.len()], stack: Vec::new(), found: Vec::new() };
    for &entry in entries.iter().rev() {
        if search.order[entry] == UNSEEN {
            search.visit(entry);
        }
    }
    let mut entered = vec![false; open.len()];
    entries.iter().for_each(|&entry| entered[entry] = true);
    let item = |mut members: Vec<usize>| {
        members.sort_unstable();
        let heads: Vec<usize> = members.iter().copied().filter(|&member| entered[member]).listed();
        members.iter().flat_map(|&member| &successors[member]).for_each(|&next| entered[next] = true);
        match members[..] {
            [block] if !open[block] || !successors[block].contains(&block) => Flow::Block(block),
            _ => {
                let mut inner = vec![false; open.len()];
                members.iter().for_each(|&member| inner[member] = !heads.contains(&member));
                Flow::Loop { body: sequence(successors, &heads, &inner), heads }
            }
        }
    };
    search.found.into_iter().rev().map(item).listed()
}

const UNSEEN: usize = usize::MAX;
const PLACED: usize = usize::MAX - 1;

/// Tarjan's search for strongly connected components, which finds them last first.
struct Components<'g> {
    successors: &'g [Vec<usize>],
    open: &'g [bool],
    /// Each block's place on the stack.
    order: Vec<usize>,
    stack: Vec<usize>,
    found: Vec<Vec<usize>>,
}

impl Components<'_> {
    /// Gives the lowest place on the stack that `block` can reach.
    fn visit(&mut self, block: usize) -> usize {
        let place = self.stack.len();
        self.order[block] = place;
        self.stack.push(block);
        let mut lowest = place;
        for &next in self.successors[block].iter().rev().filter(|&&next| self.open[next]) {
            lowest = lowest.min(if self.order[next] == UNSEEN { self.visit(next) } else { self.order[next] });
        }
        if lowest == place {
            let members = self.stack.split_off(place);
            members.iter().for_each(|&member| self.order[member] = PLACED);
            self.found.push(members);
        }
        lowest
    }
}
