//! A string that the user wrote: a literal, or `concat!` of literals.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::{Lit, LitStr, Macro, Result, parse::ParseStream};

use crate::{
    error::{error, next_item, place},
    remedy::{self, Wanted},
};

const NOT_THE_STANDARD_CONCAT: &str = "this `concat!` is not the standard one, and rekiln cannot expand other macros; \
    write the text as one literal, or call `std::concat!`";

pub(crate) struct Text {
    pub(crate) value: String,
    pub(crate) span: Span,
    written: Written,
}

enum Written {
    Literal(LitStr),
    /// The call, and for each literal in it the offset in `value` at which it starts, and its place.
    Concat(Macro, Vec<(usize, Span)>),
}

impl Text {
    pub(crate) fn parse(input: ParseStream, wanted: Wanted) -> Result<Text> {
        let (span, start) = (place(input), input.fork());
        if input.peek(LitStr) {
            let literal: LitStr = input.parse()?;
            if literal.suffix().is_empty() {
                return Ok(Text { value: literal.value(), span, written: Written::Literal(literal) });
            }
        } else if let Some(call) = input.parse().ok().filter(is_concat) {
            let mut joined = Joined::default();
            joined.push_call(&call)?;
            return Ok(Text { value: joined.value, span, written: Written::Concat(call, joined.parts) });
        }
        Err(remedy::not_a_string(&start, wanted))
    }

    /// The literal that `error` is about.
    pub(crate) fn blame(&self, error: &rekiln_codegen::Error) -> Span {
        let (Written::Concat(_, parts), Some(fault)) = (&self.written, error.span()) else { return self.span };
        parts.iter().rfind(|(start, _)| *start <= fault.start).map_or(self.span, |(_, span)| *span)
    }

    /// An item that fails the build if the compiler makes other text of this than we did. A macro sees only the name
    /// `concat`, and cannot ask whose macro that is.
    pub(crate) fn check(&self, runtime: &TokenStream) -> Option<TokenStream> {
        let Written::Concat(call, _) = &self.written else { return None };
        let value = &self.value;
        Some(quote_spanned! {Span::call_site().located_at(self.span)=>
            const _: () = ::core::assert!(#runtime::__private::same_text(#call, #value), #NOT_THE_STANDARD_CONCAT);
        })
    }
}

impl ToTokens for Text {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match &self.written {
            Written::Literal(literal) => literal.to_tokens(tokens),
            Written::Concat(call, _) => call.to_tokens(tokens),
        }
    }
}

fn is_concat(call: &Macro) -> bool {
    call.path.segments.last().is_some_and(|name| name.ident == "concat")
}

/// The work of `concat!`, done again here.
#[derive(Default)]
struct Joined {
    value: String,
    parts: Vec<(usize, Span)>,
}

impl Joined {
    fn push_call(&mut self, call: &Macro) -> Result<()> {
        call.parse_body_with(|arguments: ParseStream| {
            while !arguments.is_empty() {
                self.push_argument(arguments)?;
                next_item(arguments)?;
            }
            Ok(())
        })
    }

    fn push_argument(&mut self, input: ParseStream) -> Result<()> {
        let span = place(input);
        if input.peek(Lit) {
            if let Some(value) = printed(&input.parse()?) {
                self.parts.push((self.value.len(), span));
                self.value += &value;
                return Ok(());
            }
        } else if let Some(call) = input.parse().ok().filter(is_concat) {
            return self.push_call(&call);
        }
        Err(error(span, "expected one literal", remedy::IN_CONCAT))
    }
}

/// What `concat!` makes of a literal: an integer in decimal, a float as it is written, and neither with its suffix.
fn printed(literal: &Lit) -> Option<String> {
    let as_written =
        || Some(literal.to_token_stream().to_string().strip_suffix(literal.suffix())?.replace(['_', ' '], ""));
    match literal {
        Lit::Str(text) if text.suffix().is_empty() => Some(text.value()),
        Lit::Char(character) => Some(character.value().into()),
        Lit::Bool(flag) => Some(flag.value.to_string()),
        Lit::Int(number) if !number.suffix().starts_with('f') => Some(number.base10_digits().to_owned()),
        Lit::Int(_) | Lit::Float(_) => as_written(),
        _ => None,
    }
}
