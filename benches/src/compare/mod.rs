//! rekiln beside the regex crate and other engines.
//!
//! Each race of rekiln and one other engine has a process to itself, so an engine that hangs or crashes costs one cell.

mod chart;
mod duel;
mod report;

use std::{env, path::PathBuf};

use anyhow::{Context, Result, ensure};
use pico_args::Arguments;

use crate::{
    corpus::{Corpus, Workload},
    model::{Model, Searcher, Text},
    stage::{self, Benchmark, Built},
    task::Task,
};
use duel::Outcome;

/// The features of the peers' package.
const PEERS: [&str; 3] = ["pcre2", "resharp", "hyperscan"];

/// The size limit that the regex crate is given, so that it refuses no pattern for its size.
pub(crate) const PROGRAM_BYTES: usize = 256 << 20;

/// A workload that another engine has compiled.
pub type PeerJob = Box<dyn Fn(&Text<'_>) -> usize>;

/// Another engine.
pub struct Peer {
    /// Its name in tables.
    pub name: &'static str,
    /// Fails if the engine lacks the model or refuses a pattern.
    pub compile: fn(&Workload) -> Result<PeerJob>,
}

/// The engine whose results are taken as right.
pub(crate) const REGEX: Peer = Peer { name: "regex", compile: compile_regex };

fn compile_regex(workload: &Workload) -> Result<PeerJob> {
    // With the default cache, a large set falls back to its slowest engine.
    const SET_CACHE_BYTES: usize = 32 << 20;
    let Task { patterns, model, bytes, .. } = workload.task();
    // The regex crate's sets find no spans, so it searches for the alternation, and need not tell which rule matched.
    let (patterns, model) = match model {
        Model::SetFindIter => (vec![format!("(?:{})", patterns.join(")|(?:"))], Model::FindIter),
        _ => (patterns, model),
    };
    macro_rules! job {
        ($builder:expr) => {{
            let regex = $builder.size_limit(PROGRAM_BYTES).build()?;
            Box::new(move |text| regex.run(model, text))
        }};
    }
    Ok(match (model.is_for_sets(), bytes) {
        (true, true) => job!(regex::bytes::RegexSetBuilder::new(&patterns).dfa_size_limit(SET_CACHE_BYTES)),
        (true, false) => job!(regex::RegexSetBuilder::new(&patterns).dfa_size_limit(SET_CACHE_BYTES)),
        (false, true) => job!(regex::bytes::RegexBuilder::new(&patterns[0])),
        (false, false) => job!(regex::RegexBuilder::new(&patterns[0])),
    })
}

/// A workload, and how its race with each engine ended, the regex crate's first.
struct Row<'w> {
    workload: &'w Workload,
    outcomes: Vec<Outcome>,
}

impl Row<'_> {
    /// How many times as fast rekiln is as one engine.
    fn speedup(&self, engine: usize) -> Option<f64> {
        self.outcomes[engine].timing().map(|timing| timing.speedup)
    }
}

/// The `compare` program.
pub struct Compare {
    corpus: Corpus,
    peers: Vec<String>,
    chart: Option<PathBuf>,
}

impl Benchmark for Compare {
    const NAME: &str = "compare";
    const USAGE: &str = "Usage: compare [--corpus FOLDER] [--only PART]... [--peers LIST] [--chart FILE.svg]

  --corpus FOLDER  run FOLDER/workloads.json, not the project's own workloads
  --only PART      run the workloads with PART in their names
  --peers LIST     `all`, or some of pcre2,resharp,hyperscan
  --chart FILE     also draw the results as SVG";

    fn new(arguments: &mut Arguments) -> Result<Compare> {
        let peers: Vec<String> = match arguments.opt_value_from_str::<_, String>("--peers")?.as_deref() {
            None => Vec::new(),
            Some("all") => PEERS.map(String::from).to_vec(),
            Some(list) => list.split(',').map(String::from).collect(),
        };
        for peer in &peers {
            ensure!(PEERS.contains(&&**peer), "unknown peer `{peer}`; give `all`, or some of {}", PEERS.join(","));
        }
        Ok(Compare { peers, chart: arguments.opt_value_from_str("--chart")?, corpus: Corpus::new(arguments)? })
    }

    fn tasks(&self) -> Vec<Task> {
        self.corpus.workloads.iter().map(Workload::task).collect()
    }

    fn peers(&self) -> &[String] {
        &self.peers
    }

    /// Finds a missing text before the long build does.
    fn prepare(&self) -> Result<()> {
        let check = |workload: &Workload| self.corpus.text(workload).map(drop).context(workload.name.clone());
        self.corpus.workloads.iter().try_for_each(check)
    }

    fn run(&self, built: &Built) -> Result<()> {
        let engines: Vec<&Peer> = [&REGEX].into_iter().chain(built.peers).collect();
        if let Ok(request) = env::var(duel::REQUEST) {
            return duel::serve(&request, &self.corpus, &engines, built);
        }
        let names: Vec<&str> = engines.iter().map(|engine| engine.name).collect();
        report::header(&names);
        let mut rows = Vec::new();
        for (index, workload) in self.corpus.workloads.iter().enumerate() {
            let outcomes = (0..engines.len()).map(|engine| duel::request(index, engine)).collect::<Result<_>>()?;
            let row = Row { workload, outcomes };
            report::row(&row);
            rows.push(row);
        }
        report::means(&rows, &names);
        let failed = rows.iter().filter(|row| row.speedup(0).is_none());
        let failed: Vec<String> = failed.map(|row| format!("{}: {}", row.workload.name, row.outcomes[0])).collect();
        ensure!(failed.is_empty(), "rekiln and regex do not agree on every workload:\n{}", failed.join("\n"));
        if let Some(path) = &self.chart {
            stage::write(path, &chart::draw(&rows, &names))?;
        }
        Ok(())
    }
}
