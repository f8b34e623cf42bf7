//! A set: a program for each rule and one for all, and what decides which to run.

use super::{
    program,
    source::{self, Source, line, little_endian, u32s, u64s},
    tables,
};
use crate::plan::{
    Plan,
    filter::Filter,
    set::{Clue, SetPlan},
};

fn nested(out: &mut Source, name: &str, plan: &Plan, identity: &str) {
    line!(out, "static {name}: &rt::Program = {{");
    program::write(out, plan, identity);
    line!(out, "&PROGRAM");
    line!(out, "}};");
}

fn clues(out: &mut Source, filter: &Filter, clues: &[Clue]) {
    let mut by_byte = vec![Vec::new(); 256];
    for clue in clues {
        let before = clue.before.map_or(u32::MAX, |most| most as u32);
        let entry = [clue.mask, clue.value, clue.rule as u64 | u64::from(clue.exact) << 16 | u64::from(before) << 32];
        clue.first.iter().for_each(|byte| by_byte[usize::from(byte)].extend(entry));
    }
    let mut index = vec![0];
    by_byte.iter().for_each(|entries| index.push(index[index.len() - 1] + entries.len() / 3));
    line!(out, "clues: Some(&rt::Clues {{");
    tables::filter(out, "filter: ", filter, ",");
    out.bytes("index: ", &u32s(&index), ",");
    out.bytes("entries: ", &u64s(&by_byte.concat()), ",");
    line!(out, "}}),");
}

/// `regex` is the name of the type of a member.
pub(super) fn write(out: &mut Source, plan: &SetPlan, regex: &str) {
    let count = plan.members.len();
    for (number, member) in plan.members.iter().enumerate() {
        nested(out, &format!("RULE_{number}"), member, "rule");
    }
    nested(out, "UNION", &plan.union, "union");
    line!(out, "static SET: rt::Set = rt::Set {{");
    line!(out, "patterns: &[");
    plan.members.iter().for_each(|member| line!(out, "{},", source::string(&member.pattern)));
    line!(out, "],");
    line!(out, "union: UNION,");
    line!(out, "members: &[");
    (0..count).for_each(|number| line!(out, "RULE_{number},"));
    line!(out, "],");
    for (name, groups) in [("anchored", &plan.anchored), ("floating", &plan.floating)] {
        line!(out, "{name}: &[");
        for group in groups {
            line!(out, "// rules {:?}", group.rules);
            tables::table(out, "", &group.table, ",");
        }
        line!(out, "],");
    }
    if let Some((filter, entries)) = &plan.clues {
        clues(out, filter, entries);
    }
    out.bytes("loose: ", &little_endian(plan.loose.len(), 2, |index| plan.loose[index] as u64), ",");
    line!(out, "..rt::Set::EMPTY");
    line!(out, "}};");
    line!(out, "static MEMBERS: [rt::{regex}; {count}] = [");
    (0..count).for_each(|number| line!(out, "rt::{regex}::__new(RULE_{number}),"));
    line!(out, "];");
    line!(out, "rt::{regex}Set::__new(&SET, &MEMBERS)");
}
