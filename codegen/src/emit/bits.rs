//! The step and the tables of the machines that work on sets of positions.

use super::source::{Source, hex, line, list, u32s, u64s};
use crate::{
    analysis::alphabet::Alphabet,
    automata::{
        bits::{BitMachine, Guarded, Layer, Shift},
        positions::{Edge, Position, Positions},
    },
    list::Listed,
    syntax::look::Look,
};

fn constant(machine: &BitMachine, mask: &[Position]) -> String {
    format!("rt::Bits([{}])", list(machine.pack(mask), hex))
}

/// The positions that a layer enables. Steps with empty masks are left out.
fn layer(machine: &BitMachine, shift: Shift, layer: &Layer) -> String {
    let mut bits = format!("(active & {})", constant(machine, &layer.sources));
    if !layer.gather.is_empty() {
        bits = format!("({bits}.flood({}) & {})", constant(machine, &layer.gather), constant(machine, &layer.tops));
    }
    match shift {
        Shift::Up(_) => bits += ".up()",
        Shift::Down(0) => {}
        Shift::Down(distance) => bits += &format!(".down({distance})"),
    }
    if !layer.scatter.is_empty() {
        bits = format!("({bits}.flood({}) & {})", constant(machine, &layer.scatter), constant(machine, &layer.targets));
    }
    bits
}

pub(super) fn words(out: &mut Source, machine: &BitMachine, alphabet: &Alphabet) {
    let words = machine.words();
    let mut takers = vec![0; alphabet.classes.len() * words];
    for (position, &label) in machine.labels.iter().enumerate() {
        alphabet.label(label).iter().for_each(|class| takers[class * words + position / 64] |= 1 << (position % 64));
    }
    out.bytes("const TAKERS: &[u8] = ", &u64s(&takers), ";");
    let reads = |guarded: &Guarded| {
        !(guarded.layers.is_empty() && guarded.lookups.is_empty() && (guarded.last.is_empty() || guarded.empty))
    };
    let asserts = |(guard, guarded): &(Look, Guarded)| {
        *guard != Look::ALWAYS && (reads(guarded) || !guarded.first.is_empty() || guarded.empty)
    };
    let active = if machine.guarded.iter().any(|(_, guarded)| reads(guarded)) { "active" } else { "_" };
    let context = if machine.guarded.iter().any(asserts) { "context" } else { "_" };
    line!(out, "rt::scan_bits::<{words}>(scan, TAKERS, |{active}, {context}| {{");
    line!(out, "let (next, matched) = (rt::Bits::NONE, false);");
    for &(guard, ref guarded) in
        machine.guarded.iter().filter(|(_, guarded)| reads(guarded) || !guarded.first.is_empty() || guarded.empty)
    {
        let when = if guard == Look::ALWAYS { "" } else { ".when(holds)" };
        if guard != Look::ALWAYS {
            line!(out, "let holds = context.holds({});", hex(guard.0));
        }
        if !guarded.first.is_empty() {
            line!(out, "let next = next | {}{when};", constant(machine, &guarded.first));
        }
        for &(shift, ref steps) in guarded.layers.iter() {
            line!(out, "let next = next | {}{when};", layer(machine, shift, steps));
        }
        if let Some(&(highest, _)) = guarded.lookups.last() {
            let rows = (0..=highest)
                .flat_map(|source| machine.pack(guarded.lookups.value(&source).map_or(&[], |targets| targets)));
            let sources = constant(machine, &guarded.lookups.iter().map(|lookup| lookup.0).listed());
            out.bytes(
                &format!("let next = next | (active & {sources}){when}.follow("),
                &u64s(&Vec::from_iter(rows)),
                ");",
            );
        }
        if guarded.empty {
            line!(out, "let matched = matched | {};", if guard == Look::ALWAYS { "true" } else { "holds" });
        } else if !guarded.last.is_empty() {
            line!(out, "let matched = matched | (active & {}){when}.any();", constant(machine, &guarded.last));
        }
    }
    line!(out, "(next, matched)");
    line!(out, "}});");
}

pub(super) fn lookahead(out: &mut Source, positions: &Positions, alphabet: &Alphabet) {
    let (mut index, mut edges, mut guards) = (vec![0], Vec::new(), Vec::new());
    let mut initial = vec![Vec::<Edge>::new(); alphabet.classes.len()];
    for &edge in &positions.first {
        match positions.labels.get(edge.0) {
            Some(&label) => alphabet.label(label).iter().for_each(|&class| initial[class].push(edge)),
            None => initial.iter_mut().for_each(|row| row.push(edge)),
        }
    }
    for row in positions.follow.iter().chain(&initial) {
        for &(target, guard) in row {
            let number = guards.iter().position(|&other| other == guard).unwrap_or(guards.len());
            guards.extend((number == guards.len()).then_some(guard));
            let label = positions.labels.get(target).map_or(0, |label| label.0);
            edges.push(target as u64 | u64::from(label) << 24 | (number as u64) << 48);
        }
        index.push(edges.len());
    }
    line!(out, "states: {},", super::source::number(positions.end()));
    out.bytes("index: ", &u32s(&index), ",");
    out.bytes("edges: ", &u64s(&edges), ",");
    line!(out, "guards: &[{}],", list(guards, |guard| hex(guard.0)));
}
