//! One program: the static `PROGRAM`, and the functions that it points to.

use super::{
    bits, code,
    source::{self, Source, line, list, option},
    tables,
};
use crate::{
    analysis::groups::Offset,
    plan::{Captures, Plan, Role, Search, runs::Runs, scanner::Scanner},
};

/// The runtime allows any pattern to read twice this much in vain.
const SHORT_WALK: u32 = 32;
const SEARCH: &str = "fn search(_: &rt::Program, h: &[u8], cursor: &mut rt::Cursor, out: &mut [rt::Span]) -> usize {";

/// `identity` tells this program from any other with the same tables.
pub(super) fn write(out: &mut Source, plan: &Plan, identity: &str) {
    let mark = out.mark();
    tables::alphabet(out, &plan.alphabet);
    let (scan, state_bits) = scanner(out, plan);
    line!(out, "static PROGRAM: rt::Program = rt::Program {{");
    line!(out, "pattern: {},", source::string(&plan.pattern));
    line!(out, "names: &[{}],", list(&plan.groups, |group| option(group.name.as_deref(), source::string)));
    line!(out, "static_groups: {:?},", plan.static_groups);
    line!(out, "min_len: {},", plan.shape.min);
    line!(out, "max_len: {:?},", plan.shape.max);
    let flags = [
        ("utf8", plan.utf8),
        ("anchored_start", plan.anchored_start),
        ("anchored_end", plan.anchored_end),
        ("ends_everywhere", plan.ends_everywhere),
    ];
    flags.iter().filter(|flag| flag.1).for_each(|(name, _)| line!(out, "{name}: true,"));
    line!(out, "alphabet: &ALPHABET,");
    tables::nfa(out, &plan.nfa, &plan.alphabet);
    if let Scanner::Table(table) = &plan.scanner {
        tables::table(out, "ends: Some(&", table, "),");
    } else {
        line!(out, "state_bits: {state_bits},");
    }
    line!(out, "scan: {scan},");
    // The states in a summary mean what the text up to here says, and nothing after it.
    line!(out, "id: {:#018x},", out.hash_since(mark, identity));
    if !plan.anchored_start {
        out.bytes("starts: ", &plan.starts, ",");
        line!(out, "lead: {:?},", plan.lead.map(|label| label.0));
        line!(out, "scan_cost: {},", plan.scan_cost);
        line!(out, "patience: {},", plan.patience);
        if plan.loop_free_len > SHORT_WALK {
            line!(out, "loop_free_len: {},", plan.loop_free_len);
        }
        tables::parts(out, "parts", &plan.parts);
    }
    if let Some(bytes) = plan.final_bytes {
        line!(out, "final_bytes: Some(&{}),", tables::byte_set(bytes));
    }
    if let Some(filter) = &plan.filter {
        tables::filter(out, "filter: Some(&", filter, "),");
    }
    if let Some(table) = &plan.anchored {
        tables::table(out, "anchored: Some(&", table, "),");
    }
    if let Some(table) = &plan.backward {
        tables::table(out, "backward: Some(&", table, "),");
    }
    if let Some(sfa) = &plan.sfa {
        tables::sfa(out, sfa);
    }
    match &plan.search {
        Search::Code(_) if plan.anchored_start => {
            ["search: rt::search_whole,", "whole: Some(attempt),"].into_iter().for_each(|line| out.line(line))
        }
        Search::Code(_) if plan.role != Role::Alone => {
            ["search: rt::search_code,", "code: Some(attempt),"].into_iter().for_each(|line| out.line(line))
        }
        Search::Code(_) | Search::Runs(_) => line!(out, "search,"),
        Search::Table => line!(out, "search: rt::search_table,"),
        Search::Lazy => line!(out, "search: rt::search_lazy,"),
        Search::Windows => line!(out, "search: rt::search_windows,"),
    }
    if plan.sweeps {
        line!(out, "sweep: Some(rt::search_sweep),");
    }
    match &plan.captures {
        Captures::Fixed(offsets) => {
            let show = |offset: &Offset| match offset {
                Offset::FromStart(distance) => distance.to_string(),
                Offset::FromEnd(distance) => format!("!{distance}"),
            };
            line!(out, "groups: rt::Groups::Fixed(&[{}]),", list(offsets, show));
        }
        Captures::Tagged(..) => line!(out, "groups: rt::Groups::Tagged(capture),"),
        Captures::Nfa => line!(out, "groups: rt::Groups::Nfa,"),
    }
    line!(out, "..rt::Program::EMPTY");
    line!(out, "}};");
    functions(out, plan);
}

/// Writes the scanner's function, if it has one. Gives its name, and the number of bits in its state.
fn scanner(out: &mut Source, plan: &Plan) -> (&'static str, usize) {
    match &plan.scanner {
        Scanner::Table(_) => ("rt::scan_table", 0),
        Scanner::Lazy => ("rt::scan_lazy", plan.nfa.steps.len()),
        Scanner::Nfa => ("rt::scan_nfa", plan.nfa.steps.len()),
        Scanner::Bits(_, machine) => {
            bits::words(out, machine, &plan.alphabet);
            ("scan", machine.labels.len().max(1))
        }
        Scanner::Lookahead(positions) => {
            bits::lookahead(out, positions, &plan.alphabet);
            ("scan", positions.end().max(1))
        }
    }
}

fn functions(out: &mut Source, plan: &Plan) {
    let mut writer = code::Writer::new(out, plan);
    if let Search::Code(code) = &plan.search {
        writer.attempt(code);
    }
    if let Captures::Tagged(code, offsets) = &plan.captures {
        writer.capture(code, offsets);
    }
    writer.finish();
    match &plan.search {
        Search::Code(_) if !plan.anchored_start && plan.role == Role::Alone => {
            out.line(SEARCH);
            line!(out, "rt::search_with(&PROGRAM, h, cursor, out, attempt)");
            line!(out, "}}");
        }
        Search::Runs(runs) => search_runs(out, runs),
        _ => {}
    }
}

fn search_runs(out: &mut Source, runs: &Runs) {
    out.line(SEARCH);
    line!(out, "static RUNS: rt::Runs = rt::Runs {{");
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
    line!(out, "least: {},", runs.least);
    line!(out, "most: {},", runs.most.map_or_else(|| "!0".to_owned(), |most| most.to_string()));
    line!(out, "whole: {},", option(runs.whole, |looks| format!("[{:#x}, {:#x}]", looks[0].0, looks[1].0)));
    line!(out, "ends_always_hold: {},", runs.ends_always_hold);
    line!(out, "}};");
    line!(out, "rt::search_runs(|| (&PROGRAM, &RUNS), h, cursor, out)");
    line!(out, "}}");
}
