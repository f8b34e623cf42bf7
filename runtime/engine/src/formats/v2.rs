//! What generated code of format 2 calls, through `rekiln::__v2`.

pub use crate::{
    filter::{
        Chars, Filter, Prefixes, Probe, Probes, Test,
        byte_set::{ByteSet, Stretch},
        inline::{fetch_ahead, fits, short_tail, skip_chars, skip_pairs, skip_run, tail},
        prefilter::Prefilter,
    },
    floor::{
        bounds::IN_CHARS,
        groups::Groups,
        tables::{Ends, Floor},
    },
    machine::{
        around::Around,
        attempt::Attempt,
        backtrack::{Backtracker, Trial, TrialFn},
        bits::{BitParallel, Bits, scan_bits},
        lookahead::Lookahead,
        nfa::{Automaton, Nfa},
        relaxed::Relaxed,
        restarts::Restarts,
        scanner::Scan,
        sfa::Sfa,
        subset::Simulation,
        table::{Shortcut, Table},
    },
    program::Program,
    set::{
        bypass::Bypass,
        strands::{Aligned, Strands},
        tables::{Outline, RuleList, Set, SharedFilter},
    },
    span::UNSET,
    strategy::{
        anchored::Anchored,
        attempts::Attempts,
        from_end::FromEnd,
        literal::Literal,
        runs::{Runs, UncountedRuns, WideRuns},
        search::{FloorOnly, Search, Strategy},
        tokens::Tokens,
        unanchored::Unanchored,
        verifier::{Counted, Verifier},
    },
    text::{
        alphabet::{Alphabet, Wide},
        kind::Context,
        trie::{PERL_16, Trie},
        utf8::width,
    },
};
