//! The pattern's own structure as instructions for a backtracker, whose size follows the pattern and not its DFA.
//!
//! A repeated class is one instruction with a counter, whatever its counts. A choice is kept for later only if the next
//! symbol allows both ways: in `\d+\.\d+` no choice ever is, and in `.*=.*` one is.

mod code;
mod first;
pub mod listing;

pub use self::code::Then;
use self::{
    code::{Argument, Assembler, NONE, Operation},
    first::{Classes, First, Firsts},
};
use crate::{
    analysis::alphabet::{Alphabet, Label},
    list::Listed,
    syntax::{
        bytes::ByteSet,
        node::{Direction, Node, Repeat, Scope},
        rewrite,
    },
};

/// From this many alternatives on, a table picks the first that is worth trying.
const SWITCH: usize = 4;

/// The words of the runtime's `Backtracker`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Backtracker(pub Vec<u64>);

impl Backtracker {
    /// The program for `pattern`, unless it is too large or has a loop that can go round on no text.
    pub fn new(pattern: &Node<Label>, alphabet: &Alphabet, utf8: bool) -> Option<Backtracker> {
        let firsts = (alphabet.classes.len() <= 256).then(|| Firsts::new(alphabet))?;
        let (mut writer, pattern) = (Writer::new(alphabet, &firsts, utf8), factored(pattern, alphabet));
        let items = pattern.items();
        let needed =
            items.iter().rposition(|item| !firsts.of(item, firsts.accept()).is_certain).map_or(0, |last| last + 1);
        let tail = Node::Concat(items[needed..].to_vec());
        writer.sequence(&items[..needed], firsts.of(&tail, firsts.accept()))?;
        if needed < items.len() {
            writer.out.push(Operation::Certain, 0, [NONE; 3]);
            writer.sequence(&items[needed..], firsts.accept())?;
        }
        writer.out.push(Operation::Match, 0, [NONE; 3]);
        writer.out.finish().map(Backtracker)
    }

    /// The same for the alternation of `patterns`, each of which accepts with its number.
    pub fn numbered(patterns: &[Node<Label>], alphabet: &Alphabet, utf8: bool) -> Option<Backtracker> {
        let firsts = (alphabet.classes.len() <= 256).then(|| Firsts::new(alphabet))?;
        let (mut writer, patterns) =
            (Writer::new(alphabet, &firsts, utf8), patterns.iter().map(|it| factored(it, alphabet)));
        writer.alternation(&Vec::from_iter(patterns), firsts.accept(), true)?;
        writer.out.finish().map(Backtracker)
    }
}

fn factored(pattern: &Node<Label>, alphabet: &Alphabet) -> Node<Label> {
    rewrite::factor(pattern, &|one, other| alphabet.overlap(one, other))
}

/// The bytes of a label that is one character, or one byte in either case, each with the bits that matter. Else none.
fn spelling(classes: &[usize], alphabet: &Alphabet, lone_chars: &[Option<char>]) -> Vec<(u8, u8)> {
    let (bytes, is_narrow) =
        (alphabet.bytes_of(classes), classes.iter().all(|&class| alphabet.classes[class].leads.is_empty()));
    match (classes, bytes.iter().next()) {
        (&[class], None) => {
            lone_chars[class].map_or(Vec::new(), |c| c.to_string().bytes().map(|byte| (byte, 0xFF)).listed())
        }
        (_, Some(byte)) if is_narrow && bytes.len() == 1 => vec![(byte, 0xFF)],
        (_, Some(byte)) if is_narrow && bytes.len() == 2 && bytes.contains(byte ^ 0x20) => vec![(byte, !0x20)],
        _ => Vec::new(),
    }
}

/// The bytes that are symbols of `classes`, and the first bytes of their other symbols.
fn split_by_width(classes: Classes, alphabet: &Alphabet) -> (ByteSet, ByteSet) {
    let (mut narrow, mut leads) = (ByteSet::EMPTY, ByteSet::EMPTY);
    for class in classes.iter() {
        let class = &alphabet.classes[usize::from(class)];
        (narrow, leads) = (narrow | class.bytes, leads | class.leads);
    }
    if alphabet.decodes() { (narrow, leads) } else { (narrow | leads, ByteSet::EMPTY) }
}

struct Writer<'a> {
    out: Assembler,
    alphabet: &'a Alphabet,
    firsts: &'a Firsts<'a>,
    /// For each label, its `spelling`.
    spellings: Vec<Vec<(u8, u8)>>,
    utf8: bool,
    /// Whether a match can do without what is being written, or may come back to it.
    is_optional: bool,
    /// Which way it reads. Backward, every choice is tried.
    direction: Direction,
}

impl<'a> Writer<'a> {
    fn new(alphabet: &'a Alphabet, firsts: &'a Firsts<'a>, utf8: bool) -> Writer<'a> {
        let lone_chars = alphabet.lone_chars();
        let spellings = alphabet.labels.iter().map(|classes| spelling(classes, alphabet, &lone_chars)).listed();
        Writer {
            out: Assembler::default(),
            alphabet,
            firsts,
            spellings,
            utf8,
            is_optional: false,
            direction: Direction::Ahead,
        }
    }

    /// What `node`, followed by `rest`, can begin with.
    fn first(&self, node: &Node<Label>, rest: First) -> First {
        match self.direction {
            Direction::Ahead => self.firsts.of(node, rest),
            Direction::Behind => First { is_certain: false, ..self.firsts.accept() },
        }
    }

    fn guard(&mut self, classes: Classes) -> Argument {
        self.out.guard(classes.words(), self.alphabet.classes.len())
    }

    /// Writes the word that describes a run of `classes`. Unless it `counts` them, characters may be passed as bytes.
    fn class(&mut self, operation: Operation, classes: Classes, counts: bool, useless: Argument) {
        let (mut bytes, leads) = split_by_width(classes, self.alphabet);
        let (other_bytes, other_leads) = split_by_width(self.firsts.accept().classes & !classes, self.alphabet);
        // A byte whose class depends on the characters around it can be passed unseen only if every such class is wanted.
        bytes = bytes & !other_bytes;
        let is_bytewise = self.utf8 && !counts && !leads.is_empty() && other_leads.is_empty();
        if is_bytewise {
            bytes |= !ByteSet::ASCII;
        }
        let arguments = [self.guard(classes), self.out.set(bytes.shuffle_words()), useless];
        self.out.push(operation, usize::from(!leads.is_empty() && !is_bytewise), arguments);
    }

    fn text(&mut self, bytes: &[(u8, u8)]) {
        for part in bytes.chunks(8) {
            let (value, mask) = part.iter().rev().fold((0, 0), |(value, mask), &(byte, bits)| {
                (value << 8 | u64::from(byte & bits), mask << 8 | u64::from(bits))
            });
            self.out.push(Operation::Text, part.len(), [NONE; 3]);
            self.out.operand(value);
            self.out.operand(mask);
        }
    }

    /// Writes `items`, which `rest` follows.
    fn sequence(&mut self, items: &[Node<Label>], rest: First) -> Option<()> {
        if self.direction == Direction::Behind {
            return items.iter().rev().try_for_each(|item| self.node(item, self.first(item, rest)));
        }
        let (mut rests, mut text) = (vec![rest; items.len()], Vec::new());
        for index in (1..items.len()).rev() {
            rests[index - 1] = self.firsts.of(&items[index], rests[index]);
        }
        for (item, rest) in items.iter().zip(rests) {
            match item {
                Node::Symbol(label) if !self.spellings[label.0 as usize].is_empty() => {
                    text.extend_from_slice(&self.spellings[label.0 as usize]);
                }
                _ => {
                    self.text(&std::mem::take(&mut text));
                    self.node(item, rest)?;
                }
            }
        }
        self.text(&text);
        (self.out.here() <= Assembler::MOST).then_some(())
    }

    fn node(&mut self, node: &Node<Label>, rest: First) -> Option<()> {
        match node {
            Node::Symbol(label) => {
                let guard = self.guard(self.firsts.classes(*label));
                let operation = if self.direction == Direction::Ahead { Operation::One } else { Operation::OneBehind };
                self.out.push(operation, 0, [guard, NONE, NONE]);
            }
            Node::Look(look) => {
                self.out.push(Operation::Look, 0, [NONE; 3]);
                self.out.operand(look.0);
            }
            Node::Concat(items) => self.sequence(items, rest)?,
            Node::Group(index, inner) => {
                let (restores, slot) = (usize::from(self.is_optional), usize::from(u16::try_from(2 * index).ok()?));
                let first = usize::from(self.direction == Direction::Behind);
                self.out.push(Operation::Save, restores, [Argument::Number(slot + first), NONE, NONE]);
                self.sequence(inner.items(), rest)?;
                self.out.push(Operation::Save, restores, [Argument::Number(slot + 1 - first), NONE, NONE]);
            }
            Node::Scoped(scope, inner) => self.scope(*scope, inner)?,
            // The group of the last round that is read would count, and not that of the last in the text.
            Node::Repeat(_) if self.direction == Direction::Behind && node.has_group() => return None,
            Node::Alternation(_) | Node::Repeat(_) => {
                let was_optional = std::mem::replace(&mut self.is_optional, true);
                match node {
                    Node::Repeat(repeat) => self.repeat(repeat, rest)?,
                    _ => self.alternation(node.branches(), rest, false)?,
                }
                self.is_optional = was_optional;
            }
        }
        Some(())
    }

    fn scope(&mut self, scope: Scope, inner: &Node<Label>) -> Option<()> {
        let (end, outer) = (self.firsts.accept(), self.direction);
        let (direction, then) = match (scope, inner) {
            (Scope::Around { direction, is_negated }, &Node::Symbol(label)) => {
                let classes = self.firsts.classes(label);
                let guard = self.guard(if is_negated { end.classes & !classes } else { classes });
                self.out.push(Operation::Peek, usize::from(direction == Direction::Behind), [guard, NONE, NONE]);
                return Some(());
            }
            (Scope::Atomic, Node::Repeat(repeat)) if outer == Direction::Ahead => match repeat.node {
                Node::Symbol(label) => {
                    self.run(label, repeat, end);
                    return Some(());
                }
                _ => (outer, Then::Stay),
            },
            (Scope::Atomic, _) => (outer, Then::Stay),
            (Scope::Around { direction, is_negated }, _) => {
                (direction, if is_negated { Then::Fail } else { Then::Return })
            }
        };
        let open = self.out.push(Operation::Open, 0, [NONE; 3]);
        self.direction = direction;
        self.sequence(inner.items(), end)?;
        self.direction = outer;
        self.out.push(Operation::Close, then as usize, [NONE; 3]);
        if then == Then::Fail {
            self.out.land(open);
        }
        Some(())
    }

    /// Writes a choice between going on and going to `target`, or to a place that is named later.
    fn choice(&mut self, prefers_next: bool, [next, far]: [First; 2], target: usize) -> usize {
        let arguments = [self.guard(next.classes), self.guard(far.classes), Argument::Number(target)];
        self.out.push(if prefers_next { Operation::PreferNext } else { Operation::PreferTarget }, 0, arguments)
    }

    /// If it `accepts`, each branch ends the match, with its number.
    fn alternation(&mut self, branches: &[Node<Label>], rest: First, accepts: bool) -> Option<()> {
        let firsts: Vec<First> = branches.iter().map(|branch| self.first(branch, rest)).listed();
        let mut later = vec![First::NEVER; branches.len()];
        (1..branches.len()).rev().for_each(|index| later[index - 1] = firsts[index].or(later[index]));
        let has_switch = branches.len() >= SWITCH || branches.is_empty();
        let switch = has_switch.then(|| self.out.push(Operation::Switch, 0, [NONE; 3]));
        let (mut targets, mut seen, mut exits) = (vec![0; self.alphabet.classes.len()], Classes::EMPTY, Vec::new());
        for (index, branch) in branches.iter().enumerate() {
            let is_last = index + 1 == branches.len();
            let choice = (!is_last).then(|| self.choice(true, [firsts[index], later[index]], 0));
            for class in (firsts[index].classes & !seen).iter().filter(|_| has_switch) {
                targets[usize::from(class)] =
                    choice.filter(|_| later[index].classes.contains(class)).unwrap_or(self.out.here());
            }
            seen |= firsts[index].classes;
            self.sequence(branch.items(), rest)?;
            if accepts {
                self.out.push(Operation::Match, 0, [Argument::Number(index), NONE, NONE]);
            }
            if let Some(choice) = choice {
                exits.push(self.out.push(Operation::Jump, 0, [NONE; 3]));
                self.out.land(choice);
            }
        }
        exits.into_iter().for_each(|exit| self.out.land(exit));
        switch.into_iter().for_each(|switch| self.out.switch(switch, &targets));
        Some(())
    }

    fn run(&mut self, label: Label, repeat: &Repeat<Label>, rest: First) {
        let (classes, least) = (self.firsts.classes(label), repeat.min);
        let most = if !repeat.greedy && rest.is_certain { Some(least) } else { repeat.max };
        let (inside, counts) = (self.firsts.inside_run(label, least, rest), most.is_some() || least > 1);
        let operation = match repeat.greedy {
            _ if most == Some(least) || inside.is_empty() || rest.is_certain => Operation::Possessive,
            true => Operation::Greedy,
            false => Operation::Lazy,
        };
        let (narrow, leads) = split_by_width(inside, self.alphabet);
        let useless =
            if operation == Operation::Greedy { self.out.set((!(narrow | leads)).shuffle_words()) } else { NONE };
        self.class(operation, classes, counts || operation == Operation::Lazy, useless);
        self.out.operand(u64::from(least) | u64::from(most.unwrap_or(u32::MAX)) << 32);
        if operation == Operation::Lazy {
            self.class(operation, classes & !inside, most.is_some(), NONE);
        }
    }

    fn repeat(&mut self, repeat: &Repeat<Label>, rest: First) -> Option<()> {
        let (body, is_short) = (repeat.node.items(), repeat.max.is_some_and(|most| most <= 2));
        if let (&Node::Symbol(label), false) = (&repeat.node, is_short || self.direction == Direction::Behind) {
            self.run(label, repeat, rest);
            return Some(());
        }
        // What follows a round that may be the last is another or the rest.
        let again = First { is_certain: false, ..self.first(&repeat.node, rest) };
        let (either, is_loop) = (again.or(rest), repeat.max.is_none());
        if is_loop && repeat.node.may_skip() {
            return None;
        }
        let round = self.first(&repeat.node, either);
        for done in 1..=repeat.min.saturating_sub(is_loop.into()) {
            self.sequence(body, if done < repeat.min { First { is_certain: false, ..round } } else { either })?;
        }
        let mut skips = Vec::new();
        if let Some(most) = repeat.max {
            for done in repeat.min + 1..=most {
                skips.push(self.choice(repeat.greedy, [round, rest], 0));
                self.sequence(body, if done < most { either } else { rest })?;
            }
        } else {
            skips.extend((repeat.min == 0).then(|| self.choice(repeat.greedy, [round, rest], 0)));
            let start = self.out.here();
            self.sequence(body, either)?;
            self.choice(!repeat.greedy, [rest, round], start);
        }
        skips.into_iter().for_each(|skip| self.out.land(skip));
        Some(())
    }
}
