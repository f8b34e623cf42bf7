//! The command line, and its help.

use std::{num::NonZeroUsize, path::PathBuf};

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
  rekiln group rules.txt --groups 4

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
    /// Split a list of patterns into groups whose DFAs stay small
    Group(Group),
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
    /// Read + after a quantifier as possessive; with =false, as the regex crate does
    #[arg(long, num_args = 0..=1, require_equals = true, default_missing_value = "true", value_name = "BOOL")]
    pub possessive: Option<bool>,
}

fn engines() -> impl TypedValueParser<Value = Engine> {
    PossibleValuesParser::new(Engine::ALL.iter().map(|engine| engine.name())).try_map(|name| name.parse::<Engine>())
}

const EXPLAIN: &str = r"Examples:
  rekiln explain '[a-z]+ing'
  rekiln explain --json -- '-?\d+'
  rekiln explain '(a|b)*abb' --dot | dot -Tsvg > automaton.svg";

#[derive(Args)]
#[command(after_help = GROUP)]
pub struct Group {
    /// A file of one pattern a line
    pub file: PathBuf,
    /// Make this many groups
    #[arg(long, value_name = "K", conflicts_with = "max_states")]
    pub groups: Option<NonZeroUsize>,
    /// Make few groups, with at most this many states each (and never over 100000)
    #[arg(long, value_name = "N", default_value = "10000")]
    pub max_states: NonZeroUsize,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    /// Changes nothing: patterns are always read as for rekiln::bytes
    #[arg(long)]
    pub bytes: bool,
}

const GROUP: &str = "Examples:
  rekiln group rules.txt --groups 7
  rekiln group rules.txt --max-states 5000 --json

Patterns are numbered from 0, as in a RegexSet. Blank lines are not counted.";
