//! Builds and runs real crates that get the same patterns from the macros, from `build.rs` and from the CLI.
//!
//! Their sources are in `consumers/`. They form one workspace under the target folder, so that they share one build
//! of the dependencies, at the versions of this repository's lock file.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

const EDITIONS: [&str; 3] = ["2018", "2021", "2024"];

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A line of `[dependencies]` for one of this repository's packages.
fn dependency(name: &str, folder: &str, more: &str) -> String {
    format!("{name} = {{ path = {:?}{more} }}\n", repository().join(folder))
}

struct Workspace(PathBuf);

impl Workspace {
    fn new() -> Workspace {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("consumers");
        if root.join("crates").exists() {
            fs::remove_dir_all(root.join("crates")).unwrap();
        }
        fs::create_dir_all(&root).unwrap();
        fs::write(root.join("Cargo.toml"), "[workspace]\nresolver = '3'\nmembers = ['crates/*']\n").unwrap();
        fs::copy(repository().join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
        Workspace(root)
    }

    /// Adds a crate with the common files and `files`, each given as its source and its place in the crate.
    fn add(&self, name: &str, edition: &str, dependencies: &str, files: &[(&str, &str)]) {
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

    #[track_caller]
    fn cargo(&self, words: &str, more: &[&str]) -> String {
        let output = Command::new(env!("CARGO"))
            .args(words.split(' '))
            .args(more)
            .current_dir(&self.0)
            .env("CARGO_TARGET_DIR", self.0.join("target"))
            .env("CARGO_PROFILE_DEV_DEBUG", "0")
            .env("CARGO_INCREMENTAL", "0")
            .output()
            .unwrap();
        assert!(output.status.success(), "cargo {words}:\n{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// Writes the `src/patterns.rs` of the crate `name` with the CLI.
    fn generate(&self, name: &str) {
        let manifest = repository().join("codegen-cli/Cargo.toml");
        let (input, output) = (format!("crates/{name}/patterns.toml"), format!("crates/{name}/src/patterns.rs"));
        let arguments = [manifest.to_str().unwrap(), "--", "generate", &input, "-o", &output, "--runtime", "kiln"];
        self.cargo("run --locked --manifest-path", &arguments);
    }

    fn run(&self, name: &str) -> String {
        self.cargo("run --package", &[name])
    }
}

#[test]
fn the_three_ways_in_agree() {
    let workspace = Workspace::new();
    let no_macros = ", default-features = false, features = ['std']";
    workspace.add("by-macro", "2024", &dependency("rekiln", "runtime", ""), &[("macros.rs", "src/patterns.rs")]);
    let runtime = dependency("rekiln", "runtime", no_macros);
    let dependencies = format!("{runtime}[build-dependencies]\n{}", dependency("rekiln-codegen", "codegen", ""));
    workspace.add("by-script", "2024", &dependencies, &[("build.rs", "build.rs"), ("included.rs", "src/patterns.rs")]);
    let committed = EDITIONS.map(|edition| format!("by-cli-{edition}"));
    for (name, edition) in committed.iter().zip(EDITIONS) {
        workspace.add(name, edition, &dependency("kiln", "runtime", &format!(", package = 'rekiln'{no_macros}")), &[]);
        workspace.generate(name);
    }

    let answers = workspace.run("by-macro");
    let hostile = r##"finds ["*/", "\"#", "a\nb", "\u{202e}", "\\"]"##;
    let known = [r#"finds ["10.0.0.7"]"#, r#"finds ["sending"]"#, hostile, r#"first Some("10")"#, "jpeg Some(0..3)"];
    for line in known.iter().chain(&["levels [1, 2]", "rules [0, 1]"]) {
        assert!(answers.contains(line), "no {line} in\n{answers}");
    }
    assert_eq!(workspace.run("by-script"), answers);
    for name in &committed {
        assert_eq!(workspace.run(name), answers, "{name}");
        assert!(!workspace.cargo("tree --package", &[name]).contains("rekiln-codegen"));
        workspace.cargo("clippy --package", &[name, "--", "-Dwarnings", "-Dclippy::pedantic"]);

        let module = workspace.0.join("crates").join(name).join("src/patterns.rs");
        let generated = fs::read_to_string(&module).unwrap();
        workspace.cargo("fmt --package", &[name]);
        assert!(fs::read_to_string(&module).unwrap() == generated, "rustfmt changed {}", module.display());
    }

    // The list is named only inside the pattern file, and Cargo must watch both.
    let script = workspace.0.join("crates/by-script");
    fs::write(script.join("rules.txt"), "POST\nGET\nPUT\nindex").unwrap();
    assert!(workspace.run("by-script").contains("rules [1, 3]"));
    let edited = fs::read_to_string(script.join("patterns.toml")).unwrap().replace("'ERROR'", "'sending'");
    fs::write(script.join("patterns.toml"), edited).unwrap();
    assert!(workspace.run("by-script").contains("levels [0, 1, 2]"));
}
