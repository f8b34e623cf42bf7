//! Recognises a pattern that is one repeated class, such as `\s+` or `\b\w{12,}\b`, but not `\w+?` or `\b\w+`.

use crate::{
    analysis::alphabet::{Alphabet, Class, Label, Wide, byte_pairs},
    automata::subject::Subject,
    list::Listed,
    syntax::{bytes::ByteSet, look::Look, node::Node},
};

/// The contents of the runtime's `Runs`.
#[derive(Clone, Debug)]
pub struct Runs {
    /// The members that are one byte.
    pub bytes: ByteSet,
    /// The other members, if there are any.
    pub wide: Option<WideRuns>,
    /// The fewest symbols.
    pub least: u32,
    /// The most.
    pub most: Option<u32>,
    /// The assertions at its ends, if they allow only whole runs.
    pub whole: Option<[Look; 2]>,
    /// Whether they hold wherever a run meets a single byte or an end of the haystack.
    pub ends_always_hold: bool,
}

/// The members of a class that are longer than a byte.
#[derive(Clone, Debug)]
pub struct WideRuns {
    /// The class.
    pub label: Label,
    /// Their first bytes.
    pub leads: ByteSet,
    /// For each first byte of two, from `0xC2` on: that byte, and the second bytes of members.
    pub pairs: Vec<ByteSet>,
}

fn pairs(alphabet: &Alphabet, label: Label) -> Vec<ByteSet> {
    let Wide::Chars { ranges, .. } = &alphabet.wide else { return Vec::new() };
    let ends = ranges.iter().skip(1).map(|range| range.0).chain([u32::MAX]);
    let taken = ranges.iter().zip(ends).filter(|((_, class), _)| alphabet.label(label).contains(&usize::from(*class)));
    let mut pairs = byte_pairs(&taken.map(|(&(from, _), until)| (from, until - 1)).listed());
    pairs.truncate(pairs.iter().rposition(|pairs| pairs.len() > 1).map_or(0, |last| last + 1));
    pairs
}

impl Runs {
    pub(super) fn new(subject: &Subject, pattern: &Node<Label>, utf8: bool) -> Option<Runs> {
        let alphabet = &subject.alphabet;
        let (whole, body) = match pattern.items() {
            [body] => (None, body),
            [Node::Look(lead), body, Node::Look(trail)] => (Some([*lead, *trail]), body),
            _ => return None,
        };
        let (label, least, most) = match body {
            Node::Symbol(label) => (*label, 1, Some(1)),
            Node::Repeat(repeat) if repeat.min > 0 && (repeat.greedy || whole.is_some()) => {
                let Node::Symbol(label) = repeat.node else { return None };
                (label, repeat.min, repeat.max)
            }
            _ => return None,
        };
        let members = alphabet.label(label);
        let inside = || members.iter().map(|&class| &alphabet.classes[class]);
        let outside = alphabet.classes.iter().enumerate().filter(|(number, _)| !members.contains(number));
        let outside: Vec<&Class> = outside
            .filter(|(number, class)| *number == alphabet.end() || !class.bytes.is_empty())
            .map(|entry| entry.1)
            .listed();
        let [lead, trail] = whole.unwrap_or([Look::NEVER; 2]);
        let holds_inside = inside().any(|left| inside().any(|right| (lead | trail).holds(left.behind, right.ahead)));
        let (bytes, leads) =
            (alphabet.bytes_of(members), inside().fold(ByteSet::EMPTY, |leads, class| leads | class.leads));
        // A filter finds a lone byte sooner, and bytes in context are no characters.
        if holds_inside
            || bytes.len() + leads.len() < 2
            || !alphabet.decodes() && inside().any(|class| class.is_wide(utf8))
        {
            return None;
        }
        let holds = |member: &Class| {
            outside
                .iter()
                .all(|other| lead.holds(other.behind, member.ahead) && trail.holds(member.behind, other.ahead))
        };
        Some(Runs {
            bytes,
            wide: (!leads.is_empty()).then(|| WideRuns { label, leads, pairs: pairs(alphabet, label) }),
            least,
            most,
            whole,
            ends_always_hold: inside().all(holds),
        })
    }
}
