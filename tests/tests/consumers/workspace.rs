//! A workspace of scratch crates, whose sources are in the repository's `tests/consumers/`.

use std::{
    fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

/// For [`dependency`]: the runtime as a generated module needs it.
pub const NO_MACROS: &str = ", default-features = false, features = ['std']";

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A line of `[dependencies]` for one of this repository's packages.
pub fn dependency(name: &str, folder: &str, more: &str) -> String {
    format!("{name} = {{ path = {:?}{more} }}\n", repository().join(folder))
}

pub struct Workspace(pub PathBuf);

impl Workspace {
    pub fn new(name: &str) -> Workspace {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("consumers").join(name);
        if root.join("crates").exists() {
            fs::remove_dir_all(root.join("crates")).unwrap();
        }
        fs::create_dir_all(&root).unwrap();
        fs::write(root.join("Cargo.toml"), "[workspace]\nresolver = '3'\nmembers = ['crates/*']\n").unwrap();
        fs::copy(repository().join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
        Workspace(root)
    }

    /// Adds a crate with the common files and `files`, each given as its source and its place in the crate.
    pub fn add(&self, name: &str, edition: &str, dependencies: &str, files: &[(&str, &str)]) {
        let folder = self.0.join("crates").join(name);
        fs::create_dir_all(folder.join("src")).unwrap();
        let manifest = format!("[package]\nname = '{name}'\nedition = '{edition}'\n[dependencies]\n{dependencies}");
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        let common = [("main.rs", "src/main.rs"), ("patterns.toml", "patterns.toml"), ("rules.txt", "rules.txt")];
        for (from, to) in common.iter().chain(files) {
            // Not `fs::copy`, which may keep a time that makes Cargo trust an earlier build.
            fs::write(folder.join(to), fs::read(repository().join("tests/consumers").join(from)).unwrap()).unwrap();
        }
    }

    /// Rewrites a file of the crate `name`.
    pub fn edit(&self, name: &str, file: &str, change: impl FnOnce(String) -> String) {
        let path = self.0.join("crates").join(name).join(file);
        fs::write(&path, change(fs::read_to_string(&path).unwrap())).unwrap();
    }

    /// What a command that must succeed prints.
    #[track_caller]
    pub fn cargo(&self, words: &str, more: &[&str]) -> String {
        let output = self.output(words, more);
        assert!(output.status.success(), "cargo {words}:\n{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// The report on the crate `name`, which must not compile.
    #[track_caller]
    pub fn errors(&self, name: &str) -> String {
        let output = self.output("check --quiet --color never --package", &[name]);
        assert!(!output.status.success(), "{name} compiles");
        String::from_utf8(output.stderr).unwrap()
    }

    fn output(&self, words: &str, more: &[&str]) -> Output {
        Command::new(env!("CARGO"))
            .args(words.split(' '))
            .args(more)
            .current_dir(&self.0)
            .env("CARGO_TARGET_DIR", self.0.with_file_name("target"))
            .env("CARGO_PROFILE_DEV_DEBUG", "0")
            .env("CARGO_INCREMENTAL", "0")
            .output()
            .unwrap()
    }

    /// Writes the `src/patterns.rs` of the crate `name` with the CLI.
    pub fn generate(&self, name: &str) {
        let manifest = repository().join("codegen-cli/Cargo.toml");
        let (input, output) = (format!("crates/{name}/patterns.toml"), format!("crates/{name}/src/patterns.rs"));
        let arguments = [manifest.to_str().unwrap(), "--", "generate", &input, "-o", &output, "--runtime", "kiln"];
        self.cargo("run --locked --manifest-path", &arguments);
    }

    pub fn run(&self, name: &str) -> String {
        self.cargo("run --package", &[name])
    }
}
