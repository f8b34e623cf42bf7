//! An anchored DFA as blocks of straight code: a loop becomes a skip, and a chain of states one test.

use super::{
    budget::FunctionSize,
    flow::{self, Flow},
};
use crate::{
    analysis::alphabet::{Class, ClassId},
    automata::{
        dfa::{DEAD, Dfa, StateId},
        subject::Subject,
        tagged::{Action, Register, Tagged, Value},
    },
    list::Listed,
    order,
    order::Map,
    syntax::bytes::ByteSet,
};

/// The most ranges that a vector skip tests.
const SKIP_RANGES: usize = 6;
/// Runs of a smaller set, such as digits or spaces, are short, and quicker to pass a byte at a time.
const SKIP_MEMBERS: usize = 20;
/// The longest chain of states in one test.
const LONGEST_PATH: usize = 64;

/// What a transition does, and the block that it leads to. It leads nowhere if the attempt ends.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    /// What it does.
    pub action: Action,
    /// Where it leads.
    pub to: Option<usize>,
}

/// Some symbols.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    /// Their classes.
    pub classes: Vec<ClassId>,
    /// Those that are one byte.
    pub bytes: ByteSet,
    /// The classes of the others.
    pub wide: Vec<ClassId>,
    /// Whether the others are all the characters outside ASCII, in text known to be UTF-8.
    pub all_wide: bool,
    /// The others, if they are so few characters that comparing beats decoding.
    pub chars: Vec<char>,
}

/// The symbols that take one edge.
#[derive(Clone, Debug)]
pub struct Arm {
    /// The symbols.
    pub symbols: Symbols,
    /// The edge.
    pub edge: Edge,
}

/// A loop on single bytes.
#[derive(Clone, Debug)]
pub struct Skip {
    /// The bytes.
    pub bytes: ByteSet,
    /// Whether to test sixteen at a time.
    pub vector: bool,
    /// Bytes that leave the loop, and those that must follow for that to matter, if it seldom does.
    pub pairs: Option<[ByteSet; 2]>,
    /// What each does. It is done once, for the last.
    pub action: Action,
}

impl Skip {
    /// One that does nothing else, over a run of up to `most` of `bytes`.
    pub fn over(bytes: ByteSet, most: Option<usize>) -> Skip {
        let ranges = bytes.ranges().len().min((!bytes).ranges().len());
        let vector = ranges <= SKIP_RANGES && bytes.len() >= SKIP_MEMBERS && most.is_none_or(|most| most > 8);
        Skip { bytes, vector, pairs: None, action: Action::default() }
    }
}

/// What a block does after its skip.
#[derive(Clone, Debug)]
pub enum Body {
    /// Reads one symbol.
    Branch {
        /// The likeliest first.
        arms: Vec<Arm>,
        /// For any other symbol.
        otherwise: Action,
        /// At the end of the haystack.
        at_end: Action,
    },
    /// Reads several, and ends the attempt unless each is as given. The edge's action comes first.
    Path(Vec<Symbols>, Edge),
}

/// A state, or a chain of them.
#[derive(Clone, Debug)]
pub struct Block {
    /// Whether a match ends here whatever follows.
    pub sure: bool,
    /// Its loop.
    pub skip: Option<Skip>,
    /// The rest.
    pub body: Body,
}

/// A function that makes one attempt.
#[derive(Clone, Debug)]
pub struct Code {
    /// The blocks.
    pub blocks: Vec<Block>,
    /// The first block, by the kind behind.
    pub entries: [Option<usize>; 7],
    /// The blocks in nested loops.
    pub flow: Vec<Flow>,
    /// The registers.
    pub registers: Vec<Register>,
    /// Each list of slots that some accepting transition sets.
    pub outcomes: Vec<Vec<u32>>,
}

struct Builder<'a> {
    dfa: &'a Dfa,
    actions: &'a [Action],
    subject: &'a Subject,
    utf8: bool,
    /// The classes that can occur, the end of input left out.
    classes: Vec<ClassId>,
    /// For each class, its one member outside ASCII, if it has just one.
    lone_chars: Vec<Option<char>>,
    /// The states that start blocks, in order.
    heads: Vec<StateId>,
    /// For each state, from how many places it is entered.
    entered: Vec<usize>,
}

impl Builder<'_> {
    fn is_sure(&self, state: StateId) -> bool {
        let accepts = |&class: &ClassId| self.actions[self.dfa.edge(state, class).1 as usize].accept.is_some();
        accepts(&(self.dfa.classes - 1)) && self.classes.iter().all(accepts)
    }

    fn block_of(&mut self, state: StateId) -> Option<usize> {
        (state != DEAD).then(|| {
            self.heads.iter().position(|&head| head == state).unwrap_or_else(|| {
                self.heads.push(state);
                self.heads.len() - 1
            })
        })
    }

    /// The symbols of each next state and output.
    fn transitions(&self, state: StateId) -> Vec<((StateId, u32), Symbols)> {
        let (alphabet, mut transitions) = (&self.subject.alphabet, Map::<_, Symbols>::default());
        let mut wide = 0;
        for &class in &self.classes {
            let symbols = transitions.or_default(self.dfa.edge(state, class));
            symbols.classes.push(class);
            symbols.bytes |= alphabet.classes[class].bytes;
            if alphabet.classes[class].is_wide(self.utf8) {
                symbols.wide.push(class);
                wide += 1;
            }
        }
        let mut transitions = transitions.into_entries();
        for (_, symbols) in &mut transitions {
            symbols.all_wide = self.utf8 && alphabet.decodes() && symbols.wide.len() == wide;
            let few = symbols.wide.iter().map(|&class| self.lone_chars[class]).take(3).collect::<Option<Vec<char>>>();
            symbols.chars = few.filter(|few| few.len() < 3).unwrap_or_default();
        }
        transitions
    }

    /// The only way on from `state`, if nothing is accepted there.
    fn forced(&self, state: StateId) -> Option<(Symbols, StateId, u32)> {
        let mut transitions = self.transitions(state);
        transitions.retain(|(edge, _)| *edge != (DEAD, 0));
        let ((next, output), symbols) = transitions.pop().filter(|_| transitions.is_empty())?;
        let plain = self.dfa.edge(state, self.dfa.classes - 1).1 == 0 && self.actions[output as usize].accept.is_none();
        // A path is tested as bytes first, which could never pass such a step.
        let decoded = symbols.bytes.is_empty() && symbols.chars.len() != 1;
        (plain && !decoded && next != state && next != DEAD && self.dfa.classes <= 64)
            .then_some((symbols, next, output))
    }

    /// In `.*foo`, an `f` leads to a state that is no different unless an `o` follows. Gives such first and second bytes.
    fn false_exits(&self, state: StateId) -> Option<[ByteSet; 2]> {
        let (alphabet, frequencies) = (&self.subject.alphabet, &self.subject.frequencies);
        let (mut firsts, mut seconds) = (ByteSet::EMPTY, ByteSet::EMPTY);
        for ((next, _), symbols) in self
            .transitions(state)
            .into_iter()
            .filter(|&((next, output), _)| output == 0 && next != state && next != DEAD)
        {
            let differing =
                self.classes.iter().filter(|&&class| self.dfa.edge(next, class) != self.dfa.edge(state, class));
            let bytes =
                |class: &Class| class.bytes | if class.is_wide(self.utf8) { !ByteSet::ASCII } else { ByteSet::EMPTY };
            let after = differing.fold(ByteSet::EMPTY, |after, &class| after | bytes(&alphabet.classes[class]));
            if frequencies.chance(after) < 0.25 {
                (firsts, seconds) = (firsts | symbols.bytes, seconds | after);
            }
        }
        (frequencies.chance(firsts) > 0.01 && firsts.ranges().len() + seconds.ranges().len() <= SKIP_RANGES)
            .then_some([firsts, seconds])
    }

    fn path(&mut self, state: StateId) -> Option<Body> {
        let (first, mut end, output) = self.forced(state)?;
        let mut steps = vec![first];
        while self.entered[end as usize] == 1 && steps.len() < LONGEST_PATH {
            let Some((symbols, next, 0)) = self.forced(end) else { break };
            steps.push(symbols);
            end = next;
        }
        (steps.len() > 1)
            .then(|| Body::Path(steps, Edge { action: self.actions[output as usize].clone(), to: self.block_of(end) }))
    }

    fn block(&mut self, state: StateId) -> Block {
        if let Some(body) = self.path(state) {
            return Block { sure: false, skip: None, body };
        }
        let (mut arms, mut skip) = (Vec::new(), None);
        for ((next, output), mut symbols) in self.transitions(state) {
            let mut action = self.actions[output as usize].clone();
            // A better match is certain to follow.
            action.accept.take_if(|_| self.is_sure(next));
            let repeatable = action.assign.iter().all(|(_, value)| !matches!(value, Value::Copy(_)))
                && (action.assign.is_empty() || action.accept.is_none());
            if next == state && repeatable && skip.is_none() && !symbols.bytes.is_empty() {
                let mut bytes = std::mem::take(&mut symbols.bytes);
                if symbols.all_wide && action == Action::default() {
                    (bytes, symbols) = (bytes | !ByteSet::ASCII, Symbols::default());
                }
                let vector = Skip::over(bytes, None).vector;
                let pairs = (vector && output == 0).then(|| self.false_exits(state)).flatten();
                skip = Some(Skip { bytes, vector, pairs, action: action.clone() });
            }
            if !symbols.bytes.is_empty() || !symbols.wide.is_empty() {
                arms.push(Arm { symbols, edge: Edge { action, to: self.block_of(next) } });
            }
        }
        let at_end = self.actions[self.dfa.edge(state, self.dfa.classes - 1).1 as usize].clone();
        let stops = arms.iter().enumerate().filter(|(_, arm)| arm.edge.to.is_none());
        let widest =
            stops.max_by_key(|(_, arm)| (arm.symbols.wide.len(), arm.symbols.bytes.len())).map(|(index, _)| index);
        let otherwise = widest.map_or_else(|| at_end.clone(), |index| arms.remove(index).edge.action);
        let chance = |arm: &Arm| self.subject.frequencies.chance(arm.symbols.bytes);
        order::sort_by(&mut arms, &|one, other| chance(other).total_cmp(&chance(one)));
        Block { sure: self.is_sure(state), skip, body: Body::Branch { arms, otherwise, at_end } }
    }
}

impl Block {
    /// Its edges, those that end the attempt at the last resort left out.
    pub fn edges(&self) -> Vec<&Edge> {
        match &self.body {
            Body::Branch { arms, .. } => arms.iter().map(|arm| &arm.edge).listed(),
            Body::Path(_, edge) => vec![edge],
        }
    }
}

impl Code {
    /// The code of a leftmost-first DFA for one pattern, unless it would be too large.
    pub(super) fn of_matcher(dfa: &Dfa, subject: &Subject, utf8: bool) -> Option<Code> {
        Code::new(dfa, &[Action::default(), Action { accept: Some(Vec::new()), assign: Vec::new() }], subject, utf8)
    }

    pub(super) fn of_tagged(tagged: &Tagged, subject: &Subject, utf8: bool) -> Option<Code> {
        Code::new(&tagged.dfa, &tagged.actions, subject, utf8)
    }

    fn new(dfa: &Dfa, actions: &[Action], subject: &Subject, utf8: bool) -> Option<Code> {
        let alphabet = &subject.alphabet;
        let occurs =
            |&class: &ClassId| !alphabet.classes[class].bytes.is_empty() || alphabet.classes[class].is_wide(utf8);
        let mut entered = vec![0; dfa.states()];
        for row in dfa.next.chunks(dfa.classes).chain([&dfa.starts[..]]) {
            let live = row.iter().copied().filter(|&state| state != DEAD);
            order::distinct(live.listed()).into_iter().for_each(|state| entered[state as usize] += 1);
        }
        let classes = (0..alphabet.end()).filter(occurs).listed();
        let mut builder = Builder {
            dfa,
            actions,
            subject,
            utf8,
            classes,
            lone_chars: alphabet.lone_chars(),
            heads: Vec::new(),
            entered,
        };
        let (entries, mut blocks) = (dfa.starts.map(|state| builder.block_of(state)), Vec::new());
        while let Some(&state) = builder.heads.get(blocks.len()) {
            blocks.push(builder.block(state));
        }
        let successors: Vec<Vec<usize>> =
            blocks.iter().map(|block| block.edges().iter().filter_map(|edge| edge.to).listed()).listed();
        let (mut registers, mut outcomes) = (Vec::new(), Vec::new());
        for action in actions {
            let reads = action
                .assign
                .iter()
                .map(|(register, value)| (register.slot, *value))
                .chain(action.accept.iter().flatten().copied());
            registers.extend(reads.filter_map(|(slot, value)| {
                if let Value::Copy(copy) = value { Some(Register { slot, copy }) } else { None }
            }));
            outcomes.extend(action.accept.iter().map(|values| values.iter().map(|value| value.0).listed()));
        }
        let flow = flow::structure(&successors, &entries.into_iter().flatten().listed());
        let code =
            Code { blocks, entries, flow, registers: order::distinct(registers), outcomes: order::distinct(outcomes) };
        FunctionSize { depth: flow::depth(&code.flow), statements: code.size() }.is_allowed().then_some(code)
    }

    /// Code spends a branch on each choice, which it mispredicts where the text can go many ways, as in a list of words.
    /// A table mispredicts once for each attempt.
    pub(super) fn beats_table(&self) -> bool {
        let ways_on = |block: &Block| block.edges().iter().filter(|edge| edge.to.is_some()).count();
        self.blocks.iter().filter(|block| ways_on(block) >= 3).count() <= 12
    }

    /// Whether it has SIMD skips and no others. It then rereads most text ten times as fast as a table does.
    pub(super) fn has_long_skips(&self) -> bool {
        let skips = || self.blocks.iter().flat_map(|block| &block.skip);
        skips().next().is_some() && skips().all(|skip| skip.vector)
    }

    /// The number of the register that tells the outcome. It follows the others, and those for the values of an outcome.
    pub fn outcome_register(&self) -> usize {
        self.registers.len() + self.outcomes.iter().map(Vec::len).max().unwrap_or(0)
    }

    /// The number of arms and assignments.
    pub fn size(&self) -> usize {
        let weight =
            |edge: &&Edge| 1 + (edge.action.assign.len() + edge.action.accept.as_ref().map_or(0, Vec::len)) / 4;
        self.blocks.iter().map(|block| 1 + block.edges().iter().map(weight).sum::<usize>()).sum::<usize>()
            + self.outcomes.iter().map(|slots| slots.len() / 4).sum::<usize>()
    }
}
