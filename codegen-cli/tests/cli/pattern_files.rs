//! Pattern files and lists as people save them, and the report on bad ones.

use std::fs::File;

use crate::{Folder, generate};

const TOML: &str = "[patterns]\nA = '''(?x)\n  é+ # one\n'''\n[sets.S]\nfile = 'l.txt'\n";
const LIST: &str = "#a\nя|b\n";

#[test]
fn files_as_people_save_them_give_the_same_module() {
    fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        format!("\u{FEFF}{text}").replace('\n', "\r\n").encode_utf16().flat_map(bytes).collect()
    }
    let clean = Folder::with("p.toml", TOML).and("l.txt", LIST).generate().output();
    let ways: [fn(&str) -> Vec<u8>; 7] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.trim_end().into(),
        |text| format!("\n \t\n{text}\n\n").into(),
        |text| utf16(text, u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
    ];
    for save in ways {
        assert_eq!(Folder::with("p.toml", save(TOML)).and("l.txt", save(LIST)).generate().output(), clean);
    }
}

#[test]
fn a_list_is_found_beside_the_pattern_file_and_keeps_its_spaces_with_a_warning() {
    let run = Folder::with("in/p.toml", "[sets.S]\nfile = 'l.txt'").and("in/l.txt", "#a\n\nb \n");
    let run = run.run(&["generate", "in/p.toml"]);
    assert_eq!((run.status, run.stdout), (Some(0), generate("[sets.S]\npatterns = ['#a', 'b ']").output()));
    assert!(run.stderr.starts_with("warning: the line ends with white space") && run.stderr.contains("l.txt:3:2"));
}

#[test]
fn a_decomposed_letter_and_an_empty_list_get_a_warning() {
    let run =
        Folder::with("p.toml", "[patterns]\nA = 'cafe\u{301}'\n[sets.S]\nfile = 'l.txt'").and("l.txt", "").generate();
    assert_eq!((run.status, run.stderr.matches("warning: ").count()), (Some(0), 2));
    assert!(["separate accent", "p.toml:2:9", "no patterns"].iter().all(|said| run.stderr.contains(said)), "{run:?}");
}

#[test]
fn every_bad_pattern_is_reported_in_one_run() {
    let toml = "[patterns]\nA = 'a('\nOK = 'a'\nB = { pattern = 'é[z-a]' }\n\
                [sets.S]\npatterns = ['a', '*']\n[sets.T]\nfile = 'l.txt'";
    let run = Folder::with("p.toml", toml).and("l.txt", "a\n\nb)\n").generate();
    let report = run.refusal(&["p.toml:2:7", "p.toml:4:20", "p.toml:6:19", "l.txt:3:2", "in set `T`"]);
    assert_eq!(report.matches("error: ").count(), 4);
    assert!(report.contains("4 | B = { pattern = 'é[z-a]' }\n  |                    ^^^ in pattern `B`"), "{report}");
}

#[test]
fn the_caret_allows_for_every_kind_of_string() {
    let strings = [
        (r#""\\d\u00e9\U0001F600\x41\t)""#, "2:31"),
        ("'''\na\n b)'''", "4:3"),
        ("\"\"\"\na\\  \n\n   \\\"b)\"\"\"", "5:7"),
        ("''''')'''", "2:10"),
        (&format!("'{})'", "é".repeat(5000)), "2:5006"),
    ];
    for (string, place) in strings {
        let report = generate(format!("[patterns]\nA = {string}")).refusal(&[&format!("p.toml:{place}\n")]);
        assert!(report.len() < 1000, "{report}");
    }
}

#[test]
fn a_mistake_is_named_with_its_place() {
    let cases = [
        ("", "no patterns", "1:1"),
        ("A = 'a'", "unknown key `A`", "1:1"),
        ("patterns = ['a']", "expected a table, found array", "1:12"),
        ("[patterns]\nA = a+", "invalid TOML", "2:"),
        ("[patterns]\nA =\u{A0}'a'", "U+00A0 is a typographic space", "2:4"),
        ("[patterns]\nA\u{A0}= 'a'", "U+00A0 is a typographic space", "2:2"),
        ("[patterns]\nA = ‘a’", "U+2018 is a typographic quote", "2:5"),
        ("[patterns]\nA = 1", "expected a string, found integer", "2:5"),
        ("[patterns]\nA = \"\\d\"", "single quotes", "2:7"),
        ("[patterns]\nA = \"x\\b\"", "backspace", "2:7"),
        ("[patterns]\nA = { bytes = true }", "`A` has no pattern", "2:1"),
        ("[patterns]\nA = { pattern = 'a', byte = true }", "`pattern`, `bytes`, `engine`, `parallel`", "2:22"),
        ("[patterns]\nA = '(?=b)a++'", "possessive = true", "2:13"),
        ("[sets.S]\npatterns = ['(?=b)a++']\npossessive = 1", "expected a boolean", "3:14"),
        ("[patterns]\nA = { pattern = 'a', bytes = 'true' }", "expected a boolean", "2:30"),
        ("[patterns]\nA = { pattern = 'a', engine = 'fast' }", "shift_and", "2:31"),
        ("[patterns]\nA = 'a'\nA = 'b'", "`A` is defined twice", "3:1"),
        ("[patterns]\nA = 'a'\n[sets.A]\npatterns = []", "`A` is used twice", "3:7"),
        ("[patterns]\nmy-name = 'a'", "not an ASCII Rust identifier", "2:1"),
        ("[patterns]\n1st = 'a'", "not an ASCII Rust identifier", "2:1"),
        ("[patterns]\n'' = 'a'", "not an ASCII Rust identifier", "2:1"),
        ("[patterns]\ngen = 'a'", "keyword", "2:1"),
        ("[sets.S]", "neither", "1:7"),
        ("[sets.S]\npatterns = []\nfile = 'l.txt'", "both", "1:7"),
        ("[sets.S]\npatterns = 'a'", "expected an array", "2:12"),
        ("[sets.S]\nfile = 'gone.txt'", "no file `gone.txt`", "2:8"),
        ("[sets.S]\npatterns = ['(?-u)\\xFF']", "UTF-8", "2:19"),
    ];
    for (toml, cause, place) in cases {
        generate(toml).refusal(&[cause, &format!("p.toml:{place}")]);
    }
    generate(b"[patterns]\nA = 'caf\xE9'").refusal(&["p.toml:2", "0xE9", "save the file as UTF-8"]);
    Folder::new().generate().refusal(&["p.toml", "cannot read"]);
}

#[test]
fn input_cannot_steer_the_terminal() {
    let folder = Folder::with("p.toml", "[patterns]\n\"\\u001B[2J\" = '\u{202E}('\n[sets.S]\nfile = 'l.txt'");
    let report = folder.and("l.txt", "\x1B[2J(").generate().refusal(&["p.toml:2", "l.txt:1"]);
    assert!(!report.contains(['\x1B', '\u{202E}']), "{report:?}");
}

#[test]
fn oversized_input_is_refused_with_the_limit() {
    let folder = Folder::with("p.toml", "[sets.S]\nfile = 'l.txt'");
    for name in ["l.txt", "p.toml"] {
        File::create(folder.path(name)).unwrap().set_len(100 << 20).unwrap();
        folder.generate().refusal(&[name, "limit of 16 MiB"]);
    }
    generate(format!("[patterns]\nA = '{}'", "a".repeat(2 << 20))).refusal(&["p.toml:2:", "limit"]);
    generate(format!("[sets.S]\npatterns = [{}]", "'a',".repeat(10_001))).refusal(&["limit of 10000 patterns"]);
    let folder = Folder::with("p.toml", "[sets.S]\nfile = 'l.txt'").and("l.txt", "a\n".repeat(10_001));
    folder.generate().refusal(&["l.txt:10001", "limit of 10000 patterns"]);
}
