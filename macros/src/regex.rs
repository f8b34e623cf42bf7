//! `regex!` and `captures!`.

use proc_macro::{Delimiter, TokenStream};
use rekiln_codegen::internal::{Compiled, Group};

use crate::{
    cursor::Cursor,
    error::Error,
    literal, options,
    target::{Target, compile},
    template::{code, fill},
};

pub(crate) fn expand_regex(input: TokenStream) -> TokenStream {
    let (target, input) = Target::read(input);
    match read_and_compile(input, &target) {
        Ok(compiled) => target.value(&compiled, &TokenStream::new()),
        Err(error) => target.stub("Regex", error),
    }
}

/// The wrapper has moved the haystack, in parentheses, before the pattern.
pub(crate) fn expand_captures(input: TokenStream) -> TokenStream {
    let (target, mut input) = Target::read(input);
    let haystack = input.group(Delimiter::Parenthesis).map(|group| group.stream()).unwrap_or_default();
    match read_and_compile(input, &target) {
        Ok(compiled) => {
            let item = |(index, group): (usize, &Group)| {
                format!("__groups.{}_text({index}),", if group.optional { "optional" } else { "required" })
            };
            let items: String = compiled.groups().iter().enumerate().skip(1).map(item).collect();
            let holes = [("SEARCH", &target.search(&compiled, &haystack)), ("ITEMS", &code(&items))];
            fill("SEARCH.map(|__groups| (ITEMS))", &holes)
        }
        Err(error) => error.into_expression(),
    }
}

fn read_and_compile(mut input: Cursor, target: &Target) -> Result<Compiled, Error> {
    let pattern = literal::text(&mut input, "the pattern")?;
    compile(&pattern, &options::read(&mut input, target.options(), None)?)
}
