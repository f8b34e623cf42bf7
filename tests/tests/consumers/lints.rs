//! Expansions and generated modules need no `allow`, so they build where lints are forbidden.

use crate::workspace::{NO_MACROS, Workspace, dependency};

/// Adds a library that is `source` under the `forbid`s of `strict.rs`.
fn add_strict(workspace: &Workspace, name: &str, dependencies: &str, source: &str) {
    workspace.add(name, "2024", dependencies, &[(source, "src/lib.rs")]);
    workspace.edit(name, "src/lib.rs", |source| include_str!("../../consumers/strict.rs").to_owned() + &source);
}

/// Runs rustc's lints and Clippy's.
fn lint(workspace: &Workspace, name: &str) {
    workspace.cargo("clippy --lib --package", &[name, "--", "-Dwarnings"]);
}

#[test]
fn the_macros_pass_forbidden_lints() {
    let workspace = Workspace::new("strict-macros");
    add_strict(&workspace, "strict-macros", &dependency("rekiln", "runtime", ""), "strict_macros.rs");
    lint(&workspace, "strict-macros");
}

#[test]
fn a_module_passes_forbidden_lints_whether_public_private_or_unused() {
    let workspace = Workspace::new("strict-modules");
    let runtime = dependency("kiln", "runtime", &format!(", package = 'rekiln'{NO_MACROS}"));
    add_strict(&workspace, "strict-modules", &runtime, "strict_modules.rs");
    workspace.generate("strict-modules");
    lint(&workspace, "strict-modules");
}
