//! The patterns that published crates spell out. Cargo fetches their source, which is read and never built.

use std::{
    collections::HashSet,
    env, fs,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result, anyhow, ensure};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Lit;
use walkdir::WalkDir;

use super::Case;
use crate::{
    corpus, stage,
    texts::Kind::{self, Code, Cyrillic, English, Log},
};

/// Each crate's name and version, and the text that its patterns search.
const CRATES: [(&str, &str, Kind); 9] = [
    ("article_scraper", "2.1.0", English),
    ("html2md", "0.2.14", Cyrillic),
    ("markdown", "0.3.0", English),
    ("mdbook", "0.4.40", Code),
    ("parse-zoneinfo", "0.3.1", Log),
    ("tailspin", "3.0.0", Log),
    ("textile", "0.2.1", English),
    ("torrent-name-parser", "0.12.1", Log),
    ("validator", "0.18.1", Code),
];

/// The different patterns of the crates whose sources are wanted. Only those crates are fetched.
pub(super) fn cases(is_wanted: impl Fn(&str) -> bool) -> Result<Vec<Case>> {
    let (mut cases, mut seen) = (Vec::new(), HashSet::new());
    for (name, version, text) in CRATES {
        let source = format!("crates/{name}");
        if is_wanted(&source) {
            let folder = fetch(name, version)
                .with_context(|| format!("cannot fetch {name} {version} (`--only shapes` runs without the crates)"))?;
            let mut patterns = read(&folder.join("src"))?;
            ensure!(!patterns.is_empty(), "no pattern was found in {}", folder.display());
            patterns.retain(|pattern| seen.insert(pattern.clone()));
            cases.extend(patterns.into_iter().map(|pattern| Case { source: source.clone(), pattern, text }));
        }
    }
    Ok(cases)
}

/// The folder in which cargo has unpacked a crate.
fn fetch(name: &str, version: &str) -> Result<PathBuf> {
    let home = env::var_os("CARGO_HOME").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".cargo")));
    let registries = home.context("CARGO_HOME is not set")?.join("registry/src");
    let unpacked = || {
        let folders = fs::read_dir(&registries).ok()?.flatten();
        // Cargo writes this file last.
        folders.map(|entry| entry.path().join(format!("{name}-{version}"))).find(|it| it.join(".cargo-ok").exists())
    };
    if let Some(folder) = unpacked() {
        return Ok(folder);
    }
    eprintln!("fetching {name} {version}");
    let output = stage::cargo().args(["info", &format!("{name}@{version}")]).output().context("cannot start cargo")?;
    ensure!(output.status.success(), "`cargo info` failed:\n{}", String::from_utf8_lossy(&output.stderr).trim_end());
    unpacked().with_context(|| format!("cargo did not unpack it under {}", registries.display()))
}

/// The patterns of the Rust files under `folder`, in the order of their paths.
fn read(folder: &Path) -> Result<Vec<String>> {
    let mut patterns = Vec::new();
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
    for entry in entries.filter_entry(|entry| entry.path().file_stem().is_none_or(|stem| stem != "tests")) {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "rs") {
            let tokens = String::from_utf8_lossy(&corpus::read(&path)?).parse();
            collect(tokens.map_err(|error| anyhow!("cannot read {} as Rust: {error}", path.display()))?, &mut patterns);
        }
    }
    Ok(patterns)
}

/// Adds each valid pattern that is the literal argument of `Regex::new` or `regex!`, outside tests.
fn collect(tokens: TokenStream, patterns: &mut Vec<String>) {
    // The tokens since the last group, without spaces; and whether they begin an item that only tests have.
    let (mut before, mut is_test) = (String::new(), false);
    for token in tokens {
        let TokenTree::Group(group) = token else {
            before += &token.to_string();
            is_test &= !before.ends_with(';');
            continue;
        };
        if is_test {
            is_test = group.delimiter() != Delimiter::Brace;
        } else if before.ends_with('#') {
            is_test = matches!(&*group.stream().to_string().replace(' ', ""), "test" | "cfg(test)");
        } else if before.ends_with("Regex::new") || before.ends_with("regex!") {
            patterns.extend(only_string(group.stream()).filter(|pattern| regex_syntax::parse(pattern).is_ok()));
        } else {
            collect(group.stream(), patterns);
        }
        before.clear();
    }
}

/// The value of an argument list that is one string literal.
fn only_string(arguments: TokenStream) -> Option<String> {
    let mut arguments = arguments.into_iter().filter(|token| token.to_string() != ",");
    let (Some(TokenTree::Literal(literal)), None) = (arguments.next(), arguments.next()) else { return None };
    if let Lit::Str(string) = Lit::new(literal) { Some(string.value()) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_valid_literals_outside_tests_are_read() {
        let source = r##"
            // Regex::new("comment")
            lazy_static! { static ref A: Regex = regex::Regex::new("\\d\t",).unwrap(); }
            #[cfg(test)] use helpers;
            fn built() { Regex::new(&format!("{x}")); Regex::new("(?=ahead)"); regex!(r#"a"b"#); }
            #[cfg(test)] mod tests { fn one() { Regex::new("module"); } }
            #[test] #[ignore] fn two() { Regex::new("function"); }
            fn last() { Regex::new("z") }
        "##;
        let mut patterns = Vec::new();
        collect(source.parse().unwrap(), &mut patterns);
        assert_eq!(patterns, ["\\d\t", "a\"b", "z"]);
    }
}
