//! `group`.

use serde_json::{Value, json};

use crate::{Folder, Run};

/// The example of Liu and others, "Towards Fast and Optimal Grouping of Regular Expressions via DFA Size Estimation".
const RULES: &str = "abc\n(?s-u)d.*e\n\nfgh\n(?s-u)i.*j\n";

fn group(list: &str, options: &[&str]) -> Run {
    Folder::with("l.txt", list).run(&[&["group", "l.txt"], options].concat())
}

/// Each group's members and states, after checking that the total is their sum.
fn groups(output: &str) -> Vec<(Vec<u64>, u64)> {
    let value: Value = serde_json::from_str(output).unwrap();
    let read =
        |group: &Value| (serde_json::from_value(group["patterns"].clone()).unwrap(), group["states"].as_u64().unwrap());
    let groups: Vec<(Vec<u64>, u64)> = value["groups"].as_array().unwrap().iter().map(read).collect();
    assert_eq!(value["total_states"], groups.iter().map(|(_, states)| states).sum::<u64>());
    groups
}

#[test]
fn two_groups_part_the_patterns_that_multiply() {
    let one = groups(&group(RULES, &["--json", "--groups", "1"]).output());
    assert_eq!(one[0].0, [0, 1, 2, 3]);
    let two = groups(&group(RULES, &["--json", "--groups", "2"]).output());
    assert_eq!((two.len(), two[0].0.len() + two[1].0.len()), (2, 4));
    let total = two[0].1 + two[1].1;
    assert!(total == 15 && total < one[0].1, "{one:?} {two:?}");

    let text = group(RULES, &["--groups", "2"]).output();
    assert!(text.starts_with(&format!("group 1: {} states (", two[0].1)) && text.contains("     2  fgh\n"), "{text}");
    assert!(text.ends_with(&format!("total: {total} states in 2 groups\n")), "{text}");
}

#[test]
fn a_budget_holds_for_every_group() {
    let tight = groups(&group(RULES, &["--json", "--max-states", "10"]).output());
    assert!(tight.len() > 1 && tight.iter().all(|&(_, states)| states <= 10), "{tight:?}");
    for roomy in [&["--json"][..], &["--json", "--max-states", "99999999"]] {
        assert_eq!(groups(&group(RULES, roomy).output()).len(), 1);
    }
}

#[test]
fn a_pattern_over_the_budget_is_listed_apart_with_a_warning() {
    let run = group("abc\n\na[ab]{12}c\n", &["--json", "--max-states", "100"]);
    assert_eq!(serde_json::from_str::<Value>(&run.stdout).unwrap()["ungrouped"], json!([1]));
    assert!(run.status == Some(0) && run.stderr.contains("l.txt:3:1") && run.stderr.contains("no group"), "{run:?}");
}

#[test]
fn odd_lists_and_counts_are_taken() {
    assert_eq!(groups(&group("(?-u)\\xFF\na", &["--json", "--groups", "1000000000000"]).output()).len(), 2);
    let empty = group("", &["--json", "--groups", "3"]);
    assert!(groups(&empty.stdout).is_empty() && empty.stderr.contains("no patterns"), "{empty:?}");
}

#[test]
fn every_bad_line_is_reported() {
    group("a(\nb\n\n[c", &[]).refusal(&["l.txt:1:2", "l.txt:4:1", "in pattern 2"]);
    Folder::new().run(&["group", "gone.txt"]).refusal(&["gone.txt", "cannot read"]);
}
