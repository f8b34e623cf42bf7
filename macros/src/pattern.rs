//! One pattern with its options: the input that `regex!`, `captures!` and the derive share.

use proc_macro2::TokenStream;
use quote::ToTokens;
use rekiln_codegen::internal::{self, Compiled};
use syn::{Error, Result, parse::ParseStream};

use crate::{file::File, options, remedy::Wanted, target::Target, text::Text};

pub(crate) struct Pattern {
    pub(crate) compiled: Compiled,
    /// What must be expanded beside the matcher, in the user's scope.
    pub(crate) items: TokenStream,
}

impl Pattern {
    /// Reads all of `input` and compiles it. The derive's `crate =` option changes `target`.
    pub(crate) fn parse(input: ParseStream, target: &mut Target) -> Result<Pattern> {
        let Some(file) = File::parse(input)? else {
            let text = Text::parse(input, Wanted::Pattern)?;
            let compiled = internal::compile(&text.value, &options::parse(input, target)?);
            let compiled = compiled.map_err(|error| Error::new(text.blame(&error), error))?;
            return Ok(Pattern { compiled, items: text.check(&target.runtime).into_token_stream() });
        };
        let options = options::parse(input, target)?;
        let entry = file.read(internal::read_pattern)?;
        let compiled = internal::compile(&entry.pattern, &options).map_err(|error| {
            let before = &entry.pattern[..error.span().map_or(0, |fault| fault.start)];
            file.refusal(&error, entry.line + before.matches('\n').count())
        })?;
        Ok(Pattern { compiled, items: file.items(&target.runtime) })
    }
}
