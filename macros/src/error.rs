//! Compile errors, each with a cause and a remedy.

use proc_macro2::{Delimiter, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Error, Result, Token, parse::ParseStream};

pub(crate) fn error(span: Span, cause: &str, help: &str) -> Error {
    Error::new(span, format_args!("{cause}\nhelp: {help}"))
}

/// The place of the next token. For a `$fragment` of a user's macro, that is where its text was written.
pub(crate) fn place(input: ParseStream) -> Span {
    let (mut next, mut span) = (input.cursor(), input.span());
    while let Some((inside, ..)) = next.group(Delimiter::None).filter(|(inside, ..)| !inside.eof()) {
        (next, span) = (inside, inside.span());
    }
    span
}

/// All of `errors` as one, if there are any.
pub(crate) fn combined(errors: impl IntoIterator<Item = Error>) -> Option<Error> {
    errors.into_iter().reduce(|mut all, next| {
        all.combine(next);
        all
    })
}

/// A block that reports each message. The compiler lets it stand for any type, so no other error follows from it.
pub(crate) fn as_expression(error: Error) -> TokenStream {
    let calls = error.into_iter().map(|error| {
        let message = error.to_string();
        quote_spanned!(error.span()=> ::core::compile_error!(#message))
    });
    quote!({ #(#calls);* })
}

/// Passes the comma after an item of a list, and says whether another item follows.
pub(crate) fn next_item(input: ParseStream) -> Result<bool> {
    if !input.is_empty() && input.parse::<Option<Token![,]>>()?.is_none() {
        return Err(error(place(input), "expected a comma", "separate patterns and options with commas"));
    }
    Ok(!input.is_empty())
}
