//! The value of a string literal, or of `concat!` of literals.

use proc_macro::{Span, TokenTree};

use crate::{cursor::Cursor, error::Error};

/// A string that the user wrote, and where.
pub(crate) struct Text {
    pub(crate) value: String,
    pub(crate) span: Span,
    /// For each literal of a `concat!`, the offset in `value` at which it starts, and its place.
    parts: Vec<(usize, Span)>,
}

impl Text {
    pub(crate) fn new(value: String, span: Span) -> Text {
        Text { value, span, parts: Vec::new() }
    }

    /// The literal that `error` is about.
    pub(crate) fn blame(&self, error: &rekiln_codegen::Error) -> Span {
        let part = error.span().and_then(|fault| self.parts.iter().rfind(|(start, _)| *start <= fault.start));
        part.map_or(self.span, |(_, span)| *span)
    }
}

/// Reads a string. `what` names it in errors.
pub(crate) fn text(input: &mut Cursor, what: &str) -> Result<Text, Error> {
    let span = input.span();
    let expected = |help| Error::new(span, &format!("expected {what} as a string literal"), help);
    if let Some(source) = input.literal() {
        return string(&source).map(|value| Text::new(value, span)).ok_or_else(|| expected(remedy(&source)));
    }
    let mut text = Text::new(String::new(), span);
    let help = "write a literal or `concat!` of literals; a pattern that is computed needs a build script";
    if concat(input, &mut text)? { Ok(text) } else { Err(expected(help)) }
}

/// What to do about a literal that is no plain string.
fn remedy(source: &str) -> &'static str {
    if source.starts_with('b') {
        r#"drop the `b`; to match any byte, use `rekiln::bytes` and a pattern such as r"(?-u)\xFF""#
    } else if source.starts_with(['"', 'r']) {
        r#"drop the suffix; flags go inside the pattern, as in "(?i)abc""#
    } else {
        r#"write "…" or r"…""#
    }
}

/// Appends a call of `concat!` to `text`, and says whether that is what came next.
fn concat(input: &mut Cursor, text: &mut Text) -> Result<bool, Error> {
    if input.path().is_none_or(|name| name.to_string() != "concat") || !input.eat("!") {
        return Ok(false);
    }
    let Some(TokenTree::Group(arguments)) = input.take() else { return Ok(false) };
    let mut arguments = Cursor::inside(&arguments);
    while !arguments.is_empty() {
        let (span, mut argument) = (arguments.span(), arguments.until(","));
        if let Some(value) = printed(argument.clone()) {
            text.parts.push((text.value.len(), span));
            text.value += &value;
        } else if !concat(&mut argument, text)? || !argument.is_empty() {
            let help = "here `concat!` takes strings, characters, numbers, booleans and other calls of `concat!`";
            return Err(Error::new(span, "expected one literal", help));
        }
        arguments.next_item()?;
    }
    Ok(true)
}

/// What `concat!` makes of `argument`, if that is one literal.
fn printed(mut argument: Cursor) -> Option<String> {
    let value = match ["true", "false"].into_iter().find(|word| argument.eat(word)) {
        Some(word) => word.to_owned(),
        None => {
            let sign = if argument.eat("-") { "-" } else { "" };
            let source = format!("{sign}{}", argument.literal()?);
            let character = || unescape(source.strip_prefix('\'')?.strip_suffix('\'')?);
            string(&source).or_else(character).or_else(|| number(&source))?
        }
    };
    argument.is_empty().then_some(value)
}

fn string(source: &str) -> Option<String> {
    match source.strip_prefix('r') {
        Some(raw) => Some(raw.trim_matches('#').strip_prefix('"')?.strip_suffix('"')?.to_owned()),
        None => unescape(source.strip_prefix('"')?.strip_suffix('"')?),
    }
}

/// What `concat!` makes of a number: an integer in decimal, a float as it is written, and neither with its suffix.
fn number(source: &str) -> Option<String> {
    if let Some(magnitude) = source.strip_prefix('-') {
        return Some(format!("-{}", number(magnitude)?));
    }
    if !source.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let source = source.replace('_', "");
    let (radix, digits) = match source.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, source.as_str()),
    };
    if radix == 10 && digits.split(['i', 'u']).next()?.contains(['.', 'e', 'E', 'f']) {
        return digits.split('f').next().map(str::to_owned);
    }
    Some(u128::from_str_radix(digits.split(['i', 'u']).next()?, radix).ok()?.to_string())
}

fn unescape(mut source: &str) -> Option<String> {
    let mut value = String::with_capacity(source.len());
    let code_point = |hex: &str| char::from_u32(u32::from_str_radix(&hex.replace('_', ""), 16).ok()?);
    while let Some((plain, escape)) = source.split_once('\\') {
        value += plain;
        let (kind, rest) = escape.split_at_checked(1)?;
        let (c, rest) = match kind {
            "n" => ('\n', rest),
            "r" => ('\r', rest),
            "t" => ('\t', rest),
            "0" => ('\0', rest),
            "\\" | "'" | "\"" => (kind.chars().next()?, rest),
            "x" => (code_point(rest.get(..2)?)?, &rest[2..]),
            "u" => {
                let (hex, rest) = rest.strip_prefix('{')?.split_once('}')?;
                (code_point(hex)?, rest)
            }
            "\n" => {
                source = rest.trim_start_matches([' ', '\t', '\n', '\r']);
                continue;
            }
            _ => return None,
        };
        value.push(c);
        source = rest;
    }
    Some(value + source)
}

#[cfg(test)]
mod tests {
    use super::{number, string};

    /// Checks our reading of each literal against the compiler's.
    macro_rules! agree {
        ($read:ident: $($literal:literal),*) => {
            $(assert_eq!($read(stringify!($literal)).as_deref(), Some(concat!($literal)));)*
        };
    }

    #[test]
    fn strings_have_the_value_the_compiler_gives_them() {
        agree!(string: "", "a\\d\n\r\t\0\'\"", "\x41\u{1F_600}é", r"\d#", r##"#"#"##, r#""""#, "a\
            b");
    }

    #[test]
    fn numbers_read_as_concat_prints_them() {
        agree!(number: 0, 007, 1_000, 0xfe, 0x1f32, 0o17, 0b11u8, 3usize, -4i8, 1.50, 1_0.0e3f64, 2f32, -0.5);
    }

    #[test]
    fn other_literals_are_refused() {
        for source in ["b\"a\"", "br\"a\"", "c\"a\"", "\"a\"suffix", "r\"a\"suffix", "'a'", "1"] {
            assert_eq!(string(source), None, "{source}");
        }
    }
}
