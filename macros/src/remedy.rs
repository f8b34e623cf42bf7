//! What to say when something else stands where a string literal must.
//!
//! A macro sees tokens, not values, so it can read no constant, variable or other macro. Each of those has its own
//! simplest way out, and only a pattern that is really computed needs a build script.

use syn::{Error, Lit, Macro, Path, Token, parse::ParseStream, token::Bracket};

use crate::error::{error, place};

/// What the string is for.
#[derive(Clone, Copy)]
pub(crate) enum Wanted {
    Pattern,
    /// One pattern in the list of a set.
    Member,
    Path,
}

pub(crate) const IN_CONCAT: &str = "here `concat!` takes strings, characters, numbers, booleans and other calls of \
    `concat!`; to share a part between patterns, name it under `[fragments]` in a pattern file";

const PLAIN: &str = r#"write "…" or r"…""#;
const BYTE_STRING: &str = r#"drop the `b`; to match any byte, use `rekiln::bytes` and a pattern such as r"(?-u)\xFF""#;
const SUFFIX: &str = r#"drop the suffix; flags go inside the pattern, as in "(?i)abc""#;
const PATH: &str = r#"write the path from the package's `Cargo.toml`, as in `file = "patterns/uri.re"`"#;
const CONSTANT: &str = r#"a macro cannot read a constant; make the constant the regex, as in `static NAME: &Regex = regex!(r"…");`, and call `NAME.as_str()` where its text is needed"#;
const CONSTANT_MEMBER: &str =
    "a macro cannot read a constant; write its text here, and call the set's `get(index)` where it is needed alone";
const TABLE: &str = r#"put the macro around each literal of the table, as in `[regex!(r"one"), regex!(r"two")]`, or search for all at once with `regex_set!([r"one", r"two"])`"#;
const VARIABLE: &str = "a macro cannot read a variable; if its value comes from literals, put `regex!` around each of \
    those and pass the `&Regex`; if it is known only at run time, use `rekiln::dynamic`, behind the feature `dynamic`";
const INCLUDED: &str = r#"write `regex!(file = "…")`, with the path from the package's `Cargo.toml`"#;
const INCLUDED_MEMBER: &str = r#"put one pattern a line in a file and write `regex_set!(file = "…")`, with the path from the package's `Cargo.toml`"#;
const COMPUTED: &str = "join literals with `concat!`; compute a fixed pattern in a build script; for one that is known \
    only at run time, use `rekiln::dynamic`, behind the feature `dynamic`";

/// The error for the tokens at the start of `input`.
pub(crate) fn not_a_string(input: ParseStream, wanted: Wanted) -> Error {
    let span = place(input);
    match wanted {
        Wanted::Path => error(span, "expected the file's path as a string literal", PATH),
        Wanted::Pattern => error(span, "expected the pattern as a string literal", for_pattern(input)),
        Wanted::Member => {
            let help = match for_pattern(input) {
                CONSTANT => CONSTANT_MEMBER,
                INCLUDED => INCLUDED_MEMBER,
                help => help,
            };
            error(span, "expected the pattern as a string literal", help)
        }
    }
}

/// The error for a `regex_set!` that starts with neither a list nor a file.
pub(crate) fn not_a_list(input: ParseStream, forms: &str) -> Error {
    let span = place(input);
    let help = match for_pattern(input) {
        CONSTANT => {
            r#"a macro cannot read a constant; move the table into it, as in `static NAME: &RegexSet = regex_set!([r"one", r"two"]);`, and call `NAME.patterns()` where the text is needed"#
        }
        INCLUDED => INCLUDED_MEMBER,
        VARIABLE => {
            "a macro cannot read a variable; write the list of literals here, or for patterns that are known only at \
             run time, use `rekiln::dynamic`, behind the feature `dynamic`"
        }
        _ => forms,
    };
    error(span, "expected a list of patterns or a file", help)
}

fn for_pattern(input: ParseStream) -> &'static str {
    while input.parse::<Token![&]>().is_ok() {}
    if input.is_empty() {
        return PLAIN;
    }
    if input.peek(Bracket) {
        return TABLE;
    }
    if let Ok(literal) = input.fork().parse() {
        return match literal {
            Lit::ByteStr(_) | Lit::Byte(_) => BYTE_STRING,
            Lit::Str(text) if !text.suffix().is_empty() => SUFFIX,
            _ => PLAIN,
        };
    }
    let last_name = |path: &Path| path.segments.last().map(|name| name.ident.to_string()).unwrap_or_default();
    if let Ok(call) = input.fork().parse::<Macro>() {
        return if last_name(&call.path) == "include_str" { INCLUDED } else { COMPUTED };
    }
    match input.call(Path::parse_mod_style) {
        Ok(_) if input.peek(Bracket) => TABLE,
        Ok(path) if !last_name(&path).contains(char::is_lowercase) => CONSTANT,
        Ok(_) if input.is_empty() || input.peek(Token![,]) || input.peek(Token![.]) => VARIABLE,
        _ => COMPUTED,
    }
}
