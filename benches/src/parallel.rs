//! What the `par_` methods gain from a second thread on a large text, and what they cost on a small one.

use anyhow::{Context, Result};
use pico_args::Arguments;
use rayon::ThreadPoolBuilder;

use crate::{
    build_cost::PROFILE,
    model::{Model, Text},
    patterns,
    race::Race,
    stage::{Benchmark, Built},
    table::{self, figure, megabytes_a_second, times},
    task::Task,
    texts::{self, Kind},
};

const BYTES: usize = 256 << 20;
/// The length of the digit runs at which the SFA of Sin'ya, Matsuzaki and Sassa no longer fits a cache.
const HARD: usize = 500;

struct Case {
    method: &'static str,
    name: String,
    /// The length of the text's digit runs. Without one, the text is DNA.
    runs: Option<usize>,
    /// The `par_` call, with `parallel = true`.
    threaded: Task,
    /// Its sequential twin, on the same program.
    twin: Task,
    /// The twin, on a program compiled without options.
    default: Task,
}

impl Case {
    fn new(method: &'static str, [threaded, sequential]: [Model; 2], pattern: &str, runs: Option<usize>) -> Case {
        let threaded = Task::ascii(pattern, threaded);
        let (twin, default) = (threaded.doing(sequential), Task::ascii(pattern, sequential));
        Case { method, name: format!("`{pattern}`"), runs, threaded, twin, default }
    }

    fn digits(n: usize) -> Case {
        Case::new("par_is_match", [Model::ParIsMatch, Model::IsMatch], &patterns::digit_runs(n), Some(n))
    }
}

/// The `parallel` program.
pub struct Parallel(Vec<Case>);

/// Gives rayon's global pool two threads, whatever the machine has.
pub(crate) fn use_two_threads() -> Result<()> {
    Ok(ThreadPoolBuilder::new().num_threads(2).build_global()?)
}

/// From 1 KB up in steps of four.
fn sizes() -> impl Iterator<Item = usize> {
    (10..=BYTES.ilog2()).step_by(2).map(|power| 1 << power)
}

impl Benchmark for Parallel {
    const NAME: &str = "parallel";
    const USAGE: &str = "Usage: parallel";

    fn new(_: &mut Arguments) -> Result<Parallel> {
        // No filter can skip to these motifs, so the scanner is the limit, and not the memory.
        let motif = "[AC][ACGT]{24}(?:A[ACGT]{1,2}){12}";
        Ok(Parallel(vec![
            Case::digits(5),
            Case::digits(HARD),
            // Too rare to occur in this much DNA, so the whole text is read.
            Case::new("par_is_match", [Model::ParIsMatch, Model::IsMatch], "(?:A[ACGT]{1,2}){40}", None),
            Case::new("par_count_ends", [Model::ParCountEnds, Model::CountEnds], motif, None),
            Case::new("par_find_all", [Model::ParFindAll, Model::FindAll], motif, None),
        ]))
    }

    fn tasks(&self) -> Vec<Task> {
        self.0.iter().flat_map(|case| [&case.threaded, &case.twin, &case.default]).cloned().collect()
    }

    fn prepare(&self) -> Result<()> {
        let hard = Case::digits(HARD);
        let (seconds, bytes) = hard.threaded.expand()?;
        table::header(&format!("Expansion with `parallel = true`, {PROFILE}"), &["Pattern", "Seconds", "KB of source"]);
        table::row(&hard.name, [figure(seconds), figure(bytes as f64 / 1e3)]);
        Ok(())
    }

    fn run(&self, built: &Built) -> Result<()> {
        use_two_threads()?;
        let (alone, dna) = (ThreadPoolBuilder::new().num_threads(1).build()?, Kind::Dna.generate(BYTES));
        let columns = ["Pattern", "Method", "Best 1 thread, MB/s", "2 threads, MB/s", "Gain"];
        table::header("Two threads on 256 MB", &columns);
        let mut sweeps = Vec::new();
        for case in &self.0 {
            let digits = case.runs.map(|n| texts::digit_runs(n, BYTES));
            let bytes = digits.as_ref().unwrap_or(&dna);
            let text = Text::new(bytes);
            let [threaded, twin, default] =
                [&case.threaded, &case.twin, &case.default].map(|task| built.on(task, &text));
            let race = Race::run(&[&threaded, &twin, &default, &|| alone.install(&threaded)], 3.0);
            let race = race.with_context(|| case.name.clone())?;
            let best = (1..4).min_by(|&one, &other| race.seconds(one).total_cmp(&race.seconds(other))).unwrap_or(1);
            let speed = |contender| megabytes_a_second(bytes.len(), race.seconds(contender));
            table::row(&case.name, [format!("`{}`", case.method), speed(best), speed(0), times(race.speedup(0, best))]);

            let mut sweep = Vec::new();
            for size in sizes().filter(|&size| size < BYTES) {
                let text = Text::new(&bytes[..size]);
                let race = Race::run(&[&built.on(&case.threaded, &text), &built.on(&case.twin, &text)], 0.35);
                sweep.push(race.with_context(|| format!("{} on {size} bytes", case.name))?.speedup(0, 1));
            }
            sweep.push(race.speedup(0, 1));
            sweeps.push(sweep);
        }
        println!("\nThe best single thread is the fastest of the sequential twin, with and without `parallel = true`,");
        println!("and the `par_` call in a pool of one.");

        let name =
            |size: usize| if size < 1 << 20 { format!("{} KB", size >> 10) } else { format!("{} MB", size >> 20) };
        let sizes: Vec<String> = sizes().map(name).collect();
        let columns: Vec<&str> = ["Pattern", "Method"].into_iter().chain(sizes.iter().map(String::as_str)).collect();
        table::header("The speed of each `par_` call over that of its sequential twin", &columns);
        for (case, sweep) in self.0.iter().zip(sweeps) {
            table::row(&case.name, [format!("`{}`", case.method)].into_iter().chain(sweep.into_iter().map(times)));
        }
        Ok(())
    }
}
