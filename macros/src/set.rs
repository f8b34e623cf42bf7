//! `regex_set!`.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use rekiln_codegen::{Options, internal, syntax};
use syn::{
    Attribute, Error, Meta, Result, Token, bracketed,
    parse::{ParseStream, Parser},
    token::Bracket,
};

use crate::{
    error::{combined, error, next_item, place},
    file::File,
    options,
    remedy::{self, Wanted},
    target::{Call, Target},
    text::Text,
};

/// More errors than this would only hide the first ones.
const ERRORS_SHOWN: usize = 20;

/// A set with more bytes of patterns than this reports its first error only. An unoptimised macro would take seconds to
/// find the others.
const LARGE_SET: usize = 1 << 20;

const FORMS: &str = r#"write `regex_set!([r"one", r"two"])` or `regex_set!(file = "rules.txt")`"#;

type Setting<'a> = (&'a Target, &'a Options);

enum Source {
    List(Vec<Member>, Span),
    File(File),
}

struct Member {
    /// The predicate of each `#[cfg(…)]` on it.
    conditions: Vec<TokenStream>,
    text: Text,
}

pub(crate) fn expand(Call { target, input }: Call) -> TokenStream {
    let expansion = parse.parse2(input).and_then(|(source, possessive)| {
        let options = possessive.map_or(target.options(), |possessive| target.options().possessive(possessive));
        match source {
            Source::File(file) => from_file(&file, (&target, &options)),
            Source::List(members, span) => match members.iter().find_map(|member| member.conditions.first()) {
                Some(condition) => Ok(branch_on(condition, (&members, possessive), &target)),
                None => from_list(&members, span, (&target, &options)),
            },
        }
    });
    expansion.unwrap_or_else(|error| target.stub("RegexSet", error))
}

/// The patterns, and the value of `possessive`.
fn parse(input: ParseStream) -> Result<(Source, Option<bool>)> {
    let (span, start) = (place(input), input.fork());
    // `RegexSet::new(&[…])` is a common spelling, so the `&` may stay.
    input.parse::<Option<Token![&]>>()?;
    let source = if input.peek(Bracket) {
        let list;
        bracketed!(list in input);
        let mut members = Vec::new();
        while !list.is_empty() {
            members.push(Member::parse(&list)?);
            next_item(&list)?;
        }
        Source::List(members, span)
    } else {
        Source::File(File::parse(input)?.ok_or_else(|| remedy::not_a_list(&start, FORMS))?)
    };
    let possessive = if next_item(input)? { options::possessive(input)? } else { None };
    if if possessive.is_some() { next_item(input)? } else { !input.is_empty() } {
        return Err(error(place(input), "a set takes one list or one file, and no option but `possessive`", FORMS));
    }
    Ok((source, possessive))
}

impl Member {
    fn parse(input: ParseStream) -> Result<Member> {
        let condition = |attribute: Attribute| match attribute.meta {
            Meta::List(list) if list.path.is_ident("cfg") => Ok(list.tokens),
            _ => {
                let help = "remove it; a comment here starts with `//`, not `///`";
                Err(error(attribute.pound_token.span, "`#[cfg(…)]` is the only attribute that a pattern takes", help))
            }
        };
        let conditions = input.call(Attribute::parse_outer)?.into_iter().map(condition).collect::<Result<_>>()?;
        Ok(Member { conditions, text: Text::parse(input, Wanted::Member)? })
    }
}

/// A macro cannot evaluate `cfg`. So this calls itself twice, as if `condition` held and as if it did not, and the
/// compiler expands the call that applies.
fn branch_on(
    condition: &TokenStream,
    (members, possessive): (&[Member], Option<bool>),
    target: &Target,
) -> TokenStream {
    let (runtime, prefix, kind) = (&target.runtime, target.prefix(), target.path("RegexSet"));
    let option = possessive.map(|possessive| quote!(, possessive = #possessive));
    let spelling = condition.to_string();
    let call = |holds: bool| {
        let kept = members.iter().filter_map(|Member { conditions, text }| {
            let open: Vec<_> = conditions.iter().filter(|other| other.to_string() != spelling).collect();
            (holds || open.len() == conditions.len()).then(|| quote!(#(#[cfg(#open)])* #text))
        });
        quote!(#runtime::__private::expand_regex_set!(#prefix [#(#kept),*] #option))
    };
    let (with, without) = (call(true), call(false));
    quote!({
        #[cfg(#condition)]
        const __REKILN_SET: &#kind = #with;
        #[cfg(not(#condition))]
        const __REKILN_SET: &#kind = #without;
        __REKILN_SET
    })
}

fn from_list(members: &[Member], span: Span, (target, options): Setting) -> Result<TokenStream> {
    let patterns: Vec<&str> = members.iter().map(|member| member.text.value.as_str()).collect();
    let checks = members.iter().filter_map(|member| member.text.check(&target.runtime)).collect();
    compile(&patterns, &checks, span, (target, options), |index, error| {
        Error::new(members[index].text.blame(error), format_args!("{error}\nnote: in the pattern at index {index}"))
    })
}

fn from_file(file: &File, (target, options): Setting) -> Result<TokenStream> {
    let entries = file.read(internal::read_list)?;
    let patterns: Vec<&str> = entries.iter().map(|entry| entry.pattern.as_str()).collect();
    let items = file.items(&target.runtime);
    compile(&patterns, &items, file.span(), (target, options), |index, error| file.refusal(error, entries[index].line))
}

/// `refusal` reports the pattern with an index; what is wrong with the whole set is reported at `span`.
fn compile(
    patterns: &[&str],
    items: &TokenStream,
    span: Span,
    (target, options): Setting,
    refusal: impl Fn(usize, &rekiln_codegen::Error) -> Error,
) -> Result<TokenStream> {
    if patterns.iter().map(|pattern| pattern.len()).sum::<usize>() > LARGE_SET {
        for (index, pattern) in patterns.iter().enumerate() {
            syntax::parse(pattern, options).map_err(|error| refusal(index, &error))?;
        }
    }
    let errors = match internal::compile_set(patterns, options) {
        Ok(compiled) => return Ok(target.value(&compiled, items)),
        Err(errors) => errors,
    };
    let placed = |error: &rekiln_codegen::Error| match error.index() {
        Some(index) => refusal(index, error),
        None => Error::new(span, error),
    };
    let more = (errors.len() > ERRORS_SHOWN).then(|| {
        let cause = format!("{} patterns of this set are refused, and {ERRORS_SHOWN} are shown", errors.len());
        error(span, &cause, "mend those to see the rest")
    });
    Err(combined(errors.iter().take(ERRORS_SHOWN).map(placed).chain(more)).expect("a refusal has a cause"))
}
