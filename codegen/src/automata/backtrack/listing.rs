//! Reads the words of a backtracker back as instructions on bytes, from which it can be written as functions.

use super::{
    Backtracker,
    code::{Operation, Then},
    first::Classes,
    split_by_width,
};
use crate::{analysis::alphabet::Alphabet, list::Listed, syntax::bytes::ByteSet};

/// The offset of an instruction in the words.
pub type Address = usize;

/// What may come next on one way of a choice.
#[derive(Clone, Copy, Debug)]
pub struct Ahead {
    /// The first bytes, and maybe others.
    pub bytes: ByteSet,
    /// Whether the haystack may end.
    pub end: bool,
}

/// A repeated class.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// Where the class is.
    pub class: Address,
    /// The bytes that count as a symbol each.
    pub bytes: ByteSet,
    /// Whether there are longer symbols too.
    pub is_wide: bool,
    /// The fewest symbols.
    pub least: usize,
    /// The most.
    pub most: Option<usize>,
}

/// One instruction. Unless it says otherwise, the next one follows.
#[derive(Clone, Debug)]
pub enum Instruction {
    /// Takes a byte of each set.
    Bytes(Vec<ByteSet>),
    /// Takes one of these bytes, or else leaves a longer symbol to the runtime.
    Symbol(ByteSet),
    /// An assertion, or a look at the symbol on one side, which is left to the runtime.
    Test,
    /// Takes a run, and gives nothing back.
    Possessive(Run),
    /// Takes a run, and gives it back bit by bit.
    Greedy(Run),
    /// Takes the first run, then passes the second, with which nothing can go on.
    Lazy(Run, Run),
    /// Tries two ways in turn.
    Choice([(Address, Ahead); 2]),
    /// Goes where the next symbol's class says. Zero fails.
    Switch(Vec<Address>),
    /// Goes there.
    Jump(Address),
    /// Writes the offset to a slot, and whether failure must restore that.
    Save(usize, bool),
    /// A match is certain.
    Certain,
    /// Opens a scope, which is closed so.
    Open(Then, Address),
    /// Ends the pattern or a scope.
    End,
}

struct Reader<'a> {
    words: &'a [u64],
    alphabet: &'a Alphabet,
}

impl Reader<'_> {
    /// The operation of the word at `at`, its small argument, and the other three.
    fn fields(&self, at: Address) -> (Operation, usize, [usize; 3]) {
        let field = |shift: u32| usize::from((self.words[at] >> shift) as u16);
        (Operation::ALL[field(0) & 0xFF], field(0) >> 8, [field(16), field(32), field(48)])
    }

    fn guard(&self, at: Address) -> Classes {
        let classes = 0..self.alphabet.classes.len();
        classes.filter(|class| self.words[at + class / 64] >> (class % 64) & 1 != 0).map(|class| class as u8).collect()
    }

    fn ahead(&self, guard: Address) -> Ahead {
        let (classes, end) = (self.guard(guard), self.alphabet.end() as u8);
        let (narrow, leads) = split_by_width(classes, self.alphabet);
        let is_invalid = |class: u8| class != end && self.alphabet.classes[usize::from(class)].bytes.is_empty();
        let is_wide = !leads.is_empty() || classes.iter().any(is_invalid);
        Ahead { bytes: if is_wide { narrow | !ByteSet::ASCII } else { narrow }, end: classes.contains(end) }
    }

    fn run(&self, class: Address, least: usize, most: Option<usize>) -> Run {
        let (_, small, [guard, ..]) = self.fields(class);
        let (narrow, leads) = split_by_width(self.guard(guard), self.alphabet);
        let bytes = if small == 0 && !leads.is_empty() { narrow | !ByteSet::ASCII } else { narrow };
        Run { class, bytes, is_wide: small != 0, least, most }
    }

    /// The instruction at `at`, and its number of words.
    fn instruction(&self, at: Address) -> (Instruction, usize) {
        let (operation, small, [a, b, c]) = self.fields(at);
        let operand = |index: usize| self.words.get(at + index).copied().unwrap_or(0);
        let (least, most) = (operand(1) as u32 as usize, Some((operand(1) >> 32) as u32));
        let most = most.filter(|&most| most != u32::MAX).map(|most| most as usize);
        match operation {
            Operation::Text => {
                let set = |index: usize| {
                    let (value, mask) = ((operand(1) >> (8 * index)) as u8, (operand(2) >> (8 * index)) as u8);
                    ByteSet::single(value) | ByteSet::single(value | !mask)
                };
                (Instruction::Bytes((0..small).map(set).listed()), 3)
            }
            Operation::One => match split_by_width(self.guard(a), self.alphabet) {
                (bytes, ByteSet::EMPTY) => (Instruction::Bytes(vec![bytes]), 1),
                (bytes, _) => (Instruction::Symbol(bytes), 1),
            },
            Operation::Possessive => (Instruction::Possessive(self.run(at, least, most)), 2),
            Operation::Greedy => (Instruction::Greedy(self.run(at, least, most)), 2),
            Operation::Lazy => {
                let passed = self.run(at + 2, 0, most.map(|most| most - least));
                (Instruction::Lazy(self.run(at, least, Some(least)), passed), 3)
            }
            Operation::PreferNext => (Instruction::Choice([(at + 1, self.ahead(a)), (c, self.ahead(b))]), 1),
            Operation::PreferTarget => (Instruction::Choice([(c, self.ahead(b)), (at + 1, self.ahead(a))]), 1),
            Operation::Switch => {
                let target = |class: usize| usize::from((self.words[a + class / 4] >> (16 * (class % 4))) as u16);
                (Instruction::Switch((0..self.alphabet.classes.len()).map(target).listed()), 1)
            }
            Operation::Jump => (Instruction::Jump(c), 1),
            Operation::Save => (Instruction::Save(a, small != 0), 1),
            Operation::Look => (Instruction::Test, 2),
            Operation::OneBehind | Operation::Peek => (Instruction::Test, 1),
            Operation::Certain => (Instruction::Certain, 1),
            Operation::Open => (Instruction::Open(Then::Stay, 0), 1),
            Operation::Match | Operation::Close => (Instruction::End, 1),
        }
    }
}

impl Backtracker {
    /// The instructions of the program for one pattern, each at its address and with that of the next. Gives `None` if a
    /// scope has a group.
    pub fn listing(&self, alphabet: &Alphabet) -> Option<Vec<Option<(Instruction, Address)>>> {
        let (reader, mut listing, mut open) = (Reader { words: &self.0, alphabet }, Vec::new(), Vec::<Address>::new());
        loop {
            let at = listing.len();
            let (instruction, len) = reader.instruction(at);
            listing.push(Some((instruction, at + len)));
            listing.resize(at + len, None);
            match reader.fields(at) {
                (Operation::Save, ..) if !open.is_empty() => return None,
                (Operation::Open, ..) => open.push(at),
                (Operation::Close, then, _) => {
                    let (opened, then) = (open.pop()?, [Then::Stay, Then::Return, Then::Fail][then]);
                    listing[opened] = Some((Instruction::Open(then, at + 1), opened + 1));
                }
                (Operation::Match, ..) => return Some(listing),
                _ => {}
            }
        }
    }
}
