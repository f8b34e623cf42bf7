//! `(?&name)`.

use crate::generate;

/// The fragments `f0` to `f{last}`, each of which is `copies` of the one before.
fn tower(last: usize, copies: usize) -> String {
    let floors = (1..=last).map(|floor| format!("f{floor} = '{}'\n", format!("(?&f{})", floor - 1).repeat(copies)));
    format!("[fragments]\nf0 = 'a'\n{}", floors.collect::<String>())
}

#[test]
fn a_fragment_acts_as_a_group_and_only_where_a_group_could_stand() {
    let fragments = "[fragments]\nab = 'a|b'\ntwo = '(?&ab)-(?&ab)'\nspaced = 'a b'\nnoted = '(?x) a # note'\n";
    let cases = [
        ("x(?&ab)+", "x(?:a|b)+"),
        ("(?i)(?&two)", "(?i)(?:(?:a|b)-(?:a|b))"),
        ("(?x) (?&spaced) c", "(?x) (?-x:a b) c"),
        ("(?&noted)b", "(?:(?x) a # note\n)b"),
        ("[(?&ab)](?&ab)", "[(?&ab)](?:a|b)"),
        ("[](?&ab)][(?&&?]", "[](?&ab)][(?&&?]"),
        (r"(\(?&ab)", r"(\(?&ab)"),
        (r"\\(?&ab)", r"\\(?:a|b)"),
        ("(?x) a # (?&gone)", "(?x) a # (?&gone)"),
    ];
    for (written, meant) in cases {
        let mut builder = rekiln_codegen::Builder::new();
        let expected = builder.pattern("A", meant).set("S", [meant]).generate().unwrap();
        let toml = format!("{fragments}[patterns]\nA = '{written}'\n[sets.S]\npatterns = ['{written}']");
        assert_eq!(generate(toml).output(), expected.replacen("computed patterns", "p.toml", 1), "{written}");
    }
}

#[test]
fn a_fault_is_shown_where_it_was_written() {
    let cases = [
        ("a = 'x'", "(?&b)", "no fragment `b`", "4:6"),
        ("a = 'x'", "(?&a)(?&a))", "error: ", "4:16"),
        ("a = 'x'", r"(?&a)\p{Nope}", "in pattern `A`", "4:11"),
        (r"a = 'x\p{Nope}'", "y(?&a)", "in pattern `A`", "2:7"),
        ("a = 'x)(y'", "((?&a))", "error: ", "2:7"),
        ("unused = '['", "x", "error: ", "2:11"),
        ("a = 'x(?&a)'", "(?&a)", "uses itself: a -> a", "2:7"),
        ("a = '(?&b)'\nb = '(?&a)'", "(?&b)", "uses itself: a -> b -> a", "3:6"),
    ];
    for (fragments, pattern, cause, place) in cases {
        let run = generate(format!("[fragments]\n{fragments}\n[patterns]\nA = '{pattern}'"));
        let report = run.refusal(&[cause, &format!("p.toml:{place}\n")]);
        assert_eq!(report.matches("error: ").count(), 1, "{report}");
    }
}

#[test]
fn runaway_expansion_is_refused() {
    generate(tower(60, 2) + "[patterns]\nA = '(?&f60)'").refusal(&["limit of 1 MiB"]);
    generate(tower(5000, 1) + "[patterns]\nA = '(?&f5000)'").refusal(&["limit of 64"]);
    let wide = format!("[fragments]\nf = '{}'\n", "a".repeat(50_000));
    generate(format!("{wide}[sets.S]\npatterns = [{}]", "'(?&f)',".repeat(5000))).refusal(&["limit of 16 MiB"]);
    assert!(generate(tower(63, 1) + "[patterns]\nA = '(?&f63)'").output().contains("pub static A"));
}
