//! A file full of faults costs a bounded amount of work, which these count by what is reported and what is compiled.

use std::fs;

use rekiln_codegen::{Builder, internal::assemble};

use crate::{Folder, generate};

const GAVE_UP: &str = "the rest of the input was not checked";

fn lines(head: &str, count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").fold(format!("{head}\n"), |all, line| all + &line)
}

/// How many items are compiled for the pattern file `toml`, and the report.
fn compiled(toml: &str) -> (usize, String) {
    let (folder, mut count) = (Folder::with("p.toml", toml), 0);
    let module = assemble(Builder::new().file(folder.path("p.toml")), &mut |_| count += 1);
    (count, module.diagnostics.render(false))
}

#[test]
fn the_search_for_faults_of_any_kind_ends_at_a_thousand() {
    let floods = [
        lines("[patterns]", 3, |i| format!("A{i} = '{}'", "(?&x)".repeat(600))),
        lines("[fragments]", 1100, |i| format!("f{i} = '(?&f{i})'")),
        lines("[patterns]", 1100, |i| format!("A{i} = '('")),
        lines("[patterns]", 1100, |i| format!("{i} = 'a'")),
        lines("[patterns]", 1100, |i| format!("A{i} = 1")),
        lines("[patterns]", 1100, |i| format!(r#"A{i} = "\b""#)),
        lines("[sets]", 1100, |i| format!("S{i}.file = 'gone.txt'")),
        lines("[sets]", 2, |i| format!("S{i}.patterns = [{}]", "'(',\n".repeat(600))),
        lines("", 1100, |i| format!("A{i} = 'a'")),
    ];
    for toml in floods {
        let report = generate(&toml).refusal(&[GAVE_UP]);
        assert_eq!(report.matches("error: ").count(), 1000, "{}", &toml[..40]);
    }
}

#[test]
fn after_an_error_only_so_much_more_is_parsed() {
    let costly = lines("[patterns]", 200, |i| format!("A{i} = '({}'", r"\pL".repeat(100)));
    let reported = generate(costly).refusal(&[GAVE_UP]).matches("error: ").count();
    assert!((2..100).contains(&reported), "{reported}");
}

#[test]
fn a_bad_file_is_refused_before_its_good_patterns_are_compiled() {
    let good = lines("[patterns]", 5, |i| format!("A{i} = 'a+'"));
    assert_eq!(compiled(&good), (5, String::new()));
    let (count, report) = compiled(&format!("{good}Z = '('"));
    assert!(count == 0 && report.contains("p.toml:7:6") && !report.contains(GAVE_UP), "{count}: {report}");

    let (count, report) =
        compiled(&lines("[patterns]", 500, |i| format!("A{i} = {{ pattern = 'a(bc)*', engine = 'shift_and' }}")));
    assert!((2..100).contains(&count) && report.contains(GAVE_UP), "{count}: {report}");
}

#[test]
fn a_list_is_read_once_however_often_it_is_named() {
    let folder = Folder::with("p.toml", lines("[sets]", 50, |i| format!("S{i}.file = '{}l.txt'", "./".repeat(i))));
    fs::write(folder.path("l.txt"), b"a\n\xFF").unwrap();
    assert_eq!(folder.generate().refusal(&["l.txt:2"]).matches("error: ").count(), 1);
}

#[test]
fn each_of_many_faults_has_its_own_line_and_column() {
    let wide = "é".repeat(1500);
    let toml = format!("[sets.S]\npatterns = ['(', 'é(',\n\n  '{wide}(', '{wide}(',\n'(', '{wide}(']");
    generate(toml).refusal(&["p.toml:2:14\n", ":2:20\n", ":4:1504\n", ":4:3009\n", ":5:2\n", ":5:1507\n"]);
}
