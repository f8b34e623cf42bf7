//! `regex!` and `captures!`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{
    parenthesized,
    parse::{ParseStream, Parser},
};

use crate::{error::as_expression, pattern::Pattern, target::Call};

pub(crate) fn expand_regex(Call { mut target, input }: Call) -> TokenStream {
    match (|input: ParseStream| Pattern::parse(input, &mut target)).parse2(input) {
        Ok(pattern) => target.value(&pattern.compiled, &pattern.items),
        Err(error) => target.stub("Regex", error),
    }
}

/// The wrapper has moved the haystack, in parentheses, before the pattern.
pub(crate) fn expand_captures(Call { mut target, input }: Call) -> TokenStream {
    let parse = |input: ParseStream| {
        let haystack;
        parenthesized!(haystack in input);
        Ok((haystack.parse::<TokenStream>()?, Pattern::parse(input, &mut target)?))
    };
    let (haystack, pattern) = match parse.parse2(input) {
        Ok(parsed) => parsed,
        Err(error) => return as_expression(error),
    };
    let items = pattern.compiled.groups().iter().enumerate().skip(1).map(|(index, group)| {
        if group.optional { quote!(__groups.optional_text(#index)) } else { quote!(__groups.required_text(#index)) }
    });
    let search = target.search(&pattern, &haystack);
    quote!(#search.map(|__groups| (#(#items,)*)))
}
