//! `rekiln generate`.

use std::{io, path::Path};

use rekiln_codegen::{
    Builder,
    internal::{Comparison, Diagnostics, Module, Progress, assemble, escape},
};

use crate::{args::Generate, terminal::with_progress};

/// Returns the module if it is to go to standard output.
pub fn run(arguments: &Generate, diagnostics: &mut Diagnostics) -> Option<String> {
    let mut builder = Builder::new();
    builder.file(&arguments.file).runtime(&arguments.runtime);
    let mut module = with_progress("reading".to_owned(), |line| {
        assemble(&builder, &mut |Progress { name, done, total }| {
            line.set_message(format!("compiling {} ({} of {total})", escape(name), done + 1));
        })
    });
    match &arguments.output {
        Some(output) if arguments.check && module.code.is_some() => check(&mut module, output),
        Some(output) => module.write(output),
        None => {}
    }
    *diagnostics = module.diagnostics;
    module.code.filter(|_| arguments.output.is_none())
}

fn check(module: &mut Module, output: &Path) {
    let mut help = "run the same command without `--check`".to_owned();
    let state = match module.compare(output) {
        Ok(Comparison::Same) => return,
        Ok(Comparison::OtherUnicode { file, module }) => {
            help += &format!(" to move to Unicode {module}, or check with a `rekiln` command that has Unicode {file}");
            format!("is stale: it was made with Unicode {file}, and this command's regex-syntax has Unicode {module}")
        }
        Ok(Comparison::Different) => "is stale".to_owned(),
        Err(error) if error.kind() == io::ErrorKind::NotFound => "is missing".to_owned(),
        Err(error) => format!("cannot be read: {error}"),
    };
    module.diagnostics.error(format!("`{}` {state}", output.display()), help);
}
