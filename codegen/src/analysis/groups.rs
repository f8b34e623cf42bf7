//! What is known of the capture groups before any text is seen.

use super::shape::Shape;
use crate::{
    list::Listed,
    syntax::node::{Node, Tree},
};

/// A capture group.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    /// Its name.
    pub name: Option<String>,
    /// Whether a match can do without it.
    pub optional: bool,
}

/// Where a group starts or ends in every match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offset {
    /// This far after the start.
    FromStart(usize),
    /// This far before the end.
    FromEnd(usize),
}

/// The groups of `tree`, which have these names.
pub fn groups(tree: &Tree, names: &[Option<String>]) -> Vec<Group> {
    fn mark(tree: &Tree, groups: &mut [Group]) {
        match tree {
            Node::Alternation(_) => return,
            Node::Repeat(repeat) if repeat.min == 0 => return,
            Node::Group(index, _) => groups[*index as usize].optional = false,
            _ => {}
        }
        tree.children().iter().for_each(|child| mark(child, groups));
    }
    let mut groups: Vec<Group> =
        names.iter().enumerate().map(|(index, name)| Group { name: name.clone(), optional: index > 0 }).listed();
    mark(tree, &mut groups);
    groups
}

/// The offset of each slot, where it is always the same. A group has two slots, its start and its end.
pub fn fixed_offsets(tree: &Tree, groups: usize) -> Vec<Option<Offset>> {
    let mut slots = vec![None; 2 * groups];
    slots[..2].copy_from_slice(&[Some(Offset::FromStart(0)), Some(Offset::FromEnd(0))]);
    if groups > 1 {
        measure(tree, Some(0), false, &mut slots);
        measure(tree, Some(0), true, &mut slots);
    }
    slots
}

/// Passes `tree` from a known or unknown `distance` to the start, or the end if `backward`, and gives the new one.
fn measure(tree: &Tree, distance: Option<usize>, backward: bool, slots: &mut [Option<Offset>]) -> Option<usize> {
    distance?;
    let offset = if backward { Offset::FromEnd } else { Offset::FromStart };
    match tree {
        Node::Group(index, inner) => {
            let after = measure(inner, distance, backward, slots);
            for (side, distance) in [(backward, distance), (!backward, after)] {
                let slot = &mut slots[2 * *index as usize + usize::from(side)];
                *slot = slot.or(distance.map(offset));
            }
            after
        }
        Node::Concat(items) if backward => {
            items.iter().rev().fold(distance, |distance, item| measure(item, distance, true, slots))
        }
        Node::Concat(items) => items.iter().fold(distance, |distance, item| measure(item, distance, false, slots)),
        _ => Some(distance? + Shape::of(tree).fixed()?),
    }
}
