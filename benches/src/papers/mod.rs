//! The experiments of three papers, repeated on rekiln's engines.

mod bpd;
mod look_ahead;
mod sfa;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use pico_args::Arguments;

use crate::{
    corpus,
    stage::{Benchmark, Built},
    task::Task,
    texts::Kind,
};

/// The `papers` program.
pub struct Papers {
    english: Option<PathBuf>,
    dna: Option<PathBuf>,
}

fn text(file: Option<&Path>, kind: Kind, bytes: usize) -> Result<Vec<u8>> {
    let Some(file) = file else { return Ok(kind.generate(bytes)) };
    let text = corpus::read(file)?;
    ensure!(!text.is_empty(), "{} is empty; name a file with some text in it", file.display());
    Ok(text)
}

impl Papers {
    fn texts(&self) -> Result<[Vec<u8>; 2]> {
        Ok([text(self.dna.as_deref(), Kind::Dna, 4_000_000)?, text(self.english.as_deref(), Kind::English, 2_000_000)?])
    }
}

impl Benchmark for Papers {
    const NAME: &str = "papers";
    const USAGE: &str = "Usage: papers [--english FILE] [--dna FILE]

  --english FILE  the text for the look-ahead experiments, in place of a generated one
  --dna FILE      the text for BPD, in upper case, in place of a generated one";

    fn new(arguments: &mut Arguments) -> Result<Papers> {
        Ok(Papers { english: arguments.opt_value_from_str("--english")?, dna: arguments.opt_value_from_str("--dna")? })
    }

    fn tasks(&self) -> Vec<Task> {
        [bpd::tasks(), look_ahead::tasks(), sfa::tasks()].concat()
    }

    fn prepare(&self) -> Result<()> {
        self.texts().map(drop)
    }

    fn run(&self, built: &Built) -> Result<()> {
        let [dna, english] = self.texts()?;
        bpd::run(built, &dna)?;
        look_ahead::run(built, &english)?;
        sfa::run(built)
    }
}
