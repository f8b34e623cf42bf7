//! Times several contenders in turn, so that a change in the machine's speed falls on all alike.

use std::{hint::black_box, time::Instant};

use anyhow::{Result, ensure};

/// The seconds for which a quick contender is repeated, to make one sample.
const SAMPLE: f64 = 0.005;
const FEWEST_ROUNDS: usize = 3;
const MOST_ROUNDS: usize = 31;

/// Work that gives a number.
pub(crate) type Contender<'c> = &'c dyn Fn() -> usize;

/// The outcome of a race.
pub(crate) struct Race {
    /// The number that every contender gave.
    pub(crate) result: usize,
    /// For each round, each contender's seconds for one call.
    rounds: Vec<Vec<f64>>,
}

fn sample(contender: Contender<'_>, calls: u32) -> f64 {
    let start = Instant::now();
    for _ in 0..calls {
        black_box(contender());
    }
    start.elapsed().as_secs_f64() / f64::from(calls)
}

impl Race {
    /// Runs rounds for about `seconds`. It is an error if the contenders' results differ.
    pub(crate) fn run(contenders: &[Contender<'_>], seconds: f64) -> Result<Race> {
        let results: Vec<usize> = contenders.iter().map(|contender| contender()).collect();
        ensure!(results.iter().all(|&result| result == results[0]), "the results differ: {results:?}");
        let calls = |&contender| (SAMPLE / sample(contender, 1)).clamp(1.0, 1e6) as u32;
        let calls: Vec<u32> = contenders.iter().map(calls).collect();
        let (start, mut rounds) = (Instant::now(), Vec::new());
        while rounds.len() < FEWEST_ROUNDS || rounds.len() < MOST_ROUNDS && start.elapsed().as_secs_f64() < seconds {
            rounds.push(contenders.iter().zip(&calls).map(|(&contender, &calls)| sample(contender, calls)).collect());
        }
        Ok(Race { result: results[0], rounds })
    }

    /// The median seconds of one call.
    pub(crate) fn seconds(&self, contender: usize) -> f64 {
        median(self.rounds.iter().map(|round| round[contender]))
    }

    /// The median nanoseconds for each of `bytes`.
    pub(crate) fn per_byte(&self, contender: usize, bytes: usize) -> f64 {
        self.seconds(contender) * 1e9 / bytes as f64
    }

    /// How many times as fast `contender` is as `other`: the median of the rounds' ratios.
    pub(crate) fn speedup(&self, contender: usize, other: usize) -> f64 {
        median(self.rounds.iter().map(|round| round[other] / round[contender]))
    }
}

pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub(crate) fn geometric_mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let logs: Vec<f64> = values.into_iter().map(f64::ln).collect();
    (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn different_results_are_an_error() {
        let error = Race::run(&[&|| 1, &|| 2], 0.0).err().unwrap();
        assert_eq!(error.to_string(), "the results differ: [1, 2]");
    }

    #[test]
    fn a_speedup_is_the_median_of_ratios() {
        let race = Race { result: 0, rounds: vec![vec![1.0, 4.0], vec![2.0, 6.0], vec![10.0, 5.0]] };
        assert_eq!((race.speedup(0, 1), race.seconds(1)), (3.0, 5.0));
        assert!((geometric_mean([2.0, 8.0]).unwrap() - 4.0).abs() < 1e-9);
    }
}
