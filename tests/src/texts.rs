//! Makes haystacks for a pattern: its matches, near misses, and filler.

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::rng::Rng;

const NOISE: &[&str] = &[
    "a", "b", "c", " ", " ", "\n", "\r", "\r\n", "Z", "0", "_", "-", "~", "\0", "é", "я", "K", "☃", "\u{2003}", "٣",
    "😀", "𐐀",
];
const INVALID: &[&[u8]] = &[
    b"\xFF",
    b"\x80",
    b"\xA9",
    b"\xC3",
    b"\xE2\x98",
    b"\xF0\x9F\x98",
    b"\xC0\x80",
    b"\xED\xA0\x80",
    b"\x80\x80\x80\x80",
];

/// A source of haystacks.
#[derive(Debug)]
pub struct Texts {
    /// Where its choices come from.
    pub rng: Rng,
    trees: Vec<Hir>,
    bytes: bool,
}

impl Texts {
    /// Haystacks for `patterns`, which are UTF-8 unless `bytes`.
    pub fn new(patterns: &[&str], bytes: bool, seed: u64) -> Texts {
        let parse = |pattern| regex_syntax::ParserBuilder::new().utf8(false).build().parse(pattern).unwrap();
        let trees = patterns.iter().copied().chain(patterns.is_empty().then_some("a")).map(parse).collect();
        Texts { rng: Rng::of(&patterns.concat(), seed), trees, bytes }
    }

    /// What would match but for the assertions, with loops taken up to `turns` times.
    fn sample(&mut self, turns: usize) -> Vec<u8> {
        let mut text = Vec::new();
        let (tree, ascii) = (self.rng.pick(&self.trees), self.rng.one_in(2));
        sample(tree, &mut self.rng, turns, ascii, &mut text);
        text
    }

    fn fragment(&mut self, turns: usize) -> Vec<u8> {
        let kind = self.rng.upto(8);
        match kind {
            0 if self.bytes => return self.rng.pick(INVALID).to_vec(),
            0..=2 => return self.rng.pick(NOISE).as_bytes().to_vec(),
            _ => {}
        }
        let mut text = self.sample(turns);
        let at = self.rng.upto(text.len());
        match kind {
            3 => text.truncate(at),
            4 => text = text[at..text.len().min(at + 1 + self.rng.skewed(12))].to_vec(),
            5 => _ = text.splice(at..text.len().min(at + 1), self.rng.pick(NOISE).bytes()),
            _ => {}
        }
        self.fit(text)
    }

    fn fit(&self, text: Vec<u8>) -> Vec<u8> {
        if self.bytes { text } else { text.utf8_chunks().flat_map(|chunk| chunk.valid().bytes()).collect() }
    }

    /// A few fragments.
    pub fn short(&mut self) -> Vec<u8> {
        (0..self.rng.upto(4)).flat_map(|_| self.fragment(3)).collect()
    }

    /// About `len` bytes, in stretches that are each made of a few fragments, so that some are dense with matches,
    /// some have none, and some are one long match or near miss.
    pub fn long(&mut self, len: usize) -> Vec<u8> {
        let mut text = Vec::new();
        while text.len() < len {
            let room = len - text.len();
            let end = text.len() + 1 + if self.rng.one_in(2) { self.rng.upto(room) } else { self.rng.skewed(room) };
            if self.rng.one_in(4) {
                text.extend(self.fragment(room));
                continue;
            }
            let turns = self.rng.skewed(80);
            let few: Vec<Vec<u8>> = (0..1 + self.rng.skewed(5)).map(|_| self.fragment(turns)).collect();
            let mut period = Vec::new();
            while period.len() < (end - text.len()).min(5000) {
                let fragment = self.rng.pick(&few);
                period.extend_from_slice(if fragment.is_empty() { b"~" } else { fragment });
            }
            while text.len() < end {
                text.extend_from_slice(&period);
            }
            text.extend(self.short());
        }
        text
    }
}

fn sample(tree: &Hir, rng: &mut Rng, turns: usize, ascii: bool, text: &mut Vec<u8>) {
    let within = |rng: &mut Rng, low: u32, high: u32| match rng.upto(3) {
        0 => low,
        1 if !ascii => high,
        _ => low + rng.upto((if ascii && low < 0x80 { high.min(0x7F) } else { high } - low) as usize) as u32,
    };
    match tree.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => text.extend_from_slice(&literal.0),
        HirKind::Class(class) if class.is_empty() => {}
        HirKind::Class(Class::Bytes(class)) => {
            let range = rng.pick(class.ranges());
            text.push(within(rng, range.start().into(), range.end().into()) as u8);
        }
        HirKind::Class(Class::Unicode(class)) => {
            let narrow = class.ranges().partition_point(|range| range.start().is_ascii());
            let range = rng.pick(if ascii && narrow > 0 { &class.ranges()[..narrow] } else { class.ranges() });
            let point = char::from_u32(within(rng, range.start().into(), range.end().into())).unwrap_or(range.start());
            text.extend_from_slice(point.encode_utf8(&mut [0; 4]).as_bytes());
        }
        HirKind::Repetition(repeat) => {
            let spare = repeat.max.map_or(turns, |max| (max - repeat.min) as usize);
            let (more, start) = (if rng.one_in(4) { spare } else { rng.upto(spare) }, text.len());
            for turn in 0..repeat.min as usize + more {
                if turn >= repeat.min as usize && text.len() - start > turns + 200 {
                    break;
                }
                sample(&repeat.sub, rng, turns.min(3), ascii, text);
            }
        }
        HirKind::Capture(group) => sample(&group.sub, rng, turns, ascii, text),
        HirKind::Concat(items) => items.iter().for_each(|item| sample(item, rng, turns, ascii, text)),
        HirKind::Alternation(items) => sample(rng.pick(items), rng, turns, ascii, text),
    }
}

/// Every string of up to `len` of `symbols`.
pub fn all(symbols: &[&str], len: usize) -> Vec<Vec<u8>> {
    let longer = |texts: &Vec<Vec<u8>>| {
        Some(
            texts
                .iter()
                .flat_map(|text| symbols.iter().map(move |symbol| [text, symbol.as_bytes()].concat()))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![Vec::new()]), longer).take(len + 1).flatten().collect()
}

/// Cuts `text` into chunks of up to `most` bytes, some of them empty.
pub fn cut<'t>(mut text: &'t [u8], most: usize, rng: &mut Rng) -> Vec<&'t [u8]> {
    let mut chunks = Vec::new();
    while !text.is_empty() || chunks.is_empty() || rng.one_in(3) {
        let len = if rng.one_in(2) { rng.upto(most) } else { rng.skewed(most) };
        let (chunk, rest) = text.split_at(len.min(text.len()));
        chunks.push(chunk);
        text = rest;
    }
    chunks
}
