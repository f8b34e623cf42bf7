//! What generated code of format 1 calls, through `rekiln::__v1`. It only ever gains items.

pub use crate::{
    Span, UNSET,
    bits::{
        lookahead::{Lookahead, scan_lookahead},
        words::{Bits, scan_bits},
    },
    dfa::{
        scanner::scan_table,
        sfa::Sfa,
        table::{Shortcut, Table},
    },
    filter::{
        Chars, Filter, Prefixes, Probe, Probes, Test,
        byte_set::{ByteSet, Stretch},
        inline::{fits, short_tail, skip_pairs, skip_run, tail},
    },
    nfa::{
        Nfa,
        subset::{scan_lazy, scan_nfa},
    },
    program::{Groups, Program},
    search::{
        Attempt, Cursor,
        attempts::{search_code, search_lazy, search_table, search_whole, search_with},
        runs::{Runs, WideRuns, search_runs},
        scan::Scan,
        sweeps::search_sweep,
        windows::search_windows,
    },
    set::{
        Set,
        bypass::Bypass,
        clues::Clues,
        strands::{Aligned, Strands},
    },
    text::{
        alphabet::{Alphabet, Wide},
        kind::Context,
        trie::{PERL_16, Trie},
        utf8::width,
    },
};
