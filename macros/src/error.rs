//! Compile errors.

use proc_macro::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};

use crate::template::code;

/// One or more messages, each with its place in the user's source.
pub(crate) struct Error(Vec<(Span, String)>);

impl Error {
    pub(crate) fn new(span: Span, cause: &str, help: &str) -> Error {
        Error::at(span, &format_args!("{cause}\nhelp: {help}"))
    }

    /// An error whose message already has its cause and its remedy.
    pub(crate) fn at(span: Span, message: &dyn std::fmt::Display) -> Error {
        Error(vec![(span, message.to_string())])
    }

    pub(crate) fn all(errors: impl IntoIterator<Item = Error>) -> Error {
        Error(errors.into_iter().flat_map(|error| error.0).collect())
    }

    /// A block that reports each message. The compiler lets it stand for any type, so no other error follows from it.
    pub(crate) fn into_expression(self) -> TokenStream {
        let mut calls = TokenStream::new();
        for (span, message) in self.0 {
            if !calls.is_empty() {
                calls.extend(code(";"));
            }
            let argument = Group::new(Delimiter::Parenthesis, TokenTree::from(Literal::string(&message)).into());
            calls.extend(code("::core::compile_error!").into_iter().chain([argument.into()]).map(|mut token| {
                token.set_span(span);
                token
            }));
        }
        TokenTree::from(Group::new(Delimiter::Brace, calls)).into()
    }
}
