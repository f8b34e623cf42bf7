//! Where a match can start.

use super::Subject;
use crate::{
    analysis::{alphabet::Label, shape::Shape},
    automata::{
        dfa::Budget,
        nfa::{Closure, Nfa, Step},
        subset::{self, Reports},
        table::Table,
    },
    syntax::{bytes::ByteSet, look::Kind, node::Node},
};

/// The label of an unbounded loop with which the pattern begins.
pub(super) fn lead(subject: &Subject) -> Option<Label> {
    let [pattern] = &subject.plain[..] else { return None };
    match pattern.items().first()? {
        Node::Repeat(repeat) if repeat.max.is_none() => {
            if let Node::Symbol(label) = repeat.node {
                Some(label)
            } else {
                None
            }
        }
        _ => None,
    }
}

/// Whether the bytes of a pattern tell too little about where a match starts.
///
/// `\w+@` starts where the word does. `(?:\w+\W+){9}x` could hold any text, but not any amount of it.
pub(super) fn is_loose(subject: &Subject, parts: &[Shape]) -> bool {
    let is_run = |part: &Shape| {
        let mut loops = subject
            .tree
            .items()
            .iter()
            .filter(|item| matches!(item, Node::Repeat(repeat) if matches!(repeat.node, Node::Symbol(_))));
        loops.any(|item| Shape::of(item).bytes == part.bytes)
    };
    parts.iter().any(|part| {
        part.max.is_none_or(|most| most > 256) && subject.frequencies.chance(part.bytes) > 0.8 && !is_run(part)
    })
}

/// A DFA that reads back to the start of a match, for such a pattern.
pub(super) fn backward(subject: &Subject, parts: &[Shape]) -> Option<Table> {
    let [pattern] = &subject.plain[..] else { return None };
    if !is_loose(subject, parts) || subject.nfa.steps.len() > 2000 {
        return None;
    }
    let budget = Budget { states: 600, work: 400_000 };
    let matcher = subset::minimal(&Nfa::backward(pattern), &subject.alphabet, Reports::Anchored, budget)?;
    Table::new(&matcher, &subject.alphabet, &subject.frequencies)
}

/// For each byte, a bit for each kind after which a match may start with it, and the top bit if it is in `lead`.
pub(super) fn table(subject: &Subject, lead: Option<Label>, utf8: bool) -> [u8; 256] {
    let Subject { nfa, alphabet, .. } = subject;
    let (mut table, mut closure) = ([0; 256], Closure::new(nfa));
    let distinct = || Kind::ALL.into_iter().filter(|kind| alphabet.kinds.contains(kind));
    for behind in distinct() {
        let mut bytes = ByteSet::EMPTY;
        for ahead in distinct() {
            let mut taken = vec![false; alphabet.classes.len()];
            closure.reset();
            closure.walk(nfa.start, behind, ahead, |step, _| {
                match step {
                    Step::Symbol(label, _) => alphabet.label(label).iter().for_each(|&class| taken[class] = true),
                    _ => taken.fill(true),
                }
                true
            });
            for (class, _) in alphabet.classes.iter().zip(taken).filter(|(class, taken)| *taken && class.ahead == ahead)
            {
                let stray = class.invalid && !utf8 && alphabet.decodes();
                bytes |= class.bytes | class.leads | if stray { !ByteSet::ASCII } else { ByteSet::EMPTY };
            }
        }
        let kinds = (0..7).filter(|&kind| alphabet.kinds[kind] == behind).fold(0, |bits, kind| bits | 1 << kind);
        let bytes = if utf8 { bytes & !ByteSet::range(0x80, 0xBF) } else { bytes };
        bytes.iter().for_each(|byte| table[usize::from(byte)] |= kinds);
    }
    for byte in lead.map_or(ByteSet::EMPTY, |lead| alphabet.bytes_of(alphabet.label(lead))).iter() {
        table[usize::from(byte)] |= 0x80;
    }
    table
}
