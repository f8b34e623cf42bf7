//! What generated code of format 1 calls. Not for use by hand.
//!
//! Generated modules are committed and must compile against every later release, so this module only ever gains
//! items, and the meaning of a table never changes. Nothing here trusts its tables: wrong ones give wrong answers,
//! a panic or an endless loop, but never undefined behaviour.

pub use core::{
    option::Option::{self, None, Some},
    primitive::{bool, u8, u64, usize},
};

pub use crate::{
    __rekiln_needs_heap as needs_heap, Regex, RegexSet,
    api::support::*,
    bytes::{Regex as BytesRegex, RegexSet as BytesRegexSet},
    engine::{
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
            windows::search_windows,
        },
        set::{Set, clues::Clues},
        skip::{
            byte_set::{ByteSet, Stretch},
            filter::{Filter, Prefixes, Probe, Probes, Test},
            inline::{fits, short_tail, skip_pairs, skip_run, tail},
        },
        text::{
            alphabet::{Alphabet, Wide},
            kind::Context,
            trie::{PERL_16, Trie},
            utf8::width,
        },
    },
};

/// Fails the build, with the reason given, unless there is a heap.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __rekiln_needs_heap {
    ($why:literal) => {
        ::core::compile_error!($why);
    };
}

/// Fails the build, with the reason given, unless there is a heap.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __rekiln_needs_heap {
    ($why:literal) => {};
}
