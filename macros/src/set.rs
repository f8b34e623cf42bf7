//! `regex_set!`.

use std::{env, path::Path};

use proc_macro::{Delimiter, Span, TokenStream};
use rekiln_codegen::internal;

use crate::{
    cursor::Cursor,
    error::Error,
    literal::{self, Text},
    target::Target,
    template::code,
};

/// More errors than this would only hide the first ones.
const ERRORS_SHOWN: usize = 20;

const FORMS: &str = r#"write `regex_set!([r"one", r"two"])` or `regex_set!(file = "rules.txt")`"#;

/// The patterns of a set, and how to point at each.
struct Source {
    /// Each pattern, with words that say which it is.
    members: Vec<(Text, String)>,
    span: Span,
    /// An item that makes the build depend on the file that was read, if any.
    dependency: TokenStream,
}

pub(crate) fn expand(input: TokenStream) -> TokenStream {
    let (target, input) = Target::read(input);
    read(input).and_then(|source| compile(&source, &target)).unwrap_or_else(|error| target.stub("RegexSet", error))
}

fn read(mut input: Cursor) -> Result<Source, Error> {
    let span = input.span();
    // `RegexSet::new(&[…])` is a common spelling, so the `&` may stay.
    input.eat("&");
    let source = if let Some(list) = input.group(Delimiter::Bracket) {
        read_list(Cursor::inside(&list), span)?
    } else if input.eat("file") && input.eat("=") {
        read_file(&literal::text(&mut input, "the file's path")?)?
    } else {
        return Err(Error::new(span, "expected a list of patterns or a file", FORMS));
    };
    if input.next_item()? {
        return Err(Error::new(input.span(), "a set takes one list or one file, and no options", FORMS));
    }
    Ok(source)
}

fn read_list(mut list: Cursor, span: Span) -> Result<Source, Error> {
    let mut members = Vec::new();
    while !list.is_empty() {
        members.push((literal::text(&mut list, "the pattern")?, format!("the pattern at index {}", members.len())));
        list.next_item()?;
    }
    Ok(Source { members, span, dependency: TokenStream::new() })
}

fn read_file(name: &Text) -> Result<Source, Error> {
    let span = name.span;
    let package = env::var("CARGO_MANIFEST_DIR").map_err(|error| {
        let help = "build with cargo, or set it to the absolute path of the folder that the file is relative to";
        Error::new(span, &format!("cannot read CARGO_MANIFEST_DIR: {error}"), help)
    })?;
    let path = Path::new(&package).join(&name.value);
    let entries = internal::read_list(&path).map_err(|error| Error::at(span, &error))?;
    let member =
        |entry: internal::ListEntry| (Text::new(entry.pattern, span), format!("line {} of {}", entry.line, name.value));
    let dependency =
        code(&format!("const _: &[::core::primitive::u8] = ::core::include_bytes!({:?});", path.to_string_lossy()));
    Ok(Source { members: entries.into_iter().map(member).collect(), span, dependency })
}

fn compile(source: &Source, target: &Target) -> Result<TokenStream, Error> {
    let patterns: Vec<&str> = source.members.iter().map(|(pattern, _)| pattern.value.as_str()).collect();
    let errors = match internal::compile_set(&patterns, &target.options()) {
        Ok(compiled) => return Ok(target.value(&compiled, &source.dependency)),
        Err(errors) => errors,
    };
    let placed = |error: &rekiln_codegen::Error| match error.index().and_then(|index| source.members.get(index)) {
        Some((pattern, place)) => Error::at(pattern.blame(error), &format_args!("{error}\nnote: in {place}")),
        None => Error::at(source.span, error),
    };
    let more = (errors.len() > ERRORS_SHOWN).then(|| {
        let cause = format!("{} patterns of this set are refused, and {ERRORS_SHOWN} are shown", errors.len());
        Error::new(source.span, &cause, "mend those to see the rest")
    });
    Err(Error::all(errors.iter().take(ERRORS_SHOWN).map(placed).chain(more)))
}
