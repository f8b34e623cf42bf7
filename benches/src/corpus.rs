//! Workloads, and the folder format in which they can be given. `benches/CORPUS.md` describes it.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, bail, ensure};
use pico_args::Arguments;
use serde::Deserialize;

use crate::{model::Model, stage, task::Task, texts::Kind, workloads};

/// How much of a `source` haystack is kept.
const SOURCE_BYTES: usize = 3_000_000;
/// The most that `repeat` and `generate` may make.
const MOST_BYTES: usize = 1 << 30;

/// The type of haystack that is searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Api {
    Str,
    Bytes,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Language {
    Python,
    Rust,
}

/// Where a text comes from.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, deny_unknown_fields)]
#[serde(expecting = "a haystack needs `file`, `text` and `repeat`, `source`, or `generate` and `bytes`")]
pub(crate) enum Haystack {
    File { file: PathBuf, lines: Option<usize> },
    Repeat { text: String, repeat: usize, lines: Option<usize> },
    Source { source: Language, lines: Option<usize> },
    Generated { generate: Kind, bytes: usize },
}

/// One row of a comparison.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Workload {
    /// `group/row`.
    pub name: String,
    /// The work.
    pub model: Model,
    /// One pattern, or those of a set, without the flags.
    pub patterns: Vec<String>,
    /// Some of `i`, `s` and `u`.
    pub flags: String,
    pub(crate) api: Api,
    pub(crate) haystack: Haystack,
}

impl Workload {
    pub(crate) fn group(&self) -> &str {
        self.name.split_once('/').map_or("ungrouped", |(group, _)| group)
    }

    /// Its patterns with the flags inline, for rekiln and the regex crate.
    pub(crate) fn task(&self) -> Task {
        let flags = self.flags.replace('u', "") + if self.flags.contains('u') { "" } else { "-u" };
        let prefix = if flags.is_empty() { flags } else { format!("(?{flags})") };
        let patterns = self.patterns.iter().map(|pattern| prefix.clone() + pattern).collect();
        Task::new(patterns, self.model, self.api == Api::Bytes)
    }

    fn check(&self) -> Result<()> {
        ensure!(self.flags.chars().all(|flag| "isu".contains(flag)), "the flags are i, s and u; put others inline");
        ensure!(self.model.is_for_sets() || self.patterns.len() == 1, "give one pattern, or use a `set_` model");
        let bytes = match &self.haystack {
            Haystack::Repeat { text, repeat, .. } => text.len().saturating_mul(*repeat),
            Haystack::Generated { bytes, .. } => *bytes,
            Haystack::File { .. } | Haystack::Source { .. } => 0,
        };
        ensure!(bytes <= MOST_BYTES, "its haystack is over the limit of {MOST_BYTES} bytes; use a file");
        Ok(())
    }
}

/// The workloads that the command line selects.
pub(crate) struct Corpus {
    folder: PathBuf,
    pub(crate) workloads: Vec<Workload>,
}

impl Corpus {
    /// Takes `--corpus` and `--only`.
    pub(crate) fn new(arguments: &mut Arguments) -> Result<Corpus> {
        let folder: Option<PathBuf> = arguments.opt_value_from_str("--corpus")?;
        let only: Vec<String> = arguments.values_from_str("--only")?;
        let mut workloads = match &folder {
            None => workloads::all(),
            Some(folder) => {
                let path = folder.join("workloads.json");
                parse(&read(&path)?).with_context(|| format!("in {}", path.display()))?
            }
        };
        workloads.retain(|workload| only.is_empty() || only.iter().any(|part| workload.name.contains(part)));
        ensure!(!workloads.is_empty(), "no workload is selected; `--only` takes a part of a name");
        Ok(Corpus { folder: folder.unwrap_or_default(), workloads })
    }

    pub(crate) fn text(&self, workload: &Workload) -> Result<Vec<u8>> {
        let (mut text, lines) = match &workload.haystack {
            Haystack::File { file, lines } => (read(&self.folder.join(file))?, *lines),
            Haystack::Repeat { text, repeat, lines } => (text.repeat(*repeat).into_bytes(), *lines),
            Haystack::Source { source, lines } => (source.text()?, *lines),
            Haystack::Generated { generate, bytes } => (generate.generate(*bytes), None),
        };
        if let Some(lines) = lines {
            text.truncate(text.split_inclusive(|&byte| byte == b'\n').take(lines).map(<[u8]>::len).sum());
        }
        ensure!(workload.api == Api::Bytes || str::from_utf8(&text).is_ok(), "its text is not UTF-8; use `bytes`");
        Ok(text)
    }
}

fn parse(json: &[u8]) -> Result<Vec<Workload>> {
    let workloads: Vec<Workload> = serde_json::from_slice(json.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(json))?;
    for workload in &workloads {
        workload.check().with_context(|| workload.name.clone())?;
    }
    Ok(workloads)
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).with_context(|| format!("cannot read {}", path.display()))
}

fn output(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output = command.output().with_context(|| format!("a `source` haystack needs {name}"))?;
    ensure!(output.status.success(), "{name} failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

impl Language {
    /// The top level of Python's standard library, or the source of regex-automata, in the order of the paths.
    fn text(self) -> Result<Vec<u8>> {
        let (folder, depth, extension) = match self {
            Language::Python => {
                let script = "from sysconfig import get_path; print(get_path('stdlib'), end='')";
                (PathBuf::from(output(Command::new("python3").args(["-c", script]))?), 1, "py")
            }
            Language::Rust => (package_folder("regex-automata")?.join("src"), usize::MAX, "rs"),
        };
        let mut text = Vec::new();
        for entry in walkdir::WalkDir::new(folder).max_depth(depth).sort_by_file_name() {
            let path = entry?.into_path();
            if text.len() < SOURCE_BYTES && path.extension().is_some_and(|found| found == extension) {
                text.extend(read(&path)?);
            }
        }
        text.truncate(SOURCE_BYTES);
        Ok(text.utf8_chunks().map(|chunk| chunk.valid()).collect::<String>().into_bytes())
    }
}

fn package_folder(name: &str) -> Result<PathBuf> {
    let arguments = ["metadata", "--format-version=1", "--filter-platform=host-tuple"];
    let json = output(stage::cargo().args(arguments).current_dir(stage::PACKAGE))?;
    let metadata: serde_json::Value = serde_json::from_str(&json)?;
    let package = metadata["packages"].as_array().into_iter().flatten().find(|package| package["name"] == name);
    match package.and_then(|package| Path::new(package["manifest_path"].as_str()?).parent()) {
        Some(folder) => Ok(folder.to_owned()),
        None => bail!("cargo does not list {name} among the workspace's dependencies"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn one(flags: &str, haystack: &str) -> Result<Vec<Workload>> {
        let fixed = r#""name": "g/n", "model": "count", "api": "str", "patterns": ["a"]"#;
        parse(format!(r#"[{{{fixed}, "flags": "{flags}", "haystack": {haystack}}}]"#).as_bytes())
    }

    #[test]
    fn a_workload_gives_its_text_and_inline_flags() {
        let workloads = one("i", r#"{"text": "a\n", "repeat": 5, "lines": 2}"#).unwrap();
        let corpus = Corpus { folder: PathBuf::new(), workloads };
        assert_eq!(corpus.text(&corpus.workloads[0]).unwrap(), b"a\na\n");
        assert_eq!(corpus.workloads[0].task().patterns, ["(?i-u)a"]);
    }

    #[test]
    fn mistakes_are_named() {
        let message = |flags, haystack| format!("{:#}", one(flags, haystack).unwrap_err());
        assert!(message("x", r#"{"file": "f"}"#).starts_with("g/n: the flags are"));
        assert!(message("", r#"{"file": "f", "line": 3}"#).starts_with("a haystack needs"));
        assert!(message("", r#"{"text": "ab", "repeat": 9999999999}"#).contains("over the limit"));
    }
}
