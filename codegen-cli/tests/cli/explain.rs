//! `explain`, in words, as JSON and as a drawing.

use serde_json::{Value, json};

use crate::Folder;

fn explain(arguments: &[&str]) -> String {
    Folder::new().run(&[&["explain"], arguments].concat()).output()
}

fn facts(arguments: &[&str]) -> Value {
    serde_json::from_str(&explain(&[&["--json"], arguments].concat())).unwrap()
}

/// The labels of a drawing's transitions, sorted.
fn transitions(arguments: &[&str]) -> Vec<String> {
    let drawing = explain(&[&["--dot"], arguments].concat());
    let edges = drawing.lines().filter(|line| line.contains("->") && !line.contains("start") && !line.contains("note"));
    let label = |line: &str| line.split_once("label=\"").unwrap().1.strip_suffix("\"];").unwrap().replace(r"\\", r"\");
    let mut labels: Vec<String> = edges.map(label).collect();
    labels.sort();
    labels
}

#[test]
fn the_text_gives_a_verdict_on_every_engine() {
    let text = explain(&["(?:a|b)*a"]);
    let lines: Vec<&str> = text.lines().collect();
    assert!(lines.contains(&"engine       dfa") && lines.contains(&"heap         not needed"), "{text}");
    assert!(text.contains("estimated, 2 real\n"), "{text}");
    for engine in ["* dfa ", "  shift_and ", "  bpd ", "  glushkov ", "  sfa ", "  nfa "] {
        assert!(lines.iter().any(|line| line.starts_with(engine)), "{text}");
    }
}

#[test]
fn the_real_dfa_size_is_given_whichever_engine_scans() {
    let forced = facts(&["[ab]*a[ab]{4}", "--engine", "shift_and"]);
    assert_eq!((&forced["engine"], &forced["dfa_states"]), (&json!("shift_and"), &json!(32)));
    assert!(forced["estimated_dfa_states"].as_u64() > forced["positions"].as_u64(), "{forced}");
    let exploding = facts(&["a[ab]{30}"]);
    assert!(exploding["engine"] != "dfa" && exploding["dfa_states"].is_null(), "{exploding}");
}

#[test]
fn options_reach_the_compiler() {
    Folder::new().run(&["explain", r"(?-u)\xFF"]).refusal(&["<pattern>:1:6", "UTF-8"]);
    assert_eq!(facts(&[r"(?-u)\xFF", "--bytes"])["positions"], 1);
    assert!(facts(&["^(?:[ab]c|d)*$"])["sfa_states"].is_null());
    assert!(facts(&["^(?:[ab]c|d)*$", "--parallel"])["sfa_states"].is_u64());
    assert_eq!(facts(&["a{2000}", "--engine", "nfa"])["needs_heap"], true);
    assert_eq!(facts(&["--", "-a"])["pattern"], "-a");
    Folder::new().run(&["explain", "ab|cd", "--engine", "shift_and"]).refusal(&["cannot take"]);
}

#[test]
fn look_around_is_explained_and_drawn() {
    let row = |pattern: &str, key: &str| facts(&[pattern, "--possessive"])[key].to_string();
    assert_eq!([row(r"\s++(?!x)", "needs_heap"), row("a(?=bc)", "needs_heap")], ["false", "true"]);
    assert_eq!(row(r"\s+(?!\S)", "streams"), "\"constant memory\"");
    assert!(row("(?<=ab)c(?!def)", "streams").contains("2 bytes behind and 3 ahead"));
    assert!(row("a(?=.*b)", "streams").contains("no constant memory"));
    Folder::new().run(&["explain", "a++(?=b)"]).refusal(&["<pattern>:1:3", "--possessive"]);
    assert_eq!(facts(&["a++(?=b)", "--possessive=false"])["needs_heap"], false);

    let drawing = explain(&["--dot", "(?<!x)a(?=b)"]);
    assert!(drawing.contains("(?<!x)") && drawing.contains("if before b"), "{drawing}");
    let drawing = explain(&["--dot", "(?<!xy)(?>a|ab)c"]);
    assert!(
        ["back over y", "if that fails", "only if the 1st fails"].iter().all(|it| drawing.contains(it)),
        "{drawing}"
    );
}

#[test]
fn a_drawing_has_the_automaton() {
    assert_eq!(transitions(&["(?:a|b)*a"]), ["a", "a", "b", "b"]);
    assert_eq!(transitions(&[r"\d[^,][\w--x]"]), [r"[\w--x]", "[^,]", r"\d"]);
    assert_eq!(transitions(&[r"(?-u)[\x80-\xFF]\n", "--bytes"]), [r"[\x80-\xFF]", r"\n"]);
    assert_eq!(transitions(&[r"\bab+", "--engine", "glushkov"]), [r"\b a", "b", "b"]);
    assert!(explain(&["--dot", "a$"]).contains("if at the end"));
    assert!(explain(&["--dot", "a$", "--engine", "nfa"]).contains("if $"));
    Folder::new().run(&["explain", "--dot", "a{6000}"]).refusal(&["limit of 5000 transitions"]);
}

#[test]
fn pattern_text_stays_inside_its_label() {
    let drawing = explain(&["--dot", "\"];x->y\n\u{202E}&lt;\\\\"]);
    assert!(drawing.contains(r#"label="\"];x->y\\n\\u{202e}&amp;lt;\\\\\nthe "#), "{drawing}");
    assert!(drawing.contains(r#"[label="\""];"#) && drawing.is_ascii(), "{drawing}");
}
