//! A set: a program for each rule and one for all, and what decides which to run.

use super::{
    program,
    source::{self, Source, line, little_endian, u16s, u32s, u64s},
    tables,
};
use crate::plan::{
    program::Plan,
    set::{SetPlan, bypass::Bypass, filter::SharedFilter, pieces::Piece, strands::Weave},
};
use crate::syntax::bytes::ByteSet;

fn nested(out: &mut Source, name: &str, plan: &Plan, identity: &str) {
    line!(out, "static {name}: &rt::Program = {{");
    program::write(out, plan, "static", identity);
    line!(out, "&PROGRAM");
    line!(out, "}};");
}

fn shared_filter(out: &mut Source, shared: &SharedFilter) {
    let width = if shared.buckets.len() <= 8 { 1 } else { 8 };
    let (mut buckets, mut index, mut entries) = (vec![0u64; 8 * 256], vec![0], Vec::new());
    for (bit, bucket) in shared.buckets.iter().enumerate() {
        for (offset, row) in buckets.chunks_mut(256).enumerate() {
            let bytes = bucket.iter().fold(ByteSet::EMPTY, |bytes, entry| bytes | entry.bytes[offset]);
            bytes.iter().for_each(|byte| row[usize::from(byte)] |= 1 << bit);
        }
        for entry in bucket {
            let (offset, before) =
                (entry.offset.unwrap_or(u16::MAX), entry.before.map_or(u32::MAX, |most| most as u32));
            entries.extend([
                entry.mask,
                entry.value,
                entry.rule as u64 | u64::from(offset) << 16 | u64::from(before) << 32,
            ]);
        }
        index.push(entries.len() / 3);
    }
    line!(out, "filtered: Some(&rt::SharedFilter {{");
    tables::filter(out, "filter: ", &shared.filter, ",");
    line!(out, "shortest: {},", shared.shortest);
    line!(out, "needed: {},", shared.needed);
    out.bytes("buckets: ", &little_endian(buckets.len(), width, |entry| buckets[entry]), ",");
    out.bytes("index: ", &u32s(&index), ",");
    out.bytes("entries: ", &u64s(&entries), ",");
    line!(out, "}}),");
}

/// Writes the list of passes between `before` and `after`.
fn strands(out: &mut Source, before: &str, weave: &Weave, after: &str) {
    line!(out, "{before}&[");
    for pass in &weave.passes {
        line!(out, "rt::Strands {{");
        line!(out, "double: {},", pass.double);
        out.bytes("rows: const { &rt::Aligned(*", &u64s(&pass.rows), ") },");
        out.bytes("outputs: ", &u16s(&pass.outputs), ",");
        line!(out, "}},");
    }
    line!(out, "]{after}");
}

/// `regex` is the name of the type of a member.
pub(super) fn write(out: &mut Source, plan: &SetPlan, regex: &str) {
    let count = plan.members.len();
    for (number, member) in plan.members.iter().enumerate() {
        nested(out, &format!("RULE_{number}"), member, "rule");
    }
    for (number, piece) in plan.pieces.iter().enumerate() {
        piece.own.iter().for_each(|own| nested(out, &format!("PIECE_{number}"), own, "piece"));
    }
    let mark = out.mark();
    nested(out, "UNION", &plan.union, "union");
    line!(out, "const SET: rt::Set = rt::Set {{");
    line!(out, "patterns: &[");
    plan.members.iter().for_each(|member| line!(out, "{},", source::string(&member.pattern)));
    line!(out, "],");
    line!(out, "union: UNION.search,");
    line!(out, "rules: &rt::RuleList {{");
    line!(out, "programs: &[");
    (0..count).for_each(|number| line!(out, "RULE_{number},"));
    line!(out, "],");
    line!(out, "pieces: &[");
    for (number, Piece { rule, own }) in plan.pieces.iter().enumerate() {
        let program = if own.is_some() { format!("PIECE_{number}") } else { format!("RULE_{rule}") };
        line!(out, "({rule}, {program}),");
    }
    line!(out, "],");
    line!(out, "}},");
    for (name, groups) in [
        ("anchored", &plan.anchored),
        ("anchored_if_long", &plan.anchored_if_long),
        ("at_end", &plan.at_end),
        ("floating", &plan.floating),
    ] {
        line!(out, "{name}: &[");
        for group in groups {
            line!(out, "// rules {:?}", group.rules);
            tables::table(out, "", &group.table, ",");
        }
        line!(out, "],");
    }
    if let Some(weave) = &plan.strands {
        strands(out, "strands: ", weave, ",");
    }
    if let Some(Bypass { strands: weave, head_start, dearer, is_default }) = &plan.bypass {
        let open = format!("bypass: Some(&const {{ rt::Bypass::new({head_start}, {dearer}, {is_default}, const {{ ");
        match weave {
            Some(weave) => strands(out, &open, weave, " }) }),"),
            None => line!(out, "{open}&[] }}) }}),"),
        }
    }
    if let Some(outline) = &plan.outline {
        line!(out, "outline: Some(&rt::Outline {{");
        tables::nfa(out, &outline.nfa, &plan.union.alphabet);
        line!(out, "id: {},", source::hex(out.hash_since(mark, "outline")));
        out.bytes("sure_lens: ", &u32s(&outline.sure_lens), ",");
        line!(out, "}}),");
    }
    if let Some(shared) = &plan.filter {
        out.flags(&[("filters_only_lines", plan.filters_only_lines)]);
        shared_filter(out, shared);
    }
    out.bytes("loose: ", &little_endian(plan.loose.len(), 2, |index| plan.loose[index] as u64), ",");
    line!(out, "..rt::Set::EMPTY");
    line!(out, "}};");
    line!(out, "static MEMBERS: [rt::{regex}; {count}] = [");
    (0..count).for_each(|number| line!(out, "rt::{regex}::__of(*RULE_{number}),"));
    line!(out, "];");
    line!(out, "rt::{regex}Set::__of(SET, &MEMBERS)");
}
