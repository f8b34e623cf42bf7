//! Decides which rules of a set go behind the shared filter, and by which factors.

use super::branches::Branch;
use crate::{
    analysis::{
        factors::{Column, Factor, Finder},
        frequency::Frequencies,
        phrases::Phrases,
        shape::Shape,
    },
    list::Listed,
    order,
    order::Map,
    plan::filter::{Filter, Test},
    syntax::{bytes::ByteSet, node::Node},
};

/// Alternatives go behind the filter if their factors are rarer than this.
const RARE: f64 = 0.02;
/// The same for anchored ones, which have a cheap way to fail without it.
const VERY_RARE: f64 = 1e-5;

/// A class of up to this many bytes, such as the digits, counts as a literal.
const LITERAL: usize = 10;

/// Probes look this far, and most of the way even if some factors are shorter.
const WINDOW: usize = 12;

/// What tells a hit of the filter to be for one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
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

/// The contents of the runtime's `SharedFilter`.
#[derive(Clone, Debug)]
pub struct SharedFilter {
    /// Finds all the factors.
    pub filter: Filter,
    /// The length of the shortest.
    pub shortest: usize,
    /// How many bytes the filter needs from an offset.
    pub needed: usize,
    /// An entry for each string of each factor, in at most 64 buckets of similar ones.
    pub buckets: Vec<Vec<Entry>>,
}

fn entry(rule: usize, string: &[Column], offset: Option<u16>, before: Option<usize>) -> Entry {
    let mut entry = Entry { bytes: [ByteSet::ALL; 8], rule, mask: 0, value: 0, offset, before };
    for (index, column) in string.iter().take(8).enumerate() {
        entry.bytes[index] = column.bytes;
        let first = column.bytes.iter().next().unwrap_or(0);
        let known = !column.bytes.iter().fold(0, |differing, byte| differing | (byte ^ first));
        entry.mask |= u64::from(known) << (8 * index);
        entry.value |= u64::from(first & known) << (8 * index);
    }
    entry
}

/// `factor` with one string in place of all those that share a rare beginning. How they go on would tell the filter little,
/// and each string makes it pass more.
fn merged(factor: Factor, frequencies: &Frequencies) -> Factor {
    let mut strings: Vec<Vec<Column>> = Vec::new();
    for string in factor.strings {
        let shares_enough = |other: &&mut Vec<Column>| {
            let shared = other.iter().zip(&string).take_while(|(one, other)| one.bytes == other.bytes);
            let (len, chance) = shared.fold((0, 1.0), |(len, chance), pair| (len + 1, chance * pair.0.chance));
            chance < VERY_RARE && len >= 4 || len == other.len().min(string.len())
        };
        let Some(other) = strings.iter_mut().rev().take(64).find(shares_enough) else {
            strings.push(string);
            continue;
        };
        other.truncate(string.len());
        for (column, more) in other.iter_mut().zip(string).filter(|(one, other)| one.bytes != other.bytes) {
            *column =
                Column { bytes: column.bytes | more.bytes, chance: frequencies.chance(column.bytes | more.bytes) };
        }
    }
    Factor { strings, ..factor }
}

/// The factor by which to find `branch`, if it has a rare one.
///
/// An anchored branch needs one only if it runs on through a gap, and then from what follows the gap.
fn factor(branch: &Branch, finder: &mut Finder<'_>) -> Option<Factor> {
    if !branch.anchored {
        return (!branch.at_end).then(|| finder.best(&branch.tree)).filter(|factor| factor.chance() < RARE);
    }
    let (items, is_gap) =
        (branch.tree.items(), |shape: Shape| shape.max.is_none_or(|most| most >= 64) && shape.bytes.len() > 200);
    let gap = items.iter().position(|item| is_gap(Shape::of(item))).filter(|_| branch.piece.is_some())?;
    let factor = finder.best(&Node::concat(items[gap..].iter().cloned()));
    let anywhere = Shape { min: 0, max: None, symbols: None, bytes: ByteSet::ALL };
    (factor.chance() < VERY_RARE).then(|| Factor { before: vec![anywhere], ..factor })
}

/// Tells which `branches` are filtered, and gives the filter.
pub(super) fn choose(branches: &[Branch], frequencies: &Frequencies) -> (Vec<bool>, Option<SharedFilter>) {
    let phrases = Phrases::new(&branches.iter().map(|branch| &branch.tree).listed());
    let mut finder = Finder::new(frequencies).preferring_fixed_offsets().avoiding(&phrases);
    let factors: Vec<Option<Factor>> = branches.iter().map(|branch| factor(branch, &mut finder)).listed();
    (factors.iter().map(Option::is_some).listed(), gather(branches, factors, frequencies, true))
}

/// A filter for all of `branches`, if each has a literal, however common. It is the one that is fastest on text that lacks
/// them, such as text in another script.
pub(super) fn for_all(branches: &[Branch], frequencies: &Frequencies) -> Option<SharedFilter> {
    let (mut finder, mut factors) = (Finder::new(frequencies).preferring_fixed_offsets(), Vec::new());
    for branch in branches {
        let factor = finder.best(&branch.tree);
        let is_literal = |string: &Vec<Column>| string.iter().any(|column| column.bytes.len() <= LITERAL);
        if branch.anchored || branch.at_end || !factor.strings.iter().all(is_literal) {
            return None;
        }
        factors.push(Some(factor));
    }
    gather(branches, factors, frequencies, false)
}

/// The filter for the `factors` of `branches`. `large` allows one that looks each offset up in a large table.
fn gather(
    branches: &[Branch],
    factors: Vec<Option<Factor>>,
    frequencies: &Frequencies,
    large: bool,
) -> Option<SharedFilter> {
    let factors: Vec<_> = factors.into_iter().map(|factor| Some(merged(factor?, frequencies))).listed();
    let placed =
        || branches.iter().zip(&factors).filter_map(|(branch, factor)| Some((branch.output(), factor.as_ref()?)));
    let mut lead_ins = Map::default();
    for (rule, factor) in placed() {
        let all = lead_ins.or_insert_with(rule, || factor.lead_in());
        *all = Shape::or(*all, factor.lead_in());
    }
    let mut entries = Vec::new();
    for (rule, factor) in placed() {
        let offset = factor.lead_in().fixed().and_then(|len| u16::try_from(len).ok()).filter(|&len| len < u16::MAX);
        entries.extend(
            factor
                .strings
                .iter()
                .map(|string| entry(rule, string, offset, lead_ins.value(&rule).and_then(|all| all.max))),
        );
    }
    let entries = order::distinct(entries);
    let buckets = entries.chunks(entries.len().div_ceil(64).max(1)).map(<[Entry]>::to_vec).listed();
    let all = Factor::any(factors.into_iter().flatten().listed());
    let shortest = all.least_after.min(u8::MAX.into());
    let filter = Filter::cheapest(
        &Factor { before: Vec::new(), least_after: shortest.clamp(WINDOW * 2 / 3, WINDOW), ..all },
        frequencies,
        large,
    );
    let needed =
        |filter: &Filter| if matches!(filter.test, Test::Probes(_)) { filter.reach.max(shortest) } else { shortest };
    filter.map(|filter| SharedFilter { needed: needed(&filter), shortest, filter, buckets })
}
