//! One program: its tables, the functions that they point to, and the constant or static `PROGRAM`.

use super::{
    bits, code, functions,
    search::{self, Names},
    source::{self, Source, line, list, option, u64s},
    tables,
};
use crate::{
    analysis::groups::Offset,
    automata::backtrack::Backtracker,
    plan::{budget::Role, captures::Captures, cost, program::Plan, scanner::Scanner, strategy::verifier::Verifier},
};

/// `item` is `const` or `static`. `identity` tells this program from any other with the same tables.
pub(super) fn write(out: &mut Source, plan: &Plan, item: &str, identity: &str) {
    let mark = out.mark();
    tables::alphabet(out, &plan.alphabet);
    // What the two searches of a pattern share.
    line!(out, "const FLOOR: rt::Floor = rt::Floor {{");
    ends(out, plan);
    line!(out, "automaton: rt::Automaton {{");
    line!(out, "alphabet: &ALPHABET,");
    tables::nfa(out, &plan.nfa, &plan.alphabet);
    // The states in a summary and in a lazy DFA mean what the text up to here says, and nothing after it.
    line!(out, "id: {},", source::hex(out.hash_since(mark, identity)));
    line!(out, "}},");
    let flags = [
        ("utf8", plan.utf8),
        ("is_set", plan.role == Role::Union),
        ("ends_everywhere", plan.ends_everywhere),
        ("without_dfas", plan.without_dfas),
    ];
    out.flags(&flags);
    if let Some(around) = &plan.around {
        line!(out, "scan_cost: {},", cost::EXACT);
        tables::around(out, around, &plan.alphabet);
    } else if let cost @ 1.. = plan.scanner.relative_cost() {
        line!(out, "scan_cost: {cost},");
    }
    if plan.role == Role::OneOfMany {
        line!(out, "lazy_cost: {},", cost::COLD);
    }
    if let Some(sfa) = &plan.sfa {
        tables::sfa(out, sfa);
    }
    line!(out, "..rt::Floor::EMPTY");
    line!(out, "}};");

    let shared = match (&plan.captures, plan.search.strategy.verifier().and_then(Verifier::backtracker)) {
        (Captures::Backtracker(own), Some(other)) if own == other => Some(own),
        _ => None,
    };
    let shared = plan.functions.as_ref().map(|functions| &functions.words).or(shared);
    if let Some(functions) = &plan.functions {
        let before = "const BACKTRACKER: &rt::Backtracker = &rt::Backtracker::with_functions(";
        out.bytes(before, &u64s(&functions.words.0), ", FUNCTIONS);");
    } else if let Some(Backtracker(words)) = shared {
        out.bytes("const BACKTRACKER: &rt::Backtracker = &rt::Backtracker::new(", &u64s(words), ");");
    }
    line!(out, "{item} PROGRAM: rt::Program = rt::Program {{");
    line!(out, "pattern: {},", source::string(&plan.pattern));
    line!(out, "names: &[{}],", list(&plan.groups, |group| option(group.name.as_deref(), source::string)));
    line!(out, "static_groups: {:?},", plan.static_groups);
    out.flags(&[("is_possessive", plan.is_possessive)]);
    let names =
        Names { function: "attempt", shared, backtracks_groups: matches!(plan.captures, Captures::Backtracker(_)) };
    search::write(out, "search: ", &plan.search, names, ",");
    if let Some(shortest) = &plan.shortest {
        search::write(
            out,
            "shortest: Some(&",
            shortest,
            Names { function: "shortest", backtracks_groups: false, ..names },
            "),",
        );
    }
    match &plan.captures {
        Captures::Fixed(offsets) if offsets.is_empty() => {}
        Captures::Fixed(offsets) => {
            let show = |offset: &Offset| match *offset {
                Offset::FromStart(distance) => source::number(distance),
                Offset::FromEnd(distance) => format!("!{}", source::number(distance)),
            };
            line!(out, "groups: rt::Groups::Fixed(&[{}]),", list(offsets, show));
        }
        Captures::Tagged(..) => out.code_field("groups: rt::Groups::Tagged(capture),", "groups: rt::Groups::Nfa,"),
        Captures::Backtracker(own) => search::backtracker(out, "groups: rt::Groups::Backtracker(", own, shared, "),"),
        Captures::Nfa => line!(out, "groups: rt::Groups::Nfa,"),
    }
    line!(out, "..rt::Program::EMPTY");
    line!(out, "}};");

    for (search, name) in plan.searches().zip(["attempt", "shortest"]) {
        if let Some(code) = search.strategy.code() {
            code::attempt(out, plan, code, name);
        }
    }
    if let Captures::Tagged(code, offsets) = &plan.captures {
        code::capture(out, plan, code, offsets);
    }
    if let Some(own) = &plan.functions {
        functions::write(out, own);
    }
}

/// Writes the field `ends`, unless it is the default.
fn ends(out: &mut Source, plan: &Plan) {
    match &plan.scanner {
        Scanner::Table(table) => tables::table(out, "ends: rt::Ends::Table(&", table, "),"),
        Scanner::Lazy => {}
        Scanner::Nfa => {
            line!(out, "ends: rt::Ends::Positions(&rt::Simulation, {}),", source::number(plan.nfa.steps.len()))
        }
        Scanner::Bits(_, machine) => {
            line!(out, "ends: rt::Ends::Positions(&rt::BitParallel(|scan| {{");
            bits::words(out, machine, &plan.alphabet);
            line!(out, "}}), {}),", machine.labels.len().max(1));
        }
        Scanner::Lookahead(positions) => {
            line!(out, "ends: rt::Ends::Positions(&rt::Lookahead {{");
            bits::lookahead(out, positions, &plan.alphabet);
            line!(out, "}}, {}),", source::number(positions.end().max(1)));
        }
    }
}
