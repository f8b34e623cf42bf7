//! The tables of a comparison.

use super::{Outcome, Row};
use crate::{
    race::geometric_mean,
    table::{self, NONE, megabytes_a_second, times},
};

fn start(title: &str, first: &[&str], engines: &[&str]) {
    let against: Vec<String> = engines.iter().map(|name| format!("vs {name}")).collect();
    table::header(title, &first.iter().copied().chain(against.iter().map(String::as_str)).collect::<Vec<_>>());
}

pub(super) fn header(engines: &[&str]) {
    start("Workloads", &["Workload", "rekiln MB/s", "regex MB/s"], engines);
}

pub(super) fn row(row: &Row<'_>) {
    let speed = |side: usize| match row.outcomes[0].timing() {
        Some(timing) => megabytes_a_second(timing.bytes, timing.seconds[side]),
        None => NONE.to_owned(),
    };
    let ratios = row.outcomes.iter().map(|outcome| match outcome {
        Outcome::Timed(timing) if timing.speedup < 1.0 => format!("**{}**", times(timing.speedup)),
        Outcome::Timed(timing) => times(timing.speedup),
        Outcome::Differs(_) => "differs".to_owned(),
        Outcome::Refused(_) => NONE.to_owned(),
        Outcome::Crashed => "crashed".to_owned(),
        Outcome::TimedOut => "timed out".to_owned(),
    });
    table::row(&row.workload.name, [speed(0), speed(1)].into_iter().chain(ratios));
}

/// Prints the legend of the first table, and the geometric means of each group and of all rows.
pub(super) fn means(rows: &[Row<'_>], engines: &[&str]) {
    println!("\nA ratio is the other engine's time over rekiln's, in bold where rekiln loses.");
    let mut columns = engines.to_vec();
    if engines.len() > 1 {
        println!("A dash: the engine lacks the model or refuses the pattern. \"differs\": it gives another result.");
        println!("An engine's mean is over the rows on which it agrees, whose number is in brackets if it is not all.");
        columns.push("the fastest of each row");
    }
    start("Geometric means", &["Group", "Rows", "Lost to regex"], &columns);
    let mut groups: Vec<&str> = Vec::new();
    for group in rows.iter().map(|row| row.workload.group()) {
        if !groups.contains(&group) {
            groups.push(group);
        }
    }
    for group in groups.into_iter().map(Some).chain([None]) {
        let rows: Vec<&Row<'_>> =
            rows.iter().filter(|row| group.is_none_or(|name| row.workload.group() == name)).collect();
        let lost = rows.iter().filter(|row| row.speedup(0).is_some_and(|speedup| speedup < 1.0)).count();
        let mean = |column: usize| {
            let of = if column < engines.len() { column..column + 1 } else { 0..engines.len() };
            let least = |row: &&Row<'_>| of.clone().filter_map(|engine| row.speedup(engine)).reduce(f64::min);
            let speedups: Vec<f64> = rows.iter().filter_map(least).collect();
            let count = if speedups.len() < rows.len() { format!(" ({})", speedups.len()) } else { String::new() };
            geometric_mean(speedups).map_or(NONE.to_owned(), |mean| times(mean) + &count)
        };
        let counts = [rows.len().to_string(), lost.to_string()];
        table::row(group.unwrap_or("**all**"), counts.into_iter().chain((0..columns.len()).map(mean)));
    }
}
