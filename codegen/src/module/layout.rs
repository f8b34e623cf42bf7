//! The Rust around the matchers of a module.
//!
//! Each `static` goes through the runtime's macro `declare`, whose file says why. The module's one `use` gives that
//! macro the name of each static. On a runtime too old to have the macro, that `use` is then the only error: the
//! compiler takes every name of a failed import as defined, so no use of a pattern adds another.

use std::fmt::Write;

use crate::{
    format::{FORMAT, REVISION},
    input::document::{Item, Patterns},
};

/// The import, and the check of the runtime's revision.
pub(super) fn preamble(items: &[Item], runtime: &str) -> String {
    let home = format!("{runtime}::update_rekiln_to_use_this_module");
    let (import, first) = match items {
        [] => return String::new(),
        [only] => (format!("{home}::declare as {}", alias(only)), only),
        [first, ..] => {
            let lines: Vec<String> = items.iter().map(|item| format!("    declare as {},\n", alias(item))).collect();
            (format!("{home}::{{\n{}}}", lines.concat()), first)
        }
    };
    format!(
        "
#[rustfmt::skip]
pub(crate) use {import};

#[rustfmt::skip]
{}! {{ revision {REVISION}; check }}
",
        alias(first)
    )
}

/// One `static`, whose value is the block that `body` is the inside of.
pub(super) fn declaration(item: &Item, body: &str, runtime: &str) -> String {
    let (name, alias) = (item.name.as_str(), alias(item));
    let (kind, summary) = match &item.patterns {
        Patterns::One(pattern) => ("Regex", summary(pattern.as_str())),
        Patterns::Set(members) if members.len() == 1 => ("RegexSet", "A set of one pattern.".to_owned()),
        Patterns::Set(members) => ("RegexSet", format!("A set of {} patterns.", members.len())),
    };
    let half = if item.options.bytes { "bytes::" } else { "" };
    let home = if alias == name { String::new() } else { format!(" in {alias};") };
    let mut code = format!(
        "
#[rustfmt::skip]
{alias}! {{ revision {REVISION};{home}
/// {summary}
pub static {name}: &{runtime}::{half}{kind} = {{
    use {runtime}::__v{FORMAT} as rt;
"
    );
    for line in body.lines() {
        code.extend([if line.is_empty() { "" } else { "    " }, line, "\n"]);
    }
    code + "};\n}\n"
}

/// What `declare` is called for `item`. A name in lower case could hide a macro such as `line!`, so it gets another,
/// which no other pattern can have and which is in snake case.
fn alias(item: &Item) -> String {
    let name = item.name.as_str();
    if !name.contains(char::is_lowercase) {
        return name.to_owned();
    }
    name.bytes().fold("__rekiln_".to_owned(), |mut alias, byte| {
        write!(alias, "{byte:02x}").expect("a String takes any text");
        alias
    })
}

/// The documentation of a pattern quotes it only where Markdown is sure to leave it alone.
fn summary(pattern: &str) -> String {
    let quotable =
        (1..=100).contains(&pattern.len()) && pattern.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'`');
    if quotable { format!("The pattern `{pattern}`.") } else { "A pattern.".to_owned() }
}
