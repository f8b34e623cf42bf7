//! Patterns that were chosen to reach each strategy, each size of automaton, and faults that were once found.

use crate::{Case, MODES, patterns, rng::Rng};

const ALPHABET: &str = "abcdefghijklmnopqrstuvwxyz";

/// Each strategy, and what shows it in a report or in generated source. A test asserts that all are reached.
pub const STRATEGIES: &[(&str, &str)] = &[
    ("exact probes", "true, false, const {"),
    ("set probes", "false, false, const {"),
    ("fingerprint", "a fingerprint of"),
    ("run filter", "Test::Run("),
    ("pair filter", "Test::Pairs("),
    ("prefix filter", "Test::Prefixes("),
    ("character filter", "Test::Chars("),
    ("loose pattern", "is_loose: true"),
    ("bound in characters", "rt::IN_CHARS"),
    ("inner filter", "inside a match, then back to its start"),
    ("second filter", "second_filter: Some("),
    ("no filter", "nothing in a match is rare"),
    ("unanchored code", "rt::Unanchored("),
    ("relaxed counts", "rt::Verifier::Relaxed("),
    ("leading loop", "lead: Some("),
    ("table", "rt::Ends::Table("),
    ("shifted table", "shift: 1,"),
    ("loop shortcut", "Shortcut::Loop("),
    ("path shortcut", "Shortcut::Path"),
    ("shift_and", "shift_and, with"),
    ("bpd", "bpd, with"),
    ("glushkov bits", "glushkov, with"),
    ("look-ahead table", "rt::Lookahead {"),
    ("lazy scan", "scanner: \"a DFA built as"),
    ("nfa scan", "rt::Simulation"),
    ("sfa", "rt::Sfa {"),
    ("runs", "&rt::Runs {"),
    ("uncounted runs", "rt::UncountedRuns("),
    ("literal", "rt::Literal { text: Some("),
    ("exact literal", "rt::Literal { text: None"),
    ("from the end", "rt::FromEnd {"),
    ("tokens", "rt::Tokens {"),
    ("look-around", "rt::Around {"),
    ("no scanner", "scan: None"),
    ("first bytes", "first_bytes: Some("),
    ("floor only", "rt::FloorOnly"),
    ("forward table", "forward: Some("),
    ("reverse table", "reverse: Some("),
    ("shortest form", "shortest: Some("),
    ("code", "verifier: rt::Verifier::Code("),
    ("backtracker", "verifier: rt::Verifier::Backtracker("),
    ("anchored code", "rt::Anchored(rt::Verifier::Code("),
    ("anchored backtracker", "rt::Anchored(rt::Verifier::Backtracker("),
    ("vector skip", "rt::skip_run("),
    ("pair skip", "rt::skip_pairs("),
    ("vector path", "rt::fits::"),
    ("anchored table", "rt::Verifier::Table("),
    ("loop for a table", "rt::Attempts::BY_TABLE"),
    ("last bytes", "last_bytes: Some("),
    ("lazy search", "rt::Verifier::Lazy"),
    ("fixed groups", "at fixed offsets"),
    ("one-pass groups", "a one-pass DFA"),
    ("tagged groups", "a tagged DFA"),
    ("backtracked groups", "Groups::Backtracker("),
    ("functions", "with_functions("),
    ("greedy run in a function", "t.shorter("),
    ("lazy run in a function", "t.longer("),
    ("loop of functions", "t.may_repeat("),
    ("switch in a function", "match t.class(i)"),
    ("scope in a function", "{ t.fail(end); }"),
    ("nfa groups", "Groups::Nfa"),
    ("shared trie", "rt::PERL_16"),
    ("own trie", "rt::Trie {"),
    ("bytes in context", "Wide::BytesInContext"),
    ("ends everywhere", "ends_everywhere: true"),
    ("set filter", "rt::SharedFilter {"),
    ("groups at the end", "at_end: &[\n            // rules"),
    ("set groups", "// rules ["),
    ("interleaved groups", "and 2 other groups"),
    ("filtered pieces", "anchored_if_long: &[\n            // rules"),
    ("set pieces", "static PIECE_"),
    ("set strands", "double: false"),
    ("double strands", "double: true"),
    ("set bypass", "where faster, strands"),
    ("set floor", "where faster, one DFA"),
    ("set outline", "rt::Outline {"),
];

/// Built in every mode. Tests of one property find their patterns here by name.
const EVERY_MODE: &[&str] = &[
    r".*[^A-Z]|[A-Z]",
    r"<([a-z]*)([a-y]?)>",
    r"^(?:[0-4]{5}[5-9]{5})*$",
    r"\b\w+ing\b",
    r"(?i)Sherlock",
    r"\p{Lu}\p{Ll}{2,}",
    r"a[ab]{9}c",
    r"(?s)BEGIN.*?END",
    r"(?m)^\w*$",
    r"[а-я]*",
];

const TEXT: &[&str] = &[
    "z",
    "kiln fired",
    "Шерлок Холмс",
    r"(?i)straße|ΣΊΣΥΦΟΣ",
    "[QZ][0-9][XJ]",
    "raku|celadon|tenmoku|shino|oribe",
    "[0-9a-f]{20}:",
    r"[\w.]+@[a-z]+\.(com|org)",
    r"\d+(?:\.\d+)?px$",
    r"\s+",
    r"\b\w{12,}\b",
    r"\p{Ll}{3,5}",
    r"[a-z]{40,}",
    r"[a-z]+ [a-z]+",
    r#""([^"\\]*(?:\\.[^"\\]*)*)""#,
    r"^(\d{4})-(\d\d)-(\d\d)$",
    r"(?i)^[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{12}$",
    r"^\s*(\w+)\s*=\s*(.*?)\s*(?:#.*)?$",
    r"(a*)(a|ab)(b*)(c|bcd)?",
    r"^(?:[0-4]{50}[5-9]{50})*$",
    r"(?:a{11})*b|a",
    r"a{70}e|(?:a{11})*b|a",
    r".{70}e|[^\n]{80,}\n|o",
    r"[ab]*a[ab]{14}c|b",
    r"(?:[ab]*a[ab]{14}\b ?){1,160}c",
    r"[a-q][^u-z]{13}x",
    r"(?Rm)^.+$",
    "(?:a{3})*",
    "kiln|[a-z]{40,}[0-9]",
    r"^(\w+) .*tea",
    r"^(.*?)ee(.*)$",
    r"(?:\w+\W+){4}glaze",
    r"(?:[^,]+,.){2,}?я$",
    r"(?-u:\B)|aé+",
    r"; {0,2}KILN[ _]([^;/]{1,100}) Fired",
    r"(?s)(.{0,40})(Watson)(.{0,40}?)\.",
    r"(?:\S+\s+){0,10}Watson(?:\s+\S+){0,10}",
    r"(?:new\s+)?(/)",
    r"/.{0,40}$",
    "AGGTCATG|TTACCGGA|CATGGCAT|GGATCCTA|TCAGTTCA|ACGTTGCA",
    r"[A-Z].*zzq",
    r"^(?:([a-z](?:[a-z-]{0,20}[a-z])?)\.){1,5}([a-z]{2,20})$",
    r"^.{0,100}?(?:x|y|z|é)(\w{0,20}bot)",
    r"(?:(a)|(a)|b){1,30}kiln",
    r"(a*)*(b{0,20})kiln",
    r"^(\w{1,30}) (.*)=((?:\w+,)*)",
    r"^(?:(Jan|Feb|Mär|Apr|May) +(\d{1,2})|(é{2,14}))\b(?: <(.+?)>)?(?: ([^:]{0,40})(?:\[(\d+)\])?):(?i:kiln)?(.*)$",
    r"\b(a).*é\b|(?m:^)[a-c].{12}$|[ab]*a[ab]{11}c|(b+)\s\B|c.*ca",
];

const BYTES: &[&str] = &[
    r"(?-u:\xFF)+\b[a-zя]+",
    r"\B(?s-u:.)\b{start-half}",
    r"\w*",
    r"\w+",
    r"(?-u)[\x80-\xFF]{2,}",
    r"\B|é+",
    r"(?-u)\x00[^\x00]{3}\xFE",
    r"^\pL+(?-u:\x80)?",
    r"^(?s-u:.){40,}",
];

/// The patterns for the strategies.
pub fn strategies() -> Vec<Case> {
    let rng = &mut Rng(1);
    let lists = [(30, 4), (300, 6), (3000, 4)].map(|(count, least)| patterns::words(rng, ALPHABET, count, least));
    let every = EVERY_MODE.iter().map(|&pattern| Case(pattern.to_owned(), false, MODES.to_vec()));
    let keys = format!("^(?:{})*$", Vec::from_iter((1..=80).map(|key| format!(r"k{key}=(\w+);"))).join("|"));
    let gaps = Vec::from_iter(ALPHABET.chars().map(|letter| format!("{letter}.{{0,13}}{letter}!"))).join("|");
    let text = TEXT.iter().map(|&pattern| pattern.to_owned()).chain([keys, gaps]);
    let lists = lists.map(|pattern| Case(pattern, false, vec!["default"]));
    let bytes = BYTES.iter().map(|&pattern| Case(pattern.to_owned(), true, vec!["default", "glushkov", "sfa", "nfa"]));
    every.chain(text.map(|pattern| Case(pattern, false, vec!["default", "std"]))).chain(lists).chain(bytes).collect()
}

/// Automata whose positions end at, and on either side of, the edges of words: a sequence with gaps and loops, and
/// nested alternations in a loop.
pub fn sized() -> Vec<Case> {
    let rng = &mut Rng(2);
    let mut cases = Vec::new();
    for positions in [63, 64, 65, 128, 129, 500, 3000] {
        let mut symbol = |_| rng.choose("a b c [ab] [bc] [ab]? c? a+ [ac]*");
        let sequence = format!("x{}y", (2..positions).map(&mut symbol).collect::<String>());
        cases.push(Case(sequence, false, vec!["shift_and", "bpd", "glushkov"]));
        // No two branches start or end alike, so the parser leaves all the positions.
        let mut part = |_| rng.choose("(?:ab|cd)e (?:a(?:bc)?|ed) (?:ab|c)+de (?:a|bc)?(?:de)+ a(?:b+c|de)");
        let (parts, rest) = ((positions - 2) / 5, (positions - 2) % 5);
        let nested = format!("x(?:{})+{}y", (0..parts).map(&mut part).collect::<String>(), "z".repeat(rest));
        cases.push(Case(nested, false, vec!["bpd", "glushkov"]));
    }
    cases
}

/// The largest patterns that the regex crate takes by default.
pub fn huge() -> Vec<Case> {
    patterns::largest().map(|pattern| Case(pattern, false, vec!["default"])).into()
}

/// Sets, and whether they search bytes.
pub fn sets() -> Vec<(Vec<String>, bool)> {
    let text: [&[&str]; 13] = [
        &[],
        &["e", "t ", "a.e", r"\w+in\b"],
        &[""],
        &[r"[0-9]+$", r"\s$", r"\bé\w*$", "^a|b$", "(?m:^)$"],
        &["a", "a", "a*", "", "a"],
        &["^GET ", "^(?:PUT|POST) /", r"^\d+$", "x$", "^a|b"],
        &[r"let\b", r"[a-z]+", r"\d+", r"\s+", r#""[^"]*""#, "(?s)."],
        &[r"\w+@kiln", "(?i)glaze", r"cone \d{1,2}\b", "[a-z]{2}Q[0-9]", "я+☃"],
        &["[ab]*a[ab]{14}c", "[a-e].{8}[a-e]", "[e-t].{7}[e-t]", "[ a].{8}e", r"\B", "e.*t"],
        &[
            "[a-e].{8}[a-e]",
            "[e-t].{7}[e-t]",
            r"\w(?:[a-z]+ )+[a-z]",
            r"[a-z](?:[a-z]+e)+\w",
            r"\w(?:\w+ )+[e-t]",
            r"[a-z](?:\w+t)+[a-z]",
        ],
        &[r"(?-u:\B)", r"\w(?:[a-z]+ )+[a-z]", r"[a-z](?:[a-z]+e)+\w", r"\w(?:\w+ )+[e-t]", r"[a-z](?:\w+t)+[a-z]"],
        &["^[ab]*a[ab]{14}c", "^(?:a.*raku|b.*celadon|c[ab]*a[ab]{7})", "^GET .*tenmoku|shino", r"^\w+ \d+$"],
        &[r"\b\w{40}\b", r"^.{70,}", r"(?m)^\s*#.*\bx$", r"\d{1,3}(?:\.\d{1,3}){3}\b", "[a-f]{50}", "e.{50}t", "a{45}"],
    ];
    let bytes: [&[&str]; 2] = [&[], &["", r"\B", r"(?-u:\xFF)\b", "[aé]+"]];
    let own = |set: &[&str]| Vec::from_iter(set.iter().map(|&pattern| pattern.to_owned()));
    let many = Vec::from_iter(patterns::words(&mut Rng(4), ALPHABET, 70, 3).split('|').map(str::to_owned));
    let sets = text.into_iter().map(|set| (own(set), false)).chain(bytes.map(|set| (own(set), true)));
    // Too many for strands, and with factors that the same text often has.
    let long =
        Vec::from_iter(patterns::words(&mut Rng(5), "abc", 200, 9).split('|').map(|word| format!(r"{word}\w*x\b")));
    let counted = long.iter().map(|rule| rule.replace(r"\w*x\b", r".{0,20}x\d+(?:\.\d+)?")).collect();
    sets.chain([(many, false), (long, false), (counted, false)]).collect()
}
