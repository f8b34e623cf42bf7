//! Runs the parts of a plan that would become functions.

use std::collections::BTreeMap;

use rekiln::__v2 as rt;
use rekiln_codegen::{
    analysis::groups::Offset,
    automata::{
        bits::{BitMachine, Shift},
        tagged::{Action, Register, Value},
    },
    plan::code::{Body, Code, Symbols},
};

/// The tags of an attempt, and its best match so far.
#[derive(Default)]
struct Tags {
    registers: BTreeMap<Register, usize>,
    end: Option<usize>,
    slots: Vec<(u32, usize)>,
}

impl Tags {
    fn act(&mut self, action: &Action, here: usize) {
        let value = |slot, value| match value {
            Value::Here => here,
            Value::Unset => rt::UNSET,
            Value::Copy(copy) => self.registers.get(&Register { slot, copy }).copied().unwrap_or(rt::UNSET),
        };
        if let Some(values) = &action.accept {
            (self.end, self.slots) = (Some(here), values.iter().map(|&(slot, v)| (slot, value(slot, v))).collect());
        }
        let assigned: Vec<_> = action.assign.iter().map(|&(register, v)| (register, value(register.slot, v))).collect();
        self.registers.extend(assigned);
    }
}

/// The length of the symbol at `at`, if it is one of `symbols`.
fn takes(alphabet: &rt::Alphabet, symbols: &Symbols, h: &[u8], at: usize) -> Option<usize> {
    let byte = *h.get(at)?;
    if byte <= alphabet.narrow {
        return symbols.bytes.contains(byte).then_some(1);
    }
    let (class, len) = alphabet.wide(h, at);
    (symbols.bytes.contains(byte).then_some(1)).or(symbols.wide.contains(&class).then_some(len))
}

fn run(alphabet: &rt::Alphabet, code: &Code, h: &[u8], mut at: usize, early: bool) -> (Tags, usize) {
    let mut tags = Tags::default();
    let mut next = code.entries[alphabet.kind_before(h, at)];
    while let Some(block) = next.take().map(|block| &code.blocks[block]) {
        if early && block.sure {
            tags.end = Some(at);
            break;
        }
        if let Some(skip) = &block.skip
            && let len @ 1.. = h[at..].iter().take_while(|&&byte| skip.bytes.contains(byte)).count()
        {
            at += len;
            tags.act(&skip.action, at - 1);
        }
        match &block.body {
            Body::Path(steps, edge) => {
                tags.act(&edge.action, at);
                if let Some(after) = steps.iter().try_fold(at, |at, step| Some(at + takes(alphabet, step, h, at)?)) {
                    (at, next) = (after, edge.to);
                }
            }
            Body::Branch { arms, otherwise, at_end } => {
                match arms.iter().find_map(|arm| Some((&arm.edge, takes(alphabet, &arm.symbols, h, at)?))) {
                    Some((edge, len)) => {
                        tags.act(&edge.action, at);
                        next = edge.to.filter(|_| !early || edge.action.accept.is_none());
                        at += if next.is_some() { len } else { 0 };
                    }
                    None => tags.act(if at < h.len() { otherwise } else { at_end }, at),
                }
            }
        }
    }
    (tags, at)
}

pub fn attempt(alphabet: &rt::Alphabet, code: &Code, h: &[u8], at: usize, early: bool) -> rt::Attempt {
    let (tags, reach) = run(alphabet, code, h, at, early);
    rt::Attempt { end: tags.end.unwrap_or(rt::UNSET), reach }
}

pub fn capture(
    alphabet: &rt::Alphabet,
    (code, offsets): (&Code, &[Option<Offset>]),
    h: &[u8],
    at: usize,
    slots: &mut [usize],
) -> rt::Attempt {
    let (tags, reach) = run(alphabet, code, h, at, false);
    let Some(end) = tags.end else { return rt::Attempt { end: rt::UNSET, reach } };
    for (slot, offset) in slots.iter_mut().zip(offsets) {
        *slot = match *offset {
            Some(Offset::FromStart(distance)) => at + distance,
            Some(Offset::FromEnd(distance)) => end - distance,
            None => rt::UNSET,
        };
    }
    tags.slots.iter().for_each(|&(slot, value)| slots[slot as usize] = value);
    rt::Attempt { end, reach }
}

/// Scans with `W` words, which may be more than the machine has.
pub fn scan_bits<const W: usize>(job: &mut rt::Scan<'_>, machine: &BitMachine, takers: &[u8]) {
    let mask = |positions: &[usize]| {
        let mut bits = rt::Bits::<W>::NONE;
        positions.iter().for_each(|position| bits.0[position / 64] |= 1 << (position % 64));
        bits
    };
    let padded = |row: &[u8]| [row, &vec![0; 8 * W - row.len()]].concat();
    let takers: Vec<u8> = takers.chunks(8 * machine.words()).flat_map(padded).collect();
    let guards = Vec::from_iter(machine.guarded.iter().map(|(look, guarded)| {
        let layers = guarded.layers.iter().map(|&(shift, ref layer)| {
            (
                shift,
                layer,
                [&layer.sources, &layer.gather, &layer.tops, &layer.scatter, &layer.targets].map(|m| mask(m)),
            )
        });
        (look.0, guarded, mask(&guarded.first), mask(&guarded.last), Vec::from_iter(layers))
    }));
    rt::scan_bits::<W>(job, &takers, |active, context| {
        let (mut next, mut matched) = (rt::Bits::NONE, false);
        for (_, guarded, first, last, layers) in guards.iter().filter(|guard| context.holds(guard.0)) {
            next = next | *first;
            for &(shift, layer, [sources, gather, tops, scatter, targets]) in layers {
                let bits =
                    if layer.gather.is_empty() { active & sources } else { (active & sources).flood(gather) & tops };
                let bits = if let Shift::Down(distance) = shift { bits.down(distance) } else { bits.up() };
                next = next | if layer.scatter.is_empty() { bits } else { bits.flood(scatter) & targets };
            }
            for (source, targets) in guarded.lookups.iter() {
                if active.0[source / 64] >> (source % 64) & 1 != 0 {
                    next = next | mask(targets);
                }
            }
            matched |= guarded.empty || (active & *last).any();
        }
        (next, matched)
    });
}
