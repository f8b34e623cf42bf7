//! The two stages of a program.
//!
//! [`launch`] compiles the program's tasks into a scratch crate under `target/`, and has cargo build that optimised
//! and run it with the same arguments. Its `main` is [`measure`]. So the workspace itself builds none of the patterns.

use std::{
    env,
    ffi::OsString,
    fmt::Write as _,
    fs,
    path::{Path, PathBuf},
    process::{Command, ExitCode},
};

use anyhow::{Context, Result, bail};
use pico_args::Arguments;

use crate::{compare::Peer, model::Text, task::Task};

/// The folder of this package.
pub(crate) const PACKAGE: &str = env!("CARGO_MANIFEST_DIR");

/// A task, compiled.
pub type Job = fn(&Text<'_>) -> usize;

/// A program that times compiled patterns.
pub trait Benchmark: Sized {
    /// The name of its binary.
    const NAME: &str;
    /// What `--help` prints.
    const USAGE: &str;

    /// Takes its arguments. Both stages call this, and must get the same tasks.
    fn new(arguments: &mut Arguments) -> Result<Self>;

    /// What must be compiled.
    fn tasks(&self) -> Vec<Task>;

    /// The features of the peers' package that it needs.
    fn peers(&self) -> &[String] {
        &[]
    }

    /// What it does in the first stage.
    fn prepare(&self) -> Result<()> {
        Ok(())
    }

    /// Measures, and prints its tables.
    fn run(&self, built: &Built) -> Result<()>;
}

/// What the scratch crate holds.
pub struct Built {
    jobs: Vec<(Task, Job)>,
    pub(crate) peers: &'static [Peer],
}

impl Built {
    /// `task` on `text`, ready to be raced.
    pub(crate) fn on<'t>(&self, task: &Task, text: &'t Text<'t>) -> impl Fn() -> usize + Sync + use<'t> {
        let &(_, job) = self.jobs.iter().find(|(known, _)| known == task).expect("a program lists all its tasks");
        move || job(std::hint::black_box(text))
    }
}

/// Reads the command line with `parse`, gives the result to `work`, and turns an error into a message.
pub(crate) fn program<T>(
    usage: &str,
    parse: impl FnOnce(&mut Arguments) -> Result<T>,
    work: impl FnOnce(T) -> Result<ExitCode>,
) -> ExitCode {
    let mut arguments = Arguments::from_env();
    if arguments.contains(["-h", "--help"]) {
        println!("{usage}");
        return ExitCode::SUCCESS;
    }
    let outcome = parse(&mut arguments).and_then(|parsed| match arguments.finish().first() {
        Some(extra) => bail!("unexpected argument {extra:?}\n\n{usage}"),
        None => work(parsed),
    });
    outcome.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::FAILURE
    })
}

/// The cargo that started this program.
pub(crate) fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or_else(|| OsString::from("cargo")))
}

/// The first stage.
pub fn launch<B: Benchmark>() -> ExitCode {
    program(B::USAGE, B::new, |benchmark| {
        benchmark.prepare()?;
        let target =
            env::var_os("CARGO_TARGET_DIR").map_or_else(|| Path::new(PACKAGE).join("../target"), PathBuf::from);
        let scratch = target.join("benches");
        let root = scratch.join(B::NAME);
        write(&root.join("Cargo.toml"), &manifest(&benchmark))?;
        write(&root.join("src/main.rs"), &source(&benchmark)?)?;
        // The scratch crate starts from the workspace's versions, and keeps its own lock until they change.
        let lock = fs::read_to_string(Path::new(PACKAGE).join("../Cargo.lock")).context("cannot read Cargo.lock")?;
        if write(&root.join("workspace.lock"), &lock)? {
            write(&root.join("Cargo.lock"), &lock)?;
        }
        let mut command = cargo();
        command.args(["run", "--release", "--manifest-path"]).arg(root.join("Cargo.toml"));
        command.arg("--target-dir").arg(scratch.join("target")).arg("--").args(env::args_os().skip(1));
        let status = command.status().context("cannot start cargo")?;
        Ok(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    })
}

/// The second stage. `jobs` are in the order of the benchmark's tasks.
pub fn measure<B: Benchmark>(jobs: &[Job], peers: &'static [Peer]) -> ExitCode {
    program(B::USAGE, B::new, |benchmark| {
        let jobs = benchmark.tasks().into_iter().zip(jobs.iter().copied()).collect();
        benchmark.run(&Built { jobs, peers }).map(|()| ExitCode::SUCCESS)
    })
}

/// Replaces a file whole, and tells whether it changed. An unchanged one is left alone, so that cargo builds nothing.
pub(crate) fn write(path: &Path, content: &str) -> Result<bool> {
    if fs::read(path).is_ok_and(|old| old == content.as_bytes()) {
        return Ok(false);
    }
    let draft = path.with_added_extension("draft");
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    let written = folder.and_then(|()| fs::write(&draft, content)).and_then(|()| fs::rename(&draft, path));
    written.map(|()| true).with_context(|| format!("cannot write {}", path.display()))
}

fn manifest<B: Benchmark>(benchmark: &B) -> String {
    let path = |relative: &str| serde_json::Value::from(format!("{PACKAGE}/{relative}"));
    let mut lines = vec![
        format!("[workspace]\n\n[package]\nname = \"measure-{}\"\nedition = \"2024\"\n\n[dependencies]", B::NAME),
        format!("rekiln = {{ path = {}, default-features = false }}", path("../runtime")),
        format!("rekiln-benches = {{ path = {} }}", path(".")),
    ];
    if let features @ [_, ..] = benchmark.peers() {
        lines.push(format!("rekiln-peers = {{ path = {}, features = {features:?} }}", path("peers")));
    }
    lines.join("\n") + "\n"
}

fn source<B: Benchmark>(benchmark: &B) -> Result<String> {
    let tasks = benchmark.tasks();
    let (mut out, mut jobs) =
        (String::from("use rekiln_benches::{model::{Model, Searcher, Text}, stage};\n"), String::new());
    eprintln!("compiling the patterns of {} tasks", tasks.len());
    // A module for each program, with the jobs that use it, lets rustc optimise them in parallel.
    for (index, sharers) in tasks.chunk_by(Task::shares_program).enumerate() {
        let module = if sharers[0].bytes { "rekiln::bytes" } else { "rekiln" };
        let kind = if sharers[0].model.is_for_sets() { "RegexSet" } else { "Regex" };
        writeln!(out, "mod p{index} {{\nuse super::{{Model, Searcher, Text}};\nstatic REGEX: &{module}::{kind} = {{")?;
        writeln!(out, "use ::rekiln::__v2 as rt;\n{}}};", sharers[0].compile()?.body())?;
        for (job, Task { model, .. }) in sharers.iter().enumerate() {
            writeln!(out, "pub fn job{job}(text: &Text<'_>) -> usize {{ REGEX.run(Model::{model:?}, text) }}")?;
            writeln!(jobs, "p{index}::job{job},")?;
        }
        writeln!(out, "}}")?;
    }
    let peers = if benchmark.peers().is_empty() { "&[]" } else { "rekiln_peers::PEERS" };
    let name = std::any::type_name::<B>();
    writeln!(out, "fn main() -> std::process::ExitCode {{\nstage::measure::<{name}>(&[\n{jobs}], {peers})\n}}")?;
    Ok(out)
}
