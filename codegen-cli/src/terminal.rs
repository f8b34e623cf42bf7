//! Standard output, standard error and the progress line.

use std::{
    io::{self, Write},
    time::Duration,
};

use indicatif::{ProgressBar, ProgressStyle};
use rekiln_codegen::internal::Diagnostics;

/// Prints a command's result. A reader that has left, such as `head`, is no error.
pub fn print(output: &str, diagnostics: &mut Diagnostics) {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(output.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            diagnostics.error(format!("cannot write to standard output: {error}"), "check where it is redirected");
        }
        _ => {}
    }
}

/// Prints errors and warnings, in colour where that is wanted.
pub fn report(diagnostics: &Diagnostics) {
    let styled = anstream::AutoStream::choice(&io::stderr()) != anstream::ColorChoice::Never;
    let report = diagnostics.render(styled);
    if !report.is_empty() {
        // There is nowhere left to report a failure.
        let _ = writeln!(anstream::stderr(), "{report}");
    }
}

/// Runs `work` under a progress line, which is shown on a terminal only and wiped afterwards.
pub fn with_progress<T>(message: String, work: impl FnOnce(&ProgressBar) -> T) -> T {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}").expect("the template is valid");
    let line = ProgressBar::new_spinner().with_style(style).with_message(message);
    line.enable_steady_tick(Duration::from_millis(100));
    let result = work(&line);
    line.finish_and_clear();
    result
}

/// `text`, cut to `most` characters.
pub fn shorten(text: String, most: usize) -> String {
    text.char_indices().nth(most).map(|(cut, _)| format!("{}...", &text[..cut])).unwrap_or(text)
}
