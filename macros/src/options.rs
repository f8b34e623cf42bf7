//! The `name = value` options after a pattern.

use proc_macro::TokenStream;
use rekiln_codegen::Options;

use crate::{cursor::Cursor, error::Error};

/// Reads options up to the end of the input. `crate = path` is allowed only if there is a `runtime` to put it in.
pub(crate) fn read(
    input: &mut Cursor,
    mut options: Options,
    mut runtime: Option<&mut TokenStream>,
) -> Result<Options, Error> {
    let valid = match runtime {
        Some(_) => "the options are `engine = NAME`, `parallel = true` and `crate = PATH`, each at most once",
        None => "the options are `engine = NAME` and `parallel = true`, each at most once",
    };
    let mut seen = Vec::new();
    while input.next_item()? {
        let span = input.span();
        let name = input.ident().ok_or_else(|| Error::new(span, "expected an option", valid))?.to_string();
        if seen.contains(&name) {
            return Err(Error::new(span, &format!("the option `{name}` is given twice"), valid));
        }
        let mut value = || {
            let value = input.eat("=").then(|| input.until(",")).filter(|value| !value.is_empty());
            let value = value.ok_or_else(|| Error::new(span, &format!("the option `{name}` has no value"), valid))?;
            Ok::<_, Error>((value.span(), value.rest()))
        };
        match (name.as_str(), &mut runtime) {
            ("engine", _) => {
                let (span, engine) = value()?;
                let engine = engine.to_string().trim_matches('"').parse();
                options = options.engine(engine.map_err(|error| Error::at(span, &error))?);
            }
            ("parallel", _) => {
                let (span, flag) = value()?;
                let not_a_flag = |_| Error::new(span, "`parallel` is `true` or `false`", "write `parallel = true`");
                options = options.parallel(flag.to_string().parse().map_err(not_a_flag)?);
            }
            ("crate", Some(runtime)) => {
                let (span, path) = value()?;
                let mut check = Cursor::new(path.clone(), span);
                if check.path().is_none() || !check.is_empty() {
                    return Err(Error::new(span, "`crate` is a path", "write it without quotes: `crate = my_rekiln`"));
                }
                **runtime = path;
            }
            _ => return Err(Error::new(span, &format!("unknown option `{name}`"), valid)),
        }
        seen.push(name);
    }
    Ok(options)
}
