//! How long patterns take to expand: from their text to Rust source, without the time that rustc spends on that.
//!
//! Cargo builds macros and build scripts unoptimised, so this program is meant to be built that way too.

use std::process::ExitCode;

use anyhow::{Context, Result};

use crate::{
    corpus::Corpus,
    model::Model,
    patterns::{digit_runs, gap, log_rules, word_list},
    race::median,
    stage,
    table::{self, figure, times},
    task::Task,
    texts::english_words,
};

/// How the compiler in this program was built.
pub(crate) const PROFILE: &str = if cfg!(debug_assertions) { "unoptimised compiler" } else { "optimised compiler" };

const USAGE: &str = "Usage: build_cost [--corpus FOLDER] [--only PART]...

  --corpus FOLDER  expand the patterns of FOLDER/workloads.json, not those of the project's own workloads
  --only PART      expand the workloads with PART in their names";

/// An expansion of more seconds than this is timed once; a quicker one three times.
const SLOW: f64 = 0.5;

/// A name, the usual size, and the task of any size.
type Family = (&'static str, usize, fn(usize) -> Task);

const FAMILIES: [Family; 8] = [
    (r"`\w{n}`", 50, |n| unicode(format!(r"\w{{{n}}}"))),
    (r"`[\p{L}\p{N}]{2,n}`", 24, |n| unicode(format!(r"[\p{{L}}\p{{N}}]{{2,{n}}}"))),
    ("a phrase of n words, in any case", 5, |n| unicode(format!("(?i){}", english_words(n).join(" ")))),
    ("a list of n words", 200, |n| unicode(word_list(n))),
    ("n groups", 10, |n| unicode(format!("^{}$", vec!["([^,]*)"; n].join(",")))),
    ("a gap of n", 40, |n| Task::ascii(&gap(n), Model::Count)),
    ("digit runs of n, `parallel = true`", 50, |n| Task::ascii(&digit_runs(n), Model::ParIsMatch)),
    ("a set of n rules", 20, |n| Task::new(log_rules(n), Model::SetLines, false)),
];

fn unicode(pattern: String) -> Task {
    Task::new(vec![pattern], Model::Count, false)
}

/// The median seconds, and the kilobytes of source.
fn expand(task: &Task) -> Result<(f64, f64)> {
    let (first, bytes) = task.expand()?;
    let seconds = if first > SLOW { first } else { median([first, task.expand()?.0, task.expand()?.0]) };
    Ok((seconds, bytes as f64 / 1e3))
}

fn run(corpus: Corpus) -> Result<ExitCode> {
    let columns = ["Pattern", "n", "Seconds", "Seconds at 10n", "Growth", "KB of source", "KB at 10n"];
    table::header(&format!("Expansion at the usual size and at ten times that, {PROFILE}"), &columns);
    for (name, size, task) in FAMILIES {
        let (usual, large) = (expand(&task(size)).context(name)?, expand(&task(10 * size)).context(name)?);
        let growth = times(large.0 / usual.0);
        table::row(
            name,
            [size.to_string(), figure(usual.0), figure(large.0), growth, figure(usual.1), figure(large.1)],
        );
    }
    table::header(
        &format!("Expansion of the workloads, {PROFILE}"),
        &["Workload", "Patterns", "Seconds", "KB of source"],
    );
    for workload in &corpus.workloads {
        let (seconds, kilobytes) = expand(&workload.task()).with_context(|| workload.name.clone())?;
        table::row(&workload.name, [workload.patterns.len().to_string(), figure(seconds), figure(kilobytes)]);
    }
    Ok(ExitCode::SUCCESS)
}

/// The `build_cost` program.
pub fn main() -> ExitCode {
    stage::program(USAGE, Corpus::new, run)
}
