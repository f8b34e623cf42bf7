//! Gives each syntax error its place and a remedy.

use regex_syntax::{ast, hir};

use crate::{Error, limits};

pub(super) fn explain(pattern: &str, error: &regex_syntax::Error) -> Error {
    let (message, help, span) = match error {
        regex_syntax::Error::Parse(error) if is_backreference(pattern, error) => {
            let kind = ast::ErrorKind::UnsupportedBackreference;
            (parse_message(&kind), parse_help(&kind), error.span())
        }
        regex_syntax::Error::Parse(error) => (parse_message(error.kind()), parse_help(error.kind()), error.span()),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), translate_help(error.kind()), error.span()),
        other => return Error::new(other.to_string(), GENERAL),
    };
    Error::new(message, help).at(pattern, span.start.offset..span.end.offset)
}

/// For a `+` after a quantifier, in a pattern that must come from another engine.
pub(super) fn ambiguous_plus(pattern: &str, plus: &ast::Span) -> Error {
    let message = "this `+` is possessive in engines that have look-around, and a second repetition in the regex crate";
    let help = "give the option `possessive = true` (`--possessive`), or `possessive = false` to repeat";
    Error::new(message, help).at(pattern, plus.start.offset..plus.end.offset)
}

const GENERAL: &str = "rekiln takes the syntax of the regex crate";

/// The forms of other engines, which the parser takes for a bad escape or flag: `\k<name>`, `\g1` and `(?P=name)`.
fn is_backreference(pattern: &str, error: &ast::Error) -> bool {
    let (before, from) = pattern.split_at(error.span().start.offset);
    match error.kind() {
        ast::ErrorKind::EscapeUnrecognized => from.starts_with(r"\k") || from.starts_with(r"\g"),
        _ => before.ends_with("(?") && from.starts_with("P="),
    }
}

fn parse_message(kind: &ast::ErrorKind) -> String {
    match kind {
        ast::ErrorKind::UnsupportedLookAround => "white space splits the opening of this look-around".to_owned(),
        ast::ErrorKind::UnsupportedBackreference => {
            "backreferences are unsupported, since no search for one is linear in time".to_owned()
        }
        ast::ErrorKind::NestLimitExceeded(_) => {
            format!("the pattern is nested deeper than the limit of {}", limits::NESTING)
        }
        other => other.to_string(),
    }
}

fn parse_help(kind: &ast::ErrorKind) -> &'static str {
    use ast::ErrorKind as Kind;
    match kind {
        Kind::UnsupportedLookAround => "write `(?=`, `(?!`, `(?<=` or `(?<!` with nothing between",
        Kind::UnsupportedBackreference => "capture both parts and compare them in Rust",
        Kind::NestLimitExceeded(_) => "remove groups that are not needed, or split the pattern",
        Kind::GroupUnclosed => r"add `)`, or write `\(` for a parenthesis",
        Kind::GroupUnopened => r"add `(` before it, or write `\)` for a parenthesis",
        Kind::ClassUnclosed => r"add `]`, or write `\[` for a bracket",
        Kind::ClassRangeInvalid => "put the lower end of the range first",
        Kind::ClassRangeLiteral => r"write `\-` for a hyphen",
        Kind::ClassEscapeInvalid => "move the assertion out of the class",
        Kind::RepetitionMissing => r"put something before the operator, or escape it with `\`",
        Kind::RepetitionCountInvalid => "put the lower count first",
        Kind::RepetitionCountUnclosed | Kind::RepetitionCountDecimalEmpty | Kind::DecimalEmpty => {
            r"write `{n}`, `{n,}` or `{n,m}`, or `\{` for a brace"
        }
        Kind::DecimalInvalid => "use a smaller count",
        Kind::EscapeUnrecognized | Kind::EscapeUnexpectedEof => r"remove the backslash, or write `\\` to match one",
        Kind::EscapeHexEmpty | Kind::EscapeHexInvalid | Kind::EscapeHexInvalidDigit => {
            r"write `\x7F` or `\x{10FFFF}`, with the hexadecimal number of a character"
        }
        Kind::GroupNameDuplicate { .. } => "give each group its own name",
        Kind::GroupNameEmpty | Kind::GroupNameInvalid | Kind::GroupNameUnexpectedEof => {
            "write `(?<name>…)`, with a name that starts with a letter or `_`"
        }
        Kind::FlagUnrecognized
        | Kind::FlagDanglingNegation
        | Kind::FlagDuplicate { .. }
        | Kind::FlagRepeatedNegation { .. }
        | Kind::FlagUnexpectedEof => "the flags are i, m, s, R, U, u and x, each at most once, as in `(?i-u)`",
        Kind::UnicodeClassInvalid => r"write `\pL` or `\p{Greek}`",
        Kind::SpecialWordBoundaryUnclosed
        | Kind::SpecialWordBoundaryUnrecognized
        | Kind::SpecialWordOrRepetitionUnexpectedEof => {
            r"write `\b{start}`, `\b{end}`, `\b{start-half}` or `\b{end-half}`"
        }
        _ => GENERAL,
    }
}

fn translate_help(kind: &hir::ErrorKind) -> &'static str {
    match kind {
        hir::ErrorKind::InvalidUtf8 => {
            "search bytes instead, with `rekiln::bytes` or `bytes = true`, or turn Unicode back on with `(?u)`"
        }
        hir::ErrorKind::UnicodeNotAllowed => "turn Unicode on for this part with `(?u:…)`",
        hir::ErrorKind::UnicodePropertyNotFound | hir::ErrorKind::UnicodePropertyValueNotFound => {
            r"name a general category, script or property, as in `\p{Lu}`, `\p{Greek}` or `\p{Alphabetic}`"
        }
        _ => GENERAL,
    }
}
