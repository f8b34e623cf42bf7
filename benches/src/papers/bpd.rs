//! Kaneta, Minato and Arimura: BPD's time grows with a pattern's depth, and does not depend on its shape.

use anyhow::{Context, Result, ensure};
use rekiln_codegen::Engine;

use crate::{
    engines::bit_figures,
    model::{Model, Text},
    patterns,
    race::{Contender, Race},
    simulation::Simulation,
    stage::Built,
    table::{self, figure, per_kilobyte},
    task::Task,
};

/// The title of a table, the heading of its first column, and its rows.
type Series = (&'static str, &'static str, Vec<(String, Task)>);

fn series() -> [Series; 2] {
    let task = |pattern: String| Task::ascii(&pattern, Model::CountEnds).bare(Engine::Bpd);
    let depths = [1, 2, 3, 4, 6, 8].map(|depth| (depth.to_string(), task(patterns::nested(depth, 64))));
    let shapes = [(16, 1), (8, 2), (4, 4), (2, 8)].map(|(k, l)| (format!("({k}, {l})"), task(patterns::cnf(k, l))));
    [("BPD against depth", "Depth", depths.to_vec()), ("BPD against shape", "(K, L)", shapes.to_vec())]
}

pub(super) fn tasks() -> Vec<Task> {
    series().into_iter().flat_map(|(_, _, rows)| rows).map(|(_, task)| task).collect()
}

pub(super) fn run(built: &Built, dna: &[u8]) -> Result<()> {
    // The machine does the same work on any text, so one without matches shows its time without that of reporting.
    let lower = dna.to_ascii_lowercase();
    let (text, matchless) = (Text::new(dna), Text::new(&lower));
    for (title, first, rows) in series() {
        let columns = [first, "Positions", "Words", "Layers", "Ends/KB", "ns/byte", "ns/byte with no match"];
        table::header(title, &columns);
        // All the rows share one race, in which each gives the distance of its count from the right one.
        let (mut jobs, mut ends) = (Vec::new(), Vec::new());
        for (_, task) in &rows {
            let simulation = Simulation::new(task)?;
            for text in [&text, &matchless] {
                let (job, expected) = (built.on(task, text), simulation.run::<true>(text.bytes.whole).ends);
                jobs.push(move || job().abs_diff(expected));
                ends.push(expected);
            }
        }
        let contenders: Vec<Contender<'_>> = jobs.iter().map(|job| job as Contender<'_>).collect();
        let race = Race::run(&contenders, 3.0).context(title)?;
        ensure!(race.result == 0, "{title}: every count of ends is wrong by {}", race.result);
        for (index, (name, task)) in rows.iter().enumerate() {
            let sizes = bit_figures(&task.plan()?).context("BPD is bit-parallel")?.map(|size| size.to_string());
            let times = [2 * index, 2 * index + 1].map(|job| figure(race.per_byte(job, dna.len())));
            let found = per_kilobyte(ends[2 * index], dna.len());
            table::row(name, sizes.into_iter().take(3).chain([found]).chain(times));
        }
    }
    Ok(())
}
