//! How look-around, atomic groups and possessive repetition are read, and what they cost.

use rekiln_codegen::{Engine, Error, Options, internal::compile};

fn body(pattern: &str, options: &Options) -> String {
    compile(pattern, options).unwrap().body()
}

fn refusal(pattern: &str, options: &Options) -> Error {
    compile(pattern, options).map(|_| ()).unwrap_err()
}

fn needs_heap(pattern: &str) -> bool {
    compile(pattern, &Options::new().possessive(true)).unwrap().report().needs_heap.is_some()
}

#[test]
fn one_character_of_context_needs_no_heap_and_suits_every_engine() {
    for pattern in [r"\s+(?!\S)", r#"(?<!\\)""#, r"(?<=€)\d++", r"\w(?=\s|$)", r"(?>\d+)\.", r"\d{1,3}+", r"a(?!\d+)"]
    {
        assert!(!needs_heap(pattern), "{pattern}");
    }
    for &engine in Engine::ALL {
        assert_eq!(
            compile(r"(?<![0-9])[0-9]{4}(?![0-9])", &Options::new().engine(engine)).unwrap().report().engine,
            engine
        );
    }
}

#[test]
fn more_context_needs_a_heap_and_refuses_a_dfa() {
    for pattern in ["a(?=bc)", "(?<!ab)c", "(?>a|ab)c", "(?=(a))"] {
        assert!(needs_heap(pattern), "{pattern}");
        let error = refusal(pattern, &Options::new().engine(Engine::Dfa));
        assert!(error.message().contains("more than one character") && error.help().contains("nfa"), "{error}");
    }
}

#[test]
fn an_opener_in_a_class_an_escape_or_a_comment_opens_nothing() {
    let same = [
        (r"[(?=]a", r"[=?(]a"),
        (r"[](?!]", r"[!?(\]]"),
        (r"[^](?>]", r"[^>?(\]]"),
        (r"[[:alpha:](?=]", r"[=?([:alpha:]]"),
        (r"\(?=a", r"\({0,1}=a"),
        ("(?x) a # (?<= [ \n b(?!c)", "ab(?!c)"),
        ("(?x: a )#(?=b)", "a#(?=b)"),
        ("(?x)(?-x)#(?=b)", "#(?=b)"),
    ];
    for (one, other) in same {
        let tree = |pattern| rekiln_codegen::syntax::parse(pattern, &Options::new()).unwrap().tree;
        assert_eq!(tree(one), tree(other), "{one}");
    }
    assert!(needs_heap("(?<a[>x)(?=bc)"));
}

#[test]
fn spans_are_exact_after_look_around() {
    for (pattern, span) in
        [(r"(?<=é)(?!b)\y", 12..14), (r"(?>a)\p{Kiln}", 5..13), ("a(?<!b", 1..5), (r"(?=(a))\1", 7..9)]
    {
        let found = refusal(pattern, &Options::new()).span().unwrap();
        assert!(found == span || pattern.ends_with('b') && found.start == 1, "{pattern}: {found:?}");
    }
    assert!(refusal(r"(a)\1", &Options::new()).message().contains("linear"));
}

#[test]
fn a_plus_after_a_quantifier_must_be_settled_beside_look_around() {
    let error = refusal("(?=b)a++", &Options::new());
    assert_eq!(error.span(), Some(7..8));
    assert!(error.help().contains("possessive = true") && error.help().contains("possessive = false"), "{error}");
    let [possessive, repeated] = [true, false].map(|choice| body("(?=a)a++a", &Options::new().possessive(choice)));
    assert!(possessive.contains("is_possessive: true") && !repeated.contains("is_possessive"));
}

#[test]
fn the_option_changes_no_other_pattern() {
    assert_eq!(body("a++b", &Options::new()), body("a++b", &Options::new().possessive(false)));
    assert_eq!(body(r"(a+)+\+|a*b", &Options::new()), body(r"(a+)+\+|a*b", &Options::new().possessive(true)));
}

#[test]
fn what_is_too_deep_or_too_large_is_refused() {
    let nested = |open: &str, close: &str, depth| format!("{}a|ab{}", open.repeat(depth), close.repeat(depth));
    assert!(refusal(&nested("(?>", ")", 101), &Options::new()).message().contains("atomic groups are nested"));
    assert!(
        refusal(&format!("(?=ab){}", nested("(?:", "|)*", 40)), &Options::new()).message().contains("over the limit")
    );
}
