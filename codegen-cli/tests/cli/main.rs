//! The `rekiln` command, run as a user would run it.

mod command_line;
mod explain;
mod floods;
mod fragments;
mod generate;
mod group;
mod pattern_files;

use std::{fs, path::PathBuf, process::Command};

/// An empty folder to run the command in.
struct Folder(tempfile::TempDir);

/// How a run ended.
#[derive(Debug)]
struct Run {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    fn with(name: &str, contents: impl AsRef<[u8]>) -> Folder {
        Folder::new().and(name, contents)
    }

    fn and(self, name: &str, contents: impl AsRef<[u8]>) -> Folder {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rekiln"));
        command.args(arguments).current_dir(&self.0).env("NO_COLOR", "1");
        command
    }

    fn run(&self, arguments: &[&str]) -> Run {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// Generates from `p.toml` to standard output.
    fn generate(&self) -> Run {
        self.run(&["generate", "p.toml"])
    }
}

impl Run {
    /// The output of a run that must succeed in silence.
    #[track_caller]
    fn output(self) -> String {
        assert!(self.status == Some(0) && self.stderr.is_empty(), "{:?}\n{}", self.status, self.stderr);
        self.stdout
    }

    /// The report of a run that must fail on its input, and say each of `phrases`.
    #[track_caller]
    fn refusal(self, phrases: &[&str]) -> String {
        assert!(self.status == Some(1) && self.stdout.is_empty(), "{:?}\n{}", self.status, self.stderr);
        for phrase in phrases.iter().chain(&["help: "]) {
            assert!(self.stderr.contains(phrase), "no {phrase:?} in\n{}", self.stderr);
        }
        self.stderr
    }
}

/// Generates from a pattern file that holds `toml`.
fn generate(toml: impl AsRef<[u8]>) -> Run {
    Folder::with("p.toml", toml).generate()
}
