//! Writes atomic groups as plain ones, where one symbol decides each choice in them.
//!
//! An atomic group takes the second way of a choice only if the first cannot reach the group's end. In `(?>\d+)\.` that
//! is so anyway, since no `.` is a digit. `\d++` at the end of a pattern becomes `\d+(?!\d)`. `(?>a|ab)c` stays as it is.

use std::rc::Rc;

use super::{
    bytes::ByteSet,
    node::{Direction, Node, Repeat, Scope, Set, Tree},
};

/// A list of first symbols that is longer than this counts as any symbol, which bounds the work of comparing two.
const MOST_SETS: usize = 64;

/// What can come next on the way to some end.
#[derive(Clone)]
struct First {
    sets: Vec<Rc<Set>>,
    /// Whether the end may be reached with no symbol.
    is_open: bool,
    /// Whether it is reached whatever the text.
    is_certain: bool,
}

impl First {
    const END: First = First { sets: Vec::new(), is_open: true, is_certain: true };
    const NEVER: First = First { sets: Vec::new(), is_open: false, is_certain: false };

    fn or(mut self, other: &First) -> First {
        for set in &other.sets {
            if !self.sets.iter().any(|known| Rc::ptr_eq(known, set)) {
                self.sets.push(Rc::clone(set));
            }
        }
        self.is_open |= other.is_open || self.sets.len() > MOST_SETS;
        self.sets.truncate(MOST_SETS);
        First { is_certain: self.is_certain || other.is_certain, ..self }
    }

    /// That of `node` followed by this.
    fn after(&self, node: &Tree) -> First {
        match node {
            Node::Symbol(set) => First { sets: vec![Rc::clone(set)], ..First::NEVER },
            Node::Look(_) | Node::Scoped(Scope::Around { .. }, _) => First { is_certain: false, ..self.clone() },
            Node::Alternation(branches) => branches.iter().fold(First::NEVER, |all, it| all.or(&self.after(it))),
            Node::Repeat(repeat) if repeat.min == 0 => self.after(&repeat.node).or(self),
            _ => node.children().iter().rev().fold(self.clone(), |rest, child| rest.after(child)),
        }
    }

    /// Whether no symbol leads both ways.
    fn excludes(&self, other: &First) -> bool {
        !self.is_open && !other.is_open && !self.sets.iter().any(|one| other.sets.iter().any(|set| overlap(one, set)))
    }
}

fn overlap(one: &Set, other: &Set) -> bool {
    let is_raw = |set: &Set| !(set.bytes & !ByteSet::ASCII).is_empty();
    let meets = |&(low, high): &(u32, u32)| {
        other.chars.get(other.chars.partition_point(|range| range.1 < low)).is_some_and(|range| range.0 <= high)
    };
    !(one.bytes & other.bytes).is_empty()
        || is_raw(one) && !other.chars.is_empty()
        || is_raw(other) && !one.chars.is_empty()
        || one.chars.iter().any(meets)
}

/// What follows a node: up to the end of the pattern, and up to that of the innermost atomic group, if there is one.
#[derive(Clone)]
struct Rest {
    whole: First,
    atomic: Option<First>,
}

impl Rest {
    fn map(&self, change: impl Fn(&First) -> First) -> Rest {
        Rest { whole: change(&self.whole), atomic: self.atomic.as_ref().map(change) }
    }
}

/// A tree with the same matches and no atomic group outside its look-around, if one symbol decides every choice.
pub fn without_atomic_groups(tree: &Tree) -> Option<Tree> {
    plain(tree, &Rest { whole: First::END, atomic: None })
}

fn plain(node: &Tree, rest: &Rest) -> Option<Tree> {
    Some(match node {
        _ if rest.atomic.is_none() && !node.has_scope() => node.clone(),
        Node::Symbol(_) | Node::Look(_) | Node::Scoped(Scope::Around { .. }, _) => node.clone(),
        Node::Scoped(Scope::Atomic, inner) => {
            plain(inner, &Rest { whole: rest.whole.clone(), atomic: Some(First::END) })?
        }
        Node::Group(index, inner) => Node::Group(*index, Box::new(plain(inner, rest)?)),
        Node::Concat(items) => {
            let (mut rest, mut done) = (rest.clone(), Vec::new());
            for item in items.iter().rev() {
                done.push(plain(item, &rest)?);
                rest = rest.map(|first| first.after(item));
            }
            Node::concat(done.into_iter().rev())
        }
        Node::Alternation(branches) => {
            if let Some(atomic) = &rest.atomic {
                let mut earlier = First::NEVER;
                for pair in branches.windows(2) {
                    earlier = earlier.or(&atomic.after(&pair[0]));
                    earlier.excludes(&rest.whole.after(&pair[1])).then_some(())?;
                }
            }
            Node::Alternation(branches.iter().map(|branch| plain(branch, rest)).collect::<Option<_>>()?)
        }
        Node::Repeat(repeat) => plain_repeat(repeat, rest)?,
    })
}

fn plain_repeat(repeat: &Repeat<Rc<Set>>, rest: &Rest) -> Option<Tree> {
    let after_round = rest.map(|first| {
        let either = if repeat.max == Some(1) { first.clone() } else { first.after(&repeat.node).or(first) };
        First { is_certain: first.is_certain && repeat.min <= 1, ..either }
    });
    let node = plain(&repeat.node, &after_round)?;
    let times = |min, max| Node::Repeat(Box::new(Repeat { node: node.clone(), min, max, greedy: repeat.greedy }));
    let Some(atomic) = rest.atomic.as_ref().filter(|_| repeat.max != Some(repeat.min)) else {
        return Some(times(repeat.min, repeat.max));
    };
    let round = First::END.after(&repeat.node);
    if if repeat.greedy { round.excludes(&rest.whole) } else { atomic.excludes(&round) } {
        return Some(times(repeat.min, repeat.max));
    }
    let no_more =
        || Node::Scoped(Scope::Around { direction: Direction::Ahead, is_negated: true }, Box::new(node.clone()));
    match (&node, repeat.max) {
        (Node::Symbol(_), _) if atomic.is_certain && !repeat.greedy => Some(times(repeat.min, Some(repeat.min))),
        (Node::Symbol(_), None) if atomic.is_certain => Some(Node::concat([times(repeat.min, None), no_more()])),
        (Node::Symbol(_), Some(max)) if atomic.is_certain => {
            let fewer = Node::concat([times(repeat.min, Some(max - 1)), no_more()]);
            Some(Node::Alternation(vec![times(max, Some(max)), fewer]))
        }
        _ => None,
    }
}
