//! The `name = value` options after a pattern.

use proc_macro2::{Ident, Span, TokenTree};
use rekiln_codegen::{Engine, Options};
use syn::{Error, LitBool, LitStr, Path, Result, Token, ext::IdentExt, parse::ParseStream};

use crate::{
    error::{error, next_item, place},
    target::Target,
};

/// Reads options up to the end of the input.
pub(crate) fn parse(input: ParseStream, target: &mut Target) -> Result<Options> {
    let valid = if target.is_derive {
        "the options are `engine = NAME`, `parallel = true`, `possessive = true` and `crate = PATH`, each at most once"
    } else {
        "the options are `engine = NAME`, `parallel = true` and `possessive = true`, each at most once"
    };
    let (mut options, mut seen) = (target.options(), Vec::new());
    while next_item(input)? {
        let span = place(input);
        let name = input.call(Ident::parse_any).map_err(|_| error(span, "expected an option", valid))?.to_string();
        if seen.contains(&name) {
            return Err(error(span, &format!("the option `{name}` is given twice"), valid));
        }
        // Passes the `=`, and gives the place of the value.
        let value = || {
            let has_value = input.parse::<Token![=]>().is_ok() && !input.is_empty() && !input.peek(Token![,]);
            has_value
                .then(|| place(input))
                .ok_or_else(|| error(span, &format!("the option `{name}` has no value"), valid))
        };
        match name.as_str() {
            "engine" => options = options.engine(engine(input, value()?)?),
            "parallel" => options = options.parallel(flag(input, value()?, &name)?),
            "possessive" => options = options.possessive(flag(input, value()?, &name)?),
            "crate" if target.is_derive => target.rename(&path(input, value()?)?),
            _ => return Err(error(span, &format!("unknown option `{name}`"), valid)),
        }
        seen.push(name);
    }
    Ok(options)
}

/// The name of an engine, bare or in quotes.
fn engine(input: ParseStream, span: Span) -> Result<Engine> {
    let name = if input.peek(LitStr) {
        input.parse::<LitStr>()?.value()
    } else if input.peek(Ident::peek_any) {
        input.call(Ident::parse_any)?.to_string()
    } else {
        input.parse::<TokenTree>()?.to_string()
    };
    name.parse().map_err(|error| Error::new(span, error))
}

/// Reads the one option of a set, if it is next.
pub(crate) fn possessive(input: ParseStream) -> Result<Option<bool>> {
    if input.cursor().ident().is_none_or(|(name, _)| name != "possessive") || !input.peek2(Token![=]) {
        return Ok(None);
    }
    input.parse::<Ident>()?;
    input.parse::<Token![=]>()?;
    flag(input, place(input), "possessive").map(Some)
}

fn flag(input: ParseStream, span: Span, name: &str) -> Result<bool> {
    let not_a_flag = |_| error(span, &format!("`{name}` is `true` or `false`"), &format!("write `{name} = true`"));
    Ok(input.parse::<LitBool>().map_err(not_a_flag)?.value)
}

fn path(input: ParseStream, span: Span) -> Result<Path> {
    let not_a_path = |_| error(span, "`crate` is a path", "write it without quotes: `crate = my_rekiln`");
    input.call(Path::parse_mod_style).map_err(not_a_path)
}
