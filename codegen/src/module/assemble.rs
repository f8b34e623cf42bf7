//! Compiles named patterns into one Rust module.

use std::{path::PathBuf, slice};

use super::{check, header::header, layout};
use crate::{
    input::document::{Diagnostics, Document, Item, Patterns, Text, name_fault},
    internal::{Compiled, compile, compile_set},
};

/// The work of compiling one pattern, in the units of `Diagnostics::affords`.
const COMPILE_WORK: usize = 16 << 10;

/// What is about to be compiled.
#[derive(Clone, Copy, Debug)]
pub struct Progress<'a> {
    /// The pattern's or set's name.
    pub name: &'a str,
    /// How many are finished.
    pub done: usize,
    /// How many there are.
    pub total: usize,
}

/// The outcome of one run.
#[derive(Debug)]
pub struct Module {
    /// The Rust source, unless there was an error.
    pub code: Option<String>,
    /// The errors and warnings.
    pub diagnostics: Diagnostics,
    /// The files that it is made from.
    pub(super) files: Vec<PathBuf>,
}

impl Module {
    /// `sources` are the names for the header, and `runtime` is the path of the runtime crate as the user gave it.
    pub(super) fn new(
        document: Document,
        sources: &[String],
        runtime: &str,
        progress: &mut dyn FnMut(Progress),
    ) -> Module {
        let Document { items, files, mut diagnostics } = document;
        let runtime = runtime_path(runtime, &mut diagnostics);
        check::names(&items, &mut diagnostics);
        let declarations = declarations(&items, &runtime, &mut diagnostics, progress);
        let code = declarations.map(|all| header(sources) + &layout::preamble(&items, &runtime) + &all.concat());
        Module { code, diagnostics, files }
    }
}

/// The code of each item, unless there is an error.
///
/// Parsing costs far less than compiling, so all items are checked first, and a bad file is refused early. Only
/// compiling shows whether a forced engine takes its pattern, so for such an item that is the check.
fn declarations(
    items: &[Item],
    runtime: &str,
    diagnostics: &mut Diagnostics,
    progress: &mut dyn FnMut(Progress),
) -> Option<Vec<String>> {
    let mut done = 0;
    let mut declare = |item: &Item, diagnostics: &mut Diagnostics| {
        progress(Progress { name: item.name.as_str(), done, total: items.len() });
        done += 1;
        let compiled = compile_item(item, diagnostics).filter(|_| !diagnostics.failed())?;
        Some(layout::declaration(item, &compiled.body(), runtime))
    };
    let mut codes = vec![None; items.len()];
    for (item, code) in items.iter().zip(&mut codes) {
        match &item.patterns {
            Patterns::One(pattern) if item.options.engine.is_some() => {
                if diagnostics.affords(COMPILE_WORK) && diagnostics.affords_parsing(pattern) {
                    *code = declare(item, diagnostics);
                }
            }
            Patterns::One(pattern) => check::syntax(item, slice::from_ref(pattern), diagnostics),
            Patterns::Set(members) => check::syntax(item, members, diagnostics),
        }
    }
    if diagnostics.failed() {
        return None;
    }
    items.iter().zip(codes).map(|(item, code)| code.or_else(|| declare(item, diagnostics))).collect()
}

/// The absolute form of `given`, which means the same in every nested module.
fn runtime_path(given: &str, diagnostics: &mut Diagnostics) -> String {
    let path = given.replace('-', "_");
    let (root, rest) = match path.strip_prefix("crate::") {
        Some(rest) => ("crate", rest),
        None => ("", path.strip_prefix("::").unwrap_or(&path)),
    };
    if let Some(fault) = rest.split("::").find_map(name_fault) {
        let help = "give the dependency's name, such as `kiln`, or a path such as `crate::vendor::rekiln`";
        diagnostics.error(format!("`{given}` cannot be the path of the runtime: {fault}"), help);
    }
    format!("{root}::{rest}")
}

fn compile_item(item: &Item, diagnostics: &mut Diagnostics) -> Option<Compiled> {
    let label = || Some(check::label(item));
    match &item.patterns {
        Patterns::One(pattern) => {
            compile(pattern.as_str(), &item.options).map_err(|error| diagnostics.refused(pattern, label(), &error)).ok()
        }
        Patterns::Set(members) => {
            let patterns: Vec<&str> = members.iter().map(Text::as_str).collect();
            let compiled = compile_set(&patterns, &item.options);
            for error in compiled.as_ref().err().into_iter().flatten() {
                diagnostics.refused(error.index().map_or(&item.name, |index| &members[index]), label(), error);
            }
            compiled.ok()
        }
    }
}
