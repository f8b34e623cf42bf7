//! Builds output from source text, which the compiler turns into tokens far faster than an unoptimised macro can.

use proc_macro::{Group, TokenStream, TokenTree};

/// The tokens of source text that we wrote.
pub(crate) fn code(source: &str) -> TokenStream {
    source.parse().expect("rekiln writes valid Rust tokens")
}

/// The tokens of `template`, with each word that names a hole replaced. What goes into the holes is not walked.
pub(crate) fn fill(template: &str, holes: &[(&str, &TokenStream)]) -> TokenStream {
    substitute(code(template), holes)
}

fn substitute(template: TokenStream, holes: &[(&str, &TokenStream)]) -> TokenStream {
    let replace = |token: TokenTree| match &token {
        TokenTree::Group(group) => {
            TokenTree::from(Group::new(group.delimiter(), substitute(group.stream(), holes))).into()
        }
        TokenTree::Ident(ident) => {
            let word = ident.to_string();
            holes.iter().find(|(name, _)| *name == word).map_or_else(|| token.into(), |(_, tokens)| (*tokens).clone())
        }
        TokenTree::Punct(_) | TokenTree::Literal(_) => TokenStream::from(token),
    };
    template.into_iter().map(replace).collect()
}
