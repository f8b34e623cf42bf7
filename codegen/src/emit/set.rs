//! A set: a program for each rule and one for all, and what decides which to run.

use super::{
    program,
    source::{self, Source, line, little_endian, u16s, u32s, u64s},
    tables,
};
use crate::ordered::PushAll;
use crate::plan::{
    Plan,
    set::{SetPlan, bypass::Bypass, clues::Clues, pieces::Piece, strands::Weave},
};
use crate::syntax::bytes::ByteSet;

fn nested(out: &mut Source, name: &str, plan: &Plan, identity: &str) {
    line!(out, "static {name}: &rt::Program = {{");
    program::write(out, plan, identity);
    line!(out, "&PROGRAM");
    line!(out, "}};");
}

fn clues(out: &mut Source, clues: &Clues) {
    let width = if clues.buckets.len() <= 8 { 1 } else { 8 };
    let (mut buckets, mut index, mut entries) = (vec![0u64; 8 * 256], vec![0], Vec::new());
    for (bit, bucket) in clues.buckets.iter().enumerate() {
        for (offset, row) in buckets.chunks_mut(256).enumerate() {
            let bytes = bucket.iter().fold(ByteSet::EMPTY, |bytes, clue| bytes | clue.bytes[offset]);
            bytes.iter().for_each(|byte| row[usize::from(byte)] |= 1 << bit);
        }
        for clue in bucket {
            let (offset, before) = (clue.offset.unwrap_or(u16::MAX), clue.before.map_or(u32::MAX, |most| most as u32));
            entries.push_all([
                clue.mask,
                clue.value,
                clue.rule as u64 | u64::from(offset) << 16 | u64::from(before) << 32,
            ]);
        }
        index.push(entries.len() / 3);
    }
    line!(out, "clues: Some(&rt::Clues {{");
    tables::filter(out, "filter: ", &clues.filter, ",");
    line!(out, "shortest: {},", clues.shortest);
    line!(out, "needed: {},", clues.needed);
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
        out.bytes("rows: &rt::Aligned(*", &u64s(&pass.rows), "),");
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
    nested(out, "UNION", &plan.union, "union");
    if let Some(Bypass { strands: weave, head_start, dearer, at_first }) = &plan.bypass {
        strands(out, "static STRANDS: &[rt::Strands] = ", weave, ";");
        line!(out, "static BYPASS: rt::Bypass = rt::Bypass::new({head_start}, {dearer}, {at_first}, STRANDS);");
    }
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
    if let Some(weave) = &plan.strands {
        strands(out, "strands: ", weave, ",");
    }
    if plan.bypass.is_some() {
        line!(out, "bypass: Some(&BYPASS),");
    }
    line!(out, "pieces: &[");
    for (number, Piece { rule, own }) in plan.pieces.iter().enumerate() {
        let program = if own.is_some() { format!("PIECE_{number}") } else { format!("RULE_{rule}") };
        line!(out, "({rule}, {program}),");
    }
    line!(out, "],");
    if let Some(shared) = &plan.clues {
        clues(out, shared);
    }
    out.bytes("loose: ", &little_endian(plan.loose.len(), 2, |index| plan.loose[index] as u64), ",");
    line!(out, "..rt::Set::EMPTY");
    line!(out, "}};");
    line!(out, "static MEMBERS: [rt::{regex}; {count}] = [");
    (0..count).for_each(|number| line!(out, "rt::{regex}::__new(RULE_{number}),"));
    line!(out, "];");
    line!(out, "rt::{regex}Set::__new(&SET, &MEMBERS)");
}
