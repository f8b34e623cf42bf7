//! Writes a plan as Rust source. It decides nothing.
//!
//! The source is text, not tokens: a macro parses it in one call, a file gets it as it is, and neither needs a
//! dependency that a user would have to build. It calls only the runtime's hidden module, under the name `rt`.
//!
//! It has no `allow`, which a crate that forbids the lint would refuse, so it must raise no warning of rustc or clippy.

mod bits;
mod byte_tests;
mod code;
mod functions;
mod program;
mod search;
mod set;
mod source;
mod tables;

use crate::plan::{program::Plan, report::Report, set::SetPlan};
use source::{Source, line};

/// The longest pattern that a comment shows whole.
const SHOWN: usize = 200;

/// The items and the final expression of a block whose value is the regex.
pub fn regex(plan: &Plan) -> String {
    let mut out = Source::default();
    let shown: String = plan.pattern.chars().take(SHOWN).collect();
    line!(
        out,
        "// pattern:  {}{}",
        source::comment(&shown),
        if shown.len() < plan.pattern.len() { " ..." } else { "" }
    );
    let name = if plan.utf8 { "Regex" } else { "BytesRegex" };
    open(&mut out, &plan.report(), "pattern", name);
    program::write(&mut out, plan, "const", &plan.pattern);
    line!(out, "rt::{name}::__of(PROGRAM)");
    close(out)
}

/// The items and the final expression of a block whose value is the set.
pub fn regex_set(plan: &SetPlan) -> String {
    let mut out = Source::default();
    line!(out, "// patterns: {}", plan.members.len());
    let name = if plan.union.utf8 { "Regex" } else { "BytesRegex" };
    open(&mut out, &plan.report(), "set", &format!("{name}Set"));
    set::write(&mut out, plan, name);
    close(out)
}

fn open(out: &mut Source, report: &Report, what: &str, name: &str) {
    line!(out, "// ends:     {}", report.scanner);
    line!(out, "// strategy: {}", report.strategy);
    line!(out, "// matches:  {}", report.search);
    line!(out, "// groups:   {}", report.captures);
    line!(out, "// skipping: {}", report.skipping);
    if let Some(why) = &report.needs_heap {
        line!(
            out,
            "rt::needs_heap!(\"this {what} needs a heap: {why}; turn on rekiln's `alloc` feature, or make it smaller\");"
        );
    }
    line!(out, "static COMPILED: rt::{name} = {{");
    line!(out, "use rt::prelude::*;");
}

fn close(mut out: Source) -> String {
    line!(out, "}};");
    line!(out, "&COMPILED");
    out.finish()
}
