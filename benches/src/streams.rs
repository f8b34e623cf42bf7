//! The fixed cost of one `feed`: what a stream loses when the same text arrives in small chunks.

use anyhow::{Context, Result};
use pico_args::Arguments;
use rekiln_codegen::Engine;

use crate::{
    model::{Model, Text},
    patterns::{gap, log_rules, word_list},
    race::Race,
    stage::{Benchmark, Built},
    table::{self, figure, megabytes_a_second, per_kilobyte},
    task::Task,
    texts::Kind::{self, Cyrillic, Dna, English, Log},
};

const BYTES: usize = 1 << 20;
/// The lengths of a small chunk and of a large one.
const CHUNKS: [usize; 2] = [64, 64 << 10];

/// The `streams` program. A row has a name, a text, and a task for each length of chunk.
pub struct Streams(Vec<(&'static str, Kind, [Task; 2])>);

impl Benchmark for Streams {
    const NAME: &str = "streams";
    const USAGE: &str = "Usage: streams";

    fn new(_: &mut Arguments) -> Result<Streams> {
        let one = |pattern: &str| CHUNKS.map(|chunk| Task::new(vec![pattern.to_owned()], Model::Feed(chunk), false));
        Ok(Streams(vec![
            ("a literal", English, one("Clara Potter")),
            ("a suffix and a word boundary", English, one(r"[a-z]+ness\b")),
            ("a field", Log, one(r"status=5\d\d")),
            ("200 words", English, one(&word_list(200))),
            ("Unicode classes", Cyrillic, one(r"\p{Lu}\p{Ll}{4,}")),
            ("a gap of 40, on bare `shift_and`", Dna, one(&gap(40)).map(|task| task.bare(Engine::ShiftAnd))),
            ("a set of 20 rules", Log, CHUNKS.map(|chunk| Task::new(log_rules(20), Model::SetFeed(chunk), false))),
        ]))
    }

    fn tasks(&self) -> Vec<Task> {
        self.0.iter().flat_map(|(_, _, tasks)| tasks.clone()).collect()
    }

    fn run(&self, built: &Built) -> Result<()> {
        let columns = ["Pattern", "Ends/KB", "64 B chunks, MB/s", "64 KB chunks, MB/s", "Fixed ns per feed"];
        table::header("Streams", &columns);
        for (name, kind, tasks) in &self.0 {
            let bytes = kind.generate(BYTES);
            let text = Text::new(&bytes);
            let race = Race::run(&[&built.on(&tasks[0], &text), &built.on(&tasks[1], &text)], 0.4).context(*name)?;
            let (seconds, feeds) = ([0, 1].map(|side| race.seconds(side)), CHUNKS.map(|it| bytes.len().div_ceil(it)));
            let fixed = (seconds[0] - seconds[1]) * 1e9 / (feeds[0] - feeds[1]) as f64;
            let [small, large] = seconds.map(|seconds| megabytes_a_second(bytes.len(), seconds));
            table::row(name, [per_kilobyte(race.result, bytes.len()), small, large, figure(fixed)]);
        }
        println!("\nThe fixed cost is the extra time of the small chunks, over their extra number.");
        Ok(())
    }
}
