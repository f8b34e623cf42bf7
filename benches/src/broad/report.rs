//! The tables of a broad run. Every function takes rows that are sorted, the lowest ratio first.

use std::collections::BTreeSet;

use super::{CALLS, Row};
use crate::table::{self, megabytes_a_second, times};

/// A call with a lower ratio than this is lost. Nearer to 1, a difference may be noise.
pub(super) const LOST: f64 = 0.9;
/// How many of the lowest rows are listed.
const WORST_ROWS: usize = 20;
/// How many characters of a pattern are shown.
const SHOWN: usize = 90;

/// The ratios of some rows, ascending. There is at least one.
pub(super) struct Ratios(pub(super) Vec<f64>);

impl Ratios {
    pub(super) fn of(rows: &[Row<'_>], is_wanted: impl Fn(&Row<'_>) -> bool) -> Option<Ratios> {
        let ratios: Vec<f64> = rows.iter().filter(|row| is_wanted(row)).map(|row| row.speedup).collect();
        (!ratios.is_empty()).then_some(Ratios(ratios))
    }

    /// The ratio that `percent` of the calls are below.
    pub(super) fn percentile(&self, percent: usize) -> f64 {
        self.0[(self.0.len() * percent / 100).min(self.0.len() - 1)]
    }

    fn lost(&self) -> String {
        format!("{:.1}%", 100.0 * self.0.partition_point(|&ratio| ratio < LOST) as f64 / self.0.len() as f64)
    }

    pub(super) fn headline(&self) -> String {
        let [worst, median] = [0, 50].map(|percent| times(self.percentile(percent)));
        format!("Median {median}; {} of {} calls under {LOST}x; worst {worst}", self.lost(), self.0.len())
    }
}

/// A table with a line for each of `names` that some row belongs to.
fn summarise<'n>(
    rows: &[Row<'_>],
    by: &str,
    names: impl IntoIterator<Item = &'n str>,
    belongs: fn(&Row<'_>, &str) -> bool,
) {
    let lost = format!("Under {LOST}x");
    let columns = [by, "Calls", "Median", &lost, "Worst", "10th percentile", "90th percentile"];
    table::header(&format!("By {}", by.to_lowercase()), &columns);
    for name in names {
        if let Some(ratios) = Ratios::of(rows, |row| belongs(row, name)) {
            let [median, worst, low, high] = [50, 0, 10, 90].map(|percent| times(ratios.percentile(percent)));
            table::row(name, [ratios.0.len().to_string(), median, ratios.lost(), worst, low, high]);
        }
    }
}

/// The start of a pattern, as code on one line.
fn show(pattern: &str) -> String {
    let line = pattern.replace('\n', r"\n").replace('\r', r"\r").replace('\t', r"\t");
    let rest = if line.chars().count() > SHOWN { "…" } else { "" };
    let fence = if line.contains('`') { "````" } else { "`" };
    let pad = if line.contains('`') { " " } else { "" };
    format!("{fence}{pad}{line:.SHOWN$}{pad}{fence}{rest}")
}

/// `matchless` is the number of patterns that match no line of their text.
pub(super) fn print(rows: &[Row<'_>], seed: u64, matchless: usize) {
    let Some(all) = Ratios::of(rows, |_| true) else { return };
    println!("\n**{}.**\n", all.headline());
    println!("A ratio is the regex crate's time over rekiln's, for one call on one pattern. The seed is {seed}.");
    println!("Patterns: {}, of which {matchless} match no single line.", rows.len() / CALLS.len());

    summarise(rows, "Call", CALLS.map(|(call, _)| call), |row, name| row.call == name);
    summarise(rows, "Source", ["crates", "shapes"], |row, name| row.case.source.starts_with(name));
    let sources: BTreeSet<&str> = rows.iter().map(|row| &*row.case.source).collect();
    summarise(rows, "Crate or family", sources, |row, name| row.case.source == name);

    let columns = ["Pattern", "Source", "Text", "Call", "rekiln MB/s", "regex MB/s", "vs regex"];
    table::header("The worst calls", &columns);
    for Row { case, call, bytes, seconds, speedup } in rows.iter().take(WORST_ROWS) {
        let names = [case.source.clone(), format!("{:?}", case.text), (*call).to_owned()];
        let speeds = seconds.map(|seconds| megabytes_a_second(*bytes, seconds));
        table::row(&show(&case.pattern), names.into_iter().chain(speeds).chain([times(*speedup)]));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_headline_has_the_median_the_losses_and_the_worst() {
        let ratios = Ratios(vec![0.5, 0.9, 2.0, 3.0, 4000.0]);
        assert_eq!(ratios.headline(), "Median 2.00x; 20.0% of 5 calls under 0.9x; worst 0.50x");
        assert_eq!(ratios.percentile(100), 4000.0);
    }
}
