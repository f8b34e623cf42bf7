//! Decides which rules of a set go behind the shared filter, and by which factors.

use super::branches::Branch;
use crate::{
    analysis::{
        factors::{Column, Factor, Finder},
        frequency::Frequencies,
        shape::Shape,
    },
    ordered::{self, Map, PushAll, ToVec},
    plan::filter::{Filter, Test},
    syntax::{bytes::ByteSet, node::Node},
};

/// Alternatives go behind the filter if their factors are rarer than this.
const RARE: f64 = 0.02;
/// The same for anchored ones, which have a cheap way to fail without it.
const VERY_RARE: f64 = 3e-7;

/// A class of up to this many bytes, such as the digits, counts as a literal.
const LITERAL: usize = 10;

/// Probes look this far, and most of the way even if some factors are shorter.
const WINDOW: usize = 12;

/// What tells a hit of the filter to be for one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Clue {
    /// What each of the first eight bytes may be.
    pub bytes: [ByteSet; 8],
    /// The rule, or twice the number of rules plus that of a piece.
    pub rule: usize,
    /// The bits of the first eight bytes that are known.
    pub mask: u64,
    /// Those bits.
    pub value: u64,
    /// The bytes of a match before this factor, if they are always as many.
    pub offset: Option<u16>,
    /// The most bytes of a match before any factor of the rule.
    pub before: Option<usize>,
}

/// The contents of the runtime's `Clues`.
#[derive(Clone, Debug)]
pub struct Clues {
    /// Finds all the factors.
    pub filter: Filter,
    /// The length of the shortest.
    pub shortest: usize,
    /// How many bytes the filter needs from an offset.
    pub needed: usize,
    /// A clue for each string of each factor, in at most 64 buckets of similar ones.
    pub buckets: Vec<Vec<Clue>>,
}

fn clue(rule: usize, string: &[Column], offset: Option<u16>, before: Option<usize>) -> Clue {
    let mut clue = Clue { bytes: [ByteSet::ALL; 8], rule, mask: 0, value: 0, offset, before };
    for (index, column) in string.iter().take(8).enumerate() {
        clue.bytes[index] = column.bytes;
        let first = column.bytes.iter().next().unwrap_or(0);
        let known = !column.bytes.iter().fold(0, |differing, byte| differing | (byte ^ first));
        clue.mask |= u64::from(known) << (8 * index);
        clue.value |= u64::from(first & known) << (8 * index);
    }
    clue
}

/// The factor by which to find `branch`, if it has a rare one.
///
/// An anchored branch needs one only if it runs on through a loop, and then from what follows the loop.
fn factor(branch: &Branch, finder: &mut Finder<'_>) -> Option<Factor> {
    if !branch.anchored {
        return Some(finder.best(&branch.tree)).filter(|factor| factor.chance() < RARE);
    }
    let items = branch.tree.items();
    let first_loop = items.iter().position(|item| Shape::of(item).max.is_none()).filter(|_| branch.piece.is_some())?;
    let factor = finder.best(&Node::concat(items[first_loop..].iter().cloned()));
    let anywhere = Shape { min: 0, max: None, bytes: ByteSet::ALL };
    (factor.chance() < VERY_RARE).then(|| Factor { before: vec![anywhere], ..factor })
}

/// Tells which `branches` are filtered, and gives the filter. The set has `count` rules.
pub(super) fn choose(branches: &[Branch], count: usize, frequencies: &Frequencies) -> (Vec<bool>, Option<Clues>) {
    let mut finder = Finder::new(frequencies).preferring_fixed_offsets();
    let mut factors: Vec<Option<Factor>> = branches.iter().map(|branch| factor(branch, &mut finder)).into_vec();
    for _ in 0..3 {
        if !finder.avoid_shared(factors.iter().flatten()) {
            break;
        }
        for (chosen, branch) in factors.iter_mut().zip(branches) {
            if chosen.as_ref().is_some_and(|factor| finder.is_common(factor)) {
                *chosen = factor(branch, &mut finder).or(chosen.take());
            }
        }
    }
    (factors.iter().map(Option::is_some).into_vec(), gather(branches, factors, count, frequencies, true))
}

/// A filter for all of `branches`, if each has a literal, however common. It is the one that is fastest on text that lacks
/// them, such as text in another script.
pub(super) fn for_all(branches: &[Branch], count: usize, frequencies: &Frequencies) -> Option<Clues> {
    let (mut finder, mut factors) = (Finder::new(frequencies).preferring_fixed_offsets(), Vec::new());
    for branch in branches {
        let factor = finder.best(&branch.tree);
        let is_literal = |string: &Vec<Column>| string.iter().any(|column| column.bytes.len() <= LITERAL);
        if branch.anchored || !factor.strings.iter().all(is_literal) {
            return None;
        }
        factors.push(Some(factor));
    }
    gather(branches, factors, count, frequencies, false)
}

/// The filter for the `factors` of `branches`. `large` allows one that looks each offset up in a large table.
fn gather(
    branches: &[Branch],
    factors: Vec<Option<Factor>>,
    count: usize,
    frequencies: &Frequencies,
    large: bool,
) -> Option<Clues> {
    let placed =
        || branches.iter().zip(&factors).filter_map(|(branch, factor)| Some((branch.output(count), factor.as_ref()?)));
    let mut lead_ins = Map::default();
    for (rule, factor) in placed() {
        let all = lead_ins.get_or(rule, || factor.lead_in());
        *all = Shape::or(*all, factor.lead_in());
    }
    let mut entries = Vec::new();
    for (rule, factor) in placed() {
        let offset = factor.lead_in().fixed().and_then(|len| u16::try_from(len).ok()).filter(|&len| len < u16::MAX);
        entries.push_all(
            factor.strings.iter().map(|string| clue(rule, string, offset, lead_ins.get(&rule).and_then(|all| all.max))),
        );
    }
    let entries = ordered::distinct(entries);
    let buckets = entries.chunks(entries.len().div_ceil(64).max(1)).map(<[Clue]>::to_vec).into_vec();
    let all = Factor::any(factors.into_iter().flatten().into_vec());
    let shortest = all.least_after.min(u8::MAX.into());
    let filter = Filter::cheapest(
        &Factor { before: Vec::new(), least_after: shortest.clamp(WINDOW * 2 / 3, WINDOW), ..all },
        frequencies,
        large,
    );
    let needed =
        |filter: &Filter| if matches!(filter.test, Test::Probes(_)) { filter.reach.max(shortest) } else { shortest };
    filter.map(|filter| Clues { needed: needed(&filter), shortest, filter, buckets })
}
