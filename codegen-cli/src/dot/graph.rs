//! The nodes and edges of a drawing, in DOT.

use rekiln_codegen::automata::dfa::StateId;

/// A condition goes in a note of its own, for which Graphviz makes room.
pub fn node(state: StateId, accepts: bool, condition: &str) -> String {
    let node = format!("{state} [shape={}]", if accepts { "doublecircle" } else { "circle" });
    if condition.is_empty() {
        return node;
    }
    let note = format!("note{state} [shape=plaintext, label={}]", quote(condition));
    format!("{node}; {note}; {state} -> note{state} [style=dotted, arrowhead=none]")
}

pub fn edge(from: impl std::fmt::Display, to: StateId, label: &str) -> String {
    format!("{from} -> {to} [label={}]", quote(label))
}

/// A DOT string that shows `text` as it is. Graphviz reads backslashes and `&` entities in labels.
pub fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', r"\n"))
}
