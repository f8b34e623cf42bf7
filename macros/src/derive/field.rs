//! One field of a struct that derives `FromRegex`, and how it is filled. Types are told apart by their spelling.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use rekiln_codegen::internal::Group;
use syn::{
    GenericArgument, Lifetime, PathArguments, PathSegment, Result, Type, WherePredicate, ext::IdentExt, parse_quote,
};

use crate::error::error;

pub(super) struct Field<'a> {
    name: &'a Ident,
    /// Whether the type is `Option<…>`. If so, `kind` is of what is inside.
    optional: bool,
    kind: Kind<'a>,
}

enum Kind<'a> {
    /// A `&str`, with its lifetime.
    Borrowed(Option<&'a Lifetime>),
    /// Any other type.
    Parsed(&'a Type),
}

impl<'a> Field<'a> {
    pub(super) fn new(name: &'a Ident, written: &'a Type) -> Field<'a> {
        let inner = inside_option(written);
        let kind = match bare(inner.unwrap_or(written)) {
            Type::Reference(text) if last_segment(&text.elem).is_some_and(|name| name.ident == "str") => {
                Kind::Borrowed(text.lifetime.as_ref())
            }
            other => Kind::Parsed(other),
        };
        Field { name, optional: inner.is_some(), kind }
    }

    /// What the impl must assume in order to fill this field.
    pub(super) fn bound(&self, has_type_parameters: bool) -> Option<WherePredicate> {
        match self.kind {
            Kind::Borrowed(lifetime) => lifetime.map(|lifetime| parse_quote!('__h: #lifetime)),
            Kind::Parsed(parsed) => has_type_parameters.then(|| parse_quote!(#parsed: ::core::str::FromStr)),
        }
    }

    /// `name: value`, where `__groups` holds the match.
    pub(super) fn initializer(&self, groups: &[Group], runtime: &TokenStream) -> Result<TokenStream> {
        let (field, name) = (self.name, self.name.unraw().to_string());
        let index = self.group_index(&name, groups)?;
        let value = match self.kind {
            Kind::Borrowed(_) if self.optional => quote!(__groups.optional_text(#index)),
            Kind::Borrowed(_) => quote!(__groups.required_text(#index)),
            Kind::Parsed(parsed) => {
                let expected = parsed.to_token_stream().to_string();
                let parse = |group| quote!(#runtime::__private::parse_field::<#parsed>(#group, #name, #expected));
                if self.optional {
                    let parse = parse(quote!(__group));
                    quote!(__groups.optional(#index).map(|__group| #parse).transpose()?)
                } else {
                    let parse = parse(quote!(__groups.required(#index)));
                    quote!(#parse?)
                }
            }
        };
        Ok(quote!(#field: #value))
    }

    fn group_index(&self, name: &str, groups: &[Group]) -> Result<usize> {
        let span = self.name.span();
        let Some(index) = groups.iter().position(|group| group.name.as_deref() == Some(name)) else {
            let names: Vec<&str> = groups.iter().filter_map(|group| group.name.as_deref()).collect();
            let mut help = format!("add `(?<{name}>…)` to the pattern");
            if !names.is_empty() {
                help += &format!(", or name the field after one of its groups: {}", names.join(", "));
            }
            return Err(error(span, &format!("the pattern has no group named `{name}`"), &help));
        };
        if groups[index].optional && !self.optional {
            let cause = format!("the group `{name}` may take no part in a match");
            return Err(error(span, &cause, "make the field's type an `Option<…>`"));
        }
        Ok(index)
    }
}

/// The type without the invisible group that `macro_rules!` puts around a `$type`.
fn bare(written: &Type) -> &Type {
    match written {
        Type::Group(group) => bare(&group.elem),
        other => other,
    }
}

fn last_segment(written: &Type) -> Option<&PathSegment> {
    match bare(written) {
        Type::Path(named) if named.qself.is_none() => named.path.segments.last(),
        _ => None,
    }
}

/// The `T` of `Option<T>`.
fn inside_option(written: &Type) -> Option<&Type> {
    let option = last_segment(written).filter(|name| name.ident == "Option")?;
    let PathArguments::AngleBracketed(arguments) = &option.arguments else { return None };
    match arguments.args.first()? {
        GenericArgument::Type(inner) => Some(inner),
        _ => None,
    }
}
