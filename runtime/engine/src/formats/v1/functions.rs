//! The scanners and searches that a program of format 1 names.

use super::program::{Cursor, Program};
use crate::{
    floor::ends::scan_lazily,
    machine::{
        attempt::Attempt,
        bits::{self, Bits},
        lookahead::Lookahead,
        scanner::{Positions, Scan},
        subset::Simulation,
        table_scanner::TableScanner,
    },
    span::Span,
    strategy::{
        anchored::Anchored,
        runs::Runs,
        search::Strategy,
        verifier::{Verdict, Verifier},
    },
    text::kind::Context,
};

/// Scans with the program's table of ends.
#[inline]
pub fn scan_table(program: &Program, scan: &mut Scan<'_>) {
    let table = program.ends.expect("the program has a table of ends");
    (scan.job)(&mut TableScanner::new(table, program.anchored_start));
}

/// Scans with a bit-parallel machine.
#[inline]
pub fn scan_bits<const W: usize>(
    _: &Program,
    scan: &mut Scan<'_>,
    takers: &[u8],
    follow: impl Fn(Bits<W>, Context) -> (Bits<W>, bool),
) {
    bits::scan_bits(scan, takers, follow);
}

/// Scans with a look-ahead table.
#[inline]
pub fn scan_lookahead(_: &Program, scan: &mut Scan<'_>, table: &Lookahead) {
    table.lend(scan);
}

/// Scans with a lazy DFA, or, without `std`, with the NFA.
#[inline]
pub fn scan_lazy(_: &Program, scan: &mut Scan<'_>) {
    scan_lazily(scan);
}

/// Scans by NFA simulation.
#[inline]
pub fn scan_nfa(_: &Program, scan: &mut Scan<'_>) {
    Simulation.lend(scan);
}

/// Finds matches by making attempts with `attempt`.
#[inline]
pub fn search_with(
    program: &Program,
    h: &[u8],
    cursor: &mut Cursor<'_>,
    out: &mut [Span],
    mut attempt: impl FnMut(&[u8], usize, bool) -> Attempt,
) -> usize {
    let attempt = |at, early| Verdict::of((attempt(h, at, early), 0));
    program.attempts(Verifier::Lazy).run_with::<false>((cursor.floor, h), cursor.inner, (out, false), attempt)
}

/// Finds matches with the program's code or anchored table, or else with a lazy DFA.
#[inline]
pub fn search_table(program: &Program, h: &[u8], cursor: &mut Cursor<'_>, out: &mut [Span]) -> usize {
    let verifier = program.verifier().unwrap_or(Verifier::Lazy);
    if program.anchored_start {
        Anchored(verifier).next(cursor.floor, h, cursor.inner, out)
    } else {
        program.attempts(verifier).next(cursor.floor, h, cursor.inner, out)
    }
}

pub use self::{search_table as search_code, search_table as search_lazy, search_table as search_whole};

/// Finds matches on the floor.
#[inline]
pub fn search_windows(_: &Program, h: &[u8], cursor: &mut Cursor<'_>, out: &mut [Span]) -> usize {
    cursor.floor.next(h, cursor.inner, out)
}

pub use self::search_windows as search_sweep;

/// Finds the matches of one repeated class.
#[inline]
pub fn search_runs(
    pattern: impl Fn() -> (&'static Program, &'static Runs),
    h: &[u8],
    cursor: &mut Cursor<'_>,
    out: &mut [Span],
) -> usize {
    pattern().1.next(cursor.floor, h, cursor.inner, out)
}
