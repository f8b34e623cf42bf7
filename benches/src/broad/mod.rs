//! The everyday calls on several hundred patterns, beside the regex crate: what a user is likely to see.
//!
//! No pattern is chosen for how it fares. [`crates`] reads all that some published crates spell out, and [`shapes`]
//! makes the others from a seed.

mod chart;
mod crates;
mod plant;
mod report;
mod shapes;

use std::{hint::black_box, path::PathBuf};

use anyhow::{Context, Result, ensure};
use pico_args::Arguments;
use regex::RegexBuilder;

use crate::{
    compare::PROGRAM_BYTES,
    model::{Model, Searcher, Text},
    race::Race,
    stage::{self, Benchmark, Built},
    task::Task,
    texts::Kind,
};

/// The length of each text, before matches are planted in it.
const BYTES: usize = 100_000;
/// How many shapes a full run has.
const SHAPES: usize = 168;
/// The seconds of rounds for one call on one pattern.
const SECONDS: f64 = 0.045;

/// Each method that is timed, and the model that calls it.
const CALLS: [(&str, Model); 4] = [
    ("is_match", Model::Grep),
    ("captures", Model::Captures),
    ("replace_all", Model::ReplaceAll),
    ("find_iter", Model::FindIter),
];

/// A pattern, and the text that it searches.
struct Case {
    /// `crates/NAME` or `shapes/FAMILY`.
    source: String,
    pattern: String,
    text: Kind,
}

impl Case {
    fn task(&self, model: Model) -> Task {
        Task::new(vec![self.pattern.clone()], model, false)
    }
}

/// One call on one pattern, timed.
struct Row<'c> {
    case: &'c Case,
    call: &'static str,
    bytes: usize,
    /// Of rekiln, then of the regex crate.
    seconds: [f64; 2],
    speedup: f64,
}

/// The texts, each generated once.
struct Texts([(Kind, String); 4]);

impl Texts {
    fn new() -> Texts {
        let generate = |kind: Kind| String::from_utf8(kind.generate(BYTES)).expect("generated text is UTF-8");
        Texts([Kind::Log, Kind::English, Kind::Code, Kind::Cyrillic].map(|kind| (kind, generate(kind))))
    }

    fn get(&self, kind: Kind) -> &str {
        &self.0.iter().find(|(known, _)| *known == kind).expect("a case names one of the texts").1
    }
}

/// At most `count` of `cases`, evenly spaced.
fn thin(cases: Vec<Case>, count: usize) -> impl Iterator<Item = Case> {
    let (total, count) = (cases.len(), count.min(cases.len()));
    cases.into_iter().enumerate().filter(move |(index, _)| index * count % total < count).map(|(_, case)| case)
}

/// The `broad` program.
pub struct Broad {
    cases: Vec<Case>,
    texts: Texts,
    seed: u64,
    chart: Option<PathBuf>,
}

impl Benchmark for Broad {
    const NAME: &str = "broad";
    const USAGE: &str = "Usage: broad [--seed N] [--only PART]... [--count N] [--chart FILE.svg]

  --seed N      the seed of the shapes and of the planted matches; 1 unless given
  --only PART   run the sources with PART in their names, such as `crates`, `mdbook` or `shapes/gap`
  --count N     run at most N patterns from crates, and N shapes
  --chart FILE  also draw the distribution as SVG";

    fn new(arguments: &mut Arguments) -> Result<Broad> {
        let seed = arguments.opt_value_from_str("--seed")?.unwrap_or(1);
        let count = arguments.opt_value_from_str("--count")?.unwrap_or(usize::MAX);
        let only: Vec<String> = arguments.values_from_str("--only")?;
        let chart = arguments.opt_value_from_str("--chart")?;
        let is_wanted = |source: &str| only.is_empty() || only.iter().any(|part| source.contains(part));
        let texts = Texts::new();
        let shapes = shapes::cases(&texts, seed, SHAPES).into_iter().filter(|case| is_wanted(&case.source));
        let cases: Vec<Case> = thin(crates::cases(is_wanted)?, count).chain(shapes.take(count)).collect();
        ensure!(
            !cases.is_empty(),
            "no pattern is selected; `--only` takes a part of a source, and `--count` 1 or more"
        );
        Ok(Broad { cases, texts, seed, chart })
    }

    fn tasks(&self) -> Vec<Task> {
        self.cases.iter().flat_map(|case| CALLS.map(|(_, model)| case.task(model))).collect()
    }

    fn run(&self, built: &Built) -> Result<()> {
        let (mut rows, mut disagreements, mut matchless) = (Vec::new(), Vec::new(), 0);
        eprintln!("timing {} patterns", self.cases.len());
        for case in &self.cases {
            let regex = RegexBuilder::new(&case.pattern).size_limit(PROGRAM_BYTES).build();
            let regex = regex.with_context(|| format!("the regex crate refuses a pattern of {}", case.source))?;
            let planted = plant::matches(&regex, self.texts.get(case.text), self.seed)?;
            let text = Text::new(planted.as_bytes());
            matchless += usize::from(regex.run(Model::Grep, &text) == 0);
            for (call, model) in CALLS {
                match Race::run(&[&built.on(&case.task(model), &text), &|| regex.run(model, black_box(&text))], SECONDS)
                {
                    Ok(race) => {
                        let seconds = [race.seconds(0), race.seconds(1)];
                        rows.push(Row { case, call, bytes: planted.len(), seconds, speedup: race.speedup(0, 1) });
                    }
                    Err(error) => disagreements.push(format!("`{call}` of {:?}: {error}", case.pattern)),
                }
            }
        }
        ensure!(disagreements.is_empty(), "rekiln and regex do not agree:\n{}", disagreements.join("\n"));
        rows.sort_by(|one, other| one.speedup.total_cmp(&other.speedup));
        report::print(&rows, self.seed, matchless);
        if let Some(path) = &self.chart {
            stage::write(path, &chart::draw(&rows))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_evenly_spaced_cases() {
        let case = |index: usize| Case { source: String::new(), pattern: index.to_string(), text: Kind::Log };
        let kept = |count| thin((0..7).map(case).collect(), count).map(|case| case.pattern).collect::<String>();
        assert_eq!([kept(0), kept(3), kept(usize::MAX)], ["", "035", "0123456"]);
    }
}
