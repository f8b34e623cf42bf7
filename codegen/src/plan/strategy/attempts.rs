//! Attempts at each likely start, which take any pattern: what makes them, and where they are worth making.

use super::verifier::Verifier;
use crate::{
    analysis::alphabet::Label,
    automata::{
        nfa::{Closure, Step},
        subject::Subject,
    },
    plan::form::Form,
    syntax::{bytes::ByteSet, look::Kind, node::Node},
};

/// The contents of the runtime's `Attempts`.
#[derive(Clone, Debug)]
pub struct Attempts {
    /// What makes them.
    pub verifier: Verifier,
    /// For each byte, the kinds after which it may start a match, unless the filter says where matches start.
    pub starts: Option<Box<[u8; 256]>>,
    /// The label of a loop with which every match starts.
    pub lead: Option<Label>,
    /// How often it may reread text past its matches, if that is cheap for it.
    pub patience: Option<u16>,
}

impl Attempts {
    pub(in crate::plan) fn new(form: &Form<'_>, verifier: Verifier) -> Attempts {
        let is_placed = form.filter.is_some() && form.filters().all(|filter| filter.before.is_empty());
        let lead = lead(form).filter(|_| !is_placed);
        let patience = matches!(&verifier, Verifier::Code(code) if code.has_long_skips()).then_some(400);
        Attempts { verifier, starts: (!is_placed).then(|| Box::new(starts(form, lead))), lead, patience }
    }
}

/// The bytes with which a match may begin at the start of the haystack.
pub(in crate::plan) fn first_bytes(form: &Form<'_>) -> ByteSet {
    let starts = starts(form, None);
    (0..=u8::MAX).filter(|&byte| starts[usize::from(byte)] & 1 << Kind::Edge as u8 != 0).collect()
}

/// The label of an unbounded loop with which the pattern begins.
fn lead(form: &Form<'_>) -> Option<Label> {
    let exact = form.subject.exact.as_ref().map(|exact| &exact.labelled[0]);
    match form.pattern.map(|pattern| exact.unwrap_or(pattern))?.items().first()? {
        Node::Repeat(repeat) if repeat.max.is_none() => match repeat.node {
            Node::Symbol(label) => Some(label),
            _ => None,
        },
        _ => None,
    }
}

/// For each byte, a bit for each kind after which a match may start with it, and the top bit if it is in `lead`.
fn starts(form: &Form<'_>, lead: Option<Label>) -> [u8; 256] {
    let (nfa, Subject { alphabet, .. }, utf8) = (form.nfa, form.subject, !form.options.bytes);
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
    let lead = lead.map_or(&[][..], |lead| alphabet.label(lead));
    // A loop such as `.+` takes every character outside ASCII, so those need not be decoded.
    let mut wide = (0..alphabet.end()).filter(|&class| alphabet.classes[class].is_wide(utf8));
    let takes_all_wide = utf8 && alphabet.decodes() && wide.all(|class| lead.contains(&class));
    for byte in (alphabet.bytes_of(lead) | if takes_all_wide { !ByteSet::ASCII } else { ByteSet::EMPTY }).iter() {
        table[usize::from(byte)] |= 0x80;
    }
    table
}
