//! One race of rekiln and another engine, in a child process with a time limit.

use std::{
    env, fmt,
    hint::black_box,
    process::{Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use super::Peer;
use crate::{corpus::Corpus, model::Text, race::Race, stage::Built};

/// The environment variable that tells a child its workload and engine, by their indices.
pub(super) const REQUEST: &str = "REKILN_BENCH_DUEL";
/// The time limit beside the regex crate, and the seconds of rounds within it.
const REGEX_TIME: (Duration, f64) = (Duration::from_secs(120), 0.4);
/// The same beside any other engine.
const PEER_TIME: (Duration, f64) = (Duration::from_secs(15), 0.15);
/// A pipe holds a message of this many characters without blocking the child.
const MESSAGE: usize = 500;

#[derive(Serialize, Deserialize)]
pub(super) struct Timing {
    pub(super) bytes: usize,
    /// Of rekiln, then of the other engine.
    pub(super) seconds: [f64; 2],
    pub(super) speedup: f64,
}

#[derive(Serialize, Deserialize)]
pub(super) enum Outcome {
    Timed(Timing),
    Differs(String),
    Refused(String),
    Crashed,
    TimedOut,
}

impl Outcome {
    pub(super) fn timing(&self) -> Option<&Timing> {
        if let Outcome::Timed(timing) = self { Some(timing) } else { None }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Outcome::Timed(_) => f.write_str("the results agree"),
            Outcome::Differs(why) | Outcome::Refused(why) => f.write_str(why),
            Outcome::Crashed => f.write_str("the race crashed"),
            Outcome::TimedOut => f.write_str("the race ran out of time"),
        }
    }
}

fn time(engine: usize) -> (Duration, f64) {
    if engine == 0 { REGEX_TIME } else { PEER_TIME }
}

/// The parent's side.
pub(super) fn request(workload: usize, engine: usize) -> Result<Outcome> {
    let mut command = Command::new(env::current_exe()?);
    command.args(env::args_os().skip(1)).env(REQUEST, serde_json::to_string(&(workload, engine))?);
    let (mut child, start) = (command.stdout(Stdio::piped()).spawn().context("cannot start a race")?, Instant::now());
    while child.try_wait()?.is_none() {
        if start.elapsed() > time(engine).0 {
            child.kill()?;
            child.wait()?;
            return Ok(Outcome::TimedOut);
        }
        thread::sleep(Duration::from_millis(25));
    }
    Ok(serde_json::from_slice(&child.wait_with_output()?.stdout).unwrap_or(Outcome::Crashed))
}

/// The child's side.
pub(super) fn serve(request: &str, corpus: &Corpus, engines: &[&Peer], built: &Built) -> Result<()> {
    let (workload, engine): (usize, usize) = serde_json::from_str(request)?;
    let workload = &corpus.workloads[workload];
    let outcome = match (engines[engine].compile)(workload) {
        Err(error) => Outcome::Refused(error.to_string().chars().take(MESSAGE).collect()),
        Ok(theirs) => {
            let bytes = corpus.text(workload)?;
            let text = Text::new(&bytes);
            match Race::run(&[&built.on(&workload.task(), &text), &|| theirs(black_box(&text))], time(engine).1) {
                Ok(race) => Outcome::Timed(Timing {
                    bytes: bytes.len(),
                    seconds: [race.seconds(0), race.seconds(1)],
                    speedup: race.speedup(0, 1),
                }),
                Err(error) => Outcome::Differs(error.to_string()),
            }
        }
    };
    println!("{}", serde_json::to_string(&outcome)?);
    Ok(())
}
