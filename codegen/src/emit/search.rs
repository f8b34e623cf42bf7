//! A strategy on its floor.

use super::{
    source::{self, Source, byte_string, line, number, option, u64s},
    tables,
};
use crate::{
    automata::backtrack::Backtracker,
    plan::{
        filter::SecondFilter,
        search::Search,
        strategy::{Strategy, attempts::Attempts, literal::Literal, runs::Runs, verifier::Verifier},
    },
};

/// The runtime allows any pattern to read twice this much past a match.
const SHORT_WALK: u32 = 32;

/// What a search needs to know of the program around it.
#[derive(Clone, Copy)]
pub(super) struct Names<'a> {
    /// The name of the function that its code has.
    pub(super) function: &'a str,
    /// The backtracker that is known as `BACKTRACKER`.
    pub(super) shared: Option<&'a Backtracker>,
    /// Whether a backtracker finds the groups of its matches.
    pub(super) backtracks_groups: bool,
}

/// Writes a search between `before` and `after`.
pub(super) fn write(out: &mut Source, before: &str, search: &Search, names: Names<'_>, after: &str) {
    line!(out, "{before}rt::Search {{");
    line!(out, "floor: rt::Floor {{");
    line!(out, "min_len: {},", number(search.shape.min));
    if let Some(most) = search.shape.max {
        line!(out, "max_len: Some({}),", number(most));
    }
    out.flags(&[
        ("anchored_start", search.anchored_start),
        ("anchored_end", search.anchored_end),
        ("is_loose", search.is_loose),
    ]);
    if !search.anchored_start {
        if search.loop_free_len > SHORT_WALK {
            line!(out, "loop_free_len: {},", number(search.loop_free_len as usize));
        }
        tables::parts(out, "parts", &search.parts);
    }
    if let Some(filter) = &search.filter {
        tables::filter(out, "filter: Some(rt::Prefilter::new(&const { ", filter, " })),");
    }
    if let Some(SecondFilter { filter, hit_gap, is_preferred }) = &search.second_filter {
        tables::filter(out, "second_filter: Some(rt::Prefilter::new(&const { ", filter, " })),");
        line!(out, "hit_gap: {hit_gap},");
        out.flags(&[("prefers_second", *is_preferred)]);
    }
    for (field, table) in [("forward: Some(&", &search.forward), ("reverse: Some(&", &search.reverse)] {
        table.iter().for_each(|table| tables::table(out, field, table, "),"));
    }
    if !search.scans {
        line!(out, "scan: None,");
    }
    line!(out, "..FLOOR");
    line!(out, "}},");
    match &search.strategy {
        Strategy::Anchored(machine) => verifier(out, "strategy: &rt::Anchored(", machine, names, "),"),
        Strategy::FromEnd => line!(out, "strategy: &rt::FromEnd {{ final_bytes: None }},"),
        Strategy::Literal(literal) => {
            line!(out, "strategy: &rt::Literal {{ text: {} }},", option(literal.text.as_deref(), byte_string));
        }
        Strategy::Runs(own) => runs(out, own),
        Strategy::Attempts(own) => attempts(out, "strategy: &", own, names),
        Strategy::Tokens(own) => {
            line!(out, "strategy: &rt::Tokens {{");
            let rows = source::little_endian(own.rows.len(), 2, |index| own.rows[index].into());
            out.bytes("restarts: rt::Restarts { rows: ", &rows, " },");
            attempts(out, "attempts: ", &own.attempts, names);
            line!(out, "}},");
        }
        Strategy::Unanchored(own) => {
            let field = format!("strategy: &rt::Unanchored({}),", relaxed(names.function, own.sure_len));
            out.code_field(&field, "strategy: &rt::FloorOnly,");
        }
        Strategy::FloorOnly => line!(out, "strategy: &rt::FloorOnly,"),
    }
    if let (Strategy::Anchored(Verifier::Code(_)), None) = (&search.strategy, &search.filter) {
        out.code_field(&format!("anchored_code: Some({}),", names.function), "anchored_code: None,");
    }
    for (field, bytes) in [("first_bytes", search.first_bytes), ("last_bytes", search.last_bytes)] {
        bytes.into_iter().for_each(|bytes| line!(out, "{field}: Some(&{}),", tables::byte_set(bytes)));
    }
    out.flags(&[("hits_are_matches", matches!(search.strategy, Strategy::Literal(Literal { text: None })))]);
    out.flags(&[("checks_hits_cheaply", search.checks_hits_cheaply)]);
    line!(out, "..rt::Search::EMPTY");
    line!(out, "}}{after}");
}

fn relaxed(function: &str, sure_len: Option<u32>) -> String {
    format!(
        "rt::Relaxed {{ code: {function}, sure_len: {} }}",
        sure_len.map_or_else(|| "!0".to_owned(), |len| number(len as usize))
    )
}

/// Writes a reference to a backtracker between `before` and `after`.
pub(super) fn backtracker(
    out: &mut Source,
    before: &str,
    own: &Backtracker,
    shared: Option<&Backtracker>,
    after: &str,
) {
    if shared == Some(own) {
        line!(out, "{before}BACKTRACKER{after}");
    } else {
        out.bytes(&format!("{before}&rt::Backtracker::new("), &u64s(&own.0), &format!("){after}"));
    }
}

fn verifier(
    out: &mut Source,
    before: &str,
    verifier: &Verifier,
    Names { function, shared, .. }: Names<'_>,
    after: &str,
) {
    match verifier {
        Verifier::Code(_) => out.code_field(
            &format!("{before}rt::Verifier::Code({function}){after}"),
            &format!("{before}rt::Verifier::Lazy{after}"),
        ),
        Verifier::Table(table) => {
            tables::table(out, &format!("{before}rt::Verifier::Table(&"), table, &format!("){after}"))
        }
        Verifier::Backtracker(own) => {
            backtracker(out, &format!("{before}rt::Verifier::Backtracker("), own, shared, &format!("){after}"));
        }
        Verifier::Relaxed { sure_len, exact, .. } => {
            line!(out, "{before}rt::Verifier::Relaxed(&rt::Counted {{");
            let field = format!("relaxed: {},", relaxed(function, Some(*sure_len)));
            out.code_field(&field, "relaxed: rt::Relaxed::GIVES_UP,");
            backtracker(out, "exact: ", exact, shared, ",");
            line!(out, "}}){after}");
        }
        Verifier::Lazy => line!(out, "{before}rt::Verifier::Lazy{after}"),
    }
}

fn attempts(out: &mut Source, before: &str, attempts: &Attempts, names: Names<'_>) {
    line!(out, "{before}rt::Attempts {{");
    verifier(out, "verifier: ", &attempts.verifier, names, ",");
    attempts.starts.iter().for_each(|starts| out.bytes("starts: ", &starts[..], ","));
    attempts.lead.iter().for_each(|lead| line!(out, "lead: Some({}),", lead.0));
    attempts.patience.iter().for_each(|patience| line!(out, "patience: {patience},"));
    let defaults = match attempts.verifier {
        Verifier::Code(_) if !names.backtracks_groups => "BY_CODE",
        Verifier::Table(_) => "BY_TABLE",
        _ => "EMPTY",
    };
    line!(out, "..rt::Attempts::{defaults}");
    line!(out, "}},");
}

fn runs(out: &mut Source, runs: &Runs) {
    let (open, close) = if (runs.least, runs.most) == (1, None) { ("rt::UncountedRuns(", ")") } else { ("", "") };
    line!(out, "strategy: &{open}rt::Runs {{");
    line!(out, "bytes: {},", tables::byte_set(runs.bytes));
    if let Some(wide) = &runs.wide {
        line!(
            out,
            "wide: Some(rt::WideRuns {{ label: {}, leads: {}, pairs: &[",
            wide.label.0,
            tables::byte_set(wide.leads)
        );
        wide.pairs.iter().for_each(|&pairs| line!(out, "{},", tables::byte_set(pairs)));
        line!(out, "] }}),");
    } else {
        line!(out, "wide: None,");
    }
    line!(out, "least: {},", number(runs.least as usize));
    line!(out, "most: {},", runs.most.map_or_else(|| "!0".to_owned(), |most| number(most as usize)));
    line!(
        out,
        "whole: {},",
        option(runs.whole, |looks| format!("[{}, {}]", source::hex(looks[0].0), source::hex(looks[1].0)))
    );
    line!(out, "ends_always_hold: {},", runs.ends_always_hold);
    line!(out, "}}{close},");
}
