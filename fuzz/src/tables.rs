//! The runtime's tables, from their literals.

use rekiln::__v2 as rt;

use crate::literal::{Literal, leak};

pub fn byte_set(set: &Literal) -> rt::ByteSet {
    rt::ByteSet(*set[""].array())
}

fn trie(trie: &Literal) -> &'static rt::Trie {
    if trie.name() == "PERL_16" {
        return &rt::PERL_16;
    }
    leak(rt::Trie {
        index: trie["index"].bytes(),
        leaves: trie["leaves"].bytes(),
        packed: trie["packed"].flag(),
        ranges: trie["ranges"].bytes(),
    })
}

fn numbers<T: TryFrom<u64>, const N: usize>(list: &Literal) -> [T; N] {
    std::array::from_fn(|index| list.items()[index].number())
}

pub fn alphabet(alphabet: &Literal) -> rt::Alphabet {
    let wide = &alphabet["wide"];
    let wide = match wide.name() {
        "Bytes" => rt::Wide::Bytes,
        "Chars" => rt::Wide::Chars {
            trie: trie(&wide["trie"]),
            classes: wide["classes"].bytes(),
            invalid: numbers(&wide["invalid"]),
        },
        _ => rt::Wide::BytesInContext { trie: trie(&wide["trie"]), classes: wide["classes"].bytes() },
    };
    let (bytes, narrow) = (alphabet["bytes"].array(), alphabet["narrow"].number());
    rt::Alphabet { bytes, narrow, wide, kinds: alphabet["kinds"].bytes() }
}

pub fn nfa(nfa: &Literal) -> rt::Nfa {
    rt::Nfa {
        nodes: nfa["nodes"].bytes(),
        start: nfa["start"].number(),
        sets: nfa["sets"].bytes(),
        set_bytes: nfa["set_bytes"].number(),
        looks: nfa["looks"].list(Literal::number),
    }
}

pub fn table(table: &Literal) -> rt::Table {
    let shortcut = |shortcut: &Literal| match shortcut.name() {
        "Dead" => rt::Shortcut::Dead,
        "Loop" => rt::Shortcut::Loop(byte_set(&shortcut[""])),
        _ => rt::Shortcut::Path {
            blocks: shortcut["blocks"].list(|block| std::array::from_fn(|index| *block.items()[index].array())),
            simple: shortcut["simple"].flag(),
            len: shortcut["len"].number(),
            to: shortcut["to"].number(),
        },
    };
    rt::Table {
        rows: table["rows"].bytes(),
        shift: table["shift"].number(),
        live: table["live"].number(),
        classes: table["classes"].number(),
        starts: numbers(&table["starts"]),
        shortcuts: table["shortcuts"].list(shortcut),
        outputs: table["outputs"].bytes(),
        open: table["open"].bytes(),
    }
}

pub fn sfa(sfa: &Literal) -> rt::Sfa {
    rt::Sfa {
        rows: sfa["rows"].bytes(),
        shift: sfa["shift"].number(),
        stride: sfa["stride"].number(),
        mappings: sfa["mappings"].bytes(),
        entry_bytes: sfa["entry_bytes"].number(),
        domain: sfa["domain"].number(),
    }
}

pub fn parts(parts: &Literal) -> &'static [rt::Stretch] {
    parts.list(|part| rt::Stretch { bytes: part.option("bytes").map(byte_set), most: part["most"].number() })
}

pub fn filter(filter: &Literal) -> rt::Filter {
    let probe = |probe: &Literal| rt::Probe {
        offset: probe["offset"].number(),
        fold: probe["fold"].number(),
        byte: probe["byte"].number(),
        low: *probe["low"].array(),
        high: *probe["high"].array(),
    };
    let inner = &filter["test"][""];
    let test = match filter["test"].name() {
        "Probes" => {
            let [eager, exact, bucketed, probes] = [0, 1, 2, 3].map(|index| inner.argument(index));
            rt::Test::Probes(rt::Probes::new(eager.number(), exact.flag(), bucketed.flag(), probes.list(probe)))
        }
        "Prefixes" => rt::Test::Prefixes(rt::Prefixes { mask: inner["mask"].number(), table: inner["table"].bytes() }),
        "Chars" => rt::Test::Chars(rt::Chars {
            bytes: byte_set(&inner["bytes"]),
            leads: byte_set(&inner["leads"]),
            pairs: inner["pairs"].list(byte_set),
        }),
        "Run" => rt::Test::Run(byte_set(inner)),
        _ => rt::Test::Pairs(inner.array()),
    };
    let (reach, least_before) = (filter["reach"].number(), filter["least_before"].number());
    rt::Filter { test, reach, least_before, before: parts(&filter["before"]) }
}

pub fn runs(runs: &Literal) -> rt::Runs {
    rt::Runs {
        bytes: byte_set(&runs["bytes"]),
        wide: runs.option("wide").map(|wide| rt::WideRuns {
            label: wide["label"].number(),
            leads: byte_set(&wide["leads"]),
            pairs: wide["pairs"].list(byte_set),
        }),
        least: runs["least"].number(),
        most: runs["most"].number(),
        whole: runs.option("whole").map(numbers),
        ends_always_hold: runs["ends_always_hold"].flag(),
    }
}

pub fn lookahead(table: &Literal) -> rt::Lookahead {
    rt::Lookahead {
        states: table["states"].number(),
        index: table["index"].bytes(),
        edges: table["edges"].bytes(),
        guards: table["guards"].list(Literal::number),
    }
}

pub fn shared_filter(shared: &Literal) -> rt::SharedFilter {
    rt::SharedFilter {
        filter: filter(&shared["filter"]),
        shortest: shared["shortest"].number(),
        needed: shared["needed"].number(),
        buckets: shared["buckets"].bytes(),
        index: shared["index"].bytes(),
        entries: shared["entries"].bytes(),
    }
}

pub fn strands(strands: &Literal) -> rt::Strands {
    // The runtime reads no further than the rows that it is told of, so any table may be padded to the largest.
    let (rows, mut padded) = (strands["rows"][""].bytes(), Box::new(rt::Aligned([0; 128 * 520])));
    padded.0[..rows.len()].copy_from_slice(rows);
    rt::Strands { double: strands["double"].flag(), rows: Box::leak(padded), outputs: strands["outputs"].bytes() }
}
