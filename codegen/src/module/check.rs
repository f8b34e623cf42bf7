//! Finds the faults of a module's items that show without compiling them.

use std::collections::HashSet;

use crate::{
    input::document::{Diagnostics, Item, Patterns, Text, boundary, escape, name_fault},
    syntax,
};

pub(super) fn names(items: &[Item], diagnostics: &mut Diagnostics) {
    let mut seen = HashSet::new();
    for Item { name, .. } in items {
        if !diagnostics.affords(0) {
            return;
        }
        if let Some(fault) = name_fault(name.as_str()) {
            let help = "a name becomes a `static`: use letters, digits and `_`, as in `IP_V4`";
            diagnostics.error_at(name.place(), fault, help);
        } else if !seen.insert(name.as_str()) {
            let help = "rename one of the two; patterns and sets share one module";
            diagnostics.error_at(name.place(), format!("the name `{}` is used twice", name.as_str()), help);
        }
    }
}

pub(super) fn syntax(item: &Item, patterns: &[Text], diagnostics: &mut Diagnostics) {
    for pattern in patterns {
        if !diagnostics.affords_parsing(pattern) {
            return;
        }
        if let Err(error) = syntax::parse(pattern.as_str(), &item.options) {
            diagnostics.refused(pattern, Some(label(item)), &error);
        }
    }
}

/// What goes beside the caret of a fault in `item`.
pub(super) fn label(item: &Item) -> String {
    let kind = if matches!(item.patterns, Patterns::One(_)) { "pattern" } else { "set" };
    format!("in {kind} `{}`", escape(boundary::prefix(item.name.as_str(), 80)))
}
