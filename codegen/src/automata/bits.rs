//! The follow relation as word operations, with one bit for each position.
//!
//! BPD (Kaneta, Minato and Arimura) crosses a concatenation in three steps: gather the last positions of an item into
//! its top bit, shift that up, and scatter it to the first positions of the next. All concatenations of one height do
//! that at once. Two extensions go past the paper: a scatter floods on through optional items, and a loop is the same
//! three steps with a shift down. SHIFT-AND is the case with one height and nothing to gather.

use super::positions::{Position, Positions};
use crate::{
    analysis::alphabet::Label,
    list::Listed,
    order::Map,
    syntax::{
        look::Look,
        node::{Node, Repeat},
    },
};

/// A set of positions.
pub type Mask = Vec<Position>;

/// How a layer moves bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shift {
    /// To the next position, in concatenations of this height.
    Up(usize),
    /// This far back, in loops of this length.
    Down(usize),
}

/// One gather, shift and scatter.
#[derive(Clone, Debug, Default)]
pub struct Layer {
    /// The positions that are gathered.
    pub sources: Mask,
    /// The bits that a gather carries through.
    pub gather: Mask,
    /// Where it arrives.
    pub tops: Mask,
    /// The bits that a scatter carries through.
    pub scatter: Mask,
    /// The positions that it enables.
    pub targets: Mask,
}

/// The transitions that share one assertion.
#[derive(Clone, Debug, Default)]
pub struct Guarded {
    /// Where a match may begin.
    pub first: Mask,
    /// Where it may end.
    pub last: Mask,
    /// Whether the empty string matches.
    pub empty: bool,
    /// The transitions that are done by word operations.
    pub layers: Map<Shift, Layer>,
    /// The rest, which are looked up for each active position.
    pub lookups: Map<Position, Mask>,
}

/// A bit-parallel automaton.
#[derive(Clone, Debug, Default)]
pub struct BitMachine {
    /// What each position takes.
    pub labels: Vec<Label>,
    /// Its transitions, by the assertion on them.
    pub guarded: Map<Look, Guarded>,
}

/// Why a pattern cannot be laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// An assertion that is neither first nor last.
    InnerAssertion,
    /// A choice, in SHIFT-AND.
    Alternation,
    /// An optional or repeated part of more than one symbol, in SHIFT-AND.
    RepeatedGroup,
    /// More positions than allowed.
    TooLong,
}

/// The positions from `low` to before `end`, and how they are entered and left.
#[derive(Clone, Default)]
struct Part {
    low: Position,
    end: Position,
    first: Mask,
    last: Mask,
    optional: bool,
    height: usize,
}

struct Builder {
    labels: Vec<Label>,
    layers: Map<Shift, Layer>,
    linear: bool,
    most: usize,
}

impl Builder {
    fn link(&mut self, shift: Shift, from: &Part, to: &Part, flood_through: bool) {
        let layer = self.layers.or_default(shift);
        layer.sources.extend(&from.last);
        layer.gather.extend(from.last.iter().min().map_or(0..0, |&lowest| lowest..from.end - 1));
        layer.tops.push(from.end - 1);
        layer.scatter.extend(to.low..if flood_through { to.end } else { to.first.iter().max().copied().unwrap_or(0) });
        layer.targets.extend(&to.first);
    }

    /// Appends the items that `node` is a concatenation of.
    fn items(&mut self, node: &Node<Label>, items: &mut Vec<Part>) -> Result<(), Obstacle> {
        match node {
            Node::Look(_) | Node::Scoped(..) => return Err(Obstacle::InnerAssertion),
            Node::Symbol(_) if self.labels.len() == self.most => return Err(Obstacle::TooLong),
            Node::Symbol(label) => {
                let low = self.labels.len();
                self.labels.push(*label);
                items.push(Part { low, end: low + 1, first: vec![low], last: vec![low], optional: false, height: 0 });
            }
            Node::Alternation(_) if self.linear => return Err(Obstacle::Alternation),
            Node::Alternation(branches) => {
                let mut any = Part { low: self.labels.len(), ..Part::default() };
                for branch in branches {
                    let part = self.part(branch)?;
                    any.first.extend(part.first);
                    any.last.extend(part.last);
                    (any.optional, any.height) = (any.optional || part.optional, any.height.max(part.height));
                }
                items.push(Part { end: self.labels.len(), ..any });
            }
            Node::Repeat(repeat) => self.repeat(repeat, items)?,
            Node::Concat(_) | Node::Group(..) => {
                node.children().iter().try_for_each(|child| self.items(child, items))?
            }
        }
        Ok(())
    }

    fn repeat(&mut self, repeat: &Repeat<Label>, items: &mut Vec<Part>) -> Result<(), Obstacle> {
        let plain = if repeat.max.is_some() { repeat.min } else { repeat.min.saturating_sub(1) };
        (0..plain).try_for_each(|_| self.items(&repeat.node, items))?;
        for _ in plain..repeat.max.unwrap_or(plain + 1) {
            let part = self.part(&repeat.node)?;
            if self.linear && part.end - part.low > 1 {
                return Err(Obstacle::RepeatedGroup);
            }
            if repeat.max.is_none() && part.end > part.low {
                self.link(Shift::Down(part.end - 1 - part.low), &part, &part, false);
            }
            items.push(Part { optional: part.optional || repeat.max.is_some() || repeat.min == 0, ..part });
        }
        Ok(())
    }

    fn part(&mut self, node: &Node<Label>) -> Result<Part, Obstacle> {
        let (low, mut items) = (self.labels.len(), Vec::new());
        self.items(node, &mut items)?;
        items.retain(|item| item.end > item.low);
        let below = items.iter().map(|item| item.height).max().unwrap_or(0);
        for (index, pair) in items.windows(2).enumerate() {
            self.link(Shift::Up(below), &pair[0], &pair[1], pair[1].optional && index + 2 < items.len());
        }
        let required = |item: &Part| !item.optional;
        let (first, last) = (items.iter().position(required), items.iter().rposition(required));
        Ok(Part {
            low,
            end: self.labels.len(),
            first: items[..first.map_or(items.len(), |first| first + 1)]
                .iter()
                .flat_map(|item| item.first.clone())
                .listed(),
            last: items[last.unwrap_or(0)..].iter().flat_map(|item| item.last.clone()).listed(),
            optional: first.is_none(),
            height: below + usize::from(items.len() > 1),
        })
    }
}

impl BitMachine {
    /// BPD for a tree without groups, or SHIFT-AND if `linear`, with at most `most` positions.
    pub fn layered(node: &Node<Label>, linear: bool, most: usize) -> Result<BitMachine, Obstacle> {
        let (mut items, mut lead, mut trail) = (node.items(), Look::ALWAYS, Look::ALWAYS);
        while let [Node::Look(look), rest @ ..] = items {
            (items, lead) = (rest, lead & *look);
        }
        while let [rest @ .., Node::Look(look)] = items {
            (items, trail) = (rest, trail & *look);
        }
        let mut builder = Builder { labels: Vec::new(), layers: Map::default(), linear, most };
        let whole = builder.part(&Node::Concat(items.to_vec()))?;
        let mut machine = BitMachine { labels: builder.labels, guarded: Map::default() };
        machine.under(Look::ALWAYS).layers = builder.layers;
        machine.under(lead).first = whole.first;
        machine.under(trail).last = whole.last;
        machine.under(lead & trail).empty = whole.optional;
        Ok(machine)
    }

    /// The bit-parallel Glushkov automaton: a shift for edges to the next position, a mask for those to the same one,
    /// and a lookup for the rest.
    pub fn glushkov(positions: &Positions) -> BitMachine {
        let mut machine = BitMachine { labels: positions.labels.clone(), guarded: Map::default() };
        for &(target, guard) in &positions.first {
            let guarded = machine.under(guard);
            if target == positions.end() { guarded.empty = true } else { guarded.first.push(target) }
        }
        for (source, edges) in positions.follow.iter().enumerate() {
            for &(target, guard) in edges {
                let guarded = machine.under(guard);
                if target == positions.end() {
                    guarded.last.push(source);
                } else if target == source || target == source + 1 {
                    let layer = guarded.layers.or_default(if target == source { Shift::Down(0) } else { Shift::Up(0) });
                    layer.sources.push(source);
                } else {
                    guarded.lookups.or_default(source).push(target);
                }
            }
        }
        machine
    }

    fn under(&mut self, guard: Look) -> &mut Guarded {
        self.guarded.or_default(guard)
    }

    /// The number of statements in its code.
    pub fn statements(&self) -> usize {
        self.guarded.iter().map(|(_, guarded)| 4 + guarded.layers.len()).sum()
    }

    /// The number of words in a state.
    pub fn words(&self) -> usize {
        self.labels.len().div_ceil(64).max(1)
    }

    /// `mask` as words.
    pub fn pack(&self, mask: &[Position]) -> Vec<u64> {
        let mut words = vec![0; self.words()];
        mask.iter().for_each(|position| words[position / 64] |= 1 << (position % 64));
        words
    }
}
