//! `#[derive(FromRegex)]`.

mod item;

use proc_macro::{Delimiter, Span, TokenStream, TokenTree};
use rekiln_codegen::{
    Options,
    internal::{Compiled, Group},
};

use self::item::{Field, Item, Kind};
use crate::{
    cursor::Cursor,
    error::Error,
    literal, options,
    target::{Target, compile},
    template::{code, fill},
};

const IMPL: &str = "
    #[automatically_derived]
    impl<'__h, PARAMETERS> RUNTIME::FromRegex<'__h> for NAME<ARGUMENTS> where PREDICATES {
        fn from_regex(
            __haystack: &'__h ::core::primitive::str,
        ) -> ::core::result::Result<Self, RUNTIME::FromRegexError> {
            BODY
        }
    }";

const BODY: &str = "
    let __groups = SEARCH.ok_or(RUNTIME::FromRegexError::NoMatch)?;
    ::core::result::Result::Ok(Self { FIELDS })";

/// After an error the trait is still implemented, with the error as its body, so that its uses cause no more errors.
pub(crate) fn expand(input: TokenStream) -> TokenStream {
    let Some(item) = Item::read(input) else {
        let error = Error::new(Span::call_site(), "cannot read this item", "derive `FromRegex` for a struct");
        return fill("const _: () = ERROR;", &[("ERROR", &error.into_expression())]);
    };
    let mut target = Target { runtime: code("::rekiln"), is_relative: false, bytes: false };
    let mut predicates = item.generics.predicates.clone();
    let body = read_and_compile(&item, &mut target).and_then(|compiled| {
        let fields = item.fields()?;
        predicates.extend(fields.iter().map(|field| bound(field, &item)));
        body(&fields, &compiled, &target)
    });
    let holes = [
        ("RUNTIME", &target.runtime),
        ("NAME", &TokenTree::from(item.name).into()),
        ("PARAMETERS", &item.generics.parameters),
        ("ARGUMENTS", &item.generics.arguments),
        ("PREDICATES", &predicates),
        ("BODY", &body.unwrap_or_else(Error::into_expression)),
    ];
    fill(IMPL, &holes)
}

fn read_and_compile(item: &Item, target: &mut Target) -> Result<Compiled, Error> {
    let help = r#"put one `#[regex(r"(?<field>…)")]` below the derive"#;
    let (span, mut attribute) = match item.attributes.as_slice() {
        [] => return Err(Error::new(item.name.span(), "`FromRegex` needs a pattern", help)),
        [only] => only.clone(),
        [_, (span, _), ..] => return Err(Error::new(*span, "`#[regex]` is given twice", help)),
    };
    let arguments = attribute.group(Delimiter::Parenthesis);
    let arguments = arguments.ok_or_else(|| Error::new(span, "expected the pattern in parentheses", help))?;
    let mut arguments = Cursor::inside(&arguments);
    let pattern = literal::text(&mut arguments, "the pattern")?;
    let default = target.runtime.to_string();
    let options = options::read(&mut arguments, Options::new(), Some(&mut target.runtime))?;
    target.is_relative = target.runtime.to_string() != default;
    compile(&pattern, &options)
}

/// What the impl must assume in order to fill `field`.
fn bound(field: &Field, item: &Item) -> TokenStream {
    match &field.kind {
        Kind::Borrowed(lifetime) => fill("'__h: LIFETIME,", &[("LIFETIME", lifetime)]),
        Kind::Parsed(parsed) if item.generics.has_types => fill("TYPE: ::core::str::FromStr,", &[("TYPE", parsed)]),
        Kind::Parsed(_) => TokenStream::new(),
    }
}

fn body(fields: &[Field], compiled: &Compiled, target: &Target) -> Result<TokenStream, Error> {
    let (mut filled, mut errors) = (TokenStream::new(), Vec::new());
    for field in fields {
        match initializer(field, compiled.groups(), target) {
            Ok(tokens) => filled.extend(tokens),
            Err(error) => errors.push(error),
        }
    }
    if !errors.is_empty() {
        return Err(Error::all(errors));
    }
    let search = target.search(compiled, &code("__haystack"));
    Ok(fill(BODY, &[("RUNTIME", &target.runtime), ("SEARCH", &search), ("FIELDS", &filled)]))
}

/// `name: value,` for one field.
fn initializer(field: &Field, groups: &[Group], target: &Target) -> Result<TokenStream, Error> {
    let written = field.name.to_string();
    let name = written.trim_start_matches("r#");
    let index = group_for(field, name, groups)?;
    let (value, parsed) = match &field.kind {
        Kind::Borrowed(_) if field.optional => (format!("__groups.optional_text({index})"), TokenStream::new()),
        Kind::Borrowed(_) => (format!("__groups.required_text({index})"), TokenStream::new()),
        Kind::Parsed(parsed) => {
            let expected = parsed.to_string();
            let parse = |group: &str| format!("RUNTIME::__v1::parse_field::<TYPE>({group}, {name:?}, {expected:?})");
            let value = if field.optional {
                format!("__groups.optional({index}).map(|__group| {}).transpose()?", parse("__group"))
            } else {
                parse(&format!("__groups.required({index})")) + "?"
            };
            (value, parsed.clone())
        }
    };
    let holes =
        [("NAME", &TokenTree::from(field.name.clone()).into()), ("RUNTIME", &target.runtime), ("TYPE", &parsed)];
    Ok(fill(&format!("NAME: {value},"), &holes))
}

/// The index of the group that fills `field`.
fn group_for(field: &Field, name: &str, groups: &[Group]) -> Result<usize, Error> {
    let span = field.name.span();
    let Some(index) = groups.iter().position(|group| group.name.as_deref() == Some(name)) else {
        let names: Vec<&str> = groups.iter().filter_map(|group| group.name.as_deref()).collect();
        let mut help = format!("add `(?<{name}>…)` to the pattern");
        if !names.is_empty() {
            help += &format!(", or name the field after one of its groups: {}", names.join(", "));
        }
        return Err(Error::new(span, &format!("the pattern has no group named `{name}`"), &help));
    };
    if groups[index].optional && !field.optional {
        let cause = format!("the group `{name}` may take no part in a match");
        return Err(Error::new(span, &cause, "make the field's type an `Option<…>`"));
    }
    Ok(index)
}
