//! From the parser's tree to ours.

use std::{collections::HashMap, rc::Rc};

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind};

use super::{
    bytes::ByteSet,
    look::Look,
    marks,
    node::{Node, Repeat, Scope, Set, Tree},
    rewrite,
};
use crate::list::Listed;

struct Lowering {
    names: Vec<Option<String>>,
    /// Equal sets are shared, so later stages can tell them apart by address.
    sets: HashMap<Set, Rc<Set>>,
    bytes: Vec<Option<Rc<Set>>>,
}

pub(super) fn lower(hir: &Hir) -> (Tree, Vec<Option<String>>) {
    let mut lowering = Lowering { names: vec![None], sets: HashMap::new(), bytes: vec![None; 256] };
    (lowering.node(hir), lowering.names)
}

impl Set {
    /// The set of a Unicode class.
    pub fn of_class(class: &ClassUnicode) -> Set {
        let mut set = Set { bytes: ByteSet::EMPTY, chars: Vec::new() };
        for range in class.ranges() {
            let (low, high) = (range.start() as u32, range.end() as u32);
            if low < 0x80 {
                set.bytes |= ByteSet::range(low as u8, high.min(0x7F) as u8);
            }
            match set.chars.last_mut() {
                Some(last) if (last.1, low) == (0xD7FF, 0xE000) => last.1 = high,
                _ if high >= 0x80 => set.chars.push((low.max(0x80), high)),
                _ => {}
            }
        }
        set
    }
}

impl Lowering {
    fn shared(&mut self, set: Set) -> Rc<Set> {
        Rc::clone(self.sets.entry(set).or_insert_with_key(|set| Rc::new(set.clone())))
    }

    fn byte(&mut self, byte: u8) -> Tree {
        if let Some(set) = &self.bytes[usize::from(byte)] {
            return Node::Symbol(Rc::clone(set));
        }
        let set = self.shared(Set { bytes: ByteSet::single(byte), chars: Vec::new() });
        self.bytes[usize::from(byte)] = Some(Rc::clone(&set));
        Node::Symbol(set)
    }

    fn literal(&mut self, bytes: &[u8]) -> Tree {
        let mut items = Vec::new();
        for chunk in bytes.utf8_chunks() {
            for point in chunk.valid().chars().map(u32::from) {
                items.push(match point {
                    0..0x80 => self.byte(point as u8),
                    _ => Node::Symbol(self.shared(Set { bytes: ByteSet::EMPTY, chars: vec![(point, point)] })),
                });
            }
            items.extend(chunk.invalid().iter().map(|&byte| self.byte(byte)));
        }
        Node::concat(items)
    }

    fn node(&mut self, hir: &Hir) -> Tree {
        match hir.kind() {
            HirKind::Empty => Node::Concat(Vec::new()),
            HirKind::Literal(literal) => self.literal(&literal.0),
            HirKind::Class(Class::Unicode(class)) => Node::Symbol(self.shared(Set::of_class(class))),
            HirKind::Class(Class::Bytes(class)) => {
                let bytes =
                    class.iter().fold(ByteSet::EMPTY, |set, range| set | ByteSet::range(range.start(), range.end()));
                Node::Symbol(self.shared(Set { bytes, chars: Vec::new() }))
            }
            HirKind::Look(look) => Node::Look(Look::new(*look)),
            HirKind::Repetition(repetition) => Node::Repeat(Box::new(Repeat {
                node: self.node(&repetition.sub),
                min: repetition.min,
                max: repetition.max,
                greedy: repetition.greedy,
            })),
            HirKind::Capture(capture) => {
                match marks::meaning(capture.index) {
                    // No group in a negated look-around ever takes part in a match.
                    Some(Some(scope @ Scope::Around { is_negated: true, .. })) => {
                        return Node::Scoped(scope, Box::new(rewrite::without_groups(&self.node(&capture.sub))));
                    }
                    Some(Some(scope)) => return Node::Scoped(scope, Box::new(self.node(&capture.sub))),
                    Some(None) => return self.node(&capture.sub),
                    None => {}
                }
                // The parser drops a group that is repeated zero times, and its number stays unused.
                let index = capture.index as usize;
                self.names.resize(self.names.len().max(index + 1), None);
                self.names[index] = capture.name.as_deref().map(str::to_owned);
                Node::Group(capture.index, Box::new(self.node(&capture.sub)))
            }
            HirKind::Concat(items) => Node::concat(items.iter().map(|item| self.node(item))),
            HirKind::Alternation(items) => Node::Alternation(items.iter().map(|item| self.node(item)).listed()),
        }
    }
}
