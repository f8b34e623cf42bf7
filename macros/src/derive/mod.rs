//! `#[derive(FromRegex)]`.

mod field;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{
    Attribute, Data, DataStruct, DeriveInput, Fields, GenericParam, Generics, MacroDelimiter, Meta, MetaList, Result,
    parse::ParseStream, parse_quote,
};

use self::field::Field;
use crate::{
    error::{as_expression, combined, error},
    pattern::Pattern,
    target::Target,
};

/// After an error the trait is still implemented, with the error as its body, so that its uses cause no more errors.
pub(crate) fn expand(item: &DeriveInput) -> TokenStream {
    let (mut target, mut generics) = (Target::of_derive(), item.generics.clone());
    let body = pattern(item, &mut target).and_then(|pattern| {
        let fields = fields(item)?;
        let has_types = item.generics.type_params().next().is_some();
        generics.make_where_clause().predicates.extend(fields.iter().filter_map(|field| field.bound(has_types)));
        body(&fields, &pattern, &target)
    });
    let body = body.unwrap_or_else(as_expression);
    generics.params.insert(0, parse_quote!('__h));
    let (parameters, _, predicates) = generics.split_for_impl();
    let (runtime, name, arguments) = (&target.runtime, &item.ident, arguments(&item.generics));
    quote! {
        #[automatically_derived]
        impl #parameters #runtime::FromRegex<'__h> for #name<#(#arguments),*> #predicates {
            fn from_regex(
                __haystack: &'__h ::core::primitive::str,
            ) -> ::core::result::Result<Self, #runtime::FromRegexError> {
                #body
            }
        }
    }
}

/// The item's parameters as arguments. A constant goes in braces: a bare `N` would mean a type `N`, if one is in scope.
fn arguments(generics: &Generics) -> Vec<TokenStream> {
    let argument = |parameter: &GenericParam| match parameter {
        GenericParam::Lifetime(lifetime) => lifetime.lifetime.to_token_stream(),
        GenericParam::Type(kind) => kind.ident.to_token_stream(),
        GenericParam::Const(constant) => {
            let name = &constant.ident;
            quote!({ #name })
        }
    };
    generics.params.iter().map(argument).collect()
}

/// The `#[regex…]` attributes among `all`, each with the place of that word.
fn ours(all: &[Attribute]) -> impl Iterator<Item = (proc_macro2::Span, &Meta)> {
    all.iter().filter_map(|attribute| {
        let name = attribute.path().get_ident().filter(|name| *name == "regex")?;
        Some((name.span(), &attribute.meta))
    })
}

fn pattern(item: &DeriveInput, target: &mut Target) -> Result<Pattern> {
    let help = r#"put one `#[regex(r"(?<field>…)")]` below the derive"#;
    match ours(&item.attrs).collect::<Vec<_>>()[..] {
        [] => Err(error(item.ident.span(), "`FromRegex` needs a pattern", help)),
        [(_, Meta::List(list @ MetaList { delimiter: MacroDelimiter::Paren(_), .. }))] => {
            list.parse_args_with(|input: ParseStream| Pattern::parse(input, target))
        }
        [(span, _)] => Err(error(span, "expected the pattern in parentheses", help)),
        [_, (span, _), ..] => Err(error(span, "`#[regex]` is given twice", help)),
    }
}

fn fields(item: &DeriveInput) -> Result<Vec<Field<'_>>> {
    let Data::Struct(DataStruct { fields: Fields::Named(fields), .. }) = &item.data else {
        let help = "name each field after a group, or use `rekiln::captures!` for a tuple";
        return Err(error(item.ident.span(), "`FromRegex` is derived only for a struct with named fields", help));
    };
    if let Some((span, _)) = fields.named.iter().find_map(|field| ours(&field.attrs).next()) {
        let help = "put the pattern on the struct; a field is filled from the group of its name";
        return Err(error(span, "`#[regex]` does not belong on a field", help));
    }
    Ok(fields.named.iter().filter_map(|field| Some(Field::new(field.ident.as_ref()?, &field.ty))).collect())
}

fn body(fields: &[Field], pattern: &Pattern, target: &Target) -> Result<TokenStream> {
    let runtime = &target.runtime;
    let (mut filled, mut errors) = (Vec::new(), Vec::new());
    for field in fields {
        match field.initializer(pattern.compiled.groups(), runtime) {
            Ok(tokens) => filled.push(tokens),
            Err(error) => errors.push(error),
        }
    }
    if let Some(errors) = combined(errors) {
        return Err(errors);
    }
    let search = target.search(pattern, &quote!(__haystack));
    Ok(quote! {
        let __groups = #search.ok_or(#runtime::FromRegexError::NoMatch)?;
        ::core::result::Result::Ok(Self { #(#filled),* })
    })
}
