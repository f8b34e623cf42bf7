//! Finds the rarest thing that every match must contain: a few strings of byte sets, at a cut through the pattern.

use std::rc::Rc;

use super::{
    alphabet::lead_byte,
    frequency::Frequencies,
    phrases::Phrases,
    shape::{Shape, final_bytes, parts},
};
use crate::syntax::{
    bytes::ByteSet,
    node::{Node, Set, Tree},
    rewrite,
};
use crate::{list::Listed, order::Map};

/// The longest string that is kept, where there are several or a repetition makes it.
pub const WINDOW: usize = 32;
/// The longest that is kept of a lone string.
const LONGEST: usize = 128;
/// Strings stop growing before there would be more than this many from one branch.
const MOST: usize = 64;
/// How many cuts through a concatenation are tried.
const CUTS: usize = 24;

/// One byte of a string.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    /// What it may be.
    pub bytes: ByteSet,
    /// The chance of that.
    pub chance: f64,
}

#[derive(Clone)]
struct Prefix {
    columns: Vec<Column>,
    /// Whether it is a whole match of what it was taken from, so that what follows can be appended.
    whole: bool,
}

/// Something that every match contains.
#[derive(Clone, Debug)]
pub struct Factor {
    /// One of these starts at the cut.
    pub strings: Vec<Vec<Column>>,
    /// What stands before the cut, last part first.
    pub before: Vec<Shape>,
    /// The fewest bytes from the cut to the end of the match.
    pub least_after: usize,
    /// The byte just before the cut, if a match always has one.
    pub previous: Option<ByteSet>,
}

impl Factor {
    /// All that stands before the cut.
    pub fn lead_in(&self) -> Shape {
        self.before.iter().copied().fold(Shape::EMPTY, Shape::then)
    }

    /// The chance that it occurs at an offset. Bytes are not independent, so each after the first counts for less.
    pub fn chance(&self) -> f64 {
        let chance = |string: &Vec<Column>| {
            let soften = |(index, column): (usize, &Column)| {
                // The second byte of a letter follows only its first, so there it is far likelier than at any offset.
                let is_second = index > 0 && (column.bytes & !ByteSet::range(0x80, 0xBF)).is_empty();
                let chance = if is_second { f64::min(1.0, 3.0 * column.chance) } else { column.chance };
                if index == 0 { chance } else { chance * (2.0 - chance) }
            };
            string.iter().take(12).enumerate().map(soften).product::<f64>().max(1e-8)
        };
        self.strings.iter().map(chance).sum()
    }

    /// The factor of an alternation, from those of its branches.
    pub fn any(factors: Vec<Factor>) -> Factor {
        let lead_in = factors.iter().map(Factor::lead_in).reduce(Shape::or).unwrap_or(Shape::EMPTY);
        let least_after = factors.iter().map(|factor| factor.least_after).min().unwrap_or(0);
        Factor {
            previous: factors.iter().try_fold(ByteSet::EMPTY, |all, factor| Some(all | factor.previous?)),
            strings: factors.into_iter().flat_map(|factor| factor.strings).listed(),
            before: parts(&[lead_in]),
            least_after,
        }
    }
}

/// Searches trees without groups for factors.
pub struct Finder<'f> {
    frequencies: &'f Frequencies,
    symbols: Map<*const Set, Vec<Prefix>>,
    /// How many times more a hit costs where the start has to be searched for.
    inner_cost: f64,
    /// The chance that one more string to look for is as bad as.
    string_cost: f64,
    /// A factor this rare is as good as any.
    rare: f64,
    /// What is not as rare as it looks.
    phrases: Option<&'f Phrases>,
}

impl<'f> Finder<'f> {
    /// A finder that judges rarity by `frequencies`.
    pub fn new(frequencies: &'f Frequencies) -> Finder<'f> {
        Finder { frequencies, symbols: Map::default(), inner_cost: 4.0, string_cost: 0.0, rare: 2e-6, phrases: None }
    }

    /// For the rules of a set, where a factor at a known offset costs one attempt and any other a whole search.
    #[must_use]
    pub fn preferring_fixed_offsets(self) -> Finder<'f> {
        Finder { inner_cost: 40.0, rare: 2e-4, ..self }
    }

    /// For the same, so that it avoids what many of them look for.
    #[must_use]
    pub fn avoiding(self, phrases: &'f Phrases) -> Finder<'f> {
        Finder { phrases: Some(phrases), ..self }
    }

    /// For a pattern whose rarest factor is slow to look for, where fewer strings are worth a search for the start.
    #[must_use]
    pub fn preferring_few_strings(self) -> Finder<'f> {
        Finder { inner_cost: 1.0, string_cost: 2e-3, ..self }
    }

    /// The rarest factor found. It may be no use: a tree that can match nothing has the empty string.
    pub fn best(&mut self, tree: &Tree) -> Factor {
        self.best_within(tree, 3)
    }

    /// The rarest factor that begins an item of `tree` or a literal in it, but not the one that `offset` bytes lead to.
    pub fn best_apart_from(&mut self, tree: &Tree, offset: usize) -> Option<Factor> {
        let items = tree.items();
        let shapes: Vec<Shape> = items.iter().map(Shape::of).listed();
        let is_literal = |at: usize| matches!(&items[at], Node::Symbol(set) if set.bytes.len() + set.chars.len() <= 4);
        let cuts =
            (0..items.len()).filter(|&at| shapes[at].min > 0 && !(at > 0 && is_literal(at - 1) && is_literal(at)));
        let mut cuts: Vec<(usize, usize)> =
            cuts.map(|at| (at, shapes[..at].iter().map(|shape| shape.min).sum())).take(CUTS).listed();
        cuts.remove(cuts.iter().rposition(|cut| cut.1 <= offset)?);
        // Each string is cut short where the first factor begins, or it would look for that again.
        let mut passed = 0;
        let end = shapes.iter().position(|shape| {
            passed += shape.min;
            passed > offset
        });
        let factors = cuts.into_iter().map(|(at, _)| {
            let end = end.filter(|&end| end > at).unwrap_or(items.len());
            self.cut(&items[..end], &shapes[..end], at)
        });
        factors.min_by(|one, other| one.chance().total_cmp(&other.chance()))
    }

    /// The most rules that have one of the strings of `factor`, if all those are literal enough to tell.
    fn sharers(&self, factor: &Factor) -> Option<usize> {
        // A set tells its hits apart by their first eight bytes.
        let rules = |string: &Vec<Column>| self.phrases?.rules_with(&mut string.iter().take(8).map(|it| it.bytes));
        factor.strings.iter().try_fold(0, |most, string| Some(rules(string)?.max(most)))
    }

    /// What it adds to the chance of `factor` that other rules have it too.
    fn popularity(&self, factor: &Factor) -> f64 {
        self.sharers(factor).filter(|&rules| rules > 2).map_or(0.0, |rules| 1e-4 * rules.min(40) as f64)
    }

    fn cost(&self, factor: &Factor) -> f64 {
        (factor.chance() + self.string_cost * factor.strings.len() as f64 + self.popularity(factor))
            * if factor.lead_in().fixed().is_some() { 1.0 } else { self.inner_cost }
    }

    /// The factor with which every match starts.
    pub fn front(&mut self, tree: &Tree) -> Factor {
        self.cut(std::slice::from_ref(tree), &[Shape::of(tree)], 0)
    }

    fn best_within(&mut self, tree: &Tree, depth: usize) -> Factor {
        if let Node::Alternation(branches) = tree {
            let each =
                Factor::any(branches.iter().map(|branch| self.best_within(branch, depth.saturating_sub(1))).listed());
            if each.before.is_empty() {
                return each;
            }
            let front = self.front(tree);
            return if self.cost(&each) < self.cost(&front) { each } else { front };
        }
        let items = tree.items();
        let shapes: Vec<Shape> = items.iter().map(Shape::of).listed();
        let mut best = self.cut(items, &shapes, 0);
        let stride = if self.popularity(&best) > 0.0 { 4 } else { 8 };
        let is_cut = |&at: &usize| {
            at % stride == 0 || !matches!(items[at - 1], Node::Symbol(_)) || shapes[at - 1].bytes.len() > 8
        };
        for at in (0..items.len()).filter(is_cut).filter(|&at| depth > 0 && shapes[at].min > 0).take(CUTS) {
            if self.cost(&best) < self.rare {
                break;
            }
            let mut candidates = Vec::from_iter((at > 0).then(|| self.cut(items, &shapes, at)));
            let inner = match &items[at] {
                Node::Repeat(repeat) if !matches!(repeat.node, Node::Symbol(_)) => Some(&repeat.node),
                item @ Node::Alternation(_) => Some(item),
                _ => None,
            };
            if let Some(inner) =
                inner.map(|inner| self.best_within(inner, depth - 1)).filter(|inner| !inner.before.is_empty())
            {
                let before: Vec<Shape> = shapes[..at].iter().chain(inner.before.iter().rev()).copied().listed();
                candidates.push(Factor { before: parts(&before), ..inner });
            }
            for candidate in candidates {
                // The digits after a popular word are no rarer than it is.
                let is_fair = self.popularity(&best) == 0.0 || self.sharers(&candidate).is_some();
                if is_fair && self.cost(&candidate) * 2.0 < self.cost(&best) {
                    best = candidate;
                }
            }
        }
        best
    }

    fn cut(&mut self, items: &[Tree], shapes: &[Shape], at: usize) -> Factor {
        Factor {
            strings: self.sequence(&items[at..]).into_iter().map(|prefix| prefix.columns).listed(),
            before: parts(&shapes[..at]),
            least_after: shapes[at..].iter().map(|shape| shape.min).sum(),
            previous: shapes[..at]
                .iter()
                .rposition(|shape| shape.min > 0)
                .map(|needed| items[needed..at].iter().fold(ByteSet::EMPTY, |bytes, item| bytes | final_bytes(item))),
        }
    }

    fn sequence(&mut self, items: &[Tree]) -> Vec<Prefix> {
        let mut all = vec![Prefix { columns: Vec::new(), whole: true }];
        for item in items {
            if !all.iter().any(|prefix| prefix.whole) {
                break;
            }
            if let Node::Symbol(set) = item {
                append(&mut all, self.symbol(set));
            } else {
                append(&mut all, &self.prefixes(item));
            }
        }
        all
    }

    fn prefixes(&mut self, tree: &Tree) -> Vec<Prefix> {
        match tree {
            Node::Symbol(set) => self.symbol(set).to_vec(),
            Node::Alternation(branches) => branches.iter().flat_map(|branch| self.prefixes(branch)).listed(),
            Node::Repeat(repeat) => {
                let (one, mut all) = (self.prefixes(&repeat.node), self.sequence(&[]));
                for _ in 0..repeat.min.min(WINDOW as u32) {
                    append(&mut all, &one);
                }
                if let Node::Symbol(set) = &repeat.node {
                    // After a character whose length is not known, each byte is still of the class, or outside ASCII.
                    let bytes = set.bytes | !ByteSet::ASCII;
                    let (column, len) =
                        (Column { bytes, chance: self.frequencies.chance(bytes) }, WINDOW.min(repeat.min as usize));
                    for prefix in all.iter_mut().filter(|prefix| !prefix.whole && prefix.columns.len() < len) {
                        prefix.columns.resize(len, column);
                    }
                }
                if repeat.min > WINDOW as u32 {
                    all.iter_mut().for_each(|prefix| prefix.whole = false);
                } else if repeat.max != Some(repeat.min) {
                    // A rare symbol is followed through a few more rounds, since a short string spoils a filter.
                    let rare =
                        matches!(&one[..], [only] if matches!(only.columns[..], [column] if column.bytes.len() <= 2));
                    let spare = repeat.max.map_or(u32::MAX, |max| max - repeat.min);
                    let (mut rounds, mut more) = (self.sequence(&[]), self.sequence(&[]));
                    for round in 1..=spare.min(if rare { 3 } else { 1 }) {
                        append(&mut more, &one);
                        let whole = round == spare || rare && round < 3;
                        rounds.extend(
                            more.iter().map(|prefix| Prefix { whole: prefix.whole && whole, ..prefix.clone() }),
                        );
                    }
                    append(&mut all, &rounds);
                }
                all
            }
            _ => self.sequence(tree.children()),
        }
    }

    fn symbol(&mut self, set: &Rc<Set>) -> &[Prefix] {
        let frequencies = self.frequencies;
        self.symbols.or_insert_with(Rc::as_ptr(set), || {
            let mut strings = Vec::from_iter((!set.bytes.is_empty()).then(|| (vec![set.bytes], true)));
            if set.chars.len() > 8 || set.char_count() > 256 {
                let leads = |leads, &(low, high): &(u32, u32)| leads | ByteSet::range(lead_byte(low), lead_byte(high));
                strings.push((vec![set.chars.iter().fold(ByteSet::EMPTY, leads), ByteSet::range(0x80, 0xBF)], false));
            } else {
                for string in rewrite::encodings(set) {
                    match strings.last_mut() {
                        Some((last, _)) if last.len() == string.len() => {
                            last.iter_mut().zip(string).for_each(|(all, bytes)| *all |= bytes)
                        }
                        _ => strings.push((string, true)),
                    }
                }
            }
            let column = |bytes: ByteSet| Column { bytes, chance: frequencies.chance(bytes) };
            strings
                .into_iter()
                .map(|(string, whole)| Prefix { columns: string.into_iter().map(column).listed(), whole })
                .listed()
        })
    }
}

/// The first `len` bytes of `prefixes`, each once. It stops once they are too many to be of use.
fn openings(prefixes: &[Prefix], len: usize) -> Vec<Prefix> {
    let mut openings: Vec<Prefix> = Vec::new();
    for prefix in prefixes {
        let columns = &prefix.columns[..len.min(prefix.columns.len())];
        let is_same = |other: &Prefix| other.columns.iter().map(|it| it.bytes).eq(columns.iter().map(|it| it.bytes));
        if openings.len() <= MOST && !openings.iter().any(is_same) {
            openings.push(Prefix { columns: columns.to_vec(), whole: false });
        }
    }
    openings
}

/// Follows each whole prefix with each of `next`. If that would make too many, it takes only how those begin, or nothing.
fn append(all: &mut Vec<Prefix>, next: &[Prefix]) {
    let longest = if all.len() == 1 && next.len() == 1 { LONGEST } else { WINDOW };
    let grow = |prefix: &mut Prefix, next: &Prefix| {
        prefix.columns.extend_from_slice(&next.columns);
        prefix.whole = next.whole && prefix.columns.len() < longest;
        prefix.columns.truncate(longest);
    };
    if let [only] = next {
        return all.iter_mut().filter(|prefix| prefix.whole).for_each(|prefix| grow(prefix, only));
    }
    let open = all.iter().filter(|prefix| prefix.whole).count();
    let fits = |next: &[Prefix]| open <= 1 || all.len() + open * next.len() <= MOST + open;
    let shortened =
        if fits(next) { None } else { Some([3, 2, 1].into_iter().map(|len| openings(next, len)).find(|it| fits(it))) };
    let (crowded, next) = match &shortened {
        None => (false, next),
        Some(openings) => (openings.is_none(), openings.as_deref().unwrap_or(next)),
    };
    for prefix in std::mem::take(all) {
        if crowded || !prefix.whole {
            all.push(Prefix { whole: false, ..prefix });
            continue;
        }
        for next in next {
            let mut longer = prefix.clone();
            grow(&mut longer, next);
            all.push(longer);
        }
    }
}
