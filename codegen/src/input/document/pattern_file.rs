//! The TOML pattern file: `[fragments]`, `[patterns]` and `[sets.NAME]`.

use std::{
    collections::HashMap,
    ops::Range,
    path::{Path, PathBuf},
    sync::Arc,
};

use toml::{
    Spanned,
    de::{DeString, DeTable, DeValue},
};

use super::{
    Document, Item, Patterns, boundary,
    fragments::Fragments,
    quoted::{self, USE_SINGLE_QUOTES},
    read_members,
    text::{Place, Source, Text},
    warnings,
};
use crate::{
    Engine, Options,
    input::source::read_text,
    limits::{FILE_BYTES, PATTERN_BYTES, SET_PATTERNS},
};

type Key<'i> = Spanned<DeString<'i>>;
type Value<'i> = Spanned<DeValue<'i>>;

const EXAMPLE: &str = r"a pattern file is TOML: a line `[patterns]`, then lines like `NUMBER = '\d+'`";
/// In a larger file only the first syntax error is sought: a wrong file would have one at every token.
const RECOVERY_BYTES: usize = 1 << 20;
/// After this many lines of bad syntax the rest is noise.
const SYNTAX_ERRORS: usize = 20;
/// The work of reading one entry, which may look for a file, in the units of `Diagnostics::affords`.
const ENTRY_WORK: usize = 16;

impl Document {
    /// Adds the items of a pattern file, in the order in which they are written.
    pub fn read(&mut self, path: &Path) {
        self.files.push(path.to_owned());
        match read_text(path) {
            Ok(text) => {
                let source = Source::new(path.display().to_string(), text);
                let folder = path.parent().unwrap_or(path);
                Reader { document: self, source: &source, folder, pattern_bytes: 0, lists: HashMap::new() }.file();
            }
            Err(error) => self.diagnostics.unreadable(error),
        }
    }
}

struct Reader<'a> {
    document: &'a mut Document,
    source: &'a Arc<Source>,
    folder: &'a Path,
    /// The size of all patterns so far. Fragments and list files could otherwise multiply the input without bound.
    pattern_bytes: usize,
    /// The lists read so far. Each is read once, however many sets name it.
    lists: HashMap<PathBuf, Arc<[Text]>>,
}

impl<'a> Reader<'a> {
    fn file(&mut self) {
        let Some(root) = self.parse() else { return };
        let [fragments, patterns, sets] = self.fields(&root, ["fragments", "patterns", "sets"]);
        let definitions = self.entries(fragments).into_iter();
        let definitions = definitions.map(|(key, value)| (key.get_ref().to_string(), self.string(value))).collect();
        let mut fragments = Fragments::new(definitions, &mut self.document.diagnostics);

        let mut entries: Vec<_> = self.entries(patterns).into_iter().map(|entry| (entry, false)).collect();
        entries.extend(self.entries(sets).into_iter().map(|entry| (entry, true)));
        entries.sort_by_key(|((key, _), _)| key.span().start);
        if entries.is_empty() && !self.document.diagnostics.failed() {
            self.error(0..0, "the file has no patterns and no sets", EXAMPLE);
        }
        for ((key, value), is_set) in entries {
            if !self.document.diagnostics.affords(ENTRY_WORK) {
                return;
            }
            let read =
                if is_set { self.set(key, value, &mut fragments) } else { self.pattern(key, value, &mut fragments) };
            if self.pattern_bytes > FILE_BYTES {
                let message = format!("the file's patterns add up to more than the limit of {} MiB", FILE_BYTES >> 20);
                self.document.items.clear();
                return self.error(key.span(), message, "split the file; fragments and list files count in full");
            }
            let mut name = Text::empty(self.place(key.span()));
            name.push(key.get_ref(), key.span().start);
            // An entry at fault stays as an empty set, so that its name is still checked.
            let (patterns, options) = read.unwrap_or((Patterns::Set(Arc::default()), Options::new()));
            self.document.items.push(Item { name, patterns, options });
        }
    }

    fn parse(&mut self) -> Option<DeTable<'a>> {
        let text = &self.source.text;
        let mut errors = match DeTable::parse(text) {
            Ok(root) => return Some(root.into_inner()),
            Err(first) if text.len() > RECOVERY_BYTES => vec![first],
            Err(_) => DeTable::parse_recoverable(text).1,
        };
        errors.sort_by_key(|error| error.span().map(|span| span.start));
        let (mut next_line, mut reported) = (0, 0);
        for error in errors {
            let span = error.span().unwrap_or_default();
            let span = boundary::floor(text, span.start)..boundary::ceil(text, span.end);
            if span.start >= next_line && reported < SYNTAX_ERRORS {
                next_line = text[span.start..].find('\n').map_or(usize::MAX, |end| span.start + end + 1);
                reported += 1;
                let (message, help) = reword(error.message(), &text[span.clone()], text[span.start..].chars().next());
                self.error(span, message, help);
            }
        }
        None
    }

    fn pattern(&mut self, key: &Key, value: &Value, fragments: &mut Fragments) -> Option<(Patterns, Options)> {
        let Some(table) = value.get_ref().as_table() else {
            return Some((Patterns::One(self.expanded(value, fragments)?), Options::new()));
        };
        let [pattern, bytes, engine, parallel, possessive] =
            self.fields(table, ["pattern", "bytes", "engine", "parallel", "possessive"]);
        let mut options = self.syntax(bytes, possessive).parallel(self.flag(parallel));
        if let Some(name) = engine.and_then(|engine| self.string(engine)) {
            match name.as_str().parse::<Engine>() {
                Ok(engine) => options = options.engine(engine),
                Err(error) => self.document.diagnostics.refused(&name, None, &error),
            }
        }
        if pattern.is_none() {
            self.error(key.span(), format!("`{}` has no pattern", key.get_ref()), "add `pattern = '...'`");
        }
        Some((Patterns::One(self.expanded(pattern?, fragments)?), options))
    }

    fn set(&mut self, key: &Key, value: &Value, fragments: &mut Fragments) -> Option<(Patterns, Options)> {
        let help = "under `[sets.NAME]`, write either `patterns = ['...', '...']` or `file = '...'`";
        let table = self.expect(value, DeValue::as_table, "a table", help)?;
        let [patterns, file, bytes, possessive] = self.fields(table, ["patterns", "file", "bytes", "possessive"]);
        let options = self.syntax(bytes, possessive);
        let members = match (patterns, file) {
            (Some(patterns), None) => {
                let members = self.expect(patterns, DeValue::as_array, "an array", help)?;
                if let Some(extra) = members.get(SET_PATTERNS) {
                    let message = format!("the set is larger than the limit of {SET_PATTERNS} patterns");
                    self.error(extra.span(), message, "split it into several sets");
                    return None;
                }
                members.iter().filter_map(|member| self.expanded(member, fragments)).collect()
            }
            (None, Some(file)) => self.list(file)?,
            (both, _) => {
                let has = if both.is_some() { "both `patterns` and" } else { "neither `patterns` nor" };
                self.error(key.span(), format!("set `{}` has {has} `file`", key.get_ref()), help);
                return None;
            }
        };
        Some((Patterns::Set(members), options))
    }

    fn list(&mut self, file: &Value) -> Option<Arc<[Text]>> {
        let name = self.string(file)?;
        let path = self.folder.join(name.as_str());
        let Some(real_path) = path.canonicalize().ok().filter(|_| path.is_file()) else {
            let message = format!("there is no file `{}`", path.display());
            self.error(
                file.span(),
                message,
                "give the path from the pattern file's folder, with `/` between its parts",
            );
            return None;
        };
        let members =
            self.lists.entry(real_path).or_insert_with(|| read_members(&path, &mut self.document.diagnostics).into());
        self.pattern_bytes += members.iter().map(|member| member.as_str().len()).sum::<usize>();
        self.document.files.push(path);
        Some(Arc::clone(members))
    }

    fn expanded(&mut self, value: &Value, fragments: &mut Fragments) -> Option<Text> {
        let written = self.string(value).filter(|_| self.pattern_bytes <= FILE_BYTES)?;
        let pattern = fragments.expand(written, &mut self.document.diagnostics)?;
        self.pattern_bytes += pattern.as_str().len();
        warnings::separate_accents(&pattern, &mut self.document.diagnostics);
        Some(pattern)
    }

    /// The values of the keys `names`. Any other key is an error.
    fn fields<'t, 'i, const N: usize>(
        &mut self,
        table: &'t DeTable<'i>,
        names: [&str; N],
    ) -> [Option<&'t Value<'i>>; N] {
        let mut values = [None; N];
        for (key, value) in table {
            if let Some(index) = names.iter().position(|name| name == key.get_ref()) {
                values[index] = Some(value);
            } else if self.document.diagnostics.affords(0) {
                let help = format!("the keys here are `{}`", names.join("`, `"));
                let help = if names.contains(&"sets") { format!("{help}; {EXAMPLE}") } else { help };
                self.error(key.span(), format!("unknown key `{}`", key.get_ref()), help);
            }
        }
        values
    }

    fn entries<'t, 'i>(&mut self, section: Option<&'t Value<'i>>) -> Vec<(&'t Key<'i>, &'t Value<'i>)> {
        let table = section.and_then(|section| self.expect(section, DeValue::as_table, "a table", EXAMPLE));
        table.into_iter().flatten().collect()
    }

    fn string(&mut self, value: &Value) -> Option<Text> {
        let string = self.expect(value, DeValue::as_str, "a string", "put the text in single quotes")?;
        if string.len() > PATTERN_BYTES {
            let message = format!("the string is longer than the limit of {} MiB", PATTERN_BYTES >> 20);
            self.error(value.span(), message, "split it into the members of a set");
            return None;
        }
        Some(quoted::text(self.place(value.span()), string, &mut self.document.diagnostics))
    }

    /// The options that tell how a pattern is read.
    fn syntax(&mut self, bytes: Option<&Value>, possessive: Option<&Value>) -> Options {
        let options = Options::new().bytes(self.flag(bytes));
        if possessive.is_some() { options.possessive(self.flag(possessive)) } else { options }
    }

    fn flag(&mut self, value: Option<&Value>) -> bool {
        let help = "write `true` or `false`, without quotes";
        value.and_then(|value| self.expect(value, DeValue::as_bool, "a boolean", help)).unwrap_or(false)
    }

    fn expect<'t, 'i, T>(
        &mut self,
        value: &'t Value<'i>,
        cast: impl Fn(&'t DeValue<'i>) -> Option<T>,
        wanted: &str,
        help: &str,
    ) -> Option<T> {
        let found = cast(value.get_ref());
        if found.is_none() && self.document.diagnostics.affords(0) {
            self.error(value.span(), format!("expected {wanted}, found {}", value.get_ref().type_str()), help);
        }
        found
    }

    fn place(&self, span: Range<usize>) -> Place {
        Place::new(self.source, span)
    }

    fn error(&mut self, span: Range<usize>, message: impl AsRef<str>, help: impl AsRef<str>) {
        self.document.diagnostics.error_at(self.place(span), message, help);
    }
}

/// The TOML parser's complaint about `marked`, which starts at the character `first`, as a cause and a remedy.
fn reword(complaint: &str, marked: &str, first: Option<char>) -> (String, &'static str) {
    if complaint.starts_with("duplicate key") {
        (format!("duplicate key: `{marked}` is defined twice"), "rename or delete one of the two")
    } else if let Some(odd) = first.filter(|&c| !c.is_ascii() && c.is_whitespace() || "‘’“”".contains(c)) {
        let kind = if odd.is_whitespace() { "space" } else { "quote" };
        (format!("invalid TOML: U+{:04X} is a typographic {kind}", u32::from(odd)), "type the ASCII one in its place")
    } else if complaint.contains("escape") || complaint.contains("unicode value") {
        ("between double quotes, this backslash is no TOML escape".to_owned(), USE_SINGLE_QUOTES)
    } else if complaint.contains("expected newline") {
        (format!("invalid TOML: {complaint}"), "write one entry a line; a pattern with a `'` goes between `'''` marks")
    } else {
        (format!("invalid TOML: {complaint}"), EXAMPLE)
    }
}
