//! `rekiln group`.

use rekiln_codegen::internal::{Diagnostics, GROUP_STATES, Goal, Grouping, Text, escape, group, read_members};
use serde_json::json;

use crate::{
    args::Group,
    terminal::{shorten, with_progress},
};

/// The most characters shown of each pattern.
const SHOWN: usize = 100;

/// Returns the groups, as text or JSON.
pub fn run(arguments: &Group, diagnostics: &mut Diagnostics) -> Option<String> {
    let members = read_members(&arguments.file, diagnostics);
    if diagnostics.failed() {
        return None;
    }
    let patterns: Vec<&str> = members.iter().map(Text::as_str).collect();
    let (goal, limit) = match (arguments.groups, arguments.max_states.get().min(GROUP_STATES)) {
        (Some(count), _) => (Goal::Groups(count.get()), GROUP_STATES),
        (None, limit) => (Goal::MaxStates(limit), limit),
    };
    let grouping = with_progress(format!("grouping {} patterns", patterns.len()), |_| group(&patterns, goal));
    for error in grouping.as_ref().err().into_iter().flatten() {
        match error.index() {
            Some(index) => diagnostics.refused(&members[index], Some(format!("in pattern {index}")), error),
            None => diagnostics.error(error.message(), error.help()),
        }
    }
    let grouping = grouping.ok()?;
    for &index in &grouping.unfit {
        let message = format!("pattern {index} is in no group: alone, its DFA is over the budget of {limit} states");
        diagnostics.warning(Some(&members[index]), &message, "a set runs such a pattern on another engine");
    }
    if arguments.groups.is_some_and(|count| grouping.groups.len() > count.get()) {
        let message = format!("it takes {} groups to keep each within {limit} states", grouping.groups.len());
        diagnostics.warning(None, &message, "ask for more groups");
    }
    Some(if arguments.json { json(&grouping) } else { text(&grouping, &patterns) })
}

fn text(grouping: &Grouping, patterns: &[&str]) -> String {
    let block = |title: String, members: &[usize]| {
        let line = |&index: &usize| format!("{index:6}  {}\n", shorten(escape(patterns[index]), SHOWN));
        format!("{title}\n{}\n", members.iter().map(line).collect::<String>())
    };
    let mut text = String::new();
    for (number, group) in (1..).zip(&grouping.groups) {
        let estimate = group.estimated_states.map_or("no estimate".to_owned(), |states| format!("{states} estimated"));
        text += &block(format!("group {number}: {} ({estimate})", count(group.states, "state")), &group.patterns);
    }
    if !grouping.unfit.is_empty() {
        text += &block("in no group".to_owned(), &grouping.unfit);
    }
    format!("{text}total: {} in {}\n", count(grouping.total_states(), "state"), count(grouping.groups.len(), "group"))
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

fn json(grouping: &Grouping) -> String {
    let groups = grouping.groups.iter().map(|group| {
        json!({ "patterns": group.patterns, "estimated_states": group.estimated_states, "states": group.states })
    });
    let groups: Vec<_> = groups.collect();
    format!("{:#}\n", json!({ "groups": groups, "total_states": grouping.total_states(), "ungrouped": grouping.unfit }))
}
