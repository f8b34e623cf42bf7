//! Alphabets, automata and filters as the runtime's data.

use super::source::{self, Source, byte_string, line, list, little_endian, number, option, u16s, u64s};
use crate::{
    analysis::{
        alphabet::{Alphabet, Wide},
        shape::Shape,
        trie::{self, Ranges, Trie},
    },
    automata::{
        around,
        nfa::{Nfa, Step},
        sfa::Sfa,
        table::{Shortcut, Table},
    },
    list::Listed,
    order,
    plan::{
        around::LookAround,
        filter::{Filter, Test},
    },
    syntax::{bytes::ByteSet, look::Look},
};

/// The `const` block is for Rust before 1.89, where `Some(&…)` around a `*b"…"` borrows a temporary.
pub(super) fn byte_set(set: ByteSet) -> String {
    format!("const {{ rt::ByteSet(*{}) }}", byte_string(&u64s(&set.shuffle_words())))
}

/// For up to 16 places with at most `ranges` ranges each, the runtime's `Bounds`. Further places take anything.
pub(super) fn bounds(places: &[ByteSet], ranges: usize) -> String {
    let places: Vec<Vec<(u8, u8)>> = places.iter().map(|bytes| bytes.ranges()).listed();
    let bounds = |which: usize| {
        let range = |place: usize| places.get(place).map_or((0, 0xFF), |ranges| ranges[which.min(ranges.len() - 1)]);
        let table: Vec<u8> =
            (0..16).map(|place| range(place).0).chain((0..16).map(|place| range(place).1 - range(place).0)).listed();
        format!("*{}", byte_string(&table))
    };
    format!("[{}]", list(0..ranges, bounds))
}

/// Writes the field `name` as a list of the runtime's `Stretch`.
pub(super) fn parts(out: &mut Source, name: &str, parts: &[Shape]) {
    if parts.is_empty() {
        return line!(out, "{name}: &[],");
    }
    line!(out, "{name}: &[");
    for part in parts {
        // Nothing is gained by testing the bytes of a part whose length is known.
        let bytes = Some(part.bytes).filter(|&bytes| bytes != ByteSet::ALL && part.fixed().is_none());
        let most = match (part.max, part.symbols) {
            (Some(most), Some(symbols)) if symbols < most && part.fixed().is_none() => {
                format!("rt::IN_CHARS + {}", number(symbols))
            }
            (Some(most), _) => number(most),
            (None, _) => "!0".to_owned(),
        };
        line!(out, "rt::Stretch {{ most: {most}, bytes: {} }},", option(bytes, byte_set));
    }
    line!(out, "],");
}

/// Gives the value that each entry of the trie stands for.
fn own_trie(out: &mut Source, ranges: &Ranges) -> Vec<u8> {
    let trie = Trie::new(ranges);
    line!(out, "trie: &rt::Trie {{");
    out.bytes("index: ", &trie.index, ",");
    out.bytes("leaves: ", &trie.leaves, ",");
    line!(out, "packed: {},", trie.packed);
    out.bytes("ranges: ", &trie.ranges, ",");
    line!(out, "}},");
    trie.values
}

pub(super) fn alphabet(out: &mut Source, alphabet: &Alphabet) {
    line!(out, "static ALPHABET: rt::Alphabet = rt::Alphabet {{");
    let class = |byte: u8| alphabet.narrow.get(usize::from(byte)).copied().or_else(|| alphabet.class_of_lead(byte));
    let narrow: Vec<u8> = (0..=u8::MAX).map(|byte| class(byte).map_or(0xFF, |class| class as u8)).listed();
    out.bytes("bytes: ", &narrow, ",");
    line!(out, "narrow: 0x{:02X},", alphabet.narrow.len() - 1);
    match &alphabet.wide {
        Wide::Bytes => line!(out, "wide: rt::Wide::Bytes,"),
        Wide::Chars { ranges, invalid } => {
            line!(out, "wide: rt::Wide::Chars {{");
            let classes = if let Some(classes) = trie::through_shared(ranges) {
                line!(out, "trie: &rt::PERL_16,");
                classes.to_vec()
            } else {
                own_trie(out, ranges)
            };
            out.bytes("classes: ", &classes, ",");
            line!(out, "invalid: {invalid:?},");
            line!(out, "}},");
        }
        Wide::BytesInContext(classes) => {
            line!(out, "wide: rt::Wide::BytesInContext {{");
            if trie::perl().shared {
                line!(out, "trie: &rt::PERL_16,")
            } else {
                own_trie(out, &trie::perl().ranges);
            }
            out.bytes("classes: ", &little_endian(classes.len(), 2, |index| classes[index] as u64), ",");
            line!(out, "}},");
        }
    }
    out.bytes(
        "kinds: ",
        &alphabet.classes.iter().map(|class| class.ahead as u8 | (class.behind as u8) << 4).listed(),
        ",",
    );
    line!(out, "}};");
}

pub(super) fn nfa(out: &mut Source, nfa: &Nfa, alphabet: &Alphabet) {
    let looks = nfa.looks();
    let entry = |node: usize| {
        let (operation, argument, next) = match nfa.steps[node] {
            Step::Symbol(label, next) => (0, label.0, next),
            Step::Split(first, second) => (1, first, second),
            Step::Look(look, next) => (2, looks.partition_point(|&other| other < look) as u32, next),
            Step::Save(slot, next) => (3, slot, next),
            Step::Match(pattern) => (4, pattern, 0),
        };
        operation | (argument as u64) << 3 | (next as u64) << 32
    };
    nodes(out, "nfa: &", (&little_endian(nfa.steps.len(), 8, entry), nfa.start), &looks, alphabet);
}

/// Writes the field `exact`.
pub(super) fn around(out: &mut Source, LookAround { nfa, context }: &LookAround, alphabet: &Alphabet) {
    use around::{Step, Verdict};
    let looks = nfa.steps.iter().filter_map(|step| if let Step::Look(look, _) = step { Some(*look) } else { None });
    let looks = order::distinct(looks.listed());
    let entry = |node: usize| {
        let (operation, argument, next) = match nfa.steps[node] {
            Step::Symbol(label, direction, next) => (direction as u64, label.0, next),
            Step::Split(first, second) => (2, first, second),
            Step::Commit(first, second) => (3, first, second),
            Step::Look(look, next) => (4, looks.partition_point(|&other| other < look) as u32, next),
            Step::Save(slot, next) => (5, slot, next),
            Step::Test(Verdict::None, body, next) => (6, body, next),
            Step::Test(Verdict::Any, body, next) => (7, body, next),
            Step::Test(Verdict::Groups(direction), body, next) => (8 + direction as u64, body, next),
            Step::Enter(next) => (10, 0, next),
            Step::Leave(next) => (11, 0, next),
            Step::Jump(next) => (12, 0, next),
            Step::Match(pattern) => (13, pattern, 0),
        };
        operation | u64::from(argument) << 4 | u64::from(next) << 32
    };
    line!(out, "exact: Some(&rt::Around {{");
    nodes(out, "nfa: ", (&little_endian(nfa.steps.len(), 8, entry), 0), &looks, alphabet);
    line!(out, "context: {},", option(*context, |lens| format!("[{}]", list(lens, number))));
    line!(out, "}}),");
}

/// Writes the runtime's `Nfa` after `before`.
fn nodes(out: &mut Source, before: &str, (nodes, start): (&[u8], u32), looks: &[Look], alphabet: &Alphabet) {
    let set_bytes = alphabet.classes.len().div_ceil(8);
    let mut sets = vec![0; set_bytes * alphabet.labels.len()];
    for (set, classes) in sets.chunks_mut(set_bytes).zip(&alphabet.labels) {
        classes.iter().for_each(|class| set[class / 8] |= 1 << (class % 8));
    }
    line!(out, "{before}rt::Nfa {{");
    out.bytes("nodes: ", nodes, ",");
    line!(out, "start: {},", number(start as usize));
    out.bytes("sets: ", &sets, ",");
    line!(out, "set_bytes: {set_bytes},");
    line!(out, "looks: &[{}],", list(looks, |look| source::hex(look.0)));
    line!(out, "}},");
}

/// Writes a table between `before` and `after`.
pub(super) fn table(out: &mut Source, before: &str, table: &Table, after: &str) {
    line!(out, "{before}rt::Table {{");
    out.bytes("rows: ", &u16s(&table.rows), ",");
    line!(out, "shift: {},", table.shift);
    line!(out, "classes: {},", table.classes);
    line!(out, "live: {},", table.live);
    line!(out, "starts: [{}, 0],", list(table.starts, |state| state.to_string()));
    line!(out, "shortcuts: &[");
    for shortcut in &table.shortcuts {
        match shortcut {
            Shortcut::Dead => line!(out, "rt::Shortcut::Dead,"),
            Shortcut::Loop(bytes) => line!(out, "rt::Shortcut::Loop({}),", byte_set(*bytes)),
            Shortcut::Path(path, to) => {
                let simple = path.iter().all(|bytes| bytes.ranges().len() == 1);
                line!(
                    out,
                    "rt::Shortcut::Path {{ len: {}, to: {to}, simple: {simple}, blocks: const {{ &[",
                    path.len()
                );
                path.chunks(16).for_each(|block| line!(out, "{},", bounds(block, 3)));
                line!(out, "] }} }},");
            }
        }
    }
    line!(out, "],");
    out.bytes("outputs: ", &u16s(&table.outputs), ",");
    out.bytes("open: ", &u16s(&table.open), ",");
    line!(out, "}}{after}");
}

pub(super) fn sfa(out: &mut Source, sfa: &Sfa) {
    let fits = |&shift: &usize| sfa.states() * sfa.classes.div_ceil(1 << shift) <= 1 << 16;
    let shift = (0..16).find(fits).unwrap_or(16);
    let stride = sfa.classes.div_ceil(1 << shift);
    let width = stride << shift;
    let entry = |index: usize| {
        (sfa.next[index / width * sfa.classes + (index % width).min(sfa.classes - 1)] as usize * stride) as u64
    };
    let images = |state: usize| {
        let mapping = sfa.mappings.get(state as u32);
        little_endian(sfa.domain, sfa.entry_bytes(), |source| mapping[source] as u64)
    };
    line!(out, "sfa: Some(&rt::Sfa {{");
    out.bytes("rows: ", &little_endian(sfa.states() * width, 2, entry), ",");
    line!(out, "shift: {shift},");
    line!(out, "stride: {stride},");
    out.bytes("mappings: ", &(0..sfa.states()).map(images).listed().concat(), ",");
    line!(out, "entry_bytes: {},", sfa.entry_bytes());
    line!(out, "domain: {},", sfa.domain);
    line!(out, "}}),");
}

/// Writes a filter between `before` and `after`.
pub(super) fn filter(out: &mut Source, before: &str, filter: &Filter, after: &str) {
    line!(out, "{before}rt::Filter {{");
    match &filter.test {
        Test::Probes(test) => {
            line!(
                out,
                "test: rt::Test::Probes(rt::Probes::new({}, {}, {}, const {{ &[",
                test.eager,
                test.exact,
                test.bucketed
            );
            for probe in &test.probes {
                let (byte, low, high) = (source::byte(probe.byte), byte_string(&probe.low), byte_string(&probe.high));
                line!(
                    out,
                    "rt::Probe {{ offset: {}, fold: {:#04x}, byte: {byte}, low: *{low}, high: *{high} }},",
                    probe.offset,
                    probe.fold
                );
            }
            line!(out, "] }})),");
        }
        Test::Prefixes { mask, table } => out.bytes(
            &format!("test: rt::Test::Prefixes(rt::Prefixes {{ mask: {}, table: ", source::hex(*mask)),
            table,
            " }),",
        ),
        Test::Chars { bytes, pairs } => {
            let leads = (0xC2..).zip(pairs).filter(|(_, seconds)| seconds.len() > 1).map(|(lead, _)| lead).collect();
            line!(
                out,
                "test: rt::Test::Chars(rt::Chars {{ bytes: {}, leads: {}, pairs: &[",
                byte_set(*bytes),
                byte_set(leads)
            );
            pairs.iter().for_each(|&seconds| line!(out, "{},", byte_set(seconds)));
            line!(out, "] }}),");
        }
        Test::Run(bytes) => line!(out, "test: rt::Test::Run({}),", byte_set(*bytes)),
        Test::Pairs(table) => out.bytes("test: rt::Test::Pairs(", &u64s(table), "),"),
    }
    line!(out, "reach: {},", filter.reach);
    line!(out, "least_before: {},", number(filter.least_before));
    parts(out, "before", &filter.before);
    line!(out, "}}{after}");
}
