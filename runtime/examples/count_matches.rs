//! Counts the words "error" and "warning": in a file on every core, or in standard input as a stream.
//!
//! ```text
//! cargo run --release --features parallel --example count_matches -- FILE
//! cat FILE | cargo run --release --features parallel --example count_matches
//! ```

use std::{
    env, fs,
    io::{self, IsTerminal, Read, Write},
    path::Path,
    process::ExitCode,
};

use rekiln::bytes::{Regex, regex};

const USAGE: &str = "usage: count_matches [FILE]
Counts the words \"error\" and \"warning\". FILE is read into memory and searched on every core.
Standard input is searched as it arrives, in constant memory.";

/// No two matches of this pattern overlap, so counting their ends counts the matches.
static WORDS: &Regex = regex!(r"(?i)\b(?:error|warning)\b", parallel = true);

fn count_file(path: &Path) -> Result<String, String> {
    let help = "help: name a readable file, or pipe in one that does not fit in memory";
    let text = fs::read(path).map_err(|error| format!("cannot read {}: {error}\n{help}", path.display()))?;
    Ok(format!("{} matches in {} bytes", WORDS.par_count_ends(&text), text.len()))
}

fn count_stream(mut input: impl Read) -> Result<String, String> {
    let (mut stream, mut chunk) = (WORDS.stream(), vec![0; 1 << 16]);
    let (mut count, mut last) = (0u64, None);
    let mut on_end = |end| (count, last) = (count + 1, Some(end));
    loop {
        match input.read(&mut chunk) {
            Ok(0) => break,
            Ok(len) => stream.feed(&chunk[..len], &mut on_end),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(format!("cannot read standard input: {error}")),
        }
    }
    let len = stream.offset();
    stream.finish(on_end);
    let last = last.map(|end| format!("; the last ends at {end}")).unwrap_or_default();
    Ok(format!("{count} matches in {len} bytes{last}"))
}

fn run() -> Result<(), String> {
    let mut arguments = env::args_os().skip(1);
    let line = match (arguments.next(), arguments.next()) {
        (_, Some(_)) => return Err(format!("expected at most one file\n{USAGE}")),
        (Some(word), _) if word == "-h" || word == "--help" => USAGE.to_owned(),
        (Some(path), _) if path != "-" => count_file(Path::new(&path))?,
        (None, _) if io::stdin().is_terminal() => return Err(format!("no input\n{USAGE}")),
        _ => count_stream(io::stdin().lock())?,
    };
    let failure = writeln!(io::stdout(), "{line}").err().filter(|error| error.kind() != io::ErrorKind::BrokenPipe);
    failure.map_or(Ok(()), |error| Err(format!("cannot write the count: {error}")))
}

fn main() -> ExitCode {
    let Err(message) = run() else { return ExitCode::SUCCESS };
    eprintln!("error: {message}");
    ExitCode::FAILURE
}

#[test]
fn a_word_cut_between_reads_counts_once() {
    let input = b"Err".chain(&b"or, errors \xFF warning"[..]);
    assert_eq!(count_stream(input).unwrap(), "2 matches in 23 bytes; the last ends at 23");
}

#[test]
fn a_file_and_a_stream_agree() {
    let path = Path::new("examples/count_matches.rs");
    let (whole, streamed) = (count_file(path).unwrap(), count_stream(fs::File::open(path).unwrap()).unwrap());
    assert!(streamed.starts_with(&format!("{whole}; the last")), "{whole} but {streamed}");
}
