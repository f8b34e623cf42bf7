//! The command line, and its help.

use std::path::PathBuf;

use clap::{
    Args, Parser, Subcommand,
    builder::{PossibleValuesParser, TypedValueParser},
};
use rekiln_codegen::Engine;

/// Compiles regular expressions to Rust ahead of time
#[derive(Parser)]
#[command(name = "rekiln", version, after_help = OVERVIEW)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

const OVERVIEW: &str = r"Examples:
  rekiln generate patterns.toml -o src/patterns.rs
  rekiln explain '\d{4}-\d\d-\d\d'

Exit status:
  0  success
  1  a bad pattern or file, or a stale file under --check
  2  a bad command line";

#[derive(Subcommand)]
pub enum Command {
    /// Turn a TOML pattern file into a Rust module
    Generate(Generate),
    /// Show how a pattern is compiled, and why
    Explain(Explain),
    /// Print a completion script for a shell
    #[command(after_help = COMPLETIONS)]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

const COMPLETIONS: &str = "Examples:
  source <(rekiln completions bash)
  rekiln completions fish > ~/.config/fish/completions/rekiln.fish";

#[derive(Args)]
#[command(after_help = GENERATE)]
pub struct Generate {
    /// The pattern file
    pub file: PathBuf,
    /// Write the module here, not to standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Write nothing; exit with 1 if OUT is missing or stale
    #[arg(long, requires = "output")]
    pub check: bool,
    /// The name of the rekiln dependency, if it is renamed, or a path from crate::
    #[arg(long, value_name = "PATH", default_value = "rekiln")]
    pub runtime: String,
}

const GENERATE: &str = r#"Examples:
  rekiln generate patterns.toml -o src/patterns.rs
  rekiln generate patterns.toml -o src/patterns.rs --check

A pattern file:
  [fragments]
  octet = '[0-9]{1,3}'

  [patterns]
  IP = '(?&octet)(?:\.(?&octet)){3}'
  JPEG = { pattern = '(?-u)^\xFF\xD8', bytes = true, engine = "dfa" }

  [sets.LEVELS]
  patterns = ['ERROR', 'WARN(?:ING)?']    # or file = "levels.txt""#;

#[derive(Args)]
#[command(after_help = EXPLAIN)]
pub struct Explain {
    /// The pattern; put -- before one that starts with -
    pub pattern: String,
    /// Print JSON
    #[arg(long, conflicts_with = "dot")]
    pub json: bool,
    /// Print the automaton for Graphviz
    #[arg(long)]
    pub dot: bool,
    /// Compile for &[u8], as rekiln::bytes does
    #[arg(long)]
    pub bytes: bool,
    /// Force an engine
    #[arg(long, value_parser = engines())]
    pub engine: Option<Engine>,
    /// Build SFA tables for the par_ methods, where they fit
    #[arg(long)]
    pub parallel: bool,
}

fn engines() -> impl TypedValueParser<Value = Engine> {
    PossibleValuesParser::new(Engine::ALL.iter().map(|engine| engine.name())).try_map(|name| name.parse::<Engine>())
}

const EXPLAIN: &str = r"Examples:
  rekiln explain '[a-z]+ing'
  rekiln explain --json -- '-?\d+'
  rekiln explain '(a|b)*abb' --dot | dot -Tsvg > automaton.svg";
