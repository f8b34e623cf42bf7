//! Where an expansion finds the runtime, and which half of its API it is for.

use proc_macro::{Span, TokenStream};
use rekiln_codegen::{
    Options,
    internal::{self, Compiled},
};

use crate::{
    cursor::Cursor,
    error::Error,
    literal::Text,
    template::{code, fill},
};

pub(crate) struct Target {
    /// The path of the `rekiln` crate.
    pub(crate) runtime: TokenStream,
    /// Whether the user wrote that path, which may then mean nothing in another module.
    pub(crate) is_relative: bool,
    pub(crate) bytes: bool,
}

impl Target {
    /// Splits what a wrapper in `rekiln` adds from the user's input.
    pub(crate) fn read(input: TokenStream) -> (Target, Cursor) {
        let mut input = Cursor::new(input, Span::call_site());
        let runtime = input.take().into_iter().collect();
        let bytes = input.ident().is_some_and(|kind| kind.to_string() == "bytes");
        (Target { runtime, is_relative: false, bytes }, input)
    }

    pub(crate) fn options(&self) -> Options {
        Options::new().bytes(self.bytes)
    }

    /// The path of a public type.
    fn path(&self, name: &str) -> TokenStream {
        let module = if self.bytes { "::bytes" } else { "" };
        fill(&format!("RUNTIME{module}::{name}"), &[("RUNTIME", &self.runtime)])
    }

    /// The constant expression for a compiled pattern or set, with further `items` in its block.
    pub(crate) fn value(&self, compiled: &Compiled, items: &TokenStream) -> TokenStream {
        let holes = [("RUNTIME", &self.runtime), ("ITEMS", items), ("BODY", &code(&compiled.body()))];
        let name = [(self.bytes, "Bytes"), (true, "Regex"), (matches!(compiled, Compiled::Set(_)), "Set")];
        let name: String = name.into_iter().filter_map(|(applies, part)| applies.then_some(part)).collect();
        if self.is_relative {
            return fill("{ use RUNTIME::__v1 as rt; ITEMS BODY }", &holes);
        }
        // In a module of its own, no constant of the caller's can take the name of a variable.
        let module = format!("use RUNTIME::__v1 as rt; ITEMS pub(super) const VALUE: &rt::{name} = {{ BODY }};");
        fill(&format!("{{ mod __rekiln {{ {module} }} __rekiln::VALUE }}"), &holes)
    }

    /// An expression that searches `haystack`, and gives an `Option` of the groups.
    pub(crate) fn search(&self, compiled: &Compiled, haystack: &TokenStream) -> TokenStream {
        let (regex, value) = (self.path("Regex"), self.value(compiled, &TokenStream::new()));
        let template = format!("REGEX::__groups::<{}>(VALUE, HAYSTACK)", compiled.groups().len());
        fill(&template, &[("REGEX", &regex), ("VALUE", &value), ("HAYSTACK", haystack)])
    }

    /// Reports `error` in an expression of the type that the caller expects, so that its uses are still checked.
    pub(crate) fn stub(&self, name: &str, error: Error) -> TokenStream {
        let holes = [("TYPE", &self.path(name)), ("ERROR", &error.into_expression())];
        fill("::core::convert::identity::<&'static TYPE>(ERROR)", &holes)
    }
}

pub(crate) fn compile(pattern: &Text, options: &Options) -> Result<Compiled, Error> {
    internal::compile(&pattern.value, options).map_err(|error| Error::at(pattern.blame(&error), &error))
}
