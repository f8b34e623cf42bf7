//! From a pattern to a tree of symbols, assertions and operators.

pub mod bytes;
mod diagnose;
pub mod look;
mod lower;
pub mod node;
pub mod rewrite;

use regex_syntax::ParserBuilder;

use crate::{Error, limits};
use node::Tree;

/// A pattern that parsed.
#[derive(Clone, Debug)]
pub struct Parsed {
    /// What it matches.
    pub tree: Tree,
    /// The name of each group, the whole match first.
    pub names: Vec<Option<String>>,
    /// How many groups take part in a match, if that is always the same.
    pub static_groups: Option<usize>,
}

/// Parses as the regex crate does; `bytes` allows what can match invalid UTF-8.
pub fn parse(pattern: &str, bytes: bool) -> Result<Parsed, Error> {
    if pattern.len() > limits::PATTERN_BYTES {
        let message = format!("the pattern has {} bytes, over the limit of {}", pattern.len(), limits::PATTERN_BYTES);
        return Err(Error::new(message, "split it into several patterns"));
    }
    let hir = ParserBuilder::new().utf8(!bytes).nest_limit(limits::NESTING).build().parse(pattern);
    let hir = hir.map_err(|error| diagnose::explain(pattern, &error))?;
    let (tree, names) = lower::lower(&hir);
    check_size("pattern", tree.size())?;
    Ok(Parsed { tree, names, static_groups: hir.properties().static_explicit_captures_len().map(|count| count + 1) })
}

/// Refuses a pattern or a set whose NFA would be too large.
pub(crate) fn check_size(what: &str, nodes: usize) -> Result<(), Error> {
    if nodes <= limits::NODES {
        return Ok(());
    }
    let message = format!("with its repetitions written out, the {what} is over the limit of {} nodes", limits::NODES);
    Err(Error::new(message, "split it, lower the counts in `{…}`, or use `+` and check the length of the match"))
}

/// Parses the patterns of a set, and reports every bad one.
pub(crate) fn parse_all(patterns: &[&str], bytes: bool) -> Result<Vec<Parsed>, Vec<Error>> {
    if patterns.len() > limits::SET_PATTERNS {
        let message = format!("the set has {} patterns, over the limit of {}", patterns.len(), limits::SET_PATTERNS);
        return Err(vec![Error::new(message, "split it into several sets")]);
    }
    let (mut parsed, mut errors, mut nodes) = (Vec::new(), Vec::new(), 0);
    for (index, pattern) in patterns.iter().enumerate() {
        match parse(pattern, bytes) {
            Ok(one) => {
                nodes += one.tree.size();
                check_size("set", nodes).map_err(|error| vec![error])?;
                parsed.push(one);
            }
            Err(error) => errors.push(error.in_member(index)),
        }
    }
    if errors.is_empty() { Ok(parsed) } else { Err(errors) }
}
