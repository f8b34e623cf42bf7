//! The API for build scripts.

use std::{
    env, fmt,
    path::{Path, PathBuf},
};

use super::{Module, Progress, header::source_name};
use crate::{
    Options,
    input::document::{Diagnostics, Document, Item, Patterns, Text, escape},
};

/// Compiles patterns into a Rust module, with one `pub static` for each name.
///
/// In `build.rs`:
///
/// ```no_run
/// fn main() -> Result<(), rekiln_codegen::BuildError> {
///     rekiln_codegen::Builder::new().file("patterns.toml").build("patterns.rs")
/// }
/// ```
///
/// In the crate, which needs `rekiln` but not its `macros` feature:
///
/// ```text
/// include!(concat!(env!("OUT_DIR"), "/patterns.rs"));
/// ```
///
/// Patterns can be computed, too:
///
/// ```
/// use rekiln_codegen::{Builder, Options};
///
/// let keywords = ["if", "else", "while"];
/// let code = Builder::new()
///     .pattern("KEYWORD", keywords.join("|"))
///     .pattern_with("JPEG", r"(?-u)^\xFF\xD8", Options::new().bytes(true))
///     .generate()?;
/// assert!(code.contains("pub static KEYWORD: &::rekiln::Regex"));
/// assert!(code.contains("pub static JPEG: &::rekiln::bytes::Regex"));
/// # Ok::<(), rekiln_codegen::BuildError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Builder {
    files: Vec<PathBuf>,
    items: Vec<Item>,
    runtime: Option<String>,
}

impl Builder {
    /// A builder with no patterns.
    #[must_use]
    pub fn new() -> Builder {
        Builder::default()
    }

    /// Adds the patterns and sets of a TOML pattern file. In a build script, a relative path starts at the package.
    ///
    /// ```toml
    /// [fragments]
    /// octet = '[0-9]{1,3}'
    ///
    /// [patterns]
    /// IP = '(?&octet)(?:\.(?&octet)){3}'
    /// JPEG = { pattern = '(?-u)^\xFF\xD8', bytes = true, engine = "dfa", parallel = false }
    ///
    /// [sets.LEVELS]
    /// patterns = ['ERROR', 'WARN(?:ING)?']    # or file = "levels.txt", one pattern a line
    /// ```
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Builder {
        self.files.push(path.as_ref().to_owned());
        self
    }

    /// Adds `pub static NAME: &Regex`.
    pub fn pattern(&mut self, name: impl AsRef<str>, pattern: impl AsRef<str>) -> &mut Builder {
        self.pattern_with(name, pattern, Options::new())
    }

    /// Adds `pub static NAME: &Regex`, or `&bytes::Regex`, compiled with `options`.
    pub fn pattern_with(&mut self, name: impl AsRef<str>, pattern: impl AsRef<str>, options: Options) -> &mut Builder {
        let name = name.as_ref();
        self.item(name, Patterns::One(Text::given(&escape(name), pattern.as_ref())), options)
    }

    /// Adds `pub static NAME: &RegexSet`.
    pub fn set(&mut self, name: impl AsRef<str>, patterns: impl IntoIterator<Item: AsRef<str>>) -> &mut Builder {
        self.item(name.as_ref(), members(name.as_ref(), patterns), Options::new())
    }

    /// Adds `pub static NAME: &bytes::RegexSet`.
    pub fn bytes_set(&mut self, name: impl AsRef<str>, patterns: impl IntoIterator<Item: AsRef<str>>) -> &mut Builder {
        self.item(name.as_ref(), members(name.as_ref(), patterns), Options::new().bytes(true))
    }

    /// Adds a set that is compiled with `options`, of which only `bytes` and `possessive` apply to a set.
    pub fn set_with(
        &mut self,
        name: impl AsRef<str>,
        patterns: impl IntoIterator<Item: AsRef<str>>,
        options: Options,
    ) -> &mut Builder {
        self.item(name.as_ref(), members(name.as_ref(), patterns), options)
    }

    /// Says where the module finds the `rekiln` crate: the name of a renamed dependency, or a path from `crate::`.
    pub fn runtime(&mut self, path: impl AsRef<str>) -> &mut Builder {
        self.runtime = Some(path.as_ref().to_owned());
        self
    }

    /// Returns the module's source: the same bytes on every run and machine, for one version of rekiln and of
    /// regex-syntax. Prints and writes nothing.
    ///
    /// # Errors
    ///
    /// The bad patterns, names and files, all in one error.
    pub fn generate(&self) -> Result<String, BuildError> {
        let module = assemble(self, &mut |_| {});
        module.code.ok_or(BuildError(module.diagnostics))
    }

    /// Writes the module to `file` in Cargo's `OUT_DIR`, and tells Cargo to run the build script again when a file
    /// that was read changes. An absolute path is used as it is.
    ///
    /// # Errors
    ///
    /// As for [`generate`](Builder::generate), or the file cannot be written. An earlier file is then left whole.
    pub fn build(&self, file: impl AsRef<Path>) -> Result<(), BuildError> {
        let Some(folder) = env::var_os("OUT_DIR").or_else(|| file.as_ref().is_absolute().then(Default::default)) else {
            let mut diagnostics = Diagnostics::default();
            diagnostics.error("OUT_DIR is not set", "call `build` from a build script, or give it an absolute path");
            return Err(BuildError(diagnostics));
        };
        let mut module = assemble(self, &mut |_| {});
        for input in &module.files {
            // Cargo reads a line at a time. A file that is not found counts as changed, so a cut name is safe.
            println!("cargo:rerun-if-changed={}", input.to_string_lossy().lines().next().unwrap_or_default());
        }
        module.write(&Path::new(&folder).join(file));
        if module.diagnostics.failed() {
            return Err(BuildError(module.diagnostics));
        }
        for line in module.diagnostics.render(false).lines() {
            println!("cargo:warning={}", line.strip_prefix("warning: ").unwrap_or(line));
        }
        Ok(())
    }

    fn item(&mut self, name: &str, patterns: Patterns, options: Options) -> &mut Builder {
        self.items.push(Item { name: Text::given("name", name), patterns, options });
        self
    }
}

fn members(name: &str, patterns: impl IntoIterator<Item: AsRef<str>>) -> Patterns {
    let name = escape(name);
    let members = patterns.into_iter().enumerate();
    Patterns::Set(members.map(|(index, pattern)| Text::given(&format!("{name}[{index}]"), pattern.as_ref())).collect())
}

/// Reads and compiles all that `builder` was given, calling `progress` before each pattern or set.
pub fn assemble(builder: &Builder, progress: &mut dyn FnMut(Progress)) -> Module {
    let mut document = Document::default();
    for file in &builder.files {
        document.read(file);
    }
    document.items.extend(builder.items.iter().cloned());
    let mut sources: Vec<String> = builder.files.iter().map(|file| source_name(file)).collect();
    if !builder.items.is_empty() {
        sources.push("computed patterns".to_owned());
    }
    Module::new(document, &sources, builder.runtime.as_deref().unwrap_or("rekiln"), progress)
}

/// Everything that kept a [`Builder`] from making its module, each fault with its file, line and remedy.
///
/// `Debug` prints the same report as `Display`, so it reads well from `?` in `main` and from `unwrap`.
#[derive(Clone)]
pub struct BuildError(Diagnostics);

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "rekiln could not generate the module\n\n{}", self.0.render(false))
    }
}

impl fmt::Debug for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for BuildError {}
