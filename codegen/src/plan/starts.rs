//! Where a match can start.

use super::Subject;
use crate::{
    analysis::alphabet::Label,
    automata::nfa::{Closure, Step},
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
