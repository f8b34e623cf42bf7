//! The macros, `build.rs` and the CLI give the same answers for the same patterns.

use std::fs;

use crate::workspace::{NO_MACROS, Workspace, dependency};

const EDITIONS: [&str; 3] = ["2018", "2021", "2024"];

#[test]
fn the_three_ways_in_agree() {
    let workspace = Workspace::new("ways-in");
    workspace.add("by-macro", "2024", &dependency("rekiln", "runtime", ""), &[("macros.rs", "src/patterns.rs")]);
    let runtime = dependency("rekiln", "runtime", NO_MACROS);
    let dependencies = format!("{runtime}[build-dependencies]\n{}", dependency("rekiln-codegen", "codegen", ""));
    workspace.add("by-script", "2024", &dependencies, &[("build.rs", "build.rs"), ("included.rs", "src/patterns.rs")]);
    let committed = EDITIONS.map(|edition| format!("by-cli-{edition}"));
    for (name, edition) in committed.iter().zip(EDITIONS) {
        workspace.add(name, edition, &dependency("kiln", "runtime", &format!(", package = 'rekiln'{NO_MACROS}")), &[]);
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
