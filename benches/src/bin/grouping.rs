//! The accuracy of the DFA size estimate, and the grouper's total beside simpler groupings.
//!
//! `cargo run --release -p rekiln-benches --bin grouping -- [RULES [GROUPS]]`, where RULES has one pattern a line.
//! Without it, model-written log rules are used.

use std::{io::Write, path::Path, process::ExitCode, time::Instant};

use rekiln_codegen::{
    Error,
    group::{Rules, cut::shuffled, grouper::Grouper},
    internal::{GROUP_STATES, Goal, group, read_list},
};

const USAGE: &str = "usage: grouping [RULES [GROUPS]], with a file of one pattern a line and a number from 1 up";
/// How many random subsets of each size are estimated.
const SUBSETS: u64 = 100;
/// How many random groupings are built.
const SHUFFLES: u64 = 11;
/// The most states built for one group of the groupings that are compared.
const COMPARED_STATES: usize = 1_000_000;

/// Prints a line, and ends quietly once nobody reads.
macro_rules! say {
    ($($arguments:tt)*) => {
        writeln!(std::io::stdout(), $($arguments)*).unwrap_or_else(|error| {
            std::process::exit(i32::from(error.kind() != std::io::ErrorKind::BrokenPipe))
        })
    };
}

fn main() -> ExitCode {
    run().map(|()| ExitCode::SUCCESS).unwrap_or_else(|message| {
        eprintln!("error: {message}");
        ExitCode::FAILURE
    })
}

fn run() -> Result<(), String> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let count = arguments.get(1).map_or(Some(7), |count| count.parse().ok());
    let count = count.filter(|_| arguments.len() <= 2).ok_or(USAGE)?;
    let patterns: Vec<String> = match arguments.first() {
        Some(path) => {
            let entries = read_list(Path::new(path)).map_err(|error| format!("{error}\n{USAGE}"))?;
            entries.into_iter().map(|entry| entry.pattern).collect()
        }
        None => include_str!("../../rules/routing.txt").lines().map(String::from).collect(),
    };
    let patterns: Vec<&str> = patterns.iter().map(String::as_str).collect();
    let describe = |errors: Vec<Error>| Vec::from_iter(errors.iter().map(Error::to_string)).join("\n");

    let start = Instant::now();
    let grouping = group(&patterns, Goal::Groups(count)).map_err(describe)?;
    say!("{} rules grouped in {:.2?}; without a DFA: {:?}\n", patterns.len(), start.elapsed(), grouping.unfit);
    say!("| Rules | Estimated states | Real states |\n|---:|---:|---:|");
    for group in &grouping.groups {
        let estimate = group.estimated_states.map_or("unknown".to_owned(), |states| states.to_string());
        say!("| {} | {estimate} | {} |", group.patterns.len(), group.states);
    }

    let rules = Rules::new(&patterns).map_err(describe)?;
    say!("\n| Grouping | Total states |\n|---|---:|");
    say!("| Cut by estimates, improved by real sizes | {} |", grouping.total_states());
    compare(&mut rules.grouper(COMPARED_STATES), count);
    accuracy(&rules);
    Ok(())
}

/// The sum of the real sizes, and whether it is only a lower bound because some group is too large to build.
fn total(grouper: &mut Grouper, groups: &[Vec<usize>]) -> (usize, bool) {
    let sizes = Vec::from_iter(groups.iter().map(|group| grouper.build(group).map(|machine| machine.states())));
    (sizes.iter().map(|size| size.unwrap_or(COMPARED_STATES)).sum(), sizes.contains(&None))
}

fn compare(grouper: &mut Grouper, count: usize) {
    let everyone = grouper.everyone();
    let count = count.min(everyone.len());
    let deal = |order: &[usize]| {
        Vec::from_iter(
            (0..count).map(|part| order[part * order.len() / count..(part + 1) * order.len() / count].to_vec()),
        )
    };
    let row = |name: &str, (states, more)| say!("| {name} | {}{states} |", if more { "over " } else { "" });
    let cut = grouper.cut(count);
    row("Cut by estimates alone", total(grouper, &cut));
    row("File order", total(grouper, &deal(&everyone)));
    let mut random = Vec::from_iter((0..SHUFFLES).map(|seed| total(grouper, &deal(&shuffled(everyone.len(), seed)))));
    random.sort_unstable();
    row(&format!("Random, best of {SHUFFLES}"), random[0]);
    row(&format!("Random, median of {SHUFFLES}"), random[random.len() / 2]);
    row("One DFA for each rule", total(grouper, &Vec::from_iter(everyone.iter().map(|&rule| vec![rule]))));
}

/// Estimated over real size, for each rule alone and for random subsets.
fn accuracy(rules: &Rules) {
    let mut grouper = rules.grouper(GROUP_STATES);
    let everyone = grouper.everyone();
    say!("\n| Rules | Sets | Too large | Least | Median | Most | Within 2x |\n|---:|---:|---:|---:|---:|---:|---:|");
    for size in [1, 2, 4, 8, 16, 32].into_iter().filter(|&size| size <= everyone.len()) {
        let subsets: Vec<Vec<usize>> = match size {
            1 => everyone.iter().map(|&rule| vec![rule]).collect(),
            _ => (0..SUBSETS).map(|seed| shuffled(everyone.len(), seed)[..size].to_vec()).collect(),
        };
        let ratio = |subset: &Vec<usize>| {
            let real = grouper.build(subset)?.states().max(1);
            Some(rules.estimate(&grouper.numbers(subset))? as f64 / real as f64)
        };
        let mut ratios: Vec<f64> = subsets.iter().filter_map(ratio).collect();
        ratios.sort_by(f64::total_cmp);
        let close = ratios.iter().filter(|ratio| (0.5..=2.0).contains(*ratio)).count();
        let [least, median, most] = [0, ratios.len() / 2, ratios.len().saturating_sub(1)]
            .map(|rank| ratios.get(rank).map_or("-".to_owned(), |ratio| format!("{ratio:.2}")));
        let (sets, skipped) = (subsets.len(), subsets.len() - ratios.len());
        say!("| {size} | {sets} | {skipped} | {least} | {median} | {most} | {close} |");
    }
}
