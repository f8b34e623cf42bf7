//! Writes a rule as a few strands: sequences of symbols and loops, with no choices and no assertions.
//!
//! A rule matches somewhere if one of its strands does. Where that would take too many, the strands match more than the
//! rule, and the rule's own program has the last word.

use crate::{
    analysis::alphabet::{Alphabet, Label},
    list::Listed,
    order,
    syntax::{
        bytes::ByteSet,
        look::{Kind, Look},
        node::{Node, Repeat},
    },
};

/// A set of classes by number. From [`BEHIND`] on, the numbers stand for the kinds of symbol behind the start.
pub type Classes = ByteSet;

/// The first number that is no class.
pub const BEHIND: u8 = 248;

/// The most symbols that a repetition is written out to. A strand cannot hold more.
const LONGEST: u32 = 64;

/// One part of a strand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Item {
    /// One symbol.
    One(Classes),
    /// Any number of them. In a finished strand it stands between two of the above.
    Any(Classes),
    /// An assertion. A finished strand has none.
    Look(Look),
}

/// The items, in order.
pub type Strand = Vec<Item>;

/// How much of a rule is kept.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Detail {
    /// Everything.
    Exact,
    /// Repetitions have no upper bound, and a loop takes its symbols in any order.
    Unbounded,
    /// Alternatives are merged too, and assertions dropped, which leaves one strand.
    Blurred,
}

/// The strands of a tree without groups, and whether they match only where it does; unless it is very large.
pub fn strands(node: &Node<Label>, alphabet: &Alphabet) -> Option<(Vec<Strand>, bool)> {
    let room = (3 * node.size().min(300) + 40).max(2 * LONGEST as usize);
    [Detail::Exact, Detail::Unbounded, Detail::Blurred].into_iter().find_map(|detail| {
        let mut spinner = Spinner { alphabet, detail, room, exact: true };
        let strands = spinner.spin(node)?;
        Some((spinner.settle(strands)?, spinner.exact))
    })
}

struct Spinner<'a> {
    alphabet: &'a Alphabet,
    detail: Detail,
    /// The most items in all the strands.
    room: usize,
    exact: bool,
}

impl Spinner<'_> {
    fn spin(&mut self, node: &Node<Label>) -> Option<Vec<Strand>> {
        match node {
            Node::Symbol(label) => {
                Some(vec![vec![Item::One(self.alphabet.label(*label).iter().map(|&class| class as u8).collect())]])
            }
            Node::Look(look) if self.detail < Detail::Blurred => Some(vec![vec![Item::Look(*look)]]),
            Node::Look(_) => {
                self.exact = false;
                Some(vec![Strand::new()])
            }
            Node::Alternation(branches) => {
                let mut all = Vec::new();
                for branch in branches {
                    all.extend(self.spin(branch)?);
                    if self.detail == Detail::Blurred && all.len() > 1 {
                        (all, self.exact) = (vec![merged(&all)], false);
                    }
                    all = self.within_room(all)?;
                }
                Some(all)
            }
            Node::Repeat(repeat) => self.repeat(repeat),
            _ => {
                let mut all = vec![Strand::new()];
                for item in node.children() {
                    let next = self.spin(item)?;
                    all = self.product(all, &next)?;
                }
                Some(all)
            }
        }
    }

    fn repeat(&mut self, repeat: &Repeat<Label>) -> Option<Vec<Strand>> {
        let (one, mut all) = (self.spin(&repeat.node)?, vec![Strand::new()]);
        for _ in 0..repeat.min.min(LONGEST) {
            all = self.product(all, &one)?;
        }
        let spare = repeat.max.map(|max| max - repeat.min).filter(|_| repeat.min <= LONGEST);
        match spare {
            Some(spare) if spare == 0 || self.detail == Detail::Exact => {
                let mut longer = all.clone();
                for _ in 0..spare {
                    longer = self.product(longer, &one)?;
                    all.extend(longer.iter().cloned());
                    all = self.within_room(all)?;
                    if longer.is_empty() {
                        break;
                    }
                }
                Some(all)
            }
            _ => {
                let is_symbol = one.iter().all(|strand| matches!(strand[..], [Item::One(_)]));
                self.exact &= is_symbol && repeat.max.is_none() && repeat.min <= LONGEST;
                self.product(all, &[vec![Item::Any(classes_in(&one, 0))]])
            }
        }
    }

    fn product(&self, mut firsts: Vec<Strand>, seconds: &[Strand]) -> Option<Vec<Strand>> {
        if let [only] = seconds {
            firsts.iter_mut().for_each(|first| first.extend(only));
            return self.within_room(firsts);
        }
        let mut all = Vec::new();
        for first in &firsts {
            all.extend(seconds.iter().map(|second| [&first[..], second].concat()));
            all = self.within_room(all)?;
        }
        Some(all)
    }

    fn within_room(&self, strands: Vec<Strand>) -> Option<Vec<Strand>> {
        (strands.iter().map(|strand| strand.len() + 1).sum::<usize>() <= self.room).then_some(strands)
    }

    /// Turns each assertion into classes for the symbols beside it, and parts loops that touch.
    fn settle(&mut self, mut open: Vec<Strand>) -> Option<Vec<Strand>> {
        let (mut settled, mut tries) = (Vec::new(), self.room);
        let classes = ByteSet::range(0, self.alphabet.end() as u8);
        let behind = classes & !ByteSet::single(self.alphabet.end() as u8) | ByteSet::range(BEHIND, BEHIND + 6);
        while let Some(mut strand) = open.pop() {
            tries = tries.checked_sub(1)?;
            // A loop at either end needs no round, and a symbol that can be anything is always there.
            while matches!(strand.first(), Some(&item) if matches!(item, Item::Any(_)) || item == Item::One(behind)) {
                strand.remove(0);
            }
            while strand.last().is_some_and(|&item| matches!(item, Item::Any(_)) || item == Item::One(classes)) {
                strand.pop();
            }
            if strand.contains(&Item::One(Classes::EMPTY)) {
                continue;
            }
            if let Some(Item::Look(_)) = strand.first() {
                strand.insert(0, Item::One(behind));
            }
            if let Some(Item::Look(_)) = strand.last() {
                strand.push(Item::One(classes));
            }
            match (0..strand.len()).find_map(|at| Some((at, self.rewrite(&strand[at..])?))) {
                Some((at, (len, ways))) => {
                    open.extend(ways.iter().map(|way| [&strand[..at], way, &strand[at + len..]].concat()));
                }
                None => settled.push(strand),
            }
        }
        self.within_room(order::distinct(settled))
    }

    /// If `items` start with what a finished strand may not hold: how many that is, and the ways to replace them.
    fn rewrite(&mut self, items: &[Item]) -> Option<(usize, Vec<Strand>)> {
        use Item::{Any, Look, One};
        Some(match *items {
            [Look(one), Look(other), ..] => (2, vec![vec![Look(one & other)]]),
            [Any(one), Any(other), ..] => {
                let is_nested = one | other == one || one | other == other;
                if is_nested || self.detail > Detail::Exact {
                    self.exact &= is_nested;
                    (2, vec![vec![Any(one | other)]])
                } else {
                    (2, vec![vec![Any(one)], vec![Any(one), One(other), Any(other)]])
                }
            }
            [One(one), Any(any), Look(look), ..] if one == any => (3, vec![vec![Any(any), One(one), Look(look)]]),
            [Any(any), Look(look), ..] => (2, vec![vec![Look(look)], vec![Any(any), One(any), Look(look)]]),
            [Look(look), Any(any), ..] => (2, vec![vec![Look(look)], vec![Look(look), One(any), Any(any)]]),
            [One(before), Look(look), One(after), ..] => (3, self.sides(before, look, after)),
            _ => return None,
        })
    }

    /// The pairs of symbols, one of `before` and one of `after`, between which `look` holds.
    fn sides(&self, before: Classes, look: Look, after: Classes) -> Vec<Strand> {
        let class = |class: u8| &self.alphabet.classes[usize::from(class)];
        let mut behind = [Classes::EMPTY; 7];
        for one in before.iter() {
            let kind = one.checked_sub(BEHIND).map_or_else(|| class(one).behind as usize, usize::from);
            behind[kind] |= Classes::single(one);
        }
        let mut pairs: Vec<[Classes; 2]> = Vec::new();
        for kind in Kind::ALL {
            let ahead: Classes = after.iter().filter(|&other| look.holds(kind, class(other).ahead)).collect();
            match pairs.iter_mut().find(|pair| pair[1] == ahead) {
                Some(pair) => pair[0] |= behind[kind as usize],
                None => pairs.push([behind[kind as usize], ahead]),
            }
        }
        pairs.iter().map(|pair| vec![Item::One(pair[0]), Item::One(pair[1])]).listed()
    }
}

/// All that `strands` can read after their first `skipped` items.
fn classes_in(strands: &[Strand], skipped: usize) -> Classes {
    let mut all = Classes::EMPTY;
    for strand in strands {
        for item in &strand[skipped..] {
            if let Item::One(classes) | Item::Any(classes) = item {
                all |= *classes;
            }
        }
    }
    all
}

/// One strand that matches whatever any of `strands` does.
fn merged(strands: &[Strand]) -> Strand {
    let mut merged = Strand::new();
    loop {
        let column = strands.iter().try_fold(Classes::EMPTY, |all, strand| match strand.get(merged.len()) {
            Some(&Item::One(classes)) => Some(all | classes),
            _ => None,
        });
        merged.push(column.map_or_else(|| Item::Any(classes_in(strands, merged.len())), Item::One));
        if column.is_none() {
            return merged;
        }
    }
}
