//! `file = "…"`: a file of the user's package.

use std::{
    env,
    path::{Path, PathBuf},
};

use proc_macro2::{Span, TokenStream};
use quote::quote;
use rekiln_codegen::internal::FileError;
use syn::{Error, Result, Token, parse::ParseStream};

use crate::{error::error, remedy::Wanted, text::Text};

mod keyword {
    syn::custom_keyword!(file);
}

pub(crate) struct File {
    name: Text,
    path: PathBuf,
}

impl File {
    /// Reads `file = "…"`, if that comes next.
    pub(crate) fn parse(input: ParseStream) -> Result<Option<File>> {
        if !(input.peek(keyword::file) && input.peek2(Token![=])) {
            return Ok(None);
        }
        input.parse::<keyword::file>()?;
        input.parse::<Token![=]>()?;
        let name = Text::parse(input, Wanted::Path)?;
        let package = env::var("CARGO_MANIFEST_DIR").map_err(|cause| {
            let help = "build with cargo, or set it to the absolute path of the folder that the file is relative to";
            error(name.span, &format!("cannot read CARGO_MANIFEST_DIR: {cause}"), help)
        })?;
        Ok(Some(File { path: Path::new(&package).join(&name.value), name }))
    }

    pub(crate) fn read<T>(&self, reader: fn(&Path) -> std::result::Result<T, FileError>) -> Result<T> {
        reader(&self.path).map_err(|error| Error::new(self.span(), error))
    }

    pub(crate) fn span(&self) -> Span {
        self.name.span
    }

    /// Reports a refused pattern, which is on `line`.
    pub(crate) fn refusal(&self, error: &rekiln_codegen::Error, line: usize) -> Error {
        Error::new(self.span(), format_args!("{error}\nnote: in line {line} of {}", self.name.value))
    }

    /// Items that make the build depend on the file, so that editing it rebuilds the package.
    pub(crate) fn items(&self, runtime: &TokenStream) -> TokenStream {
        let (path, check) = (self.path.to_string_lossy(), self.name.check(runtime));
        quote!(#check const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);)
    }
}
