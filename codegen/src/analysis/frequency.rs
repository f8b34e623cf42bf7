//! A guess at how often each byte occurs in the text that a pattern will search. It affects speed only.

use super::alphabet::lead_byte;
use crate::syntax::{
    bytes::ByteSet,
    node::{Node, Tree},
};

/// Parts per thousand in a mix of prose, logs and source code.
const COMMON: [(&[u8], f64); 13] = [
    (b" ", 150.0),
    (b"e", 76.0),
    (b"t", 56.0),
    (b"aoinsr", 44.0),
    (b"hld", 27.0),
    (b"\ncum", 19.0),
    (b".fpgwy", 13.0),
    (b",b012", 9.0),
    (b"vk_/-\"():", 6.0),
    (b"3456789'=IT", 4.0),
    (b"SAECxRNO\r\t", 2.5),
    (b"DLMPHWBF;", 1.6),
    (b"GUYj[]*<>{}?!#", 1.0),
];

/// The chance of each byte.
#[derive(Clone, Debug)]
pub struct Frequencies {
    chances: [f64; 256],
    /// Whether the pattern spells out characters beyond ASCII, so that the text is probably full of them.
    pub wide: bool,
}

impl Frequencies {
    /// Starts from ordinary text, and leans towards what `tree` is written in.
    pub fn of(tree: &Tree) -> Frequencies {
        let mut chances = [0.000_05; 256];
        chances[0x20..0x7F].fill(0.000_4);
        chances[0] = 0.002;
        for (bytes, share) in COMMON {
            bytes.iter().for_each(|&byte| chances[usize::from(byte)] = share / 1000.0);
        }
        let (mut all, mut leads, mut symbols) = (ByteSet::EMPTY, ByteSet::EMPTY, 0);
        tree.walk(&mut |node| {
            if let Node::Symbol(set) = node {
                (all, symbols) = (all | set.bytes, symbols + set.bytes.len());
                if set.bytes.is_empty() && (1..=4).contains(&set.chars.len()) {
                    leads |= ByteSet::single(lead_byte(set.chars[0].0));
                }
            }
        });
        for lead in leads.iter() {
            chances[usize::from(lead)] = if lead < 0xE0 { 0.2 } else { 0.06 };
        }
        if !leads.is_empty() {
            // In the two-byte scripts, capitals lie mostly in the middle.
            chances[0x80..0xC0].fill(0.016);
            chances[0x90..0xB0].fill(0.005);
        }
        // A long pattern over a few letters suggests a text over the same few, such as DNA.
        if (3..=6).contains(&all.len()) && symbols >= 2 * all.len() {
            all.iter().for_each(|byte| chances[usize::from(byte)] = 1.0 / all.len().max(4) as f64);
        }
        Frequencies { chances, wide: !leads.is_empty() }
    }

    /// The chance of one byte.
    pub fn of_byte(&self, byte: u8) -> f64 {
        self.chances[usize::from(byte)]
    }

    /// The chance that a byte is in `set`.
    pub fn chance(&self, set: ByteSet) -> f64 {
        let sum = |set: ByteSet| {
            let mut sum = 0.0;
            for byte in set.iter() {
                sum += self.chances[usize::from(byte)];
            }
            sum
        };
        if set.len() > 200 { (1.0 - sum(!set)).max(0.001) } else { f64::min(sum(set), 1.0) }
    }
}
