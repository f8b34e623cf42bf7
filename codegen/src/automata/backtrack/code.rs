//! Lays out the instructions of a backtracker. The runtime's `machine/backtrack/code.rs` says what each means.

use crate::order::Map;

/// What an instruction does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operation {
    Text,
    One,
    Possessive,
    Greedy,
    Lazy,
    PreferNext,
    PreferTarget,
    Switch,
    Jump,
    Save,
    Look,
    Certain,
    Match,
    Open,
    Close,
    OneBehind,
    Peek,
}

impl Operation {
    /// Each at its number.
    pub(super) const ALL: [Operation; 17] = {
        use Operation::*;
        [
            Text,
            One,
            Possessive,
            Greedy,
            Lazy,
            PreferNext,
            PreferTarget,
            Switch,
            Jump,
            Save,
            Look,
            Certain,
            Match,
            Open,
            Close,
            OneBehind,
            Peek,
        ]
    };
}

/// What follows a `Close`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Then {
    /// Going on from there.
    Stay,
    /// Going on from where it opened.
    Return,
    /// Failure. The way on is for when what is inside fails.
    Fail,
}

/// An argument of an instruction.
#[derive(Clone, Copy)]
pub(super) enum Argument {
    Number(usize),
    /// The offset of a table in the data, which follow the instructions.
    Data(usize),
}

pub(super) const NONE: Argument = Argument::Number(0);

/// A program as it is being written.
#[derive(Default)]
pub(super) struct Assembler {
    words: Vec<u64>,
    data: Vec<u64>,
    known: Map<[u64; 4], usize>,
    /// The word and the bit of each argument that is an offset in the data.
    fixups: Vec<(usize, usize)>,
}

impl Assembler {
    /// The most words, since arguments have 16 bits.
    pub(super) const MOST: usize = u16::MAX as usize;

    /// The offset of the next instruction.
    pub(super) fn here(&self) -> usize {
        self.words.len()
    }

    /// Adds the first word of an instruction, and gives its offset.
    pub(super) fn push(&mut self, operation: Operation, small: usize, arguments: [Argument; 3]) -> usize {
        let (mut word, mut index) = (operation as u64 | (small as u64) << 8, 0);
        while index < 3 {
            let (Argument::Number(value) | Argument::Data(value)) = arguments[index];
            if let Argument::Data(_) = arguments[index] {
                self.fixups.push((self.words.len(), 16 + 16 * index));
            }
            word |= (value as u16 as u64) << (16 + 16 * index);
            index += 1;
        }
        self.words.push(word);
        self.words.len() - 1
    }

    /// Adds a further word of an instruction.
    pub(super) fn operand(&mut self, word: u64) {
        self.words.push(word);
    }

    /// Makes the instruction at `offset` lead here.
    pub(super) fn land(&mut self, offset: usize) {
        self.words[offset] |= (self.words.len() as u16 as u64) << 48;
    }

    /// A set of 256 bits, which is stored only once.
    pub(super) fn set(&mut self, words: [u64; 4]) -> Argument {
        let data = &mut self.data;
        Argument::Data(*self.known.or_insert_with(words, || {
            data.extend_from_slice(&words);
            data.len() - words.len()
        }))
    }

    /// A set of classes, of which the alphabet has `count`.
    pub(super) fn guard(&mut self, words: [u64; 4], count: usize) -> Argument {
        if count > 64 {
            return self.set(words);
        }
        let found = self.data.iter().position(|&word| word == words[0]);
        Argument::Data(found.unwrap_or_else(|| {
            self.data.push(words[0]);
            self.data.len() - 1
        }))
    }

    /// Gives the `Switch` at `offset` its target for each class.
    pub(super) fn switch(&mut self, offset: usize, targets: &[usize]) {
        self.words[offset] |= (self.data.len() as u16 as u64) << 16;
        self.fixups.push((offset, 16));
        let pack = |four: &[usize]| four.iter().rev().fold(0, |word, &target| word << 16 | target as u16 as u64);
        self.data.extend(targets.chunks(4).map(pack));
    }

    /// The words, unless they are too many.
    pub(super) fn finish(mut self) -> Option<Vec<u64>> {
        let start = self.words.len();
        if start + self.data.len() > Assembler::MOST {
            return None;
        }
        for (offset, bit) in self.fixups {
            self.words[offset] += (start as u64) << bit;
        }
        self.words.extend_from_slice(&self.data);
        Some(self.words)
    }
}
