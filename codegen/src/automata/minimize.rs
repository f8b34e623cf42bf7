//! Hopcroft's minimisation, over the transitions between live states only, since most DFAs here are sparse.

use super::{
    dfa::{DEAD, Dfa, StateId},
    intern::Interner,
};
use crate::list::Listed;

/// The transitions into each state, as indices into the DFA's table.
struct Incoming {
    offsets: Vec<usize>,
    edges: Vec<u32>,
}

impl Incoming {
    fn new(dfa: &Dfa) -> Incoming {
        let (next, mut offsets): (&[StateId], _) = (&dfa.next, vec![0; dfa.states() + 1]);
        let (ends, mut edge): (&mut [usize], _) = (&mut offsets, 0);
        while edge < next.len() {
            ends[next[edge] as usize] += (next[edge] != DEAD) as usize;
            edge += 1;
        }
        (1..ends.len()).for_each(|state| ends[state] += ends[state - 1]);
        let mut edges = vec![0; ends[ends.len() - 1]];
        let slots: &mut [u32] = &mut edges;
        while edge > 0 {
            edge -= 1;
            if next[edge] != DEAD {
                ends[next[edge] as usize] -= 1;
                slots[ends[next[edge] as usize]] = edge as u32;
            }
        }
        Incoming { offsets, edges }
    }

    fn of(&self, state: usize) -> &[u32] {
        &self.edges[self.offsets[state]..self.offsets[state + 1]]
    }
}

/// States in blocks. Each block is a range of `order`, whose marked states come first.
struct Partition<'p> {
    order: &'p mut [usize],
    place: &'p mut [usize],
    block: &'p mut [usize],
    /// The start, the end of the marked states, and the end.
    ranges: &'p mut [(usize, usize, usize)],
    blocks: usize,
}

impl Partition<'_> {
    /// Splits each block into its members among `states` and the rest. The smaller part becomes a new block.
    fn split(&mut self, states: &[u32], touched: &mut Vec<usize>) {
        let mut index = 0;
        while index < states.len() {
            let state = states[index] as usize;
            let range = &mut self.ranges[self.block[state]];
            if range.0 == range.1 {
                touched.push(self.block[state]);
            }
            let other = self.order[range.1];
            (self.order[self.place[state]], self.order[range.1]) = (other, state);
            (self.place[other], self.place[state]) = (self.place[state], range.1);
            range.1 += 1;
            index += 1;
        }
        while let Some(block) = touched.pop() {
            let (start, middle, end) = self.ranges[block];
            let (marked, rest) = ((start, start, middle), (middle, middle, end));
            if middle == end {
                self.ranges[block] = marked;
                continue;
            }
            let (small, large) = if middle - start < end - middle { (marked, rest) } else { (rest, marked) };
            (self.ranges[block], self.ranges[self.blocks]) = (large, small);
            for &state in &self.order[small.0..small.2] {
                self.block[state] = self.blocks;
            }
            self.blocks += 1;
        }
    }
}

/// The smallest DFA with the same outputs on every input, its states in breadth-first order.
pub fn minimize(dfa: &Dfa) -> Dfa {
    let (count, classes, incoming) = (dfa.states(), dfa.classes, Incoming::new(dfa));
    // States start in blocks by their outputs. Block 0 is for those that lead to no output at all.
    let mut rows = Interner::default();
    let mut block: Vec<usize> = dfa.output.chunks(classes).map(|row| rows.intern(row) as usize).listed();
    let mut live: Vec<usize> = (0..count).filter(|&state| block[state] != 0).listed();
    while let Some(state) = live.pop() {
        let (edges, block, mut index): (_, &mut [usize], _) = (incoming.of(state), &mut block, 0);
        while index < edges.len() {
            let source = edges[index] as usize / classes;
            if block[source] == 0 {
                block[source] = rows.count();
                live.push(source);
            }
            index += 1;
        }
    }
    let mut order: Vec<usize> = (0..count).listed();
    order.sort_by(|&one, &other| block[one].cmp(&block[other]));
    let (mut place, mut ranges) = (vec![0; count], vec![(0, 0, 0); count + rows.count() + 1]);
    for (index, &state) in order.iter().enumerate() {
        let range = &mut ranges[block[state]];
        *range = if range.0 == range.2 { (index, index, index + 1) } else { (range.0, range.0, index + 1) };
        place[state] = index;
    }
    let mut partition = Partition {
        order: &mut order,
        place: &mut place,
        block: &mut block,
        ranges: &mut ranges,
        blocks: rows.count() + 1,
    };
    let (mut sources, mut used, mut touched) = (vec![Vec::new(); classes], Vec::new(), Vec::new());
    let (sources, mut splitter): (&mut [Vec<u32>], _) = (&mut sources, 1);
    // Every live block splits the others once. A block that has done so and is then split needs only its smaller part
    // to do so again, which is the new block at the end of the list.
    while splitter < partition.blocks {
        let (start, _, end) = partition.ranges[splitter];
        for &state in &partition.order[start..end] {
            let (edges, mut index) = (incoming.of(state), 0);
            while index < edges.len() {
                let class = edges[index] as usize % classes;
                if sources[class].is_empty() {
                    used.push(class);
                }
                sources[class].push(edges[index] / classes as u32);
                index += 1;
            }
        }
        while let Some(class) = used.pop() {
            partition.split(&sources[class], &mut touched);
            sources[class].clear();
        }
        splitter += 1;
    }
    quotient(dfa, &block, splitter)
}

fn quotient(dfa: &Dfa, block: &[usize], blocks: usize) -> Dfa {
    let (mut numbers, mut kept) = (vec![u32::MAX; blocks], vec![DEAD]);
    let (numbers, next): (&mut [u32], &[StateId]) = (&mut numbers, &dfa.next);
    numbers[0] = DEAD;
    let mut number = |state: StateId, kept: &mut Vec<StateId>| {
        if numbers[block[state as usize]] == u32::MAX {
            numbers[block[state as usize]] = kept.len() as StateId;
            kept.push(state);
        }
        numbers[block[state as usize]]
    };
    let mut minimal = Dfa { starts: dfa.starts.map(|state| number(state, &mut kept)), ..Dfa::new(dfa.classes) };
    while let Some(&state) = kept.get(minimal.states()) {
        let (mut edge, end) = (state as usize * dfa.classes, (state as usize + 1) * dfa.classes);
        minimal.output.extend_from_slice(&dfa.output[edge..end]);
        while edge < end {
            minimal.next.push(number(next[edge], &mut kept));
            edge += 1;
        }
    }
    minimal
}
