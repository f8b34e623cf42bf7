//! Summarises a web server's access log, in the Common or Combined Log Format.
//!
//! ```text
//! cargo run --example access_log            # a small sample
//! cargo run --example access_log -- FILE
//! ```

use std::{
    collections::BTreeMap,
    env, fmt,
    fs::File,
    io::{self, BufRead, BufReader, Write},
    path::Path,
    process::ExitCode,
};

use rekiln::{FromRegex, captures};

const USAGE: &str = "usage: access_log [FILE]\nSummarises an access log, or a built-in sample if no file is named.";
const SAMPLE: &str = include_str!("access.log");

/// One line of the log. The pattern is compiled, and checked against the fields, when this program is built.
#[derive(FromRegex)]
#[regex(r#"^(?<client>\S+) \S+ \S+ \[[^\]]+\] "(?<request>(?:[^"\\]|\\.)*)" (?<status>[0-9]{3}) (?:(?<size>[0-9]+)|-)(?:\s|$)"#)]
struct Entry<'a> {
    client: &'a str,
    request: &'a str,
    status: u16,
    size: Option<u64>,
}

#[derive(Default)]
struct Summary {
    requests: u64,
    bytes: u128,
    statuses: Tally,
    paths: Tally,
    clients: Tally,
    skipped: u64,
    /// The number of the first line that was skipped, and why.
    first_skipped: Option<String>,
}

impl Summary {
    fn read(log: impl BufRead) -> io::Result<Summary> {
        let mut summary = Summary::default();
        for (number, line) in (1u64..).zip(log.split(b'\n')) {
            let line = line?;
            let line = String::from_utf8_lossy(&line);
            match Entry::from_regex(line.trim_start_matches('\u{FEFF}')) {
                Ok(entry) => summary.add(&entry),
                Err(_) if line.trim().is_empty() => {}
                Err(error) => {
                    summary.skipped += 1;
                    summary.first_skipped.get_or_insert_with(|| format!("line {number}: {error}"));
                }
            }
        }
        Ok(summary)
    }

    fn add(&mut self, entry: &Entry<'_>) {
        self.requests += 1;
        self.bytes += u128::from(entry.size.unwrap_or(0));
        self.statuses.add(&entry.status.to_string());
        self.clients.add(entry.client);
        if let Some((path,)) = captures!(r"^[A-Z]+ ([^ ?]+)", entry.request) {
            self.paths.add(path);
        }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "requests: {}\nbytes sent: {}", self.requests, self.bytes)?;
        if let Some(first) = &self.first_skipped {
            writeln!(f, "lines skipped: {} (the first is {first})", self.skipped)?;
        }
        write!(f, "\ntop statuses\n{}\ntop paths\n{}\ntop clients\n{}", self.statuses, self.paths, self.clients)
    }
}

/// How often each value was seen. It prints the ten most frequent.
#[derive(Default)]
struct Tally(BTreeMap<String, u64>);

impl Tally {
    fn add(&mut self, value: &str) {
        *self.0.entry(value.to_owned()).or_default() += 1;
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows: Vec<_> = self.0.iter().collect();
        rows.sort_by(|a, b| b.1.cmp(a.1));
        rows.iter().take(10).try_for_each(|(value, count)| writeln!(f, "{count:>8}  {}", value.escape_debug()))
    }
}

fn report(path: Option<&Path>) -> Result<String, String> {
    let name = path.unwrap_or(Path::new("the sample")).display();
    let summary = match path {
        Some(path) => File::open(path).and_then(|file| Summary::read(BufReader::new(file))),
        None => Summary::read(SAMPLE.as_bytes()),
    };
    let summary = summary.map_err(|error| format!("cannot read {name}: {error}\nhelp: name a readable log file"))?;
    if summary.requests == 0 && summary.skipped > 0 {
        let like = SAMPLE.lines().next().unwrap_or_default();
        return Err(format!("{name} has no log entries\nhelp: it must be uncompressed UTF-8, with lines like\n{like}"));
    }
    Ok(summary.to_string())
}

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let output = match arguments.as_slice() {
        [flag] if flag == "-h" || flag == "--help" => Ok(format!("{USAGE}\n")),
        [] | [_] => report(arguments.first().map(Path::new)),
        _ => Err(format!("too many arguments\n{USAGE}")),
    };
    let printed = output.and_then(|text| match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("cannot write the summary: {error}")),
        _ => Ok(()),
    });
    printed.inspect_err(|message| eprintln!("error: {message}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn the_sample_is_summarised_however_it_is_saved() {
    let clean = report(None).unwrap();
    for part in ["requests: 11\nbytes sent: 47369\n", "skipped: 1 (the first is line 11:", "paths\n       3  /glazes\n"]
    {
        assert!(clean.contains(part), "no {part:?} in\n{clean}");
    }
    let saved = format!("\u{FEFF}{}\r\n", SAMPLE.replace('\n', "\r\n"));
    assert_eq!(Summary::read(saved.as_bytes()).unwrap().to_string(), clean);
}

#[test]
fn a_file_that_is_no_log_is_an_error() {
    assert!(report(Some(Path::new("Cargo.toml"))).unwrap_err().starts_with("Cargo.toml has no log entries"));
    assert!(report(Some(Path::new("absent.log"))).unwrap_err().starts_with("cannot read absent.log"));
}
