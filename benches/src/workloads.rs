//! The project's own workloads. The patterns are model-written, and the texts generated.

use crate::{
    corpus::{Api, Haystack, Workload},
    model::Model::{
        self, Count, CountCaptures, CountSpans, Grep, GrepCaptures, SetFindIter, SetGrep, SetLines, SetRests,
    },
    patterns::{any_of, gap, log_rules, word_list},
    texts::{
        GIVEN_NAMES,
        Kind::{self, Code, Colours, Csv, Cyrillic, Dna, Emails, English, Log, Timestamps},
    },
};

const BYTES: usize = 500_000;

const TIMESTAMP: &str = r"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)$";
const LOG_LINE: &str = r"^(\S+) ([A-Z]+) (\w+)\[(\d+)\]: (\w+) (\S+) (.*)$";
const LEXER: &str = concat!(
    r#"(\s+)|(//.*|/\*.*?\*/)|("(?:[^"\\]|\\.)*")|\b(fn|let|if|return)\b|([A-Za-z_]\w*)"#,
    r"|(\d+(?:\.\d+)?)|([=!<>]=|&&|\|\||[-+*=<>.,:;(){}\[\]])",
);
const ROUTES: [&str; 8] = [
    " ERROR ",
    r"status=5\d\d",
    r"took=\d{4}ms",
    r"^20[23]\d-12-",
    r"auth\[\d+\]: POST",
    r"token=[0-9a-f]{32}$",
    r"peer=198\.51\.100\.2\d\d ",
    r"(?:PUT|POST) /\w+/\w{9,}",
];

/// Rules that look for what most lines nearly have.
const NEAR_MISSES: [&str; 14] = [
    r"status=[45]\d\d took=\d{3}",
    r"status=20[14]\b",
    r"took=\d{1,2}ms",
    r"100\.\d status",
    r"T0[0-5]:\d\d",
    r"INFO .*=500",
    r"GET /\w+s/",
    r"/[a-z]+ing peer",
    r"\[\d{3}\]: ",
    r"(?:store|cache)\[2\d+\]: PUT",
    r"(?i)\b(?:warn|error)\b.*post",
    r"[aeiou]{3}",
    r"\d\dms$",
    r"^\S+ DEBUG [a-g]",
];

/// The tokens of the generated code, one rule for each kind.
const TOKENS: [&str; 8] = [
    r"\s+",
    r"//.*|/\*.*?\*/",
    r#""(?:[^"\\]|\\.)*""#,
    r"(?:fn|let|if|return)\b",
    r"[A-Za-z_]\w*",
    r"\d+(?:\.\d+)?",
    r"[=!<>]=|&&|\|\|",
    r"[-+*=<>.,:;(){}\[\]]",
];

/// What a parser asks about the text that it has yet to read.
const OPENINGS: [&str; 6] =
    [r"^ *fn \w+\(", r"^ *// [A-Z]", r"^ *if \w+ [=!]= \d+", r"^ *return\b", r"^ *\}\n *\}", r"^ *let \w+ = \w+ &&"];

/// How a line of the generated log may end.
const ENDINGS: [&str; 5] =
    [r"took=\d{4}ms$", r"token=[0-9a-f]{32}$", r"status=5\d\d \S+$", r"=\dms$", r"\.(?:png|css|js)$"];

fn rules(list: &[&str]) -> Vec<String> {
    list.iter().copied().map(String::from).collect()
}

fn set(name: &str, model: Model, generate: Kind, patterns: Vec<String>) -> Workload {
    let haystack = Haystack::Generated { generate, bytes: BYTES };
    Workload { name: name.to_owned(), model, patterns, flags: "u".to_owned(), api: Api::Str, haystack }
}

fn one(name: &str, model: Model, kind: Kind, pattern: &str) -> Workload {
    set(name, model, kind, vec![pattern.to_owned()])
}

/// The same on bytes, without Unicode.
fn ascii(workload: Workload) -> Workload {
    Workload { flags: String::new(), api: Api::Bytes, ..workload }
}

/// The group `hard` holds patterns chosen because they suit rekiln badly.
pub(crate) fn all() -> Vec<Workload> {
    vec![
        one("validate/timestamp", Grep, Timestamps, TIMESTAMP),
        one("validate/colour", Grep, Colours, "^#(?:[0-9a-fA-F]{3}){1,2}$"),
        one("validate/email", Grep, Emails, r"^[\w.%+-]+@(?:[a-zA-Z0-9-]+\.)+[a-zA-Z]{2,}$"),
        one("extract/log-line", GrepCaptures, Log, LOG_LINE),
        one("extract/fields", CountCaptures, Log, r"(\w+)=(\S+)"),
        one("extract/csv", GrepCaptures, Csv, r#"^(\d+),([^,]*),(?:"([^"]*)"|([^,]*)),([\d.]+)$"#),
        one("extract/addresses", CountSpans, Log, r"\b(?:[0-9]{1,3}\.){3}[0-9]{1,3}\b"),
        one("extract/lexer", CountCaptures, Code, LEXER),
        one("literal/name", Count, English, "Clara Potter"),
        one("literal/any-case", Count, English, "(?i)walter fisher"),
        one("literal/suffix", CountSpans, English, r"[a-z]+ness\b"),
        one("literal/inner", CountSpans, English, r"[\w.+-]+@[\w.]+"),
        one("lists/10-names", Count, English, &any_of(GIVEN_NAMES)),
        one("lists/100-any-case", Count, English, &format!("(?i){}", word_list(100))),
        one("lists/2000-words", Count, English, &word_list(2000)),
        one("unicode/words", CountSpans, Cyrillic, r"\b\w+\b"),
        one("unicode/capitalised", CountSpans, Cyrillic, r"\p{Lu}\p{Ll}{4,}"),
        one("unicode/any-case", Count, Cyrillic, "(?i)только когда|теперь даже"),
        ascii(one("gaps/motif", Count, Dna, &gap(40))),
        ascii(one("gaps/near", Count, English, r"(?s)[a-z]{4}ing.{0,60}[a-z]{4}ed")),
        ascii(set("sets/8-routes", SetLines, Log, rules(&ROUTES))),
        ascii(set("sets/14-near-misses", SetLines, Log, rules(&NEAR_MISSES))),
        ascii(set("sets/100-rules", SetLines, Log, log_rules(100))),
        ascii(set("set-is-match/8-routes", SetGrep, Log, rules(&ROUTES))),
        ascii(set("set-is-match/100-rules", SetGrep, Log, log_rules(100))),
        set("set-is-match/early-match", SetGrep, Code, rules(&TOKENS)),
        set("set-is-match/anchored-on-rest", SetRests, Code, rules(&OPENINGS)),
        set("set-is-match/endings", SetGrep, Log, rules(&ENDINGS)),
        set("set-find-iter/lexer", SetFindIter, Code, rules(&TOKENS)),
        ascii(set("set-find-iter/100-rules", SetFindIter, Log, log_rules(100))),
        set("set-find-iter/endings", SetFindIter, Log, ENDINGS.map(|rule| format!("(?m){rule}")).to_vec()),
        one("hard/rare-byte", Count, English, "@"),
        one("hard/empty-matches", Count, English, "[0-9]*"),
        one("hard/ambiguous-groups", GrepCaptures, English, r"^(.*)(\w.{12})(.*?)(\s\w+)?(.{0,20})$"),
        ascii(one("hard/loop-after-gap", CountSpans, Dna, "(?:A[ACGT]{14}T|C[ACGT]{9}G)+")),
        Workload {
            haystack: Haystack::Generated { generate: English, bytes: BYTES / 10 },
            ..one("hard/many-words-in-a-row", CountSpans, English, r"(?:\w+\W+){15,60}Wilson")
        },
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{compare::REGEX, model::Text};

    #[test]
    fn validation_texts_have_good_and_bad_lines() {
        for workload in all().iter().filter(|workload| workload.group() == "validate") {
            let Haystack::Generated { generate, .. } = workload.haystack else { panic!("it is generated") };
            let bytes = generate.generate(5000);
            let text = Text::new(&bytes);
            let share = (REGEX.compile)(workload).unwrap()(&text) as f64 / text.bytes.lines.len() as f64;
            assert!((0.7..0.95).contains(&share), "{}: {share}", workload.name);
        }
    }
}
