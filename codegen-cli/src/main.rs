//! The `rekiln` command.
#![forbid(unsafe_code)]

mod args;
mod dot;
mod explain;
mod generate;
mod group;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use rekiln_codegen::internal::Diagnostics;

use crate::args::{Arguments, Command};

/// Exits with 0 on success, 1 on bad input or a stale file, and (through clap) 2 on a bad command line.
fn main() -> ExitCode {
    let mut diagnostics = Diagnostics::default();
    let output = match Arguments::parse().command {
        Command::Generate(arguments) => generate::run(&arguments, &mut diagnostics),
        Command::Explain(arguments) => explain::run(&arguments, &mut diagnostics),
        Command::Group(arguments) => group::run(&arguments, &mut diagnostics),
        Command::Completions { shell } => Some(completions(shell)),
    };
    if let Some(output) = output {
        terminal::print(&output, &mut diagnostics);
    }
    terminal::report(&diagnostics);
    ExitCode::from(u8::from(diagnostics.failed()))
}

fn completions(shell: clap_complete::Shell) -> String {
    // Into memory first: clap_complete panics on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "rekiln", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}
