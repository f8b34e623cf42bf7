//! Where an expansion finds the runtime, and which half of its API it is for.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use rekiln_codegen::{
    Options,
    internal::{Compiled, FORMAT},
};
use syn::{
    Error, Path, Result,
    parse::{Parse, ParseStream},
};

use crate::{error::as_expression, pattern::Pattern};

/// What a wrapper in `rekiln` passes on.
pub(crate) struct Call {
    pub(crate) target: Target,
    /// The user's own tokens.
    pub(crate) input: TokenStream,
}

impl Call {
    pub(crate) fn with_std(mut self) -> Call {
        self.target.has_std = true;
        self
    }
}

impl Parse for Call {
    fn parse(input: ParseStream) -> Result<Call> {
        let runtime = input.parse::<TokenTree>()?.into();
        let bytes = input.parse::<Ident>()? == "bytes";
        Ok(Call {
            target: Target { runtime, is_relative: false, is_derive: false, bytes, has_std: false },
            input: input.parse()?,
        })
    }
}

pub(crate) struct Target {
    /// The path of the `rekiln` crate.
    pub(crate) runtime: TokenStream,
    /// Whether the user wrote that path, which may then mean nothing in another module.
    is_relative: bool,
    /// A derive has no wrapper to give it `$crate`, so it takes the option `crate =`.
    pub(crate) is_derive: bool,
    pub(crate) bytes: bool,
    /// Whether the runtime is known to have its `std` feature.
    has_std: bool,
}

impl Target {
    pub(crate) fn of_derive() -> Target {
        Target { runtime: quote!(::rekiln), is_relative: false, is_derive: true, bytes: false, has_std: false }
    }

    pub(crate) fn rename(&mut self, runtime: &Path) {
        self.is_relative = runtime.leading_colon.is_none();
        self.runtime = runtime.to_token_stream();
    }

    pub(crate) fn options(&self) -> Options {
        Options::new().bytes(self.bytes).assume_std(self.has_std)
    }

    /// What a wrapper puts before the user's input.
    pub(crate) fn prefix(&self) -> TokenStream {
        let runtime = &self.runtime;
        if self.bytes { quote!(#runtime bytes) } else { quote!(#runtime str) }
    }

    /// The path of a public type.
    pub(crate) fn path(&self, name: &str) -> TokenStream {
        let (runtime, name) = (&self.runtime, format_ident!("{name}"));
        if self.bytes { quote!(#runtime::bytes::#name) } else { quote!(#runtime::#name) }
    }

    /// The constant expression for a compiled pattern or set, with further `items` in its block.
    pub(crate) fn value(&self, compiled: &Compiled, items: &TokenStream) -> TokenStream {
        let (runtime, hidden, body) = (&self.runtime, format_ident!("__v{FORMAT}"), body(compiled));
        if self.is_relative {
            return quote!({ #items { use #runtime::#hidden as rt; #body } });
        }
        let kind = self.path(if matches!(compiled, Compiled::Set(_)) { "RegexSet" } else { "Regex" });
        // In a module of its own, no constant of the caller's can take the name of a variable.
        quote!({
            #items
            mod __rekiln {
                use #runtime::#hidden as rt;
                pub(super) const VALUE: &#kind = { #body };
            }
            __rekiln::VALUE
        })
    }

    /// An expression that searches `haystack`, and gives an `Option` of the groups.
    pub(crate) fn search(&self, pattern: &Pattern, haystack: &TokenStream) -> TokenStream {
        let (regex, value) = (self.path("Regex"), self.value(&pattern.compiled, &pattern.items));
        let groups = pattern.compiled.groups().len();
        quote!(#regex::__groups::<#groups>(#value, #haystack))
    }

    /// Reports `error` in an expression of the type that the caller expects, so that its uses are still checked.
    pub(crate) fn stub(&self, name: &str, error: Error) -> TokenStream {
        let (kind, error) = (self.path(name), as_expression(error));
        quote!(::core::convert::identity::<&'static #kind>(#error))
    }
}

/// The matcher is text, which the compiler's own lexer reads. Macros run unoptimised, so it must never be walked here:
/// `proc_macro2`'s `parse` would lex it a second time, and syn would copy every token.
fn body(compiled: &Compiled) -> TokenStream {
    compiled.body().parse::<proc_macro::TokenStream>().expect("rekiln writes valid Rust tokens").into()
}
